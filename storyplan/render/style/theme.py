"""Themes are TOML files. A user's file names a `base` and overrides what it likes."""

from __future__ import annotations

import os
import re
import tomllib
from dataclasses import dataclass, fields, replace
from functools import cache
from pathlib import Path
from typing import Any

from storyplan.errors import InputError
from storyplan.render.style.colors import parse_color
from storyplan.render.style.options import THEMES

DATA = Path(__file__).parent.parent / "data"
MAX_BYTES = 100_000


@dataclass(frozen=True)
class Theme:
    """Colours, and two factors on sizes. data/light.toml says what each is for."""

    background: str
    ink: str
    muted: str
    faint: str
    border: str
    vertex: str
    outline: str
    edge: str
    accent: str
    tint: str
    crossing: str
    highlight: str
    palette: tuple[str, ...]
    ramp: tuple[str, ...]
    line_width: float
    vertex_size: float
    grey: bool


KEYS = ("base", *(field.name for field in fields(Theme)))


def load_theme(source: str | os.PathLike[str]) -> Theme:
    """A built-in theme by its name, or the theme in a TOML file."""
    if source in THEMES:
        return _built_in(str(source))
    values = _read(Path(source))
    return replace(_built_in(values.pop("base", "light")), **values)


@cache
def _built_in(name: str) -> Theme:
    values = _read(DATA / f"{name}.toml")
    return Theme(**values) if name == "light" else replace(_built_in("light"), **values)


def _read(path: Path) -> dict[str, Any]:
    text = _text(path)
    try:
        table = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: not a TOML theme: {error}") from None
    values = {}
    for key, value in table.items():
        try:
            values[key] = _checked(key, value)
        except ValueError as error:
            raise InputError(f"{path}{_line_of(key, text)}: {error}") from None
    return values


def _text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: no such theme; give {', '.join(THEMES)} or a file") from None
    except OSError as error:
        raise InputError(f"{path}: cannot read the theme: {error.strerror}") from None
    if len(data) > MAX_BYTES:
        raise InputError(f"{path}: too large for a theme: the limit is {MAX_BYTES:,} bytes")
    # Whatever is not ASCII can only stand in a comment, so a wrong guess costs nothing.
    wide = data[:2] in (b"\xff\xfe", b"\xfe\xff")
    return data.decode("utf-16" if wide else "utf-8-sig", errors="replace")


def _checked(key: str, value: object) -> object:
    if key not in KEYS:
        from difflib import get_close_matches

        close = get_close_matches(key, KEYS, 1)
        hint = f"did you mean {close[0]!r}?" if close else f"the keys are {', '.join(KEYS)}"
        raise ValueError(f"unknown key {key!r:.40}; {hint}")
    if key == "base":
        if value not in THEMES:
            raise ValueError(f"base must be one of {', '.join(THEMES)}, not {value!r:.40}")
        return value
    if key in ("line_width", "vertex_size"):
        if isinstance(value, bool) or not isinstance(value, int | float) or not 0.25 <= value <= 4:
            raise ValueError(f"{key} must be a factor from 0.25 to 4, not {value!r:.40}")
        return float(value)
    if key == "grey":
        if not isinstance(value, bool):
            raise ValueError(f"grey must be true or false, not {value!r:.40}")
        return value
    if key in ("palette", "ramp"):
        if not isinstance(value, list) or not 2 <= len(value) <= 64:
            raise ValueError(f"{key} must be a list of 2 to 64 colours")
        return tuple(_color(key, item) for item in value)
    return _color(key, value)


def _color(key: str, value: object) -> str:
    if color := parse_color(value):
        return color[:7]
    raise ValueError(f'{key} needs a colour like "#0f5fb3" or "navy", not {value!r:.40}')


def _line_of(key: str, text: str) -> str:
    found = re.search(rf"^[ \t\[\"']*{re.escape(key)}\b", text, re.MULTILINE)
    return f", line {text.count(chr(10), 0, found.start()) + 1}" if found else ""
