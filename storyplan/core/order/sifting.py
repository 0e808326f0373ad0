"""Narrowing an order of any length by sliding one vertex at a time to its best step nearby.

Swapping two consecutive vertices changes the number of waiting vertices only between them, so a
slide costs a few operations a step.
"""

from typing import NamedTuple

import numpy as np

from storyplan.core.budget import Budget
from storyplan.core.compiled import compiled, inner, random_state, uniform
from storyplan.core.constraints import Precedence
from storyplan.core.graph import Floats, Graph, Ints, ints
from storyplan.core.order.width import last_times, steps_of

_STEPS_A_SLICE = 2_000_000  # between looks at the clock, and at where the order is widest
_SLIDES_A_VERTEX = 4  # in one slice, at most
_LEAST_REACH = 20  # steps that a slide may go, besides twice the width; further finds little more
_POWER = 6  # of a step's price in its waiting vertices; higher looks at the widest steps only
_LEAST_CHANCE = 0.05  # that a vertex at a narrow step is slid, against 1 at the widest


class _Line(NamedTuple):
    start: Ints
    around: Ints
    group: Ints
    leader: Ints  # a vertex that must stay before it, or -1
    order: Ints
    step: Ints
    closer: Ints  # the last to appear among a vertex and its neighbours
    closes: Ints  # of how many vertices it is the closer
    waiting: Ints  # after each step
    mark: Ints
    price: Floats  # of each number of waiting vertices


def sift(
    graph: Graph,
    order: Ints,
    steps: int,
    budget: Budget,
    group: Ints | None = None,
    precedence: Precedence | None = None,
) -> Ints:
    """An order that is no wider. A vertex never passes one of another group.

    A vertex that comes after one of its leaders still will, and `precedence.first` stays put.
    """
    group = np.zeros(graph.n, np.int64) if group is None else group.copy()
    if precedence and precedence.first is not None:
        group[precedence.first] = group.min() - 1
    leaders = enumerate(precedence.leaders if precedence else ())
    arrows = ints([(leader, vertex) for vertex, some in leaders for leader in some]).reshape(-1, 2)
    step = steps_of(order)
    closer = order[last_times(graph, step)]
    closes = np.bincount(closer, minlength=graph.n)
    waiting = np.cumsum(1 - closes[order])
    line = _Line(
        *graph.arrays, group, np.full(graph.n, -1), order.copy(),
        step, closer, closes, waiting, np.full(graph.n, -1), np.empty(graph.n + 1),
    )  # fmt: skip
    rng = budget.rng(graph.n)
    state, best, width = random_state(rng), order, waiting.max()
    reach = min(graph.n, _LEAST_REACH + 2 * int(width))
    slides = max(1, min(_SLIDES_A_VERTEX * graph.n, _STEPS_A_SLICE // reach))
    for _ in range(1 + steps // (reach * slides)):
        budget.check()
        if len(arrows):
            obeyed = rng.permutation(arrows[step[arrows[:, 0]] < step[arrows[:, 1]]])
            followers, chosen = np.unique(obeyed[:, 1], return_index=True)
            line.leader[followers] = obeyed[chosen, 0]
        line.price[:] = (np.arange(graph.n + 1) / max(waiting.max(), 1)) ** _POWER
        chances = np.cumsum(line.price[waiting] + _LEAST_CHANCE)
        chosen = np.searchsorted(chances, rng.random(slides) * chances[-1])
        _slide_all(line, line.order[chosen], reach, state)
        if waiting.max() <= width:
            best, width = line.order.copy(), waiting.max()
    return best


@compiled
def _slide_all(line: _Line, vertices: Ints, reach: int, state: np.ndarray) -> None:
    for vertex in vertices:
        line.mark[vertex] = vertex
        for slot in range(line.start[vertex], line.start[vertex + 1]):
            line.mark[line.around[slot]] = vertex
        way = 1 if uniform(state) < 0.5 else -1
        best, lowest, total = line.step[vertex], 0.0, 0.0
        for _ in range(reach):
            beside = line.step[vertex] + way
            if not 0 <= beside < len(line.order):
                break
            other = line.order[beside]
            tied = (line.leader[vertex] == other) | (line.leader[other] == vertex)
            if tied | (line.group[other] != line.group[vertex]):
                break
            total += _swap(line, vertex, way)
            if total <= lowest + 1e-12:
                best, lowest = beside, total
        while line.step[vertex] != best:
            _swap(line, vertex, -way)


@inner
def _swap(line: _Line, vertex: int, way: int) -> float:
    """Swap a vertex, whose neighbours are marked, with the next one way; return the price."""
    other = line.order[line.step[vertex] + way]
    early, late = (vertex, other) if way > 0 else (other, vertex)
    at, stop = line.step[early], line.start[other + 1]
    for slot in range(line.start[other], stop + 1):
        shared = line.around[slot] if slot < stop else other
        if line.mark[shared] == vertex and line.closer[shared] == late:
            line.closer[shared] = early
            line.closes[late] -= 1
            line.closes[early] += 1
    line.order[at], line.order[at + 1] = late, early
    line.step[late], line.step[early] = at, at + 1
    before = line.waiting[at]
    line.waiting[at] = line.waiting[at + 1] - 1 + line.closes[early]
    return line.price[line.waiting[at]] - line.price[before]
