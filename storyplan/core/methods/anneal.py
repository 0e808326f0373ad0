"""The practical path: a narrow order, annealed places, and moves in time where that fails."""

from functools import partial

from storyplan.core.budget import OutOfSteps
from storyplan.core.draft import Draft, Drawing
from storyplan.core.graph import Ints
from storyplan.core.layout.anneal import in_order, is_hopeless, untangle
from storyplan.core.layout.bends import bend_stubborn_edges, straighten, with_shortcuts
from storyplan.core.layout.board import Board
from storyplan.core.layout.canvas import Canvas
from storyplan.core.layout.cost import Prices
from storyplan.core.layout.finish import finish
from storyplan.core.layout.relax import relax
from storyplan.core.order.frames import Prefixes, first_bad_step, of_kind
from storyplan.core.order.width import width_of
from storyplan.core.search import SMALL, Search
from storyplan.progress import report

# A map whose least gap is a smaller share of its side (9 pixels in 800) is too cramped to read.
READABLE = 0.011


def tries_for(search: Search, usual: int) -> int:
    return max(1, round(usual * min(1.0, 100 / search.graph.n, 300 / max(1, search.graph.m))))


def is_very_tangled(search: Search, order: Ints) -> bool:
    """Does a layout of low stress show so many crossings that annealing seldom removes them?"""
    if search.graph.m < 60:
        return False
    canvas, rng = search.canvas(0), search.budget.rng(8)
    board = Board(canvas, Drawing(canvas.stress.layout(rng)), order, rng)
    sample = search.graph.n + rng.permutation(search.graph.m)[:5000]
    crossings = board.survey(Prices(radius=0.0), chosen=sample).crossings.sum() / 2
    return bool(crossings > 30 + len(sample) / 5)


def _attempt(canvas: Canvas, order: Ints, widths: list[int], number: int) -> Draft | Board:
    """A straight draft, in this order or one within the first width that works; else the wreck."""
    board = in_order(canvas, order, canvas.budget.rng(1, number))
    if untangle(board, patience=2) or any(untangle(board, 3, width) for width in widths):
        return finish(board)
    return board


def anneal_order(
    search: Search,
    canvas: Canvas,
    order: Ints,
    tries: int,
    widths: list[int] | None = None,
    bends: bool = False,
) -> Draft | None:
    """Anneal places for an order. With `widths` it may change, keeping within each in turn."""
    widths = widths if widths and canvas.frames == "planar" else []
    together = 2 if SMALL < search.graph.n <= 1000 else 1
    wrecks = []
    for first in range(0, tries, together):
        report("Placing vertices", first, tries)
        numbers = range(first, first + together)
        results = search.budget.each([partial(_attempt, canvas, order, widths, i) for i in numbers])
        if drafts := [result for result in results if isinstance(result, Draft)]:
            return min(drafts, key=lambda draft: (draft.width, _flaws(draft)))
        wrecks += [result for result in results if isinstance(result, Board)]
        if all(is_hopeless(wreck, 2 * wreck.faults()[0]) for wreck in wrecks):
            break
    for wreck in sorted(wrecks, key=lambda board: board.faults()[0])[:3] if bends else ():
        if board := bend_stubborn_edges(wreck):
            return finish(board)
    return None


def _flaws(draft: Draft) -> float:
    """Fewer scenes are better, as long as they are not cramped."""
    return (len(draft.scenes) + 3) / max(1e-9, min(0.3, draft.clearance * draft.graph.n**0.5))


def show(search: Search, guaranteed: Draft, free_order: bool = True) -> None:
    """Offer a readable form of a guaranteed draft: annealed anew, else relaxed from it."""
    search.offer(guaranteed)
    order, canvas = guaranteed.order, search.canvas(guaranteed.width)
    widths = [guaranteed.width] * free_order
    bent = bool(guaranteed.drawing.bends)
    tries = tries_for(search, 6 if bent else 2) if bent or not is_very_tangled(search, order) else 0
    draft = anneal_order(search, canvas, order, tries, widths, bends=bent)
    if draft:
        search.offer(draft.by(guaranteed.method))
    if (
        not draft
        or draft.drawing.bends
        or draft.clearance < min(READABLE, 0.1 / search.graph.n**0.5)
    ):
        search.offer(relaxed_from(search.canvas_to_relax_on(guaranteed.width), guaranteed))


def relaxed_from(canvas: Canvas, draft: Draft) -> Draft:
    report("Relaxing the drawing", 0, None)
    whole = draft.method == "planar" and draft.layout == "grid" and canvas.layout == "map"
    drawing = with_shortcuts(canvas, draft.drawing, draft.order)
    board = relax(canvas, drawing, draft.order, 1 + draft.width * whole)
    return finish(straighten(board)).by(draft.method)


def restage(search: Search) -> None:
    """Where `auto` has made a map that is too cramped, try the same order on a stage."""
    best = search.best
    if not best or search.options.layout != "auto" or best.layout != "map" or best.crossings:
        return
    if best.clearance < READABLE and search.canvas(best.width).layout == "map":
        stage = search.canvas(best.width).as_stage(best.width)
        tries = 0 if is_very_tangled(search, best.order) else 1
        draft = anneal_order(search, stage, best.order, tries) or relaxed_from(stage, best)
        if draft.clearance > 1.5 * best.clearance:
            search.prefer(draft.by(best.method))


def order_of_kind(search: Search, number: int = 0) -> Ints | None:
    """A narrow order whose frames are each of the right kind, if a beam finds one."""
    graph, steps = search.graph, search.budget.steps(200_000 + 2000 * search.graph.n)
    allowed = of_kind(graph, search.options.frames, steps)
    try:
        if not number and first_bad_step(graph, search.narrow.order, allowed) is None:
            return search.narrow.order
        prefixes = Prefixes(graph, allowed, search.most_width, steps)
        beam = max(2, min(10 + 15 * number, 4000 // graph.n))
        return prefixes.narrow_order(beam, search.budget.rng(2, number))
    except OutOfSteps:
        return None


def at_least_width(search: Search) -> None:
    """The first try: a straight plan that is as narrow as the narrowest order."""
    order = search.narrow.order if search.options.frames == "planar" else order_of_kind(search)
    if order is not None and (width := width_of(search.graph, order)) <= search.most_width:
        tries = 1 if search.graph.n <= SMALL else tries_for(search, 4)
        if draft := anneal_order(search, search.canvas(width), order, tries, [width]):
            search.offer(draft)


def at_any_width(search: Search, rounds: range) -> None:
    """Further tries, from other orders, letting the width grow as far as is allowed."""
    for number in rounds:
        order = order_of_kind(search, number) if search.graph.n <= 400 else None
        if order is None and search.options.frames == "planar":
            order = search.narrow.order
        if order is None or (width := width_of(search.graph, order)) > search.most_width:
            continue
        widths = sorted(
            {min(search.most_width, w) for w in (width + 1, width * 5 // 4 + 2, 3 * width)}
        )
        canvas = search.canvas(width)
        result = _attempt(canvas, order, widths if canvas.frames == "planar" else [], 100 + number)
        if isinstance(result, Draft):
            search.offer(result)
        if isinstance(result, Draft) or is_hopeless(result, result.faults()[0]):
            return


def with_bends(search: Search) -> None:
    """The last resort where no exact answer is within reach."""
    order = order_of_kind(search)
    if order is not None and (width := width_of(search.graph, order)) <= search.most_width:
        widths = [min(search.most_width, 3 * width)]
        if draft := anneal_order(
            search, search.canvas(width), order, tries_for(search, 4), widths, True
        ):
            search.offer(draft)
