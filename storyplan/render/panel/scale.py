"""Choosing how large a picture and its labels are, and whether labels sit in their vertices.

Callers offer areas, each at a price for the paper it takes and for small type. An arrangement has
flaws: labels that are left out, crossed by an edge, or far from their vertex. The least sum wins.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from storyplan.render.labels.labelling import MANY_BESIDE
from storyplan.render.panel.arrange import Arranger
from storyplan.render.panel.fit import Area, Content, Fit
from storyplan.render.panel.geometry import Floats

__all__ = ["MOST_BESIDE", "Area", "Fit", "Fitter", "Priorities", "price"]

# In em.
_DOT = 0.42  # the radius of a vertex whose label is beside it
_LEAST_DOT = 0.75  # the share of it that all keep, where room is scarce
_SPECK = (0.1, 0.16)  # the least radius of an unlabelled vertex, and of one on a map
_PADDING = 0.1  # around a label in its vertex, where there is room
_LONGEST_SPACING = 11.0  # a few vertices are not spread over a whole page
_CROWDED = 1.25  # where vertices are this close, there is no room for labels between them
_LARGEST_IN_BOXES = 1.4  # nor does a small diagram's type grow beyond this

_CRAMPED_SHARE = 0.12  # so many short labels may move out of vertices that had to shrink
MOST_BESIDE = 10_000
_ALWAYS_TRIED = 1_000  # so many labels are placed in the roomiest area, however tight it is
_EFFORT = 500  # labels placed, over all areas tried

# Flaws, where all labels have them.
_ALL_BESIDE = 0.2  # short labels, beside their vertices throughout
_UNEQUAL = 0.45  # markers of several sizes that show no data: less keeps more labels inside
_TIGHT = 1.0  # a vertex with no room around it
_LEADER = 1.1
_STRUCK = 1.0
_ODD_ONE_OUT = 1.2  # a short label beside its vertex, while others are inside
_MISSING = 2.5
_ANY_MISSING = 0.4
_SHRUNK = 0.2  # a drawing halved to make room for the labels around it
_UNLABELLED = 1.6  # better no labels, or only the plainly placed, than a thicket of them
_UNBOXED = (0.2, 1.0)  # markers in place of a layout's boxes, and in place of the author's
_SMALLER_TYPE = 0.3  # in boxes, half the size that was asked for
_TOO_SMALL = (0.35, 1.5)  # type below the least that reads well: at all, and for each halving
_UNPRINTABLE = 1.6  # and more, where a paper was named
_SNUG_BOXES = 0.2  # type twice as large as the boxes hold with ease
_NEGLIGIBLE = 0.015


def price(growth: float, shrinking: float) -> float:
    """In flaws, the price of `growth` times the paper, with type `shrinking` times smaller."""
    return 0.13 * math.log2(growth) + 0.14 * math.log2(shrinking)


class Priorities(NamedTuple):
    """What the options and the story say about the trade between flaws."""

    growth: float = 1.0  # the theme's factor on vertices
    all_labels: bool = False  # labels are placed however many there are
    some_labels: bool = False  # as on a map, the labels that fit are better than none
    exact_size: bool = False  # the type in boxes never outgrows an area's size
    own_boxes: bool = False  # boxes are the author's, and not only a layout's default
    in_print: bool = False  # type under the least size breaks a publisher's rule


class Fitter:
    """Fits one drawing and its labels into any number of areas."""

    def __init__(self, content: Content, priorities: Priorities) -> None:
        self._content, self._geometry, self._boxes = content, content.geometry, content.boxes
        self._labels, self._priorities = content.texts.vertices, priorities
        self._growth = growth = priorities.growth
        self._unboxed = _UNBOXED[priorities.own_boxes] if content.boxes else 0.0
        self._short = np.array(self._labels.short, dtype=bool)
        self._count = int(self._labels.given.sum() + content.texts.edges.given.sum())
        self._sized = bool((content.factors != 1).any())
        self._dot = _DOT * growth * (0.8 if self._sized else 1)
        self._may_place = (
            priorities.all_labels or max(len(self._geometry), self._count) <= MOST_BESIDE
        )
        self._snug = np.where(self._short, self._labels.snug, 0)
        self._reach = _quantile(content.reach(self._snug + _PADDING, 1)[self._short], 0.5)

    def extent(self, turned: bool) -> Floats:
        if self._boxes:
            return self._boxes.extent(turned)
        return self._geometry.extent[::-1] if turned else self._geometry.extent

    def scale(self, area: Area, margin: float = 1.0) -> float:
        """The scale at which the drawing fills the area, less a margin in em."""
        room = np.array(area[:2])
        room = np.maximum(room - 2 * margin * area.size, room / 4)
        fills = (room / np.maximum(self.extent(area.turned), 1e-9)).min()
        most = _LONGEST_SPACING / self._geometry.spacing
        if self._boxes:
            most = max(most, 1 / self._boxes.largest_text(area.turned, False))
        return float(min(fills, most * area.size))

    @cached_property
    def wanted_scale(self) -> float:
        """About the scale, in em, at which the labels have room."""
        room = max(_quantile(self._room, 0.1), 1e-9)
        for_markers = max(self._beside_scale, self._short.any() * self._reach / room)
        if self._boxes is None:
            return for_markers
        return 1 / max(self._boxes.laid_out_text, self._boxes.largest_text(False, False))

    def best(self, prices: Mapping[Area, float]) -> Fit:
        best = self._bare(min(prices, key=lambda area: prices[area] + self._squeeze(area)))
        unlabelled = _UNLABELLED * bool(best.missing) + self._unboxed
        best = bare = replace(best, flaws=self._squeeze(best.area) + unlabelled)
        roomiest = max(prices, key=lambda area: (self.scale(area) / area.size, -prices[area]))
        attempts = [
            (prices[area] + least, area, attempt)
            for area in prices
            for least, attempt in self._attempts(area, self._is_hopeful(area, area == roomiest))
        ]
        placed = 0
        for least, area, attempt in sorted(attempts, key=lambda attempt: attempt[0]):
            cost = prices[best.area] + best.flaws
            if least > cost - _NEGLIGIBLE:
                break
            worth = placed <= _EFFORT or (area == roomiest and best.missing)
            worth = worth or (area == best.area and self._is_unequal(best))
            if worth and (fit := attempt(area)):
                placed += len(fit.spots) + fit.missing
                if prices[area] + (flaws := self._flaws(fit)) < cost:
                    best = replace(fit, flaws=flaws)
        if best is bare and bare.missing and self._priorities.some_labels:
            return replace(self._bare(bare.area, sparse=True), flaws=bare.flaws)
        return best

    @cached_property
    def _room(self) -> Floats:
        """The radius in comfort of a vertex of the least size, by each vertex or by a sample."""
        room, factors = self._geometry.room(sample=True), self._content.factors
        return room / (factors if len(room) == len(factors) else _quantile(factors, 0.5) or 1)

    @cached_property
    def _beside_scale(self) -> float:
        widths = np.array(self._labels.widths)[self._labels.given]
        return (1.4 + 0.3 * min(_quantile(widths, 0.5), 12)) / self._geometry.spacing

    def _is_hopeful(self, area: Area, roomiest: bool) -> bool:
        """Placing labels is the expensive part, so an area that has no chance is passed over."""
        ease = 1.2 if self._count > MANY_BESIDE else 0.75
        if roomiest:
            ease = 0.85 * (self._count > _ALWAYS_TRIED and not self._priorities.all_labels)
        return self.scale(area) >= ease * self._beside_scale * area.size

    def _attempts(
        self, area: Area, hopeful: bool
    ) -> Iterator[tuple[float, Callable[[Area], Fit | None]]]:
        """The ways to label the vertices, each with the least flaws that it can have."""
        if self._boxes:
            yield self._box_flaws(area, self.scale(area, 0)), self._in_boxes
        unboxed = self._unboxed
        if hopeful and self._short.any() and not self._sized:  # a label would distort a size
            yield unboxed, self._with_labels_inside
        roomy = self._geometry.spacing * self.scale(area) >= _CROWDED * area.size
        if hopeful and self._count and self._may_place and roomy:
            yield unboxed + _ALL_BESIDE * bool(self._short.any()), self._with_labels_beside

    def _flaws(self, fit: Fit) -> float:
        struck = _STRUCK * self._geometry.strike_weight
        faults = sum(struck * s.struck + _LEADER * bool(s.leader) for s in fit.spots.values())
        faults += _MISSING * fit.missing
        overall = _ANY_MISSING * bool(fit.missing)
        if fit.boxed:
            overall += self._box_flaws(fit.area, fit.scale)
            return faults / max(1, self._count) + overall
        moved_out = int((self._short & ~fit.inside).sum())
        faults += _ODD_ONE_OUT * moved_out * bool(fit.inside.any())
        # Edges need some length to be seen, and vertices whose labels are beside them need more.
        wanted = np.maximum(1.2 * self._content.reach(fit.radii, fit.size), 0.72 * fit.size)
        faults += _TIGHT * float(
            np.maximum(1 - self._geometry.room() * fit.scale / wanted, 0).sum()
        )
        overall += _SHRUNK * max(0.0, math.log2(self.scale(fit.area, 2) / fit.scale))
        overall += _ALL_BESIDE * bool(moved_out and not fit.inside.any())
        overall += _UNEQUAL * self._is_unequal(fit)
        return faults / self._count + overall + self._unboxed

    def _is_unequal(self, fit: Fit) -> bool:
        return not (self._sized or fit.boxed) and bool(fit.radii.size and np.ptp(fit.radii))

    def _box_flaws(self, area: Area, scale: float) -> float:
        assert self._boxes is not None
        size = self._box_text(area, scale)
        halvings = math.log2(min(self._content.smallest_text, area.size) / size)
        flaws = _TOO_SMALL[0] + _TOO_SMALL[1] * halvings if halvings > 0.02 else 0.0
        flaws += _UNPRINTABLE * (flaws > 0 and self._priorities.in_print)
        flaws += _SMALLER_TYPE * max(0.0, math.log2(area.size / size))
        return flaws + _SNUG_BOXES * max(0.0, math.log2(size * self.wanted_scale / scale))

    def _squeeze(self, area: Area) -> float:
        """The flaws of an unlabelled drawing whose vertices are too close to be told apart."""
        spacing = self._geometry.spacing * self.scale(area) / area.size
        return 0.35 * max(0.0, math.log2(1.8 / spacing))

    def _box_text(self, area: Area, scale: float) -> float:
        assert self._boxes is not None
        wished = (
            area.size
            if self._priorities.exact_size
            else max(area.size, self._boxes.laid_out_text * scale)
        )
        size = min(wished, self._boxes.largest_text(area.turned, True) * scale)
        return max(math.floor(100 * size + 1e-6), 1) / 100

    def _in_boxes(self, area: Area) -> Fit:
        assert self._boxes is not None
        scale = self.scale(area, 0)
        if text := self._boxes.laid_out_text:
            needed = area.size / self._boxes.largest_text(area.turned, True)
            scale = min(scale, max(needed, _LARGEST_IN_BOXES * area.size / text))
        return self._arranger(area).boxed(scale, _DOT, lambda scale: self._box_text(area, scale))

    def _with_labels_inside(self, area: Area) -> Fit | None:
        scale = self.scale(area, self._reach)
        room = self._geometry.room(tight=True, sample=True) * scale / area.size
        cramped = (room < self._reach - _PADDING).mean()
        beside = (cramped + (self._labels.given & ~self._short).mean()) * len(self._geometry)
        if cramped > _CRAMPED_SHARE or (beside > MOST_BESIDE and not self._may_place):
            return None
        # All share one radius, which holds the widest label.
        easy = self._snug[self._short] + _PADDING
        usual = max(np.clip(_quantile(0.9 * room, 0.1), _quantile(easy, 0.5), easy.max()), 0.78)
        if (for_all := 0.85 * room.min()) >= self._snug.max():
            usual = np.clip(
                for_all, self._snug.max(), max(usual, easy.max()) * max(self._growth, 1)
            )
        radius = max(self._snug.max(), usual) * area.size
        least = np.where(self._short, self._snug, np.inf) * area.size
        return self._arranger(area).labelled(scale, radius, least)

    def _with_labels_beside(self, area: Area) -> Fit:
        scale, dot = self.scale(area, self._dot), self._dot * area.size
        plain = dot / max(
            self._growth, 1
        )  # a theme enlarges vertices only as far as all can follow
        radius = np.clip(_quantile(self._room, 0.02) * scale, _LEAST_DOT * plain, plain)
        radius = max(radius, min(dot, 0.85 * self._room.min() * scale))
        return self._arranger(area).labelled(scale, radius, np.full(len(self._short), np.inf))

    def _bare(self, area: Area, sparse: bool = False) -> Fit:
        scale, dot = self.scale(area, self._dot), self._dot * area.size
        room = _quantile(self._room, 0.2) * scale / (1 + 0.6 * self._content.ringed)
        radius, arranger = (
            min(max(room, _SPECK[sparse] * area.size), 1.25 * dot),
            self._arranger(area),
        )
        return arranger.sparse(scale, radius) if sparse else arranger.bare(scale, radius)

    def _arranger(self, area: Area) -> Arranger:
        return Arranger(self._content, area)


def _quantile(values: Floats, share: float) -> float:
    return float(np.sort(values)[int(share * (len(values) - 1))]) if len(values) else 0.0
