"""What is visible, new or leaving in each panel, as shapes. All kinds of story are asked alike."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from storyplan.core.story import Edge
from storyplan.render.labels.labelling import Texts
from storyplan.render.panel.arrange import Arranger
from storyplan.render.panel.crossings import crossing_marks
from storyplan.render.panel.dots import AbsentDots
from storyplan.render.panel.elements import ElementShapes
from storyplan.render.panel.fit import Fit
from storyplan.render.panel.overview import OverviewKey
from storyplan.render.panel.styled import StyledStory
from storyplan.render.panel.timeline import Indices, Runs
from storyplan.render.picture import (
    Dots,
    EdgeShape,
    GroupShape,
    Line,
    Mark,
    Paint,
    Panel,
    Point,
    VertexShape,
    over,
)
from storyplan.render.style.paints import Age

_MOST_CASED = 150  # edges: with more, gaps at the overview's crossings would shred the lines
_AGES: tuple[Age, ...] = ("carried", "recent", "new")


class PanelShapes:
    """A story's drawing, fitted and centred in a box of its panel."""

    def __init__(
        self, story: StyledStory, fit: Fit, box: tuple[float, float, float, float]
    ) -> None:
        self.story, self.fit, self.theme, self.size = story, fit, story.theme, fit.size
        left, top, width, height = box
        self._shift = np.array([left + (width - fit.width) / 2, top + (height - fit.height) / 2])
        self._places = (fit.place(story.geometry.points) + self._shift).round(2)
        self._parts = ElementShapes(story, fit, self._places)
        self.paints = self._parts.paints
        self._dots = AbsentDots(story, self._places, fit, self.paints) if story.has_dots else None
        self._shown = [
            np.array([not own.invisible for own in styles], dtype=bool)
            for styles in (story.appearance.vertices, story.appearance.edges)
        ]
        self.crossings = self._crossings()

    def vertex(self, vertex: Hashable, new: bool = False, leaving: bool = False) -> VertexShape:
        i = self.story.geometry.index[vertex]
        return self._parts.vertex(i, "new" if new else "carried", leaving, new, leaving)

    def edge(self, edge: Edge, new: bool = False) -> EdgeShape:
        i = self._edge_index[edge.source, edge.target]
        return self._parts.edge(i, "new" if new else "carried")

    def panel(self, index: int, width: float, height: float) -> Panel:
        """What is visible in one panel of the timeline, at the origin and without captions."""
        geometry = self.story.geometry
        first, last = self.story.timeline[index]
        seen = geometry.vertex_spans.during(first, last)
        seen = seen[self._shown[0][geometry.vertex_of[seen]]]
        visible, (since, until) = geometry.vertex_of[seen], geometry.appearances[seen].T
        joined = geometry.edge_spans.during(first, last)
        joined = joined[self._shown[1][joined]]
        new, leaving, arrivals = since >= first, until <= last, geometry.edge_steps[joined, 0]
        if self.story.cues.edges_lead:
            opening = self.story.timeline.scene_start(index)
            ages = (arrivals >= opening).astype(int) + (arrivals >= first)
            marked = np.isin(visible, geometry.ends[joined[ages > 0]]) | new
            done = self._last_arrival[visible] <= last
        else:
            ages, marked, done = 2 * (arrivals >= first), new, leaving
        states = (visible, 2 * marked, done, new, leaving)
        vertices = tuple(
            self._parts.vertex(i, _AGES[age], *rest)
            for i, age, *rest in zip(*(state.tolist() for state in states), strict=True)
        )
        crossings = tuple(
            mark for mark, since, until in self.crossings if since <= last and until >= first
        )
        dots = self._dots.absent(visible, first, last) if self._dots else ()
        edges, groups = self._edges(joined, ages, visible[new]), self._groups(visible)
        return Panel(0, 0, width, height, first, last, dots, edges, crossings, vertices, (), groups)

    def whole(self, width: float, height: float) -> Panel:
        """Every vertex and edge at once, in the story's order and with no mark of time."""
        story, parts = self.story, self._parts
        if story.content.texts.edges.given.any():  # labels never seen together may share a place
            apart = self._all_at_once(story.content.texts).spots.items()
            spots = self.fit.spots | {k: spot for k, spot in apart if k >= len(story.geometry)}
            parts = ElementShapes(story, replace(self.fit, spots=spots), self._places)
        edges = tuple(parts.edge(i, "plain") for i in range(len(story.source.edges)))
        dots: tuple[Dots, ...] = (self._dots.all,) if self._dots else ()
        return self._all(parts, edges, width, height)._replace(backdrop=dots)

    def overview(self, width: float, height: float, lettered: bool = True) -> Panel:
        """The whole drawing where the panels have it, each edge telling which of them holds it."""
        story, key = self.story, OverviewKey(self.story, lettered)
        texts = story.content.texts._replace(edges=key.edge_labels())
        parts = ElementShapes(story, self._all_at_once(texts), self._places)
        cased = len(key.part_of) <= _MOST_CASED and not story.source.groups
        edges = []
        # Later panels are paler, and lie underneath.
        for i in sorted(np.flatnonzero(self._shown[1]).tolist(), key=lambda i: -key.part_of[i]):
            paint = key.paint(key.part_of[i], parts.paints, story.appearance.edges[i])
            edge = parts.edge(i, "plain", paint=paint)
            edges.append(
                edge._replace(extras=(self._casing(edge), *edge.extras)) if cased else edge
            )
        panel = self._all(parts, tuple(edges), width, height)
        shown = tuple(vertex for vertex in panel.vertices if self._shown[0][vertex.number - 1])
        return panel._replace(vertices=shown, overview=True)

    def crossing_marks(self, points: Sequence[Point], spans: Runs | None = None) -> list[Mark]:
        """For crossings at these points of the drawing, seen during `spans` or else always."""
        geometry, fit = self.story.geometry, self.fit
        spans = spans or [(1, geometry.steps)] * len(points)
        seen = (geometry.vertices_during([span]) for span in spans)
        at, radii = (
            fit.place(geometry.scaled(points)) + self._shift,
            fit.radii + fit.bodies.halves.min(axis=1),
        )
        return crossing_marks(at, seen, self._places, radii, self.paints)

    def colors(self) -> list[str]:
        """The colours that the panels use, as they show on the background, most important first."""
        theme = self.theme
        used = Counter(c for paint in self._all_paints() for c in (paint.fill, paint.stroke) if c)
        colors = [theme.background, theme.ink, *(color for color, _ in used.most_common())]
        return list(dict.fromkeys(over(color, theme.background) for color in colors))

    def _all_at_once(self, texts: Texts) -> Fit:
        story = self.story
        content = story.content._replace(geometry=story.geometry.all_at_once(), texts=texts)
        return Arranger(content, self.fit.area).overview(self.fit)

    def _all_paints(self) -> Iterator[Paint]:
        own, parts = self.story.appearance, self._parts
        for i in {style: i for i, style in enumerate(own.vertices)}.values():
            for age, done in (("new", False), ("carried", False), ("carried", True)):
                yield from (part.paint for part in parts.vertex(i, age, done, False, done).parts())
        for i in {style: i for i, style in enumerate(own.edges)}.values():
            for age in _AGES:
                yield from (line.paint for line in parts.edge(i, age).shapes())
                if self.story.content.texts.edges.given.any():
                    yield self.paints.edge_label(parts.edge(i, age).line.paint, age, own.edges[i])
        for style in self.story.region_styles:
            yield from (
                self.paints.region(style),
                self.paints.region(style, True),
                self.paints.group_label(style),
            )
        yield from (mark.paint for mark, _, _ in self.crossings[:1])
        if self._dots:
            yield self.paints.absent

    def _all(
        self, parts: ElementShapes, edges: tuple[EdgeShape, ...], width: float, height: float
    ) -> Panel:
        count, steps = len(self.story.geometry), self.story.timeline.steps
        vertices = tuple(parts.vertex(i, "plain", False, False, False) for i in range(count))
        return Panel(0, 0, width, height, 1, steps, (), edges, (), vertices, (), parts.groups)

    def _edges(self, joined: Indices, ages: Indices, new: Indices) -> tuple[EdgeShape, ...]:
        """In order of arrival, so that the new lie on top."""
        geometry, edge = self.story.geometry, self._parts.edge
        named = [_AGES[age] for age in ages.tolist()]
        if not (geometry.directed and self.story.cues.ringed):
            return tuple(map(edge, joined.tolist(), named))
        rings = map(tuple, np.isin(geometry.ends[joined], new).tolist())
        return tuple(map(edge, joined.tolist(), named, rings))

    def _groups(self, visible: Indices) -> tuple[GroupShape, ...]:
        if self.story.content.regions:
            return self._parts.groups
        present = (np.intersect1d(members, visible) for members in self.story.geometry.members)
        return tuple(self._parts.group_around(k, own) for k, own in enumerate(present) if len(own))

    def _casing(self, edge: EdgeShape) -> Line:
        """A gap in whatever an edge passes over, as on a road map."""
        width = round(edge.line.paint.width + 2 * self.paints.line, 2)
        return Line(edge.line.points, Paint("overview casing", None, self.theme.background, width))

    @cached_property
    def _last_arrival(self) -> Indices:
        """For each vertex, the step at which the last of its edges comes."""
        geometry = self.story.geometry
        steps = np.zeros(len(geometry), dtype=np.intp)
        np.maximum.at(steps, geometry.ends.ravel(), geometry.edge_steps[:, 0].repeat(2))
        return steps

    @cached_property
    def _edge_index(self) -> dict[tuple[Hashable, Hashable], int]:
        return {(edge.source, edge.target): i for i, edge in enumerate(self.story.source.edges)}

    def _crossings(self) -> list[tuple[Mark, int, int]]:
        """A mark for each crossing, with the first and the last step at which it is seen."""
        source = self.story.source
        if not source.crossings:
            return []
        from storyplan.core.verify import crossing_points

        found = crossing_points(source)
        spans = []
        for one, other, _ in found:
            firsts, lasts = zip(source.edge_lifespan(one), source.edge_lifespan(other), strict=True)
            spans.append((max(firsts), min(lasts)))
        marks = self.crossing_marks([point for _, _, point in found], spans)
        return [(mark, *span) for mark, span in zip(marks, spans, strict=True)]
