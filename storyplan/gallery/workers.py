"""Making entries side by side, so that one that fails, or kills its process, stops no other."""

from __future__ import annotations

import logging
import shutil
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from storyplan.batch.workers import LocalWorkers, Workers, all_cores
from storyplan.bugs import describe_bug
from storyplan.errors import InputError
from storyplan.gallery.catalogue import Entry
from storyplan.progress import listening, notices

Task = tuple[Entry, Path]


@dataclass
class Outcome:
    """The facts for an entry's page, or the `fault` that stopped it."""

    facts: dict[str, Any] = field(default_factory=dict)
    fault: str | None = None
    warnings: list[str] = field(default_factory=list)


def make_all(
    tasks: Sequence[Task], jobs: int | None
) -> Generator[tuple[Entry, Outcome], None, None]:
    """Make each entry in its folder. Outcomes come as they are ready."""
    count = min(jobs or all_cores(), len(tasks))
    if count <= 1:
        yield from ((entry, make(entry, folder, jobs)) for entry, folder in tasks)
        return
    with closing(LocalWorkers(count)) as workers:
        # A death takes all running entries along, so each of them is tried again, alone.
        suspects = yield from _run(workers, tasks, count)
        killers = yield from _run(workers, suspects, 1)
    for entry, _ in killers:
        yield entry, Outcome(fault=f"{entry.graph}: its worker died, perhaps for want of memory")


def make(entry: Entry, folder: Path, jobs: int | None) -> Outcome:
    from storyplan.gallery.exhibit import exhibit

    outcome = Outcome()
    with _collecting(outcome.warnings), listening(None):
        try:
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            outcome.facts = exhibit(entry, folder, jobs)
        except (InputError, OSError) as error:
            outcome.fault = str(error)
        except Exception as error:
            outcome.fault = f"{entry.graph}: {describe_bug(error)}"
    return outcome


def _run(
    workers: Workers, tasks: Sequence[Task], at_once: int
) -> Generator[tuple[Entry, Outcome], None, list[Task]]:
    """Yield the outcomes, and return the tasks whose worker died."""
    waiting, lost = deque(tasks), []
    running: dict[Future[Outcome], Task] = {}
    while waiting or running:
        while waiting and len(running) < at_once:
            task = waiting.popleft()
            running[workers.submit(make, *task, 1)] = task
        for future in wait(running, return_when=FIRST_COMPLETED).done:
            task = running.pop(future)
            if isinstance(future.exception(), BrokenExecutor):
                lost.append(task)
            else:
                yield task[0], future.result()
    return lost


@contextmanager
def _collecting(warnings: list[str]) -> Iterator[None]:
    """Hold notices back, so that warnings can be given once each, under the entry's name."""

    def keep(record: logging.LogRecord) -> bool:
        if record.levelno >= logging.WARNING and record.getMessage() not in warnings:
            warnings.append(record.getMessage())
        return False

    notices.addFilter(keep)
    try:
        yield
    finally:
        notices.removeFilter(keep)
