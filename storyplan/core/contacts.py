"""Exact geometry for the verifier: which points and segments meet while both are on show.

A drawing is cut into points (vertices and bends) and segments. It is sound when no point lies on
another point or on a segment that it does not end, since overlaps always give such a point; all
other meetings are proper crossings. Nothing here is shared with the code that makes drawings.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from storyplan.core.plan import Plan

Ints = NDArray[np.int64]

# Products of differences of such coordinates, and their differences, fit in 64 bits.
MAX_COORDINATE = 10**9
_PAIRS_AT_ONCE = 1 << 18


@dataclass(frozen=True)
class Pieces:
    """Piece i runs from point `head[i]` to point `tail[i]`; a point is a piece with equal ends.

    `owner` is the step of a vertex less one, or the number of vertices plus an edge's index.
    """

    x: Ints
    y: Ints
    head: Ints
    tail: Ints
    owner: Ints
    first: Ints
    last: Ints


def cut_into_pieces(plan: Plan) -> Pieces:
    n = len(plan.order)
    number = {vertex: i for i, vertex in enumerate(plan.order)}
    points = [plan.positions[vertex] for vertex in plan.order]
    rows = [(i, i, i) for i in range(n)]
    for owner, edge in enumerate(plan.edges, n):
        head = number[edge.source]
        for bend in edge.bends:
            rows += [(head, len(points), owner), (len(points), len(points), owner)]
            head = len(points)
            points.append(bend)
        rows.append((head, number[edge.target], owner))
    spans = [plan.lifespans[vertex] for vertex in plan.order]
    spans += map(plan.edge_lifespan, plan.edges)
    heads, tails, owners = np.array(rows, np.int64).T
    x, y = np.array(points, np.int64).T
    first, last = np.array(spans, np.int64)[owners].T
    return Pieces(x, y, heads, tails, owners, first, last)


def meetings(pieces: Pieces, first: Ints, last: Ints) -> Iterator[tuple[int, int, bool]]:
    """Each two pieces that meet while their times overlap, and whether they cross properly."""
    ranges = [(first, last)]
    for axis in (pieces.x, pieces.y):
        ends = axis[pieces.head], axis[pieces.tail]
        ranges.append((np.minimum(*ends), np.maximum(*ends)))
    for one, other in _overlapping(ranges):
        a, b, c, d = pieces.head[one], pieces.tail[one], pieces.head[other], pieces.tail[other]
        apart = (a != c) & (a != d) & (b != c) & (b != d)
        across = _turn(pieces, a, b, c) * _turn(pieces, a, b, d)
        back = _turn(pieces, c, d, a) * _turn(pieces, c, d, b)
        crossing = (across < 0) & (back < 0)
        # The boxes overlap, so a point on the other piece's line lies on that piece.
        touching = ((a == b) & (back == 0)) | ((c == d) & (across == 0))
        for hit in np.flatnonzero(apart & (crossing | touching)):
            yield int(one[hit]), int(other[hit]), bool(crossing[hit])


def _turn(pieces: Pieces, a: Ints, b: Ints, c: Ints) -> Ints:
    x, y = pieces.x, pieces.y
    return np.sign((x[b] - x[a]) * (y[c] - y[a]) - (y[b] - y[a]) * (x[c] - x[a]))


def _overlapping(ranges: list[tuple[Ints, Ints]]) -> Iterator[tuple[Ints, Ints]]:
    """All pairs whose ranges overlap on every axis, by a sweep along the axis with the fewest."""
    sweeps = []
    for low, high in ranges:
        rising = np.argsort(low, kind="stable")
        partners = np.searchsorted(low[rising], high[rising], "right") - np.arange(1, len(low) + 1)
        sweeps.append((rising, partners))
    swept = min(range(len(ranges)), key=lambda axis: sweeps[axis][1].sum())
    rising, partners = sweeps[swept]
    others = [(low[rising], high[rising]) for low, high in ranges[:swept] + ranges[swept + 1 :]]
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
