"""A plan's drawing as arrays, and how much room each vertex has among those seen with it."""

from __future__ import annotations

from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from storyplan.core.plan import Plan, Point
from storyplan.render.panel.timeline import Indices, Timeline

Floats = NDArray[np.float64]

_FAR = 0.5  # room beyond this share of the drawing is of no use
_SAMPLE_PAIRS = 3_000_000
_BLOCK = 32


class Geometry:
    """Vertices and edges in the plan's order, scaled to a longer side of 1."""

    def __init__(self, plan: Plan, timeline: Timeline) -> None:
        self.index = {vertex: i for i, vertex in enumerate(plan.order)}
        places = [plan.positions[vertex] for vertex in plan.order]
        points = places + [bend for edge in plan.edges for bend in edge.bends]
        self._origin = [min((p[axis] for p in points), default=0) for axis in (0, 1)]
        far = [max((p[axis] for p in points), default=0) for axis in (0, 1)]
        self._side = max(far[0] - self._origin[0], far[1] - self._origin[1], 1)
        self.points = self.scaled(points)  # the vertices, then the bends
        self.places = self.points[: len(places)]
        self.extent = self.points.max(axis=0, initial=0)

        ends = [(self.index[edge.source], self.index[edge.target]) for edge in plan.edges]
        self.ends = np.array(ends, dtype=np.intp).reshape(-1, 2)
        self.directed = any(edge.arrow != "none" for edge in plan.edges)
        self.last_step = np.array([plan.lifespans[v][1] for v in plan.order], dtype=np.intp)
        self.vertex_spans = timeline.spans(np.arange(1, len(places) + 1), self.last_step)
        first, last = self.ends.max(axis=1) + 1, self.last_step[self.ends].min(axis=1)
        self.edge_spans = timeline.spans(first, last)

        self.routes = self._routes(plan, ends)  # for each edge, indices into `points`
        pairs = [pair for route in self.routes for pair in pairwise(route)]
        self.segments = np.array(pairs, dtype=np.intp).reshape(-1, 2)
        self.segment_edge = np.repeat(np.arange(len(ends)), [len(r) - 1 for r in self.routes])
        self.segment_spans = timeline.spans(first[self.segment_edge], last[self.segment_edge])

    def __len__(self) -> int:
        return len(self.places)

    def scaled(self, points: list[Point] | list[tuple[float, float]]) -> Floats:
        # Subtracting first, in whole numbers, keeps a drawing far from the origin exact.
        (left, top), side = self._origin, self._side
        return np.array([((x - left) / side, (y - top) / side) for x, y in points]).reshape(-1, 2)

    def room(self, tight: bool = False, sample: bool = False) -> Floats:
        """The radius that each vertex may have: in comfort, or just short of touching.

        The cost of a `sample` is bounded, however crowded a panel is.
        """
        to_vertex, to_edge = self._some_gaps if sample else self._all_gaps
        between, from_edge = (0.45, 0.88) if tight else (0.38, 0.7)
        return np.minimum((between - 0.05 * self.directed) * to_vertex, from_edge * to_edge)

    @cached_property
    def spacing(self) -> float:
        """The usual distance from a vertex to the nearest one seen with it."""
        distances = np.sort(self._some_gaps[0])
        return max(float(distances[len(distances) // 2]), 1e-9)

    @cached_property
    def _some_gaps(self) -> tuple[Floats, Floats]:
        count = max(30, _SAMPLE_PAIRS // max(1, len(self) + len(self.segments)))
        if count >= len(self):
            return self._all_gaps
        sample = np.linspace(0, len(self) - 1, min(count, 400)).astype(np.intp)
        return self._gaps(np.split(sample, len(sample)))

    @cached_property
    def _all_gaps(self) -> tuple[Floats, Floats]:
        return self._gaps(np.split(np.arange(len(self)), range(_BLOCK, len(self), _BLOCK)))

    def _routes(self, plan: Plan, ends: list[tuple[int, int]]) -> list[tuple[int, ...]]:
        routes, bend = [], len(self.places)
        for edge, (source, target) in zip(plan.edges, ends, strict=True):
            routes.append((source, *range(bend, bend + len(edge.bends)), target))
            bend += len(edge.bends)
        return routes

    def _gaps(self, blocks: list[Indices]) -> tuple[Floats, Floats]:
        """The distances from these vertices to the nearest vertex and edge seen with each."""
        if not len(self):
            return np.array([_FAR]), np.array([_FAR])
        parts = [self._block_gaps(block) for block in blocks]
        return np.concatenate([p[0] for p in parts]), np.concatenate([p[1] for p in parts])

    def _block_gaps(self, block: Indices) -> tuple[Floats, Floats]:
        spans, at = self.vertex_spans, self.places[block]
        first, last = spans.first[block, None], spans.last[block, None]

        others = spans.during(first.min(), last.max())
        seen = (spans.first[others] <= last) & (spans.last[others] >= first)
        seen &= others != block[:, None]
        apart = np.hypot(*(at[:, None] - self.places[others]).transpose(2, 0, 1))
        to_vertex = apart.min(axis=1, where=seen, initial=_FAR)

        spans = self.segment_spans
        others = spans.during(first.min(), last.max())
        ends = self.ends[self.segment_edge[others]]
        seen = (spans.first[others] <= last) & (spans.last[others] >= first)
        seen &= (ends[:, 0] != block[:, None]) & (ends[:, 1] != block[:, None])
        apart = distances_to_segments(at, self.points[self.segments[others]])
        return to_vertex, apart.min(axis=1, where=seen, initial=_FAR)


def distances_to_segments(points: Floats, segments: Floats) -> Floats:
    """A row for each point and a column for each segment, given as (start, end)."""
    dx, dy = (segments[:, 1] - segments[:, 0]).T
    x, y = points[:, :1] - segments[:, 0, 0], points[:, 1:] - segments[:, 0, 1]
    share = np.clip((x * dx + y * dy) / np.maximum(dx * dx + dy * dy, 1e-30), 0, 1)
    return np.sqrt((x - share * dx) ** 2 + (y - share * dy) ** 2)
