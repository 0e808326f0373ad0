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

from storyplan.render.colors import contrast, mix
from storyplan.render.picture import POLYGONS, Line, Mark, Paint, Point
from storyplan.render.theme import Theme

RING = 1.3  # how far the ring of a new vertex reaches, over the radius


@dataclass(frozen=True)
class Looks:
    """The paints of one story. `line` is a plain line's width and `thinnest` the least allowed."""

    theme: Theme
    by: str
    colored: bool
    line: float
    thinnest: float

    def width(self, factor: float) -> float:
        return round(max(self.thinnest, factor * self.line), 2)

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
        theme, age = self.theme, "new" if new else "carried"
        filled = new and not self.colored
        fill = fill or (
            (theme.accent if self.by == "step" else theme.tint) if filled else theme.vertex
        )
        stroke = stroke or (theme.accent if filled else theme.outline)
        extras = []
        if new and self.colored:
            width = min(
                self.width(1.7 if self.by == "step" else 1), max(0.2 * radius, self.thinnest)
            )
            ring = Paint("new ring", None, theme.accent, round(width, 2))
            extras.append(Mark(0, 0, round(RING * radius - width / 2, 2), ring, outline))
        paint = Paint(f"{age} vertex", fill, stroke, self.width(1))
        if self.by == "scene" and not leaving:
            heavy = min(self.width(2.3), max(0.55 * radius, self.thinnest))
            paint = Paint(f"{age} staying vertex", fill, theme.ink, round(heavy, 2))
            radius -= min(0.3 * heavy, 0.1 * radius)
        elif self.by == "step" and leaving:
            dashed = Paint(
                "leaving ring",
                theme.background,
                stroke,
                self.width(1.1),
                self._dash(radius, outline),
            )
            if contrast(fill, stroke) > 2.5:
                paint = dashed._replace(role=f"{age} leaving vertex", fill=fill)
            else:  # dashes would be lost against the fill, so they stand clear of it
                gap = min(self.width(1.3), 0.3 * radius)
                outer = radius + 0.4 * gap
                extras.append(
                    Mark(
                        0,
                        0,
                        round(outer, 2),
                        dashed._replace(dash=self._dash(outer, outline)),
                        outline,
                    )
                )
                paint, radius = Paint(f"{age} leaving vertex", fill), outer - gap
        return Mark(0, 0, round(radius, 2), paint, outline), tuple(extras)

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
