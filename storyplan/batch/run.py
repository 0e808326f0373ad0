"""Where a run's graphs are solved: one in this process, many on workers."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from contextlib import closing
from dataclasses import replace

from storyplan.batch.job import Item, Job, Outcome
from storyplan.batch.stream import Stream, feed_of
from storyplan.parallel import Pool, Workers, cores

# How long a first graph waits to learn that it is the only one. A pipe may never say.
PATIENCE = 1.0


def outcomes(
    items: Iterator[Item], job: Job, scheduler: str | None
) -> Generator[list[Outcome], None, None]:
    """Every item's outcome in input order, as runs of consecutive ones."""
    first = next(items, None)
    if first is None:
        return
    with closing(feed_of(items)) as feed:
        if scheduler is None and feed.is_empty(PATIENCE):
            yield [job.outcome(first)]
            feed.raise_failure()
            return
        with closing(_workers(job, scheduler)) as workers:
            one_core = replace(job, options=replace(job.options, jobs=1))
            yield from Stream(first, feed, one_core, workers)


def _workers(job: Job, scheduler: str | None) -> Workers:
    if scheduler is None:
        return Pool(min(job.options.jobs or cores(), 4 * cores()))
    from storyplan.batch.cluster import ClusterWorkers

    return ClusterWorkers(scheduler)
