"""A picture: plain shapes with every decision made, so that writers only paint.

The origin is at the top left and y grows downwards. Colours are "#rrggbb". Lines have round caps
and joins, except that dashes end square. All shapes are immutable and hashable, so a writer can
tell what two pictures share. `shapes()` flattens any group into painting order; the groups and
roles are there for writers whose output has names and structure.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Literal, NamedTuple

Point = tuple[float, float]
Bounds = tuple[float, float, float, float]  # left, top, right, bottom

# For each outline with corners: how many, the first one's angle, and their distance over the
# radius, chosen so that all outlines look about as large as the circle.
POLYGONS = {
    "square": (4, 45, 1.27),
    "diamond": (4, 0, 1.27),
    "triangle": (3, -90, 1.45),
    "hexagon": (6, 0, 1.1),
}
OUTLINES = ("circle", *POLYGONS)

# Written near the start of a file, so that a later run can tell it from the user's own files.
SIGNATURE = "Written by storyplan"


class Paint(NamedTuple):
    """How a shape is filled and stroked.

    `role` is a few lower-case words, such as "new edge" or "carried leaving vertex", fit to name
    a style. Paints of one role differ only where a vertex or an edge has colours of its own.
    """

    role: str
    fill: str | None = None
    stroke: str | None = None
    width: float = 0.0
    dash: tuple[float, ...] = ()  # on, off


class Mark(NamedTuple):
    """A circle or a regular polygon around a point."""

    x: float
    y: float
    radius: float
    paint: Paint
    outline: str = "circle"

    def corners(self) -> tuple[Point, ...]:
        """The corners of any outline but a circle."""
        count, start, reach = POLYGONS[self.outline]
        angles = (math.radians(start + 360 * i / count) for i in range(count))
        far = reach * self.radius
        return tuple((self.x + far * math.cos(a), self.y + far * math.sin(a)) for a in angles)

    def moved(self, dx: float, dy: float) -> Mark:
        return Mark(self.x + dx, self.y + dy, self.radius, self.paint, self.outline)


class Line(NamedTuple):
    """A polyline, or with `closed` a polygon: an arrowhead, a border, a progress bar."""

    points: tuple[Point, ...]
    paint: Paint
    closed: bool = False

    def moved(self, dx: float, dy: float) -> Line:
        return Line(tuple((x + dx, y + dy) for x, y in self.points), self.paint, self.closed)


class Dots(NamedTuple):
    """Many small filled circles: the places of absent vertices, from left to right."""

    points: tuple[Point, ...]
    radius: float
    paint: Paint

    def moved(self, dx: float, dy: float) -> Dots:
        return Dots(tuple((x + dx, y + dy) for x, y in self.points), self.radius, self.paint)


class Text(NamedTuple):
    """Lines of plain text, in reading order and free of control characters.

    `y` is the first line's baseline and `x` each line's left end, middle or right end, whichever
    way the script runs. `width` is the widest line's, as measured. The paint's fill is the ink;
    its stroke, if any, is a rim painted under the ink to keep edges off the letters.
    """

    x: float
    y: float
    lines: tuple[str, ...]
    size: float
    width: float
    paint: Paint
    align: Literal["left", "center", "right"] = "left"

    @property
    def leading(self) -> float:
        return LEADING * self.size

    @property
    def bounds(self) -> Bounds:
        left = self.x - self.width * ALIGNMENTS[self.align]
        top = self.y - ASCENT * self.size
        return left, top, left + self.width, top + self.leading * len(self.lines)

    def baselines(self) -> Iterator[tuple[str, float]]:
        return ((line, self.y + i * self.leading) for i, line in enumerate(self.lines))

    def moved(self, dx: float, dy: float) -> Text:
        return self._replace(x=self.x + dx, y=self.y + dy)


# In em. A line's box is centred on its digits and capitals.
LEADING = 1.16
ASCENT = 0.94
ALIGNMENTS = {"left": 0.0, "center": 0.5, "right": 1.0}  # the share of a line left of its x

Shape = Mark | Line | Dots | Text


class VertexShape(NamedTuple):
    """A visible vertex at (x, y). Its parts are placed relative to that point.

    `id` is `str(vertex)`, uncleaned, and `number` its step. `name` is the whole label on one
    line, even where `label` is None for want of room. `inside` says that the label sits in the
    body. `extras` are painted first: a halo, a ring, a leader line to a distant label.
    """

    id: str
    number: int
    name: str
    x: float
    y: float
    body: Mark
    label: Text | None = None
    inside: bool = False
    extras: tuple[Mark | Line, ...] = ()
    new: bool = False
    leaving: bool = False

    def parts(self) -> tuple[Mark | Line | Text, ...]:
        return (*self.extras, self.body, *((self.label,) if self.label else ()))

    def shapes(self) -> Iterator[Shape]:
        return (part.moved(self.x, self.y) for part in self.parts())


class EdgeShape(NamedTuple):
    """A visible edge between the vertices with these numbers.

    `line` runs from the source's centre through the bends to the target's, under the vertices,
    except that it stops short at an arrowhead. `heads` are the arrowheads, as polygons.
    """

    source: int
    target: int
    line: Line
    heads: tuple[Line, ...] = ()
    arrow: Literal["none", "forward", "both"] = "none"
    new: bool = False

    def shapes(self) -> Iterator[Shape]:
        yield self.line
        yield from self.heads


class Panel(NamedTuple):
    """One frame or scene, with its top left corner at (x, y). Its content is relative to that.

    A vertex has the same x and y in every panel of one story.
    """

    x: float
    y: float
    width: float
    height: float
    first_step: int
    last_step: int
    backdrop: tuple[Shape, ...]  # the border and the faint dots
    edges: tuple[EdgeShape, ...]
    crossings: tuple[Mark, ...]
    vertices: tuple[VertexShape, ...]
    captions: tuple[Shape, ...]  # the letter, the steps, the progress bar

    def shapes(self) -> Iterator[Shape]:
        yield from self.backdrop
        yield from self.crossings
        for edge in self.edges:
            yield from edge.shapes()
        for vertex in self.vertices:
            yield from vertex.shapes()
        yield from self.captions


class Picture(NamedTuple):
    """One page of a sheet, or one picture of an animation.

    `unit` is "pt" (1/72 inch) on paper and slides, and "px" on a screen. `font` is the file that
    the user chose, if any. `title` describes the picture for those who cannot see it.
    """

    width: float
    height: float
    unit: Literal["px", "pt"]
    background: str
    panels: tuple[Panel, ...]
    legend: tuple[Shape, ...] = ()
    title: str = ""
    font: str | None = None

    def pixels_per_unit(self, dpi: float) -> float:
        return dpi / (72 if self.unit == "pt" else 96)

    def shapes(self) -> Iterator[Shape]:
        for panel in self.panels:
            for shape in panel.shapes():
                yield shape.moved(panel.x, panel.y) if panel.x or panel.y else shape
        yield from self.legend
