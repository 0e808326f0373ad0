"""Lengths, places, routes and options as TikZ spells them."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterable

from storyplan.render.outlines import Command, placed
from storyplan.render.picture import opacity
from storyplan.render.text.fonts import typeface
from storyplan.render.writers.latex import number
from storyplan.render.writers.tikz_edges import pair

# TeX's default fonts for mathematics come in these sizes only, so a formula is scaled from one.
_MATH_SIZES = (5, 6, 7, 8, 9, 10, 12)
_MATH_MODE = re.compile(r"(?<!\\)\$|\\textsu[bp]")
OUTLINE_EM = 10  # outlines are defined at this size, where two decimals are enough


def size_options(size: float, source: str) -> dict[str, str]:
    if not _MATH_MODE.search(source):
        return {"story size": in_bp(size)}
    nearest = min(_MATH_SIZES, key=lambda known: abs(known - size))
    return {"story size": f"{nearest}pt", "scale": f"{size / nearest * 72.27 / 72:.3f}"}


def opacity_options(key: str, color: str | None) -> dict[str, str]:
    return {f"{key} opacity": str(opacity(color))} if color and opacity(color) < 1 else {}


def text_outline(line: str, font: str | None) -> str:
    return route_from(placed(typeface(font).outline(line), 0, 0, OUTLINE_EM), None)


def in_bp(value: float) -> str:
    return f"{number(value)}bp"


def place_from(x: float, y: float, origin: str | None) -> str:
    if origin is None:
        return pair(x, y)
    return origin if pair(x, y) == "(0,0)" else f"{origin} +{pair(x, y)}"


def route_from(path: Iterable[Command], origin: str | None) -> str:
    """With an `origin`, points are relative to it."""
    steps = []
    for operator, *values in path:
        points = [pair(x, y) for x, y in zip(values[::2], values[1::2], strict=True)]
        form = {"M": "{}", "L": "-- {}", "C": ".. controls {} and {} .. {}", "Z": "-- cycle"}
        steps.append(form[operator].format(*points))
    # A shift serves curves too, whose control points would count from their ends after a plus.
    shift = [f"[shift={{{origin}}}]"] if origin else []
    return textwrap.fill(
        " ".join([*shift, *steps]),
        90,
        subsequent_indent="      ",
        break_on_hyphens=False,
        break_long_words=False,
    )


def remark(text: str) -> str:
    """A comment naming a label. It would still be harmless if its line were broken."""
    return "% " + re.sub(r"[^\w .,:+-]", "?", text[:60].replace("–", "-"))
