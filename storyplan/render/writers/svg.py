"""SVG, with svgwrite. Text stays text, and each vertex is a group named by `data-vertex`."""

from __future__ import annotations

import base64
import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any
from xml.etree import ElementTree

from svgwrite import base, container, path, shapes, text
from svgwrite.params import Parameter

from storyplan.render.outlines import Command, placed, polyline
from storyplan.render.picture import (
    ALIGNMENTS,
    SIGNATURE,
    BoxShape,
    Dots,
    EdgeShape,
    Element,
    GroupShape,
    Line,
    Mark,
    Paint,
    Panel,
    Picture,
    Text,
    VertexShape,
    opacity,
)
from storyplan.render.text.bidi import runs_backwards
from storyplan.render.text.fonts import typeface
from storyplan.render.text.rich import RichText
from storyplan.render.text.typesetting import BOLD

# Verdana, which macOS and Windows have, is as wide as DejaVu Sans.
FAMILY = "'DejaVu Sans', Verdana, sans-serif"
CHOSEN_FAMILY = f"'storyplan label', {FAMILY}"
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_IN_TEXT = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})
_IN_A_VALUE = _IN_TEXT | str.maketrans({'"': "&quot;", "\r": "&#13;", "\n": "&#10;", "\t": "&#09;"})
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
        yield _panel(panel, picture.font)
    if picture.heading:
        yield _group((element(shape, picture.font) for shape in picture.heading), class_="heading")
    yield _group((element(shape, picture.font) for shape in picture.legend), class_="legend")
    yield "\n</svg>\n"


def element(shape: Element, font: str | None = None) -> str:
    """`font` is the picture's, by which the parts of a formula are placed."""
    if isinstance(shape, Dots):
        # A line of no length is drawn as its round caps.
        spots = "".join(f"M{x:.1f} {y:.1f}h0" for x, y in shape.points)
        ink = Paint(shape.paint.role, None, shape.paint.fill, 2 * shape.radius)
        return _xml(path.Path(spots, **_painted(ink)))
    return _element(shape, font)


@lru_cache(maxsize=8192)
def _element(
    shape: Mark | BoxShape | Line | Text | VertexShape | EdgeShape | GroupShape, font: str | None
) -> str:
    if isinstance(shape, VertexShape):
        return _vertex(shape, font)
    if isinstance(shape, EdgeShape):
        return "".join(_xml(_line(line)) for line in shape.shapes())
    if isinstance(shape, GroupShape):
        return _named("data-group", shape.name, _element(shape.region, font))
    if isinstance(shape, Text):
        rich = any(isinstance(line, RichText) for line in shape.lines)
        return _rich_text(shape, font) if rich else _xml(_text(shape))
    if isinstance(shape, BoxShape):
        return _box(shape)
    if isinstance(shape, Line):
        return _xml(_line(shape))
    if shape.outline != "circle":
        return _xml(_line(Line(shape.corners(), shape.paint, True)))
    centre = (_number(shape.x), _number(shape.y))
    return _xml(shapes.Circle(centre, _number(shape.radius), **_painted(shape.paint)))


def _panel(panel: Panel, font: str | None) -> str:
    *drawing, captions = (
        "".join(f"\n{element(part, font)}" for part in stratum) for stratum in panel.strata()
    )
    if any(panel.shift):
        drawing = ["\n" + _group(drawing, transform=_translate(*panel.shift))]
    moved = {"transform": _translate(panel.x, panel.y)} if panel.x or panel.y else {}
    steps = f"{panel.first_step} {panel.last_step}"
    kind = "overview panel" if panel.overview else "panel"
    return "\n" + _group((*drawing, captions), class_=kind, data_steps=steps, **moved) + "\n"


def _vertex(vertex: VertexShape, font: str | None) -> str:
    whole = vertex.label is not None and len(vertex.label.lines) == 1
    title = [] if whole or not vertex.name else [_xml(base.Title(str(vertex.name)))]
    content = "".join([*title, *(_element(part, font) for part in vertex.parts())])
    return _named("data-vertex", vertex.id, content, transform=_translate(vertex.x, vertex.y))


def _named(key: str, name: str, content: str, **attributes: str) -> str:
    xml = container.Group(factory=_Unchecked, **attributes).get_xml()
    name = _NOT_XML.sub(lambda found: f"\\u{ord(found[0]):04x}", name)
    xml.attrib = {key: name, **xml.attrib}  # svgwrite would drop an empty name
    return f"{_serialised(xml).removesuffix(' />')}>{content}</g>"


def _box(box: BoxShape) -> str:
    painted, size = _painted(box.ink), (_number(box.width), _number(box.height))
    if box.outline == "ellipse":
        radii = (_number(box.width / 2), _number(box.height / 2))
        return _xml(shapes.Ellipse((_number(box.x), _number(box.y)), radii, **painted))
    if box.outline in ("rectangle", "rounded", "none"):
        corner = _number(box.rounding) if box.outline == "rounded" else None
        return _xml(shapes.Rect(tuple(map(_number, box.bounds[:2])), size, corner, **painted))
    lid = box.lid()
    return _path(box.path(), box.paint) + (_path(lid, box.paint._replace(fill=None)) if lid else "")


def _path(commands: Iterable[Command], paint: Paint) -> str:
    route = "".join(op + " ".join(map(_number, values)) for op, *values in commands)
    return _xml(path.Path(route, **_painted(paint)))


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


def _rich_text(label: Text, font: str | None) -> str:
    """Each run at its own place, since viewers disagree on raising and lowering."""
    size, paint = label.size, label.paint
    block = text.Text("", font_size=_number(size), **_painted(paint._replace(stroke=None)))
    rules: list[Command] = []
    for line, y in label.baselines():
        setting = typeface(font).setting(line)
        x = label.x - ALIGNMENTS[label.align] * setting.width * size
        for run in setting.runs:
            style = {"font_size": _number(run.scale * size)} if run.scale != 1 else {}
            if run.italic:
                style["font_style"] = "italic"
            if run.bold and paint.fill:  # a bold font would be wider than what was measured
                style |= {
                    "stroke": paint.fill[:7],
                    "stroke_width": _number(BOLD * run.scale * size),
                }
            at = (_number(x + run.x * size), _number(y + run.y * size))
            block.add(text.TSpan(run.text, at, factory=_Unchecked, **style))
        rules += placed((s for rule in setting.rules for s in polyline(rule, True)), x, y, size)
    ink = _xml(block) + (_path(rules, Paint(paint.role, paint.fill)) if rules else "")
    if not paint.stroke:
        return ink
    # A viewer strokes run by run, so the rim of one would cut into the one before it.
    left, top, right, bottom = label.bounds
    rim = Paint("label rim", paint.stroke[:7] + "cc")
    return (
        _box(
            BoxShape(
                (left + right) / 2, (top + bottom) / 2, right - left, bottom - top, rim, "rounded"
            )
        )
        + ink
    )


def _painted(paint: Paint) -> dict[str, Any]:
    values: dict[str, Any] = {"class_": paint.role, "fill": "none"}
    for key, color in (("fill", paint.fill), ("stroke", paint.stroke)):
        if color:
            values[key] = color[:7]
            if opacity(color) < 1:
                values[f"{key}_opacity"] = opacity(color)
    if paint.stroke:
        values["stroke_width"] = _number(paint.width)
    if paint.dash:
        values |= {"stroke_dasharray": " ".join(map(str, paint.dash)), "stroke_linecap": "butt"}
    return values | {"factory": _Unchecked}


def font_rule(font: str, words: str) -> str:
    """The CSS that embeds as much of the user's font as these words need, for CHOSEN_FAMILY."""
    data = base64.b64encode(typeface(font).main.subset(words)).decode()
    return f"@font-face{{font-family:'storyplan label';src:url(data:font/ttf;base64,{data})}}"


def _embedded_font(picture: Picture, font: str) -> str:
    lines = (line for shape in picture.shapes() if isinstance(shape, Text) for line in shape.lines)
    words = (run.text for line in lines for run in typeface(font).setting(line).runs)
    return f"<style>{font_rule(font, ''.join(words))}</style>\n"


def _group(children: Iterable[str], **attributes: str) -> str:
    return f"{_opening(container.Group(factory=_Unchecked, **attributes))}{''.join(children)}</g>"


def _opening(empty: base.BaseElement) -> str:
    return _xml(empty).removesuffix(" />") + ">"


def _xml(part: base.BaseElement | base.Title) -> str:
    return _serialised(part.get_xml())


def _serialised(node: ElementTree.Element) -> str:
    """As `ElementTree.tostring`, whose setting up takes longer than so small an element."""
    values = "".join([f' {key}="{value.translate(_IN_A_VALUE)}"' for key, value in node.items()])
    inner = (node.text or "").translate(_IN_TEXT) + "".join(map(_serialised, node))
    return f"<{node.tag}{values}>{inner}</{node.tag}>" if inner else f"<{node.tag}{values} />"


def _translate(x: float, y: float) -> str:
    return f"translate({_number(x)} {_number(y)})"


def _number(value: float) -> str:
    return f"{round(value, 2) + 0.0:.2f}".rstrip("0").rstrip(".")
