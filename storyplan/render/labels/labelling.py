"""Placing all labels of a drawing together, so that those seen together keep apart.

Labels are numbered through: the vertices', then the edges', then the groups'. Lengths are in em.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from storyplan.render.labels.candidates import (
    FAR,
    NEAR,
    Candidates,
    along_edge,
    around_vertex,
    at_border,
)
from storyplan.render.labels.measure import Block, MeasuredLabels
from storyplan.render.labels.obstacles import Obstacles
from storyplan.render.labels.placement import BARRED, Place, place_labels
from storyplan.render.panel.geometry import Floats, Runs

MANY_BESIDE = 400  # with more labels there are no leaders, and places are sought once only
_KEPT = 28  # candidates of a list: more find a place more often, and take longer
_FAMILIAR = 2.5  # off the cost of the place that a label has in the other panels


class Texts(NamedTuple):
    vertices: MeasuredLabels
    edges: MeasuredLabels
    groups: MeasuredLabels


class Spot(NamedTuple):
    """A label's place: the middle of its box and the end of its leader, from the point `anchor`.

    `em` is its size over that of a vertex's label.
    """

    block: Block
    x: float
    y: float
    leader: tuple[float, float] | None
    struck: bool
    anchor: int
    em: float = 1.0
    on_line: bool = False

    @property
    def halves(self) -> tuple[float, float]:
        return self.block.width * self.em / 2, self.block.height * self.em / 2


class Labeller:
    """`minor` is the size of edges' labels. `familiar` are spots to keep where they will do.

    A vertex or an edge whose label would cost `limit` or more goes without.
    """

    def __init__(
        self,
        obstacles: Obstacles,
        texts: Texts,
        minor: float,
        familiar: Mapping[int, Spot],
        limit: float,
    ) -> None:
        self._obstacles, self._points = obstacles, obstacles.points
        self._geometry = obstacles.geometry
        self._texts, self._minor, self._familiar = texts, minor, familiar
        self._limit = limit
        self._first_edge = len(self._geometry)
        self._first_group = self._first_edge + len(self._geometry.ends)
        self._near, self._far = cache(self._find_near), cache(self._find_far)
        self.rivals = cache(self._find_rivals)

    def spots(self, wanted: Sequence[int]) -> dict[int, Spot]:
        """A spot for each label that can have one. Earlier labels have the first claim."""
        self._leaders = len(wanted) <= MANY_BESIDE and not self._geometry.is_overview
        self._bounds = np.full((self._first_group + len(self._obstacles.borders), 4), np.nan)
        for label in wanted:
            self._bounds[label] = self._reach_of(label)
        return {label: self._spot(label, p) for label, p in place_labels(wanted, self).items()}

    def places(self, label: int, far: bool, below: float) -> Sequence[Place]:
        if not far:
            return self._near(label)
        worth = self._leaders and label < self._first_edge and below > FAR[0][1]
        return self._far(label) if worth else ()

    def _reach_of(self, label: int) -> Floats:
        """The bounds of all that a label may cover."""
        if label < self._first_edge:
            blocks = self._texts.vertices.blocks(label)
            far = np.array([blocks[0].width, blocks[-1].height]) + self._obstacles.reach[label]
            far += (FAR if self._leaders else NEAR)[-1][0] + 0.1
            return np.concatenate([self._points[label] - far, self._points[label] + far])
        boxes = np.array([place[1:5] for place in self._near(label)] or [(np.nan,) * 4])
        return np.concatenate([boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)])

    def _runs(self, label: int) -> Runs:
        geometry = self._geometry
        if label < self._first_edge:
            return geometry.runs(label)
        if label < self._first_group:
            spans, edge = geometry.edge_spans, label - self._first_edge
            return [(spans.first[edge], spans.last[edge])]
        return [(1, geometry.steps)]

    def _find_rivals(self, label: int) -> list[int]:
        runs, geometry = self._runs(label), self._geometry
        others = geometry.vertices_during(runs)
        if self._texts.edges.given.any() or self._obstacles.borders:
            edges = self._first_edge + geometry.edge_spans.during_any(runs)
            others = np.concatenate(
                [others, edges, np.arange(self._first_group, len(self._bounds))]
            )
        own, theirs = self._bounds[label], self._bounds[others]
        gaps = np.maximum(theirs[:, :2] - own[2:], own[:2] - theirs[:, 2:]).max(axis=1)
        close = np.flatnonzero((gaps < 0.5) & (others != label))
        return list(others[close[np.argsort(gaps[close], kind="stable")]].tolist())

    def _spot(self, label: int, place: Place) -> Spot:
        middle = np.array([place.left + place.right, place.top + place.bottom]) / 2
        anchor, em = label, 1.0
        if label >= self._first_group:
            anchors = self._geometry.group_points[label - self._first_group]
        elif label >= self._first_edge:
            anchors, em = np.array(self._geometry.routes[label - self._first_edge]), self._minor
        if label >= self._first_edge:
            anchor = int(anchors[np.hypot(*(self._points[anchors] - middle).T).argmin()])
        x, y = self._points[anchor].tolist()
        leader = place.leader and (place.leader[2] - x, place.leader[3] - y)
        across, down = (middle - (x, y)).tolist()
        return Spot(place.block, across, down, leader, place.struck, anchor, em, place.on_line)

    def _find_near(self, label: int) -> list[Place]:
        obstacles, texts, runs = self._obstacles, self._texts, self._runs(label)
        if (group := label - self._first_group) >= 0:
            found = at_border(obstacles, group, texts.groups.in_a_box(group), runs)
        elif (edge := label - self._first_edge) >= 0:
            found = along_edge(obstacles, edge, texts.edges.blocks(edge), runs, self._minor)
        else:
            found = around_vertex(obstacles, label, texts.vertices.blocks(label), runs, NEAR)
        return self._listed(label, found)

    def _find_far(self, label: int) -> list[Place]:
        blocks, runs = self._texts.vertices.blocks(label), self._runs(label)
        return self._listed(label, around_vertex(self._obstacles, label, blocks, runs, FAR))

    def _listed(self, label: int, found: Candidates) -> list[Place]:
        """The candidates that nothing bars, cheapest first."""
        blocks, costs, middles, halves, struck, leaders, on_line = found
        if spot := self._familiar.get(label):
            apart = abs(middles - self._points[spot.anchor] - (spot.x, spot.y)).max(axis=1)
            costs = costs - _FAMILIAR * (apart < 0.05)
        rows = np.column_stack([costs, middles - halves, middles + halves]).tolist()
        limit = self._limit if label < self._first_group else BARRED / 2
        count, hit = len(rows), struck.tolist()
        lines = [None] * count if leaders is None else leaders.reshape(-1, 4).tolist()
        own = [False] * count if on_line is None else on_line.tolist()
        return [
            Place._make((*rows[k], lines[k], blocks[k * len(blocks) // count], hit[k], own[k]))
            for k in np.argsort(costs, kind="stable")[:_KEPT].tolist()
            if rows[k][0] < limit
        ]
