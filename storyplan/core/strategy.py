"""The choice of method. `auto` runs from cheap to expensive, keeping the best draft."""

from collections.abc import Callable, Sequence
from contextlib import suppress

import numpy as np

from storyplan.core.budget import OutOfSteps, OutOfTime
from storyplan.core.constraints import Constraints
from storyplan.core.draft import Draft, Drawing
from storyplan.core.layout.anneal.problem import SMALL
from storyplan.core.layout.routing import route
from storyplan.core.methods import (
    anneal,
    exact,
    feedback_edges,
    guaranteed,
    kernel,
    refusals,
    vertex_cover,
)
from storyplan.core.methods.few_panels import fit_panels
from storyplan.core.methods.given_order import plan_in_order
from storyplan.core.methods.relaxed import tell_with_crossings
from storyplan.core.options import GRID_METHODS
from storyplan.core.order.width import width_of
from storyplan.core.search import Search
from storyplan.errors import Impossible, Undecided
from storyplan.progress import report

# Steps of the exact search, of which it takes about 200,000 a second.
_GLANCE, _QUICK, _THOROUGH = 20_000, 100_000, 1_500_000
_TRIES, _ALL_TRIES = 4, 12  # of the annealer at any width: at first, and in the end
_DENSE_CORE = 4  # only a graph with a part of this least degree gets an early look for an obstacle
_WITHOUT_CROSSINGS_SHARE = 0.5  # of a time limit, where a story with crossings may have to follow


def find_drafts(search: Search) -> None:
    """Leave a draft in the search, or raise `Impossible`, `Undecided` or `OutOfTime`."""
    constraints = search.constraints
    if not search.graph.n:
        search.lower_bound = -1
        return search.offer(Draft(search.graph, np.arange(0), Drawing(np.empty((0, 2))), "planar"))
    if constraints.given:
        from storyplan.core.methods.given_drawing import plan_on_places

        return plan_on_places(search)
    try:
        with search.budget.only(_WITHOUT_CROSSINGS_SHARE if constraints.allow_crossings else 1.0):
            _without_crossings(search)
    except (Impossible, Undecided, OutOfTime) as failure:
        if not constraints.allow_crossings:
            raise
        _with_what_is_left(search, failure)
    if constraints.panels:
        fit_panels(search)
    else:
        anneal.restage(search)


def _with_what_is_left(search: Search, failure: Exception) -> None:
    """The search for a plan has stopped, with half the time or more still to use."""
    order = search.constraints.order
    if search.reserve:
        search.offer(search.reserve)
    if search.best and search.best.layout == "grid" != search.layout:
        anneal.show(search, search.best, free_order=order is None)
    if not search.best:
        if order is None:
            refusals.if_too_wide(search)
        tell_with_crossings(search, search.narrow.order if order is None else order)
    if not search.best:
        raise failure


def _without_crossings(search: Search) -> None:
    constraints, method, grid = search.constraints, search.method, search.layout == "grid"
    order = constraints.order
    if order is None and constraints.precedence and (grid or method == "planar"):
        order = search.narrow.order
    if order is not None:
        narrow_enough = width_of(search.graph, order) <= search.most_width
        by_theorem = narrow_enough and (grid or method == "planar")
        _in_order(search, order, guaranteed.in_order if by_theorem else plan_in_order)
    elif grid and method == "auto":
        guaranteed.on_the_grid(search)
    else:
        _in_any_order(search)
    if not search.best:
        raise Undecided(f"this method gives no plan of width at most {constraints.max_width}")


def _in_order(search: Search, order: np.ndarray, method: Callable[..., None]) -> None:
    """What is proved of an order counts only if the caller gave that order."""
    if search.constraints.order is not None:
        return method(search, order)
    bound = search.lower_bound
    try:
        with suppress(Impossible, Undecided):
            method(search, order)
    finally:
        search.lower_bound = bound


def _in_any_order(search: Search) -> None:
    if search.method in GRID_METHODS:
        guaranteed.by_name(search, search.method)
    else:
        refusals.if_it_has_a_clique(search)
        restricted = search.constraints.precedence or search.method == "auto"
        if restricted and not search.constraints.any_order:
            _in_a_preferred_order(search)
        if not search.best and not search.constraints.precedence:
            _METHODS[search.method](search)
    if not search.best:
        raise Undecided(_what_is_known(search), search.lower_bound)


def _in_a_preferred_order(search: Search) -> None:
    """Along arrows, from a start, or group by group: orders that the exact search cannot choose."""
    guaranteed.first_choice(search)
    if not search.best and not anneal.is_very_tangled(search, search.narrow.order):
        anneal.at_least_width(search)
        if not search.best:
            anneal.at_any_width(search, range(anneal.tries_for(search, _TRIES)))
    if not search.best and search.constraints.precedence:
        refusals.if_a_part_has_no_plan(search, _QUICK)
        if not search.constraints.may_give_up or search.graph.n <= SMALL or search.graph.planar:
            _in_order(search, search.narrow.order, plan_in_order)
    elif not search.best:
        search.forget_groups()


def _what_is_known(search: Search) -> str:
    if (width := search.constraints.max_width) is not None:
        known = f"no plan of width at most {width} was found, and no proof against one"
        return f"{known}; try a larger --max-width or more --effort"
    kind = "in such an order " if search.constraints.precedence else ""
    more = "--method auto" if search.method != "auto" else "more --effort"
    return (
        f"no plan {kind}was found, and no proof against one; any has width at least "
        f"{search.lower_bound}. Try {refusals.way_on(search)}, or {more}"
    )


def _auto(search: Search) -> None:
    graph = search.graph
    guaranteed.as_insurance(search)
    refusals.if_too_wide(search)
    guaranteed.first_choice(search)
    if not search.best and graph.n > SMALL and graph.core(_DENSE_CORE) and not graph.planar:
        refusals.if_a_part_has_no_plan(search, _GLANCE)
    tangled = not search.best and anneal.is_very_tangled(search, search.narrow.order)
    if not search.best and not tangled:
        anneal.at_least_width(search)
    if graph.n <= SMALL:
        _by_exact_search(search)
    if not search.best:
        guaranteed.as_fallback(search, annealing=not tangled)
    if not search.best:
        refusals.if_a_part_has_no_plan(search, _QUICK)
        anneal.at_any_width(search, range(anneal.tries_for(search, _TRIES)))
    if not search.best and not search.constraints.may_give_up:
        _with_all_effort(search)
    elif graph.n <= 2 * SMALL or (search.best and search.budget.depth > 1):
        with suppress(OutOfSteps):
            _narrow_exactly(search, _QUICK)


def _with_all_effort(search: Search) -> None:
    refusals.if_a_part_has_no_plan(search, _THOROUGH // 2)
    if search.constraints.frames == "planar" and search.constraints.max_width is None:
        rules = (*feedback_edges.RULES, vertex_cover.remove_twins)
        if (reduced := kernel.reduce(search.graph, rules, search.budget)).rounds:
            return _through_kernel(search, reduced, "kernels")
    anneal.at_any_width(search, range(anneal.tries_for(search, _TRIES), _all_tries(search)))
    if not search.best:
        _by_exact_search(search)
    if not search.best:
        anneal.with_bends(search)


def _all_tries(search: Search) -> int:
    """A long time limit buys more of them too."""
    return round(
        anneal.tries_for(search, _ALL_TRIES) * search.budget.scale / search.budget.depth**2
    )


def _by_annealing(search: Search) -> None:
    anneal.at_least_width(search)
    if not search.best:
        anneal.at_any_width(search, range(_all_tries(search)))


def _by_exact_search(search: Search) -> None:
    """Existence first, then the least width, as far as the effort allows."""
    refusals.if_too_wide(search)
    with suppress(OutOfSteps):
        _narrow_exactly(search, _THOROUGH)


def _narrow_exactly(search: Search, work: int) -> None:
    graph, kind, steps = search.graph, search.constraints.frames, search.budget.steps(work)
    story = None
    width = search.best.width - 1 if search.best else search.most_width
    try:
        while width >= search.lower_bound:
            report("Searching exactly", 0, None)
            narrower = exact.search(graph, kind, width, steps)
            if narrower is None and not (story or search.best):
                refusals.refuse(search, range(graph.n), search.constraints.max_width)
            if narrower is None:
                search.lower_bound = width + 1
                break
            story, width = narrower, narrower.width - 1
    finally:
        if story:
            drawing = route(graph, story.order, story.frames, search.budget)
            anneal.show(search, Draft(graph, story.order, drawing, "exact", "grid"))


def _by_kernel(rules: Sequence[kernel.Rule], name: str) -> Callable[[Search], None]:
    def method(search: Search) -> None:
        guaranteed.require(
            search.constraints.frames == "planar", name, "it holds for planar frames only"
        )
        _through_kernel(search, kernel.reduce(search.graph, rules, search.budget), name)

    return method


def _through_kernel(search: Search, reduced: kernel.Kernel, name: str) -> None:
    inner = Search(reduced.graph, Constraints(), search.budget, layout="map")
    try:
        _in_any_order(inner)
    except Impossible as refusal:
        witness = tuple(reduced.names[vertex] for vertex in refusal.witness)  # type: ignore[call-overload]
        raise Impossible(refusal.reason, witness) from None
    except Undecided:
        return
    assert inner.best is not None
    search.lower_bound = max(search.narrow.lower_bound, search.lower_bound, inner.lower_bound)
    anneal.show(search, reduced.put_back(inner.best, search.budget).by(name))


_METHODS: dict[str, Callable[[Search], None]] = {
    "auto": _auto,
    "anneal": _by_annealing,
    "exact": _by_exact_search,
    "vertex-cover": _by_kernel(vertex_cover.RULES, "vertex-cover"),
    "feedback-edges": _by_kernel(feedback_edges.RULES, "feedback-edges"),
}
