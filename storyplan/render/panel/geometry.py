"""A story's drawing as arrays, and how much room each vertex has among those seen with it."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from storyplan.core.edge_story import EdgeStory
from storyplan.core.story import Group, Point, Story
from storyplan.render.panel.timeline import Indices, Spans, Timeline, distinct
from storyplan.render.panel.timeline import Runs as Runs

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

_FAR = 0.5  # room beyond this share of the drawing is of no use
_SAMPLE_PAIRS = 3_000_000
_BLOCK = 32
_BRIEF_STRIKE = 0.6  # less keeps labels nearer their vertices, and lets more edges through them
# A vertex's radius over its distance to another vertex, and to an edge.
_COMFORTABLE = (0.38, 0.7)
_TIGHT = (0.45, 0.88)


class Geometry:
    """Vertices and edges in the story's order, scaled to a longer side of 1.

    `points` are the vertices, then the bends, then all else that the layout placed. A vertex has
    one appearance in a plan, and maybe several in an edge story: `vertex_of` tells whose each is.
    """

    is_overview = False

    def __init__(self, story: Story, timeline: Timeline, groups: Sequence[Group]) -> None:
        self.index = {vertex: i for i, vertex in enumerate(story.order)}
        self.steps = max(1, timeline.steps)
        ends = [(self.index[edge.source], self.index[edge.target]) for edge in story.edges]
        self.ends = np.array(ends, dtype=np.intp).reshape(-1, 2)
        self.directed = any(edge.arrow != "none" for edge in story.edges)
        # In an edge story, an edge through a label is there for only a part of the label's life.
        self.strike_weight = _BRIEF_STRIKE if isinstance(story, EdgeStory) else 1.0
        self._set_points(story, groups)

        runs = [story.appearances[vertex] for vertex in story.order]
        counts = np.array([len(own) for own in runs], dtype=np.intp)
        self._starts = np.concatenate([[0], counts.cumsum()])
        self.vertex_of = np.repeat(np.arange(len(runs)), counts)
        self.appearances = _pairs([run for own in runs for run in own])
        self.edge_steps = _pairs([story.edge_lifespan(edge) for edge in story.edges])
        self.segments = _pairs([pair for route in self.routes for pair in pairwise(route)])
        self.segment_edge = np.repeat(np.arange(len(ends)), [len(r) - 1 for r in self.routes])
        self.vertex_spans = timeline.spans(*self.appearances.T)
        self.edge_spans = timeline.spans(*self.edge_steps.T)
        self.segment_spans = timeline.spans(*self.edge_steps[self.segment_edge].T)

    def __len__(self) -> int:
        return len(self.places)

    def all_at_once(self) -> Geometry:
        """The geometry of the overview, where all is seen together and no vertex minds an edge."""
        whole = copy(self)
        for cached in ("_some_gaps", "_all_gaps", "spacing"):
            vars(whole).pop(cached, None)
        whole.is_overview = True
        whole._starts, whole.vertex_of = np.arange(len(self) + 1), np.arange(len(self))
        whole.vertex_spans, whole.edge_spans, whole.segment_spans = (
            Spans(np.ones(len(rows), dtype=np.intp), np.ones(len(rows), dtype=np.intp))
            for rows in (self.places, self.ends, self.segments)
        )
        return whole

    def scaled(self, points: Sequence[tuple[float, float]]) -> Floats:
        # Subtracting first, in whole numbers, keeps a drawing far from the origin exact.
        (left, top), side = self._origin, self.side
        return np.array([((x - left) / side, (y - top) / side) for x, y in points]).reshape(-1, 2)

    def runs(self, vertex: int) -> Runs:
        """The runs of whole panels in which a vertex is seen."""
        spans, own = self.vertex_spans, range(self._starts[vertex], self._starts[vertex + 1])
        return [(spans.first[k], spans.last[k]) for k in own]

    def vertices_during(self, runs: Runs) -> Indices:
        seen = self.vertex_spans.during_any(runs)
        return (
            seen if len(self.vertex_of) == len(self) else distinct(self.vertex_of[seen], len(self))
        )

    def room(self, tight: bool = False, sample: bool = False) -> Floats:
        """The radius that each vertex may have: in comfort, or just short of touching.

        The cost of a `sample` is bounded, however crowded a panel is.
        """
        to_vertex, to_edge = self._some_gaps if sample else self._all_gaps
        between, from_edge = _TIGHT if tight else _COMFORTABLE
        return np.minimum((between - 0.05 * self.directed) * to_vertex, from_edge * to_edge)

    @cached_property
    def spacing(self) -> float:
        """The usual distance from a vertex to the nearest one seen with it."""
        distances = np.sort(self._some_gaps[0])
        return max(float(distances[len(distances) // 2]), 1e-9)

    def _set_points(self, story: Story, groups: Sequence[Group]) -> None:
        points: list[tuple[float, float]] = [story.positions[vertex] for vertex in story.order]

        def added(more: Sequence[tuple[float, float]]) -> range:
            points.extend(more)
            return range(len(points) - len(more), len(points))

        self.routes = [
            (source, *added(edge.bends), target) if edge.bends else (source, target)
            for edge, (source, target) in zip(story.edges, self.ends.tolist(), strict=True)
        ]
        self.label_points = {
            i: added([edge.label_at])[0] for i, edge in enumerate(story.edges) if edge.label_at
        }
        self.members = [
            np.array([self.index[v] for v in group.members], dtype=np.intp) for group in groups
        ]
        # A group is framed by its layout's rectangle, or else wrapped around its members.
        self.framed = [group.bounds is not None for group in groups]
        self.group_points = [
            np.array(added(_corners(group.bounds))) if group.bounds else members
            for group, members in zip(groups, self.members, strict=True)
        ]
        self._origin = [min((p[axis] for p in points), default=0) for axis in (0, 1)]
        far = [max((p[axis] for p in points), default=0) for axis in (0, 1)]
        self.side = max(far[0] - self._origin[0], far[1] - self._origin[1], 1)
        self.points = self.scaled(points)
        self.places = self.points[: len(story.order)]
        self.extent = self.points.max(axis=0, initial=0)

    @cached_property
    def _some_gaps(self) -> tuple[Floats, Floats]:
        count = max(30, _SAMPLE_PAIRS // max(1, len(self) + len(self.segments)))
        if count >= len(self):
            return self._all_gaps
        sample = np.linspace(0, len(self.vertex_of) - 1, min(count, 400)).astype(np.intp)
        to_vertex, to_edge = np.hstack([self._gaps(one) for one in sample[:, None]])
        return to_vertex, to_edge

    @cached_property
    def _all_gaps(self) -> tuple[Floats, Floats]:
        if not len(self):
            return np.array([_FAR]), np.array([_FAR])
        in_time = np.argsort(self.vertex_spans.first, kind="stable")
        gaps = np.empty((2, len(in_time)))
        for block in np.split(in_time, range(_BLOCK, len(in_time), _BLOCK)):
            gaps[:, block] = self._gaps(block)
        to_vertex, to_edge = np.minimum.reduceat(gaps, self._starts[:-1], axis=1)
        return to_vertex, to_edge

    def _gaps(self, block: Indices) -> tuple[Floats, Floats]:
        """The distances from these appearances to the nearest vertex and edge seen with each."""
        spans, own = self.vertex_spans, self.vertex_of[block, None]
        first, last, at = spans.first[block, None], spans.last[block, None], self.places[own[:, 0]]

        others = spans.during(first.min(), last.max())
        seen = (spans.first[others] <= last) & (spans.last[others] >= first)
        others = self.vertex_of[others]
        apart = np.hypot(*(at[:, None] - self.places[others]).transpose(2, 0, 1))
        to_vertex = apart.min(axis=1, where=seen & (others != own), initial=_FAR)
        if self.is_overview:
            return to_vertex, np.full(len(block), _FAR)

        spans = self.segment_spans
        others = spans.during(first.min(), last.max())
        ends = self.ends[self.segment_edge[others]]
        seen = (spans.first[others] <= last) & (spans.last[others] >= first)
        seen &= (ends[:, 0] != own) & (ends[:, 1] != own)
        apart = distances_to_segments(at, self.points[self.segments[others]])
        return to_vertex, apart.min(axis=1, where=seen, initial=_FAR)


def turn(points: Floats, turned: bool) -> Floats:
    """A quarter turn clockwise, so that what was on the left is at the top."""
    return points[:, ::-1] * (-1, 1) if turned else points


def distances_to_segments(points: Floats, segments: Floats) -> Floats:
    """A row for each point and a column for each segment, given as (start, end)."""
    dx, dy = (segments[:, 1] - segments[:, 0]).T
    x, y = points[:, :1] - segments[:, 0, 0], points[:, 1:] - segments[:, 0, 1]
    share = np.clip((x * dx + y * dy) / np.maximum(dx * dx + dy * dy, 1e-30), 0, 1)
    return np.sqrt((x - share * dx) ** 2 + (y - share * dy) ** 2)


def inside(points: Floats, convex: Floats) -> Mask:
    """Which points lie in a convex polygon."""
    sides, to = np.roll(convex, -1, axis=0) - convex, points[:, None] - convex
    turns = sides[:, 0] * to[..., 1] - sides[:, 1] * to[..., 0]
    return np.asarray((turns >= -1e-6).all(axis=1) | (turns <= 1e-6).all(axis=1))


def _pairs(pairs: Sequence[tuple[int, int]]) -> Indices:
    return np.array(pairs, dtype=np.intp).reshape(-1, 2)


def _corners(bounds: tuple[int, int, int, int]) -> list[Point]:
    left, top, right, bottom = bounds
    return [(left, top), (right, top), (right, bottom), (left, bottom)]
