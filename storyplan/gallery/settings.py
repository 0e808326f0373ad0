"""An entry's options, which have the names of `storyplan draw`'s, and the command they spell."""

from __future__ import annotations

import shlex
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import Any

from storyplan.core.options import PROGRAMS
from storyplan.errors import InputError
from storyplan.render.style import THEMES

Settings = Mapping[str, Any]
Kinds = Mapping[str, tuple[type, ...]]

_TEXT, _WHOLE, _NUMBER, _FLAG = (str,), (int,), (float, int), (bool,)
_TEXTS, _ID = (list, str), (str, int)
READING: Kinds = {
    "format": _TEXT, "nodes": _TEXT, "encoding": _TEXT, "ends": _TEXT, "header": _FLAG,
    "separator": _TEXT, "sheet": _TEXT,
}  # fmt: skip
PLANNING: Kinds = {
    "frames": _TEXT, "order": _TEXT, "max-width": _WHOLE, "panels": (int, str), "method": _TEXT,
    "layout": _TEXT, "allow-crossings": _FLAG, "time-limit": _NUMBER, "seed": _WHOLE,
    "reveal": _TEXT, "positions": _TEXT, "start": _ID, "group-by": _TEXT, "effort": _NUMBER,
}  # fmt: skip
PICTURE: Kinds = {
    "size": _TEXT, "delay": _WHOLE, "fade": _WHOLE, "once": _FLAG, "columns": _WHOLE,
    "paper": _TEXT, "theme": _TEXT, "label": _TEXT, "color-by": _TEXT, "font": _TEXT,
    "font-size": _NUMBER, "legend": _FLAG, "by": _TEXT, "size-by": _TEXT, "edge-label": _TEXT,
    "edge-color-by": _TEXT, "width-by": _TEXT, "highlight": _TEXTS, "title": _TEXT,
    "caption": _TEXTS, "bare": _FLAG, "math": _FLAG, "overview": _FLAG, "crop": _FLAG,
    "rotate": _ID,
}  # fmt: skip
_OPTIONS: Kinds = {"graph": _WHOLE, **READING, **PLANNING, **PICTURE}
# The options that name a file, unless they are one of these words.
_FILES = {
    "nodes": (), "order": ("input", "arrows"), "theme": THEMES, "font": (),
    "positions": ("input", *PROGRAMS),
}  # fmt: skip
# The flags whose `false` is spelled --no-..., where for others it is just the default.
_NEGATED = ("legend", "header", "overview", "crop")
_WORDS = {
    str: "text in quotes", int: "a whole number", float: "a number", bool: "true or false",
    dict: "a table", list: "a list",
}  # fmt: skip


def check_table(table: object, kinds: Kinds, what: str) -> dict[str, Any]:
    """A table whose keys are all known and whose values have the right types."""
    if not isinstance(table, dict):
        raise InputError(f"expected a table of {what}s")
    for key, value in table.items():
        if key not in kinds:
            close = get_close_matches(key, kinds, n=1)
            hint = f"did you mean {close[0]!r}?" if close else f"known are {', '.join(kinds)}"
            if key in _OPTIONS and "options" in kinds:
                hint = "put it in the `options` table"
            raise InputError(f"unknown {what} {key!r}: {hint}")
        if type(value) not in kinds[key]:
            raise InputError(f"{key} must be {_WORDS[kinds[key][0]]}, not {value!r}")
    return table


def overridden(inherited: Settings, table: Mapping[str, Any]) -> Settings:
    """Options with a table of them laid on top, in which `false` takes back an inherited value."""
    merged = dict(inherited)
    for spelling, value in table.items():
        key = spelling.replace("_", "-")
        merged[key] = value
        if value is False and _OPTIONS.get(key, _FLAG) != _FLAG:
            del merged[key]
    for key, value in check_table(merged, _OPTIONS, "option").items():
        if isinstance(value, list) and not all(type(item) in _ID for item in value):
            raise InputError(f"{key} must be a list of texts in quotes, not {value!r}")
        if _OPTIONS[key] in (_TEXTS, _ID):
            merged[key] = list(map(str, value)) if isinstance(value, list) else str(value)
    return merged


def named_files(settings: Settings) -> dict[str, str]:
    """The options whose values are files."""
    return {k: v for k, v in settings.items() if k in _FILES and v not in _FILES[k]}


def keywords(settings: Settings, group: Kinds) -> dict[str, Any]:
    """One group of the options, as keyword arguments."""
    return {key.replace("-", "_"): value for key, value in settings.items() if key in group}


def command(graph: str, settings: Settings, outputs: Iterable[str]) -> str:
    words = ["storyplan", "draw", f"./{graph}" if graph.startswith("-") else graph]
    for key, value in settings.items():
        if not isinstance(value, bool):
            for item in value if isinstance(value, list) else [value]:
                words += [f"--{key}", str(item)]
        elif value and key != "legend":
            words.append(f"--{key}")
        elif not value and key in _NEGATED:
            words.append(f"--no-{key}")
    return shlex.join([*words, *(word for name in outputs for word in ("-o", name))])
