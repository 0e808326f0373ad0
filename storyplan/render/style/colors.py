"""Colours as Python users write them, and arithmetic on "#rrggbb" and "#rrggbbaa"."""

import re
from collections.abc import Sequence
from functools import lru_cache
from importlib.util import find_spec
from numbers import Real
from typing import Any

CLEAR = "#00000000"

# matplotlib's own names, so that the usual ones need no matplotlib.
_TABLEAU = {
    "blue": "#1f77b4", "orange": "#ff7f0e", "green": "#2ca02c", "red": "#d62728",
    "purple": "#9467bd", "brown": "#8c564b", "pink": "#e377c2", "gray": "#7f7f7f",
    "olive": "#bcbd22", "cyan": "#17becf",
}  # fmt: skip
_NAMES = {
    **{f"tab:{name}": color for name, color in _TABLEAU.items()},
    **{f"c{number}": color for number, color in enumerate(_TABLEAU.values())},
    "tab:grey": _TABLEAU["gray"], "b": "#0000ff", "g": "#008000", "r": "#ff0000", "c": "#00bfbf",
    "m": "#bf00bf", "y": "#bfbf00", "k": "#000000", "w": "#ffffff", "none": CLEAR,
    "transparent": CLEAR,
}  # fmt: skip
_LONGEST_NAME = 40


def parse_color(value: object) -> str | None:
    """The hex form of a hex, CSS or matplotlib colour or an RGB(A) tuple; else None."""
    if isinstance(value, str):
        return _from_text(value.strip().lower()) if len(value) <= _LONGEST_NAME else None
    channels: Any = value.tolist() if hasattr(value, "tolist") else value
    if not isinstance(channels, tuple | list) or len(channels) not in (3, 4):
        return None
    if not all(isinstance(c, Real) and 0 <= float(c) <= 255 for c in channels):
        return None
    full = 1 if max(channels[:3]) <= 1 else 255
    alpha = [a * 255 if a <= 1 else a for a in channels[3:]]
    return _hex([*(c * 255 / full for c in channels[:3]), *alpha])


@lru_cache(maxsize=4096)
def _from_text(text: str) -> str | None:
    if re.fullmatch("#[0-9a-f]{6}([0-9a-f]{2})?", text):
        return text[:7] if text[7:] == "ff" else text
    if text in _NAMES:
        return _NAMES[text]
    if re.fullmatch(r"0?\.[0-9]+|1\.0", text):
        return _hex([255 * float(text)] * 3)
    try:
        if text.startswith("xkcd:") and find_spec("matplotlib"):
            from matplotlib.colors import to_hex

            return str(to_hex(text))
        from PIL import ImageColor

        return _hex(ImageColor.getrgb(text))
    except ValueError:
        return None


def rgb(color: str) -> tuple[int, int, int]:
    return int(color[1:3], 16), int(color[3:5], 16), int(color[5:7], 16)


@lru_cache(maxsize=4096)
def mix(start: str, end: str, share: float) -> str:
    """The colour this far from `start` to `end`, as translucent as `start`."""
    channels = [a + (b - a) * share for a, b in zip(rgb(start), rgb(end), strict=True)]
    return _hex(channels) + start[7:]


def along(ramp: Sequence[str], share: float) -> str:
    """The colour at `share` of the way from the ramp's first colour to its last."""
    place = share * (len(ramp) - 1)
    index = min(int(place), len(ramp) - 2)
    return mix(ramp[index], ramp[index + 1], place - index)


def translucent(color: str, opacity: float) -> str:
    return _hex([*rgb(color), 255 * opacity])


def grey(color: str) -> str:
    """The grey that is as light."""
    light = _luminance(color)
    level = 12.92 * light if light < 0.0031 else 1.055 * light ** (1 / 2.4) - 0.055
    return _hex([255 * level] * 3) + color[7:]


@lru_cache(maxsize=1024)
def legible(color: str, background: str, ink: str, least: float) -> str:
    """The colour, moved towards the ink until it has this contrast with the background."""
    steps = (mix(color, ink, tenths / 10) for tenths in range(10))
    return next((step for step in steps if contrast(step, background) >= least), ink)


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
    text = "#" + "".join(f"{min(255, max(0, round(c))):02x}" for c in channels)
    return text[:7] if text[7:] == "ff" else text
