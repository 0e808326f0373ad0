"""Making a valid drawing readable, by moves that never bring in a crossing."""

from dataclasses import replace

from storyplan.core.draft import Drawing
from storyplan.core.graph import Ints
from storyplan.core.layout.anneal.problem import Problem
from storyplan.core.layout.anneal.stages import ALL_FOR_ROOM, RELAX, Stage, run, sweeps_for
from storyplan.core.layout.anneal.state import State

_MOST_WORK = 25_000_000  # sweeps times points times the points in a frame: some seconds


def relax(
    problem: Problem, drawing: Drawing, order: Ints, together: int = 1, stage: Stage = RELAX
) -> State:
    """Open up a guaranteed drawing, whose gaps may be any size above zero.

    Runs of `together` steps, which must be free of crossings, are kept so.
    """
    rng = problem.budget.rng(len(order))
    state = State(problem, drawing.moved_to(problem.fitted(drawing.points)), order, rng)
    state.set_time(state.time // together)
    a_sweep = state.crowd.mean() * state.points**2 / state.graph.n
    sweeps = min(sweeps_for(problem, stage), int(_MOST_WORK * problem.budget.depth / a_sweep))
    stage = stage if problem.layout == "map" else stage.weighing(ALL_FOR_ROOM)
    run(state, replace(stage, sweeps=sweeps, scaled=False))
    state.set_order(order)
    return state
