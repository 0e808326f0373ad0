"""The choice of method. `auto` runs from cheap to dear, and the job keeps the best draft so far."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NoReturn

from storyplan.core.budget import OutOfSteps
from storyplan.core.draft import Draft
from storyplan.core.graph import Graph
from storyplan.core.layout.routing import route
from storyplan.core.methods import (
    anneal,
    exact,
    feedback_edges,
    guaranteed,
    kernel,
    obstacles,
    vertex_cover,
)
from storyplan.core.methods.cliques import FORBIDDEN, find_clique
from storyplan.core.order.narrow import narrow_order
from storyplan.core.search import SMALL, Search
from storyplan.errors import Impossible, Undecided
from storyplan.progress import report

# Steps of the exact search, of which it takes about 200,000 a second.
_QUICK, _THOROUGH = 100_000, 1_500_000


def plan_in_any_order(search: Search) -> None:
    """Leave a draft in the job, or raise `Impossible` or `Undecided`."""
    method = search.options.method
    if method in guaranteed.METHODS:
        guaranteed.by_name(search, method)
    else:
        _refuse_cliques(search)
        _METHODS[method](search)
    if not search.best:
        raise Undecided(_what_is_known(search), search.lower_bound)


def _what_is_known(search: Search) -> str:
    options = search.options
    if options.max_width is not None:
        known = f"no plan of width at most {options.max_width} was found, and no proof against one"
        return f"{known}; try a larger --max-width or a longer --time-limit"
    advice = (
        "--method auto" if options.method != "auto" else "a longer --time-limit, another --seed"
    )
    return (
        f"no plan was found, and no proof against one; any plan has width at least "
        f"{search.lower_bound}. Try {advice}{_way_on(search, ', or ')}"
    )


def _way_on(search: Search, lead: str) -> str:
    kind = search.options.frames
    return lead + ("--allow-crossings" if kind == "planar" else "--frames planar")


def _auto(search: Search) -> None:
    guaranteed.as_insurance(search)
    refuse_if_too_wide(search)
    guaranteed.first_choice(search)
    if (
        not search.best
        and search.graph.n > SMALL
        and search.graph.core(4)
        and not search.graph.planar
    ):
        _refuse_dense_part(search, _QUICK // 5)
    tangled = not search.best and anneal.is_very_tangled(search, search.narrow.order)
    if not search.best and not tangled:
        anneal.at_least_width(search)
    if search.graph.n <= SMALL:
        _by_exact_search(search)
    if not search.best:
        guaranteed.as_fallback(search, annealing=not tangled)
    if not search.best:
        _refuse_dense_part(search, _QUICK)
        anneal.at_any_width(search, range(anneal.tries_for(search, 4)))
    if not search.best:
        _with_all_effort(search)
    elif search.graph.n <= 2 * SMALL:
        with suppress(OutOfSteps):
            _narrow_exactly(search, _QUICK)


def _with_all_effort(search: Search) -> None:
    _refuse_dense_part(search, _THOROUGH // 2)
    if search.options.frames == "planar" and search.options.max_width is None:
        reduced = kernel.reduce(
            search.graph, (*feedback_edges.RULES, vertex_cover.remove_twins), search.budget
        )
        if reduced.rounds:
            return _through_kernel(search, reduced, "kernels")
    first = anneal.tries_for(search, 4)
    anneal.at_any_width(search, range(first, round(3 * first * search.budget.scale)))
    if not search.best:
        _by_exact_search(search)
    if not search.best:
        anneal.with_bends(search)


def _by_annealing(search: Search) -> None:
    anneal.at_least_width(search)
    if not search.best:
        anneal.at_any_width(
            search, range(round(anneal.tries_for(search, 12) * search.budget.scale))
        )


def _by_exact_search(search: Search) -> None:
    """Existence first, then the least width, as far as the effort allows."""
    refuse_if_too_wide(search)
    with suppress(OutOfSteps):
        _narrow_exactly(search, _THOROUGH)


def _narrow_exactly(search: Search, work: int) -> None:
    graph, kind, steps = search.graph, search.options.frames, search.budget.steps(work)
    story = None
    width = search.best.width - 1 if search.best else search.most_width
    try:
        while width >= search.lower_bound:
            report("Searching exactly", 0, None)
            narrower = exact.search(graph, kind, width, steps)
            if narrower is None and not (story or search.best):
                _refuse(search, range(graph.n), search.options.max_width)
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
            search.options.frames == "planar", name, "it holds for planar frames only"
        )
        _through_kernel(search, kernel.reduce(search.graph, rules, search.budget), name)

    return method


def _through_kernel(search: Search, reduced: kernel.Kernel, name: str) -> None:
    options = replace(search.options, method="auto", layout="map", max_width=None)
    inner = Search(reduced.graph, options, search.budget)
    try:
        plan_in_any_order(inner)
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


def _refuse_cliques(search: Search) -> None:
    kind = search.options.frames
    if kind == "planar" and search.graph.planar:
        return
    if clique := find_clique(search.graph, FORBIDDEN[kind]):
        cannot = {"planar": "be drawn without a crossing", "forest": "be a forest"}
        reason = (
            f"{len(clique)} vertices are all adjacent (K{len(clique)}), so some frame shows them "
            f"all, and it cannot {cannot.get(kind, 'be outerplanar')}{_way_on(search, '; try ')}"
        )
        raise Impossible(reason, tuple(clique))


def refuse_if_too_wide(search: Search) -> None:
    width = search.most_width
    if search.narrow.lower_bound > width:

        def too_wide(part: Graph) -> bool:
            return narrow_order(part, search.budget, width).lower_bound > width

        witness = obstacles.shrink(search.graph, range(search.graph.n), too_wide, most_tests=120)
        reason = (
            f"every order has width at least {search.narrow.lower_bound}, which is above "
            f"--max-width {width}"
        )
        raise Impossible(reason, tuple(witness))


def _refuse_dense_part(search: Search, work: int) -> None:
    report("Looking for an obstacle", 0, None)
    if part := obstacles.impossible_part(search.graph, search.options.frames, search.budget, work):
        _refuse(search, part, None)


def _refuse(search: Search, vertices: Sequence[int], width: int | None) -> NoReturn:
    kind = search.options.frames

    def refuted(part: Graph) -> bool:
        return obstacles.is_refuted(part, kind, width, search.budget.steps(_QUICK * 3))

    witness = obstacles.shrink(search.graph, vertices, refuted)
    within = "" if width is None else f" of width at most {width}"
    frames = "" if kind == "planar" else f" with {kind} frames"
    way_on = _way_on(search, "; try " if width is None else "; try a larger --max-width, or ")
    reason = (
        f"{len(witness)} vertices already have no plan{within}{frames}: a search of every order "
        f"and every embedding found none{way_on}"
    )
    raise Impossible(reason, tuple(witness))
