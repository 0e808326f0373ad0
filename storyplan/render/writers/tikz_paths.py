"""Shapes as TikZ paths, with a named style for each role and a named coordinate for each vertex."""

from __future__ import annotations

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from storyplan.render.picture import (
    Dots,
    EdgeShape,
    Line,
    Mark,
    Paint,
    Picture,
    Point,
    Text,
    VertexShape,
)
from storyplan.render.text.fonts import typeface
from storyplan.render.writers.latex import number, typeset
from storyplan.render.writers.layers import Element, extend_runs

_ANCHORS = {"left": "base west", "center": "base", "right": "base east"}
# What a path says to undo an option of its style.
_UNSET = {"fill": "none", "draw": "none", "dash pattern": "{}", "line cap": "round"}
_STYLES = r"""\tikzset{
  story/.style={x=1bp, y=-1bp, line cap=round, line join=round, inner sep=0bp, outer sep=0bp},
  story size/.style={font=\fontsize{#1}{#1}\usefont{T1}{lmss}{m}{n}},
  story rim/.style={fill=#1, fill opacity=.8, text opacity=1, inner sep=.4bp, outer sep=-.4bp},"""
# A library of tips would not do: one loaded inside a figure is lost to the next figure.
_ARROWHEAD = r"""\tikzset{story head/.code args={#1 by #2}{\def\storylong{#1}\def\storywide{#2}}}%
\pgfdeclarearrow{name=story, parameters={\storylong,\storywide},
  setup code={\pgfarrowssettipend{0pt}\pgfarrowssetbackend{-\storylong}%
    \pgfarrowssetlineend{-.65\dimexpr\storylong\relax}%
    \pgfarrowssave\storylong \pgfarrowssave\storywide},
  drawing code={\pgfpathmoveto{\pgfpointorigin}%
    \pgfpathlineto{\pgfpoint{-\storylong}{\storywide/2}}%
    \pgfpathlineto{\pgfpoint{-.78*\storylong}{0pt}}%
    \pgfpathlineto{\pgfpoint{-\storylong}{-\storywide/2}}\pgfusepathqfill}}%"""


class Path(NamedTuple):
    """A command in which `[]` stands for the options. A style holds its role's usual `look`."""

    command: str
    role: str
    look: dict[str, str]
    extra: tuple[str, ...] = ()


def pair(x: float, y: float) -> str:
    return f"({number(x)},{number(y)})"


class Figure:
    """The names that one file uses: colours, styles, coordinates, and text drawn as outlines."""

    def __init__(self, font: str | None, vertices: Iterable[VertexShape]) -> None:
        self._font = font
        self._vertices = {vertex.number: vertex for vertex in vertices}
        self._at = {(vertex.x, vertex.y): step for step, vertex in self._vertices.items()}
        self._colors: dict[str, str] = {}
        self._outlined: dict[str, str] = {}
        self._styles: dict[str, dict[str, str]] = {}

    def coordinates(self) -> Iterator[str]:
        yield "  % Vertex vN appears at step N. Lengths are in bp, and y grows downwards."
        for step, vertex in sorted(self._vertices.items()):
            yield f"  \\coordinate (v{step}) at {pair(vertex.x, vertex.y)}; {_remark(vertex.name)}"

    def background(self, picture: Picture) -> Path:
        corner = pair(picture.width, picture.height)
        return self._painted(f"(0,0) rectangle {corner}", Paint("background", picture.background))

    def paths(self, element: Element, origin: str | None = None) -> Iterator[Path]:
        """An element's paths. With an `origin`, points are relative to that coordinate."""
        if isinstance(element, VertexShape):
            for part in element.parts():
                yield from self.paths(part, f"(v{element.number})")
        elif isinstance(element, EdgeShape):
            yield self._edge(element)
        elif isinstance(element, Text):
            yield from self._text(element, origin)
        elif isinstance(element, Dots):
            yield self._dots(element)
        elif isinstance(element, Line):
            yield self._painted(_polyline(element.points, element.closed, origin), element.paint)
        else:
            yield self._mark(element, origin)

    def definitions(self, paths: Iterable[Path]) -> Iterator[str]:
        """Colours and styles for these paths. `source` then leaves out what the styles say."""
        looks: dict[str, Counter[tuple[tuple[str, str], ...]]] = defaultdict(Counter)
        for path in paths:
            looks[path.role][tuple(path.look.items())] += 1
        self._styles = {role: dict(seen.most_common(1)[0][0]) for role, seen in looks.items()}
        for color, name in self._colors.items():
            yield f"\\definecolor{{{name}}}{{HTML}}{{{color[1:].upper()}}}%"
        if any("story head" in look for look in self._styles.values()):
            yield _ARROWHEAD
        yield _STYLES
        for role, look in sorted(self._styles.items()):
            yield f"  story {role}/.style={{{', '.join(f'{k}={v}' for k, v in look.items())}}},"
        for line, name in self._outlined.items():
            yield f"  {_remark(line)}"
            yield f"  {name}/.pic={{\\path[pic actions] {_outline(line, self._font)};}},"
        yield "}%"

    def source(self, path: Path) -> str:
        style = self._styles[path.role]
        look = {key: _UNSET[key] for key in style if key in _UNSET} | path.look
        own = (f"{key}={value}" for key, value in look.items() if style.get(key) != value)
        options = ", ".join((f"story {path.role}", *own, *path.extra))
        return path.command.replace("[]", f"[{options}]", 1)

    def _color(self, color: str) -> str:
        return self._colors.setdefault(color, f"story{len(self._colors) + 1}")

    def _painted(self, route: str, paint: Paint, radius: float | None = None) -> Path:
        look = {}
        if paint.fill:
            look["fill"] = self._color(paint.fill)
        if paint.stroke and paint.width:
            look |= {"draw": self._color(paint.stroke), "line width": _length(paint.width)}
        if paint.dash:
            on, off = map(_length, paint.dash)
            look |= {"dash pattern": f"on {on} off {off}", "line cap": "butt"}
        if radius is not None:
            look["radius"] = _length(radius)
        return Path(f"\\path[] {route};", paint.role, look)

    def _mark(self, mark: Mark, origin: str | None) -> Path:
        if mark.outline != "circle":
            return self._painted(_polyline(mark.corners(), True, origin), mark.paint)
        return self._painted(f"{_place(mark.x, mark.y, origin)} circle", mark.paint, mark.radius)

    def _dots(self, dots: Dots) -> Path:
        """One path for all, since TeX takes milliseconds over each."""
        steps: list[list[int]] = []
        for step in sorted(self._at[point] for point in dots.points if point in self._at):
            extend_runs(steps, step)
        listed = ",".join(f"{a},...,{b}" if b > a else f"{a}" for a, b in steps)
        # Without brackets, `circle` looks for its options by expanding the loop's own end.
        spots = [f"\\foreach \\i in {{{listed}}} {{(v\\i) circle[]}}"] if steps else []
        spots += [f"{pair(*point)} circle" for point in dots.points if point not in self._at]
        return self._painted("\n      ".join(spots), dots.paint, dots.radius)

    def _edge(self, edge: EdgeShape) -> Path:
        bends = edge.line.points[1:-1]
        route = (f"(v{edge.source})", *(pair(*bend) for bend in bends), f"(v{edge.target})")
        path = self._painted(" -- ".join(route), edge.line.paint)
        if not edge.heads:
            return path
        # TikZ's own arrow tips follow a vertex that is moved by hand; polygons would not.
        ends = [(v.x, v.y) for v in (self._vertices[edge.source], self._vertices[edge.target])]
        gaps = [min(_gap(head, end) for head in edge.heads) for end in ends]
        both = edge.arrow == "both"
        arrows = ("story-story", f"shorten <={_length(gaps[0])}") if both else ("-story",)
        return path._replace(
            role=f"{path.role} with arrow",
            look=path.look | {"story head": _tip(edge.heads[0]), "shorten >": _length(gaps[1])},
            extra=arrows,
        )

    def _text(self, text: Text, origin: str | None) -> Iterator[Path]:
        ink = self._color(text.paint.fill or "#000000")
        rim = (f"story rim={self._color(text.paint.stroke)}",) if text.paint.stroke else ()
        for line, y in text.baselines():
            source = None if self._font else typeset(line)
            if source is not None:
                look = {"text": ink, "story size": _length(text.size)}
                look["anchor"] = _ANCHORS[text.align]
                command = f"\\path {_place(text.x, y, origin)} node[] {{{source}}};"
                yield Path(command, text.paint.role, look, rim)
                continue
            name = self._outlined.setdefault(line, f"story text {len(self._outlined) + 1}")
            width = typeface(self._font).width(line) * text.size
            x = text.x - width * {"left": 0, "center": 0.5, "right": 1}[text.align]
            look = {"fill": ink, "scale": f"{text.size / _EM:.4f}"}
            command = f"\\path {_place(x, y, origin)} pic[] {{{name}}};"
            yield Path(command, f"outlined {text.paint.role}", look)


# Outlines are defined at this size, where two decimals are enough.
_EM = 10


def _outline(line: str, font: str | None) -> str:
    pieces = []
    for operator, *values in typeface(font).outline(line):
        at = [pair(x * _EM, y * _EM) for x, y in zip(values[::2], values[1::2], strict=True)]
        form = {"M": "\n    {}", "L": "--{}", "C": "..controls{}and{}..{}", "Z": "--cycle"}
        pieces.append(form[operator].format(*at))
    return "".join(pieces)


def _tip(head: Line) -> str:
    """The length and the width of a head, whose first point is its tip."""
    tip, left, right = head.points[0], head.points[1], head.points[-1]
    length = math.dist(tip, ((left[0] + right[0]) / 2, (left[1] + right[1]) / 2))
    return f"{_length(length)} by {_length(math.dist(left, right))}"


def _gap(head: Line, end: Point) -> float:
    return math.dist(head.points[0], end)


def _length(value: float) -> str:
    return f"{number(value)}bp"


def _place(x: float, y: float, origin: str | None) -> str:
    if origin is None:
        return pair(x, y)
    return origin if pair(x, y) == "(0,0)" else f"{origin} +{pair(x, y)}"


def _polyline(points: Iterable[Point], closed: bool, origin: str | None) -> str:
    steps = [("+" if origin else "") + pair(*point) for point in points]
    route = " -- ".join([*steps, "cycle"] if closed else steps)
    return f"{origin} {route}" if origin else route


def _remark(text: str) -> str:
    """A comment naming a label. It would still be harmless if its line were broken."""
    return "% " + re.sub(r"[^\w .,:+-]", "?", text[:60])
