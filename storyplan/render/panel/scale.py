"""Choosing how large a picture and its labels are, and whether labels sit in their vertices.

Callers offer areas, each at a price for the paper it takes and for small type. An arrangement has
flaws: labels that are left out, crossed by an edge, or far from their vertex. The least sum wins.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property

import numpy as np

from storyplan.render.labels.measure import Labels
from storyplan.render.labels.placement import MANY_BESIDE
from storyplan.render.panel.arrange import Area, Arranger, Fit, VertexReach
from storyplan.render.panel.geometry import Floats, Geometry

__all__ = ["MOST_BESIDE", "Area", "Fit", "Fitter", "price"]

# In em.
_DOT = 0.42  # the radius of a vertex whose label is beside it
_PADDING = 0.1  # around a label in its vertex, where there is room
_LONGEST_SPACING = 11.0  # a few vertices are not spread over a whole page
_CROWDED = 1.25  # where vertices are this close, there is no room for labels between them

_CRAMPED_SHARE = 0.12  # so many short labels may move out of vertices that had to shrink
MOST_BESIDE = 10_000
_EFFORT = 500  # labels placed, over all areas tried

# Flaws, where all labels have them.
_ALL_BESIDE = 0.2  # short labels, beside their vertices throughout
_TIGHT = 1.0  # a vertex with no room around it
_LEADER = 1.1
_STRUCK = 1.0
_ODD_ONE_OUT = 1.2  # a short label beside its vertex, while others are inside
_MISSING = 2.5
_ANY_MISSING = 0.4
_SHRUNK = 0.2  # a drawing halved to make room for the labels around it
_UNLABELLED = 1.6  # better no labels than a scatter of them
_NEGLIGIBLE = 0.015


def price(growth: float, shrinking: float) -> float:
    """In flaws, the price of `growth` times the paper, with type `shrinking` times smaller."""
    return 0.13 * math.log2(growth) + 0.14 * math.log2(shrinking)


class Fitter:
    """Fits one drawing and its labels into any number of areas.

    `growth` is the theme's factor on vertices. With `insist`, labels are placed however many.
    """

    def __init__(
        self, drawing: Geometry, labels: Labels, marks: VertexReach, growth: float, insist: bool
    ) -> None:
        self.drawing, self._labels, self._marks = drawing, labels, marks
        self._short = np.array(labels.short, dtype=bool)
        self._dot = _DOT * growth
        self._may_place = insist or len(drawing) <= MOST_BESIDE
        # The radius in em that just holds each short label.
        snug = np.maximum(np.hypot(np.array(labels.widths) / 2, 0.36) + 0.09, 0.62)
        self._snug = np.where(self._short, snug, 0)
        self._easy = (self._snug + _PADDING) * max(growth, 1)
        self._reach = _quantile(marks.reach(self._easy, 1)[self._short], 0.5)

    def extent(self, turned: bool) -> Floats:
        return self.drawing.extent[::-1] if turned else self.drawing.extent

    def scale(self, area: Area, margin: float = 1.0) -> float:
        """The scale at which the drawing fills the area, less a margin in em."""
        room = np.array(area[:2])
        room = np.maximum(room - 2 * margin * area.size, room / 4)
        fills = (room / np.maximum(self.extent(area.turned), 1e-9)).min()
        return float(min(fills, _LONGEST_SPACING * area.size / self.drawing.spacing))

    @cached_property
    def wanted_scale(self) -> float:
        """About the scale, in em, at which the labels have room."""
        room = max(_quantile(self.drawing.room(sample=True), 0.1), 1e-9)
        return max(self._beside_scale, self._short.any() * self._reach / room)

    def best(self, prices: Mapping[Area, float]) -> Fit:
        best = self._bare(min(prices, key=lambda area: prices[area] + self._squeeze(area)))
        cost = prices[best.area] + self._squeeze(best.area) + _UNLABELLED * bool(best.missing)
        roomiest = max(prices, key=lambda area: (self.scale(area) / area.size, -prices[area]))
        attempts = [
            (prices[area] + least, area, attempt)
            for area in prices
            if self._is_hopeful(area) or area == roomiest
            for least, attempt in self._attempts(area)
        ]
        placed = 0
        for least, area, attempt in sorted(attempts, key=lambda attempt: attempt[0]):
            if least > cost - _NEGLIGIBLE:
                break
            worth = placed <= _EFFORT or (area == roomiest and best.missing)
            if worth and (fit := attempt(area)):
                placed += len(fit.spots) + fit.missing
                if (total := prices[area] + self._flaws(fit)) < cost:
                    best, cost = fit, total
        return best

    @cached_property
    def _beside_scale(self) -> float:
        widths = np.array(self._labels.widths)[self._labels.given]
        return (1.4 + 0.3 * min(_quantile(widths, 0.5), 12)) / self.drawing.spacing

    def _is_hopeful(self, area: Area) -> bool:
        """Placing labels is the dear part, so an area that has no chance is passed over."""
        ease = 1.2 if self._labels.given.sum() > MANY_BESIDE else 0.75
        return self.scale(area) >= ease * self._beside_scale * area.size

    def _attempts(self, area: Area) -> Iterator[tuple[float, Callable[[Area], Fit | None]]]:
        """The ways to label the vertices, each with the least flaws that it can have."""
        if self._short.any():
            yield 0.0, self._with_labels_inside
        roomy = self.drawing.spacing * self.scale(area) >= _CROWDED * area.size
        if self._labels.given.any() and roomy and self._may_place:
            yield _ALL_BESIDE * bool(self._short.any()), self._with_labels_beside

    def _flaws(self, fit: Fit) -> float:
        faults = sum(_STRUCK * s.struck + _LEADER * bool(s.leader) for s in fit.spots.values())
        moved_out = int((self._short & ~fit.inside).sum())
        faults += _ODD_ONE_OUT * moved_out * bool(fit.inside.any())
        faults += _MISSING * fit.missing
        # Edges need some length to be seen, and vertices whose labels are beside them need more.
        wanted = np.maximum(1.2 * self._marks.reach(fit.radii, fit.area.size), 0.72 * fit.area.size)
        faults += _TIGHT * float(np.maximum(1 - self.drawing.room() * fit.scale / wanted, 0).sum())
        shrunk = _SHRUNK * max(0.0, math.log2(self.scale(fit.area, 2) / fit.scale))
        overall = _ALL_BESIDE * bool(moved_out and not fit.inside.any()) + _ANY_MISSING * bool(
            fit.missing
        )
        return faults / int(self._labels.given.sum()) + overall + shrunk

    def _squeeze(self, area: Area) -> float:
        """The flaws of an unlabelled drawing whose vertices are too close to be told apart."""
        spacing = self.drawing.spacing * self.scale(area) / area.size
        return 0.35 * max(0.0, math.log2(1.8 / spacing))

    def _with_labels_inside(self, area: Area) -> Fit | None:
        scale = self.scale(area, self._reach)
        room = self.drawing.room(tight=True, sample=True) * scale / area.size
        cramped = (room < self._reach - _PADDING).mean()
        beside = (cramped + (self._labels.given & ~self._short).mean()) * len(self.drawing)
        if cramped > _CRAMPED_SHARE or (beside > MOST_BESIDE and not self._may_place):
            return None
        # All but the widest few share one radius; where room is scarce, only the narrower half.
        easy = self._easy[self._short]
        usual = np.clip(_quantile(0.85 * room, 0.1), _quantile(easy, 0.5), -_quantile(-easy, 0.1))
        wished = np.where(self._short, np.maximum(self._easy, max(usual, 0.78)), 1.3 * self._dot)
        least = np.where(self._short, self._snug, np.inf)
        return self._arranger(area).labelled(scale, wished * area.size, least * area.size)

    def _with_labels_beside(self, area: Area) -> Fit:
        scale, dot = self.scale(area, self._dot), self._dot * area.size
        radius = np.clip(_quantile(self.drawing.room(sample=True), 0.1) * scale, 0.75 * dot, dot)
        radii = np.full(len(self.drawing), radius)
        return self._arranger(area).labelled(scale, radii, radii * np.inf)

    def _bare(self, area: Area) -> Fit:
        scale, dot = self.scale(area, self._dot), self._dot * area.size
        room = (
            _quantile(self.drawing.room(sample=True), 0.2) * scale / (1 + 0.6 * self._marks.ringed)
        )
        return self._arranger(area).bare(scale, min(max(room, 0.1 * area.size), 1.25 * dot))

    def _arranger(self, area: Area) -> Arranger:
        return Arranger(self.drawing, self._labels, self._marks, area)


def _quantile(values: Floats, share: float) -> float:
    return float(np.sort(values)[int(share * (len(values) - 1))]) if len(values) else 0.0
