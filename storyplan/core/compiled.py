"""The one way in which hot loops are compiled and cached, and the notice that says so.

numba checks only a function's own file for changes. Here the cache's folder is named by a digest of
that file and of every module of the core that it imports, so stale code is never found.
"""

import hashlib
import os
import re
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numpy.typing import NDArray

from storyplan.progress import notices

Function = TypeVar("Function", bound=Callable[..., Any])
RandomState = NDArray[np.uint64]

# Loops get all their arrays from the caller, so they can do without reference counting,
# which otherwise costs more than the arithmetic, at run time and at compile time.
_SETTINGS: dict[str, Any] = {
    "_nrt": False, "nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True,
    "fastmath": {"reassoc", "arcp", "nsz", "contract"},
}  # fmt: skip
# A function is compiled anew for each width of integer, so an int32 is widened before a call.
wide = cast(Callable[[Any], int], np.int64)
_CORE = Path(__file__).parent
_IMPORT = re.compile(rb"^from storyplan\.core\.?([\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


def compiled(function: Function) -> Function:
    """Compile a loop that Python calls, and keep it on disk where a folder can be written."""
    folder, usual = _cache_folder(), numba.config.CACHE_DIR  # type: ignore[attr-defined]
    try:
        if folder:
            digest = source_digest(Path(function.__code__.co_filename))
            numba.config.CACHE_DIR = str(folder / digest)  # type: ignore[attr-defined]
        return cast(Function, numba.njit(cache=bool(folder), **_SETTINGS)(function))
    finally:
        numba.config.CACHE_DIR = usual  # type: ignore[attr-defined]


def inner(function: Function) -> Function:
    """Compile a function that only other compiled functions call."""
    options: dict[str, Any] = {"no_cpython_wrapper": True, "forceinline": True}
    return cast(Function, numba.njit(**options, **_SETTINGS)(function))


def source_digest(path: Path) -> str:
    files = [path]
    for file in files:
        files += [imported for imported in _read(file)[1] if imported not in files]
    return hashlib.sha256(b"".join(_read(file)[0] for file in files)).hexdigest()[:16]


@cache
def _read(file: Path) -> tuple[bytes, list[Path]]:
    """A module's source, and the files of the core that it imports."""
    source, paths = file.read_bytes(), []
    for module, names in _IMPORT.findall(source):
        base = _CORE.joinpath(*module.decode().split("."))
        inside = [base / f"{name}.py" for name in re.findall(r"\w+", names.decode())]
        paths += [*inside, base / "__init__.py"] if base.is_dir() else [base.with_suffix(".py")]
    return source, [path for path in dict.fromkeys(paths) if path.is_file()]


@cache
def _cache_folder() -> Path | None:
    for folder, shared in _cache_candidates():
        with suppress(OSError):
            folder.mkdir(0o700 if shared else 0o777, parents=True, exist_ok=True)
            # What is cached gets run, so among other users' files the folder must be ours alone.
            status = folder.lstat()
            if not shared or (status.st_uid == os.getuid() and not status.st_mode & 0o077):
                tempfile.TemporaryFile(dir=folder).close()
                return folder
    return None


def _cache_candidates() -> Iterator[tuple[Path, bool]]:
    """Folders in order of preference, and whether others may write beside each."""
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen, "storyplan"), False
    yield _CORE / "__pycache__" / "compiled", False
    home = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or "~/.cache"
    if os.path.isabs(home := os.path.expanduser(home)):
        yield Path(home, "storyplan"), False
    if hasattr(os, "getuid"):
        with suppress(OSError):
            yield Path(tempfile.gettempdir(), f"storyplan-{os.getuid()}"), True


@inner
def uniform(state: RandomState) -> float:
    """The next number in (0, 1). Each search owns its state, so threads cannot disturb it."""
    state[0] = state[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return (np.int64(state[0] >> np.uint64(24)) + 0.5) / 2.0**40


def random_state(rng: np.random.Generator) -> RandomState:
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
            notices.warning(
                "Compiling for this machine, which takes some seconds; %s.",
                "the result is kept for later runs"
                if _cache_folder()
                else "to keep the result, set NUMBA_CACHE_DIR to a folder that can be written",
            )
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
