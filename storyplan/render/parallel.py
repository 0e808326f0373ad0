"""Sharing a long run of pictures among processes, with the same result as in one."""

from __future__ import annotations

import os
import signal
import sys
import warnings
from collections import deque
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from storyplan.progress import report

Result = TypeVar("Result")

_RUN = 48  # pictures; fixed, so that the bytes do not depend on the number of processes
_WORTH_SHARING = 4  # runs
_work: Callable[[range], Any]


def in_runs(
    work: Callable[[range], Result], count: int, jobs: int | None, task: str
) -> Iterator[Result]:
    """`work` for each run of the indices below `count`, in order."""
    runs = [range(count)[start : start + _RUN] for start in range(0, count, _RUN)]
    workers = _workers(jobs, len(runs))
    results = _shared(work, runs, workers) if workers > 1 else map(work, runs)
    for run, result in zip(runs, results, strict=True):
        report(task, run.stop, count)
        yield result


def _workers(jobs: int | None, runs: int) -> int:
    # A forked process has the story already, and does not import the caller's script again.
    # Forking is safe only on Linux, and a pool's own worker may not do it.
    if jobs == 1 or runs < _WORTH_SHARING or sys.platform != "linux":
        return 1
    from multiprocessing import current_process

    cores = len(os.sched_getaffinity(0))
    return 1 if current_process().daemon else min(jobs or cores, cores, runs // 2)


def _shared(work: Callable[[range], Result], runs: list[range], workers: int) -> Iterator[Result]:
    from concurrent.futures import Future, ProcessPoolExecutor
    from multiprocessing import get_context

    pool = ProcessPoolExecutor(workers, get_context("fork"), _start, (work,))
    waiting: deque[Future[Result]] = deque()
    try:
        for run in runs:
            with warnings.catch_warnings():
                # The workers only paint, and take no lock that another thread could hold.
                warnings.filterwarnings("ignore", ".*fork", DeprecationWarning)
                waiting.append(pool.submit(_do, run))
            if len(waiting) > 2 * workers:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)


def _start(work: Callable[[range], Any]) -> None:
    global _work
    _work = work
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle


def _do(run: range) -> Any:
    return _work(run)
