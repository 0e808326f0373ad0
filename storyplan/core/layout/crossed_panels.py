"""Few panels for a story that has crossings.

Scenes and places are annealed as for a plan, but some crossings stay. A scene may show only
crossings that one of its frames shows, so each scene is then ordered to have the four ends of every
crossing visible at once, and the crossings that no frame can show are priced out.
"""

from dataclasses import replace

import numpy as np

from storyplan.core.draft import Draft
from storyplan.core.graph import Ints
from storyplan.core.layout.anneal import stages
from storyplan.core.layout.anneal.objective import Weights
from storyplan.core.layout.anneal.problem import Problem
from storyplan.core.layout.anneal.stages import Stage, run, thinned
from storyplan.core.layout.anneal.state import CROSSINGS_ONLY, State
from storyplan.core.layout.clashes import nearby_pieces, together
from storyplan.core.layout.finish import finish
from storyplan.core.layout.panels import among_panels, cut_evenly, for_panels
from storyplan.core.order.in_scenes import order_in_scenes, postponed, scene_ends
from storyplan.core.order.width import last_times, steps_of

_ROUNDS = 8  # of reordering and then moving; each doubles the cost of a crossing with no frame
_REORDERINGS = 2000  # tries a round to give a crossing a frame
_EARLIER, _LATER = 4, 8  # steps by which such a try may overshoot
_WORSE_TAKEN = 0.05  # the chance of taking a try that loses one
_ONLY_IN_SCENES = Weights(crossing=0.0, scene_crossing=1.0, radius=0.0, angle=0.0)


def in_crossed_panels(
    problem: Problem, guide: Ints, panels: int, number: int, stage: Stage
) -> Draft | None:
    """One try. A given order stays as it is."""
    state, constraints = cut_evenly(problem, guide, panels, number), problem.constraints
    graph, free, order = state.graph, constraints.order is None, guide
    run(
        state, for_panels(stage, state, panels), None, among_panels(state, panels) if free else None
    )
    scene = postponed(graph, state.time, constraints.precedence) if free else state.time
    if free:
        order = order_in_scenes(graph, guide, scene, constraints, problem.budget)
    clearing = stages.CLEAR_SCENES.weighing(stage.weights, crossing=stage.ramps["crossing"][1])
    for rounds in range(_ROUNDS):
        state.set_time(scene, panels)
        if free and not constraints.precedence:
            if not rounds and constraints.max_width is None:
                order = _keeping_crossings_on(state, order, scene)
            order = _showing_crossings(state, order, scene)
        state.set_order(order)
        state.set_time(scene, panels)
        unseen = state.survey(_ONLY_IN_SCENES).costs
        if not unseen.any():
            state.set_order(order)
            return finish(state, scene_ends(scene), thinned(stages.KEEP_CROSSINGS, graph))
        run(state, clearing, state.points_around(np.flatnonzero(unseen), rounds % 2))
        low, high = clearing.ramps["scene_crossing"]
        clearing = replace(clearing, ramps={"scene_crossing": (2 * low, 2 * high)})
    return None


def _crossing_ends(state: State) -> Ints:
    """Four vertices for each crossing that a scene shows."""
    pairs, _ = nearby_pieces(state, CROSSINGS_ONLY._replace(angle=0.0))
    return state.pieces.spans[pairs[together(state, pairs), :2], :2].reshape(-1, 4).astype(np.int64)


def _keeping_crossings_on(state: State, order: Ints, scene: Ints) -> Ints:
    """Each scene ends with a few vertices for which the ends of its crossings must wait."""
    graph, fours = state.graph, _crossing_ends(state)
    last, lateness = last_times(graph, scene), np.zeros(graph.n, np.int64)
    for now in range(int(scene.max()) + 1):
        own = np.bincount(fours[scene[fours].max(axis=1) == now].ravel(), minlength=graph.n)
        leaving = own * (last == now)  # the crossings of each vertex that nothing yet keeps on
        while True:
            kept = np.bincount(graph.edges.ravel(), leaving[graph.edges[:, ::-1].ravel()], graph.n)
            worth = np.where((scene == now) & (lateness == 0), kept / (1 + own), 0)
            if not worth.any():
                break
            vertex = int(worth.argmax())
            lateness[vertex], leaving[graph.neighbours[vertex]] = 1 + leaving.sum(), 0
    return order[np.lexsort((lateness[order], scene[order]))]


def _showing_crossings(state: State, order: Ints, scene: Ints) -> Ints:
    """An order with the same scenes in which as many crossings as can be found have a frame."""
    graph, rng, fours = state.graph, state.rng, _crossing_ends(state)

    def lateness(step: Ints) -> tuple[Ints, Ints]:
        last = last_times(graph, step)
        return np.maximum(step[fours].max(axis=1) - last[fours].min(axis=1), 0), last

    step = steps_of(order)
    late, last = lateness(step)
    for _ in range(_REORDERINGS):
        if not late.any():
            break
        state.problem.budget.check()
        # Either the last of the four comes sooner, or the first to leave has longer to wait.
        four = fours[rng.choice(np.flatnonzero(late))]
        latecomer, leaver = four[step[four].argmax()], four[last[four].argmin()]
        time = step.astype(float)
        if rng.random() < 0.5:
            time[latecomer] = last[leaver] - 0.5 - rng.integers(_EARLIER)
        else:
            time[rng.choice(graph.neighbours[leaver])] = (
                step[latecomer] + 0.5 + rng.integers(_LATER)
            )
        moved = steps_of(np.lexsort((time, scene)))
        tried = lateness(moved)
        if np.count_nonzero(tried[0]) <= np.count_nonzero(late) + (rng.random() < _WORSE_TAKEN):
            step, (late, last) = moved, tried
    return np.argsort(step)
