"""Every vertex and edge of a story as shapes, in each of its states."""

from __future__ import annotations

import math
from collections.abc import Hashable
from functools import cached_property, lru_cache

import numpy as np

from storyplan.core.story import Edge
from storyplan.render.panel.dots import AbsentDots
from storyplan.render.panel.scale import Fit
from storyplan.render.panel.styled import StyledStory
from storyplan.render.picture import (
    ASCENT,
    LEADING,
    POLYGONS,
    Dots,
    EdgeShape,
    Line,
    Mark,
    Panel,
    Point,
    Text,
    VertexShape,
)
from storyplan.render.style.coloring import own_stroke

_MANY_CROSSINGS = 40
_REMEMBERED = 8192  # shapes: enough for what consecutive panels share


class PanelShapes:
    """A story's drawing, fitted and centred in a box of its panel."""

    def __init__(
        self, story: StyledStory, fit: Fit, box: tuple[float, float, float, float]
    ) -> None:
        self.story, self.fit, self.theme = story, fit, story.theme
        self.size = fit.area.size
        self.paints = story.paints(self.size, fit.radius)
        left, top, width, height = box
        self._shift = np.array([left + (width - fit.width) / 2, top + (height - fit.height) / 2])
        places = (fit.place(story.geometry.points) + self._shift).round(2)
        self._points: list[Point] = [(x, y) for x, y in places.tolist()]
        self._radii: list[float] = fit.radii.round(2).tolist()
        self._last_step: list[int] = story.geometry.last_step.tolist()
        self._places = AbsentDots(story, places, fit, self.paints) if story.has_dots else None
        self._vertex = lru_cache(_REMEMBERED)(self._vertex_shape)
        self._edge = lru_cache(_REMEMBERED)(self._edge_shape)
        self._marks = lru_cache(_REMEMBERED)(self.paints.vertex)
        self.crossings = self._crossings()

    def vertex(self, vertex: Hashable, new: bool = False, leaving: bool = False) -> VertexShape:
        return self._vertex(self.story.geometry.index[vertex], new, leaving)

    def edge(self, edge: Edge, new: bool = False) -> EdgeShape:
        return self._edge(self._edge_index[edge.source, edge.target], new)

    def panel(self, index: int, width: float, height: float) -> Panel:
        """What is visible in one panel of the timeline, at the origin and without captions."""
        drawing = self.story.geometry
        first, last = self.story.timeline[index]
        visible = drawing.vertex_spans.during(first, last)
        vertices = tuple(
            self._vertex(i, i + 1 >= first, self._last_step[i] <= last) for i in visible.tolist()
        )
        joined = drawing.edge_spans.during(first, last)
        fresh = drawing.edge_spans.first[joined] >= first  # these come last, so lie on top
        edges = tuple(map(self._edge, joined.tolist(), fresh.tolist()))
        crossings = tuple(
            mark for mark, since, until in self.crossings if since <= last and until >= first
        )
        dots = self._places.absent(visible, first, last) if self._places else ()
        return Panel(0, 0, width, height, first, last, dots, edges, crossings, vertices, ())

    def whole(self, width: float, height: float) -> Panel:
        """Every vertex and edge at once, in the plan's order and with no mark of time."""
        plan, quiet = self.story.source, self.paints.by == "scene"
        vertices = tuple(self._vertex(i, False, quiet) for i in range(len(plan.order)))
        edges = tuple(self._edge(i, False) for i in range(len(plan.edges)))
        dots: tuple[Dots, ...] = (self._places.all,) if self._places else ()
        return Panel(0, 0, width, height, 1, len(vertices), dots, edges, (), vertices, ())

    @cached_property
    def _edge_index(self) -> dict[tuple[Hashable, Hashable], int]:
        return {(edge.source, edge.target): i for i, edge in enumerate(self.story.source.edges)}

    def _vertex_shape(self, i: int, new: bool, leaving: bool) -> VertexShape:
        story, own = self.story, self.story.coloring
        body, marks = self._marks(
            self._radii[i], new, leaving, own.outlines[i], own.fills[i], own.strokes[i]
        )
        extras: tuple[Mark | Line, ...] = marks
        label, inside = None, bool(self.fit.inside[i])
        if inside:
            width = round(story.labels.widths[i] * self.size, 2)
            baseline = round((ASCENT - LEADING / 2) * self.size, 2)
            paint = self.paints.label_inside(body)
            label = Text(0, baseline, story.labels.lines[i], self.size, width, paint, "center")
        elif i in self.fit.spots:
            label, leader = self._label_beside(i, new)
            extras = (*leader, *marks)
        name, (x, y) = story.labels.name(i), self._points[i]
        vertex = str(story.source.order[i])
        return VertexShape(vertex, i + 1, name, x, y, body, label, inside, extras, new, leaving)

    def _label_beside(self, i: int, new: bool) -> tuple[Text, tuple[Line, ...]]:
        spot, size = self.fit.spots[i], self.size
        block = spot.block
        # Lines are flush with the side that faces the vertex.
        side = 0 if abs(spot.x) < block.width / 2 else 1 if spot.x > 0 else -1
        label = Text(
            round((spot.x - side * block.width / 2) * size, 2),
            round((spot.y - block.height / 2 + ASCENT) * size, 2),
            block.lines,
            size,
            round(block.width * size, 2),
            self.paints.label_beside(new, spot.struck, size),
            ("center", "left", "right")[side],
        )
        if not spot.leader:
            return label, ()
        tip = (round(spot.leader[0] * size, 2), round(spot.leader[1] * size, 2))
        return label, (Line(((0, 0), tip), self.paints.leader),)

    def _edge_shape(self, i: int, new: bool) -> EdgeShape:
        edge, route = self.story.source.edges[i], self.story.geometry.routes[i]
        points = [self._points[k] for k in route]
        stroke = own_stroke(edge.attributes, self.theme) if edge.attributes else None
        paint = self.paints.edge(new, stroke)
        heads = []
        for end, before in {"none": (), "forward": ((-1, -2),), "both": ((-1, -2), (0, 1))}[
            edge.arrow
        ]:
            (x, y), (from_x, from_y) = self._points[route[end]], self._points[route[before]]
            length = math.hypot(x - from_x, y - from_y) or 1.0
            dx, dy = (x - from_x) / length, (y - from_y) / length
            back = min(self._rim(route[end], -dx, -dy), length)
            free = length - back - (self._radii[route[before]] if len(route) == 2 else 0)
            head = max(
                min(8 * self.paints.line, (0.8, 0.45)[edge.arrow == "both"] * free),
                2.5 * self.paints.line,
            )
            heads.append(
                self.paints.arrowhead((x - back * dx, y - back * dy), (dx, dy), head, paint)
            )
            stop = min(back + 0.65 * head, length)
            points[end] = (round(x - stop * dx, 2), round(y - stop * dy, 2))
        line = Line(tuple(points), paint)
        return EdgeShape(route[0] + 1, route[-1] + 1, line, tuple(heads), edge.arrow, new)

    def _rim(self, i: int, dx: float, dy: float) -> float:
        """How far a vertex's marks reach in a direction."""
        reach = self._radii[i] + self.paints.ring
        if polygon := POLYGONS.get(self.story.coloring.outlines[i]):
            count, start, far = polygon
            half = math.pi / count
            off_side = (math.atan2(dy, dx) - math.radians(start)) % (2 * half) - half
            reach *= far * math.cos(half) / math.cos(off_side)
        return reach + 0.5 * self.paints.line

    def _crossings(self) -> list[tuple[Mark, int, int]]:
        """A mark for each crossing, with the first and the last step at which it is seen."""
        plan = self.story.source
        if not plan.crossings:
            return []
        from storyplan.core.verify import crossing_points

        found = crossing_points(plan)
        points = self.fit.place(self.story.geometry.scaled([point for _, _, point in found]))
        marks = []
        for (one, other, _), (x, y) in zip(
            found, (points + self._shift).round(2).tolist(), strict=True
        ):
            firsts, lasts = zip(plan.edge_lifespan(one), plan.edge_lifespan(other), strict=True)
            mark = self.paints.crossing(x, y, len(found) > _MANY_CROSSINGS)
            marks.append((mark, max(firsts), min(lasts)))
        return marks
