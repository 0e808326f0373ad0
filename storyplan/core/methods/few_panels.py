"""`--panels`: from a plan in hand to one with as few scenes as were asked for."""

from collections.abc import Callable, Iterator
from functools import partial

from storyplan.core.draft import Draft
from storyplan.core.graph import Ints, ints
from storyplan.core.layout.canvas import Canvas
from storyplan.core.layout.compose import compose_in_panels
from storyplan.core.layout.finish import finish
from storyplan.core.layout.panels import in_panels, in_panels_in_order
from storyplan.core.layout.relax import relax
from storyplan.core.methods import planar
from storyplan.core.methods.relaxed import crossed_panels
from storyplan.core.search import Search
from storyplan.errors import Undecided
from storyplan.progress import report

# With crossings, one panel can always hold everything. "Fewest" stops at this many times as many.
_MORE_CROSSINGS = 1.25


def fit_panels(search: Search) -> None:
    assert search.best is not None
    asked, start = search.options.panels, search.best
    most = asked if isinstance(asked, int) else None
    if not start.crossings:
        _first_that_works(search, _try, max(most or 1, 1 if search.graph.planar else 2))
    elif most is None:
        _first_that_works(search, _try_crossed, 2)
    if most and search.options.allow_crossings and _scene_count(search.best) > most:
        report(f"Fitting {most} panels", 0, None)
        if draft := crossed_panels(search, _canvas(search, start, most), start.order, most):
            search.prefer(draft)
    if most and (reached := _scene_count(search.best)) > most:
        impossible = most == 1 and not search.graph.planar and not search.options.allow_crossings
        why = "one panel needs a planar graph" if impossible else f"no plan in {most} was found"
        raise Undecided(
            f"{why}; the fewest panels reached is {reached}: try --panels {reached}",
            search.lower_bound,
        )


def _first_that_works(
    search: Search, attempt: Callable[[Search, Draft, int], Draft | None], first: int
) -> None:
    start = search.best
    assert start is not None
    for panels in _counts(first, _scene_count(start), search.graph.n):
        report(f"Fitting {panels} panels", 0, None)
        if draft := attempt(search, start, panels):
            return search.prefer(draft)


def _canvas(search: Search, start: Draft, panels: int) -> Canvas:
    return search.canvas(max(start.width, search.graph.n // panels // 2))


def _try_crossed(search: Search, start: Draft, panels: int) -> Draft | None:
    draft = crossed_panels(search, _canvas(search, start, panels), start.order, panels)
    return draft if draft and draft.crossings <= _MORE_CROSSINGS * start.crossings else None


def _scene_count(draft: Draft) -> int:
    return len(draft.scenes) or draft.graph.n


def _counts(first: int, below: int, vertices: int) -> Iterator[int]:
    """Rising numbers of panels, in strides once they are many."""
    panels = first
    while panels < below:
        yield panels
        panels += max(1, panels // 4, vertices // 1000)


def _try(search: Search, start: Draft, panels: int) -> Draft | None:
    options, canvas = search.options, _canvas(search, start, panels)
    free = options.order is None and options.frames == "planar"
    if free and (draft := compose_in_panels(canvas, panels)) and draft.width <= search.most_width:
        return draft
    for attempt in [in_panels] * free + [in_panels_in_order] * (
        not free or bool(options.max_width)
    ):
        for first in range(0, 4 if search.graph.n <= 150 else 2, 2):
            tasks = [partial(attempt, canvas, start.order, panels, first + i) for i in range(2)]
            results = search.budget.each(tasks)
            if drafts := [
                d for d in results if isinstance(d, Draft) and d.width <= search.most_width
            ]:
                return max(drafts, key=lambda draft: draft.clearance)
            left = min((result for result in results if isinstance(result, int)), default=1)
            if left > 2:
                break
    return whole(search, start.order) if panels == 1 and options.frames == "planar" else None


def whole(search: Search, order: Ints) -> Draft:
    """A planar graph in one scene, relaxed from its grid drawing."""
    graph = search.graph
    board = relax(search.canvas(graph.n), planar.construct(graph, order).drawing, order, graph.n)
    return finish(board, ints([graph.n])).by("planar")
