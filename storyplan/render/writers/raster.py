"""Shapes to pixels, with aggdraw."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import pairwise
from typing import Any

import aggdraw
import numpy as np
from numpy.typing import NDArray

from storyplan.render.picture import ALIGNMENTS, Dots, Line, Mark, Picture, Point, Shape, Text
from storyplan.render.style.colors import rgb
from storyplan.render.text.fonts import Font, typeface

Box = tuple[int, int, int, int]  # left, top, right, bottom
Pixels = NDArray[np.uint8]  # rows of RGBA

# Without a pen, aggdraw fattens what it fills by a quarter of a pixel.
_NO_PEN = aggdraw.Pen((0, 0, 0), 0, 0)


class Painter:
    """Paints any part of pictures like this one, at `scale` pixels to the unit."""

    def __init__(self, picture: Picture, scale: float = 1.0) -> None:
        self.scale = scale
        self.width, self.height = round(picture.width * scale), round(picture.height * scale)
        self._background = (*rgb(picture.background), 255)
        self._face = typeface(picture.font)

    def paint(self, shapes: Iterable[Shape], box: Box | None = None) -> Pixels:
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
        else:  # aggdraw's own joins are mitred, and would spike at a sharp bend
            for segment in pairwise(points):
                canvas.line(self._flat(segment), pen)
            for x, y in points[1:-1]:
                self._disc(canvas, x, y, paint.width / 2, paint.stroke)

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
        paint, size = text.paint, text.size * self.scale
        letters = []
        for line, y in text.baselines():
            left = text.x * self.scale - ALIGNMENTS[text.align] * self._face.width(line) * size
            baseline = round(y * self.scale)  # on a pixel's edge, small letters stay crisp
            for font, glyph, across, down in self._face.glyphs(line):
                letters.append(
                    (left + across * size, baseline + down * size, _letter(font, glyph, size))
                )
        if paint.stroke:
            around = _circle(paint.width * self.scale / 2, 10)
            for x, y, letter in letters:
                places = [value for dx, dy in around for value in (x + dx, y + dy)]
                canvas.symbol(places, letter, _brush(paint.stroke), _NO_PEN)
        for x, y, letter in letters:
            canvas.symbol((x, y), letter, _brush(paint.fill), _NO_PEN)

    def _flat(self, points: Iterable[Point]) -> list[float]:
        return [value * self.scale for point in points for value in point]


@lru_cache(maxsize=4096)
def _letter(font: Font, glyph: int, size: float) -> Any:
    """A glyph as polygons, with each curve cut finely enough for this size."""
    cuts, path = max(2, round(size**0.5 / 1.5)), aggdraw.Path()
    x = y = 0.0
    for op, *values in font.glyph_outline(glyph):
        if op == "Z":
            path.close()
            continue
        xs, ys = (x, *values[::2]), (y, *values[1::2])
        for k in range(1, cuts if op == "C" else 0):
            path.lineto(_cubic(xs, k / cuts) * size, _cubic(ys, k / cuts) * size)
        x, y = values[-2:]
        (path.moveto if op == "M" else path.lineto)(x * size, y * size)
    return path


def _cubic(values: Sequence[float], t: float) -> float:
    a, b, c, d = values
    return (1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d


@lru_cache(maxsize=1024)
def _ring(radius: float, dash: tuple[float, ...]) -> Any:
    points = _circle(radius, max(12, round(12 * radius**0.5)))
    path = aggdraw.Path()
    for run in _dashes((*points, points[0]), *dash) if dash else [points]:
        path.moveto(*run[0])
        for point in run[1:]:
            path.lineto(*point)
    if not dash:
        path.close()
    return path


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
    return aggdraw.Brush(rgb(color))


@lru_cache(maxsize=1024)
def _pen(color: str, width: float) -> Any:
    return aggdraw.Pen(rgb(color), width)
