"""The one way in which hot loops are compiled, and the notice that says so."""

import time
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numpy.typing import NDArray

from storyplan.progress import notices

Function = TypeVar("Function", bound=Callable[..., Any])

# Loops get all their arrays from the caller, so they can do without reference counting,
# which otherwise costs more than the arithmetic, at run time and at compile time.
_SETTINGS: dict[str, Any] = {
    "_nrt": False, "nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True,
}  # fmt: skip
_FAST_MATH = {"reassoc", "arcp", "nsz", "contract"}


def compiled(function: Function) -> Function:
    """Compile a loop that Python calls, and keep it on disk where a folder can be written."""
    try:
        loop = numba.njit(cache=True, fastmath=_FAST_MATH, **_SETTINGS)(function)
    except RuntimeError:
        loop = numba.njit(fastmath=_FAST_MATH, **_SETTINGS)(function)
    return cast(Function, loop)


def inner(function: Function) -> Function:
    """Compile a function that only other compiled functions call."""
    options: dict[str, Any] = {
        "no_cpython_wrapper": True,
        "forceinline": True,
        "fastmath": _FAST_MATH,
    }
    return cast(Function, numba.njit(**options, **_SETTINGS)(function))


@inner
def uniform(state: NDArray[np.uint64]) -> float:
    """The next number in (0, 1). Each search owns its state, so threads cannot disturb it."""
    state[0] = state[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return (np.int64(state[0] >> np.uint64(24)) + 0.5) / 2.0**40


def random_state(rng: np.random.Generator) -> NDArray[np.uint64]:
    return rng.integers(1, 2**63, size=1, dtype=np.uint64)


class _Compiling(event.Listener):
    """Announces the first compilation, and times them all so that no time limit pays for them."""

    def __init__(self) -> None:
        self.seconds = 0.0
        self._depth = 0
        self._since = 0.0

    def on_start(self, happening: event.Event) -> None:
        if not self._is_ours(happening):
            return
        if not self._since:
            notices.warning("Compiling for this machine, once for each part: up to 20 seconds.")
        if not self._depth:
            self._since = time.monotonic()
        self._depth += 1

    def on_end(self, happening: event.Event) -> None:
        if self._is_ours(happening):
            self._depth -= 1
            if not self._depth:
                self.seconds += time.monotonic() - self._since

    @staticmethod
    def _is_ours(happening: event.Event) -> bool:
        return str(happening.data["dispatcher"].py_func.__module__).startswith("storyplan.")


compiling = _Compiling()
event.register("numba:compile", compiling)
