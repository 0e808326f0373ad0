"""The colours and outlines that belong to the data: the graph file's own, or `--color-by`."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from storyplan.errors import InputError
from storyplan.progress import notices
from storyplan.render.picture import OUTLINES
from storyplan.render.style.colors import along, contrast, parse_color
from storyplan.render.style.theme import Theme
from storyplan.render.text.wrap import clean

_MOST_CATEGORIES = 24
_RAMP_STEPS = 32  # finer than the eye can read off a legend, and few enough for a GIF's palette


@dataclass
class Coloring:
    """For each vertex in order: its own fill, stroke and outline. Then what the legend needs."""

    fills: list[str | None]
    strokes: list[str | None]
    outlines: list[str]
    title: str = ""
    categories: list[tuple[str, str, str]] = field(default_factory=list)  # name, fill, outline
    ends: tuple[str, str] | None = None  # the numbers at the ends of the ramp


def color(attributes: Mapping[Any, Mapping[str, Any]], key: str | None, theme: Theme) -> Coloring:
    """The colouring of the vertices, given a mapping of every one to its attributes."""
    own = attributes.values()
    coloring = Coloring(
        [parse_color(values.get("fill")) for values in own],
        [own_stroke(values, theme) for values in own],
        [values["shape"] if values.get("shape") in OUTLINES else "circle" for values in own],
    )
    if key is None or not attributes:
        return coloring
    texts = [None if values.get(key) in (None, "") else clean(str(values[key])) for values in own]
    if not any(texts):
        raise InputError(f"--color-by: no vertex has the attribute {key!r}")
    coloring.title = clean(key)
    numbers = _numbers(texts)
    few_whole = len(numbers) <= 8 and all(value.is_integer() for value in numbers.values())
    if len(set(numbers.values())) > 1 and not few_whole:
        _by_number(coloring, texts, numbers, theme)
    else:
        _by_category(coloring, texts, theme)
    return coloring


def own_stroke(attributes: Mapping[str, Any], theme: Theme) -> str | None:
    """The file's stroke, unless it would vanish, as black does in the dark theme."""
    stroke = parse_color(attributes.get("stroke"))
    return stroke if stroke and contrast(stroke, theme.background) > 1.2 else None


def _numbers(texts: list[str | None]) -> dict[str, float]:
    """The value of each text, if all are numbers or stand for a missing one."""
    try:
        values = {text: float(text) for text in texts if text and text.upper() not in ("NA", "N/A")}
    except ValueError:
        return {}
    return {text: value for text, value in values.items() if math.isfinite(value)}


def _by_number(
    coloring: Coloring, texts: list[str | None], numbers: dict[str, float], theme: Theme
) -> None:
    low, high = min(numbers.values()), max(numbers.values())
    shares = {text: (value / 2 - low / 2) / (high / 2 - low / 2) for text, value in numbers.items()}
    fills = {
        text: along(theme.ramp, round(share * _RAMP_STEPS) / _RAMP_STEPS)
        for text, share in shares.items()
    }
    coloring.fills = [fills.get(text or "") for text in texts]
    digits = next((d for d in (4, 7, 10) if f"{low:.{d}g}" != f"{high:.{d}g}"), 17)
    coloring.ends = (_number(low, digits), _number(high, digits))
    if None in coloring.fills:
        coloring.categories = [("no value", theme.vertex, "circle")]


def _number(value: float, digits: int) -> str:
    return f"{value:.0f}" if value.is_integer() and abs(value) < 1e9 else f"{value:.{digits}g}"


def _by_category(coloring: Coloring, texts: list[str | None], theme: Theme) -> None:
    counts = Counter(text for text in texts if text)
    most = min(_MOST_CATEGORIES, len(theme.palette) * len(OUTLINES))
    names = sorted((name for name, _ in counts.most_common(most)), key=_natural)
    if len(counts) > most:
        notices.warning(
            f"--color-by {coloring.title} has {len(counts):,} values; the {most} most common "
            "have colours"
        )
    # When the colours run out they come again, with another outline.
    looks = {
        name: (theme.palette[i % len(theme.palette)], OUTLINES[i // len(theme.palette)])
        for i, name in enumerate(names)
    }
    coloring.fills = [looks[text][0] if text in looks else None for text in texts]
    if len(names) > len(theme.palette):
        coloring.outlines = [looks[text][1] if text in looks else "circle" for text in texts]
    coloring.categories = [(name, *look) for name, look in looks.items()]
    if None in coloring.fills:
        rest = "other" if len(counts) > most else "no value"
        coloring.categories.append((rest, theme.vertex, "circle"))


def _natural(name: str) -> list[tuple[int, str]]:
    """A key that puts "group 2" before "group 10"."""
    return [(len(part) if i % 2 else 0, part) for i, part in enumerate(re.split(r"(\d+)", name))]
