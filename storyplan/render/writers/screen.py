"""One picture after another in pixels, repainting only what changed."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Iterable, Iterator
from functools import lru_cache

import numpy as np

from storyplan.progress import report
from storyplan.render.outlines import Bounds
from storyplan.render.pages.animation import Animation
from storyplan.render.picture import (
    Dots,
    EdgeShape,
    Element,
    GroupShape,
    Paint,
    Picture,
    Shape,
    Text,
    VertexShape,
    shapes_of,
)
from storyplan.render.writers.raster import Painter, PixelBox, Pixels

Patch = tuple[PixelBox, Pixels]

_PATCH_COST = 4_000  # pixels that take as long to paint as starting another patch
_MOST_BOXES = 64
_NO_DOTS = Dots((), 0, Paint("absent"))


class Screen:
    """The pixels of a one-panel picture, and then of the next."""

    def __init__(self, picture: Picture) -> None:
        self._painter = Painter(picture)
        self.box = (0, 0, self._painter.width, self._painter.height)
        self.pixels = self._painter.paint(picture.shapes()).copy()
        self._dots, self._parts = _split(picture)
        self._shift = picture.panels[0].shift

    def show(self, picture: Picture, blends: int = 0) -> Iterator[list[Patch]]:
        """Go on to this picture through some blends, yielding the patches of each move."""
        patches = self._repaint(picture)
        before = [self.pixels[region(box)].astype(np.int16) for box, _ in patches] if blends else []
        for step in range(1, blends + 1):
            yield self._apply(
                (box, (old + (new - old) * (step / (blends + 1)) + 0.5).astype(np.uint8))
                for (box, new), old in zip(patches, before, strict=True)
            )
        yield self._apply(patches)

    def _apply(self, patches: Iterable[Patch]) -> list[Patch]:
        patches = list(patches)
        for box, pixels in patches:
            self.pixels[region(box)] = pixels
        return patches

    def _repaint(self, picture: Picture) -> list[Patch]:
        dots, parts = _split(picture)
        if (shift := picture.panels[0].shift) != self._shift:
            boxes = [self.box]
        else:
            boxes = [_box(p) for p in self._parts.keys() ^ parts.keys() if p is not _NO_DOTS]
            for x, y in set(dots.points).symmetric_difference(self._dots.points):
                boxes.append(_around((x, y, x, y), max(dots.radius, self._dots.radius)))
        self._dots, self._parts, self._shift = dots, parts, shift
        patches = []
        for left, top, right, bottom in _merged(boxes):
            box = (max(left, 0), max(top, 0), min(right, self.box[2]), min(bottom, self.box[3]))
            if box[0] < box[2] and box[1] < box[3]:
                patches.append((box, self._painter.paint(self._within(box), box)))
        return patches

    def _within(self, box: PixelBox) -> Iterator[Shape]:
        left, top, right, bottom = _around(box, self._dots.radius)
        across = self._dots.points[
            bisect(self._dots.points, (left,)) : bisect(self._dots.points, (right,))
        ]
        for part, its in self._parts.items():
            if part is _NO_DOTS:
                yield self._dots._replace(points=tuple(p for p in across if top < p[1] < bottom))
            elif its[0] < right and its[2] > left and its[1] < bottom and its[3] > top:
                yield from shapes_of(part)


def frames(animation: Animation, task: str) -> Iterator[Pixels]:
    """Every frame of an animation, blends included. Each is overwritten by the next."""
    screen = Screen(animation.picture(0))
    yield screen.pixels
    for index in range(1, animation.count):
        for _ in screen.show(animation.picture(index), len(animation.fades)):
            yield screen.pixels
        report(task, index + 1, animation.count)


def region(box: PixelBox) -> tuple[slice, slice]:
    return slice(box[1], box[3]), slice(box[0], box[2])


def union(boxes: Iterable[PixelBox]) -> PixelBox:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def _split(picture: Picture) -> tuple[Dots, dict[Element, PixelBox]]:
    """The dots of the backdrop, and all parts in painting order with `_NO_DOTS` in their place."""
    (panel,) = picture.panels
    groups, backdrop, *above = panel.shifted_strata()
    dots = next((shape for shape in backdrop if isinstance(shape, Dots)), _NO_DOTS)
    under = [_NO_DOTS if shape is dots else shape for shape in backdrop]
    strata = (groups, under, *above, picture.heading, picture.legend)
    return dots, {part: _box(part) for stratum in strata for part in stratum}


@lru_cache(maxsize=8192)
def _box(part: Element) -> PixelBox:
    if isinstance(part, EdgeShape | VertexShape | GroupShape):
        return union(map(_box_of_shape, part.shapes()))
    return _box_of_shape(part)


def _box_of_shape(part: Shape) -> PixelBox:
    # Accents and swashes may pass a line's box, and a mitred corner its polygon.
    margin = 0.7 * part.size if isinstance(part, Text) else 1.5 * part.paint.width
    return _around(part.bounds, margin)


def _around(bounds: Bounds, margin: float) -> PixelBox:
    left, top, right, bottom = bounds
    margin += 2
    return int(left - margin), int(top - margin), int(right + margin), int(bottom + margin)


def _merged(boxes: list[PixelBox]) -> list[PixelBox]:
    """Fewer boxes that cover these: two are joined where that paints little more."""
    boxes = sorted(boxes, key=lambda box: (box[1], box))
    if len(boxes) > _MOST_BOXES:
        size = len(boxes) // _MOST_BOXES + 1
        boxes = [*boxes[:4], *(union(boxes[i : i + size]) for i in range(4, len(boxes), size))]
    merged: list[PixelBox] = []
    for box in sorted(boxes, key=_area, reverse=True):
        for i, other in enumerate(merged):
            if _area(both := union((box, other))) <= _area(box) + _area(other) + _PATCH_COST:
                merged[i] = both
                break
        else:
            merged.append(box)
    return merged


def _area(box: PixelBox) -> int:
    return (box[2] - box[0]) * (box[3] - box[1])
