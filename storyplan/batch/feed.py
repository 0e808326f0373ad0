"""Input read ahead by a thread, so that a slow pipe never holds back a finished answer."""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Callable, Iterator
from typing import Generic, TypeVar

T = TypeVar("T")


class Feed(Generic[T]):
    """Holds items of total weight `capacity` at most, but always room for two."""

    def __init__(self, items: Iterator[T], weight: Callable[[T], int], capacity: int) -> None:
        self.changed = threading.Event()
        self._weight, self._capacity = weight, capacity
        self._ready: deque[tuple[T, int]] = deque()
        self._held = 0
        self._turn = threading.Condition()
        self._ended = self._closed = False
        self._failure: BaseException | None = None
        threading.Thread(target=self._fill, args=(items,), daemon=True).start()

    @property
    def finished(self) -> bool:
        with self._turn:
            return self._ended and not self._ready

    def raise_failure(self) -> None:
        if self._failure is not None:
            raise self._failure

    def take(self, most: int) -> list[T]:
        """Up to `most` of the items that are ready, without waiting for any."""
        with self._turn:
            taken = [self._ready.popleft() for _ in range(min(most, len(self._ready)))]
            self._held -= sum(weight for _, weight in taken)
            self._turn.notify_all()
        return [item for item, _ in taken]

    def is_empty(self, patience: float | None) -> bool:
        """Does the input end within `patience` seconds, with no item left?"""
        with self._turn:
            self._turn.wait_for(lambda: self._ended or self._ready, patience)
        return self.finished

    def close(self) -> None:
        with self._turn:
            self._closed = True
            self._turn.notify_all()

    def _fill(self, items: Iterator[T]) -> None:
        try:
            for item in items:
                if not self._put(item, self._weight(item)):
                    break
        except BaseException as failure:
            self._failure = failure
        with self._turn:
            self._ended = True
            self._turn.notify_all()
        self.changed.set()

    def _put(self, item: T, weight: int) -> bool:
        with self._turn:
            self._ready.append((item, weight))
            self._held += weight
            if len(self._ready) == 1:
                self._turn.notify_all()
                self.changed.set()
            while self._held >= self._capacity and len(self._ready) > 1 and not self._closed:
                self._turn.wait()
            return not self._closed
