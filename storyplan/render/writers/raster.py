"""Shapes to pixels, with aggdraw, or where that is not installed with a slower stand-in."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from storyplan.render.outlines import flattened, placed
from storyplan.render.picture import (
    ALIGNMENTS,
    BoxShape,
    Dots,
    Line,
    Mark,
    Picture,
    Point,
    Shape,
    Text,
    opacity,
)
from storyplan.render.style.colors import rgb
from storyplan.render.text.fonts import Font, slanted, typeface
from storyplan.render.text.typesetting import BOLD

try:
    import aggdraw
except ImportError:
    from storyplan.render.writers import plain_canvas as aggdraw

PixelBox = tuple[int, int, int, int]  # left, top, right, bottom
Pixels = NDArray[np.uint8]  # rows of RGBA

# Without a pen, aggdraw fattens what it fills by a quarter of a pixel.
_NO_PEN = aggdraw.Pen((0, 0, 0), 0, 0)
_GENTLE = math.cos(math.radians(40))  # a mitre at a smaller turn passes for a round join


class Painter:
    """Paints any part of pictures like this one, at `scale` pixels to the unit."""

    def __init__(self, picture: Picture, scale: float = 1.0) -> None:
        self.scale = scale
        self.width, self.height = round(picture.width * scale), round(picture.height * scale)
        self._background = (*rgb(picture.background), 255)
        self._face = typeface(picture.font)

    def paint(self, shapes: Iterable[Shape], box: PixelBox | None = None) -> Pixels:
        left, top, right, bottom = box or (0, 0, self.width, self.height)
        canvas = aggdraw.Draw("RGBA", (right - left, bottom - top), self._background)
        canvas.settransform((-left, -top))
        for shape in shapes:
            if isinstance(shape, Line):
                self._line(canvas, shape)
            elif isinstance(shape, Mark):
                self._mark(canvas, shape)
            elif isinstance(shape, Text):
                self._text(canvas, shape)
            elif isinstance(shape, BoxShape):
                self._box(canvas, shape)
            else:
                self._dots(canvas, shape)
        return np.frombuffer(canvas.tobytes(), np.uint8).reshape(bottom - top, right - left, 4)

    def _line(self, canvas: Any, line: Line) -> None:
        paint, points = line.paint, line.points
        if paint.fill:
            canvas.polygon(self._flat(points), _brush(paint.fill), _NO_PEN)
        if not paint.stroke:
            return
        pen = _pen(paint.stroke, paint.width * self.scale)
        if paint.dash:
            for dash in _dashes((*points, points[0]) if line.closed else points, *paint.dash):
                canvas.line(self._flat(dash), pen)
        elif line.closed:
            canvas.polygon(self._flat(points), pen)
        elif len(points) == 2:
            canvas.line(self._flat(points), pen)
        else:  # aggdraw's own joins are mitred, and would spike at a sharp bend
            sharp = [i for i in range(1, len(points) - 1) if _is_sharp(*points[i - 1 : i + 2])]
            for start, end in pairwise((0, *sharp, len(points) - 1)):
                canvas.line(self._flat(points[start : end + 1]), pen)
            for i in sharp:
                self._disc(canvas, *points[i], paint.width / 2, paint.stroke)

    def _box(self, canvas: Any, box: BoxShape) -> None:
        self._line(canvas, Line(box.corners(), box.ink, True))
        for lid in flattened(box.lid()):
            self._line(canvas, Line(tuple(lid), box.paint._replace(fill=None)))

    def _mark(self, canvas: Any, mark: Mark) -> None:
        x, y, radius, paint, outline = mark
        if outline != "circle":
            self._line(canvas, Line(mark.corners(), paint, True))
            return
        if paint.fill:
            self._disc(canvas, x, y, radius, paint.fill)
        if paint.stroke:
            ring = _ring(radius * self.scale, tuple(length * self.scale for length in paint.dash))
            pen = _pen(paint.stroke, paint.width * self.scale)
            canvas.symbol((x * self.scale, y * self.scale), ring, pen)

    def _disc(self, canvas: Any, x: float, y: float, radius: float, color: str) -> None:
        at = (x * self.scale, y * self.scale)
        canvas.symbol(at, _ring(radius * self.scale, ()), _brush(color), _NO_PEN)

    def _dots(self, canvas: Any, dots: Dots) -> None:
        if dots.points and dots.paint.fill:
            disc = _ring(dots.radius * self.scale, ())
            canvas.symbol(self._flat(dots.points), disc, _brush(dots.paint.fill), _NO_PEN)

    def _text(self, canvas: Any, text: Text) -> None:
        paint = text.paint
        if not paint.fill:
            return
        letters = [part for line, y in text.baselines() for part in self._letters(text, line, y)]
        if paint.stroke:
            around = _circle(paint.width * self.scale / 2, 10)
            for x, y, letter, _ in letters:
                places = [value for dx, dy in around for value in (x + dx, y + dy)]
                canvas.symbol(places, letter, _brush(paint.stroke), _NO_PEN)
        for x, y, letter, bold in letters:
            pen = _pen(paint.fill, bold) if bold else _NO_PEN
            canvas.symbol((x, y), letter, _brush(paint.fill), pen)

    def _letters(
        self, text: Text, line: str, y: float
    ) -> Iterator[tuple[float, float, Any, float]]:
        """Each glyph and rule of a line: its place, its path, and the stroke that makes it bold."""
        setting, em = self._face.setting(line), text.size * self.scale
        left = text.x * self.scale - ALIGNMENTS[text.align] * setting.width * em
        baseline = round(y * self.scale)  # on a pixel's edge, small letters stay crisp
        for run in setting.runs:
            x, y, size = left + run.x * em, baseline + run.y * em, run.scale * em
            for font, glyph, across, down in self._face.glyphs(run.text):
                letter = _letter(font, glyph, size, run.italic)
                yield x + across * size, y + down * size, letter, run.bold * BOLD * size
        for rule in setting.rules:
            yield left, baseline, _polygons([[(x * em, y * em) for x, y in rule]]), 0

    def _flat(self, points: Iterable[Point]) -> list[float]:
        return [value * self.scale for point in points for value in point]


@lru_cache(maxsize=4096)
def _letter(font: Font, glyph: int, size: float, italic: bool) -> Any:
    """A glyph as polygons, with each curve cut finely enough for this size."""
    outline = slanted(font.glyph_outline(glyph)) if italic else font.glyph_outline(glyph)
    return _polygons(flattened(placed(outline, 0, 0, size), max(2, round(size**0.5 / 1.5))))


def _polygons(parts: Iterable[Sequence[Point]], closed: bool = True) -> Any:
    path = aggdraw.Path()
    for first, *rest in parts:
        path.moveto(*first)
        for point in rest:
            path.lineto(*point)
        if closed:
            path.close()
    return path


def _is_sharp(before: Point, at: Point, after: Point) -> bool:
    onward = (at[0] - before[0]) * (after[0] - at[0]) + (at[1] - before[1]) * (after[1] - at[1])
    return onward <= _GENTLE * math.dist(before, at) * math.dist(at, after)


@lru_cache(maxsize=1024)
def _ring(radius: float, dash: tuple[float, ...]) -> Any:
    points = _circle(radius, max(12, round(12 * radius**0.5)))
    return _polygons(_dashes((*points, points[0]), *dash) if dash else [points], closed=not dash)


def _circle(radius: float, sides: int) -> list[Point]:
    angles = (2 * math.pi * k / sides for k in range(sides))
    return [(radius * math.cos(angle), radius * math.sin(angle)) for angle in angles]


def _dashes(points: Sequence[Point], on: float, off: float) -> Iterator[list[Point]]:
    run, left, drawing = [points[0]], on, True
    for (x, y), end in pairwise(points):
        while (length := math.dist((x, y), end)) > left:
            x, y = x + (end[0] - x) * left / length, y + (end[1] - y) * left / length
            if drawing:
                yield [*run, (x, y)]
            run, drawing = [(x, y)], not drawing
            left = max(on if drawing else off, 0.01)
        left -= length
        run.append(end)
    if drawing and len(run) > 1:
        yield run


@cache
def _brush(color: str) -> Any:
    return aggdraw.Brush(rgb(color), round(255 * opacity(color)))


@lru_cache(maxsize=1024)
def _pen(color: str, width: float) -> Any:
    return aggdraw.Pen(rgb(color), width, round(255 * opacity(color)))
