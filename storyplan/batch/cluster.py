"""The workers of a Dask cluster, behind the same few calls as local ones."""

from __future__ import annotations

import logging
import time
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future
from typing import Any

from storyplan.errors import InputError
from storyplan.progress import notices

CONNECT_SECONDS = 10
_RECOUNT_SECONDS = 2


class ClusterWorkers:
    """Dask moves the work of a worker that dies, and gives up on a call that kills several."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError(
                "--scheduler needs Dask: install storyplan with its 'cluster' extra"
            ) from None
        # Dask logs a traceback for each failure that it also raises, and we report in one line.
        log = logging.getLogger("distributed")
        log.handlers, log.propagate = [logging.NullHandler()], False
        self._address = address
        try:
            self._client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise self._failure(f"cannot connect: {error}") from None
        self._threads, self._counted = self._count_threads(), time.monotonic()
        if not self._threads:
            notices.warning(f"{address} has no worker yet; start one with: dask worker {address}")

    @property
    def count(self) -> int:
        if time.monotonic() - self._counted > _RECOUNT_SECONDS:
            self._threads, self._counted = self._count_threads(), time.monotonic()
        return max(1, self._threads)

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Future[Any]:
        local: Future[Any] = Future()
        try:
            remote = self._client.submit(_call, _Opaque(function, arguments), pure=False)
        except Exception as error:
            raise self._failure(f"the scheduler is gone: {error}") from None
        remote.add_done_callback(lambda done: self._settle(done, local))
        return local

    def close(self) -> None:
        self._client.close(timeout=2)

    def _settle(self, remote: Any, local: Future[Any]) -> None:
        from distributed import KilledWorker

        try:
            local.set_result(remote.result())
        except KilledWorker:
            local.set_exception(BrokenExecutor())
        except BaseException as error:
            local.set_exception(self._failure(f"{type(error).__name__}: {error}"))

    def _count_threads(self) -> int:
        try:
            return sum(self._client.nthreads().values())
        except Exception as error:
            raise self._failure(f"the scheduler is gone: {error}") from None

    def _failure(self, cause: str) -> InputError:
        return InputError(f"--scheduler {self._address}: {' '.join(cause.split())}")


class _Opaque:
    """Keeps Dask from searching the arguments for tasks, which it does to every list and tuple."""

    def __init__(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> None:
        self.function, self.arguments = function, arguments


def _call(call: _Opaque) -> Any:
    return call.function(*call.arguments)
