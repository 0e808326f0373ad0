"""Exact geometry for the verifier: which points and segments meet while both are on show.

A drawing is cut into points (vertices and bends) and segments. It is sound when no point lies on
another point or on a segment that it does not end, since overlaps always give such a point; all
other meetings are proper crossings. Nothing here is shared with the code that makes drawings.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from storyplan.core.story import Story

Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]
Pairs = tuple[Ints, Ints]

# Products of differences of such coordinates, and their differences, fit in 64 bits.
MAX_COORDINATE = 10**9
_PAIRS_AT_ONCE = 1 << 18  # more costs memory, fewer costs calls
_PARTNERS_WORTH_A_CUT = 150  # for the mean part: a cut saves pairs, but sorts both sides again
_SHARE_LEFT_BY_A_CUT = 0.75  # of all pairs, at most: beyond it too many parts lie on both sides


@dataclass(frozen=True)
class Parts:
    """Part i runs from point `head[i]` to point `tail[i]`; a point is a part with equal ends.

    `owner` is a vertex's index in the order, or the number of vertices plus an edge's index. A
    vertex has a part for each time it appears. `steps` and `scenes` hold first and last ones.
    """

    x: Ints
    y: Ints
    head: Ints
    tail: Ints
    owner: Ints
    steps: tuple[Ints, Ints]
    scenes: tuple[Ints, Ints]


def parts_of(story: Story) -> Parts:
    number = {vertex: i for i, vertex in enumerate(story.order)}
    points = [story.positions[vertex] for vertex in story.order]
    rows = [(i, i, i, *span) for v, i in number.items() for span in story.appearances[v]]
    for owner, edge in enumerate(story.edges, len(number)):
        head, span = number[edge.source], story.edge_lifespan(edge)
        for bend in edge.bends:
            rows += [(head, len(points), owner, *span), (len(points), len(points), owner, *span)]
            head = len(points)
            points.append(bend)
        rows.append((head, number[edge.target], owner, *span))
    heads, tails, owners, first, last = np.array(rows, np.int64).T
    x, y = np.array(points, np.int64).T
    scenes = np.searchsorted(story.scenes, first) + 1, np.searchsorted(story.scenes, last) + 1
    return Parts(x, y, heads, tails, owners, (first, last), scenes)


def neighbouring(parts: Parts, wide: Ints | int = 0, high: Ints | int = 0) -> Iterator[Pairs]:
    """The parts of one scene whose bounding boxes meet, when grown by these margins."""
    ranges: list[Any] = [parts.scenes]
    for axis, margin in ((parts.x, wide), (parts.y, high)):
        ends = axis[parts.head], axis[parts.tail]
        ranges.append((np.minimum(*ends) - margin, np.maximum(*ends) + margin))
    return _overlapping(ranges)


def meetings(parts: Parts) -> Iterator[tuple[int, int, bool]]:
    """Each two parts that meet in a scene, and whether they cross properly."""
    for one, other in neighbouring(parts):
        a, b, c, d = parts.head[one], parts.tail[one], parts.head[other], parts.tail[other]
        apart = (a != c) & (a != d) & (b != c) & (b != d)
        across = _turn(parts, a, b, c) * _turn(parts, a, b, d)
        back = _turn(parts, c, d, a) * _turn(parts, c, d, b)
        crossing = (across < 0) & (back < 0)
        # The boxes overlap, so a point on the other part's line lies on that part.
        touching = ((a == b) & (back == 0)) | ((c == d) & (across == 0))
        for hit in np.flatnonzero(apart & (crossing | touching)):
            yield int(one[hit]), int(other[hit]), bool(crossing[hit])


def _turn(parts: Parts, a: Ints, b: Ints, c: Ints) -> Ints:
    x, y = parts.x, parts.y
    return np.sign((x[b] - x[a]) * (y[c] - y[a]) - (y[b] - y[a]) * (x[c] - x[a]))


def _overlapping(ranges: list[Pairs]) -> Iterator[Pairs]:
    """All pairs whose ranges overlap on every axis, by a sweep along the axis with the fewest."""
    sweeps = []
    for low, high in ranges:
        rising = np.argsort(low, kind="stable")
        partners = np.searchsorted(low[rising], high[rising], "right") - np.arange(1, len(low) + 1)
        sweeps.append((rising, partners))
    swept = min(range(len(ranges)), key=lambda axis: sweeps[axis][1].sum())
    rising, partners = sweeps[swept]
    others = ranges[:swept] + ranges[swept + 1 :]
    many = partners.sum() > max(_PAIRS_AT_ONCE, _PARTNERS_WORTH_A_CUT * len(rising))
    if many and (sides := _cut(others)):
        return _overlapping_on_each_side(ranges, *sides)
    return _sweep(rising, partners, [(low[rising], high[rising]) for low, high in others])


def _cut(ranges: list[Pairs]) -> tuple[Mask, Mask] | None:
    """The ranges that reach below a median, and those that reach above it, on the best axis."""

    def share(sides: tuple[Mask, Mask]) -> float:
        return float(sum(side.mean() ** 2 for side in sides))

    medians = [np.median(low + high) / 2 for low, high in ranges]
    cuts = [(low <= at, high > at) for (low, high), at in zip(ranges, medians, strict=True)]
    best = min(cuts, key=share)
    return best if share(best) <= _SHARE_LEFT_BY_A_CUT else None


def _overlapping_on_each_side(ranges: list[Pairs], below: Mask, above: Mask) -> Iterator[Pairs]:
    """Two ranges that overlap share a side of the cut. Those that share both count as below."""
    for side in (below, above):
        members = np.flatnonzero(side)
        for pair in _overlapping([(low[members], high[members]) for low, high in ranges]):
            one, other = members[pair[0]], members[pair[1]]
            kept = slice(None) if side is below else ~(below[one] & below[other])
            yield one[kept], other[kept]


def _sweep(rising: Ints, partners: Ints, others: list[Pairs]) -> Iterator[Pairs]:
    """Each part with its partners, which follow it in `rising`, if they overlap in `others` too."""
    before = np.concatenate(([0], np.cumsum(partners)))
    start = 0
    while start < len(rising):
        stop = int(np.searchsorted(before, before[start] + _PAIRS_AT_ONCE, "right"))
        stop = max(start + 1, min(stop - 1, len(rising)))
        ones, counts = np.arange(start, stop), partners[start:stop]
        one = np.repeat(ones, counts)
        other = np.arange(before[start], before[stop])
        other += np.repeat(ones + 1 - before[start:stop], counts)
        for low, high in others:
            kept = np.flatnonzero((low[one] <= high[other]) & (low[other] <= high[one]))
            one, other = one[kept], other[kept]
        yield rising[one], rising[other]
        start = stop
