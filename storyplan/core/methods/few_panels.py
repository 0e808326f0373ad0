"""`--panels`: from a plan in hand to one with as few scenes as were asked for."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from storyplan.core.draft import Draft
from storyplan.core.graph import Ints, ints
from storyplan.core.layout.anneal.problem import Problem
from storyplan.core.layout.compose import compose_in_panels
from storyplan.core.layout.finish import finish
from storyplan.core.layout.panels import in_panels, in_panels_in_order
from storyplan.core.layout.relax import relax
from storyplan.core.methods import planar
from storyplan.core.methods.relaxed import crossed_panels
from storyplan.core.search import Search, rank
from storyplan.errors import Undecided
from storyplan.progress import notices, report

# With crossings, one panel can always hold everything. "Fewest" stops at this many times as many.
_MORE_CROSSINGS = 1.25
_MORE_FOR_SYMMETRY = 2  # panels beyond the fewest that a symmetric drawing is worth
_SECOND_PAIR_UP_TO = 150  # vertices; a larger graph gets one pair of tries for each count
_NEAR_MISS = 2  # crossings; only after one is another pair of tries worth its time
_STRIDE, _STRIDE_A_VERTEX = 1 / 4, 1 / 1000  # between the counts that are tried, once they are many


def fit_panels(search: Search) -> None:
    assert search.best is not None
    most, start = search.constraints.most_panels, search.best
    if not start.crossings:
        first = max(most or 1, 1 if search.graph.planar else 2)
        counts = range(first, first + 1 + (_MORE_FOR_SYMMETRY if not most and first > 1 else 0))
        symmetric = compose_in_panels(_problem(search, start, first), counts)
        if symmetric and search.admits(symmetric):
            search.prefer(symmetric)
            if symmetric.scene_count > first:
                notices.info(
                    "the drawing is kept symmetric; for fewer panels try --panels %d", first
                )
        else:
            _first_that_works(search, _try, first)
    elif most is None:
        _first_that_works(search, _try_crossed, 2)
    if most and search.constraints.allow_crossings and search.best.scene_count > most:
        report(f"Fitting {most} panels", 0, None)
        if draft := crossed_panels(search, _problem(search, start, most), start.order, most):
            search.prefer(draft)
    if most and (reached := search.best.scene_count) > most:
        impossible = (
            most == 1 and not search.graph.planar and not search.constraints.allow_crossings
        )
        why = (
            "one panel needs a planar graph"
            if impossible
            else f"no plan in {most} panels was found"
        )
        raise Undecided(
            f"{why}; the fewest panels reached is {reached}: try --panels {reached}",
            search.lower_bound,
        )


def _first_that_works(
    search: Search, attempt: Callable[[Search, Draft, int], Draft | None], first: int
) -> None:
    start = search.best
    assert start is not None
    for panels in _counts(first, start.scene_count, search.graph.n):
        report(f"Fitting {panels} panels", 0, None)
        if draft := attempt(search, start, panels):
            return search.prefer(draft)


def _problem(search: Search, start: Draft, panels: int) -> Problem:
    return search.problem(max(start.width, search.graph.n // panels // 2))


def _try_crossed(search: Search, start: Draft, panels: int) -> Draft | None:
    draft = crossed_panels(search, _problem(search, start, panels), start.order, panels)
    return draft if draft and draft.crossings <= _MORE_CROSSINGS * start.crossings else None


def _counts(first: int, below: int, vertices: int) -> Iterator[int]:
    """Rising numbers of panels, in strides once they are many."""
    panels = first
    while panels < below:
        yield panels
        panels += max(1, int(_STRIDE * panels), int(_STRIDE_A_VERTEX * vertices))


def _try(search: Search, start: Draft, panels: int) -> Draft | None:
    constraints, problem = search.constraints, _problem(search, start, panels)
    free = constraints.order is None and constraints.frames == "planar"
    attempts = [in_panels] * free + [in_panels_in_order] * (not free or bool(constraints.max_width))
    pairs = round((1 + (search.graph.n <= _SECOND_PAIR_UP_TO)) * search.budget.depth)
    for attempt in attempts:
        for pair in range(pairs):
            tasks = [partial(attempt, problem, start.order, panels, 2 * pair + i) for i in range(2)]
            results = search.budget.each(tasks)
            drafts = [replace(d, by_panels=True) for d in results if isinstance(d, Draft)]
            if drafts := list(filter(search.admits, drafts)):
                return min(drafts, key=rank)
            left = min((result for result in results if isinstance(result, int)), default=1)
            if left > _NEAR_MISS * search.budget.depth:
                break
    return whole(search, start.order) if panels == 1 and constraints.frames == "planar" else None


def whole(search: Search, order: Ints) -> Draft:
    """A planar graph in one scene, relaxed from its grid drawing."""
    graph = search.graph
    state = relax(search.problem(graph.n), planar.construct(graph, order).drawing, order, graph.n)
    return finish(state, ints([graph.n])).by("planar")
