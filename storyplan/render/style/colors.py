"""Arithmetic on "#rrggbb" colours."""

import re
from collections.abc import Sequence
from functools import lru_cache


def parse_color(value: object) -> str | None:
    """The "#rrggbb" form of a hex colour or a CSS colour name; None for anything else."""
    if not isinstance(value, str) or len(value) > 40:
        return None
    if re.fullmatch(r"#[0-9a-fA-F]{6}", value):
        return value.lower()
    from PIL import ImageColor

    try:
        return _hex(ImageColor.getrgb(value.strip())[:3])
    except ValueError:
        return None


def rgb(color: str) -> tuple[int, int, int]:
    return int(color[1:3], 16), int(color[3:5], 16), int(color[5:7], 16)


def mix(start: str, end: str, share: float) -> str:
    return _hex([a + (b - a) * share for a, b in zip(rgb(start), rgb(end), strict=True)])


def along(ramp: Sequence[str], share: float) -> str:
    """The colour at `share` of the way from the ramp's first colour to its last."""
    place = share * (len(ramp) - 1)
    index = min(int(place), len(ramp) - 2)
    return mix(ramp[index], ramp[index + 1], place - index)


def contrast(one: str, other: str) -> float:
    """The WCAG contrast ratio, from 1 to 21."""
    darker, lighter = sorted((_luminance(one), _luminance(other)))
    return (lighter + 0.05) / (darker + 0.05)


@lru_cache(maxsize=1024)
def _luminance(color: str) -> float:
    red, green, blue = (
        c / 255 / 12.92 if c <= 10 else ((c / 255 + 0.055) / 1.055) ** 2.4 for c in rgb(color)
    )
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


def _hex(channels: Sequence[float]) -> str:
    return "#" + "".join(f"{min(255, max(0, round(c))):02x}" for c in channels)
