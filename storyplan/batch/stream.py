"""Answers in input order, from workers that finish in any order.

Graphs travel in chunks sized to take about a tenth of a second, so that a quick graph pays little
for the trip. While one slow graph holds up the output the other workers go on, until the answers
that wait behind it fill a fixed amount of memory. When a worker dies, the graphs that were out are
tried again one at a time with nothing else running: only one that then kills its worker is lost.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Future
from typing import NamedTuple

from storyplan.batch.feed import Feed
from storyplan.batch.job import Item, Job, Outcome, lost
from storyplan.errors import InputError
from storyplan.parallel import Workers

CHUNK_SECONDS = 0.1
MOST_IN_CHUNK = 64
# In vertices and edges read ahead, and in characters of answers that wait for an earlier one.
READ_AHEAD = 20_000
MOST_WAITING = 64_000_000

CRASHED = "the worker process died on this graph, perhaps for lack of memory"


class Chunk(NamedTuple):
    start: int
    items: list[Item]
    alone: bool = False


def feed_of(items: Iterator[Item]) -> Feed[Item]:
    return Feed(items, _weight, READ_AHEAD)


def _weight(item: Item) -> int:
    # A small graph is still the line that it was read from: its worker decodes it.
    if isinstance(item, InputError) or callable(item.content):
        return 20
    return 20 + len(item.graph) + item.graph.size()


class Stream:
    """Iterating gives the outcomes of `first` and then of the feed, as runs of consecutive ones."""

    def __init__(self, first: Item, feed: Feed[Item], job: Job, workers: Workers) -> None:
        self._feed, self._job, self._workers = feed, job, workers
        self._running: dict[Future, Chunk] = {}
        self._again = [Chunk(0, [first])]
        self._suspects: list[Chunk] = []
        self._waiting: dict[int, list[Outcome]] = {}
        self._waiting_size = 0
        self._taken, self._given = 1, 0
        self._chunk_size = 1

    def __iter__(self) -> Iterator[list[Outcome]]:
        while self._given < self._taken or not self._feed.finished:
            self._feed.changed.clear()
            for future in [future for future in self._running if future.done()]:
                self._collect(future)
            self._hand_out()
            if self._given in self._waiting:
                yield self._next_run()
            elif self._given < self._taken or not self._feed.finished:
                self._feed.changed.wait(1)
        self._feed.raise_failure()

    def _next_run(self) -> list[Outcome]:
        run = self._waiting.pop(self._given)
        self._given += len(run)
        self._waiting_size -= _size(run)
        return run

    def _hand_out(self) -> None:
        while len(self._running) < 2 * self._workers.count and (chunk := self._next_chunk()):
            future = self._workers.submit(self._job.turn, chunk.items)
            self._running[future] = chunk
            future.add_done_callback(lambda _: self._feed.changed.set())

    def _next_chunk(self) -> Chunk | None:
        if any(chunk.alone for chunk in self._running.values()):
            return None
        if self._suspects:
            return None if self._running else heapq.heappop(self._suspects)
        if self._again:
            return heapq.heappop(self._again)
        if self._waiting_size > MOST_WAITING or not (items := self._feed.take(self._chunk_size)):
            return None
        self._taken += len(items)
        return Chunk(self._taken - len(items), items)

    def _collect(self, future: Future) -> None:
        chunk = self._running.pop(future)
        try:
            outcomes, seconds = future.result()
        except BrokenExecutor:
            self._after_crash(chunk)
            return
        self._keep(chunk.start, outcomes)
        fitting = int(CHUNK_SECONDS * len(outcomes) / max(seconds, 1e-6))
        self._chunk_size = max(1, min(fitting, 2 * self._chunk_size, MOST_IN_CHUNK))
        for offset in range(len(outcomes), len(chunk.items), size := max(1, len(outcomes))):
            rest = chunk.items[offset : offset + size]
            heapq.heappush(self._again, Chunk(chunk.start + offset, rest))

    def _after_crash(self, chunk: Chunk) -> None:
        if chunk.alone:
            self._keep(chunk.start, [lost(chunk.items[0], CRASHED)])
            return
        for index, item in enumerate(chunk.items, chunk.start):
            heapq.heappush(self._suspects, Chunk(index, [item], alone=True))

    def _keep(self, start: int, outcomes: list[Outcome]) -> None:
        self._waiting[start] = outcomes
        self._waiting_size += _size(outcomes)


def _size(outcomes: list[Outcome]) -> int:
    return sum(len(outcome.line) + len(outcome.summary) for outcome in outcomes)
