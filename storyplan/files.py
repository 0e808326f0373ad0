"""Writing a file so that a failure never leaves half of one, nor a scratch file."""

import hashlib
import os
import secrets
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from storyplan.errors import InputError

_ENDINGS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
# Forked workers share this, so whoever redoes a killed worker's file takes over its scratch file.
_SALT = secrets.token_hex(16)


@contextmanager
def atomic(path: Path) -> Iterator[Path]:
    """Yield a scratch path with the same extension; on success it replaces `path`."""
    if os.path.exists(path) and not os.path.isfile(path):
        raise InputError(f"{path}: cannot write: it is not a plain file")
    token = hashlib.sha256(ascii((_SALT, threading.get_ident(), path.name)).encode()).hexdigest()
    scratch = path.with_name(f".storyplan-{token[:12]}{path.suffix}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with cleaning_up(lambda: scratch.unlink(missing_ok=True)):
            yield scratch
            os.replace(scratch, path)
    except OSError as error:
        raise InputError(f"{path}: cannot write: {error.strerror or error}") from error


@contextmanager
def silenced_stderr() -> Iterator[None]:
    """For Graphviz, which writes its warnings to file descriptor 2."""
    kept = os.dup(2)
    try:
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), 2)
            yield
    finally:
        os.dup2(kept, 2)
        os.close(kept)


def write_text(path: Path, text: str) -> None:
    """Write UTF-8 with the same line ends on every system."""
    with atomic(path) as scratch:
        scratch.write_bytes(text.encode())


@contextmanager
def cleaning_up(clean_up: Callable[[], object]) -> Iterator[None]:
    """Call `clean_up` when the block ends, even if SIGTERM or SIGHUP ends the process with it.

    A handler that the program has set itself stays. Outside such a block we set none, since a
    handler in Python waits for compiled code to return.
    """

    def end(number: int, _: object) -> None:
        with suppress(OSError):
            clean_up()
        signal.signal(number, before[number])
        signal.raise_signal(number)

    is_main = threading.current_thread() is threading.main_thread()
    before = {
        number: handler
        for number in (_ENDINGS if is_main else ())
        if (handler := signal.getsignal(number)) is signal.SIG_DFL
        or getattr(handler, "__module__", None) == __name__
    }
    for number in before:
        signal.signal(number, end)
    try:
        yield
    finally:
        try:
            clean_up()
        finally:
            for number, handler in before.items():
                signal.signal(number, handler)
