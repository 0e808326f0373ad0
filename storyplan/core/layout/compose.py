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
from storyplan.core.geometry import as_xy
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

    found = _first_with(problem, order_for)
    return found and as_it_stands(Draft(graph, found[1], found[0], "symmetry"), problem.budget)


def compose_in_panels(problem: Problem, panels: int) -> Draft | None:
    """A symmetric draft in at most that many scenes, if the graph has one."""
    graph, constraints, budget = problem.graph, problem.constraints, problem.budget

    def scenes_for(clashes: Ints, _: Steps) -> Ints | None:
        scene = scenes_by_sat(graph, clashes, panels, None, budget)
        if scene is None:
            return None
        return evened(graph, clashes, scene, np.argsort(scene), constraints, budget, panels)

    if not (found := _first_with(problem, scenes_for)):
        return None
    drawing, scene = found
    order = order_in_scenes(graph, ints(graph.components[0]), scene, constraints, budget)
    draft, _ = measured(Draft(graph, order, drawing, "symmetry"), budget)
    return replace(draft, scenes=tuple(scene_ends(scene).tolist()))


def _first_with(
    problem: Problem, times_for: Callable[[Ints, Steps], Ints | None]
) -> tuple[Drawing, Ints] | None:
    constraints = problem.constraints
    plain = constraints.groups is None and not (constraints.labels and constraints.labels.boxed)
    if constraints.frames != "planar" or problem.layout != "map":
        return None
    if not (plain and constraints.any_order):
        return None
    steps = problem.budget.steps(_STEPS * problem.graph.n**3)
    with suppress(OutOfSteps):
        for at in symmetric_drawings(problem)[:_MOST_TRIED]:
            if (times := times_for(clashing_sets(problem.graph, at), steps)) is not None:
                return Drawing(as_xy(at) * _RADIUS), times
    return None
