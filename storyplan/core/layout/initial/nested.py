"""A roomy drawing of a 3-tree, one vertex at a time.

In the paper's drawing each vertex stands inside its parent triangle, so triangles only shrink.
But a vertex may also stand beyond a corner, and once that corner has left, the next triangle is
larger than the last. All that must hold is that a triangle is empty when its first child comes.
The inside of the parent triangle always keeps that true, so there is always a place.
Each vertex shares out its room among its triangles by how many descendants they hold.
"""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from storyplan.core.budget import Budget
from storyplan.core.geometry import Points, distance_to_segment, segments_cross
from storyplan.core.graph import Floats, Ints

Triangle = tuple[int, int, int]
_SAMPLES = 60  # places tried for each vertex: more are roomier, and slower
_POWER = 4  # of the inverse gap in a cost, so that the least gap decides
_REFINEMENTS = (0.4, 0.15)  # the spreads of further samples around the best place
_CENTRED = (1.5, 1.5, 1.5)  # samples inside a triangle lean to its centre
_BEYOND = (-3, 2)  # the logarithms of how far past a corner samples lie, in sides
_ROOT_PLACES = (-1 + 1j, 1 + 1j, -1j)
_GROWTH = 0.8  # k descendants need a triangle about k ** _GROWTH times as roomy as one does


def nested_places(order: Ints, triangles: Sequence[Triangle], budget: Budget) -> Floats:
    """`triangles[v]` is the parent triangle of v, newest corner last. `order` is a preorder."""
    nest, rng = _Nest(order.tolist(), triangles), budget.rng(7)
    for step, vertex in enumerate(order[3:].tolist(), 3):
        budget.check()
        nest.add(vertex, step, rng)
    return np.column_stack((nest.at.real, nest.at.imag))


class _Nest:
    def __init__(self, order: list[int], triangles: Sequence[Triangle]) -> None:
        self.at, self._triangles = np.zeros(len(order), complex), triangles
        self.at[order[:3]] = _ROOT_PLACES
        self._visible, self._edges = order[:3], list(combinations(order[:3], 2))
        self._last = {vertex: max(step, 2) for step, vertex in enumerate(order)}
        # For each triangle below a vertex: the step of its first child, and its largest subtree.
        self._uses: dict[int, dict[Triangle, tuple[int, int]]] = {vertex: {} for vertex in order}
        size = dict.fromkeys(order, 1)
        for step in range(len(order) - 1, 2, -1):
            vertex, triangle = order[step], triangles[order[step]]
            for corner in triangle:
                self._last[corner] = max(self._last[corner], step)
            size[triangle[2]] += size[vertex]
            uses = self._uses[triangle[2]]
            uses[triangle] = step, max(size[vertex], uses.get(triangle, (0, 0))[1])

    def add(self, vertex: int, step: int, rng: np.random.Generator) -> None:
        last, corners = self._last, list(self._triangles[vertex])
        self._visible = [other for other in self._visible if last[other] >= step]
        self._edges = [(u, v) for u, v in self._edges if min(last[u], last[v]) >= step]
        best = self._best(vertex, _candidates(self.at[corners], rng))
        for spread in _REFINEMENTS if self._uses[vertex] else ():
            pulls = rng.normal(0, spread, (_SAMPLES // 2, 3)) * rng.random((_SAMPLES // 2, 1))
            nearby = best + (pulls * (self.at[corners] - best)).sum(axis=1)
            best = self._best(vertex, np.append(best, _on_stage(nearby)))
        self.at[vertex] = best
        self._visible.append(vertex)
        self._edges += [(corner, vertex) for corner in corners]

    def _best(self, vertex: int, places: Points) -> complex:
        at, corners = self.at, list(self._triangles[vertex])
        costs = _nearness(places, at, corners, self._visible, self._edges)
        for (a, b, _), (since, size) in self._uses[vertex].items():
            others = [v for v in self._visible if self._last[v] >= since and v not in (a, b)]
            costs += (size**_GROWTH / _room(at[[a]], at[[b]], places, at[others])) ** _POWER
        return complex(places[costs.argmin()])


def _on_stage(places: Points) -> Points:
    return places[(abs(places.real) <= 1) & (abs(places.imag) <= 1)]


def _candidates(corners: Points, rng: np.random.Generator) -> Points:
    """The centre, other places inside, and places on the stage beyond each corner."""
    inside = (rng.dirichlet(_CENTRED, _SAMPLES) * corners).sum(axis=1)
    one, other = np.exp(rng.uniform(*_BEYOND, (2, _SAMPLES, 3)))
    beyond = corners + one * (corners - corners[[1, 2, 0]]) + other * (corners - corners[[2, 0, 1]])
    return np.concatenate(([corners.mean()], inside, _on_stage(beyond)))


def _cross(one: Points, other: Points) -> Floats:
    return one.real * other.imag - one.imag * other.real


def _price(point: Points, source: Points, target: Points) -> Floats:
    return (distance_to_segment(point, source, target) + 1e-20) ** -_POWER


def _nearness(
    places: Points, at: Points, corners: list[int], visible: list[int], edges: list[tuple[int, int]]
) -> Floats:
    """For each place, how near it and its edges come to what is visible; infinite if they cross."""
    ends, new = np.array(edges), places[:, None, None]
    source, target, corner = at[ends[:, 0]], at[ends[:, 1]], at[corners][:, None]
    apart = (ends != np.array(corners)[:, None, None]).all(axis=2)
    crossed = segments_cross(source, target, corner, new)
    passing = _price(at[visible], corner, new) * np.not_equal.outer(corners, visible)
    costs = _price(new, source, target).sum(axis=(1, 2)) + passing.sum(axis=(1, 2))
    return np.where((crossed & apart).any(axis=(1, 2)), np.inf, costs)


def _room(a: Points, b: Points, places: Points, others: Points) -> Floats:
    """The inradius of each triangle on the side ab, or next to nothing if it is not empty."""
    c = places[:, None]
    turns = [_cross(q - p, others - p) > 0 for p, q in ((a, b), (b, c), (c, a))]
    holds_one = ((turns[0] == turns[1]) & (turns[1] == turns[2])).any(axis=1)
    radius = abs(_cross(places - a, places - b)) / (abs(a - b) + abs(places - a) + abs(places - b))
    return np.where(holds_one, 0.0, radius) + 1e-40
