"""What in a drawing must not be seen together, or had better not be, whenever it is shown.

An item is a vertex, or the number of vertices plus an edge's number.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from storyplan.core.budget import Budget
from storyplan.core.draft import Drawing
from storyplan.core.geometry import as_points, distance_to_segment
from storyplan.core.graph import Floats, Graph, Ints, ints
from storyplan.core.layout.anneal.objective import Weights
from storyplan.core.layout.anneal.pieces import FIRST, LAST
from storyplan.core.layout.anneal.problem import Problem
from storyplan.core.layout.anneal.state import State
from storyplan.core.layout.anneal.survey import list_pairs
from storyplan.core.layout.boxes import Boxes, room_between
from storyplan.core.story import GRAZING, NEAR_AN_END

Bools = NDArray[np.bool_]

_MOST_PAIRS = 6_000_000  # with all that is derived from them, about half a gigabyte
_PAIRS_A_SLICE, _PIECES_A_SLICE = 500_000, 20_000
_TOUCHING = 0.5  # units of a drawing in whole coordinates
_AVOIDED_COST = 0.5  # a pair that costs more is not brought into a scene afterwards


class TooManyClashes(Exception):
    """They would not fit in memory."""


class Clashes(NamedTuple):
    """Pairs of items, the lower first. A `fault` must never be seen; `cost` is the objective's."""

    one: Ints
    other: Ints
    fault: Bools
    cost: NDArray[np.float32]

    def where(self, kept: Bools | np.bool_) -> "Clashes":
        return Clashes(*(column[kept] for column in self))  # type: ignore[arg-type]

    def faults(self) -> "Clashes":
        return self.where(self.fault)

    def ends(self, graph: Graph) -> Ints:
        """For each pair, the two ends of each item; a vertex is both of its own."""
        ends = np.concatenate((np.arange(graph.n).repeat(2).reshape(-1, 2), graph.edges))
        return np.hstack((ends[self.one], ends[self.other]))

    def vertex_sets(self, graph: Graph) -> Ints:
        """Rows of four vertices, with repeats, that show a pair when all are seen together."""
        return np.unique(np.sort(self.ends(graph), axis=1), axis=0)


def nearby_pieces(state: State, weights: Weights) -> tuple[NDArray[np.int32], NDArray[np.float32]]:
    """Rows of two pieces and whether they cross, and what each pair would cost if seen together."""
    ends, margin = state.xy[state.pieces.spans[: len(state.edge_of), :2]], state.margin(weights) / 2
    bounds = np.hstack((ends.min(axis=1) - margin, ends.max(axis=1) + margin))
    pieces = np.argsort(bounds[:, 0], kind="stable")
    bounds = bounds[pieces]
    size = min(_PAIRS_A_SLICE, len(pieces) ** 2 // 2) + len(pieces) + 1
    pairs, costs = np.empty((size, 3), np.int32), np.empty(size, np.float32)
    done, found = 0, [(pairs[:0], costs[:0])]
    while done < len(pieces):
        state.problem.budget.check()
        stop = min(len(pieces), done + _PIECES_A_SLICE)
        done, count = list_pairs(state.pieces, weights, pieces, bounds, done, stop, pairs, costs)
        found.append((pairs[:count].copy(), costs[:count].copy()))
        if sum(len(some) for some, _ in found) > _MOST_PAIRS:
            raise TooManyClashes
    return np.concatenate([some for some, _ in found]), np.concatenate([some for _, some in found])


def together(state: State, pairs: NDArray[np.int32]) -> Bools:
    spans = state.pieces.spans[pairs[:, :2]]
    return spans[:, :, FIRST].max(axis=1) <= spans[:, :, LAST].min(axis=1)


def clashes_of(state: State, weights: Weights) -> Clashes:
    """In a drawing that is still being annealed, where only crossings are faults."""
    pairs, costs = nearby_pieces(state, weights._replace(crossing=0.0, scene_crossing=0.0))
    return _between_items(state, pairs, pairs[:, 2] > 0, costs)


def avoided_sets(state: State, weights: Weights) -> Ints:
    """The sets of vertices that the scenes so far keep apart, with good reason."""
    pairs, costs = nearby_pieces(state, weights)
    avoided = (costs > _AVOIDED_COST) & ~together(state, pairs)
    return _between_items(state, pairs, avoided, costs).faults().vertex_sets(state.graph)


def fixed_clashes(
    graph: Graph,
    drawing: Drawing,
    weights: Weights,
    budget: Budget,
    side: float = 0.0,
    boxes: Boxes | None = None,
) -> Clashes:
    """In a drawing with whole coordinates: crossings, contacts, and what reaches into a box.

    Given the drawing's `side`, grazing is a fault too.
    """
    state = State(Problem(graph, budget, stage_width=0), drawing, np.arange(graph.n), budget.rng())
    reach = max(
        GRAZING * side, 2 * _TOUCHING, float(np.hypot(*boxes.sizes.T).max()) if boxes else 0
    )
    pairs, costs = nearby_pieces(state, weights._replace(crossing=0.0))
    clashes = _between_items(state, pairs, pairs[:, 2] > 0, costs)
    pairs, costs = nearby_pieces(state, Weights(crossing=0.0, radius=reach, angle=0.0))
    pairs = np.sort(pairs[pairs[:, 2] == 0, :2], axis=1)
    faults = _contacts(state, pairs[:, 0], pairs[:, 1], side, boxes)
    contacts = _between_items(state, pairs[faults], faults[faults], 0 * costs[: faults.sum()])
    columns: Any = zip(clashes, contacts, strict=True)
    return Clashes._make(map(np.concatenate, columns))


def _contacts(
    state: State, point: NDArray, other: NDArray, side: float, boxes: Boxes | None
) -> Bools:
    at, graph = as_points(state.xy), state.graph
    head, tail = at[state.pieces.spans[other, :2]].T
    distance = distance_to_segment(at[point], head, tail)
    faults = distance < _TOUCHING
    edge = state.edge_of[other]
    if side and graph.m:
        from_ends = np.abs(at[graph.edges[edge]] - at[point, None]).min(axis=1)
        grazing = (distance < GRAZING * side) & (from_ends > NEAR_AN_END * side)
        faults |= grazing & (point < graph.n) & (edge >= 0)
    if boxes:
        mine, theirs = (np.where(piece < graph.n, piece, -1) for piece in (point, other))
        room = room_between(boxes, mine, theirs, (head + tail) / 2 - at[point], (tail - head) / 2)
        faults |= room < 1
    return faults


def _between_items(state: State, pairs: NDArray, fault: Bools, costs: Floats | NDArray) -> Clashes:
    graph = state.graph
    item = np.where(state.edge_of < 0, np.arange(len(state.edge_of)), graph.n + state.edge_of)
    one, other = item[pairs[:, 0]], item[pairs[:, 1]]
    one, other = np.minimum(one, other), np.maximum(one, other)
    ends = np.concatenate((np.full((graph.n, 2), -1), graph.edges))
    apart = (one != other) & (ends[other, 0] != one) & (ends[other, 1] != one)
    return Clashes(ints(one), ints(other), fault, costs.astype(np.float32)).where(apart)
