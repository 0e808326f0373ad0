"""A picture's elements as PowerPoint shapes, in DrawingML.

python-pptx has no calls for translucent colours, dashes, arrowheads or raised text.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import count
from xml.sax.saxutils import escape, quoteattr

from storyplan.render.outlines import (
    Bounds,
    Command,
    around,
    lid_radius,
    polyline,
)
from storyplan.render.picture import (
    ALIGNMENTS,
    BoxShape,
    Dots,
    EdgeShape,
    Element,
    GroupShape,
    Line,
    Mark,
    Paint,
    Shape,
    Text,
    VertexShape,
    opacity,
)
from storyplan.render.text.bidi import runs_backwards
from storyplan.render.text.cleaning import clean
from storyplan.render.text.rich import RichText, StyledText, spans

EMU = 12_700  # to a point
_WHOLE = 100_000  # a hundred per cent
_FULL_TURN = 360 * 60_000
_PRESETS = {
    "circle": "ellipse", "square": "rect", "rectangle": "rect", "none": "rect",
    "rounded": "roundRect", "cylinder": "can",
}  # fmt: skip
# The share of each preset's size that it keeps free of text: left, top, right, bottom.
_MARGINS = {
    "ellipse": (0.14645,) * 4, "diamond": (0.25,) * 4, "hexagon": (1 / 6,) * 4,
    "triangle": (0.25, 0.5, 0.25, 0),
}  # fmt: skip
_ALIGN = {"left": "l", "center": "ctr", "right": "r"}
_BASELINES = {"": 0, "sup": 30_000, "sub": -25_000}
_HEAD_SIZES = {"sm": 2, "med": 3, "lg": 5}  # in line widths, of which 2 pt is the least counted
_SLACK = 0.25  # of a text's width, so that no line breaks in a wider font
_RIM_ALPHA = "cc"
_STEPS = {"M": "moveTo", "L": "lnTo", "C": "cubicBezTo", "Z": "close"}
_BOX, _TITLE = ' txBox="1"', '<p:nvPr><p:ph type="title"/></p:nvPr>'


class SlideShapes:
    """The shapes of one slide, with `scale` points to a unit of the picture."""

    def __init__(self, scale: float, family: str) -> None:
        self._scale, self._family = scale, family
        self._ids = count(2)

    def of(self, element: Element) -> Iterator[str]:
        if isinstance(element, VertexShape):
            for extra in element.extras:
                yield from self.of(extra.moved(element.x, element.y))
            label = element.label.moved(element.x, element.y) if element.label else None
            yield self._preset(element.body.moved(element.x, element.y), element.id, label)
        elif isinstance(element, EdgeShape):
            yield from (self._line(extra) for extra in element.extras)
            yield self._line(element.line, *element.end_heads())
        elif isinstance(element, GroupShape):
            yield self._shape(element.region, element.name)
        else:
            yield self._shape(element, element.paint.role)

    def title(self, text: Text) -> str:
        """The slide's own title, which names it in the outline and to a screen reader."""
        return self._text_box(text, "Title").replace("<p:nvPr/>", _TITLE).replace(_BOX, "", 1)

    def _shape(self, shape: Shape, name: str) -> str:
        if isinstance(shape, Text):
            return self._text_box(shape, name)
        if isinstance(shape, Dots):
            r = shape.radius
            path = [step for x, y in shape.points for step in (("M", x + r, y), ("O", r), ("Z",))]
            return self._sp(name, shape.bounds, self._custom(path, shape.bounds), shape.paint)
        return (
            self._line(shape, name=name) if isinstance(shape, Line) else self._preset(shape, name)
        )

    def _preset(self, body: Mark | BoxShape, name: str, label: Text | None = None) -> str:
        left, top, right, bottom = bounds = body.bounds
        width, height = right - left, bottom - top
        preset, shorter = _PRESETS.get(body.outline, body.outline), max(min(width, height), 0.01)
        shares = _MARGINS.get(preset, (0, 0, 0, 0))
        margins = [share * side for share, side in zip(shares, (width, height) * 2, strict=True)]
        guides = {}
        if preset == "hexagon":
            guides = {"adj": width / 4 / shorter, "vf": 1.1547}
        elif preset == "can":
            rise = lid_radius(width, height)
            guides, margins = {"adj": 2 * rise / shorter}, [0, 2 * rise, 0, rise]
        elif isinstance(body, BoxShape) and preset == "roundRect":
            guides, margins = {"adj": body.rounding / shorter}, [0.29289 * body.rounding] * 4
        inner = (left + margins[0], top + margins[1], right - margins[2], bottom - margins[3])
        paint = body.ink if isinstance(body, BoxShape) else body.paint
        if label and preset == "triangle" and len(label.lines) == 1:
            # Programs disagree on a triangle's margins, but not on their middle.
            label = label._replace(x=label.bounds[0] + label.width / 2, align="center")
        text = self._text(label, inner, glow=True) if label else ""
        return self._sp(name, bounds, _geometry(preset, guides), paint, text)

    def _line(
        self, line: Line, start: Line | None = None, end: Line | None = None, name: str = ""
    ) -> str:
        """With heads, the line runs on to their tips, where PowerPoint draws its own."""
        points, ends, name = list(line.points), "", name or line.paint.role
        straight = len(points) == 2 and not line.closed
        for tag, head, at in (("headEnd", start, 0), ("tailEnd", end, -1)):
            if head and head.paint.fill:
                points[at] = head.points[0]
                ends += self._arrow(tag, head, line.paint.width)
        bounds = around(points)
        if not straight:
            route = self._custom(polyline(points, line.closed), bounds)
            return self._sp(name, bounds, route, line.paint, ends=ends)
        (x0, y0), (x1, y1) = points
        flips = ' flipH="1"' * (x0 > x1) + ' flipV="1"' * (y0 > y1)
        return (
            f"<p:cxnSp><p:nvCxnSpPr>{self._name(name)}<p:cNvCxnSpPr/><p:nvPr/></p:nvCxnSpPr>"
            f"<p:spPr>{self._frame(bounds, flips)}{_geometry('line', {})}"
            f"{self._stroke(line.paint, ends)}</p:spPr></p:cxnSp>"
        )

    def _arrow(self, tag: str, head: Line, width: float) -> str:
        wanted = self._scale * math.dist(*head.points[:2]) / max(2.0, self._scale * width)
        length, across = (
            min(_HEAD_SIZES, key=lambda size: abs(_HEAD_SIZES[size] - share * wanted))
            for share in (1, 0.7)
        )
        return f'<a:{tag} type="stealth" w="{across}" len="{length}"/>'

    def _text_box(self, text: Text, name: str) -> str:
        rim = Paint("", text.paint.stroke and text.paint.stroke[:7] + _RIM_ALPHA)
        words = self._text(text, text.bounds, glow=False)
        shape = self._sp(name, text.bounds, _geometry("rect", {}), rim, words)
        return shape.replace("<p:cNvSpPr/>", f"<p:cNvSpPr{_BOX}/>", 1)

    def _text(self, text: Text, inner: Bounds, glow: bool) -> str:
        """Insets, which may be negative, lead from the shape's own place for text to the label."""
        left, top, right, bottom = text.bounds
        rich = any(isinstance(line, RichText) for line in text.lines)  # a/b is wider than a stack
        slack, share = (2 if rich else _SLACK) * text.width + text.size, ALIGNMENTS[text.align]
        left, right = left - share * slack, right + (1 - share) * slack
        insets = (left - inner[0], top - inner[1], inner[2] - right, inner[3] - bottom)
        sides = "".join(f' {k}Ins="{self._emu(v)}"' for k, v in zip("ltrb", insets, strict=True))
        paragraphs = (
            f'<a:p><a:pPr algn="{_ALIGN[text.align]}" rtl="{int(runs_backwards(line))}"/>'
            f"{''.join(self._run(span, text, glow) for span in spans(line))}</a:p>"
            for line in text.lines or ("",)
        )
        return (
            f'<p:txBody><a:bodyPr wrap="square"{sides} anchor="ctr"><a:noAutofit/></a:bodyPr>'
            f"{''.join(paragraphs)}</p:txBody>"
        )

    def _run(self, span: StyledText, text: Text, glow: bool) -> str:
        paint, size = text.paint, min(max(round(100 * self._scale * text.size), 100), 400_000)
        rim = ""
        if glow and paint.stroke:
            rim = f'<a:glow rad="{self._emu(paint.width)}">{_color(paint.stroke)}</a:glow>'
            rim = f"<a:effectLst>{rim}</a:effectLst>"
        return (
            f'<a:r><a:rPr sz="{size}" b="{span.bold:d}" i="{span.italic:d}" noProof="1" '
            f'baseline="{_BASELINES[span.level]}">{_fill(paint.fill)}{rim}'
            f"<a:latin typeface={quoteattr(self._family)}/></a:rPr>"
            f"<a:t>{escape(span.text)}</a:t></a:r>"
        )

    def _sp(
        self, name: str, bounds: Bounds, geometry: str, paint: Paint, text: str = "", ends: str = ""
    ) -> str:
        return (
            f"<p:sp><p:nvSpPr>{self._name(name)}<p:cNvSpPr/><p:nvPr/></p:nvSpPr><p:spPr>"
            f"{self._frame(bounds)}{geometry}{_fill(paint.fill)}{self._stroke(paint, ends)}"
            f"</p:spPr>{text}</p:sp>"
        )

    def _name(self, name: str) -> str:
        return f'<p:cNvPr id="{next(self._ids)}" name={quoteattr(clean(name)[:250])}/>'

    def _frame(self, bounds: Bounds, flips: str = "") -> str:
        left, top, right, bottom = map(self._emu, bounds)
        return (
            f'<a:xfrm{flips}><a:off x="{left}" y="{top}"/>'
            f'<a:ext cx="{right - left}" cy="{bottom - top}"/></a:xfrm>'
        )

    def _custom(self, path: Sequence[Command], bounds: Bounds) -> str:
        """Beside the usual steps, "O" is a whole circle of some radius, from its right end."""
        left, top, right, bottom = map(self._emu, bounds)
        steps = []
        for op, *values in path:
            if op == "O":
                r = self._emu(values[0])
                steps.append(f'<a:arcTo wR="{r}" hR="{r}" stAng="0" swAng="{_FULL_TURN}"/>')
                continue
            points = zip(map(self._emu, values[::2]), map(self._emu, values[1::2]), strict=True)
            inner = "".join(f'<a:pt x="{x - left}" y="{y - top}"/>' for x, y in points)
            steps.append(f"<a:{_STEPS[op]}>{inner}</a:{_STEPS[op]}>")
        size = f'w="{max(right - left, 1)}" h="{max(bottom - top, 1)}"'
        return (
            f"<a:custGeom><a:avLst/><a:pathLst><a:path {size}>{''.join(steps)}</a:path>"
            "</a:pathLst></a:custGeom>"
        )

    def _stroke(self, paint: Paint, ends: str) -> str:
        if not (paint.stroke and paint.width):
            return "<a:ln><a:noFill/></a:ln>"
        dash = ""
        if paint.dash:
            on, off = (max(1, round(_WHOLE * length / paint.width)) for length in paint.dash)
            dash = f'<a:custDash><a:ds d="{on}" sp="{off}"/></a:custDash>'
        return (
            f'<a:ln w="{self._emu(paint.width)}" cap="{"flat" if dash else "rnd"}">'
            f"{_fill(paint.stroke)}{dash}<a:round/>{ends}</a:ln>"
        )

    def _emu(self, length: float) -> int:
        return round(length * self._scale * EMU)


def _geometry(preset: str, guides: dict[str, float]) -> str:
    values = (f'<a:gd name="{k}" fmla="val {round(_WHOLE * v)}"/>' for k, v in guides.items())
    return f'<a:prstGeom prst="{preset}"><a:avLst>{"".join(values)}</a:avLst></a:prstGeom>'


def _fill(color: str | None) -> str:
    return f"<a:solidFill>{_color(color)}</a:solidFill>" if color else "<a:noFill/>"


def _color(color: str) -> str:
    alpha = f'<a:alpha val="{round(_WHOLE * opacity(color))}"/>' if opacity(color) < 1 else ""
    return f'<a:srgbClr val="{color[1:7].upper()}">{alpha}</a:srgbClr>'
