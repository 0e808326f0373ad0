"""Composed plans: the best-looking symmetric drawing for which there is a story.

A story suits a drawing if it never shows two crossing edges together, or an edge and a vertex too
near it. The drawing is fixed, so that is a search over orders or scenes alone.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from storyplan.core.budget import OutOfSteps, Steps
from storyplan.core.draft import Draft, Drawing
from storyplan.core.geometry import Points, as_xy
from storyplan.core.graph import Ints, ints, mask_of
from storyplan.core.layout.anneal.problem import Problem
from storyplan.core.layout.initial.symmetric import clashing_sets, symmetric_drawings
from storyplan.core.layout.untouched import as_it_stands, measured
from storyplan.core.order.fixed.local_search import evened
from storyplan.core.order.fixed.sat import scenes_by_sat
from storyplan.core.order.frames import Prefixes
from storyplan.core.order.in_scenes import order_in_scenes, scene_ends

_MOST_TRIED = 60  # drawings; later ones seldom look symmetric enough to be worth it
_STEPS = 60  # for all of them, times the cube of the number of vertices
_RADIUS = 5  # of a drawing, so that its edges are some units long


def compose(problem: Problem, width: int) -> Draft | None:
    """A symmetric draft of at most that width, if the graph has one."""
    graph = problem.graph

    def order_for(clashes: Ints, steps: Steps) -> Ints | None:
        masks = [mask_of(clash) for clash in clashes.tolist()]
        allowed = lambda visible: all(mask & ~visible for mask in masks)  # noqa: E731
        return Prefixes(graph, allowed, width, steps).any_order()

    found = _first_with(problem, _drawings(problem), order_for)
    return found and as_it_stands(Draft(graph, found[1], found[0], "symmetry"), problem.budget)


def compose_in_panels(problem: Problem, counts: range) -> Draft | None:
    """A symmetric draft in the first of these numbers of scenes that has one."""
    drawings = _drawings(problem, only_the_best=True)
    return next(filter(None, (_in_panels(problem, drawings, count) for count in counts)), None)


def _in_panels(problem: Problem, drawings: Points, panels: int) -> Draft | None:
    graph, constraints, budget = problem.graph, problem.constraints, problem.budget

    def scenes_for(clashes: Ints, _: Steps) -> Ints | None:
        scene = scenes_by_sat(graph, clashes, panels, None, budget)
        if scene is None:
            return None
        return evened(graph, clashes, scene, np.argsort(scene), constraints, budget, panels)

    if not (found := _first_with(problem, drawings, scenes_for)):
        return None
    drawing, scene = found
    order = order_in_scenes(graph, ints(graph.components[0]), scene, constraints, budget)
    draft, _ = measured(Draft(graph, order, drawing, "symmetry"), budget)
    return replace(draft, scenes=tuple(scene_ends(scene).tolist()))


def _drawings(problem: Problem, only_the_best: bool = False) -> Points:
    constraints = problem.constraints
    boxed = constraints.labels and constraints.labels.boxed
    free = constraints.frames == "planar" and problem.layout == "map" and constraints.any_order
    if boxed or constraints.groups is not None or not free:
        return np.empty((0, problem.graph.n), complex)
    return symmetric_drawings(problem, only_the_best)[:_MOST_TRIED]


def _first_with(
    problem: Problem, drawings: Points, times_for: Callable[[Ints, Steps], Ints | None]
) -> tuple[Drawing, Ints] | None:
    steps = problem.budget.steps(_STEPS * problem.graph.n**3)
    with suppress(OutOfSteps):
        for at in drawings:
            if (times := times_for(clashing_sets(problem.graph, at), steps)) is not None:
                return Drawing(as_xy(at) * _RADIUS), times
    return None
