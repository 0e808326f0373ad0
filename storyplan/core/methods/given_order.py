"""The paper's second problem: the order is given, and only the drawing is to be found."""

from contextlib import suppress

from storyplan.core.budget import OutOfSteps
from storyplan.core.draft import Draft
from storyplan.core.graph import Ints
from storyplan.core.layout.routing import route
from storyplan.core.methods import planar
from storyplan.core.methods.anneal import anneal_order, show, tries_for
from storyplan.core.methods.exact import FixedOrder, Refusal
from storyplan.core.methods.exact.witness import witness_of
from storyplan.core.order.width import width_of
from storyplan.core.search import Search
from storyplan.errors import Impossible, Undecided

_STEPS, _STEPS_A_VERTEX = 4_000_000, 2000  # of the exact search: some twenty seconds
_LAST_TRIES = 8  # of the annealer, where the exact search gave no answer


def plan_in_order(search: Search, order: Ints) -> None:
    """Leave a draft in the search, or raise `Impossible` or `Undecided`."""
    graph, kind, method = search.graph, search.constraints.frames, search.method
    search.lower_bound = width = width_of(graph, order)
    steps = search.budget.steps(_STEPS + _STEPS_A_VERTEX * graph.n)
    problem = FixedOrder(graph, order, kind, search.constraints.max_width, steps)
    may_anneal = _may_anneal(problem)
    if may_anneal and method in ("auto", "anneal"):
        if draft := anneal_order(search, search.problem(width), order, 1):
            return search.offer(draft)
        if kind == "planar" and graph.planar and method == "auto":
            return show(search, planar.construct(graph, order), free_order=False)
    answer = None
    if method != "anneal" or not may_anneal:
        with suppress(OutOfSteps):
            answer = problem.decide()
    if isinstance(answer, Refusal):
        raise _impossible(search, problem, answer)
    if answer:
        drawing = route(graph, order, answer.frames, search.budget)
        return show(search, Draft(graph, order, drawing, "exact", "grid"), free_order=False)
    tries = tries_for(search, _LAST_TRIES) if may_anneal else 0
    if draft := anneal_order(search, search.problem(width), order, tries, bends=True):
        return search.offer(draft)
    if method == "anneal":
        raise Undecided("annealing found no drawing of this order; try --method auto", width)
    raise Undecided(
        f"no drawing of this order was found, and its frames of up to {width + 1} vertices are "
        "too large to decide; try a larger --effort"
        + (", or --allow-crossings" if kind == "planar" else ""),
        width,
    )


def _may_anneal(problem: FixedOrder) -> bool:
    """Not in vain. The annealer sees only crossings and enclosed vertices, and so no cycle."""
    try:
        return not (problem.unfit_frame if problem.kind == "forest" else problem.evident)
    except OutOfSteps:
        return False


def _impossible(search: Search, problem: FixedOrder, refusal: Refusal) -> Impossible:
    """`{vertex}` is left in the reason, for whoever knows the vertex's name."""
    cause = {
        "width": f"its frame holds more than {problem.width + 1} vertices",
        "kind": f"its frame is not {'a forest' if problem.kind == 'forest' else problem.kind}",
        "embedding": "however the earlier frames are drawn, it cannot reach all its neighbours"
        + " and keep every vertex on the outer face" * (problem.kind == "outerplanar"),
    }[refusal.cause]
    doubt = "" if refusal.earliest else " (an earlier step may fail too)"
    reason = f"in this order, vertex {{vertex}} cannot be added at step {refusal.step}: {cause}"
    too_wide = refusal.cause == "width"
    # With crossings allowed the story goes on, and nobody would see a small witness.
    unseen = search.constraints.allow_crossings and not too_wide
    witness = problem.order.tolist() if unseen else witness_of(problem, refusal, search.budget)
    return Impossible(
        reason + doubt,
        tuple(witness),
        refusal.step,
        vertex=int(problem.order[refusal.step - 1]),
        assumes={"order": "given"} | ({"max_width": problem.width} if too_wide else {}),
    )
