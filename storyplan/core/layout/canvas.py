"""What all drawings of one graph share: the kind of layout, its springs and its bounds."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np

from storyplan.core.budget import Budget
from storyplan.core.graph import Floats, Graph
from storyplan.core.layout.stress import Springs, Stress, between


class Canvas:
    """A map, or with a `stage_width` a square stage that has room for frames of that width.

    `labels` holds, for each vertex, the width and height in em of a label beside it, or zeros.
    """

    def __init__(
        self,
        graph: Graph,
        budget: Budget,
        frames: str = "planar",
        labels: Floats | None = None,
        stage_width: int | None = None,
    ) -> None:
        self.graph, self.budget, self.frames, self.labels = graph, budget, frames, labels
        self.layout = "map" if stage_width is None else "stage"
        self.half_side = math.inf
        if stage_width is not None:
            self.half_side = math.sqrt(2.4 * (stage_width + 1)) / 2

    def as_stage(self, width: int) -> Canvas:
        stage = Canvas(self.graph, self.budget, self.frames, self.labels, width)
        stage.stress = self.stress
        return stage

    @cached_property
    def stress(self) -> Stress:
        return Stress(self.graph, self.budget)

    @cached_property
    def springs(self) -> Springs:
        return self.stress.springs if self.layout == "map" else between(self.graph.edges, 1.2, 0.3)

    def first_places(self, rng: np.random.Generator) -> Floats:
        """A layout of low stress; on a stage, folded like paper until it fits."""
        if self.layout == "map":
            tries = [self.stress.layout(rng) for _ in range(3 if 12 < self.graph.n <= 200 else 1)]
            return min(tries, key=self.springs.energy)
        half = self.half_side
        places = self.stress.layout(rng) / self.stress.unit + rng.normal(0, 0.05, (self.graph.n, 2))
        return np.abs((places - places.mean(axis=0) - half) % (4 * half) - 2 * half) - half

    def fitted(self, points: Floats) -> Floats:
        """A drawing made elsewhere, stretched to the size that this layout would have."""
        low, extent = points.min(axis=0), np.ptp(points, axis=0)
        size = min(2 * self.half_side, 1.5 * math.sqrt(self.graph.n) + 1)
        return (points - low - extent / 2) * size / np.where(extent > 0, extent, 1)
