"""Finding each long label one place beside its vertex, for the whole of its life.

A label has a few dozen candidate places. Each has a fixed cost, from the vertices and edges seen
with the label. Labels then take turns to choose, while the price of overlapping another label
rises, so that an early choice can be pushed aside. Whatever still overlaps is left out.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from storyplan.render.drawing import Drawing, Floats
from storyplan.render.labels import Block, Labels
from storyplan.render.timeline import Indices

# For each side: the direction from the vertex to the box's nearest point, the way from that point
# to the box's middle in half sides, and a small cost that prefers the places a reader tries first.
_D = 0.5**0.5
_SIDES = np.array([
    (1, 0, 1, 0, 0.0), (-1, 0, -1, 0, 0.1), (0, -1, 0, -1, 0.1), (0, 1, 0, 1, 0.15),
    *((x * _D, y * _D, x, y, 0.4) for x in (1, -1) for y in (-1, 1)),
    *((x, 0, x, y, 0.6) for x in (1, -1) for y in (-0.7, 0.7)),
    *((0, y, x, y, 0.7) for x in (0.6, -0.6) for y in (-1, 1)),
])  # fmt: skip
# Gaps from the vertex in em, with their costs. Beyond the second, a leader line joins the two.
_RINGS = ((0.16, 0.0), (0.55, 1.6), (1.6, 7.0), (2.8, 9.0), (4.2, 12.0))
_LEADER_FROM = 1.0
_GAPS = np.repeat([gap for gap, _ in _RINGS], len(_SIDES))
_WAYS = np.tile(_SIDES[:, :4], (len(_RINGS), 1))
_COSTS = np.concatenate([_SIDES[:, 4] + cost for _, cost in _RINGS])

_STRUCK = 9.0  # for each edge through a label
_NARROW = 0.9  # for the second way to break a label
_BARRED = 1e6
_PRICES = (6.0, 15.0, 50.0, 500.0)


class Spot(NamedTuple):
    """A label's place: the middle of its box and the end of its leader, from the vertex."""

    block: Block
    x: float
    y: float
    leader: tuple[float, float] | None
    struck: bool


class _Choices(NamedTuple):
    middles: Floats
    halves: Floats
    tips: Floats
    costs: Floats
    struck: Floats
    rivals: Indices


class Placer:
    """Places labels among `points`, in em, where `reach` is each vertex's radius."""

    def __init__(self, drawing: Drawing, labels: Labels, points: Floats, reach: Floats) -> None:
        self._drawing, self._labels, self._points, self._reach = drawing, labels, points, reach
        self._segments = points[drawing.segments]
        self._lows, self._highs = self._segments.min(axis=1), self._segments.max(axis=1)
        self._middles = np.full((len(drawing), 2), np.inf)
        self._halves = np.zeros((len(drawing), 2))
        self._leaders = np.full((len(drawing), 2, 2), np.inf)
        self._range = np.zeros((len(drawing), 2))
        self._choices: dict[int, _Choices] = {}
        self._chosen: dict[int, int] = {}

    def place(self, wanted: Sequence[int], area: Floats, may_spill: bool) -> dict[int, Spot]:
        """Spots inside `area`, or near it with `may_spill`. Earlier labels have the first claim."""
        for i in wanted:
            sizes = [(block.width, block.height) for block in self._labels.blocks(i)]
            self._range[i] = np.max(sizes, axis=0) + self._reach[i] + _RINGS[-1][0]
        self._choices = {i: self._candidates(i, area, may_spill) for i in wanted}
        unsettled = list(wanted)
        for price in _PRICES:
            for i in unsettled:
                self._choose(i, price)
            unsettled = [i for i in self._chosen if self._could_gain(i)]
        for i in reversed(unsettled):
            self._choose(i, _BARRED)
        for i in wanted:
            if i not in self._chosen:
                self._choose(i, _BARRED)
        return {i: self._spot(i, choice) for i, choice in self._chosen.items()}

    def _could_gain(self, i: int) -> bool:
        choices, chosen = self._choices[i], self._chosen[i]
        if choices.costs[chosen] > choices.costs.min() + 1:
            return True
        apart = abs(self._middles[choices.rivals] - self._middles[i])
        return bool((apart < self._halves[choices.rivals] + self._halves[i]).all(axis=1).any())

    def _choose(self, i: int, price: float) -> None:
        choices = self._choices[i]
        costs = choices.costs
        rivals = choices.rivals[np.isfinite(self._middles[choices.rivals, 0])]
        if len(rivals):
            middles, halves = self._middles[rivals], self._halves[rivals]
            x, y = _gaps(choices.middles, choices.halves, middles, halves)
            costs = costs + price * ((x < 0) & (y < 0)).sum(axis=1)
            # Labels that nearly touch read as one, and a leader should not run through one.
            costs += 1.5 * ((x < 0.5) & (y < 0.15)).sum(axis=1)
            leaders = np.stack(
                [np.broadcast_to(self._points[i], choices.tips.shape), choices.tips], 1
            )
            costs += _STRUCK * _crossed(middles, halves, leaders).sum(axis=0)
            theirs = self._leaders[rivals][np.isfinite(self._leaders[rivals, 0, 0])]
            if len(theirs):
                costs += _STRUCK * _crossed(choices.middles, choices.halves, theirs).sum(axis=1)
        best = int(costs.argmin())
        self._leaders[i] = np.inf
        if costs[best] >= _BARRED:
            self._chosen.pop(i, None)
            self._middles[i] = np.inf
            return
        self._chosen[i] = best
        self._middles[i], self._halves[i] = choices.middles[best], choices.halves[best]
        if _GAPS[best % len(_GAPS)] > _LEADER_FROM:
            self._leaders[i] = self._points[i], choices.tips[best]

    def _spot(self, i: int, choice: int) -> Spot:
        choices = self._choices[i]
        x, y = (choices.middles[choice] - self._points[i]).tolist()
        tip_x, tip_y = (choices.tips[choice] - self._points[i]).tolist()
        leader = (tip_x, tip_y) if _GAPS[choice % len(_GAPS)] > _LEADER_FROM else None
        block = self._labels.blocks(i)[choice // len(_GAPS)]
        return Spot(block, x, y, leader, bool(choices.struck[choice]))

    def _candidates(self, i: int, area: Floats, may_spill: bool) -> _Choices:
        blocks, at = self._labels.blocks(i), self._points[i]
        ways, gaps = np.tile(_WAYS, (len(blocks), 1)), np.tile(_GAPS, len(blocks))
        sizes = [(block.width / 2 + 0.05, block.height / 2 + 0.01) for block in blocks]
        halves = np.repeat(sizes, len(_GAPS), axis=0)
        tips = at + ways[:, :2] * (self._reach[i] + gaps)[:, None]
        middles = tips + ways[:, 2:] * halves
        costs = np.concatenate([_COSTS + _NARROW * way for way in range(len(blocks))])

        spill = (np.maximum(halves - middles, 0) + np.maximum(middles + halves - area, 0)).sum(1)
        costs += 0.9 * spill if may_spill else _BARRED * (spill > 1e-6)

        spans = self._drawing.vertex_spans
        first, last = spans.first[i], spans.last[i]
        others = spans.during(first, last)
        others = others[others != i]
        apart = abs(self._points[others] - at) - self._range[i]
        near = others[(apart < self._reach[others, None] + 1).all(axis=1)]
        costs += self._vertex_costs(near, middles, halves, gaps, (at + tips) / 2)

        segments = self._drawing.segment_spans.during(first, last)
        close = (self._lows[segments] < at + self._range[i]) & (
            self._highs[segments] > at - self._range[i]
        )
        # A box has empty corners and margins, which an edge may graze.
        hits = _crossed(middles, halves - (0, 0.06), self._segments[segments[close.all(axis=1)]])
        struck = hits.sum(axis=1)
        costs += _STRUCK * np.sqrt(struck)
        rivals = others[(apart < self._range[others]).all(axis=1)]
        return _Choices(middles, halves, tips, costs, struck, rivals)

    def _vertex_costs(
        self, near: Indices, middles: Floats, halves: Floats, gaps: Floats, halfway: Floats
    ) -> Floats:
        places, reach = self._points[near], self._reach[near]
        x, y = _gaps(middles, halves, places, np.zeros_like(places))
        clear = (np.hypot(np.maximum(x, 0), np.maximum(y, 0)) - reach).min(axis=1, initial=np.inf)
        # A label about as close to another vertex as to its own could belong to either.
        doubt = np.maximum(np.where(gaps > _LEADER_FROM, 0.5, gaps + 0.6) - clear, 0)
        passed = np.hypot(*(halfway[:, None] - places).transpose(2, 0, 1)) < reach + 0.4
        blocked = (gaps > _LEADER_FROM) & passed.any(axis=1)
        return np.asarray(_BARRED * (clear < 0.08) + 11 * doubt + 2 * _STRUCK * blocked)


def _gaps(middles: Floats, halves: Floats, others: Floats, theirs: Floats) -> tuple[Floats, Floats]:
    """The gaps across and down between each of some boxes and each of others."""
    x = abs(middles[:, :1] - others[:, 0]) - halves[:, :1] - theirs[:, 0]
    y = abs(middles[:, 1:] - others[:, 1]) - halves[:, 1:] - theirs[:, 1]
    return x, y


def _crossed(middles: Floats, halves: Floats, segments: Floats) -> np.ndarray:
    """For each box and each segment, whether they meet: no axis of either parts them."""
    centres, along = (segments[:, 0] + segments[:, 1]) / 2, (segments[:, 1] - segments[:, 0]) / 2
    x, y = middles[:, :1] - centres[:, 0], middles[:, 1:] - centres[:, 1]
    (dx, dy), wide, high = along.T, halves[:, :1], halves[:, 1:]
    beside = abs(x * dy - y * dx) <= wide * abs(dy) + high * abs(dx)
    return np.asarray((abs(x) < wide + abs(dx)) & (abs(y) < high + abs(dy)) & beside)
