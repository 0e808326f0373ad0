"""The paper's second problem: the order is given, and only the drawing is to be found."""

from storyplan.core.budget import OutOfSteps, Steps
from storyplan.core.draft import Draft
from storyplan.core.graph import Ints
from storyplan.core.layout.routing import route
from storyplan.core.methods import exact, planar
from storyplan.core.methods.anneal import anneal_order, show, tries_for
from storyplan.core.order.frames import first_bad_step, of_kind
from storyplan.core.order.width import frame_sizes
from storyplan.core.search import Search
from storyplan.errors import Impossible, Undecided


def plan_in_order(search: Search, order: Ints) -> None:
    graph, kind, method = search.graph, search.options.frames, search.options.method
    sizes = frame_sizes(graph, order)
    search.lower_bound = width = int(sizes.max()) - 1
    too_wide = (
        int((sizes > search.most_width + 1).argmax()) + 1 if width > search.most_width else None
    )
    # The annealer sees only crossings and enclosed vertices, so it cannot tell a forest.
    steps = search.budget.steps(4_000_000 + 2000 * graph.n)
    refused = too_wide or (
        kind == "forest" and first_bad_step(graph, order, of_kind(graph, kind, steps))
    )
    annealing = method in ("auto", "anneal") and not refused
    if annealing and (draft := anneal_order(search, search.canvas(width), order, 1)):
        return search.offer(draft)
    if kind == "planar" and graph.planar and method == "auto" and not too_wide:
        return show(search, planar.construct(graph, order), free_order=False)
    try:
        story = (
            None if method == "anneal" and not refused else _decide(search, order, too_wide, steps)
        )
    except OutOfSteps:
        story = None
    if story:
        drawing = route(graph, order, story.frames, search.budget)
        return show(search, Draft(graph, order, drawing, "exact", "grid"), free_order=False)
    tries = 0 if refused else tries_for(search, 8)
    if draft := anneal_order(search, search.canvas(width), order, tries, bends=True):
        return search.offer(draft)
    if method == "anneal":
        raise Undecided("annealing found no drawing of this order; try --method auto", width)
    raise Undecided(
        f"no drawing of this order was found, and its frames of up to {width + 1} vertices are "
        "too large to decide; try a longer --time-limit, or --allow-crossings",
        width,
    )


def _decide(search: Search, order: Ints, too_wide: int | None, steps: Steps) -> exact.Story:
    graph, kind = search.graph, search.options.frames
    bad = first_bad_step(graph, order, of_kind(graph, kind, steps))
    limit = min(bad or graph.n + 1, too_wide or graph.n + 1) - 1
    result = exact.search_in_order(graph, order, kind, steps, limit)
    if isinstance(result, exact.Story):
        return result
    if result == too_wide:
        cause = f"its frame holds more than {search.most_width + 1} vertices"
    elif result == bad:
        cause = f"its frame is not {'a forest' if kind == 'forest' else kind}"
    else:
        cause = "however the earlier frames are drawn, the new vertex cannot be added"
    raise Impossible(f"in this order, step {result} cannot be drawn: {cause}", step=result)
