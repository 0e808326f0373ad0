"""PDF, with reportlab: vector shapes and embedded fonts.

Plain lines are set as text. reportlab can neither shape other scripts nor embed most CJK fonts,
so those lines are drawn as outlines, over invisible text that can be searched and copied.
"""

from __future__ import annotations

import zlib
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from reportlab.pdfbase import pdfmetrics, ttfonts
from reportlab.pdfgen.canvas import FILL_NON_ZERO, Canvas

from storyplan.render.outlines import Command, placed, polyline
from storyplan.render.picture import (
    ALIGNMENTS,
    SIGNATURE,
    BoxShape,
    Dots,
    Line,
    Mark,
    Paint,
    Picture,
    Text,
    opacity,
)
from storyplan.render.style.colors import rgb
from storyplan.render.text.fonts import BUNDLED, Typeface, typeface
from storyplan.render.text.typesetting import BOLD, SLANT, SLANT_PIVOT, Run

_BUTT, _ROUND = 0, 1
_FILLED, _FILLED_AND_STROKED, _INVISIBLE = 0, 2, 3  # ways to show text


def write(pages: Iterable[Picture], path: Path) -> None:
    canvas = Canvas(str(path), invariant=True, pageCompression=True, initialFontName=_font(BUNDLED))
    canvas.setCreator(SIGNATURE)
    canvas.setAuthor("")
    canvas.setSubject("")
    for number, picture in enumerate(pages):
        if number == 0:
            canvas.setTitle(picture.title)
        _PagePainter(canvas, picture).paint()
    canvas.save()


@cache
def _font(path: Path) -> str | None:
    """The name under which reportlab knows this font, or None if it cannot embed it."""
    name = f"storyplan-{zlib.crc32(bytes(path))}"
    try:
        pdfmetrics.registerFont(ttfonts.TTFont(name, str(path)))
    except ttfonts.TTFError:
        return None
    return name


class _PagePainter:
    def __init__(self, canvas: Canvas, picture: Picture) -> None:
        self._canvas, self._picture = canvas, picture
        self._face: Typeface = typeface(picture.font)
        self._paint: Paint | None = None
        self._opacities = (1.0, 1.0)

    def paint(self) -> None:
        canvas, picture = self._canvas, self._picture
        canvas.setPageSize((picture.width, picture.height))
        canvas.transform(1, 0, 0, -1, 0, picture.height)
        canvas.setLineJoin(_ROUND)
        canvas.rect(0, 0, picture.width, picture.height, **self._use(Paint("", picture.background)))
        for shape in picture.shapes():
            if isinstance(shape, Text):
                self._text(shape)
            elif isinstance(shape, Dots):
                self._dots(shape)
            elif isinstance(shape, Line):
                self._line(shape)
            elif isinstance(shape, BoxShape):
                self._path(shape.path(), shape.ink)
                self._path(shape.lid(), shape.paint._replace(fill=None))
            else:
                self._mark(shape)
        canvas.showPage()

    def _use(self, paint: Paint) -> dict[str, bool]:
        """Set the paint, and return the arguments that apply it to a path."""
        canvas = self._canvas
        if paint != self._paint:
            self._paint = paint
            if paint.fill:
                canvas.setFillColorRGB(*(channel / 255 for channel in rgb(paint.fill)))
            if paint.stroke:
                canvas.setStrokeColorRGB(*(channel / 255 for channel in rgb(paint.stroke)))
                canvas.setLineWidth(paint.width)
                canvas.setLineCap(_BUTT if paint.dash else _ROUND)
                canvas.setDash(list(paint.dash))
            opacities = (opacity(paint.fill or ""), opacity(paint.stroke or ""))
            if opacities != self._opacities:
                self._opacities = opacities
                canvas.setFillAlpha(opacities[0])
                canvas.setStrokeAlpha(opacities[1])
        return {"fill": bool(paint.fill), "stroke": bool(paint.stroke)}

    def _mark(self, mark: Mark) -> None:
        if mark.outline == "circle":
            self._canvas.circle(mark.x, mark.y, mark.radius, **self._use(mark.paint))
        else:
            self._line(Line(mark.corners(), mark.paint, True))

    def _line(self, line: Line) -> None:
        path = self._canvas.beginPath()
        path.moveTo(*line.points[0])
        for point in line.points[1:]:
            path.lineTo(*point)
        if line.closed:
            path.close()
        self._canvas.drawPath(path, **self._use(line.paint))

    def _dots(self, dots: Dots) -> None:
        # A line of next to no length is drawn as its round caps, in a tenth of a circle's bytes.
        self._use(Paint(dots.paint.role, None, dots.paint.fill, 2 * dots.radius))
        spots = (f"{x:.2f} {y:.2f} m {x + 0.01:.2f} {y:.2f} l" for x, y in dots.points)
        self._canvas.addLiteral(" ".join(spots) + " S")

    def _path(self, commands: list[Command], paint: Paint) -> None:
        if commands:
            path = self._canvas.beginPath()
            steps = {"M": path.moveTo, "L": path.lineTo, "C": path.curveTo, "Z": path.close}
            for op, *values in commands:
                steps[op](*values)
            self._canvas.drawPath(path, fillMode=FILL_NON_ZERO, **self._use(paint))

    def _text(self, text: Text) -> None:
        share, size, paint = ALIGNMENTS[text.align], text.size, text.paint
        if not paint.fill:
            return
        lines = [
            (line, text.x - share * self._face.width(line) * size, y)
            for line, y in text.baselines()
        ]
        if paint.stroke:
            for line, x, y in lines:
                self._path(placed(self._face.outline(line), x, y, size), paint._replace(fill=None))
        ink = Paint(paint.role, paint.fill)
        for line, x, y in lines:
            setting = self._face.setting(line)
            for run in setting.runs:
                self._run(run, x + run.x * size, y + run.y * size, run.scale * size, ink)
            for rule in setting.rules:
                self._path(placed(polyline(rule, closed=True), x, y, size), ink)

    def _run(self, run: Run, x: float, y: float, size: float, ink: Paint) -> None:
        if run.bold:
            ink = ink._replace(stroke=ink.fill, width=BOLD * size)
        font = _font(self._face.main.path)
        if not (font and self._face.needs_no_shaping(run.text)):
            self._path(placed(self._face.run_outline(run), x, y, size), ink)
            self._searchable(run.text, x, y, size)
            return
        self._use(ink)
        slant = SLANT * run.italic
        words = self._words(x - slant * SLANT_PIVOT * size, y, font, size, slant=slant)
        words.setTextRenderMode(_FILLED_AND_STROKED if run.bold else _FILLED)
        words.textOut(run.text)
        words.setTextRenderMode(_FILLED)
        self._canvas.drawText(words)

    def _words(
        self,
        x: float,
        y: float,
        font: str | None,
        size: float,
        stretch: float = 1,
        slant: float = 0,
    ) -> Any:
        words = self._canvas.beginText()
        words.setTextTransform(stretch, 0, slant, -1, x, y)
        words.setFont(font, size)
        return words

    def _searchable(self, line: str, x: float, y: float, size: float) -> None:
        stretch = max(self._face.width(line), 0.1) / typeface().width("x")
        words = self._words(x, y, _font(BUNDLED), size, stretch)
        words.setTextRenderMode(_INVISIBLE)
        words.textOut("x")
        words.setTextRenderMode(_FILLED)
        self._canvas.addLiteral(f"/Span <</ActualText <feff{line.encode('utf-16-be').hex()}>>> BDC")
        self._canvas.drawText(words)
        self._canvas.addLiteral("EMC")
