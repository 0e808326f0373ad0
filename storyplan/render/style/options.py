"""What a caller may ask of a picture."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from storyplan.errors import InputError

# The width and the height of the type area, in mm.
PAPERS = {
    "lncs": (122.0, 193.0),
    "lipics": (140.0, 222.0),
    "ieee": (88.6, 235.0),
    "ieee-wide": (181.4, 235.0),
    "acm": (84.8, 220.0),
    "acm-wide": (177.9, 220.0),
}
THEMES = ("light", "dark", "print")

# Where a vertex's or an edge's value comes from: an attribute's name, a dict, or a function.
Values = str | Mapping[Any, Any] | Callable[..., Any]

MIN_SIDE = 100
MAX_SIDE = 16_000
MAX_PIXELS = 100_000_000
MAX_PICTURES = 200_000

_RANGES = {
    "delay": (20, 600_000),
    "fade": (0, 10_000),
    "columns": (1, 1_000),
    "dpi": (10, 4_800),
    "jobs": (1, 4_096),
}
_CHOICES = {"paper": tuple(PAPERS), "by": ("step", "scene"), "rotate": ("0", "90", "auto")}
_FROM_DATA = ("label", "color_by", "size_by", "edge_label", "edge_color_by", "width_by")
_SWITCHES = ("bare", "math", "overview", "crop")


@dataclass(frozen=True)
class Style:
    """The picture options. `None` leaves a choice to the renderer.

    `size` is in pixels, of an animation, a frame or a whole sheet; "800x600" will do as well.
    `delay` and `fade` are in ms. `theme` is a built-in name or a TOML file. `label` names a vertex
    attribute, or is "id" or "none". `font_size` is the labels', in pt on paper and else in pixels.
    `highlight` lists vertices, and edges as pairs or "a,b". `caption` has one text a panel.
    """

    size: tuple[int, int] | None = None
    delay: int | None = None
    fade: int = 0
    once: bool = False
    columns: int | None = None
    paper: str | None = None
    theme: str | os.PathLike[str] = "light"
    label: Values | None = None
    color_by: Values | None = None
    font: str | os.PathLike[str] | None = None
    font_size: float | None = None
    legend: bool = True
    by: str | None = None
    slides: bool = False
    dpi: int | None = None
    jobs: int | None = None
    size_by: Values | None = None
    edge_label: Values | None = None
    edge_color_by: Values | None = None
    width_by: Values | None = None
    highlight: tuple[Any, ...] = ()
    title: str | None = None
    caption: tuple[str, ...] = ()
    bare: bool | None = None
    math: bool | None = None
    overview: bool | None = None
    crop: bool | None = None
    rotate: str | None = None

    def __post_init__(self) -> None:
        self._check_types()
        if self.size is not None:
            object.__setattr__(self, "size", parse_size(self.size))
        for name, (least, most) in _RANGES.items():
            value = getattr(self, name)
            if value is not None and not (type(value) is int and least <= value <= most):
                raise InputError(
                    f"--{name} must be a whole number from {least} to {most:,}, not {value!r}"
                )
        for name, choices in _CHOICES.items():
            if getattr(self, name) not in (None, *choices):
                raise InputError(
                    f"--{name} must be one of {', '.join(choices)}, not {getattr(self, name)!r}"
                )
        size = self.font_size
        if size is not None and not (isinstance(size, int | float) and 2 <= size <= 200):
            raise InputError(f"--font-size must be a number from 2 to 200, not {size!r}")

    def _check_types(self) -> None:
        for name in _FROM_DATA:
            value = getattr(self, name)
            if not (value is None or isinstance(value, str | Mapping) or callable(value)):
                raise _wrong_type(name, "an attribute's name, a dict or a function", value)
        for name in _SWITCHES:
            if not isinstance(getattr(self, name), bool | None):
                raise _wrong_type(name, "True or False", getattr(self, name))
        for name in ("theme", "font"):
            if not isinstance(getattr(self, name) or "", str | os.PathLike):
                raise _wrong_type(name, "a name or a path", getattr(self, name))
        if not isinstance(self.title, str | None):
            raise _wrong_type("title", "a text", self.title)
        if type(self.rotate) is int:
            object.__setattr__(self, "rotate", str(self.rotate))
        for name in ("highlight", "caption"):
            object.__setattr__(self, name, _several(getattr(self, name)))
        for caption in self.caption:
            if not isinstance(caption, str):
                raise _wrong_type("caption", "a list of texts", caption)

    def check_files(self) -> None:
        """Read the theme and the font now, so that a bad one is refused before a long search."""
        from storyplan.render.style.theme import load_theme

        load_theme(self.theme)
        if self.font is not None:
            from storyplan.render.text.fonts import typeface

            typeface(self.font)


def _wrong_type(name: str, wanted: str, value: object) -> InputError:
    return InputError(f"{name} must be {wanted}, not {type(value).__name__}")


def _several(value: object) -> tuple[Any, ...]:
    """The items of a list, where one item may stand for a list of one."""
    if value is None:
        return ()
    return tuple(value) if isinstance(value, Iterable) and not isinstance(value, str) else (value,)


def parse_size(size: object) -> tuple[int, int]:
    """A width and a height in pixels, from a pair or from text like "800x600"."""
    sides = size.lower().replace("×", "x").split("x") if isinstance(size, str) else size
    try:
        width, height = (int(side) for side in sides)  # type: ignore[attr-defined]
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"--size must be WxH in pixels, like 800x600, not {size!r}") from None
    if min(width, height) < MIN_SIDE:
        raise InputError(f"--size {width}x{height} is too small: the least side is {MIN_SIDE}")
    check_pixels(width, height, f"--size {width}x{height}")
    return width, height


def check_pixels(width: float, height: float, what: str, advice: str = "") -> None:
    if max(width, height) > MAX_SIDE or width * height > MAX_PIXELS:
        raise InputError(
            f"{what} is too large: the limits are {MAX_SIDE:,} pixels a side "
            f"and {MAX_PIXELS:,} in all{advice}"
        )
