"""A plan in the making: numbered vertices, real coordinates, and nothing checked yet."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from storyplan.core.graph import Floats, Graph, Ints
from storyplan.core.order.width import steps_of, width_of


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

    def line(self, graph: Graph, edge: int) -> Floats:
        ends = self.places[graph.edges[edge]]
        return np.concatenate((ends[:1], self.bends.get(edge, ends[:0]), ends[1:]))


@dataclass(frozen=True)
class Draft:
    """`scenes` lists the last step of each scene, from 1; none means one scene a step.

    `gap` is the least distance between things seen together, or a lower bound on it.
    """

    graph: Graph
    order: Ints
    drawing: Drawing
    method: str = "anneal"
    layout: str = "map"
    scenes: tuple[int, ...] = ()
    gap: float = 0.0
    crossings: int = 0

    @cached_property
    def width(self) -> int:
        return width_of(self.graph, self.order)

    @cached_property
    def steps(self) -> Ints:
        return steps_of(self.order)

    @property
    def clearance(self) -> float:
        return self.gap / self.drawing.side

    def by(self, method: str) -> Draft:
        return replace(self, method=method)
