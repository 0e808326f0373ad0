"""Finding each long label one place beside its vertex, for the whole of its life.

A label has a few dozen candidate places. Each has a fixed cost, from the vertices and edges seen
with the label. Labels then take turns to choose, while the price of overlapping another label
rises, so that an early choice can be pushed aside. Whatever still overlaps is left out.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from storyplan.render.labels.measure import Block, Labels
from storyplan.render.panel.geometry import Floats, Geometry, distances_to_segments
from storyplan.render.panel.timeline import Indices

Rings = tuple[tuple[float, float], ...]

MANY_BESIDE = 400  # with more labels there are no leaders, and places are sought once only

# For each side: the direction from the vertex to the box's nearest point, the way from that point
# to the box's middle in half sides, and a small cost that prefers the places a reader tries first.
_D = 0.5**0.5
_SIDES = np.array([
    (1, 0, 1, 0, 0.0), (-1, 0, -1, 0, 0.1), (0, -1, 0, -1, 0.1), (0, 1, 0, 1, 0.15),
    *((x * _D, y * _D, x, y, 0.4) for x in (1, -1) for y in (-1, 1)),
    *((x, 0, x, y, 0.6) for x in (1, -1) for y in (-0.7, 0.7)),
    *((0, y, x, y, 0.7) for x in (0.6, -0.6) for y in (-1, 1)),
])  # fmt: skip
# Gaps from the vertex in em, with their costs. A far label has a leader line.
_NEAR = ((0.16, 0.0), (0.55, 1.6))
_FAR = ((1.4, 7.5), (2.4, 9.5), (3.8, 12.5))

_STRUCK = 9.0  # for each edge through a label
_GRAZED = 0.9  # for each that nearly touches it
_NARROW = 1.2  # for the second way to break a label
_BARRED = 1e6
_KEPT = 28  # of the near candidates, and of the far ones
_PRICES = (6.0, 15.0, 60.0)


class Spot(NamedTuple):
    """A label's place: the middle of its box and the end of its leader, from the vertex."""

    block: Block
    x: float
    y: float
    leader: tuple[float, float] | None
    struck: bool


class _Place(NamedTuple):
    """A candidate: its fixed cost, its box, and for a far one the ends of its leader."""

    cost: float
    left: float
    top: float
    right: float
    bottom: float
    leader: tuple[float, float, float, float] | None
    block: Block
    struck: bool


class Placer:
    """Places labels among `points`, in em, where `reach` is each vertex's radius.

    Labels stay inside `area`, or with `may_spill` pay for leaving it.
    """

    def __init__(
        self,
        drawing: Geometry,
        labels: Labels,
        points: Floats,
        reach: Floats,
        area: Floats,
        may_spill: bool,
    ) -> None:
        self._drawing, self._labels, self._points, self._reach = drawing, labels, points, reach
        self._area, self._may_spill = area, may_spill
        self._segments = points[drawing.segments]
        self._lows, self._highs = self._segments.min(axis=1), self._segments.max(axis=1)
        self._sizes = np.zeros((len(drawing), 2))
        self._rings: tuple[Rings, ...] = (_NEAR, _FAR)
        self._places = cache(self._candidates)
        self._rivals = cache(self._find_rivals)
        self._chosen: dict[int, _Place] = {}

    def place(self, wanted: Sequence[int]) -> dict[int, Spot]:
        """A spot for each label that can have one. Earlier labels have the first claim."""
        for i in wanted:
            blocks = self._labels.blocks(i)
            self._sizes[i] = blocks[0].width, blocks[-1].height
        if len(wanted) > MANY_BESIDE:
            self._rings = (_NEAR,)
        for price in _PRICES:
            for i in wanted:
                self._choose(i, price)
        for i in (*reversed(wanted), *wanted):  # the second round fills the gaps left by the first
            self._choose(i, _BARRED)
        return {i: self._spot(i, place) for i, place in self._chosen.items()}

    def _choose(self, i: int, price: float) -> None:
        rivals = [self._chosen[k] for k in self._rivals(i) if k in self._chosen]
        best, least = None, _BARRED
        for rings in self._rings:
            if least <= rings[0][1]:
                break
            for place in self._places(i, rings):
                if place.cost >= least:
                    break
                if (cost := _with_clashes(place, rivals, price, least)) < least:
                    best, least = place, cost
        if best:
            self._chosen[i] = best
        else:
            self._chosen.pop(i, None)

    def _spot(self, i: int, place: _Place) -> Spot:
        x, y = self._points[i].tolist()
        middle = ((place.left + place.right) / 2 - x, (place.top + place.bottom) / 2 - y)
        leader = place.leader and (place.leader[2] - x, place.leader[3] - y)
        return Spot(place.block, *middle, leader, place.struck)

    def _seen_with(self, i: int) -> Indices:
        spans = self._drawing.vertex_spans
        others = spans.during(spans.first[i], spans.last[i])
        return others[others != i]

    def _find_rivals(self, i: int) -> list[int]:
        """The labels that could meet this one, nearest first."""
        others = self._seen_with(i)
        apart = abs(self._points[others] - self._points[i]) - self._sizes[others] - self._sizes[i]
        gaps = apart.max(axis=1) - self._reach[others] - self._reach[i]
        order = np.argsort(gaps, kind="stable")
        return list(others[order][gaps[order] < 2 * self._rings[-1][-1][0] + 0.3].tolist())

    def _candidates(self, i: int, rings: Rings) -> list[_Place]:
        """The places on these rings that no vertex bars, cheapest first."""
        blocks, at, far = self._labels.blocks(i), self._points[i], rings is _FAR
        ways, gaps, costs = _ways(rings, len(blocks))
        sizes = [(block.width / 2 + 0.05, block.height / 2 + 0.01) for block in blocks]
        halves = np.repeat(sizes, len(gaps) // len(blocks), axis=0)
        tips = at + ways[:, :2] * (self._reach[i] + gaps)[:, None]
        middles = tips + ways[:, 2:] * halves
        lows, highs = middles - halves, middles + halves
        low, high = lows.min(axis=0), highs.max(axis=0)

        spill = (np.maximum(-lows, 0) + np.maximum(highs - self._area, 0)).sum(axis=1)
        costs = costs + (0.9 * spill if self._may_spill else _BARRED * (spill > 1e-6))

        near = self._seen_with(i)
        places, reach = self._points[near], self._reach[near, None] + 1.2
        near = near[((places > low - reach) & (places < high + reach)).all(axis=1)]
        if len(near):
            costs += self._vertex_costs(near, middles, halves, 0.5 if far else gaps + 0.6)

        first, last = self._drawing.vertex_spans.first[i], self._drawing.vertex_spans.last[i]
        edges = self._drawing.segment_spans.during(first, last)
        segments = self._segments[
            edges[((self._lows[edges] < high) & (self._highs[edges] > low)).all(axis=1)]
        ]
        # A box has empty margins, which an edge may graze.
        struck = _crossed(middles, halves - (0, 0.06), segments).sum(axis=1)
        costs += _STRUCK * np.sqrt(struck) + _GRAZED * _crossed(
            middles, halves + 0.14, segments
        ).sum(axis=1)

        leaders: list[Any] = [None] * len(gaps)
        if far:
            lines = np.stack([np.broadcast_to(at, tips.shape), tips], axis=1)
            costs += self._leader_costs(lines, near, segments)
            leaders = list(map(tuple, lines.reshape(-1, 4).tolist()))
        rows = np.column_stack([costs, lows, highs]).tolist()
        return [
            _Place._make(
                (*rows[k], leaders[k], blocks[k * len(blocks) // len(rows)], bool(struck[k]))
            )
            for k in np.argsort(costs, kind="stable")[:_KEPT].tolist()
            if rows[k][0] < _BARRED
        ]

    def _vertex_costs(
        self, near: Indices, middles: Floats, halves: Floats, wanted: Floats | float
    ) -> Floats:
        outside = np.maximum(abs(middles[:, None] - self._points[near]) - halves[:, None], 0)
        clear = (np.hypot(outside[..., 0], outside[..., 1]) - self._reach[near]).min(axis=1)
        # A label about as close to another vertex as to its own could belong to either.
        return np.asarray(_BARRED * (clear < 0.08) + 11 * np.maximum(wanted - clear, 0))

    def _leader_costs(self, leaders: Floats, near: Indices, segments: Floats) -> Floats:
        """A leader should neither pass a vertex nor cross or follow an edge."""
        passed = distances_to_segments(self._points[near], leaders) < self._reach[near, None] + 0.2
        along = np.concatenate(
            [leaders[:, 0] * (1 - t) + leaders[:, 1] * t for t in (0.5, 0.7, 0.9)]
        )
        touches = (distances_to_segments(along, segments) < 0.3).any(axis=1).reshape(3, -1)
        return np.asarray(2 * _STRUCK * passed.any(axis=0) + 2.0 * touches.sum(axis=0))


@cache
def _ways(rings: Rings, blocks: int) -> tuple[Floats, Floats, Floats]:
    """The side, the gap and the cost of each candidate, for each way to break a label."""
    rows = np.array(
        [
            (*side[:4], gap, side[4] + cost + _NARROW * way)
            for way in range(blocks)
            for gap, cost in rings
            for side in _SIDES
        ]
    )
    return rows[:, :4], rows[:, 4], rows[:, 5]


def _with_clashes(place: _Place, rivals: list[_Place], price: float, enough: float) -> float:
    """The cost of a place among other labels, counted only until it reaches `enough`."""
    cost, left, top, right, bottom, leader, _, _ = place
    for rival in rivals:
        # Labels that nearly touch read as one.
        if (
            rival[1] < right + 0.5
            and rival[3] > left - 0.5
            and rival[2] < bottom + 0.15
            and rival[4] > top - 0.15
        ):
            overlap = rival[1] < right and rival[3] > left and rival[2] < bottom and rival[4] > top
            cost += 1.5 + price * overlap
        if leader and _runs_through(leader, rival):
            cost += _STRUCK
        if rival[5] and _runs_through(rival[5], place):
            cost += _STRUCK
        if cost >= enough:
            break
    return cost


def _runs_through(leader: tuple[float, float, float, float], box: _Place) -> bool:
    x, y, far_x, far_y = leader
    _, left, top, right, bottom, _, _, _ = box
    if (x < left > far_x) or (x > right < far_x) or (y < top > far_y) or (y > bottom < far_y):
        return False
    dx, dy = far_x - x, far_y - y
    aside = abs((left + right - 2 * x) * dy - (top + bottom - 2 * y) * dx)
    return aside < (right - left) * abs(dy) + (bottom - top) * abs(dx)


def _crossed(middles: Floats, halves: Floats, segments: Floats) -> np.ndarray:
    """For each box and each segment, whether they meet: no axis of either parts them."""
    centres, along = (segments[:, 0] + segments[:, 1]) / 2, (segments[:, 1] - segments[:, 0]) / 2
    x, y = middles[:, :1] - centres[:, 0], middles[:, 1:] - centres[:, 1]
    (dx, dy), wide, high = along.T, halves[:, :1], halves[:, 1:]
    beside = abs(x * dy - y * dx) <= wide * abs(dy) + high * abs(dx)
    return np.asarray((abs(x) < wide + abs(dx)) & (abs(y) < high + abs(dy)) & beside)
