"""What the marks mean.

What is new is filled and has heavy edges; what is carried over is hollow and has light ones. A
step has one new vertex, in the full accent colour, and dashes the few that are about to leave. In
a scene most vertices are new and most leave, so the fill is a quiet tint and the few that stay on
have a heavy outline. Where the fill belongs to the data, a ring marks what is new. No state
differs from another in hue alone.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

from storyplan.render.picture import POLYGONS, Line, Mark, Paint, Point
from storyplan.render.style.colors import contrast, mix
from storyplan.render.style.theme import Theme


def line_width(size: float, radius: float) -> float:
    """A plain line's width, among labels of this size and vertices of this radius."""
    return min(0.085 * size, 0.3 * radius)


def ring_gap(size: float, radius: float) -> float:
    """How far the ring of a new vertex reaches beyond the vertex."""
    return 3.1 * line_width(size, radius)


@dataclass(frozen=True)
class Paints:
    """The paints of one story. `line` is a plain line's width and `thinnest` the least allowed.

    `ring` is the ring's reach where fills belong to the data, and else 0.
    """

    theme: Theme
    by: str
    line: float
    thinnest: float
    ring: float

    def width(self, factor: float, most: float = math.inf) -> float:
        return round(max(self.thinnest, min(factor * self.line, most)), 2)

    def vertex(
        self,
        radius: float,
        new: bool,
        leaving: bool,
        outline: str = "circle",
        fill: str | None = None,
        stroke: str | None = None,
    ) -> tuple[Mark, tuple[Mark, ...]]:
        """The body of a vertex, and the marks around it."""
        theme, age, steps = self.theme, "new" if new else "carried", self.by == "step"
        own_stroke = stroke
        if new and not self.ring:
            fill, stroke = fill or (theme.accent if steps else theme.tint), stroke or theme.accent
        paint = Paint(f"{age} vertex", fill or theme.vertex, stroke or theme.outline, self.width(1))
        body = Mark(0, 0, round(radius, 2), paint, outline)
        extras = (self._ring(body),) if new and self.ring else ()
        if steps and leaving:
            body, *dashes = self._leaving(body, f"{age} leaving vertex")
            return body, (*extras, *dashes)
        if not steps and not leaving:
            heavy = self.width(2.2, most=0.42 * radius)
            paint = Paint(f"{age} staying vertex", paint.fill, own_stroke or theme.ink, heavy)
        return body._replace(paint=paint), extras

    def _ring(self, body: Mark) -> Mark:
        width = self.width(1.6 if self.by == "step" else 0.9, most=0.5 * self.ring)
        paint = Paint("new ring", None, self.theme.accent, width)
        return body._replace(radius=round(body.radius + self.ring - width / 2, 2), paint=paint)

    def _leaving(self, body: Mark, role: str) -> tuple[Mark, ...]:
        """The body with dashes, or where they would be lost against its fill, a smaller body and
        dashes that stand clear of it."""
        _, fill, stroke, _, _ = body.paint
        if contrast(fill or self.theme.vertex, stroke or self.theme.outline) > 2.5:
            dash = self._dash(body.radius, body.outline)
            return (body._replace(paint=Paint(role, fill, stroke, self.width(1.1), dash)),)
        gap = min(self.width(1.6), 0.36 * body.radius)
        outer = round(body.radius + 0.5 * gap, 2)
        dash = self._dash(outer, body.outline)
        dashed = Paint("leaving ring", self.theme.background, stroke, self.width(1.1), dash)
        inner = body._replace(radius=round(outer - gap, 2), paint=Paint(role, fill))
        return inner, body._replace(radius=outer, paint=dashed)

    def label_inside(self, body: Mark) -> Paint:
        fill, theme = body.paint.fill or self.theme.background, self.theme
        if contrast(theme.ink, fill) >= 4.5:
            return Paint("label", theme.ink)
        inks = (theme.background, "#ffffff", "#000000")
        ink = next((ink for ink in inks if contrast(ink, fill) >= 4.5), "#000000")
        return Paint("reversed label", ink)

    def label_beside(self, new: bool, struck: bool, size: float) -> Paint:
        accented = new and self.by == "step"
        role, ink = (
            ("new side label", self.theme.accent) if accented else ("side label", self.theme.ink)
        )
        if struck:
            return Paint(f"rimmed {role}", ink, self.theme.background, round(0.3 * size, 2))
        return Paint(role, ink)

    def edge(self, new: bool, stroke: str | None = None) -> Paint:
        if not new:
            return Paint("carried edge", None, stroke or self.theme.edge, self.width(0.9))
        width = self.width(2.0 if self.by == "step" else 1.4)
        return Paint("new edge", None, stroke or self.theme.accent, width)

    def arrowhead(self, tip: Point, heading: Point, length: float, edge: Paint) -> Line:
        """A head with a notched back. `heading` has length 1."""
        (x, y), (dx, dy), half = tip, heading, 0.3 * length + 0.35 * edge.width
        corners = ((0, 0), (length, half), (0.78 * length, 0), (length, -half))
        points = tuple(
            (round(x - back * dx - side * dy, 2), round(y - back * dy + side * dx, 2))
            for back, side in corners
        )
        return Line(points, Paint(edge.role.replace("edge", "arrowhead"), edge.stroke), True)

    @property
    def leader(self) -> Paint:
        width = self.width(0.6)
        return Paint("leader", None, self.theme.muted, width, (round(2 * width, 2),) * 2)

    @property
    def absent(self) -> Paint:
        return Paint("absent", self.theme.faint)

    def crossing(self, x: float, y: float, many: bool = False) -> Mark:
        """A spot under the two edges; paler and smaller where there are many."""
        fill = mix(self.theme.crossing, self.theme.background, 0.3 * many)
        return Mark(x, y, round((2.3 if many else 3.4) * self.line, 2), Paint("crossing", fill))

    def _dash(self, radius: float, outline: str) -> tuple[float, float]:
        """Dashes that go a whole number of times around the outline."""
        around = 2 * math.pi * radius
        if outline in POLYGONS:
            count, _, reach = POLYGONS[outline]
            around = 2 * count * reach * radius * math.sin(math.pi / count)
        period = around / max(5, min(12, round(around / (5 * self.line))))
        return round(0.58 * period, 3), round(0.42 * period, 3)
