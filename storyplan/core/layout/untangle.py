"""From a layout of low stress to one with no crossing on show."""

import numpy as np

from storyplan.core.draft import Drawing
from storyplan.core.graph import Ints
from storyplan.core.layout.anneal.problem import SMALL, Problem
from storyplan.core.layout.anneal.stages import ROUGH, SEPARATE, UNTANGLE, moving_in_time, run
from storyplan.core.layout.anneal.state import State
from storyplan.core.layout.scenes import cut_scenes, scene_times
from storyplan.core.order.width import steps_of

_LEAST_RUN = 16  # steps seen at once at first: more give fewer scenes, and more to untangle
_SLOTS_A_STEP = 3  # free times between steps, for vertices to move into
_FAR_MOVES_UP_TO, _REACH = 200, 60  # in a larger graph a vertex moves at most so many steps
_HUB = 20  # a vertex of higher degree is expensive to move in time, and nearly always refused
_CLEAR_GAIN = 0.8  # a round that leaves a larger share of the crossings has failed
_SLACKENING, _MOST_SLACKENINGS = 0.7, 8  # each round weakens the springs by this factor
_MOST_HOPS = 3  # from a crossing to the points that move, widening round by round
_HOPELESS, _HOPELESS_A_VERTEX = 10, 1 / 12  # crossings, beyond which repairs seldom succeed


def in_order(problem: Problem, order: Ints, rng: np.random.Generator) -> State:
    """Anneal places for a fixed order. Crossings may remain.

    It starts with runs of steps shown at once, and cuts those only where a crossing will not
    yield, so that what comes out needs few scenes.
    """
    steps = steps_of(order)
    state = State(problem, Drawing(problem.first_places(rng)), order, rng)
    if problem.graph.n > SMALL:
        state.set_time(steps // max(_LEAST_RUN, int(state.crowd.max())))
        run(state, ROUGH)
        state.set_time(steps)
        state.set_time(scene_times(steps, cut_scenes(state, ROUGH.weights, np.inf)))
    run(state, SEPARATE)
    state.set_time(steps)
    return state


def spread_in_time(state: State) -> int:
    """Leave free times between the steps; return how far a vertex may move at once."""
    n = state.graph.n
    state.set_time(steps_of(state.order) * _SLOTS_A_STEP, n * _SLOTS_A_STEP)
    return _SLOTS_A_STEP * (n if n <= _FAR_MOVES_UP_TO else _REACH)


def is_hopeless(state: State, crossings: int) -> bool:
    return crossings > _HOPELESS + _HOPELESS_A_VERTEX * state.graph.n


def untangle(state: State, patience: int, width: int | None = None) -> bool:
    """Heat and cool the points near crossings until none is left; True if that works.

    With a `width`, vertices also move in time, and wider frames are priced out. It gives up after
    `patience` rounds that bring no clear gain.
    """
    reach = 0 if width is None else spread_in_time(state)
    most = state.graph.n if width is None else width + 1
    fewest, rounds, failures = np.inf, 0, 0
    while True:
        count, faulty = state.faults()
        count += int(np.maximum(state.crowd - most, 0).max())
        failures += (count > _CLEAR_GAIN * fewest) + (rounds > 0 and is_hopeless(state, count))
        fewest = min(fewest, count)
        if not count or failures >= patience:
            state.set_order(state.order)
            return not count
        points = state.points_around(faulty, 1 + rounds % _MOST_HOPS)
        vertices = points[points < state.graph.n]

        def movers(vertices: Ints = vertices) -> Ints:
            some = np.union1d(vertices, state.crowding(most))
            return some[state.graph.degrees[some] <= _HUB]

        slack = _SLACKENING ** min(rounds, _MOST_SLACKENINGS)
        stage = UNTANGLE.weighing(springs=slack, straying=slack, crowded_from=float(most))
        run(state, stage, points, moving_in_time(state, reach, movers))
        rounds += 1
