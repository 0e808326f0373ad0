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

from storyplan.render.picture import ALIGNMENTS, SIGNATURE, Dots, Line, Mark, Paint, Picture, Text
from storyplan.render.style.colors import rgb
from storyplan.render.text.fonts import BUNDLED, Typeface, typeface

_BUTT, _ROUND = 0, 1
_INVISIBLE = 3


def write(pages: Iterable[Picture], path: Path) -> None:
    canvas = Canvas(str(path), invariant=True, pageCompression=True, initialFontName=_font(BUNDLED))
    canvas.setCreator(SIGNATURE)
    canvas.setAuthor("")
    canvas.setSubject("")
    for number, picture in enumerate(pages):
        if number == 0:
            canvas.setTitle(picture.title)
        _Page(canvas, picture).paint()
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


class _Page:
    def __init__(self, canvas: Canvas, picture: Picture) -> None:
        self._canvas, self._picture = canvas, picture
        self._face: Typeface = typeface(picture.font)
        self._paint: Paint | None = None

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

    def _text(self, text: Text) -> None:
        share = ALIGNMENTS[text.align]
        lines = [
            (line, text.x - share * self._face.width(line) * text.size, y)
            for line, y in text.baselines()
        ]
        if text.paint.stroke:
            for line, x, y in lines:
                self._outlines(line, x, y, text.size, text.paint._replace(fill=None))
        ink, font = Paint(text.paint.role, text.paint.fill), _font(self._face.main.path)
        for line, x, y in lines:
            if font and self._face.is_plain(line):
                self._use(ink)
                words = self._words(x, y, font, text.size)
                words.textOut(line)
                self._canvas.drawText(words)
            else:
                self._outlines(line, x, y, text.size, ink)
                self._searchable(line, x, y, text.size)

    def _words(self, x: float, y: float, font: str | None, size: float, stretch: float = 1) -> Any:
        words = self._canvas.beginText()
        words.setTextTransform(stretch, 0, 0, -1, x, y)
        words.setFont(font, size)
        return words

    def _outlines(self, line: str, x: float, y: float, size: float, paint: Paint) -> None:
        if not (commands := self._face.outline(line)):
            return
        path = self._canvas.beginPath()
        steps = {"M": path.moveTo, "L": path.lineTo, "C": path.curveTo, "Z": path.close}
        for op, *values in commands:
            steps[op](*(value * size + (y if i % 2 else x) for i, value in enumerate(values)))
        self._canvas.drawPath(path, fillMode=FILL_NON_ZERO, **self._use(paint))

    def _searchable(self, line: str, x: float, y: float, size: float) -> None:
        stretch = max(self._face.width(line), 0.1) / typeface().width("x")
        words = self._words(x, y, _font(BUNDLED), size, stretch)
        words.setTextRenderMode(_INVISIBLE)
        words.textOut("x")
        words.setTextRenderMode(0)
        self._canvas.addLiteral(f"/Span <</ActualText <feff{line.encode('utf-16-be').hex()}>>> BDC")
        self._canvas.drawText(words)
        self._canvas.addLiteral("EMC")
