"""Making entries side by side, so that one that fails, or kills its process, stops no other."""

from __future__ import annotations

import logging
import shutil
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import BrokenExecutor, as_completed
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from storyplan.bugs import describe_bug
from storyplan.errors import InputError
from storyplan.files import cleaning_up
from storyplan.gallery.catalogue import Entry
from storyplan.parallel import Pool, cores
from storyplan.progress import listening, notices

Task = tuple[Entry, Path]


@dataclass
class Made:
    """The facts for an entry's page, or the `fault` that stopped it."""

    facts: dict[str, Any] = field(default_factory=dict)
    fault: str | None = None
    warnings: list[str] = field(default_factory=list)


def make_all(tasks: Sequence[Task], jobs: int | None) -> Generator[tuple[Entry, Made], None, None]:
    """Make each entry in its folder, and yield each as it is ready."""
    count = min(jobs or cores(), len(tasks))
    if count <= 1:
        yield from ((entry, make(entry, folder, jobs)) for entry, folder in tasks)
        return
    pool, suspects = Pool(count), []
    with cleaning_up(pool.close):
        futures = {pool.submit(make, *task, 1): task for task in tasks}
        for future in as_completed(futures):
            if isinstance(future.exception(), BrokenExecutor):
                suspects.append(futures[future])
            else:
                yield futures[future][0], future.result()
        # Another entry may have taken the memory, so each of these is tried again, alone.
        for entry, folder in suspects:
            try:
                made = pool.submit(make, entry, folder, 1).result()
            except BrokenExecutor:
                made = Made(fault=f"{entry.graph}: its worker died, perhaps for want of memory")
            yield entry, made


def make(entry: Entry, folder: Path, jobs: int | None) -> Made:
    from storyplan.gallery.exhibit import exhibit

    made = Made()
    with _collecting(made.warnings), listening(None):
        try:
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            made.facts = exhibit(entry, folder, jobs)
        except (InputError, OSError) as error:
            made.fault = str(error)
        except Exception as error:
            made.fault = f"{entry.graph}: {describe_bug(error)}"
    return made


@contextmanager
def _collecting(warnings: list[str]) -> Iterator[None]:
    """Hold notices back, so that warnings can be given once each, under the entry's name."""

    def keep(record: logging.LogRecord) -> bool:
        if record.module == "compiled":  # news only while it lasts, and of no one entry
            return True
        if record.levelno >= logging.WARNING and record.getMessage() not in warnings:
            warnings.append(record.getMessage())
        return False

    notices.addFilter(keep)
    try:
        yield
    finally:
        notices.removeFilter(keep)
