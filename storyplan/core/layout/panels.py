"""Choosing scenes and places together, so that a story needs only a few panels.

Each vertex gets the number of a scene in place of a step, and scene numbers and places are
annealed by turns. The cost of crowding grows with the square of a panel's vertices, which evens
the panels out and carries few vertices over, so that each tends to hang together.
"""

import numpy as np

from storyplan.core.draft import Draft, Drawing
from storyplan.core.graph import Ints
from storyplan.core.layout.anneal import stages
from storyplan.core.layout.anneal.objective import Weights
from storyplan.core.layout.anneal.problem import Problem
from storyplan.core.layout.anneal.stages import Retime, Stage, moving_in_time, run
from storyplan.core.layout.anneal.state import State
from storyplan.core.layout.clashes import avoided_sets
from storyplan.core.layout.finish import finish
from storyplan.core.layout.scenes import cut_scenes
from storyplan.core.order.fixed.local_search import evened
from storyplan.core.order.in_scenes import order_in_scenes, postponed, scene_ends
from storyplan.core.order.width import steps_of

_CROWDING = 0.1  # over the vertices of an even panel: more evens panels, and leaves more crossings
_SPLITTING = 0.4  # keeps groups in one panel, likewise
_REACH = 4  # panels that a vertex may move at once
_REPAIRS = 8
_REPAIRABLE, _REPAIRABLE_A_VERTEX = 3, 1 / 30  # crossings; with more left, repairs seldom succeed
_MENDABLE = 50.0  # what a pair in a scene may cost, for the polish to mend it


def in_panels(problem: Problem, guide: Ints, panels: int, number: int) -> Draft | int:
    """One try at a straight draft in at most that many scenes; else the crossings that are left."""
    state = cut_evenly(problem, guide, panels, number)
    if crossings := _anneal_scenes(state, panels):
        return crossings
    scene = postponed(state.graph, state.time, problem.constraints.precedence)
    state.set_time(scene, panels)
    run(state, stages.OPEN_SCENES)
    if panels > 2:  # In two panels every vertex now has an edge wherever it is shown.
        clashes = avoided_sets(state, stages.OPEN_SCENES.weights)
        scene = evened(
            state.graph, clashes, scene, state.order, problem.constraints, problem.budget
        )
    state.set_order(order_in_scenes(state.graph, guide, scene, problem.constraints, problem.budget))
    return finish(state, scene_ends(scene), stages.IN_PANELS)


def in_panels_in_order(
    problem: Problem, order: Ints, panels: int, number: int, stage: Stage = stages.FIT_SCENES
) -> Draft | None:
    """The same where the order must stay."""
    state = cut_evenly(problem, order, panels, number)
    run(state, stage)
    state.set_order(order)
    if state.faults()[0]:
        return None
    scenes = cut_scenes(state, Weights(), _MENDABLE)
    return finish(state, scenes) if len(scenes) <= panels else None


def cut_evenly(problem: Problem, order: Ints, panels: int, number: int) -> State:
    rng = problem.budget.rng(4, panels, number)
    state = State(problem, Drawing(problem.first_places(rng)), order, rng)
    state.set_time(steps_of(order) * panels // len(order), panels)
    return state


def for_panels(stage: Stage, state: State, panels: int) -> Stage:
    return stage.weighing(crowding=_CROWDING * panels / state.graph.n, splitting=_SPLITTING)


def among_panels(state: State, panels: int, vertices: Ints | None = None) -> Retime | None:
    movers = np.arange(state.graph.n) if vertices is None else vertices
    return moving_in_time(state, min(panels - 1, _REACH), lambda: movers)


def _anneal_scenes(state: State, panels: int) -> int:
    """Return how many crossings the scenes are left with."""
    run(state, for_panels(stages.CHOOSE_SCENES, state, panels), None, among_panels(state, panels))
    repair = for_panels(stages.REPAIR_SCENES, state, panels)
    for rounds in range(_REPAIRS):
        count, faulty = state.faults()
        if not count or count > _REPAIRABLE + _REPAIRABLE_A_VERTEX * state.graph.n:
            return count
        points = state.points_around(faulty, 1 + rounds % 2)
        run(state, repair, points, among_panels(state, panels, points))
    return state.faults()[0]
