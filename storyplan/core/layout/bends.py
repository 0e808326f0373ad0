"""Giving bends to edges that will not untangle, and taking away those that are not needed."""

import math
from dataclasses import replace

import numpy as np

from storyplan.core.draft import Drawing
from storyplan.core.graph import Ints
from storyplan.core.layout.anneal.problem import Problem
from storyplan.core.layout.anneal.stages import NEVER_CROSS, PULL_TIGHT, run
from storyplan.core.layout.anneal.state import State
from storyplan.core.layout.untangle import untangle

_MOST_BENDS = 3  # an edge; each is one more round of untangling
_PATIENCE, _IDLE_ROUNDS = 3, 4  # fruitless rounds of untangling, and of straightening
_MOST_STUBBORN, _STUBBORN_A_VERTEX = 40, 1 / 20  # crossings; with more, bends would be everywhere
_JITTER = 0.01  # takes a new bend off its edge's line
# In points for each vertex: above these, bends are dropped before anything is moved, and edges
# are pulled tight only when dropping stalls.
_SHORTCUTS_FROM, _PULLING_UP_TO = 10, 3
_CLEAR_GAIN, _ANY_GAIN = 0.1, 0.01  # shares of the points, that a round must drop to go on
_QUICK_PULL_FROM = 2000  # points, from which edges are pulled with one sweep a level
_STRAIGHTENING_COST = (2, 30)  # dropping a bend may multiply its cost by this, and add that


def bend_stubborn_edges(state: State) -> State | None:
    """A state with no crossing and up to three bends an edge, if the annealer finds one."""
    for _ in range(_MOST_BENDS):
        count, faulty = state.faults()
        if count > _MOST_STUBBORN + _STUBBORN_A_VERTEX * state.graph.n:
            return None
        drawing = state.drawing
        bends = dict(drawing.bends)
        for edge in set(state.edge_of[faulty].tolist()) - {-1}:
            line = drawing.line(state.graph, edge)
            longest = int(np.hypot(*np.diff(line, axis=0).T).argmax())
            middle = line[longest : longest + 2].mean(axis=0) + state.rng.normal(0, _JITTER, 2)
            bends[edge] = np.insert(line, longest + 1, middle, axis=0)[1:-1]
        state = State(state.problem, Drawing(drawing.places, bends), state.order, state.rng)
        if untangle(state, _PATIENCE):
            return straighten(state)
    return None


def with_shortcuts(problem: Problem, drawing: Drawing, order: Ints) -> Drawing:
    """A routed drawing can have thousands of bends, and most can go before anything is moved."""
    count = math.inf
    while _SHORTCUTS_FROM * problem.graph.n < len(drawing.points) < (1 - _CLEAR_GAIN) * count:
        count, fitted = len(drawing.points), drawing.moved_to(problem.fitted(drawing.points))
        drawing = _without_needless_bends(State(problem, fitted, order, problem.budget.rng()))
    return drawing


def straighten(state: State) -> State:
    """Pull edges tight and drop bends by turns, until that brings nothing more."""
    idle = 0
    while state.points > state.graph.n and idle < _IDLE_ROUNDS:
        before = state.points
        state = State(state.problem, _without_needless_bends(state), state.order, state.rng)
        idle = idle + 1 if state.points > before - 1 - int(_ANY_GAIN * before) else 0
        if idle or state.points < _PULLING_UP_TO * state.graph.n:
            quick = state.points >= _QUICK_PULL_FROM
            run(state, replace(PULL_TIGHT, sweeps=PULL_TIGHT.levels) if quick else PULL_TIGHT)
    return state


def _without_needless_bends(state: State) -> Drawing:
    """A bend is needless if it can stand midway between its neighbours at little cost."""
    xy, kept = state.pieces.xy, {}
    for edge, line in state.lines.items():
        staying, dropped_last = [], False
        for before, bend, after in zip(line, line[1:], line[2:], strict=False):
            dropped_last = not dropped_last and _can_stand_at(
                state, bend, (xy[before] + xy[after]) / 2
            )
            if not dropped_last:
                staying.append(bend)
        if staying:
            kept[edge] = xy[staying]
    return Drawing(xy[: state.graph.n], kept)


def _can_stand_at(state: State, bend: int, place: np.ndarray) -> bool:
    xy, pieces = state.pieces.xy, state.pieces_at(bend)
    former, cost = xy[bend].copy(), state.survey(NEVER_CROSS, chosen=pieces).costs.sum()
    xy[bend] = place
    after, (factor, more) = state.survey(NEVER_CROSS, chosen=pieces), _STRAIGHTENING_COST
    if (
        after.costs.sum() < factor * cost + more
        and not after.crossings.any()
        and not len(state.enclosed())
    ):
        return True
    xy[bend] = former
    return False
