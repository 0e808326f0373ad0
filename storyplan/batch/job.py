"""What is done with each graph, and what comes back from the worker that did it."""

from __future__ import annotations

import json
import logging
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NamedTuple

from storyplan.api import Answer, answer_for
from storyplan.bugs import describe_bug
from storyplan.core.options import Options
from storyplan.errors import Impossible, InputError, Undecided
from storyplan.formats import Reading
from storyplan.formats.plan_file import to_json, to_text
from storyplan.progress import notices
from storyplan.render.style import Style
from storyplan.sources import announced
from storyplan.summary import kind_of, listing, summary, witness_labels

Item = Reading | InputError

# A worker hands back what it has after this long, so slow graphs do not queue behind each other.
TURN_SECONDS = 0.5


class Outcome(NamedTuple):
    """One graph's answer as text. `kind` is one of the four answers, or "error" for bad input.

    `line` is its JSON on one line, and `page`, if the job asks for it, the same laid out to edit.
    """

    kind: str
    line: str
    summary: str
    page: str = ""
    notices: tuple[tuple[int, str], ...] = ()


@dataclass(frozen=True)
class Job:
    options: Options
    style: Style
    laid_out: bool = False

    def outcome(self, item: Item) -> Outcome:
        if isinstance(item, InputError):
            return _error(str(item), "")
        try:
            answer = answer_for(announced(item).graph, self.options, self.style)
        except InputError as error:
            return _error(f"{item.name}: {error}", item.name)
        outcome = _answered(answer, item.name)
        return outcome._replace(page=to_text(answer, item.name)) if self.laid_out else outcome

    def turn(self, items: Sequence[Item]) -> tuple[list[Outcome], float]:
        """In a worker: the outcomes of the first items, one at least, and the seconds taken."""
        start, outcomes = time.perf_counter(), []
        with _collected_notices() as heard:
            for item in items:
                try:
                    outcome = self.outcome(item)
                except MemoryError:
                    outcome = lost(item, "out of memory")
                except Exception as error:
                    outcome = lost(item, describe_bug(error))
                outcomes.append(outcome._replace(notices=(*heard, *outcome.notices)))
                heard.clear()
                if time.perf_counter() - start > TURN_SECONDS:
                    break
        return outcomes, time.perf_counter() - start


def lost(item: Item, reason: str) -> Outcome:
    """The outcome of a graph whose search broke down."""
    if isinstance(item, InputError):
        return _error(str(item), "")
    name = item.name
    warning = (logging.WARNING, f"{name}: {reason}")
    return _answered(Undecided(reason), name)._replace(notices=(warning,))


def _answered(answer: Answer, name: str) -> Outcome:
    words = f"{name}: {summary(answer)}"
    if isinstance(answer, Impossible) and answer.witness:
        words = f"{words.rstrip('.')}. Witness: {listing(witness_labels(answer))}"
    return Outcome(kind_of(answer), to_json(answer, name), words)


def _error(message: str, name: str) -> Outcome:
    record = {"format": "storyplan", "version": 1, "name": name, "answer": "error"}
    return Outcome("error", json.dumps({**record, "reason": message}), message)


@contextmanager
def _collected_notices() -> Iterator[list[tuple[int, str]]]:
    heard: list[tuple[int, str]] = []
    thread = threading.get_ident()

    def keep(record: logging.LogRecord) -> bool:
        # A cluster's worker may run several turns at once, each in a thread.
        # That compiling has begun is news only while it lasts, so that notice does not wait.
        if record.thread != thread or record.module == "compiled":
            return True
        heard.append((record.levelno, record.getMessage()))
        return False

    notices.setLevel(logging.INFO)
    notices.addFilter(keep)
    try:
        yield heard
    finally:
        notices.removeFilter(keep)
