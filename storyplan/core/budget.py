"""Effort is counted in steps of work; the clock is only an emergency stop."""

import math
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import TypeVar

import numpy as np

from storyplan.core.compiled import compiling
from storyplan.parallel import cores

Result = TypeVar("Result")

# The default amounts of work suit a limit of this many seconds; a longer limit buys more.
USUAL_SECONDS = 20.0


class OutOfTime(Exception):
    """The time limit has passed. Whoever holds the best plan so far catches this."""


class OutOfSteps(Exception):
    """One search has used up its steps or its memory. Others may still be tried."""


class Budget:
    """The effort, the time limit, the seed and the threads for one graph."""

    def __init__(
        self,
        time_limit: float | None = None,
        seed: int = 0,
        jobs: int | None = 1,
        effort: float = 1,
    ) -> None:
        self.scale = effort * max(1.0, (time_limit or 0) / USUAL_SECONDS)
        # Effort is shared between longer anneals and more of them, so each grows by its root.
        self.depth = math.sqrt(effort)
        self.has_limit, self.is_spent = time_limit is not None, False
        self._seed = seed
        self._jobs = jobs or cores()
        self._deadline = self._now() + (time_limit or math.inf)
        self._abandoned = threading.Event()

    @staticmethod
    def _now() -> float:
        return time.monotonic() - compiling.seconds

    def check(self) -> None:
        """Call this between short slices of work."""
        if self._now() > self._deadline or self._abandoned.is_set():
            self.is_spent = True
            raise OutOfTime

    @contextmanager
    def unhurried(self) -> Iterator[None]:
        """Within this block the clock stops nothing: no answer can do without its work."""
        deadline, self._deadline = self._deadline, math.inf
        try:
            yield
        finally:
            self._deadline = deadline

    @contextmanager
    def only(self, part: float) -> Iterator[None]:
        """Within this block, be out of time when that part of the remaining time has passed."""
        deadline, now = self._deadline, self._now()
        self._deadline = now + part * (deadline - now)
        try:
            yield
        finally:
            self._deadline = deadline

    def rng(self, *purpose: int) -> np.random.Generator:
        """Random numbers that depend only on the seed and on what they are for."""
        return np.random.default_rng([self._seed, *purpose])

    def steps(self, usual: float) -> "Steps":
        return Steps(int(usual * self.scale), self)

    def each(self, tasks: Sequence[Callable[[], Result]]) -> list[Result]:
        """Run independent tasks on all threads. The results do not depend on how many there are."""
        if self._jobs == 1 or len(tasks) == 1:
            return [task() for task in tasks]
        with ThreadPoolExecutor(min(self._jobs, len(tasks))) as pool:
            try:
                return list(pool.map(lambda task: task(), tasks))
            except KeyboardInterrupt:
                self._abandoned.set()
                raise


class Steps:
    """An allowance of work for a search written in Python. A step takes some microseconds."""

    def __init__(self, count: int, budget: Budget) -> None:
        self.left = count
        self._budget = budget

    def spend(self, count: int = 1) -> None:
        self.left -= count
        if self.left < 0:
            raise OutOfSteps
        self._budget.check()
