"""Annealing the scenes of a fixed drawing: first until no clash is shown, then for even panels."""

import math
from typing import NamedTuple

import numpy as np

from storyplan.core.budget import Budget
from storyplan.core.compiled import RandomState, compiled, inner, random_state, uniform
from storyplan.core.constraints import Constraints
from storyplan.core.graph import Graph, Ints, grouped
from storyplan.core.order.in_scenes import postponed
from storyplan.core.order.leaders import earlier_leaders, keeps_precedence
from storyplan.core.order.width import last_times, steps_of

_LEVELS = 40
_TRIES_A_VERTEX, _MOST_TRIES = 40, 300_000  # a level: more even the panels further, in more time
_TRIES_A_SLICE = 50_000
_TEMPERATURE = (1.2, 0.05)
_CLASH = (2.0, 40.0)  # its cost while clashes may be shown, from the first level to the last
_UNEVEN = 1.5  # for the square of a scene's new edges, over their mean
_CARRIED = 0.7  # for each further scene that shows a vertex: keeps scenes in one piece
_IDLE = 2.0  # for each scene that shows a vertex and brings it no edge
_DRIFT = 0.5  # for each scene between a vertex and its start: keeps a scene in one region
_SPLIT = 0.6  # for an edge within a group whose ends appear in different scenes


class _Scenes(NamedTuple):
    start: Ints
    around: Ints
    spans: Ints  # a row a vertex: its first and last scene
    clash_start: Ints
    clashes: Ints  # a row for each clash of each vertex
    leader_start: Ints
    leaders: Ints
    group: Ints
    home: Ints  # the scene that each vertex starts in
    new_edges: Ints  # of each scene
    marks: Ints  # room to count scenes


def hiding_clashes(
    graph: Graph, clashes: Ints, order: Ints, scenes: int, constraints: Constraints, budget: Budget
) -> tuple[Ints, int]:
    """A scene for each vertex, starting from an even cut of the order, and the clashes shown."""
    scene = steps_of(order) * scenes // graph.n
    scene = _anneal(graph, clashes, scene, scenes, order, constraints, budget, _CLASH)
    return scene, len(shown(graph, clashes, scene))


def evened(
    graph: Graph,
    clashes: Ints,
    scene: Ints,
    order: Ints,
    constraints: Constraints,
    budget: Budget,
    scenes: int = 0,
) -> Ints:
    """Scenes that still show no clash. `order` obeys the precedence, and keeps to the scenes."""
    count = max(scenes, int(scene.max()) + 1)
    scene = _anneal(graph, clashes, scene, count, order, constraints, budget, None)
    return postponed(graph, scene, constraints.precedence)


def shown(graph: Graph, clashes: Ints, time: Ints) -> Ints:
    """The clashes whose vertices are all visible at some time."""
    return clashes[time[clashes].max(axis=1) <= last_times(graph, time)[clashes].min(axis=1)]


def _anneal(
    graph: Graph,
    clashes: Ints,
    scene: Ints,
    count: int,
    order: Ints,
    constraints: Constraints,
    budget: Budget,
    clash_cost: tuple[float, float] | None,
) -> Ints:
    """With no `clash_cost`, showing a clash is forbidden."""
    precedence, rng = constraints.precedence, budget.rng(9, count)
    state = _Scenes(
        *graph.arrays,
        np.column_stack((scene, last_times(graph, scene))),
        *grouped(clashes.ravel(), clashes.repeat(4, axis=0), graph.n),
        *earlier_leaders(precedence, order),
        np.full(graph.n, -1) if constraints.groups is None else constraints.groups,
        scene,
        np.bincount(scene[graph.edges].max(axis=1), minlength=count),
        np.zeros(count + 1, np.int64),
    )
    movable = order[1:] if precedence and precedence.first is not None else order
    tries = int(min(_TRIES_A_VERTEX * graph.n, _MOST_TRIES) * budget.depth)
    uneven, random = _UNEVEN * count / max(1, graph.m), random_state(rng)
    costs = np.geomspace(*clash_cost, _LEVELS) if clash_cost else np.zeros(_LEVELS)
    for temperature, cost in zip(np.geomspace(*_TEMPERATURE, _LEVELS), costs, strict=True):
        for done in range(0, tries if count > 1 and len(movable) else 0, _TRIES_A_SLICE):
            budget.check()
            at_fault = np.isin(movable, shown(graph, clashes, state.spans[:, 0])) if cost else ()
            size = min(_TRIES_A_SLICE, tries - done)
            vertices = rng.choice(movable, size)
            if np.any(at_fault):
                vertices[::2] = rng.choice(
                    _with_neighbours(graph, movable, at_fault), -(-size // 2)
                )
            _move(state, vertices, temperature, cost, uneven, _DRIFT if cost else 0.0, random)
    return state.spans[:, 0].copy()


def _with_neighbours(graph: Graph, movable: Ints, chosen: np.ndarray | tuple) -> Ints:
    near = np.isin(graph.edges, movable[chosen]).any(axis=1)
    return np.intersect1d(movable, np.append(graph.edges[near], movable[chosen]))


@compiled
def _move(
    state: _Scenes,
    vertices: Ints,
    temperature: float,
    clash_cost: float,
    uneven: float,
    drift: float,
    random: RandomState,
) -> None:
    for vertex in vertices:
        former, count = state.spans[vertex, 0], len(state.new_edges)
        time = (former + 1 + int(uniform(random) * (count - 1))) % count
        if not keeps_precedence(
            state.start, state.around, state.leader_start, state.leaders, state.spans, vertex, time
        ):
            continue
        home, clashes = state.home[vertex], 0
        change = drift * (abs(time - home) - abs(former - home))
        for phase in range(3):  # as it is, moved, and perhaps moved back
            if phase:
                change += uneven * _set_scene(state, vertex, time if phase == 1 else former)
            if phase == 2:
                break
            cost, shown = _cost_around(state, vertex)
            change, clashes = change + (2 * phase - 1) * cost, shown - clashes
            allowed = clash_cost > 0 or clashes <= 0
            limit = -temperature * math.log(uniform(random))
            if phase and allowed and change + clash_cost * clashes <= limit:
                break


@inner
def _set_scene(state: _Scenes, vertex: int, time: int) -> int:
    """Return the change in the sum of the squares of the scenes' new edges."""
    former, change = state.spans[vertex, 0], 0
    state.spans[vertex, 0] = time
    for slot in range(state.start[vertex] - 1, state.start[vertex + 1]):
        other = state.around[slot] if slot >= state.start[vertex] else vertex
        last = own = state.spans[other, 0]
        for further in range(state.start[other], state.start[other + 1]):
            last = max(last, state.spans[state.around[further], 0])
        state.spans[other, 1] = last
        if other != vertex:
            state.new_edges[max(own, former)] -= 1
            change += 2 * (state.new_edges[max(own, time)] - state.new_edges[max(own, former)])
            state.new_edges[max(own, time)] += 1
    return change


@inner
def _cost_around(state: _Scenes, vertex: int) -> tuple[float, int]:
    """The cost of a vertex and its neighbours, and how often they are in a clash that is shown."""
    spans, marks, cost, shown = state.spans, state.marks, 0.0, 0
    for slot in range(state.start[vertex] - 1, state.start[vertex + 1]):
        other = state.around[slot] if slot >= state.start[vertex] else vertex
        first, idle = spans[other, 0], 1 + spans[other, 1] - spans[other, 0]
        cost += _CARRIED * idle
        if state.group[other] == state.group[vertex] >= 0:
            cost += _SPLIT * (first != spans[vertex, 0])
        marks[-1] += 1
        for further in range(state.start[other], state.start[other + 1]):
            time = max(first, spans[state.around[further], 0])
            idle -= marks[time] != marks[-1]
            marks[time] = marks[-1]
        cost += _IDLE * idle
        for row in range(state.clash_start[other], state.clash_start[other + 1]):
            since, until = first, spans[other, 1]
            for member in range(4):
                since = max(since, spans[state.clashes[row, member], 0])
                until = min(until, spans[state.clashes[row, member], 1])
            shown += since <= until
    return cost, shown
