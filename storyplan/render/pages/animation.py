"""Pictures in time: how long each stays, and how one gives way to the next."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise

from storyplan.render.pages import defaults
from storyplan.render.pages.sequence import PictureSequence
from storyplan.render.panel.timeline import check_count
from storyplan.render.picture import Picture, Shape, Text

_BLEND = 50  # ms
_SHORTEST = 20  # ms; viewers slow down a frame that asks for less
_GLIDE_FRAME = 40  # ms
_GLIDE_STRIDE = 12  # px a frame; a shorter one is smoother, but each frame repaints everything
_LONGEST_GLIDE = 12  # frames
_SCENE_PAUSE = 3  # an edge story's scene is whole at its last step, which stays this much longer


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
    stays: Mapping[int, int] = field(default_factory=dict)  # for pictures with a time of their own

    def stay(self, index: int) -> int:
        return self.hold if index == self.count - 1 else self.stays.get(index, self.delay)

    def durations(self) -> list[int]:
        """Of every frame, blends included."""
        earlier = ((self.stay(index), *self.fades) for index in range(self.count - 1))
        return [*(time for times in earlier for time in times), self.hold]


def animation_of(sequence: PictureSequence) -> Animation:
    style, shots = sequence.story.style, list(_shots(sequence))
    # A blend of two views would be a double image, so a moving view glides in place of fading.
    fades = () if sequence.camera else fade_times(style.fade)
    check_count(len(shots) + len(fades) * (len(shots) - 1), f"--fade {style.fade}")
    colors = sequence.shapes.colors()
    if sequence.has_overview:
        colors += _colors_of(sequence.overview().shapes())
    colors += _colors_of(shape for shape in sequence.legend if not isinstance(shape, Text))
    return Animation(
        lambda index: shots[index][0](),
        len(shots),
        colors,
        sequence.delay,
        sequence.hold,
        fades,
        style.once,
        {index: stay for index, (_, stay) in enumerate(shots) if stay != sequence.delay},
    )


def fade_times(fade: int) -> tuple[int, ...]:
    """How long each blend of a fade stays."""
    blends = max(1, round(fade / _BLEND)) if fade >= _SHORTEST else 0
    ends = [round(fade * k // max(blends, 1), -1) for k in range(blends + 1)]
    return tuple(later - earlier for earlier, later in pairwise(ends))


def still(picture: Picture) -> Animation:
    return Animation(lambda _: picture, 1, [picture.background, *_colors_of(picture.shapes())])


def _colors_of(shapes: Iterable[Shape]) -> list[str]:
    paints = dict.fromkeys(shape.paint for shape in shapes)
    return [color for paint in paints for color in (paint.fill, paint.stroke) if color]


def _shots(sequence: PictureSequence) -> Iterator[tuple[Callable[[], Picture], int]]:
    """How to make each picture, and how long it stays."""
    styled, delay = sequence.story, sequence.delay
    paced = defaults.is_edge_story(styled.source) and styled.timeline.by == "step"
    pauses = set(styled.source.scenes) if paced and not styled.style.delay else set()
    if sequence.has_overview:
        yield sequence.overview, sequence.hold
    for index, step in enumerate(sequence.last_steps):
        opens = index == 0 and not sequence.has_overview
        stay = _SCENE_PAUSE * delay if step in pauses else delay
        yield sequence.opening if opens else partial(sequence.__getitem__, index), stay
        distance = sequence.camera.distance(index) if sequence.camera else 0
        frames = min(_LONGEST_GLIDE, int(distance / _GLIDE_STRIDE))
        for frame in range(1, frames + 1):
            yield partial(sequence.gliding, index, frame / (frames + 1)), _GLIDE_FRAME
    if sequence.has_overview:
        yield sequence.overview, sequence.hold
