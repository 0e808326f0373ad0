"""SVG, with svgwrite. Text stays text, and each vertex is a group named by `data-vertex`."""

from __future__ import annotations

import base64
import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any
from xml.etree.ElementTree import tostring

from svgwrite import base, container, path, shapes, text
from svgwrite.params import Parameter

from storyplan.render.picture import (
    SIGNATURE,
    Dots,
    EdgeShape,
    Line,
    Mark,
    Paint,
    Panel,
    Picture,
    Shape,
    Text,
    VertexShape,
)
from storyplan.render.text.bidi import runs_backwards
from storyplan.render.text.fonts import typeface

# Verdana, which macOS and Windows have, is as wide as DejaVu Sans.
FAMILY = "'DejaVu Sans', Verdana, sans-serif"
CHOSEN_FAMILY = f"'storyplan label', {FAMILY}"
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ANCHORS = {"left": "start", "center": "middle", "right": "end"}


class _Unchecked:
    """A factory in svgwrite's sense, which spares every element its own validator."""

    _parameter = Parameter(debug=False)


def document(picture: Picture) -> str:
    return "".join(pieces(picture))


def pieces(picture: Picture) -> Iterator[str]:
    """The document bit by bit, so that a large sheet is never held whole."""
    unit, scale = ("mm", 25.4 / 72) if picture.unit == "pt" else ("", 1)
    width, height = _number(picture.width), _number(picture.height)
    root = container.SVG(
        size=[_number(side * scale) + unit for side in (picture.width, picture.height)],
        viewBox=f"0 0 {width} {height}",
        xmlns="http://www.w3.org/2000/svg",
        role="img",
        font_family=CHOSEN_FAMILY if picture.font else FAMILY,
        stroke_linecap="round",
        stroke_linejoin="round",
        style="font-kerning:none;font-variant-ligatures:none",
        factory=_Unchecked,
    )
    root.elements.clear()
    yield f"{_opening(root)}\n<desc>{SIGNATURE}</desc>{_xml(base.Title(picture.title))}\n"
    if picture.font:
        yield _embedded_font(picture, picture.font)
    yield _xml(shapes.Rect(size=(width, height), fill=picture.background, factory=_Unchecked))
    for panel in picture.panels:
        yield _panel(panel)
    yield _group(map(element, picture.legend), class_="legend") + "\n</svg>\n"


def element(shape: Shape | VertexShape | EdgeShape) -> str:
    if isinstance(shape, Dots):
        # A line of no length is drawn as its round caps.
        spots = "".join(f"M{x:.1f} {y:.1f}h0" for x, y in shape.points)
        ink = Paint(shape.paint.role, None, shape.paint.fill, 2 * shape.radius)
        return _xml(path.Path(spots, **_painted(ink)))
    return _element(shape)


@lru_cache(maxsize=8192)
def _element(shape: Mark | Line | Text | VertexShape | EdgeShape) -> str:
    if isinstance(shape, VertexShape):
        return _vertex(shape)
    if isinstance(shape, EdgeShape):
        return "".join(_xml(_line(line)) for line in (shape.line, *shape.heads))
    if isinstance(shape, Text):
        return _xml(_text(shape))
    if isinstance(shape, Line):
        return _xml(_line(shape))
    if shape.outline != "circle":
        return _xml(_line(Line(shape.corners(), shape.paint, True)))
    centre = (_number(shape.x), _number(shape.y))
    return _xml(shapes.Circle(centre, _number(shape.radius), **_painted(shape.paint)))


def _panel(panel: Panel) -> str:
    parts = (*panel.backdrop, *panel.crossings, *panel.edges, *panel.vertices, *panel.captions)
    moved = {"transform": _translate(panel.x, panel.y)} if panel.x or panel.y else {}
    lines = (f"\n{element(part)}" for part in parts)
    steps = f"{panel.first_step} {panel.last_step}"
    return "\n" + _group(lines, class_="panel", data_steps=steps, **moved) + "\n"


def _vertex(vertex: VertexShape) -> str:
    whole = vertex.label is not None and len(vertex.label.lines) == 1
    title = [] if whole or not vertex.name else [_xml(base.Title(vertex.name))]
    name = _NOT_XML.sub(lambda found: f"\\u{ord(found[0]):04x}", vertex.id)
    opening = container.Group(transform=_translate(vertex.x, vertex.y), factory=_Unchecked)
    xml = opening.get_xml()
    xml.attrib = {"data-vertex": name, **xml.attrib}  # svgwrite would drop an empty id
    tag = tostring(xml, encoding="unicode").removesuffix(" />")
    return f"{tag}>{''.join([*title, *map(_element, vertex.parts())])}</g>"


def _line(line: Line) -> base.BaseElement:
    points = [(_number(x), _number(y)) for x, y in line.points]
    if line.closed:
        return shapes.Polygon(points, **_painted(line.paint))
    if len(points) == 2:
        return shapes.Line(*points, **_painted(line.paint))
    return shapes.Polyline(points, **_painted(line.paint))


def _text(label: Text) -> base.BaseElement:
    x, anchor, more = label.x, _ANCHORS[label.align], _painted(label.paint)
    if label.paint.stroke:
        more["paint_order"] = "stroke"
    if any(map(runs_backwards, label.lines)):
        # Viewers disagree on which end is the start of such text, but not on its middle.
        x, anchor, more["direction"] = (label.bounds[0] + label.bounds[2]) / 2, "middle", "rtl"
    only = label.lines[0] if len(label.lines) == 1 else ""
    at = (_number(x), _number(label.y))
    block = text.Text(only, at, font_size=_number(label.size), text_anchor=anchor, **more)
    if not only:
        for line, y in label.baselines():
            block.add(text.TSpan(line, (_number(x), _number(y)), factory=_Unchecked))
    return block


def _painted(paint: Paint) -> dict[str, Any]:
    values: dict[str, Any] = {"class_": paint.role, "fill": paint.fill or "none"}
    if paint.stroke:
        values |= {"stroke": paint.stroke, "stroke_width": _number(paint.width)}
    if paint.dash:
        values |= {"stroke_dasharray": " ".join(map(str, paint.dash)), "stroke_linecap": "butt"}
    return values | {"factory": _Unchecked}


def font_rule(font: str, words: str) -> str:
    """The CSS that embeds as much of the user's font as these words need, for CHOSEN_FAMILY."""
    data = base64.b64encode(typeface(font).main.subset(words)).decode()
    return f"@font-face{{font-family:'storyplan label';src:url(data:font/ttf;base64,{data})}}"


def _embedded_font(picture: Picture, font: str) -> str:
    words = (line for shape in picture.shapes() if isinstance(shape, Text) for line in shape.lines)
    return f"<style>{font_rule(font, ''.join(words))}</style>\n"


def _group(children: Iterable[str], **attributes: str) -> str:
    return f"{_opening(container.Group(factory=_Unchecked, **attributes))}{''.join(children)}</g>"


def _opening(empty: base.BaseElement) -> str:
    return _xml(empty).removesuffix(" />") + ">"


def _xml(part: base.BaseElement | base.Title) -> str:
    return tostring(part.get_xml(), encoding="unicode")


def _translate(x: float, y: float) -> str:
    return f"translate({_number(x)} {_number(y)})"


def _number(value: float) -> str:
    return f"{round(value, 2) + 0.0:.2f}".rstrip("0").rstrip(".")
