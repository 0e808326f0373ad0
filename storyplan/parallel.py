"""The one count of cores, and the one pool of worker processes.

ProcessPoolExecutor shares one pipe among its workers, so one that is killed takes the others down,
or leaves half a message that its parent waits on for ever. Here each has a pipe of its own, and
ends when its parent does.
"""

from __future__ import annotations

import gc
import logging
import multiprocessing
import os
import signal
import sys
import threading
import warnings
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Future
from contextlib import closing, suppress
from multiprocessing.process import BaseProcess
from queue import SimpleQueue
from typing import Any, Protocol, TypeVar

from storyplan.progress import listening, notices, report

Result = TypeVar("Result")
Call = tuple[Callable[..., Any] | None, tuple[Any, ...]]

_RUN = 48  # indices; fixed, so that the bytes do not depend on the number of processes
_WORTH_SHARING = 4  # runs; fewer are done before the workers have paid for their start
_GRACE = 1.0  # seconds that a worker has to remove its scratch file before it is killed


def cores() -> int:
    """How many cores this process may use, which `taskset` or a job scheduler can limit."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class Workers(Protocol):
    """Somewhere to run calls. The future of a call whose worker dies raises `BrokenExecutor`."""

    @property
    def count(self) -> int: ...
    def submit(self, function: Callable[..., Any], *arguments: Any) -> Future[Any]: ...
    def close(self) -> None: ...


class Pool:
    """Workers on this machine, which start when first needed and again after a crash.

    With `inherited`, they are forked at once and so can call that function, which need not be
    picklable. A forked worker is not replaced: by then another thread might hold a lock.
    """

    def __init__(self, count: int, inherited: Callable[..., Any] | None = None) -> None:
        self.count, self._inherited = count, inherited
        self._calls: SimpleQueue[tuple[Future[Any], Call] | None] = SimpleQueue()
        self._processes: set[BaseProcess] = set()
        self._lock = threading.RLock()
        self._closed = False
        pipes = [self._start() if inherited else None for _ in range(count)]
        self._threads = [threading.Thread(target=self._tend, args=(p,), daemon=True) for p in pipes]
        for thread in self._threads:
            thread.start()

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Future[Any]:
        future: Future[Any] = Future()
        self._calls.put((future, (None if function is self._inherited else function, arguments)))
        return future

    def close(self) -> None:
        with self._lock:
            self._closed = True
        for process in self._processes:
            process.terminate()
        for process in self._processes:
            process.join(_GRACE)
            process.kill()
        for _ in self._threads:
            self._calls.put(None)
        for thread in self._threads:
            thread.join()

    def _tend(self, pipe: Any) -> None:
        """Pass calls to one worker, and replace it whenever it dies."""
        while (task := self._calls.get()) and not self._closed:
            future, call = task
            try:
                if pipe is None and self._inherited:
                    raise BrokenExecutor
                pipe = pipe or self._start()
                future.set_result(_ask(pipe, call))
            except BrokenExecutor as error:
                pipe = None
                future.set_exception(error)
            except Exception as error:
                future.set_exception(error)

    def _start(self) -> Any:
        context: Any = multiprocessing.get_context("fork" if self._inherited else "spawn")
        ours, theirs = context.Pipe()
        arguments = (theirs, gc.get_threshold(), self._inherited)
        process = context.Process(target=_serve, args=arguments, daemon=True)
        with self._lock, theirs:
            if not self._closed:
                (_fork if self._inherited else _spawn)(process)
                self._processes = {process, *filter(BaseProcess.is_alive, self._processes)}
        return ours


def in_runs(
    work: Callable[[range], Result], count: int, jobs: int | None, task: str
) -> Iterator[Result]:
    """`work` for each run of the indices below `count`, in order, on up to `jobs` cores."""
    runs = [range(count)[start : start + _RUN] for start in range(0, count, _RUN)]
    # A forked process has the work already, and does not import the caller's script again.
    # Forking is safe only on Linux, and a pool's own worker may not do it.
    may_fork = sys.platform == "linux" and not multiprocessing.current_process().daemon
    workers = min(jobs or cores(), cores(), len(runs) // 2)
    share = may_fork and workers > 1 and len(runs) >= _WORTH_SHARING
    results = _shared(work, runs, workers) if share else map(work, runs)
    for run, result in zip(runs, results, strict=True):
        report(task, run.stop, count)
        yield result


def _shared(work: Callable[[range], Result], runs: Sequence[range], count: int) -> Iterator[Result]:
    """When a worker dies, its run is done here, and new workers go on from there."""
    left = deque(runs)
    while left:
        with closing(Pool(count, work)) as pool, suppress(BrokenExecutor):
            ahead: deque[Future[Result]] = deque()
            while left:
                while len(ahead) < min(len(left), 2 * count + 1):
                    ahead.append(pool.submit(work, left[len(ahead)]))
                yield ahead.popleft().result()
                left.popleft()
        if left:
            yield work(left.popleft())


def _fork(process: BaseProcess) -> None:
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT, signal.SIGTERM])
    try:
        with warnings.catch_warnings():
            # The workers take no lock that another thread could hold.
            warnings.filterwarnings("ignore", ".*fork", DeprecationWarning)
            process.start()
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _spawn(process: BaseProcess) -> None:
    """Ctrl-C is the parent's. A worker inherits this thread's mask, and is deaf from its start."""
    if hasattr(signal, "pthread_sigmask"):
        from multiprocessing import resource_tracker

        resource_tracker.ensure_running()  # Starting it later would lift the mask.
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    process.start()


def _ask(pipe: Any, call: Call) -> Any:
    try:
        pipe.send(call)
        while isinstance(reply := pipe.recv(), logging.LogRecord):
            notices.handle(reply)
    except (EOFError, OSError):
        raise BrokenExecutor from None
    result, error = reply
    if error:
        raise error
    return result


def _serve(pipe: Any, garbage_thresholds: tuple[int, int, int], inherited: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    if inherited:
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGTERM])
    gc.set_threshold(*garbage_thresholds)
    notices.handlers, notices.propagate = [_Forward(pipe)], False
    reply: tuple[Any, Exception | None]
    with suppress(EOFError, OSError), listening(None):
        while True:
            function, arguments = pipe.recv()
            try:
                reply = (function or inherited)(*arguments), None
            except Exception as error:
                reply = None, error
            pipe.send(reply)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os.kill(os.getpid(), signal.SIGTERM)
        threading.Event().wait(_GRACE)
        os._exit(0)


class _Forward(logging.Handler):
    def __init__(self, pipe: Any) -> None:
        super().__init__()
        self._pipe = pipe

    def emit(self, record: logging.LogRecord) -> None:
        self._pipe.send(
            logging.makeLogRecord({"levelno": record.levelno, "msg": record.getMessage()})
        )
