"""Arranging a drawing in one area: its scale, its vertices' radii and its labels' places."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from storyplan.render.labels.measure import Labels
from storyplan.render.labels.placement import MANY_BESIDE, Placer, Spot
from storyplan.render.panel.geometry import Floats, Geometry
from storyplan.render.style.paints import ring_gap

Mask = NDArray[np.bool_]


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
    inside: Mask
    spots: dict[int, Spot]
    missing: int  # labels

    def place(self, points: Floats) -> Floats:
        return _turn(points, self.area.turned) * self.scale + self.offset


@dataclass(frozen=True)
class VertexReach:
    """What vertices take beyond their radii: `corners` is each one's reach over its radius, and
    with `ringed` a ring may stand around any."""

    corners: Floats
    ringed: bool

    def reach(self, radii: Floats, size: float) -> Floats:
        return (radii + self.ringed * ring_gap(size, radii.max(initial=0))) * self.corners


class Arranger:
    def __init__(self, drawing: Geometry, labels: Labels, marks: VertexReach, area: Area) -> None:
        self._drawing, self._labels, self._marks, self._area = drawing, labels, marks, area
        self._points = _turn(drawing.points, area.turned)
        self._room = np.array(area[:2])

    def bare(self, scale: float, radius: float) -> Fit:
        """Vertices of one size, and no labels."""
        radii = np.full(len(self._drawing), radius)
        scale = self._shrunk(scale, self._margins(radii, {}))
        return self._fit(scale, radius, radii, np.zeros(len(radii), dtype=bool), {})

    def labelled(self, scale: float, wished: Floats, least: Floats) -> Fit:
        """Vertices of the wished radii where there is room, each holding its label if it
        has its `least` radius.

        The other labels are placed freely; if they spill, the drawing shrinks until they would
        be inside, and they are placed again.
        """
        margins = self._margins(wished, {})
        if once := (self._labels.given & (wished < least)).sum() > MANY_BESIDE:
            margins += np.array([2.0, 1.0]) * self._area.size
        scale = self._shrunk(scale, margins)
        for may_spill in (False,) if once else (True, False):
            radii = self._radii(wished, least, scale)
            inside = radii >= least
            low, high = self._bounds(scale, margins)
            points = self._points * scale + (self._room - low - high) / 2
            spots = self._spots(points, radii, inside, may_spill)
            margins = self._margins(radii, spots)
            if not may_spill or self._fits(scale, margins):
                break
            scale = self._shrunk(scale, margins)
        return self._fit(scale, float(np.median(wished)), radii, inside, spots)

    def _fit(
        self, scale: float, radius: float, radii: Floats, inside: Mask, spots: dict[int, Spot]
    ) -> Fit:
        low, high = self._bounds(scale, self._margins(radii, spots))
        width, height = (high - low).tolist()
        missing = int((self._labels.given & ~inside).sum()) - len(spots)
        return Fit(self._area, scale, -low, width, height, radius, radii, inside, spots, missing)

    def _radii(self, wished: Floats, least: Floats, scale: float) -> Floats:
        """A vertex shrinks sooner than touch what is near it, to a dot if its label must go."""
        size = self._area.size
        room = self._drawing.room(tight=True) * scale * wished / self._marks.reach(wished, size)
        dots = np.clip(0.85 * room, 0.14 * size, 0.5 * size)
        return np.minimum(wished, np.where((room >= least) | (room >= wished), room, dots))

    def _spots(
        self, points: Floats, radii: Floats, inside: Mask, may_spill: bool
    ) -> dict[int, Spot]:
        wanted = np.flatnonzero(self._labels.given & ~inside)
        if not len(wanted):
            return {}
        degrees = np.bincount(self._drawing.ends.ravel(), minlength=len(self._drawing))
        wanted = wanted[np.argsort(-degrees[wanted], kind="stable")]
        size = self._area.size
        reach, room = self._marks.reach(radii, size) / size, self._room / size
        placer = Placer(self._drawing, self._labels, points / size, reach, room, may_spill)
        return placer.place(wanted.tolist())

    def _margins(self, radii: Floats, spots: dict[int, Spot]) -> Floats:
        """How far the ink reaches before and after each point, across and down."""
        size = self._area.size
        margins = np.full((2, len(self._points), 2), 0.1 * size)
        margins[:, : len(radii)] += self._marks.reach(radii, size)[:, None]
        if spots:
            boxes = np.array(
                [(s.x, s.y, s.block.width / 2, s.block.height / 2) for s in spots.values()]
            )
            middles, halves, which = boxes[:, :2], boxes[:, 2:] + 0.06, list(spots)
            labels = size * np.array([halves - middles, halves + middles])
            margins[:, which] = np.maximum(margins[:, which], labels)
        return margins

    def _bounds(self, scale: float, margins: Floats) -> tuple[Floats, Floats]:
        if not len(self._points):
            return np.zeros(2), np.zeros(2)
        points = self._points * scale
        return (points - margins[0]).min(axis=0), (points + margins[1]).max(axis=0)

    def _fits(self, scale: float, margins: Floats) -> bool:
        low, high = self._bounds(scale, margins)
        return bool((high - low <= self._room + 1e-6).all())

    def _shrunk(self, scale: float, margins: Floats) -> float:
        """The largest scale, down to a third of this one, at which all ink is in the area."""
        if self._fits(scale, margins):
            return scale
        small, large = scale / 3, scale
        for _ in range(12):
            middle = (small + large) / 2
            small, large = (middle, large) if self._fits(middle, margins) else (small, middle)
        return small


def _turn(points: Floats, turned: bool) -> Floats:
    """A quarter turn clockwise, so that what was on the left is at the top."""
    return points[:, ::-1] * (-1, 1) if turned else points
