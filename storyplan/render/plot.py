"""A story on matplotlib axes, laid out for their size."""

from __future__ import annotations

import operator
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from storyplan.errors import InputError
from storyplan.render.picture import Picture
from storyplan.render.style import Style
from storyplan.render.writers.extras import require

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from storyplan.core.story import Story

_PIXELS_AN_INCH = 96
# px. Smaller axes get a picture of this size, shrunk: small labels are better than none.
_LEAST_SIDES, _LONGEST_SIDE = (200, 320), 4000


def plot(story: Story, style: Style, ax: Axes | None = None, scene: int | None = None) -> Axes:
    """Draw the sheet, or one scene counted from 1, on these axes or on those of a new figure."""
    require("plot")
    from matplotlib.axes import Axes

    from storyplan.render.writers import axes

    if ax is not None and not isinstance(ax, Axes):
        raise InputError(f"ax must be one matplotlib Axes or None, not {type(ax).__name__}")
    size = _size_of(ax) if ax and not (style.size or style.paper) else None
    picture = _sheet(story, style, size) if scene is None else _scene(story, style, size, scene)
    return axes.draw(picture, ax or _new_axes(picture))


def _size_of(ax: Axes) -> tuple[int, int]:
    bounds = ax.get_position(original=True).transformed(ax.figure.transSubfigure)
    sides = [max(abs(side) * _PIXELS_AN_INCH / ax.figure.dpi, 1) for side in bounds.size]
    grown = max(1, *(least / side for least, side in zip(_LEAST_SIDES, sorted(sides), strict=True)))
    width, height = (min(round(grown * side), _LONGEST_SIDE) for side in sides)
    return width, height


def _sheet(story: Story, style: Style, size: tuple[int, int] | None) -> Picture:
    from storyplan.render.pages.sheet import Sheet

    if size:
        with suppress(InputError):  # a sheet too long for the axes can still be zoomed into
            return Sheet(story, replace(style, size=size))[0]
    return Sheet(story, style, "pt" if style.paper else "px")[0]


def _scene(story: Story, style: Style, size: tuple[int, int] | None, scene: Any) -> Picture:
    from storyplan.render.pages.sequence import PictureSequence

    by = style.by or "scene"
    count = story.step_count if by == "step" else len(story.scenes)
    whole = hasattr(scene, "__index__") and not isinstance(scene, bool)
    if not whole or not 1 <= operator.index(scene) <= count:
        raise InputError(f"scene must be None or a {by}'s number from 1 to {count}, not {scene!r}")
    style = replace(style, by=by, size=size or style.size)
    pictures = PictureSequence(story, style, "pt" if style.paper else "px", may_crop=True)
    return pictures[operator.index(scene) - 1]


def _new_axes(picture: Picture) -> Axes:
    from matplotlib import pyplot

    inch = picture.pixels_per_unit(1)
    figure = pyplot.figure(figsize=(picture.width * inch, picture.height * inch))
    return figure.add_axes((0, 0, 1, 1))
