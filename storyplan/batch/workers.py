"""Worker processes on this machine.

ProcessPoolExecutor shares one pipe among its workers, so one that is killed takes the others down,
or leaves half a message that its parent waits on for ever. Here each has a pipe of its own.
"""

from __future__ import annotations

import gc
import logging
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future
from contextlib import suppress
from multiprocessing.process import BaseProcess
from queue import SimpleQueue
from typing import Any, Protocol

from storyplan.progress import notices

Call = tuple[Callable[..., Any], tuple[Any, ...]]


class Workers(Protocol):
    """Somewhere to run calls. The future of a call whose worker dies raises `BrokenExecutor`."""

    @property
    def count(self) -> int: ...
    def submit(self, function: Callable[..., Any], *arguments: Any) -> Future[Any]: ...
    def close(self) -> None: ...


def all_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class LocalWorkers:
    """Processes that start when first needed, again after a crash, and end with their parent."""

    def __init__(self, count: int) -> None:
        self.count = count
        self._calls: SimpleQueue[tuple[Future[Any], Call] | None] = SimpleQueue()
        self._processes: set[BaseProcess] = set()
        self._lock = threading.Lock()
        self._closed = False
        self._threads = [threading.Thread(target=self._tend, daemon=True) for _ in range(count)]
        for thread in self._threads:
            thread.start()

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Future[Any]:
        future: Future[Any] = Future()
        self._calls.put((future, (function, arguments)))
        return future

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for process in self._processes:
                process.kill()
        for _ in self._threads:
            self._calls.put(None)
        for thread in self._threads:
            thread.join()

    def _tend(self) -> None:
        """Pass calls to one worker, and replace it whenever it dies."""
        pipe = None
        while (task := self._calls.get()) and not self._closed:
            future, call = task
            try:
                pipe = pipe or self._start()
            except Exception as error:
                future.set_exception(error)
                continue
            try:
                future.set_result(_ask(pipe, call))
            except (EOFError, OSError):
                pipe = None
                future.set_exception(BrokenExecutor())
            except Exception as error:
                future.set_exception(error)

    def _start(self) -> Any:
        # Forking would copy the locks of the thread that reads the input.
        context = multiprocessing.get_context("spawn")
        ours, theirs = context.Pipe()
        process = context.Process(target=_serve, args=(theirs, gc.get_threshold()), daemon=True)
        with self._lock, theirs:
            if not self._closed:
                _hold_back_ctrl_c()
                process.start()
                self._processes = {process, *filter(BaseProcess.is_alive, self._processes)}
        return ours


def _hold_back_ctrl_c() -> None:
    """Ctrl-C is the parent's. A worker inherits this thread's mask, and is deaf from its start."""
    if hasattr(signal, "pthread_sigmask"):
        from multiprocessing import resource_tracker

        resource_tracker.ensure_running()  # Starting it later would lift the mask.
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])


def _ask(pipe: Any, call: Call) -> Any:
    pipe.send(call)
    while isinstance(reply := pipe.recv(), logging.LogRecord):
        notices.handle(reply)
    return reply


def _serve(pipe: Any, garbage_thresholds: tuple[int, int, int]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.set_threshold(*garbage_thresholds)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    notices.addHandler(_Forward(pipe))
    with suppress(EOFError, OSError):
        while True:
            function, arguments = pipe.recv()
            pipe.send(function(*arguments))


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)


class _Forward(logging.Handler):
    def __init__(self, pipe: Any) -> None:
        super().__init__()
        self._pipe = pipe

    def emit(self, record: logging.LogRecord) -> None:
        self._pipe.send(
            logging.makeLogRecord({"levelno": record.levelno, "msg": record.getMessage()})
        )
