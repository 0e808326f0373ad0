"""Arranging a drawing in one area: its scale, its vertices' sizes and its labels' places."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from storyplan.render.labels.labelling import MANY_BESIDE, Labeller, Spot
from storyplan.render.labels.obstacles import Obstacles
from storyplan.render.labels.placement import BARRED
from storyplan.render.panel.fit import Area, Bodies, Content, Fit, borders
from storyplan.render.panel.geometry import Floats, Mask, turn
from storyplan.render.panel.regions import paddings

# In em.
_MARGIN = 0.1
_AROUND_A_BOX = 0.45  # for its ring or badge
_SMALLEST_DOT, _LARGEST_DOT = 0.2, 0.5  # the radius of a vertex that its label has had to leave
_COMMON_DOT = 0.29  # all shrink so far for the most crowded: less hides colours, more touches edges
_NEARLY_TOUCHING = 1.07  # how far a vertex may outgrow its room to keep the common size
_MINOR = 0.88  # the size of an edge's label, where that can still be read
_PLAINLY_PLACED = 6.0  # the most that a label may cost where few fit: more names more, less surely
_FEW_BESIDE = 40  # labels: so few are all placed in the trial that finds the scale
_OF_SPACING = 0.3  # a vertex's radius in a large overview: more buries the edges


class Arranger:
    def __init__(self, content: Content, area: Area) -> None:
        self._content, self._area = content, area
        self._geometry, self._texts = content.geometry, content.texts
        self._points = turn(self._geometry.points, area.turned)
        self._room = np.array(area[:2])

    def bare(self, scale: float, radius: float) -> Fit:
        """Markers with no labels. Groups are still named."""
        radii = radius * self._content.factors
        bodies = self._markers(radii, np.zeros(len(radii), dtype=bool))
        return self._arranged(scale, radius, lambda _: bodies, labelled=False)

    def sparse(self, scale: float, radius: float) -> Fit:
        """Markers, and only the labels that plainly belong to theirs, as on a crowded map."""
        fit = self.bare(scale, radius)
        points = self._points * fit.scale + fit.offset + (self._room - (fit.width, fit.height)) / 2
        wanted = self._wanted(fit.bodies, True)
        spots = self._spots(points, fit.bodies, wanted, False, {}, _PLAINLY_PLACED)
        return self._fit(fit.scale, radius, fit.bodies, spots)

    def labelled(self, scale: float, radius: float, least: Floats) -> Fit:
        """Markers of about this radius, each holding its label if it has its `least` radius."""
        wished = radius * self._content.factors

        def bodies(scale: float) -> Bodies:
            radii = self._radii(wished, least, scale, self._area.size)
            return self._markers(radii, radii >= least)

        return self._arranged(scale, radius, bodies, start=self._markers(wished, wished >= least))

    def boxed(self, scale: float, dot: float, size_at: Callable[[float], float]) -> Fit:
        """Boxes that hold labels of a size that follows the scale. `dot` is in em."""
        boxes = self._content.boxes
        assert boxes is not None

        def bodies(scale: float) -> Bodies:
            size = size_at(scale)
            radii = np.where(boxes.boxed, 0, dot * size)
            halves = boxes.halves(scale, size, self._area.turned)
            return Bodies(size, radii, boxes.boxed & self._texts.vertices.given, halves)

        scale = self._shrunk(scale, lambda scale: self._margins(bodies(scale), {}))
        fit = self._arranged(scale, 0, bodies)
        return replace(fit, radius=fit.size)

    def overview(self, fit: Fit) -> Fit:
        """The same drawing in the same place, with what labels fit when all is seen at once."""
        bodies, count = fit.bodies, len(self._geometry)
        if count > MANY_BESIDE and not bodies.halves.any():
            room = max(
                _OF_SPACING * self._geometry.spacing * fit.scale, _SMALLEST_DOT / 2 * fit.size
            )
            if (share := room / fit.radius) < 1:
                bodies = bodies._replace(
                    radii=share * fit.radii, inside=np.zeros(count, dtype=bool)
                )
                fit = replace(fit, radius=room)
        elif not bodies.halves.any():
            snug = np.minimum(self._texts.vertices.snug * fit.size, fit.radii)
            least = np.where(fit.inside, snug, np.inf)
            radii = self._radii(fit.radii, least, fit.scale, fit.size)
            if fit.inside.any() and np.ptp(radii):  # too close for their numbers: all become dots
                dots = np.minimum(fit.radii, _LARGEST_DOT * fit.size)
                least = np.full(count, np.inf)
                radii = self._radii(dots, least, fit.scale, fit.size)
            bodies = bodies._replace(radii=radii, inside=radii >= least)
        self._room = np.array([fit.width, fit.height])
        labelled = count <= MANY_BESIDE and (
            fit.missing < self._texts.vertices.given.sum() or not fit.missing
        )
        points = self._points * fit.scale + fit.offset
        spots = self._spots(points, bodies, self._wanted(bodies, labelled), False, fit.spots)
        return replace(fit, bodies=bodies, spots=spots)

    def _arranged(
        self,
        scale: float,
        radius: float,
        bodies_at: Callable[[float], Bodies],
        start: Bodies | None = None,
        labelled: bool = True,
    ) -> Fit:
        """Labels are placed freely; if they spill, the drawing shrinks until they would be
        inside, and they are placed again."""
        bodies = start or bodies_at(scale)
        margins = self._margins(bodies, {})
        if once := len(self._wanted(bodies, labelled)) > MANY_BESIDE:
            margins += np.array([2.0, 1.0]) * bodies.size
        for may_spill in (False,) if once else (True, False):
            scale = self._shrunk(scale, lambda _, margins=margins: margins)  # type: ignore[misc]
            bodies = bodies_at(scale)
            low, high = self._bounds(scale, margins)
            points = self._points * scale + (self._room - low - high) / 2
            wanted = self._wanted(bodies, labelled)
            tried = self._outermost(wanted, points, bodies) if may_spill else wanted
            spots = self._spots(points, bodies, tried, may_spill, {})
            margins = self._margins(bodies, spots)
            if len(tried) == len(wanted) and self._fits(scale, margins):
                break
        return self._fit(scale, radius, bodies, spots)

    def _fit(self, scale: float, radius: float, bodies: Bodies, spots: dict[int, Spot]) -> Fit:
        low, high = self._bounds(scale, self._margins(bodies, spots))
        width, height = (high - low).tolist()
        missing = len(self._wanted(bodies, True)) - len(spots)
        return Fit(self._area, scale, -low, width, height, radius, bodies, spots, missing)

    def _outermost(self, wanted: list[int], points: Floats, bodies: Bodies) -> list[int]:
        """Of many labels, those that could leave the area: only they bear on the scale."""
        if len(wanted) <= _FEW_BESIDE:
            return wanted
        labels, count = self._texts.vertices, len(self._geometry)
        room = (np.minimum(points, self._room - points)[:count] / bodies.size - 1.5).tolist()

        def may_leave(i: int) -> bool:
            block = labels.blocks(i)[0]
            return bool(room[i][0] < block.width or room[i][1] < block.height)

        return [i for i in wanted if i >= count or may_leave(i)]

    def _markers(self, radii: Floats, inside: Mask) -> Bodies:
        return Bodies(self._area.size, radii, inside, np.zeros((len(radii), 2)))

    def _radii(self, wished: Floats, least: Floats, scale: float, size: float) -> Floats:
        """All shrink alike for the one that would touch what is near it, while their labels fit.
        If it still would, it alone becomes a dot. Where size shows data, none shrinks."""
        if (self._content.factors != 1).any() or not len(wished):
            return wished
        room = self._geometry.room(tight=True) * scale / self._content.corners
        holding = np.isfinite(least)
        smallest = least[holding].max(initial=_COMMON_DOT * size)
        common = np.minimum(wished, max(_NEARLY_TOUCHING * room.min(), smallest))
        if not holding.any():
            return common
        dots = np.clip(0.85 * room, _SMALLEST_DOT * size, _LARGEST_DOT * size)
        shrunk = np.minimum(common, np.where(room >= least, room, dots))
        return np.where(common <= _NEARLY_TOUCHING * room, common, shrunk)

    def _wanted(self, bodies: Bodies, labelled: bool) -> list[int]:
        """The labels to place: groups' first, then the vertices' by degree, then the edges'."""
        geometry, texts = self._geometry, self._texts
        groups = np.flatnonzero(texts.groups.given & self._content.regions)
        wanted = (len(geometry) + len(geometry.ends) + groups).tolist()
        if labelled:
            vertices = np.flatnonzero(texts.vertices.given & ~bodies.inside)
            degrees = np.bincount(geometry.ends.ravel(), minlength=len(geometry))
            wanted += vertices[np.argsort(-degrees[vertices], kind="stable")].tolist()
            wanted += (len(geometry) + np.flatnonzero(texts.edges.given)).tolist()
        return list(wanted)

    def _spots(
        self,
        points: Floats,
        bodies: Bodies,
        wanted: list[int],
        may_spill: bool,
        familiar: Mapping[int, Spot],
        limit: float = BARRED / 2,
    ) -> dict[int, Spot]:
        if not wanted:
            return {}
        content, size = self._content, bodies.size
        # A box is taken as a rectangle with round corners, the rounder if its outline cuts them.
        shapes = content.boxes.shapes if content.boxes else [None] * len(self._geometry)
        roundness = np.array([1.0 if s in ("ellipse", "diamond") else 0.2 for s in shapes])
        corners = bodies.halves.min(axis=1) * roundness
        reach = np.where(corners > 0, corners, content.reach(bodies.radii, size))
        outlines = ((bodies.halves - corners[:, None]) / size, reach / size)
        rings = [border / size for border in borders(content, points, bodies)]
        obstacles = Obstacles(
            self._geometry, points / size, outlines, rings, self._room / size, may_spill
        )
        minor = float(np.clip(content.smallest_text / size, _MINOR, 1))
        return Labeller(obstacles, self._texts, minor, familiar, limit).spots(wanted)

    def _margins(self, bodies: Bodies, spots: dict[int, Spot]) -> Floats:
        """How far the ink reaches before and after each point, across and down."""
        geometry, size = self._geometry, bodies.size
        reach = self._content.reach(bodies.radii, size)[:, None]
        reach = np.where(bodies.halves > 0, bodies.halves + _AROUND_A_BOX * size, reach)
        for members, framed, padding in zip(
            geometry.members, geometry.framed, paddings(geometry), strict=True
        ):
            if not framed:
                around = padding * size + bodies.radii[members].max(initial=0)
                reach[members] = np.maximum(reach[members], bodies.halves[members] + around)
        margins = np.full((2, len(self._points), 2), _MARGIN * size)
        margins[:, : len(reach)] += reach
        if spots:
            boxes = np.array([(spot.x, spot.y, *spot.halves) for spot in spots.values()])
            middles, halves = boxes[:, :2], boxes[:, 2:] + 0.06
            anchors = [spot.anchor for spot in spots.values()]
            np.maximum.at(margins[0], anchors, size * (halves - middles))
            np.maximum.at(margins[1], anchors, size * (halves + middles))
        return margins

    def _bounds(self, scale: float, margins: Floats) -> tuple[Floats, Floats]:
        if not len(self._points):
            return np.zeros(2), np.zeros(2)
        points = self._points * scale
        return (points - margins[0]).min(axis=0), (points + margins[1]).max(axis=0)

    def _fits(self, scale: float, margins: Floats) -> bool:
        low, high = self._bounds(scale, margins)
        return bool((high - low <= self._room + 1e-6).all())

    def _shrunk(self, scale: float, margins_at: Callable[[float], Floats]) -> float:
        """The largest scale, down to a third of this one, at which all ink is in the area."""
        if self._fits(scale, margins_at(scale)):
            return scale
        small, large = scale / 3, scale
        for _ in range(12):
            middle = (small + large) / 2
            fits = self._fits(middle, margins_at(middle))
            small, large = (middle, large) if fits else (small, middle)
        return small
