"""Pictures in time: how long each stays, and how one fades into the next."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

from storyplan.render.pages.sequence import PictureSequence
from storyplan.render.panel.timeline import check_count
from storyplan.render.picture import Picture

_BLEND = 50  # ms
_SHORTEST = 20  # viewers slow down a frame that asks for less


@dataclass(frozen=True)
class Animation:
    """Times are in ms. `colors` are those that the pictures use, most important first."""

    picture: Callable[[int], Picture]
    count: int
    colors: list[str]
    delay: int = 1000
    hold: int = 1000
    fades: tuple[int, ...] = ()  # how long each blend between two pictures stays
    once: bool = True

    def stay(self, index: int) -> int:
        return self.hold if index == self.count - 1 else self.delay

    def durations(self) -> list[int]:
        """Of every frame, blends included."""
        return [*(self.delay, *self.fades) * (self.count - 1), self.hold]


def animation_of(sequence: PictureSequence) -> Animation:
    style = sequence.story.style
    blends = max(1, round(style.fade / _BLEND)) if style.fade >= _SHORTEST else 0
    check_count(len(sequence) + blends * (len(sequence) - 1), f"--fade {style.fade}")
    ends = [round(style.fade * k // max(blends, 1), -1) for k in range(blends + 1)]
    fades = tuple(later - earlier for earlier, later in pairwise(ends))
    colors = _colors(sequence)
    return Animation(
        sequence.__getitem__,
        len(sequence),
        colors,
        sequence.delay,
        sequence.hold,
        fades,
        style.once,
    )


def still(picture: Picture) -> Animation:
    paints = [shape.paint for shape in picture.shapes()]
    used = [color for paint in paints for color in (paint.fill, paint.stroke) if color]
    return Animation(lambda _: picture, 1, [picture.background, *used])


def _colors(sequence: PictureSequence) -> list[str]:
    theme = sequence.story.theme
    return [*sequence.shapes.colors(), theme.accent, theme.faint, theme.muted]
