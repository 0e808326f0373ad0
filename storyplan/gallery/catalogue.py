"""What a gallery holds: read from a `gallery.toml`, or gathered from a folder."""

from __future__ import annotations

import os
import re
import tomllib
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from storyplan.errors import InputError
from storyplan.gallery.settings import Kinds, Settings, check_table, overridden

VERSION = 1
_LARGEST_TOML = 16 * 2**20
_LONGEST_NAME = 60

_WORDS: Kinds = {"title": (str,), "caption": (str,), "options": (dict,)}
_GALLERY: Kinds = {"version": (int,), **_WORDS, "credit": (str,), "entry": (list,)}
_ENTRY: Kinds = {
    "graph": (str,), "name": (str,), **_WORDS, "section": (str,), "credit": (str,),
    "supergraph": (bool,), "beside": (list,),
}  # fmt: skip

# In a folder, anything else is tried, since many graph files have no telling extension.
_NOT_GRAPHS = re.compile(
    r"(readme|licen[cs]e|copying|notice|makefile|thumbs\.db)\b.*|.*(~|\.(md|rst|html?|css|js|py|pyc"
    r"|sh|r|ipynb|toml|ya?ml|ini|log|bak|bib|tex|ipe|pdf|svg|png|jpe?g|gif|webp|mp4|[ot]tf|docx?"
    r"|zip|cnf|order))",
    re.IGNORECASE,
)
_MANY_GRAPHS = re.compile(r".*\.(g6|s6|graph6|sparse6|paj|jsonl)(\.gz)?", re.IGNORECASE)
# Windows allows no folder of these names.
_RESERVED = re.compile(r"con|prn|aux|nul|(com|lpt)\d")


@dataclass(frozen=True)
class Variant:
    """The same graph with other options, shown beside an entry's story."""

    title: str
    caption: str
    settings: Settings


@dataclass(frozen=True)
class Entry:
    """One page. `graph` is a built-in name or a path; paths are relative to `folder`."""

    name: str
    graph: str
    folder: Path
    title: str
    caption: str = ""
    section: str = ""
    credit: str = ""
    settings: Settings = field(default_factory=dict)
    supergraph: bool = False
    beside: tuple[Variant, ...] = ()


@dataclass
class Catalogue:
    """`faults` holds, by name, what is wrong with each entry that could not be understood."""

    title: str
    caption: str = ""
    credit: str = ""
    entries: list[Entry] = field(default_factory=list)
    faults: dict[str, str] = field(default_factory=dict)
    _names: set[str] = field(default_factory=set)

    def claim_name(self, wish: str) -> str:
        """A name for a page's folder: a-z, digits and hyphens, so it stays inside the site."""
        plain = "".join(
            c for c in unicodedata.normalize("NFKD", wish) if not unicodedata.combining(c)
        )
        stem = "-".join(re.findall(r"[a-z0-9]+", plain.lower()))[:_LONGEST_NAME] or "graph"
        name, number = stem, 1
        while name in self._names or _RESERVED.fullmatch(name):
            number += 1
            name = f"{stem}-{number}"
        self._names.add(name)
        return name


def read_catalogue(source: Path, site: Path) -> Catalogue:
    if not source.is_dir():
        return _from_toml(source)
    if (source / "gallery.toml").is_file():
        return _from_toml(source / "gallery.toml")
    if source.resolve() == site.resolve():
        raise InputError(f"{site}: the site needs a folder other than the graphs' own")
    return _from_folder(source, site)


def _from_toml(path: Path) -> Catalogue:
    try:
        table = _load(path)
        shared = overridden({}, table.get("options", {}))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    words = (table.get("title", "Storyplans"), table.get("caption", ""), table.get("credit", ""))
    catalogue = Catalogue(*words)
    for number, item in enumerate(table["entry"], 1):
        name = catalogue.claim_name(_wished_name(item) or f"entry {number}")
        try:
            catalogue.entries.append(_entry(item, name, path.parent, shared))
        except InputError as error:
            catalogue.faults[name] = f"{path}: entry {number}: {error}"
    return catalogue


def _load(path: Path) -> dict[str, Any]:
    try:
        with path.open("rb") as file:
            data = file.read(_LARGEST_TOML + 1)
        if len(data) > _LARGEST_TOML:
            raise InputError(f"larger than the limit of {_LARGEST_TOML >> 20} MB")
        table = tomllib.loads(data.decode("utf-16" if data[:2] == b"\xff\xfe" else "utf-8-sig"))
    except OSError as error:
        raise InputError(f"cannot read: {error.strerror}") from None
    except (tomllib.TOMLDecodeError, UnicodeDecodeError, RecursionError) as error:
        hint = "" if path.suffix == ".toml" else "; give a folder of graphs or a gallery.toml"
        raise InputError(f"not valid TOML: {error}{hint}") from None
    version = table.get("version", VERSION)
    if type(version) is int and version > VERSION:
        raise InputError(f"version {version} needs a later storyplan; this one reads {VERSION}")
    if not check_table(table, _GALLERY, "key").get("entry"):
        raise InputError('has no entries: add [[entry]] with a line such as graph = "net.gml"')
    return table


def _wished_name(item: object) -> str:
    if not isinstance(item, dict):
        return ""
    return str(item.get("name") or _stem(str(item.get("graph", ""))))


def _stem(graph: str) -> str:
    """A file's name without its extension. KONECT's files are called out.NAME."""
    path = Path(graph.removesuffix(".gz"))
    return path.name[4:] if path.name.startswith("out.") else path.stem


def _entry(item: object, name: str, folder: Path, shared: Settings) -> Entry:
    table = dict(check_table(item, _ENTRY, "key"))
    if not table.get("graph"):
        raise InputError('needs a graph: a file or a built-in name, as in graph = "net.gml"')
    settings = overridden(shared, table.pop("options", {}))
    beside = tuple(_variant(variant, settings) for variant in table.pop("beside", ()))
    table = {"title": table.get("name") or _stem(table["graph"]), **table, "name": name}
    return Entry(**table, folder=folder, settings=settings, beside=beside)


def _variant(item: object, settings: Settings) -> Variant:
    table = check_table(item, _WORDS, "key")
    own = overridden(settings, table.get("options", {}))
    return Variant(table.get("title", "Another way"), table.get("caption", ""), own)


def _from_folder(folder: Path, site: Path) -> Catalogue:
    catalogue = Catalogue(folder.resolve().name or "Storyplans")
    for path in _graph_files(folder, site):
        inner = path.relative_to(folder)
        section = "" if inner.parent == Path() else inner.parent.as_posix()
        count = _count_graphs(path)
        for number in range(1, count + 1):
            title = _stem(path.name) if count == 1 else f"{_stem(path.name)} {number}"
            name = catalogue.claim_name(f"{section} {title}")
            settings = {} if count == 1 else {"graph": number}
            entry = Entry(name, str(inner), folder, title, section=section, settings=settings)
            catalogue.entries.append(entry)
    if not catalogue.entries:
        raise InputError(f"{folder}: holds no graph files and no gallery.toml")
    return catalogue


def _graph_files(folder: Path, site: Path) -> Iterator[Path]:
    """In natural order, a folder's own files first. Sites and drawn stories are left out."""

    def is_output(path: Path) -> bool:
        drawn = (path / "plan.json").exists() and any(path.glob("*.svg"))
        return drawn or path.resolve() == site.resolve() or any(path.glob("*/.entry.json"))

    for root, folders, files in os.walk(folder):
        visible = (name for name in folders if not name.startswith((".", "__")))
        folders[:] = sorted((n for n in visible if not is_output(Path(root, n))), key=_natural)
        for name in sorted(files, key=_natural):
            if not name.startswith((".", "~$")) and not _NOT_GRAPHS.fullmatch(name):
                yield Path(root, name)


def _natural(name: str) -> tuple[str, str]:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), name.lower()), name


def _count_graphs(path: Path) -> int:
    if not _MANY_GRAPHS.fullmatch(path.name):
        return 1
    from storyplan.formats import plan_file, read_graphs

    try:
        read = plan_file.read_plans if plan_file.is_plan_file(path) else read_graphs
        return max(1, sum(1 for _ in read(path)))
    except InputError:
        return 1  # building that one entry will report the fault
