"""From values to colours and sizes, with what a legend needs to explain them."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

from storyplan.errors import InputError
from storyplan.progress import notices
from storyplan.render.style.colors import along, parse_color
from storyplan.render.text.cleaning import clean

_MOST_CATEGORIES = 24
_FEW_WHOLE = 8  # so few whole numbers name classes, and measure nothing
_RAMP_STEPS = 32  # finer than the eye can read off a legend, and few enough for a GIF's palette
_MISSING = ("", "NA", "N/A", "NAN")


class Swatch(NamedTuple):
    """A colour, and how often it was used before: each round takes another outline or dash."""

    color: str
    variant: int = 0


class ColorScale(NamedTuple):
    """A swatch for each value. A category without one is for the values that have none."""

    title: str
    swatches: list[Swatch | None]
    categories: Sequence[tuple[str, Swatch | None]] = ()
    ramp: Sequence[str] = ()
    ends: tuple[str, str] = ("", "")  # the numbers at the ends of the ramp


class SizeScale(NamedTuple):
    """A factor for each value, from 1 up, and a few values with theirs."""

    title: str
    factors: list[float]
    samples: Sequence[tuple[str, float]]


def color_scale(
    values: Sequence[Any], title: str, palette: Sequence[str], ramp: Sequence[str], variants: int
) -> ColorScale:
    """Colours stand for themselves, numbers run along the ramp, and the rest are categories."""
    if literal := _as_colors(values, named=bool(title)):
        return ColorScale("", literal)
    texts = ["" if value is None else clean(str(value)) for value in values]
    numbers = _numbers(texts) or {}
    few_whole = len(numbers) <= _FEW_WHOLE and all(x.is_integer() for x in numbers.values())
    if len(set(numbers.values())) > 1 and not few_whole:
        return _by_number(texts, title, numbers, ramp)
    return _by_category(texts, title, palette, variants)


def size_scale(
    values: Sequence[Any], title: str, option: str, most: float, power: float
) -> SizeScale:
    """Factors whose `power` is proportional to the values, if that keeps them within `most`."""
    texts = ["" if value is None else str(value).strip() for value in values]
    numbers = _numbers(texts)
    if numbers is None:
        odd = next(text for text in texts if _numbers([text]) is None)
        raise InputError(f"{option} needs numbers, not {clean(odd)!r:.40}")
    low, high = min(numbers.values(), default=0.0), max(numbers.values(), default=0.0)
    if low == high:
        return SizeScale(title, [1.0] * len(texts), ())
    top = min(most**power, high / low) if low > 0 else most**power

    def factor(value: float) -> float:
        return round(float((1 + (top - 1) * _share(value, low, high)) ** (1 / power)), 2)

    factors = {text: factor(value) for text, value in numbers.items()}
    middle = min(numbers.values(), key=lambda value: abs(_share(value, low, high) - 0.4))
    shown = sorted({low, middle, high})
    samples = list(zip(_spelled(shown), map(factor, shown), strict=True))
    return SizeScale(title, [factors.get(text, 1.0) for text in texts], samples)


def _as_colors(values: Sequence[Any], named: bool) -> list[Swatch | None]:
    """The values as colours, if all are. "0.5" is a number, and in a column "b" or "C1" a class."""
    swatches: list[Swatch | None] = []
    for value in values:
        if value is None or (isinstance(value, str) and not value):
            swatches.append(None)
            continue
        color = parse_color(value)
        if not color or (
            isinstance(value, str) and (_numbers([value]) or (named and len(value) < 3))
        ):
            return []
        swatches.append(Swatch(color))
    return swatches


def _numbers(texts: Sequence[str]) -> dict[str, float] | None:
    """The value of each text, if all are numbers or stand for a missing one."""
    try:
        values = {text: float(text) for text in texts if text.upper() not in _MISSING}
    except ValueError:
        return None
    return {text: value for text, value in values.items() if math.isfinite(value)}


def _share(value: float, low: float, high: float) -> float:
    return (value / 2 - low / 2) / (high / 2 - low / 2)  # halved, so that nothing overflows


def _by_number(
    texts: list[str], title: str, numbers: dict[str, float], ramp: Sequence[str]
) -> ColorScale:
    low, high = min(numbers.values()), max(numbers.values())
    known = {
        text: Swatch(along(ramp, round(_share(value, low, high) * _RAMP_STEPS) / _RAMP_STEPS))
        for text, value in numbers.items()
    }
    swatches = [known.get(text) for text in texts]
    least, greatest = _spelled([low, high])
    rest = [("no value", None)] if None in swatches else []
    return ColorScale(title, swatches, rest, ramp, (least, greatest))


def _spelled(values: Sequence[float]) -> list[str]:
    """With as few digits as tell them apart."""
    apart = (d for d in (4, 7, 10) if len({f"{x:.{d}g}" for x in values}) == len(values))
    digits = next(apart, 17)
    return [f"{x:.0f}" if x.is_integer() and abs(x) < 1e9 else f"{x:.{digits}g}" for x in values]


def _by_category(texts: list[str], title: str, palette: Sequence[str], variants: int) -> ColorScale:
    counts = Counter(filter(None, texts))
    most = min(_MOST_CATEGORIES, len(palette) * variants)
    names = sorted((name for name, _ in counts.most_common(most)), key=_natural)
    if len(counts) > most:
        notices.warning(
            f"{title or 'the colouring'} has {len(counts):,} values; the {most} most common "
            "have colours"
        )
    known = {
        name: Swatch(palette[i % len(palette)], i // len(palette)) for i, name in enumerate(names)
    }
    swatches = [known.get(text) for text in texts]
    rest = [("other" if len(counts) > most else "no value", None)] if None in swatches else []
    return ColorScale(title, swatches, [*known.items(), *rest])


def _natural(name: str) -> list[tuple[int, str]]:
    """A key that puts "group 2" before "group 10"."""
    return [(len(part) if i % 2 else 0, part) for i, part in enumerate(re.split(r"(\d+)", name))]
