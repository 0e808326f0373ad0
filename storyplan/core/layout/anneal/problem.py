"""What all drawings of one graph share: the constraints, the kind of layout and its springs."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np

from storyplan.core.budget import Budget
from storyplan.core.constraints import Constraints
from storyplan.core.graph import Floats, Graph
from storyplan.core.layout.initial.stress import Springs, Stress, between

# Up to this many vertices every search is quick, and a narrower plan is worth bends.
SMALL = 12
_STAGE_AREA = 2.4  # square units for each vertex of a frame: more is roomier, but draws smaller
_STAGE_SPRINGS = (1.2, 0.3)  # length and weight; on a stage only edges pull, and weakly
_FOLD_JITTER = 0.05  # parts vertices that folding lays on one another
_STRESS_TRIES, _STRESS_TRIES_UP_TO = 3, 200  # a stress layout can end twisted; each try costs time
_MAP_SIDE = 1.5  # times the square root of the vertices: about what a stress layout fills


class Problem:
    """A map, or with a `stage_width` a square stage that has room for frames of that width."""

    def __init__(
        self,
        graph: Graph,
        budget: Budget,
        constraints: Constraints = Constraints(),  # noqa: B008
        stage_width: int | None = None,
    ) -> None:
        self.graph, self.budget, self.constraints = graph, budget, constraints
        self.layout = "map" if stage_width is None else "stage"
        self.half_side = math.inf
        if stage_width is not None:
            self.half_side = math.sqrt(_STAGE_AREA * (stage_width + 1)) / 2

    def as_stage(self, width: int) -> Problem:
        stage = Problem(self.graph, self.budget, self.constraints, width)
        stage.stress = self.stress
        return stage

    @cached_property
    def stress(self) -> Stress:
        return Stress(self.graph, self.budget, self.constraints.groups)

    @cached_property
    def springs(self) -> Springs:
        on_map = self.layout == "map"
        return self.stress.springs if on_map else between(self.graph.edges, *_STAGE_SPRINGS)

    def first_places(self, rng: np.random.Generator) -> Floats:
        """A layout of low stress; on a stage, folded like paper until it fits."""
        n, half = self.graph.n, self.half_side
        if self.layout == "map":
            tries = _STRESS_TRIES if SMALL < n <= _STRESS_TRIES_UP_TO else 1
            return min((self.stress.layout(rng) for _ in range(tries)), key=self.springs.energy)
        places = self.stress.layout(rng) / self.stress.unit + rng.normal(0, _FOLD_JITTER, (n, 2))
        return np.abs((places - places.mean(axis=0) - half) % (4 * half) - 2 * half) - half

    def fitted(self, points: Floats) -> Floats:
        """A drawing made elsewhere, stretched to the size that this layout would have."""
        low, extent = points.min(axis=0), np.ptp(points, axis=0)
        size = min(2 * self.half_side, _MAP_SIDE * math.sqrt(self.graph.n) + 1)
        return (points - low - extent / 2) * size / np.where(extent > 0, extent, 1)
