"""Shapes as TikZ paths, with a named style for each role and a named coordinate for each vertex."""

from __future__ import annotations

import re
import textwrap
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from storyplan.render.outlines import polyline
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
    Picture,
    Point,
    Text,
    VertexShape,
)
from storyplan.render.text.fonts import typeface
from storyplan.render.writers.latex import number, stand_ins, typeset
from storyplan.render.writers.tikz_edges import (
    Coordinate,
    coordinate_names,
    head_size,
    pair,
    route_end,
)
from storyplan.render.writers.tikz_syntax import (
    OUTLINE_EM,
    in_bp,
    opacity_options,
    place_from,
    remark,
    route_from,
    size_options,
    text_outline,
)

_ANCHORS = {"left": "base west", "center": "base", "right": "base east"}
# What a path says to undo an option of its style.
_UNSET = {
    "fill": "none", "draw": "none", "dash pattern": "{}", "line cap": "round", "scale": "1",
    "fill opacity": "1", "draw opacity": "1", "text opacity": "1", "rounded corners": "0bp",
    "shorten <": "0bp", "shorten >": "0bp",
}  # fmt: skip
_NEXT_LINE = "\n      "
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


class TikzPath(NamedTuple):
    """A command in which `[]` stands for the options. A style holds its role's usual `look`."""

    command: str
    role: str
    look: dict[str, str]
    extra: tuple[str, ...] = ()


class Figure:
    """The names that one file uses: colours, styles, coordinates, and text drawn as outlines."""

    def __init__(self, font: str | None, vertices: Iterable[VertexShape]) -> None:
        self._font = font
        self._names = coordinate_names(vertices)
        self._coordinates: dict[int, Coordinate] = {}
        self._named_at: dict[Point, str] = {}
        self._colors: dict[str, str] = {}
        self._outlined: dict[str, str] = {}
        self._styles: dict[str, dict[str, str]] = {}

    def coordinates(self, vertices: Iterable[VertexShape], prefix: str = "") -> list[str]:
        """Declare these vertices' places. The paths that follow use these and no others."""
        lines, self._coordinates = [], {}
        for place, vertex in sorted({vertex.number: vertex for vertex in vertices}.items()):
            name, at = prefix + self._names[place], (vertex.x, vertex.y)
            self._coordinates[place] = Coordinate(name, at, 2 * vertex.body.radius + 2)
            note = f" {remark(vertex.name)}" if vertex.name not in ("", name) else ""
            lines.append(f"  \\coordinate ({name}) at {pair(*at)};{note}")
        self._named_at = {at: name for name, at, _ in self._coordinates.values()}
        return lines

    def origin(self, vertex: VertexShape) -> str | None:
        """The vertex's coordinate, unless that is declared elsewhere."""
        known = self._coordinates.get(vertex.number)
        return f"({known.name})" if known and known.at == (vertex.x, vertex.y) else None

    def background(self, picture: Picture) -> TikzPath:
        corner = pair(picture.width, picture.height)
        return self._painted(f"(0,0) rectangle {corner}", Paint("background", picture.background))

    def paths(self, element: Element, origin: str | None = None) -> Iterator[TikzPath]:
        """An element's paths. With an `origin`, points are relative to that coordinate."""
        if isinstance(element, VertexShape):
            for part in element.parts():
                yield from self.paths(part, self.origin(element) or pair(element.x, element.y))
        elif isinstance(element, EdgeShape):
            yield from self._edge(element)
        elif isinstance(element, GroupShape):
            yield from self.paths(element.region)
        elif isinstance(element, BoxShape):
            yield from self._box(element, origin)
        elif isinstance(element, Text):
            yield from self._text(element, origin)
        elif isinstance(element, Dots):
            yield self._dots(element)
        elif isinstance(element, Line):
            route = route_from(polyline(element.points, element.closed), origin)
            yield self._painted(route, element.paint)
        else:
            yield self._mark(element, origin)

    def definitions(self, paths: Iterable[TikzPath]) -> Iterator[str]:
        """Colours and styles for these paths. `source` then leaves out what the styles say."""
        looks: dict[str, Counter[tuple[tuple[str, str], ...]]] = defaultdict(Counter)
        formulas = set()
        for path in paths:
            looks[path.role][tuple(path.look.items())] += 1
            formulas.update(re.findall(r"\$.*\$", path.command))
        yield from stand_ins(" ".join(formulas))
        self._styles = {role: dict(seen.most_common(1)[0][0]) for role, seen in looks.items()}
        for color, name in self._colors.items():
            yield f"\\definecolor{{{name}}}{{HTML}}{{{color[1:].upper()}}}%"
        if any("story head" in look for look in self._styles.values()):
            yield _ARROWHEAD
        yield _STYLES
        for role, look in sorted(self._styles.items()):
            yield f"  story {role}/.style={{{', '.join(f'{k}={v}' for k, v in look.items())}}},"
        for line, name in self._outlined.items():
            yield f"  {remark(line)}"
            yield f"  {name}/.pic={{\\path[pic actions] {text_outline(line, self._font)};}},"
        yield "}%"

    def source(self, path: TikzPath) -> str:
        style = self._styles[path.role]
        look = {key: _UNSET[key] for key in style if key in _UNSET} | path.look
        own = (f"{key}={value}" for key, value in look.items() if style.get(key) != value)
        options = ", ".join((f"story {path.role}", *own, *path.extra))
        return path.command.replace("[]", f"[{options}]", 1)

    def _color(self, color: str) -> str:
        return self._colors.setdefault(color[:7], f"story{len(self._colors) + 1}")

    def _painted(self, route: str, paint: Paint, radius: float | None = None) -> TikzPath:
        look = {}
        if paint.fill:
            look["fill"] = self._color(paint.fill)
        if paint.stroke and paint.width:
            look |= {"draw": self._color(paint.stroke), "line width": in_bp(paint.width)}
        for key, color in (("fill", paint.fill), ("draw", paint.stroke)):
            look |= opacity_options(key, color)
        if paint.dash:
            on, off = map(in_bp, paint.dash)
            look |= {"dash pattern": f"on {on} off {off}", "line cap": "butt"}
        if radius is not None:
            look["radius"] = in_bp(radius)
        return TikzPath(f"\\path[] {route};", paint.role, look)

    def _mark(self, mark: Mark, origin: str | None) -> TikzPath:
        if mark.outline != "circle":
            return self._painted(route_from(polyline(mark.corners(), True), origin), mark.paint)
        return self._painted(
            f"{place_from(mark.x, mark.y, origin)} circle", mark.paint, mark.radius
        )

    def _box(self, box: BoxShape, origin: str | None) -> Iterator[TikzPath]:
        if box.outline == "ellipse":
            radii = f"({in_bp(box.width / 2)} and {in_bp(box.height / 2)})"
            yield self._painted(f"{place_from(box.x, box.y, origin)} ellipse {radii}", box.paint)
        elif box.outline in ("rectangle", "rounded", "none"):
            left, top, right, bottom = box.bounds
            far = ("+" if origin else "") + pair(right, bottom)
            path = self._painted(f"{place_from(left, top, origin)} rectangle {far}", box.ink)
            if box.outline == "rounded":
                path.look["rounded corners"] = in_bp(box.rounding)
            yield path
        else:
            yield self._painted(route_from(box.path(), origin), box.paint)
        if lid := box.lid():
            yield self._painted(route_from(lid, origin), box.paint._replace(fill=None))

    def _dots(self, dots: Dots) -> TikzPath:
        """One path for all, since TeX takes milliseconds over each."""
        names = ", ".join(self._named_at[at] for at in dots.points if at in self._named_at)
        listed = textwrap.wrap(names, 90, break_on_hyphens=False)
        # Without brackets, `circle` looks for its options by expanding the loop's own end.
        spots = ["\\foreach \\i in {" + _NEXT_LINE.join(listed) + "} {(\\i) circle[]}"] * bool(
            names
        )
        spots += [f"{pair(*at)} circle[]" for at in dots.points if at not in self._named_at]
        return self._painted(_NEXT_LINE.join(spots), dots.paint, dots.radius)

    def _edge(self, edge: EdgeShape) -> Iterator[TikzPath]:
        for extra in edge.extras:
            yield from (
                self.paths(extra) if extra.closed else [self._link(edge, extra, (None, None))]
            )
        yield self._link(edge, edge.line, edge.end_heads())

    def _link(
        self, edge: EdgeShape, line: Line, heads: tuple[Line | None, Line | None]
    ) -> TikzPath:
        """TikZ's own arrow tips follow a vertex that is moved by hand; polygons would not."""
        start, before = route_end(line.points[1::-1], heads[0], self._coordinates.get(edge.source))
        end, after = route_end(line.points, heads[1], self._coordinates.get(edge.target))
        route = " -- ".join((*start[::-1], *(pair(*bend) for bend in line.points[1:-1]), *end))
        path = self._painted(route, line.paint)
        for key, gap in (("shorten <", before), ("shorten >", after)):
            if number(gap) != "0":
                path.look[key] = in_bp(gap)
        if not (head := heads[1] or heads[0]) or not head.paint.fill:
            return path
        path.look["story head"] = " by ".join(map(in_bp, head_size(head)))
        path.look.update(opacity_options("fill", head.paint.fill))
        tips = "-".join("story" if head else "" for head in heads)
        return path._replace(role=f"{path.role} with arrow", extra=(tips,))

    def _text(self, text: Text, origin: str | None) -> Iterator[TikzPath]:
        if not text.paint.fill:
            return
        ink = self._color(text.paint.fill)
        rim = (f"story rim={self._color(text.paint.stroke)}",) if text.paint.stroke else ()
        for line, y in text.baselines():
            if (source := typeset(line, own_font=bool(self._font))) is not None:
                look = {
                    "text": ink,
                    **size_options(text.size, source),
                    "anchor": _ANCHORS[text.align],
                }
                look |= opacity_options("text", text.paint.fill)
                command = f"\\path {place_from(text.x, y, origin)} node[] {{{source}}};"
                yield TikzPath(command, text.paint.role, look, rim)
                continue
            name = self._outlined.setdefault(line, f"story text {len(self._outlined) + 1}")
            x = text.x - typeface(self._font).width(line) * text.size * ALIGNMENTS[text.align]
            look = {"fill": ink, "scale": f"{text.size / OUTLINE_EM:.4f}"}
            command = f"\\path {place_from(x, y, origin)} pic[] {{{name}}};"
            yield TikzPath(command, f"outlined {text.paint.role}", look)
