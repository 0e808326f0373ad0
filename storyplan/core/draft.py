"""A story in the making: numbered vertices, real coordinates, and nothing checked yet."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from storyplan.core.graph import Floats, Graph, Ints
from storyplan.core.order.width import last_times, steps_of, width_of


@dataclass(frozen=True)
class Drawing:
    """Places for the vertices, and bends by the number of the edge, from its first end."""

    places: Floats
    bends: Mapping[int, Floats] = field(default_factory=dict)

    @property
    def points(self) -> Floats:
        """The places, then the bends edge by edge."""
        return np.concatenate([self.places, *(self.bends[edge] for edge in sorted(self.bends))])

    @property
    def side(self) -> float:
        return float(np.ptp(self.points, axis=0).max()) or 1.0 if len(self.places) else 1.0

    def moved_to(self, points: Floats) -> Drawing:
        """The same drawing with other values for `points`."""
        bends, at = {}, len(self.places)
        for edge in sorted(self.bends):
            bends[edge] = points[at : at + len(self.bends[edge])]
            at += len(bends[edge])
        return Drawing(points[: len(self.places)], bends)

    def lines(self, graph: Graph) -> dict[int, list[int]]:
        """For each bent edge, its rows in `points`."""
        lines, point = {}, graph.n
        for edge, bends in sorted(self.bends.items()):
            source, target = graph.pairs[edge]
            lines[edge] = [source, *range(point, point + len(bends)), target]
            point += len(bends)
        return lines

    def line(self, graph: Graph, edge: int) -> Floats:
        ends = self.places[graph.edges[edge]]
        return np.concatenate((ends[:1], self.bends.get(edge, ends[:0]), ends[1:]))


@dataclass(frozen=True)
class Draft:
    """`scenes` lists the last step of each scene, from 1; none means one scene a step.

    `gap` is the least distance between things seen together, or a lower bound on it. `text_size`
    is the size of the labels that the layout made room for.
    """

    graph: Graph
    order: Ints
    drawing: Drawing
    method: str = "anneal"
    layout: str = "map"
    scenes: tuple[int, ...] = ()
    gap: float = 0.0
    crossings: int = 0
    text_size: float = 0.0
    least_scenes: int = 0
    by_panels: bool = False

    @cached_property
    def width(self) -> int:
        return width_of(self.graph, self.order)

    @cached_property
    def steps(self) -> Ints:
        return steps_of(self.order)

    @property
    def clearance(self) -> float:
        return self.gap / self.drawing.side

    @property
    def scene_count(self) -> int:
        return len(self.scenes) or self.graph.n

    @property
    def spans(self) -> Ints:
        """The first and the last scene, from 0, of each vertex and then each edge."""
        first = np.searchsorted(self.scenes, self.steps, "right") if self.scenes else self.steps
        last, ends = last_times(self.graph, first), self.graph.edges
        of_edges = np.column_stack((first[ends].max(axis=1), last[ends].min(axis=1)))
        return np.concatenate((np.column_stack((first, last)), of_edges))

    def by(self, method: str) -> Draft:
        return replace(self, method=method)


@dataclass(frozen=True)
class EdgeDraft:
    """`during` has each edge's first and last scene, from 0; `sequence` lists them as told."""

    graph: Graph
    drawing: Drawing
    during: Ints
    sequence: Ints
    layout: str = "map"
    text_size: float = 0.0
    least_scenes: int = 0

    @property
    def scene_count(self) -> int:
        return int(self.during.max(initial=min(0, self.graph.n - 1))) + 1
