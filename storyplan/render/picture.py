"""A picture: plain shapes with every decision made, so that writers only paint.

The origin is at the top left and y grows downwards. Colours are "#rrggbb" or "#rrggbbaa". Lines
have round caps and joins, except that dashes end square. All shapes are immutable and hashable, so
a writer can tell what two pictures share. `shapes()` flattens anything into painting order; the
structure and the roles are there for writers whose output has names.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Literal, NamedTuple

from storyplan.render import outlines
from storyplan.render.outlines import Bounds, Point, within
from storyplan.render.primitives import (
    ALIGNMENTS,
    ASCENT,
    LEADING,
    OUTLINES,
    POLYGONS,
    BoxShape,
    Dots,
    Line,
    Mark,
    Paint,
    Shape,
    Text,
    opacity,
    over,
)

__all__ = [
    "ALIGNMENTS", "ASCENT", "LEADING", "OUTLINES", "POLYGONS", "SIGNATURE", "Bounds", "BoxShape",
    "Dots", "EdgeShape", "Element", "GroupShape", "Line", "Mark", "Paint", "Panel", "Picture",
    "Point", "Shape", "Text", "VertexShape", "opacity", "over", "shapes_of",
]  # fmt: skip

# Written near the start of a file, so that a later run can tell it from the user's own files.
SIGNATURE = "Written by storyplan"


class VertexShape(NamedTuple):
    """A visible vertex at (x, y). Its parts are placed relative to that point.

    `id` is `str(vertex)`, uncleaned, and `number` its place in the order, from 1. `name` is the
    whole label on one line, even where `label` is None for want of room. `inside` says that the
    label sits in the body. `extras` are painted first: a halo, a ring, a leader line.
    """

    id: str
    number: int
    name: str
    x: float
    y: float
    body: Mark | BoxShape
    label: Text | None = None
    inside: bool = False
    extras: tuple[Mark | BoxShape | Line, ...] = ()
    new: bool = False
    leaving: bool = False

    def parts(self) -> tuple[Mark | BoxShape | Line | Text, ...]:
        return (*self.extras, self.body, *((self.label,) if self.label else ()))

    def shapes(self) -> Iterator[Shape]:
        return (part.moved(self.x, self.y) for part in self.parts())

    def moved(self, dx: float, dy: float) -> VertexShape:
        return self._replace(x=self.x + dx, y=self.y + dy)


class EdgeShape(NamedTuple):
    """A visible edge between the vertices with these numbers.

    `line` runs from the source's centre through the bends to the target's, under the vertices,
    except that it stops short at an arrowhead or a box. `heads` are the arrowheads, as polygons
    that start at their tips. `extras` lie under the line, and `label` above every edge's line.
    """

    source: int
    target: int
    line: Line
    heads: tuple[Line, ...] = ()
    arrow: Literal["none", "forward", "both"] = "none"
    new: bool = False
    label: Text | None = None
    extras: tuple[Line, ...] = ()

    def shapes(self) -> Iterator[Line]:
        """All but the label, which is an element of its own in the panel's strata."""
        return iter((*self.extras, self.line, *self.heads))

    def end_heads(self) -> tuple[Line | None, Line | None]:
        """The arrowhead at the source and the one at the target, where there is one."""
        start, end = self.line.points[0], self.line.points[-1]
        at_end = {
            self.arrow != "both"
            or math.dist(head.points[0], end) <= math.dist(head.points[0], start): head
            for head in self.heads
        }
        return at_end.get(False), at_end.get(True)

    def moved(self, dx: float, dy: float) -> EdgeShape:
        return self._replace(
            line=self.line.moved(dx, dy),
            heads=tuple(head.moved(dx, dy) for head in self.heads),
            label=self.label.moved(dx, dy) if self.label else None,
            extras=tuple(extra.moved(dx, dy) for extra in self.extras),
        )


class GroupShape(NamedTuple):
    """The region behind the vertices with the numbers in `members`, and its name."""

    name: str
    region: BoxShape | Line
    label: Text | None = None
    members: tuple[int, ...] = ()

    def shapes(self) -> Iterator[Shape]:
        """The region alone: as with an edge, the label is an element of its own."""
        yield self.region

    def moved(self, dx: float, dy: float) -> GroupShape:
        label = self.label.moved(dx, dy) if self.label else None
        return self._replace(region=self.region.moved(dx, dy), label=label)


Element = Shape | EdgeShape | VertexShape | GroupShape


def shapes_of(element: Element) -> Iterator[Shape]:
    if isinstance(element, EdgeShape | VertexShape | GroupShape):
        return element.shapes()
    return iter((element,))


class Panel(NamedTuple):
    """One frame or scene, with its top left corner at (x, y). Its content is relative to that.

    A vertex has the same x and y in every panel of one story, except in an overview at a scale of
    its own. In a cropped panel, all but the captions is moved by `shift`.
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
    captions: tuple[Shape, ...]  # the letter, the steps, the progress bar, a locator
    groups: tuple[GroupShape, ...] = ()  # outer before inner
    overview: bool = False
    caption: str = ""  # what the panel holds, in plain words, for notes and comments
    shift: Point = (0.0, 0.0)

    def strata(self) -> tuple[tuple[Element, ...], ...]:
        """The drawing's elements from the bottom up, without `shift`, and then the captions."""
        named: tuple[GroupShape | EdgeShape, ...] = (*self.groups, *self.edges)
        labels = tuple(each.label for each in named if each.label)
        drawing = (self.groups, self.backdrop, self.crossings, self.edges, labels, self.vertices)
        return *drawing, self.captions

    def shifted_strata(self) -> tuple[tuple[Element, ...], ...]:
        if not any(self.shift):
            return self.strata()
        *drawing, captions = self.strata()
        return *(tuple(part.moved(*self.shift) for part in parts) for parts in drawing), captions

    def elements(self) -> Iterator[Element]:
        return (element for stratum in self.shifted_strata() for element in stratum)

    def shapes(self) -> Iterator[Shape]:
        return (shape for element in self.elements() for shape in shapes_of(element))

    def cropped(self, view: Bounds, at: Point) -> Panel:
        """What lies in this view of the drawing, with the view's top left corner at `at`."""
        edges = (_edge_in(edge, view) for edge in self.edges)
        groups = (_group_in(group, view) for group in self.groups)
        return self._replace(
            backdrop=tuple(filter(None, (_shape_in(shape, view) for shape in self.backdrop))),
            edges=tuple(filter(None, edges)),
            crossings=tuple(mark for mark in self.crossings if within(mark[:2], view)),
            vertices=tuple(each for each in self.vertices if within((each.x, each.y), view)),
            groups=tuple(filter(None, groups)),
            shift=(round(at[0] - view[0], 2), round(at[1] - view[1], 2)),
        )


def _whole_in(shape: Shape, view: Bounds) -> bool:
    bounds = shape.bounds
    return within(bounds[:2], view) and within(bounds[2:], view)


def _line_in(line: Line, view: Bounds) -> Line | None:
    points = outlines.cut_to(line.points, view, line.closed)
    return line._replace(points=points) if len(points) > 1 else None


def _shape_in(shape: Shape, view: Bounds) -> Shape | None:
    if isinstance(shape, Dots):
        points = tuple(point for point in shape.points if within(point, view))
        return shape._replace(points=points) if points else None
    if isinstance(shape, Line):
        return _line_in(shape, view)
    return shape if _whole_in(shape, view) else None


def _edge_in(edge: EdgeShape, view: Bounds) -> EdgeShape | None:
    if (line := _line_in(edge.line, view)) is None:
        return None
    return edge._replace(
        line=line,
        heads=tuple(head for head in edge.heads if within(head.points[0], view)),
        label=edge.label if edge.label and within(edge.label[:2], view) else None,
        extras=tuple(filter(None, (_line_in(extra, view) for extra in edge.extras))),
    )


def _group_in(group: GroupShape, view: Bounds) -> GroupShape | None:
    whole = group.region
    if isinstance(whole, BoxShape) and not _whole_in(whole, view):
        whole = Line(whole.corners(), whole.ink, closed=True)
    region = _line_in(whole, view) if isinstance(whole, Line) else whole
    label = group.label if group.label and _whole_in(group.label, view) else None
    return group._replace(region=region, label=label) if region else None


class Picture(NamedTuple):
    """One page of a sheet, or one picture of an animation.

    `unit` is "pt" (1/72 inch) on paper and slides, and "px" on a screen. `font` is the file that
    the user chose, if any. `title` describes the picture for those who cannot see it; the title
    that is seen is among the shapes of `heading`.
    """

    width: float
    height: float
    unit: Literal["px", "pt"]
    background: str
    panels: tuple[Panel, ...]
    legend: tuple[Shape, ...] = ()
    title: str = ""
    font: str | None = None
    heading: tuple[Shape, ...] = ()

    def pixels_per_unit(self, dpi: float) -> float:
        return dpi / (72 if self.unit == "pt" else 96)

    def shapes(self) -> Iterator[Shape]:
        return (shape for element in self.elements() for shape in shapes_of(element))

    def elements(self) -> Iterator[Element]:
        """Everything in painting order, in the picture's own coordinates."""
        for panel in self.panels:
            for element in panel.elements():
                yield element.moved(panel.x, panel.y) if panel.x or panel.y else element
        yield from self.heading
        yield from self.legend
