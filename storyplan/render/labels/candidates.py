"""The places that a label may take: around a vertex, along an edge, or at a group's border.

Labels are numbered through: the vertices', then the edges', then the groups'. Lengths are in em.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from storyplan.render.labels.measure import Block, Labels
from storyplan.render.labels.obstacles import Obstacles
from storyplan.render.labels.placement import BARRED, Place, place_labels
from storyplan.render.panel.geometry import Floats, Mask, Runs

Rings = tuple[tuple[float, float], ...]

MANY_BESIDE = 400  # with more labels there are no leaders, and places are sought once only

# For each side: the direction from the vertex to the box's nearest point, the way from that point
# to the box's middle in half sides, and a small cost that prefers the places a reader tries first.
_D = 0.5**0.5
_SIDES = np.array([
    (1, 0, 1, 0, 0.0), (-1, 0, -1, 0, 0.1), (0, -1, 0, -1, 0.1), (0, 1, 0, 1, 0.15),
    *((x * _D, y * _D, x, y, 0.4) for x in (1, -1) for y in (-1, 1)),
    *((x, 0, x, y, 0.6) for x in (1, -1) for y in (-0.7, 0.7)),
    *((0, y, x, y, 0.7) for x in (0.6, -0.6) for y in (-1, 1)),
])  # fmt: skip
# Gaps from the vertex, with their costs. A far label has a leader.
_NEAR = ((0.16, 0.0), (0.55, 1.6))
_FAR = ((1.4, 7.5), (2.4, 9.5), (3.8, 12.5))
_NARROW = 1.2  # for the second way to break a label
_KEPT = 28  # candidates of a list: more find a place more often, and take longer
_FAMILIAR = 2.5  # off the cost of the place that a label has in the other panels

_ALONG = np.linspace(0.06, 0.94, 15)  # the shares of an edge at which its label may stand
_OFF_CENTRE = 2.0  # for a label at the very end of its edge
_ON_LINE = 1.5  # for a label that interrupts its edge
_HIDING = 8.0  # for one that hides all of it
_MISTAKEN = 2.0  # for each other edge that a label beside its own could belong to
_ARROW = 0.7  # kept free for an arrowhead
_IN_ANOTHER_GROUP = 4.0
_ON_A_VERTEX = 40.0  # a group is named even so


class Texts(NamedTuple):
    vertices: Labels
    edges: Labels
    groups: Labels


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


class Candidates:
    """`minor` is the size of edges' labels. `familiar` are spots to keep where they will do."""

    def __init__(
        self, obstacles: Obstacles, texts: Texts, minor: float, familiar: Mapping[int, Spot]
    ) -> None:
        self._obstacles, self._geometry, self._points = (
            obstacles,
            obstacles.geometry,
            obstacles.points,
        )
        self._texts, self._minor, self._familiar = texts, minor, familiar
        self._first_edge = len(self._geometry)
        self._first_group = self._first_edge + len(self._geometry.ends)
        self._near, self._far = cache(self._find_near), cache(self._find_far)
        self.rivals = cache(self._find_rivals)

    def spots(self, wanted: Sequence[int]) -> dict[int, Spot]:
        self._leaders = len(wanted) <= MANY_BESIDE and not self._geometry.is_overview
        self._bounds = np.full((self._first_group + len(self._obstacles.borders), 4), np.nan)
        for label in wanted:
            if boxes := [place[1:5] for place in self._near(label)] or self._leaders:
                self._bounds[label] = self._reach_of(label, boxes)
        return {label: self._spot(label, p) for label, p in place_labels(wanted, self).items()}

    def places(self, label: int, far: bool, below: float) -> Sequence[Place]:
        if not far:
            return self._near(label)
        worth = self._leaders and label < self._first_edge and below > _FAR[0][1]
        return self._far(label) if worth else ()

    def _reach_of(self, label: int, boxes: Any) -> Floats:
        """The bounds of all that a label may cover."""
        if label < self._first_edge and self._leaders:
            blocks = self._texts.vertices.blocks(label)
            far = np.array([blocks[0].width, blocks[-1].height]) + _FAR[-1][0]
            far += self._obstacles.reach[label]
            return np.concatenate([self._points[label] - far, self._points[label] + far])
        boxes = np.array(boxes if isinstance(boxes, list) else [[np.nan] * 4])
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
        if label < self._first_edge:
            return self._around_vertex(label, _NEAR)
        if label < self._first_group:
            return self._along_edge(label)
        return self._at_border(label)

    def _find_far(self, label: int) -> list[Place]:
        return self._around_vertex(label, _FAR)

    def _around_vertex(self, i: int, rings: Rings) -> list[Place]:
        obstacles, blocks, far = self._obstacles, self._texts.vertices.blocks(i), rings is _FAR
        ways, gaps, costs = _ways(rings, len(blocks))
        halves = _halves(blocks, len(gaps))
        tips = self._points[i] + ways[:, :2] * (obstacles.reach[i] + gaps)[:, None]
        middles = tips + ways[:, 2:] * halves
        nearby = obstacles.nearby(self._runs(i), middles, halves, but=i)
        more, struck = obstacles.costs(nearby, middles, halves, 0.5 if far else gaps + 0.6)
        leaders = None
        if far:
            leaders = np.stack([np.broadcast_to(self._points[i], tips.shape), tips], axis=1)
            more += obstacles.leader_costs(nearby, leaders)
        return self._listed(i, blocks, costs + more, middles, halves, struck, leaders)

    def _along_edge(self, label: int) -> list[Place]:
        edge, obstacles = label - self._first_edge, self._obstacles
        blocks, short = self._texts.edges.blocks(edge), self._texts.edges.widths[edge] < 1.4
        at, along, length = self._stations(edge)
        # Rows: each way to break it; on the line, on one side, on the other; each station.
        count = 3 * len(blocks)
        at, along, shares = (
            np.tile(at, (count, 1)),
            np.tile(along, (count, 1)),
            np.tile(_ALONG, count),
        )
        side = np.tile(np.repeat([0, 1, -1], len(_ALONG)), len(blocks))
        halves, normals = _halves(blocks, len(at)) * self._minor, along[:, ::-1] * (1, -1)
        aside = (halves * abs(normals)).sum(axis=1) + 0.2
        middles = at + normals * (side * aside)[:, None]
        hidden = 2 * (halves / np.maximum(abs(along), 1e-9)).min(axis=1) / max(length, 0.1)
        in_key = short and self._geometry.is_overview  # a panel's letter, among crossing edges
        costs = np.where(
            side, 0, _HIDING * np.minimum(hidden, 1.5) ** 2 + _ON_LINE * (1 - 3 * in_key)
        )
        costs += _OFF_CENTRE * abs(2 * shares - 1) ** 2 + 0.1 * (middles[:, 1] > at[:, 1])
        costs += _NARROW * (np.arange(len(at)) >= 3 * len(_ALONG))
        if (given := self._geometry.label_points.get(edge)) is not None:
            middles[len(_ALONG)], costs[len(_ALONG)] = self._points[given], _OFF_CENTRE / 4

        nearby = obstacles.nearby(self._runs(label), middles, halves)
        own = self._geometry.segment_edge[nearby.segments] == edge
        others = nearby._replace(segments=nearby.segments[~own])
        more, struck = obstacles.costs(others, middles, halves, 0.2)
        costs += more + _MISTAKEN * abs(side) * np.sqrt(
            obstacles.edges_through(others.segments, middles, halves + 0.55)
        )
        on_line = obstacles.edges_through(nearby.segments[own], middles, halves) > 0
        if self._geometry.is_overview and not in_key:  # it can be read in its panel
            costs += BARRED * struck
        costs += 2 * _ON_LINE * (on_line & (side != 0))
        return self._listed(label, blocks, costs, middles, halves, struck, None, on_line)

    def _stations(self, edge: int) -> tuple[Floats, Floats, float]:
        """Points and directions along the part of an edge that shows, and that part's length."""
        route, obstacles = list(self._geometry.routes[edge]), self._obstacles
        points = self._points[route]
        steps = np.diff(points, axis=0)
        lengths = np.maximum(np.hypot(*steps.T), 1e-9)
        marks, along = np.concatenate([[0], lengths.cumsum()]), steps / lengths[:, None]
        start, stop = (
            obstacles.reach[route[end]]
            + ((obstacles.cores[route[end]] + 0.3) / np.maximum(abs(along[end]), 1e-9)).min()
            - 0.3
            for end in (0, -1)
        )
        stop = marks[-1] - stop - _ARROW * self._geometry.directed
        start, stop = (start, stop) if start < stop else (0.4 * marks[-1], 0.6 * marks[-1])
        where = start + (stop - start) * _ALONG
        at = np.column_stack([np.interp(where, marks, points[:, axis]) for axis in (0, 1)])
        return at, along[np.clip(marks.searchsorted(where) - 1, 0, len(along) - 1)], stop - start

    def _at_border(self, label: int) -> list[Place]:
        """Inside a layout's rectangle, at its top if it can be; else outside the region."""
        group, obstacles = label - self._first_group, self._obstacles
        border, block = obstacles.borders[group], self._texts.groups.in_a_box(group)
        half = _halves([block], 1)[0]
        if self._geometry.framed[group]:
            low, high = border.min(axis=0), border.max(axis=0)
            slack = np.maximum((high - low) / 2 - half - (0.35, 0.12), 0)
            rows = (
                (-slack[1], 0.0),
                (slack[1], 2.0),
                ((low[1] - high[1]) / 2 - half[1] - 0.1, 3.0),
            )
            shifts = [(x * slack[0], y) for y, _ in rows for x in (-1, -0.5, 0, 0.5, 1)]
            costs = np.array([cost + 0.2 * k for _, cost in rows for k in range(5)])
            middles = (low + high) / 2 + shifts
        else:
            angles = np.linspace(0, 2 * np.pi, 24, endpoint=False)
            ways = np.column_stack([np.sin(angles), -np.cos(angles)])
            middles = border[(border @ ways.T).argmax(axis=0)] + 0.12 * ways
            middles += np.clip(2 * ways, -1, 1) * half
            costs = 1 + ways[:, 1]
            for other in obstacles.borders:
                if not _inside(border, other).all():
                    costs += _IN_ANOTHER_GROUP * _inside(middles, other)
        halves = np.broadcast_to(half, middles.shape)
        nearby = obstacles.nearby(self._runs(label), middles, halves)
        more, struck = obstacles.costs(nearby, middles, halves, 0.15)
        costs = costs + more % BARRED + _ON_A_VERTEX * (more >= BARRED)
        costs += BARRED * obstacles.outside(middles, halves)
        return self._listed(label, [block], costs, middles, halves, struck)

    def _listed(
        self,
        label: int,
        blocks: Sequence[Block],
        costs: Floats,
        middles: Floats,
        halves: Floats,
        struck: Mask,
        leaders: Floats | None = None,
        on_line: Mask | None = None,
    ) -> list[Place]:
        """The candidates that nothing bars, cheapest first."""
        allowed = costs < BARRED / 2
        if spot := self._familiar.get(label):
            apart = abs(middles - self._points[spot.anchor] - (spot.x, spot.y)).max(axis=1)
            costs = costs - _FAMILIAR * (apart < 0.05)
        rows = np.column_stack([costs, middles - halves, middles + halves]).tolist()
        return [
            Place._make((
                *rows[k],
                None if leaders is None else tuple(leaders[k].ravel().tolist()),
                blocks[k * len(blocks) // len(rows)],
                bool(struck[k]),
                on_line is not None and bool(on_line[k]),
            ))
            for k in np.argsort(costs, kind="stable")[:_KEPT].tolist()
            if allowed[k]
        ]  # fmt: skip


def _halves(blocks: Sequence[Block], rows: int) -> Floats:
    sizes = [(block.width / 2 + 0.05, block.height / 2 + 0.01) for block in blocks]
    return np.repeat(sizes, rows // len(blocks), axis=0)


def _inside(points: Floats, convex: Floats) -> Mask:
    sides, to = np.roll(convex, -1, axis=0) - convex, points[:, None] - convex
    turns = sides[:, 0] * to[..., 1] - sides[:, 1] * to[..., 0]
    return np.asarray((turns >= -1e-6).all(axis=1) | (turns <= 1e-6).all(axis=1))


@cache
def _ways(rings: Rings, blocks: int) -> tuple[Floats, Floats, Floats]:
    """The side, the gap and the cost of each candidate, for each way to break a label."""
    rows = np.array(
        [
            (*side[:4], gap, side[4] + cost + _NARROW * way)
            for way in range(blocks)
            for gap, cost in rings
            for side in _SIDES
        ]
    )
    return rows[:, :4], rows[:, 4], rows[:, 5]
