"""Fitting a drawing into an area: its scale, the size of its vertices, and its labels' places."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from storyplan.render.drawing import Drawing, Floats
from storyplan.render.labels import Labels
from storyplan.render.placing import Placer, Spot

# In em.
_DOT = 0.42  # the radius of a vertex whose label is beside it
_LONGEST_SPACING = 11.0  # a few vertices are not spread over a whole page
_CROWDED = 1.25  # where vertices are this close, there is no room for labels between them

_CRAMPED_SHARE = 0.12  # so many short labels may move out of vertices that had to shrink
_MANY = 600  # with more long labels, their places are sought once only
MOST_BESIDE = 10_000
_EFFORT = 1_500  # labels placed, over all areas tried

# Flaws, where all labels have them.
_ALL_BESIDE = 0.3  # short labels, beside their vertices throughout
_LEADER = 0.7
_STRUCK = 1.0
_ODD_ONE_OUT = 1.2  # a short label beside its vertex, while others are inside
_MISSING = 2.5
_ANY_MISSING = 0.4
_UNLABELLED = 1.6  # better no labels than a scatter of them
_NEGLIGIBLE = 0.015


class Area(NamedTuple):
    """The room for a drawing, the size of its labels, and whether it is turned by a quarter."""

    width: float
    height: float
    size: float
    turned: bool = False


@dataclass(frozen=True)
class Fit:
    """A drawing in an area, with its top left corner at the origin.

    `width` and `height` are what it takes, labels included. `radius` is the usual vertex's.
    """

    area: Area
    scale: float
    offset: Floats
    width: float
    height: float
    radius: float
    radii: Floats
    inside: np.ndarray
    spots: dict[int, Spot] = field(default_factory=dict)
    missing: int = 0
    flaws: float = 0.0  # 0 for a clean picture

    def place(self, points: Floats) -> Floats:
        return _turn(points, self.area.turned) * self.scale + self.offset


def price(growth: float, shrinking: float) -> float:
    """In flaws, the price of `growth` times the paper, with type `shrinking` times smaller."""
    return 0.13 * math.log2(growth) + 0.16 * math.log2(shrinking)


class Fitter:
    """Fits one drawing and its labels into any number of areas.

    `bulk` is how far each vertex's marks reach, over its radius; `growth` is the theme's factor.
    """

    def __init__(
        self, drawing: Drawing, labels: Labels, bulk: Floats, growth: float, insist: bool
    ) -> None:
        self.drawing, self._labels, self._bulk = drawing, labels, bulk
        self._labelled = np.array([bool(lines) for lines in labels.lines], dtype=bool)
        self._short = np.array(labels.short, dtype=bool)
        self._long = self._labelled & ~self._short
        self._dot = _DOT * growth
        self._may_place = insist or len(drawing) <= MOST_BESIDE
        # The radius in em that holds each short label; all but the few widest share one.
        needs = np.maximum(np.hypot(np.array(labels.widths) / 2, 0.36) + 0.17, 0.78)
        needs = np.where(self._short, needs, 0) * max(growth, 1)
        self._usual = _quantile(needs[self._short], 0.9, "higher")
        self._needs = np.maximum(needs, self._usual)

    def extent(self, turned: bool) -> Floats:
        return self.drawing.extent[::-1] if turned else self.drawing.extent

    def scale(self, area: Area, margin: float = 1.0) -> float:
        """The scale at which the drawing fills the area, less a margin in em."""
        room = np.array(area[:2])
        room = np.maximum(room - 2 * margin * area.size, room / 4)
        fills = (room / np.maximum(self.extent(area.turned), 1e-9)).min()
        return float(min(fills, _LONGEST_SPACING * area.size / max(self.drawing.spacing, 1e-9)))

    @cached_property
    def wanted_scale(self) -> float:
        """About the scale, in em, at which the labels have room."""
        if not self._short.any():
            return self._beside_scale
        room = _quantile(self._room(self.drawing.typical_gaps), 0.1)
        return max(self._beside_scale, self._usual * float(self._bulk.mean()) / max(room, 1e-9))

    @cached_property
    def _beside_scale(self) -> float:
        widths = np.array(self._labels.widths)[self._labelled]
        typical = min(float(np.median(widths)), 12) if len(widths) else 0
        return (1.4 + 0.3 * typical) / max(self.drawing.spacing, 1e-9)

    def best(self, prices: Mapping[Area, float]) -> Fit:
        """The fit with the least sum of its flaws and its area's price, which is for the paper
        or the pixels that the area takes, and for small type."""
        areas = sorted(prices, key=prices.__getitem__)
        roomiest = max(areas, key=lambda area: self.scale(area) / area.size)
        # Placing labels is the dear part, so areas that have no chance are passed over.
        ease = 1.3 if self._long.sum() > _MANY else 0.75
        hopeful = [a for a in areas if self.scale(a) >= ease * self._beside_scale * a.size]
        best = self._bare(min(areas, key=lambda area: prices[area] + self._squeeze(area)))
        cost = prices[best.area] + self._squeeze(best.area) + best.flaws
        attempts = [
            (prices[area] + least, area, attempt)
            for area in hopeful or [roomiest]
            for least, attempt in self._attempts(area)
        ]
        placed = 0
        for least, area, attempt in sorted(attempts, key=lambda attempt: attempt[0]):
            if least > cost - _NEGLIGIBLE:
                break
            if (placed <= _EFFORT or area == roomiest) and (fit := attempt(area)):
                placed += len(fit.spots) + fit.missing
                if prices[area] + fit.flaws < cost:
                    best, cost = fit, prices[area] + fit.flaws
        return best

    def _attempts(self, area: Area) -> Iterator[tuple[float, Callable[[Area], Fit | None]]]:
        """The ways to label the vertices, each with the least flaws that it can have."""
        if self._short.any():
            yield 0.0, self._with_labels_inside
        roomy = self.drawing.spacing * self.scale(area) >= _CROWDED * area.size
        if self._labelled.any() and roomy and self._may_place:
            yield _ALL_BESIDE * float(self._short.mean()), self._with_labels_beside

    def _squeeze(self, area: Area) -> float:
        """The flaws of an unlabelled drawing whose vertices are too close to be told apart."""
        spacing = self.drawing.spacing * self.scale(area) / area.size
        return 0.6 * max(0.0, 1 - spacing / 1.8)

    def _room(self, gaps: tuple[Floats, Floats], tight: bool = False) -> Floats:
        """The radius that vertices may have: in comfort, or just short of touching."""
        between, from_edge = (0.47, 0.88) if tight else (0.4, 0.7)
        return np.minimum((between - 0.05 * self.drawing.directed) * gaps[0], from_edge * gaps[1])

    def _with_labels_inside(self, area: Area) -> Fit | None:
        scale = self.scale(area, self._usual * float(self._bulk.max()) + 0.1)
        typical = self._room(self.drawing.typical_gaps, tight=True) * scale
        if (typical < self._usual * area.size).mean() > _CRAMPED_SHARE:
            return None
        fit = self._settle(area, scale, self._needs * area.size, self._short)
        return fit if self._may_place or not fit.missing else None

    def _with_labels_beside(self, area: Area) -> Fit:
        scale = self.scale(area, self._dot * float(self._bulk.max()) + 0.1)
        room = _quantile(self._room(self.drawing.typical_gaps), 0.1) * scale
        radius = np.clip(room, 0.6 * self._dot * area.size, self._dot * area.size)
        return self._settle(area, scale, np.full(len(self.drawing), radius), self._short & False)

    def _bare(self, area: Area) -> Fit:
        most = 1.25 * self._dot * area.size
        scale = self.scale(area, 1.25 * self._dot * float(self._bulk.max(initial=1)) + 0.1)
        room = _quantile(self._room(self.drawing.typical_gaps), 0.2) * scale
        radius = float(np.clip(room, 0.1 * area.size, most))
        radii = np.full(len(self.drawing), radius)
        low, high = self._bounds(area, scale, self._margins(radii, {}, area.size))
        missing = int(self._labelled.sum())
        width, height = (high - low).tolist()
        flaws = _UNLABELLED if missing else 0.0
        return Fit(
            area, scale, -low, width, height, radius, radii, self._short & False, {}, missing, flaws
        )

    def _settle(self, area: Area, scale: float, wished: Floats, short: np.ndarray) -> Fit:
        """Place the labels freely, shrink the drawing until they are inside, and place again."""
        room = np.array(area[:2])
        margins = self._margins(wished, {}, area.size)
        once = (self._labelled & ~short).sum() > _MANY
        if once:
            margins += np.array([[2.0, 1.0]]) * area.size
        scale = self._shrunk(area, scale, margins)
        for may_spill in (False,) if once else (True, False):
            radii = self._radii(wished, scale, area.size)
            inside = short & (radii >= wished)
            low, high = self._bounds(area, scale, margins)
            spots = self._spots(area, scale, (room - low - high) / 2, radii, inside, may_spill)
            margins = self._margins(radii, spots, area.size)
            if not may_spill or (smaller := self._shrunk(area, scale, margins)) == scale:
                low, high = self._bounds(area, scale, margins)
                if (high - low <= room + 1e-6).all() or not may_spill:
                    break
            scale = smaller
        missing = int((self._labelled & ~inside).sum()) - len(spots)
        faults = sum(_STRUCK * spot.struck + _LEADER * bool(spot.leader) for spot in spots.values())
        faults += (
            _ODD_ONE_OUT * (short & ~inside).sum() + _ALL_BESIDE * (self._short & ~short).sum()
        )
        flaws = float(faults + _MISSING * missing) / int(self._labelled.sum())
        flaws += _ANY_MISSING * bool(missing)
        width, height = (high - low).tolist()
        radius = float(np.median(wished))
        return Fit(area, scale, -low, width, height, radius, radii, inside, spots, missing, flaws)

    def _radii(self, wished: Floats, scale: float, size: float) -> Floats:
        """The wished radii, except that a vertex shrinks sooner than touch what is near it."""
        room = self._room(self.drawing.gaps, tight=True) * scale / self._bulk
        return np.where(room >= wished, wished, np.clip(0.85 * room, 0.14 * size, wished * 0.999))

    def _spots(
        self,
        area: Area,
        scale: float,
        offset: Floats,
        radii: Floats,
        inside: np.ndarray,
        may_spill: bool,
    ) -> dict[int, Spot]:
        wanted = np.flatnonzero(self._labelled & ~inside)
        if not len(wanted) or not self._may_place:
            return {}
        degrees = np.bincount(self.drawing.ends.ravel(), minlength=len(self.drawing))
        wanted = wanted[np.argsort(-degrees[wanted], kind="stable")]
        points = (_turn(self.drawing.points, area.turned) * scale + offset) / area.size
        reach, room = radii * self._bulk / area.size, np.array(area[:2]) / area.size
        return Placer(self.drawing, self._labels, points, reach, room, may_spill).place(
            wanted.tolist()
        )

    def _margins(self, radii: Floats, spots: dict[int, Spot], size: float) -> Floats:
        """How far the ink reaches before and after each point, across and down."""
        margins = np.full((2, len(self.drawing.points), 2), 0.1 * size)
        margins[:, : len(radii)] += (radii * self._bulk)[:, None]
        for i, spot in spots.items():
            half = np.array([spot.block.width / 2 + 0.06, spot.block.height / 2 + 0.02])
            middle = np.array([spot.x, spot.y])
            margins[:, i] = np.maximum(
                margins[:, i], size * np.array([half - middle, half + middle])
            )
        return margins

    def _bounds(self, area: Area, scale: float, margins: Floats) -> tuple[Floats, Floats]:
        if not len(self.drawing):
            return np.zeros(2), np.zeros(2)
        points = _turn(self.drawing.points, area.turned) * scale
        return (points - margins[0]).min(axis=0), (points + margins[1]).max(axis=0)

    def _shrunk(self, area: Area, scale: float, margins: Floats) -> float:
        """The largest scale, down to a third of this one, at which all ink is in the area."""

        def fits(scale: float) -> bool:
            low, high = self._bounds(area, scale, margins)
            return bool((high - low <= np.array(area[:2]) + 1e-6).all())

        if fits(scale):
            return scale
        small, large = scale / 3, scale
        for _ in range(12):
            middle = (small + large) / 2
            small, large = (middle, large) if fits(middle) else (small, middle)
        return small


def _turn(points: Floats, turned: bool) -> Floats:
    """A quarter turn clockwise, so that what was on the left is at the top."""
    return points[:, ::-1] * (-1, 1) if turned else points


def _quantile(values: Floats, share: float, method: str = "lower") -> float:
    place = share * (len(values) - 1)
    index = int(np.ceil(place) if method == "higher" else place)
    return float(np.sort(values)[index]) if len(values) else 0.0
