"""The practical path: a narrow order, annealed places, and moves in time where that fails."""

from functools import partial

from storyplan.core.budget import OutOfSteps
from storyplan.core.draft import Draft, Drawing
from storyplan.core.graph import Ints
from storyplan.core.layout.anneal.problem import SMALL, Problem
from storyplan.core.layout.anneal.state import CROSSINGS_ONLY, State
from storyplan.core.layout.bends import bend_stubborn_edges, straighten, with_shortcuts
from storyplan.core.layout.finish import finish
from storyplan.core.layout.relax import relax
from storyplan.core.layout.untangle import in_order, is_hopeless, untangle
from storyplan.core.order.frames import Prefixes, first_bad_step, of_kind
from storyplan.core.order.width import width_of
from storyplan.core.search import Search, rank
from storyplan.progress import report

# A map whose least gap is a smaller share of its side (9 pixels in 800) is too cramped to read.
READABLE = 0.011
_READABLE_WHEN_LARGE = 0.1  # the same, times the square root of the vertices, where that is less
_ALL_TRIES_UP_TO = (100, 300)  # vertices and edges; a larger graph gets fewer tries
_FIRST_TRIES, _TRIES_FOR_STRAIGHT, _TRIES_FOR_BENT = 4, 2, 6
_PAIRED_UP_TO = 1000  # vertices; tries come two at a time, and the better one is kept
_PATIENCE, _PATIENCE_IN_TIME = 2, 3  # fruitless rounds of untangling
_BENT_TRIES = 3  # of those that failed least, so many are given bends
# A stress layout is very tangled with more crossings than this many, and this share of its edges.
_TANGLED, _TANGLED_SHARE, _TANGLE_SAMPLE = 30, 0.2, 5000
_STAGE_GAIN = 1.5  # a stage must give so many times the clearance, to be worth losing the map
_STEPS, _STEPS_A_VERTEX = 200_000, 2000  # for an order whose frames are of the right kind
_FIRST_BEAM, _WIDER_BEAM, _BEAM_WORK, _BEAMS_UP_TO = 10, 15, 4000, 400
_WIDENINGS = ((1, 1), (1.25, 2), (3, 0))  # widths tried in turn: times the narrowest, plus


def tries_for(search: Search, usual: int) -> int:
    (vertices, edges), graph = _ALL_TRIES_UP_TO, search.graph
    share = min(1.0, vertices / graph.n, edges / max(1, graph.m))
    return max(1, round(usual * share * search.budget.depth))


def is_very_tangled(search: Search, order: Ints) -> bool:
    """Does a layout of low stress show so many crossings that annealing seldom removes them?"""
    if search.graph.m < 2 * _TANGLED:
        return False
    problem, rng = search.problem(0), search.budget.rng(8)
    state = State(problem, Drawing(problem.stress.layout(rng)), order, rng)
    sample = search.graph.n + rng.permutation(search.graph.m)[:_TANGLE_SAMPLE]
    crossings = state.survey(CROSSINGS_ONLY, chosen=sample).crossings.sum() / 2
    return bool(crossings > _TANGLED + _TANGLED_SHARE * len(sample))


def _attempt(problem: Problem, order: Ints, widths: list[int], number: int) -> Draft | State:
    """A straight draft, in this order or within the first width that works; else the failure."""
    state = in_order(problem, order, problem.budget.rng(1, number))
    if untangle(state, _PATIENCE) or any(
        untangle(state, _PATIENCE_IN_TIME, width) for width in widths
    ):
        return finish(state)
    return state


def anneal_order(
    search: Search,
    problem: Problem,
    order: Ints,
    tries: int,
    widths: list[int] | None = None,
    bends: bool = False,
) -> Draft | None:
    """Anneal places for an order. With `widths` it may change, keeping within each in turn."""
    widths = widths if widths and problem.constraints.frames == "planar" else []
    together = 2 if SMALL < search.graph.n <= _PAIRED_UP_TO else 1
    failed = []
    for first in range(0, tries, together):
        report("Placing vertices", first, tries)
        numbers = range(first, first + together)
        results = search.budget.each(
            [partial(_attempt, problem, order, widths, i) for i in numbers]
        )
        if drafts := [result for result in results if isinstance(result, Draft)]:
            return min(drafts, key=rank)
        failed += [result for result in results if isinstance(result, State)]
        if all(is_hopeless(state, 2 * state.faults()[0]) for state in failed):
            break
    for state in sorted(failed, key=lambda state: state.faults()[0])[:_BENT_TRIES] if bends else ():
        if bent := bend_stubborn_edges(state):
            return finish(bent)
    return None


def show(search: Search, guaranteed: Draft, free_order: bool = True) -> None:
    """Offer a readable form of a guaranteed draft: annealed anew, else relaxed from it."""
    search.offer(guaranteed)
    order, problem = guaranteed.order, search.problem(guaranteed.width)
    widths = [guaranteed.width] * free_order
    bent = bool(guaranteed.drawing.bends)
    tries = (
        tries_for(search, _TRIES_FOR_BENT if bent else _TRIES_FOR_STRAIGHT)
        if bent or not is_very_tangled(search, order)
        else 0
    )
    draft = anneal_order(search, problem, order, tries, widths, bends=bent)
    if draft:
        search.offer(draft.by(guaranteed.method))
    if (
        not draft
        or draft.drawing.bends
        or draft.clearance < min(READABLE, _READABLE_WHEN_LARGE / search.graph.n**0.5)
    ):
        search.offer(relaxed_from(search.problem_to_relax(guaranteed.width), guaranteed))


def relaxed_from(problem: Problem, draft: Draft) -> Draft:
    report("Relaxing the drawing", 0, None)
    whole = draft.method == "planar" and draft.layout == "grid" and problem.layout == "map"
    drawing = with_shortcuts(problem, draft.drawing, draft.order)
    state = relax(problem, drawing, draft.order, 1 + draft.width * whole)
    return finish(straighten(state)).by(draft.method)


def restage(search: Search) -> None:
    """Where `auto` has made a map that is too cramped, try the same order on a stage."""
    best = search.best
    if not best or search.layout != "auto" or best.layout != "map" or best.crossings:
        return
    if best.clearance < READABLE and search.problem(best.width).layout == "map":
        stage = search.problem(best.width).as_stage(best.width)
        tries = 0 if is_very_tangled(search, best.order) else 1
        draft = anneal_order(search, stage, best.order, tries) or relaxed_from(stage, best)
        if draft.clearance > _STAGE_GAIN * best.clearance:
            search.prefer(draft.by(best.method))


def order_of_kind(search: Search, number: int = 0) -> Ints | None:
    """A narrow order whose frames are each of the right kind, if a beam finds one."""
    graph, steps = search.graph, search.budget.steps(_STEPS + _STEPS_A_VERTEX * search.graph.n)
    allowed = of_kind(graph, search.constraints.frames, steps)
    try:
        if not number and first_bad_step(graph, search.narrow.order, allowed) is None:
            return search.narrow.order
        if not search.constraints.any_order:
            return None
        prefixes = Prefixes(graph, allowed, search.most_width, steps)
        beam = max(2, min(_FIRST_BEAM + _WIDER_BEAM * number, _BEAM_WORK // graph.n))
        return prefixes.narrow_order(beam, search.budget.rng(2, number))
    except OutOfSteps:
        return None


def at_least_width(search: Search) -> None:
    """The first try: a straight plan that is as narrow as the narrowest order."""
    order = search.narrow.order if search.constraints.frames == "planar" else order_of_kind(search)
    if order is not None and (width := width_of(search.graph, order)) <= search.most_width:
        tries = 1 if search.graph.n <= SMALL else tries_for(search, _FIRST_TRIES)
        if draft := anneal_order(search, search.problem(width), order, tries, [width]):
            search.offer(draft)


def at_any_width(search: Search, rounds: range) -> None:
    """Further tries, from other orders, letting the width grow as far as is allowed."""
    for number in rounds:
        order = order_of_kind(search, number) if search.graph.n <= _BEAMS_UP_TO else None
        if order is None and search.constraints.frames == "planar":
            order = search.narrow.order
        if order is None or (width := width_of(search.graph, order)) > search.most_width:
            continue
        widths = sorted(
            {min(search.most_width, w) for w in (int(a * width + b) for a, b in _WIDENINGS)}
        )
        problem = search.problem(width)
        result = _attempt(
            problem, order, widths if problem.constraints.frames == "planar" else [], 100 + number
        )
        if isinstance(result, Draft):
            search.offer(result)
        if isinstance(result, Draft) or is_hopeless(result, result.faults()[0]):
            return


def with_bends(search: Search) -> None:
    """The last resort where no exact answer is within reach."""
    order = order_of_kind(search)
    if order is not None and (width := width_of(search.graph, order)) <= search.most_width:
        widths = [min(search.most_width, int(_WIDENINGS[-1][0] * width))]
        if draft := anneal_order(
            search, search.problem(width), order, tries_for(search, _FIRST_TRIES), widths, True
        ):
            search.offer(draft)
