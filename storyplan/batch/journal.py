"""A `.jsonl` file that grows an answer at a time, and can be taken up again after a kill."""

from __future__ import annotations

import hashlib
import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, BinaryIO

from storyplan.batch.job import Item, Job
from storyplan.errors import InputError
from storyplan.files import write_text

KINDS = ("found", "relaxed", "edge-story", "impossible", "unknown", "error")


class Journal:
    """An older file is left alone until there is an answer to write.

    While a run is unfinished, a hidden file beside it holds a digest of the options, so that no
    one resumes it with others.
    """

    def __init__(self, path: Path, job: Job) -> None:
        self._path = path
        self._mark = path.with_name(f".{path.name}.unfinished")
        self._frames = job.options.frames
        settings = (replace(job.options, jobs=None), job.style)
        self._digest = hashlib.sha256(ascii(settings).encode()).hexdigest()
        self._kept = 0
        self._file: BinaryIO | None = None

    def resume(self, items: Iterator[Item]) -> Iterator[str]:
        """Take from `items` those that the file answers already, and yield each answer's kind."""
        if not self._path.exists():
            return
        if self._mark.exists() and self._mark.read_bytes() != self._digest.encode():
            raise self._mismatch("was begun with other options")
        with self._path.open("rb") as file:
            for number, line in enumerate(file, 1):
                if not line.endswith(b"\n") and _could_begin_an_answer(line):
                    return
                record = self._record(line, number)
                item = next(items, None)
                if item is None:
                    raise self._mismatch("holds more answers than the input has graphs")
                if not self._answers(record, item):
                    raise self._mismatch(f"line {number} answers another graph or question")
                self._kept += len(line)
                yield record["answer"]

    def append(self, lines: str) -> None:
        with self._writing():
            file = self._open()
            file.write(lines.encode() + b"\n")
            file.flush()

    def finish(self) -> None:
        with self._writing():
            self._open().close()
            self._mark.unlink(missing_ok=True)

    def _open(self) -> BinaryIO:
        if self._file is None:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            self._file = self._path.open("ab")
            os.truncate(self._path, self._kept)
            write_text(self._mark, self._digest)
        return self._file

    def _record(self, line: bytes, number: int) -> dict[str, Any]:
        try:
            record = json.loads(line)
            if record["format"] == "storyplan" and record["answer"] in KINDS:
                return record
        except (ValueError, TypeError, KeyError, RecursionError):
            pass
        raise self._mismatch(f"line {number} is not an answer")

    def _answers(self, record: dict[str, Any], item: Item) -> bool:
        if isinstance(item, InputError):
            return record["answer"] == "error"
        graph = item.graph
        try:
            if record["name"] != graph.name:
                return False
            if "vertices" not in record:
                return all(vertex in graph for vertex in record.get("witness") or ())
            edges = {frozenset((edge["source"], edge["target"])) for edge in record["edges"]}
            return (
                record["frames"] == self._frames
                and {vertex["id"] for vertex in record["vertices"]} == set(graph)
                and edges == {frozenset(ends) for ends in graph.edges() if ends[0] != ends[1]}
            )
        except (TypeError, KeyError):
            return False

    def _mismatch(self, cause: str) -> InputError:
        return InputError(
            f"{self._path}: {cause}; resume with the same input and options, or drop --resume"
        )

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(f"{self._path}: cannot write: {error.strerror or error}") from error


def _could_begin_an_answer(line: bytes) -> bool:
    return b'{"format":"storyplan"'.startswith(line[:40].replace(b" ", b"")[:21])
