"""Each vertex, edge and group of a fitted drawing as a shape, in any of its states."""

from __future__ import annotations

from functools import cached_property, lru_cache

import numpy as np

from storyplan.render.labels.labelling import Spot
from storyplan.render.labels.measure import Block
from storyplan.render.panel.edges import edge_line, smoothed
from storyplan.render.panel.fit import Fit, border_around, borders
from storyplan.render.panel.geometry import Floats, inside
from storyplan.render.panel.regions import paddings
from storyplan.render.panel.styled import StyledStory
from storyplan.render.panel.timeline import Indices
from storyplan.render.picture import (
    ASCENT,
    BoxShape,
    EdgeShape,
    GroupShape,
    Line,
    Mark,
    Paint,
    Point,
    Text,
    VertexShape,
    over,
)
from storyplan.render.style.marks import VertexMarks
from storyplan.render.style.paints import Age, Body

_REMEMBERED = 8192  # shapes: enough for what consecutive panels share
_UNPAINTED = Paint("")
_BELOW_LID = 0.055  # of a cylinder's height: its label moves down, away from the rim
_CORNERS: tuple[Point, ...] = ((1, -1), (1, 1), (-1, -1), (-1, 1))  # as they are preferred
_CLEAR_CORNER = 0.85  # the cosine of an angle at which an edge is no longer in a badge's way
_SMOOTHING = 1 / 4000  # of the drawing's side: how far a curve may leave its verified polyline
_GROUP_CORNER = 0.5  # em


class ElementShapes:
    """`places` are the geometry's points in the panel."""

    def __init__(self, story: StyledStory, fit: Fit, places: Floats) -> None:
        self._story, self._fit, self._places, self._own = story, fit, places, story.appearance
        self.paints = story.paints(fit.size, fit.radius)
        self._points: list[Point] = [(x, y) for x, y in places.tolist()]
        self._radii: list[float] = fit.radii.round(2).tolist()
        self._sides: list[list[float]] = (2 * fit.bodies.halves).round(2).tolist()
        self._painted = lru_cache(_REMEMBERED)(VertexMarks(self.paints).vertex)
        self.edge_paint = lru_cache(_REMEMBERED)(self.paints.edge)
        self.vertex = lru_cache(_REMEMBERED)(self._vertex)
        self.edge = lru_cache(_REMEMBERED)(self._edge)

    @cached_property
    def groups(self) -> tuple[GroupShape, ...]:
        """Of a map, where each group keeps its region whether or not its vertices are there."""
        members = self._story.geometry.members
        return tuple(self._group(k, members[k], border) for k, border in enumerate(self._borders))

    def group_around(self, group: int, members: Indices) -> GroupShape:
        """On a stage, where a region holds only what is visible."""
        padding = self._paddings[group]
        border = border_around(members, self._places, self._fit.bodies, padding)
        return self._group(group, members, border)

    @cached_property
    def _borders(self) -> list[Floats]:
        return borders(self._story.content, self._places, self._fit.bodies)

    @cached_property
    def _paddings(self) -> list[float]:
        return paddings(self._story.geometry)

    @cached_property
    def _corners(self) -> list[Point]:
        """For each vertex's badge, the corner that is furthest from its edges and its label."""
        geometry, fit = self._story.geometry, self._fit
        if not self.paints.cues.badges:
            return [_CORNERS[0]] * len(geometry)
        taken = [(i, spot.x, spot.y) for i, spot in fit.spots.items() if i < len(geometry)]
        for route in geometry.routes:
            for end, *rest in (route, route[::-1]):
                away = self._places[rest] - self._places[end]
                out = (abs(away) > fit.bodies.halves[end]).any(axis=1).argmax()
                across, down = away[out] / np.maximum(fit.bodies.halves[end], 1e-9)
                taken.append((end, across, down))
        rows = np.array(taken).reshape(-1, 3)
        ways = rows[:, 1:] / np.maximum(np.hypot(*rows[:, 1:].T), 1e-9)[:, None]
        nearness = np.full((len(geometry), len(_CORNERS)), _CLEAR_CORNER)
        np.maximum.at(nearness, rows[:, 0].astype(int), ways @ np.array(_CORNERS).T / 2**0.5)
        return [_CORNERS[k] for k in nearness.argmin(axis=1).tolist()]

    def _body(self, i: int) -> Body:
        (width, height), boxes = self._sides[i], self._story.content.boxes
        if boxes and width:
            return BoxShape(0, 0, width, height, _UNPAINTED, boxes.shapes[i] or "rectangle")
        return Mark(0, 0, self._radii[i], _UNPAINTED, self._own.vertices[i].outline)

    def _vertex(self, i: int, age: Age, done: bool, new: bool, leaving: bool) -> VertexShape:
        """`age` and `done` choose its marks. They are `new` and `leaving` in a plan."""
        story, own, paints = self._story, self._own.vertices[i], self.paints
        body, extras = self._painted(self._body(i), age, done, own, self._corners[i])
        label, holds = None, bool(self._fit.inside[i])
        if holds:
            boxed, labels = isinstance(body, BoxShape), story.labels
            block = labels.in_a_box(i) if boxed else Block(labels.lines[i], labels.widths[i])
            down = _BELOW_LID * self._sides[i][1] * (body.outline == "cylinder")
            label = self._text(
                block, (0, down), self._fit.size, paints.label_inside(body, age, own)
            )
        elif spot := self._fit.spots.get(i):
            # Lines are flush with the side that faces the vertex.
            side = 0 if abs(spot.x) < spot.block.width / 2 else 1 if spot.x > 0 else -1
            label = self._placed(spot, (0, 0), paints.label_beside(age, own), side)
            if spot.leader:
                tip = (spot.leader[0] * self._fit.size, spot.leader[1] * self._fit.size)
                extras = (paints.leader(tip, body.radius), *extras)
        name, (x, y), vertex = story.labels.name(i), self._points[i], str(story.source.order[i])
        return VertexShape(vertex, i + 1, name, x, y, body, label, holds, extras, new, leaving)

    def _edge(
        self,
        i: int,
        age: Age,
        rings: tuple[bool, bool] = (False, False),
        paint: Paint | None = None,
    ) -> EdgeShape:
        """`rings` says which ends have one, for an arrowhead to stop at."""
        story, own, paints = self._story, self._own.edges[i], self.paints
        route, arrow = story.geometry.routes[i], story.source.edges[i].arrow
        paint, points = paint or self.edge_paint(age, own), [self._points[k] for k in route]
        if len(route) > 3 and story.source.layout == "given":
            points = smoothed(points, _SMOOTHING * self._fit.scale)
        line, heads = Line(tuple(points), paint), tuple[Line, ...]()
        if arrow != "none" or self._see_through:
            source, target = (
                self._painted(self._body(end), "plain", False, self._own.vertices[end])[0]
                for end in (route[0], route[-1])
            )
            gaps = (paints.ring * rings[0], paints.ring * rings[1])
            line, heads = edge_line(points, (source, target), gaps, arrow, paint, paints)
        label = None
        if spot := self._fit.spots.get(len(story.geometry) + i):
            label = self._placed(
                spot, self._points[spot.anchor], paints.edge_label(paint, age, own)
            )
        halo = (Line(line.points, paints.edge_halo(paint)),) if own.highlighted else ()
        return EdgeShape(route[0] + 1, route[-1] + 1, line, heads, arrow, age == "new", label, halo)

    @cached_property
    def _see_through(self) -> bool:
        """Whether any vertex would fail to hide the end of an edge."""
        styles = set(self._own.vertices)
        unfilled = any(own.invisible or len(own.fill or "") > len("#rrggbb") for own in styles)
        return unfilled or self._fit.boxed

    def _group(self, group: int, members: Indices, border: Floats) -> GroupShape:
        story, own, geometry = self._story, self._story.region_styles[group], self._story.geometry
        framed = geometry.framed[group] and story.content.regions
        paint = self.paints.region(own, framed)
        region: BoxShape | Line
        if framed:
            low, high = border.min(axis=0), border.max(axis=0)
            x, y, width, height = (round(float(v), 2) for v in (*(low + high) / 2, *(high - low)))
            corner = round(_GROUP_CORNER * self._fit.size, 2)
            region = BoxShape(x, y, width, height, paint, "rounded", corner)
        else:
            region = Line(tuple((x, y) for x, y in border.round(2).tolist()), paint, True)
        label = None
        if spot := self._fit.spots.get(len(geometry) + len(geometry.ends) + group):
            label = self._placed(spot, self._points[spot.anchor], self.paints.group_label(own))
        name = story.content.texts.groups.name(group)
        return GroupShape(name, region, label, tuple((members + 1).tolist()))

    def _placed(self, spot: Spot, origin: Point, paint: Paint, side: int = 0) -> Text:
        em = self._fit.size
        size, middle = round(spot.em * em, 2), (origin[0] + spot.x * em, origin[1] + spot.y * em)
        if spot.struck or spot.on_line:
            at = self._places[spot.anchor] + (spot.x * em, spot.y * em)
            paint = self.paints.rimmed(paint, size, self._ground(at))
        return self._text(spot.block, middle, size, paint, side)

    def _ground(self, point: Floats) -> str:
        """The colour of the background there, with the groups' tints."""
        color = self._story.theme.background
        for own, framed, border in zip(
            self._story.region_styles, self._story.geometry.framed, self._borders, strict=False
        ):
            if inside(point[None], border)[0]:
                color = over(self.paints.region(own, framed).fill or color, color)
        return color

    def _text(self, block: Block, middle: Point, size: float, paint: Paint, side: int = 0) -> Text:
        return Text(
            round(middle[0] - side * block.width / 2 * size, 2),
            round(middle[1] + (ASCENT - block.height / 2) * size, 2),
            block.lines,
            size,
            round(block.width * size, 2),
            paint,
            ("center", "left", "right")[side],
        )
