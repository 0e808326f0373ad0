"""Stories with crossings, for graphs that have no plan: the same annealer, counting them.

It runs hotter and with weaker springs, and vertices move in time throughout.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from storyplan.core.draft import Draft, Drawing
from storyplan.core.graph import Graph, Ints
from storyplan.core.layout.anneal import stages
from storyplan.core.layout.anneal.problem import Problem
from storyplan.core.layout.anneal.stages import Stage, moving_in_time, run, thinned
from storyplan.core.layout.anneal.state import State
from storyplan.core.layout.crossed_panels import in_crossed_panels
from storyplan.core.layout.finish import as_draft, finish
from storyplan.core.layout.untangle import spread_in_time
from storyplan.core.order.width import width_of
from storyplan.core.search import Search, rank
from storyplan.progress import report

_WIDER = 2  # frames may be so many times as large as the narrowest order's, to save crossings
_CROWDING = 1.0
_LONG_SCENE = 6  # steps; panels that hold more need a search of their own
_TRIES = ((200, 4), (1000, 2))  # up to so many edges, so many tries; beyond, one
# Beyond this many edges sweeps fall off by this power, down to this share, to end in seconds.
_FULL_SWEEPS_UP_TO, _FALL_OFF, _LEAST_SHARE = 160, 1.3, 0.2
_MANY_POINTS = 1000  # with more, vertices try fewer times


def tell_with_crossings(search: Search, order: Ints) -> None:
    graph, budget, width = search.graph, search.budget, width_of(search.graph, order)
    problem, most = search.problem(width), min(search.most_width, _WIDER * (width + 1))
    # A plain story first, so that a time limit finds one in hand.
    rng = budget.rng(5)
    plain = State(problem, Drawing(problem.first_places(rng)), order, rng)
    run(plain, stages.SKETCH.weighing(thinned(stages.SKETCH.weights, graph)))
    search.offer(as_draft(plain, order, np.arange(1, len(order) + 1), count=True))
    if _LONG_SCENE * (search.constraints.most_panels or graph.n) < graph.n:
        return
    report("Removing crossings", 0, None)
    tries = round(next((tries for edges, tries in _TRIES if graph.m <= edges), 1) * budget.depth)
    tasks = [partial(_attempt, problem, order, most, number) for number in range(tries)]
    for first in range(0, tries, 2):
        for draft in budget.each(tasks[first : first + 2]):
            search.offer(draft)


def _attempt(problem: Problem, order: Ints, width: int, number: int) -> Draft:
    graph, rng = problem.graph, problem.budget.rng(5, number)
    state = State(problem, Drawing(problem.first_places(rng)), order, rng)
    reach = spread_in_time(state) if problem.constraints.order is None else 0
    stage = _fitted(stages.REDUCE_CROSSINGS, graph)
    stage = replace(stage, time_moves=stage.time_moves - (graph.n > _MANY_POINTS))
    stage = stage.weighing(crowding=_CROWDING, crowded_from=width + 1.0)
    run(state, stage, None, moving_in_time(state, reach, lambda: np.arange(graph.n)))
    state.set_order(state.order)
    return finish(state, weights=thinned(stages.KEEP_CROSSINGS, graph))


def crossed_panels(search: Search, problem: Problem, guide: Ints, panels: int) -> Draft | None:
    """The draft with the fewest crossings that some tries find in that many scenes."""
    stage, tries = _fitted(stages.CROSSED_SCENES, search.graph), round(2 * search.budget.depth)
    tasks = [partial(in_crossed_panels, problem, guide, panels, i, stage) for i in range(tries)]
    drafts = [replace(d, by_panels=True) for d in search.budget.each(tasks) if d]
    return min(filter(search.admits, drafts), key=rank, default=None)


def _fitted(stage: Stage, graph: Graph) -> Stage:
    share = min(1.0, max(_LEAST_SHARE, (_FULL_SWEEPS_UP_TO / max(1, graph.m)) ** _FALL_OFF))
    return replace(stage, sweeps=round(stage.sweeps * share)).weighing(
        thinned(stage.weights, graph)
    )
