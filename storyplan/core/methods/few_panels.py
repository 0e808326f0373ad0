"""`--panels`: from a plan in hand to one with as few scenes as were asked for."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from storyplan.core.draft import Draft
from storyplan.core.effort import OutOfTime
from storyplan.core.graph import Ints, ints
from storyplan.core.job import Job
from storyplan.core.layout.panels import in_panels, in_panels_in_order
from storyplan.core.layout.relax import finish, relax
from storyplan.core.methods import planar
from storyplan.core.methods.relaxed import crossed_panels
from storyplan.errors import Undecided
from storyplan.progress import report


def fit_panels(job: Job) -> None:
    assert job.best is not None
    asked, have = job.options.panels, _scene_count(job.best)
    least = 1 if job.graph.planar or job.best.crossings else 2
    wanted = least if asked == "fewest" else max(least, int(asked or 0))
    with suppress(OutOfTime):
        for panels in _counts(wanted, have, job.graph.n if asked == "fewest" else 0):
            report(f"Fitting {panels} panels", 0, None)
            if draft := _try(job, job.best, panels):
                job.prefer(draft)
                break
    reached = _scene_count(job.best)
    if asked != "fewest" and reached > int(asked or 0):
        why = (
            "one panel needs a planar graph"
            if asked == 1 < least
            else f"no plan in {asked} was found"
        )
        raise Undecided(
            f"{why}; the fewest panels reached is {reached}: try --panels {reached}",
            job.lower_bound,
        )


def _scene_count(draft: Draft) -> int:
    return len(draft.scenes) or draft.graph.n


def _counts(first: int, below: int, vertices: int) -> Iterator[int]:
    """Rising numbers of panels, in strides once they are many."""
    panels = first
    while panels < below:
        yield panels
        panels += max(1, panels // 4, vertices // 1000)


def _try(job: Job, start: Draft, panels: int) -> Draft | None:
    options, canvas = job.options, job.canvas(max(start.width, job.graph.n // panels // 2))
    if start.crossings:
        return crossed_panels(job, canvas, start, panels)
    free = options.order is None and options.frames == "planar"
    drafts = []
    for attempt in [in_panels] * free + [in_panels_in_order] * (
        not free or bool(options.max_width)
    ):
        for numbers in (range(2), range(2, 4))[: 2 if job.graph.n <= 150 else 1]:
            tasks = [partial(attempt, canvas, start.order, panels, i) for i in numbers]
            drafts = [d for d in job.effort.each(tasks) if d and d.width <= job.most_width]
            if drafts:
                return max(drafts, key=lambda draft: draft.clearance)
    return whole(job, start.order) if panels == 1 and options.frames == "planar" else None


def whole(job: Job, order: Ints) -> Draft:
    """A planar graph in one scene, relaxed from its grid drawing."""
    graph = job.graph
    board = relax(job.canvas(graph.n), planar.construct(graph, order).drawing, order, at_once=True)
    return finish(board, ints([graph.n])).by("planar")
