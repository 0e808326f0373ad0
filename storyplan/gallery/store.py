"""The site's folder: what is in it, and changing it so that it is usable at every moment.

An entry is made in a scratch folder and moved into place file by file, its pictures before the
page that shows them. Its record lists the files that are ours; no other file is ever replaced or
deleted. Files are deleted only after the pages that linked to them have been rewritten.
"""

from __future__ import annotations

import hashlib
import json
import os
import re
import shutil
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any

from storyplan.errors import InputError
from storyplan.files import atomic
from storyplan.gallery.catalogue import Entry
from storyplan.gallery.settings import named_files

PAGE = "index.html"
RECORD = ".entry.json"
SCRATCH = ".storyplan-entry-"
SIGNATURE = '<meta name="generator" content="storyplan gallery">'

_FILE_NAME = re.compile(r"[^./\\:][^/\\:]*")


@dataclass(frozen=True)
class Record:
    """What was made of an entry: `files` with their sizes, from the inputs that `key` sums up.

    `stale` files are ours too, but no longer wanted.
    """

    key: str = ""
    facts: dict[str, Any] = field(default_factory=dict)
    files: dict[str, int] = field(default_factory=dict)
    stale: list[str] = field(default_factory=list)

    @property
    def owned(self) -> set[str]:
        return {*self.files, *self.stale}


def key_of(entry: Entry) -> str:
    """A digest of all that an entry's pictures depend on. Its words are not among that."""
    settings = [entry.settings, *(variant.settings for variant in entry.beside)]
    names = [entry.graph, *(name for some in settings for name in named_files(some).values())]
    contents = [_digest(entry.folder / name) for name in names]
    inputs = [_program_digest(), entry.graph, entry.supergraph, settings, contents]
    return hashlib.sha256(json.dumps(inputs).encode()).hexdigest()


@cache
def _program_digest() -> list[str | None]:
    package = Path(__file__).parents[1]
    sources = (path for path in sorted(package.rglob("*.*")) if "__pycache__" not in path.parts)
    return [_digest(path) for path in sources if path.parent.name != "templates"]


def _digest(path: Path) -> str | None:
    with suppress(OSError, ValueError):
        if path.is_file():
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
    return None


class Store:
    def __init__(self, site: Path) -> None:
        self.site = site
        index = site / PAGE
        if index.exists() and SIGNATURE.encode() not in index.read_bytes():
            raise InputError(
                f"{index}: is not a gallery's and would be lost: choose another folder"
            )
        site.mkdir(parents=True, exist_ok=True)
        self.clear_scratch()

    def scratch(self, name: str) -> Path:
        return self.site / f"{SCRATCH}{name}"

    def clear_scratch(self) -> None:
        for folder in self.site.glob(f"{SCRATCH}*"):
            shutil.rmtree(folder, ignore_errors=True)

    def record(self, name: str) -> Record | None:
        """The record in a folder of the site, if it has a sound one."""
        folder = self.site / name
        with suppress(OSError, ValueError, TypeError):
            record = Record(**json.loads((folder / RECORD).read_bytes()))
            if not folder.is_symlink() and all(map(_FILE_NAME.fullmatch, record.owned)):
                return record
        return None

    def current(self, name: str, key: str) -> Record | None:
        """An entry's record, if it was made from the same inputs and its files are all there."""
        record = self.record(name)
        with suppress(OSError):
            if record and record.key == key:
                sizes = {file: (self.site / name / file).stat().st_size for file in record.files}
                return record if sizes == record.files else None
        return None

    def publish(self, name: str, key: str, facts: dict[str, Any]) -> Record:
        """Move an entry's files from its scratch folder into the site."""
        folder, made = self.site / name, sorted(self.scratch(name).iterdir())
        files = {path.name: path.stat().st_size for path in made}
        before = self.record(name)
        owned = before.owned | {PAGE} if before else set()
        in_the_way = [f for f in (*files, PAGE) if f not in owned and os.path.lexists(folder / f)]
        if in_the_way or folder.is_symlink() or folder.is_file():
            raise InputError(
                f"{folder.joinpath(*in_the_way[:1])}: is not the gallery's own and would be lost: "
                "move it, or give the entry another name"
            )
        record = Record(key, facts, files, sorted(owned - {*files, PAGE}))
        # Claim the files first, so that a build stopped half-way still knows them for its own.
        self._keep(name, replace(record, key=""))
        for path in made:
            os.replace(path, folder / path.name)
        self._keep(name, record)
        return record

    def write(self, path: str, text: str) -> None:
        """Write a file unless it already holds this text, so that its date means something."""
        data = text.encode()
        with suppress(OSError):
            if (self.site / path).read_bytes() == data:
                return
        with atomic(self.site / path) as scratch:
            scratch.write_bytes(data)

    def prune(self, names: Iterable[str]) -> None:
        """Delete what we once wrote and the entries with these names no longer use."""
        wanted = set(names)
        for folder in sorted(self.site.iterdir()):
            record = self.record(folder.name)
            if record is None:
                continue
            gone = record.stale if folder.name in wanted else [PAGE, *record.owned, RECORD]
            for file in gone:
                (folder / file).unlink(missing_ok=True)
            if folder.name in wanted:
                self._keep(folder.name, replace(record, stale=[]))
            elif not any(folder.iterdir()):
                folder.rmdir()

    def _keep(self, name: str, record: Record) -> None:
        self.write(f"{name}/{RECORD}", json.dumps(asdict(record), indent=1) + "\n")
