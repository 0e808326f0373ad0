"""The choice of method. `auto` runs from cheap to dear, and the job keeps the best draft so far."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NoReturn

from storyplan.core.draft import Draft
from storyplan.core.effort import OutOfSteps
from storyplan.core.graph import Graph
from storyplan.core.job import SMALL, Job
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
from storyplan.errors import Impossible, Undecided
from storyplan.progress import report

# Steps of the exact search, of which it takes about 200,000 a second.
_QUICK, _THOROUGH = 100_000, 1_500_000


def plan_in_any_order(job: Job) -> None:
    """Leave a draft in the job, or raise `Impossible` or `Undecided`."""
    method = job.options.method
    if method in guaranteed.METHODS:
        guaranteed.by_name(job, method)
    else:
        _refuse_cliques(job)
        _METHODS[method](job)
    if not job.best:
        raise Undecided(_what_is_known(job), job.lower_bound)


def _what_is_known(job: Job) -> str:
    options = job.options
    if options.max_width is not None:
        known = f"no plan of width at most {options.max_width} was found, and no proof against one"
        return f"{known}; try a larger --max-width or a longer --time-limit"
    advice = (
        "--method auto" if options.method != "auto" else "a longer --time-limit, another --seed"
    )
    return (
        f"no plan was found, and no proof against one; any plan has width at least "
        f"{job.lower_bound}. Try {advice}{_way_on(job, ', or ')}"
    )


def _way_on(job: Job, lead: str) -> str:
    kind = job.options.frames
    return lead + ("--allow-crossings" if kind == "planar" else "--frames planar")


def _auto(job: Job) -> None:
    guaranteed.as_insurance(job)
    refuse_if_too_wide(job)
    guaranteed.first_choice(job)
    if not job.best and job.graph.n > SMALL and job.graph.core(4) and not job.graph.planar:
        _refuse_dense_part(job, _QUICK // 5)
    tangled = not job.best and anneal.is_very_tangled(job, job.narrow.order)
    if not job.best and not tangled:
        anneal.at_least_width(job)
    if job.graph.n <= SMALL:
        _by_exact_search(job)
    if not job.best:
        guaranteed.as_fallback(job, annealing=not tangled)
    if not job.best:
        _refuse_dense_part(job, _QUICK)
        anneal.at_any_width(job, range(anneal.tries_for(job, 4)))
    if not job.best:
        _with_all_effort(job)
    elif job.graph.n <= 2 * SMALL:
        with suppress(OutOfSteps):
            _narrow_exactly(job, _QUICK)


def _with_all_effort(job: Job) -> None:
    _refuse_dense_part(job, _THOROUGH // 2)
    if job.options.frames == "planar" and job.options.max_width is None:
        reduced = kernel.reduce(
            job.graph, (*feedback_edges.RULES, vertex_cover.remove_twins), job.effort
        )
        if reduced.rounds:
            return _through_kernel(job, reduced, "kernels")
    first = anneal.tries_for(job, 4)
    anneal.at_any_width(job, range(first, round(3 * first * job.effort.scale)))
    if not job.best:
        _by_exact_search(job)
    if not job.best:
        anneal.with_bends(job)


def _by_annealing(job: Job) -> None:
    anneal.at_least_width(job)
    if not job.best:
        anneal.at_any_width(job, range(round(anneal.tries_for(job, 12) * job.effort.scale)))


def _by_exact_search(job: Job) -> None:
    """Existence first, then the least width, as far as the effort allows."""
    refuse_if_too_wide(job)
    with suppress(OutOfSteps):
        _narrow_exactly(job, _THOROUGH)


def _narrow_exactly(job: Job, work: int) -> None:
    graph, kind, steps = job.graph, job.options.frames, job.effort.steps(work)
    story = None
    width = job.best.width - 1 if job.best else job.most_width
    try:
        while width >= job.lower_bound:
            report("Searching exactly", 0, None)
            narrower = exact.search(graph, kind, width, steps)
            if narrower is None and not (story or job.best):
                _refuse(job, range(graph.n), job.options.max_width)
            if narrower is None:
                job.lower_bound = width + 1
                break
            story, width = narrower, narrower.width - 1
    finally:
        if story:
            drawing = route(graph, story.order, story.frames, job.effort)
            anneal.show(job, Draft(graph, story.order, drawing, "exact", "grid"))


def _by_kernel(rules: Sequence[kernel.Rule], name: str) -> Callable[[Job], None]:
    def method(job: Job) -> None:
        guaranteed.require(job.options.frames == "planar", name, "it holds for planar frames only")
        _through_kernel(job, kernel.reduce(job.graph, rules, job.effort), name)

    return method


def _through_kernel(job: Job, reduced: kernel.Kernel, name: str) -> None:
    options = replace(job.options, method="auto", layout="map", max_width=None)
    inner = Job(reduced.graph, options, job.effort)
    try:
        plan_in_any_order(inner)
    except Impossible as refusal:
        witness = tuple(reduced.names[vertex] for vertex in refusal.witness)  # type: ignore[call-overload]
        raise Impossible(refusal.reason, witness) from None
    except Undecided:
        return
    assert inner.best is not None
    job.lower_bound = max(job.narrow.lower_bound, job.lower_bound, inner.lower_bound)
    anneal.show(job, reduced.put_back(inner.best, job.effort).by(name))


_METHODS: dict[str, Callable[[Job], None]] = {
    "auto": _auto,
    "anneal": _by_annealing,
    "exact": _by_exact_search,
    "vertex-cover": _by_kernel(vertex_cover.RULES, "vertex-cover"),
    "feedback-edges": _by_kernel(feedback_edges.RULES, "feedback-edges"),
}


def _refuse_cliques(job: Job) -> None:
    kind = job.options.frames
    if kind == "planar" and job.graph.planar:
        return
    if clique := find_clique(job.graph, FORBIDDEN[kind]):
        cannot = {"planar": "be drawn without a crossing", "forest": "be a forest"}
        reason = (
            f"{len(clique)} vertices are all adjacent (K{len(clique)}), so some frame shows them "
            f"all, and it cannot {cannot.get(kind, 'be outerplanar')}{_way_on(job, '; try ')}"
        )
        raise Impossible(reason, tuple(clique))


def refuse_if_too_wide(job: Job) -> None:
    width = job.most_width
    if job.narrow.lower_bound > width:

        def too_wide(part: Graph) -> bool:
            return narrow_order(part, job.effort, width).lower_bound > width

        witness = obstacles.shrink(job.graph, range(job.graph.n), too_wide, most_tests=120)
        reason = (
            f"every order has width at least {job.narrow.lower_bound}, which is above "
            f"--max-width {width}"
        )
        raise Impossible(reason, tuple(witness))


def _refuse_dense_part(job: Job, work: int) -> None:
    report("Looking for an obstacle", 0, None)
    if part := obstacles.impossible_part(job.graph, job.options.frames, job.effort, work):
        _refuse(job, part, None)


def _refuse(job: Job, vertices: Sequence[int], width: int | None) -> NoReturn:
    kind = job.options.frames

    def refuted(part: Graph) -> bool:
        return obstacles.is_refuted(part, kind, width, job.effort.steps(_QUICK * 3))

    witness = obstacles.shrink(job.graph, vertices, refuted)
    within = "" if width is None else f" of width at most {width}"
    frames = "" if kind == "planar" else f" with {kind} frames"
    way_on = _way_on(job, "; try " if width is None else "; try a larger --max-width, or ")
    reason = (
        f"{len(witness)} vertices already have no plan{within}{frames}: a search of every order "
        f"and every embedding found none{way_on}"
    )
    raise Impossible(reason, tuple(witness))
