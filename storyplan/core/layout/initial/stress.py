"""Springs that make drawn distances follow graph distances, and a first layout from them.

Small components get a spring for every pair. In large ones a vertex has springs to its nearest
vertices and to a few pivots, each standing for its region (Ortmann, Klimenta and Brandes,
GD 2016). They are relaxed one at a time (Zheng, Pawar and Goodman, TVCG 2019).
"""

import math
from typing import Any, NamedTuple

import numpy as np

from storyplan.core.budget import Budget
from storyplan.core.compiled import compiled
from storyplan.core.distances import main_axes, nearest, pivot_distances
from storyplan.core.graph import Floats, Graph, Ints, ints

_ALL_PAIRS_UP_TO = 200  # vertices; beyond, every move would be slowed by its springs
_NEAREST, _PIVOTS = 20, 24  # springs for each vertex of a larger component: more are truer
_SPRINGS_A_SLICE = 2_000_000
_MEAN_DISTANCE = 0.48  # between points of a disc, over the square root of its area
# A group's disc: its radius over the root of its size, its longest spring in radii, and the gap
# between two. Larger ones give members more room, and make everything smaller in the picture.
_GROUP_RADIUS, _GROUP_SPAN, _GROUP_GAP = 0.6, 1.3, 1.0
_ROUNDS, _FEWER_ROUNDS_FROM = 24, 20_000  # of relaxing every spring; half as many in a huge graph
_LAST_RATE = 0.05
_FIRST_RATE_ON_AXES = 4.0  # low, since the main axes already have the rough shape
_NOISE_ON_AXES = 0.2  # parts vertices that the axes put in one place
_DAMPING = 0.7  # the share of its error that one spring may take back at once
_MARGIN = 1.0  # between components
_ROW_LENGTH = 1.2  # of components, over the side of a square that holds them all


class Springs(NamedTuple):
    """Spring i pulls `point[i]` with the energy `weight[i] * (distance - length[i]) ** 2`."""

    point: Ints
    other: Ints
    length: Floats
    weight: Floats

    def energy(self, places: Floats) -> float:
        drawn = np.hypot(*(places[self.point] - places[self.other]).T)
        return float((self.weight * (drawn - self.length) ** 2).sum())


def joined(*parts: Springs) -> Springs:
    return Springs(*(np.concatenate(column) for column in zip(*parts, strict=True)))


def between(pairs: Ints, length: float, weight: float) -> Springs:
    """Equal springs that pull both points of each pair."""
    count = 2 * len(pairs)
    return Springs(
        pairs.ravel(), pairs[:, ::-1].ravel(), np.full(count, length), np.full(count, weight)
    )


def group_radius(members: Any) -> Any:
    return _GROUP_RADIUS * members**0.5


def _parting_groups(springs: Springs, group: Ints) -> Springs:
    """No spring is longer than its group's disc is wide, or shorter than two discs need."""
    radii = np.where(group < 0, 0.0, group_radius(np.bincount(group + 1)[group + 1]))
    one, other = radii[springs.point], radii[springs.other]
    within = (group[springs.point] == group[springs.other]) & (one > 0)
    apart = np.maximum(springs.length, one + other + _GROUP_GAP)
    length = np.where(within, np.minimum(springs.length, _GROUP_SPAN * one), apart)
    return springs._replace(length=length, weight=springs.weight * (springs.length / length) ** 2)


class Stress:
    """The springs of a graph, scaled so that there is about a square unit for each vertex.

    Each group gets a hub joined to its members, which draws them together and is then forgotten.
    """

    def __init__(self, graph: Graph, budget: Budget, group: Ints | None = None) -> None:
        self._n, self._budget = graph.n, budget
        self.groups: list[Ints] = []
        if group is not None:
            members = np.flatnonzero(group >= 0)
            self.groups = [np.flatnonzero(group == own) for own in np.unique(group[members])]
            spokes = np.column_stack((members, graph.n + np.unique(group[members], False, True)[1]))
            graph = Graph(graph.n + len(self.groups), np.concatenate((graph.edges, spokes)))
        self._graph, self._axes = graph, list[tuple[Ints, Floats]]()
        self.components = [[v for v in some if v < self._n] for some in graph.components]
        point, other, length, weight = self._by_distance()
        if group is not None:
            real = (point < self._n) & (other < self._n)
            point, other, length, weight = point[real], other[real], length[real], weight[real]
        mean = (weight * length**3).sum() / (weight * length**2).sum() if len(length) else 1.0
        self.unit = max(1.0, _MEAN_DISTANCE * math.sqrt(len(self.components[0])) / mean)
        self.springs = Springs(point, other, length * self.unit, weight / self.unit**2)
        if group is not None:
            self.springs = _parting_groups(self.springs, group)

    def _by_distance(self) -> Springs:
        graph, parts = self._graph, []
        counts = np.empty(graph.n, np.int64)
        for component in map(ints, graph.components):
            counts[component] = len(component)
            if len(component) > _ALL_PAIRS_UP_TO:
                counts[component] = np.maximum(_NEAREST, graph.degrees[component] + 1)
                parts.append(self._pivot_springs(component))
        found, hops = nearest(graph, np.arange(graph.n), counts)
        real = hops > 0
        points, lengths = np.repeat(np.arange(graph.n), counts)[real], hops[real].astype(float)
        return joined(Springs(points, found[real], lengths, lengths**-2), *parts)

    def _pivot_springs(self, component: Ints) -> Springs:
        pivots, rows = pivot_distances(self._graph.induced(component), _PIVOTS)
        self._axes.append((component, main_axes(rows)))
        region = np.bincount(rows.argmin(axis=0), minlength=len(pivots))
        row, vertex = np.nonzero(rows > 1)
        length = rows[row, vertex]
        # Only the part of a region that is nearer to its pivot than the vertex is counts.
        radius = max(rows.min(axis=0).max(), 1.0)
        weight = region[row] * np.minimum(1.0, (length / (2 * radius)) ** 2) / length**2
        return Springs(component[vertex], component[pivots[row]], length, weight)

    def layout(self, rng: np.random.Generator) -> Floats:
        """Places of low stress. Each call gives another, and components stand side by side."""
        springs, places = self.springs, rng.random((self._graph.n, 2))
        for component, axes in self._axes:
            places[component] = _NOISE_ON_AXES * places[component] + self.unit * axes
        if len(springs.point):
            largest = _FIRST_RATE_ON_AXES * self.unit**2 if self._axes else 1 / springs.weight.min()
            rates = np.geomspace(
                largest, _LAST_RATE, _ROUNDS // (1 + (self._n > _FEWER_ROUNDS_FROM))
            )
            shuffled = rng.permutation(len(springs.point))
            mixed = Springs._make(column[shuffled] for column in springs)
            together = max(1, _SPRINGS_A_SLICE // len(shuffled))
            for first in range(0, len(rates), together):
                self._budget.check()
                _relax_springs(mixed, places, rates[first : first + together])
        return side_by_side(self.components, places[: self._n])


@compiled
def _relax_springs(springs: Springs, places: Floats, rates: Floats) -> None:
    for rate in rates:
        for i in range(len(springs.point)):
            point, other = springs.point[i], springs.other[i]
            dx, dy = places[point, 0] - places[other, 0], places[point, 1] - places[other, 1]
            drawn = math.sqrt(dx * dx + dy * dy) + 1e-9
            pull = _DAMPING * min(1.0, rate * springs.weight[i]) * (1 - springs.length[i] / drawn)
            places[point, 0] -= pull * dx
            places[point, 1] -= pull * dy


def side_by_side(components: list[list[int]], places: Floats, aspect: float = 1.0) -> Floats:
    """Components moved apart and set in rows, the tallest first."""
    if len(components) == 1:
        return places
    sizes = [len(component) for component in components]
    listed, starts = np.concatenate(components), np.cumsum([0, *sizes[:-1]])
    low = np.minimum.reduceat(places[listed], starts)
    boxes = np.maximum.reduceat(places[listed], starts) - low + _MARGIN
    row_length = max(boxes[:, 0].max(), _ROW_LENGTH * math.sqrt(aspect * boxes.prod(axis=1).sum()))
    corners, x, y, next_y = np.empty_like(low), 0.0, 0.0, 0.0
    for box in np.argsort(-boxes[:, 1], kind="stable"):
        if x + boxes[box, 0] > row_length:
            x, y = 0.0, next_y
        corners[box] = x, y
        x, next_y = x + boxes[box, 0], max(next_y, y + boxes[box, 1])
    moved = places.copy()
    moved[listed] += np.repeat(corners - low, sizes, axis=0)
    return moved
