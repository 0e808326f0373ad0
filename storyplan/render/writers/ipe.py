"""An Ipe page with one view a picture.

Each element is written once, on the layer for the views that show it, so an edit holds in all of
them. Colours, pens and dashes are symbolic, in a style sheet named after the roles.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from xml.sax.saxutils import escape

from storyplan.render.outlines import Command, placed, polyline
from storyplan.render.picture import (
    ALIGNMENTS,
    BoxShape,
    Dots,
    Line,
    Paint,
    Picture,
    Point,
    Shape,
    Text,
    opacity,
    shapes_of,
)
from storyplan.render.text.fonts import typeface
from storyplan.render.writers.latex import number, typeset
from storyplan.render.writers.layers import Element, Runs, layered, spell

_HEAD = """<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE ipe SYSTEM "ipe.dtd">
<ipe version="70218" creator="storyplan">
<preamble>\\usepackage[T1]{fontenc}\\usepackage{amsmath,amssymb,lmodern}
\\renewcommand{\\familydefault}{\\sfdefault}</preamble>"""
_OPERATORS = {"M": "m", "L": "l", "C": "c", "Z": "h"}
_RIM_ALPHA = "bf"  # of the box behind a label, which stands in for a rim around its letters


def document(pictures: Iterable[Picture]) -> str:
    picture, count, elements = layered(pictures)
    painter = _IpePainter(picture)
    if picture.background != "#ffffff":
        elements.insert(0, (_background(picture), ((1, count),)))
    always = ((1, count),)  # a view needs a layer, though it may show nothing
    layers = {runs: _layer(runs) for runs in (always, *(runs for _, runs in elements))}
    objects = [painter.on_layer(element, layers[runs]) for element, runs in elements]
    size = f"{number(picture.width)} {number(picture.height)}"
    return "\n".join(
        (
            _HEAD,
            '<ipestyle name="storyplan">',
            f'<layout paper="{size}" origin="0 0" frame="{size}" crop="no"/>',
            '<pathstyle cap="1" join="1"/>',
            *painter.symbols(),
            "</ipestyle>",
            "<page>",
            *(f'<layer name="{name}"/>' for name in layers.values()),
            *_views(layers, count),
            *filter(None, objects),
            "</page>",
            "</ipe>\n",
        )
    )


def _layer(runs: Runs) -> str:
    return f"views_{spell(runs, '_')}"


def _views(layers: dict[Runs, str], count: int) -> Iterator[str]:
    views: list[list[str]] = [[] for _ in range(count)]
    for runs, name in layers.items():
        for start, end in runs:
            for view in views[start - 1 : end]:
                view.append(name)
    for view in views:
        yield f'<view layers="{" ".join(view)}" active="{view[-1]}"/>'


def _background(picture: Picture) -> Line:
    return _box(0, 0, picture.width, picture.height, Paint("background", picture.background))


def _box(left: float, top: float, right: float, bottom: float, paint: Paint) -> Line:
    return Line(((left, top), (right, top), (right, bottom), (left, bottom)), paint, closed=True)


class _IpePainter:
    """Turns elements into Ipe objects, whose y grows upwards, and collects the symbols used."""

    def __init__(self, picture: Picture) -> None:
        self._height = picture.height
        self._font = picture.font
        self._symbols: dict[tuple[str, str], dict[str, str]] = {}

    def symbols(self) -> Iterator[str]:
        for (kind, _), names in sorted(self._symbols.items()):
            yield from (f'<{kind} name="{name}" value="{value}"/>' for value, name in names.items())

    def on_layer(self, element: Element, layer: str) -> str:
        objects = [found for shape in shapes_of(element) for found in self._objects(shape)]
        if len(objects) <= 1:
            return "".join(objects).replace(" ", f' layer="{layer}" ', 1)
        return "\n".join((f'<group layer="{layer}">', *objects, "</group>"))

    def _objects(self, shape: Shape) -> Iterator[str]:
        if isinstance(shape, Text):
            for line, y in shape.baselines():
                yield from self._text(shape, line, y)
        elif isinstance(shape, Dots):
            route = "\n".join(self._circle(point, shape.radius) for point in shape.points)
            yield from self._path(route, shape.paint)
        elif isinstance(shape, Line):
            yield from self._path(self._route(polyline(shape.points, shape.closed)), shape.paint)
        elif isinstance(shape, BoxShape):
            yield from self._path(self._route(shape.path()), shape.ink)
            yield from self._path(self._route(shape.lid()), shape.paint._replace(fill=None))
        elif shape.outline == "circle":
            yield from self._path(self._circle((shape.x, shape.y), shape.radius), shape.paint)
        else:
            yield from self._path(self._route(polyline(shape.corners(), True)), shape.paint)

    def _text(self, text: Text, line: str, y: float) -> Iterator[str]:
        if not text.paint.fill:
            return
        face = typeface(self._font)
        width = face.width(line) * text.size
        left = text.x - width * ALIGNMENTS[text.align]
        ink = Paint(text.paint.role, text.paint.fill)
        if text.paint.stroke:
            rim = Paint("label rim", text.paint.stroke[:7] + _RIM_ALPHA)
            box = _box(left, y - 0.75 * text.size, left + width, y + 0.15 * text.size, rim)
            yield from self._objects(box)
        source = typeset(line, own_font=bool(self._font))
        if source is None:
            route = self._route(placed(face.outline(line), left, y, text.size))
            yield from self._path(route, ink, ' fillrule="wind"')
        elif source:
            size = self._symbol("textsize", ink.role, _font_size(text.size))
            yield (
                f'<text type="label" transformations="translations" pos="{self._at(text.x, y)}" '
                f'stroke="{self._color(f"{ink.role} fill", text.paint.fill)}" size="{size}"'
                f"{self._opacity('opacity', text.paint.fill)} "
                f'halign="{text.align}" valign="baseline">{escape(source)}</text>'
            )

    def _path(self, route: str, paint: Paint, more: str = "") -> Iterator[str]:
        """Nothing for what cannot be seen: Ipe would stroke a path that has no colour."""
        stroke = paint.stroke if paint.width else None
        if paint.fill:
            more += f' fill="{self._color(f"{paint.role} fill", paint.fill)}"'
        if stroke:
            more += f' stroke="{self._color(f"{paint.role} stroke", stroke)}"'
            more += f' pen="{self._symbol("pen", paint.role, number(paint.width))}"'
        if paint.dash:
            pattern = f"[{' '.join(map(number, paint.dash))}] 0"
            more += f' dash="{self._symbol("dashstyle", paint.role, pattern)}" cap="0"'
        if route and (color := paint.fill or stroke):
            more += self._opacity("opacity", color)
            if stroke and opacity(stroke) != opacity(color):
                more += self._opacity("stroke-opacity", stroke) or ' stroke-opacity="opaque"'
            yield f"<path{more}>\n{route}\n</path>"

    def _opacity(self, key: str, color: str) -> str:
        if (percent := max(1, round(100 * opacity(color)))) == 100:
            return ""
        return f' {key}="{self._symbol("opacity", f"alpha {percent}", str(percent / 100))}"'

    def _color(self, name: str, color: str) -> str:
        channels = " ".join(f"{channel / 255:.3f}" for channel in bytes.fromhex(color[1:7]))
        return self._symbol("color", name, channels)

    def _symbol(self, kind: str, role: str, value: str) -> str:
        """The name for a value: the role's, with a number after it if the role has several."""
        names = self._symbols.setdefault((kind, role), {})
        suffix = f"-{len(names) + 1}" if names else ""
        return names.setdefault(value, role.replace(" ", "-") + suffix)

    def _at(self, x: float, y: float) -> str:
        return f"{number(x)} {number(self._height - y)}"

    def _circle(self, centre: Point, radius: float) -> str:
        return f"{number(radius)} 0 0 {number(radius)} {self._at(*centre)} e"

    def _route(self, path: Iterable[Command]) -> str:
        steps = []
        for operator, *values in path:
            points = map(self._at, values[::2], values[1::2])
            steps.append(" ".join((*points, _OPERATORS[operator])))
        return "\n".join(steps)


def _font_size(size: float) -> str:
    return f"\\fontsize{{{number(size)}bp}}{{{number(size)}bp}}\\selectfont"
