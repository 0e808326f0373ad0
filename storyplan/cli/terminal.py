"""Results go to standard output; notices, and on a terminal a progress bar, to standard error."""

from __future__ import annotations

import io
import logging
import re
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, TextIO

from storyplan import progress

if TYPE_CHECKING:
    from rich.progress import Progress

# Controls, line separators, the marks that turn text around, and lone surrogates.
_NOT_TEXT = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
# Work that is over sooner shows no bar.
_PATIENCE = 0.5


def as_text(text: object) -> str:
    """One line that no terminal takes for a command, whatever a label or a file name holds."""
    return _NOT_TEXT.sub(lambda found: ascii(found.group())[1:-1], str(text))


def say(line: str) -> None:
    _write(sys.stdout, as_text(line) + "\n")


def say_json(lines: str) -> None:
    """JSON is UTF-8 whatever the locale, and has an escape of its own for what is not text."""
    safe = (_NOT_TEXT.sub(_json_escape, line) + "\n" for line in lines.split("\n"))
    emit("".join(safe).encode())


def emit(data: bytes) -> None:
    with _bar.hidden(sys.stdout):
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()


def note(line: str) -> None:
    _write(sys.stderr, as_text(line) + "\n")


def complain(message: object) -> None:
    note(f"storyplan: {message}")


@contextmanager
def attached() -> Iterator[None]:
    """Show the notices and the progress of whatever runs inside the block."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    handler, level = _Notices(), progress.notices.level
    progress.notices.addHandler(handler)
    progress.notices.setLevel(logging.INFO)
    try:
        with progress.listening(_bar.report if sys.stderr.isatty() else None):
            yield
    finally:
        _bar.clear()
        progress.notices.removeHandler(handler)
        progress.notices.setLevel(level)


def _json_escape(found: re.Match[str]) -> str:
    return f"\\u{ord(found.group()):04x}"


def _write(stream: TextIO, text: str) -> None:
    with _bar.hidden(stream):
        stream.write(text)
        stream.flush()


class _Notices(logging.Handler):
    """Says each notice once, though several outputs or workers may raise it."""

    def __init__(self) -> None:
        super().__init__()
        self._said: dict[str, None] = {}

    def emit(self, record: logging.LogRecord) -> None:
        message = record.getMessage()
        if message not in self._said:
            note(f"{'warning' if record.levelno >= logging.WARNING else 'note'}: {message}")
            _bar.resume()
            self._said[message] = None
            if len(self._said) > 1000:
                del self._said[next(iter(self._said))]


class _Bar:
    """One bar, for the task that reported last. It steps aside for any other output."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._shown: Progress | None = None
        self._timer: threading.Timer | None = None
        self._latest: tuple[str, int, int | None] = ("", 0, None)

    def report(self, task: str, done: int, total: int | None) -> None:
        with self._lock:
            self._latest = (as_text(task[:1].upper() + task[1:]), done, total)
            if self._shown is not None:
                self._update(self._shown)
            elif self._timer is None:
                self._timer = threading.Timer(_PATIENCE, self._show)
                self._timer.start()

    def clear(self) -> None:
        with self._lock:
            if self._timer is not None:
                self._timer.cancel()
            if self._shown is not None:
                self._shown.stop()
            self._shown = self._timer = None

    def resume(self) -> None:
        """Come back after a notice, which does not end the task as a result does."""
        if self._latest[0]:
            self.report(*self._latest)

    def _show(self) -> None:
        with self._lock:
            if self._timer is threading.current_thread():
                self._shown = _start_bar()
                self._update(self._shown)

    def _update(self, bar: Progress) -> None:
        task, done, total = self._latest
        if [shown.description for shown in bar.tasks] != [task]:
            for old in bar.task_ids:
                bar.remove_task(old)
            bar.add_task(task, total=total, count="")
        count = f"{done:,}/{total:,}" if total else f"{done:,}" if done else ""
        bar.update(bar.task_ids[0], completed=done, total=total, count=count)

    @contextmanager
    def hidden(self, stream: TextIO) -> Iterator[None]:
        with self._lock:
            if stream.isatty():
                self.clear()
            yield


def _start_bar() -> Progress:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    bar = Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TextColumn("{task.fields[count]}"),
        TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    bar.start()
    return bar


_bar = _Bar()
