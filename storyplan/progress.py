"""How long work reports on itself, without knowing who listens.

Notices go to the `storyplan` logger: warnings for what a user should act on, info for the rest.
"""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[str, int, int | None], None]

notices = logging.getLogger("storyplan")
_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


def report(task: str, done: int, total: int | None) -> None:
    """Say that `done` of `total` units of a task are finished; `None` is an unknown total."""
    if listener := _listener.get():
        listener(task, done, total)


@contextmanager
def listening(listener: Listener | None) -> Iterator[None]:
    """Send every report made inside the block to `listener`."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
