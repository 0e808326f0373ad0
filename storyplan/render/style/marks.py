"""A vertex in each of its states: its body, and the rings and badges around it.

In a step the one new vertex has the full accent colour, and the few that are about to leave are
dashed. In a scene most vertices are new and most leave, so the fill is a quiet tint and the few
that stay on have a heavy outline. Where fills are the author's, a ring marks what is new; where
outlines are, a small badge marks what leaves or stays.
"""

from __future__ import annotations

import math

from storyplan.render.picture import POLYGONS, BoxShape, Line, Mark, Paint, Point
from storyplan.render.style.appearance import PLAIN_VERTEX, VertexStyle
from storyplan.render.style.colors import contrast, legible, mix
from storyplan.render.style.paints import HALO, Age, Body, Paints

Extras = tuple[Mark | BoxShape | Line, ...]

_FADED_BOX = 0.5  # how far a carried box's fill fades: more steps back further, and loses its hue
_FADED_MARKER = 0.75  # the same for a marker, whose outline keeps the hue
_FAINTEST_RIM = 1.7  # the least contrast of that outline


class VertexMarks:
    def __init__(self, paints: Paints) -> None:
        self._paints, self._theme, self._cues = paints, paints.theme, paints.cues

    def vertex(
        self,
        body: Body,
        age: Age,
        leaving: bool,
        own: VertexStyle = PLAIN_VERTEX,
        corner: Point = (1, -1),
    ) -> tuple[Body, Extras]:
        """The body with its paint, and the marks around it. A badge stands at the `corner`."""
        if own.invisible:
            return body._replace(paint=Paint("invisible")), ()
        cues = self._cues
        body = body._replace(paint=self._body_paint(body, age, own))
        ringed = age == "new" and cues.ringed
        extras: Extras = (self._halo(body),) if own.highlighted else ()
        ring = (self._ring(body),) if ringed else ()
        if age == "plain" or leaving != cues.steps:
            return body, (*extras, *ring)
        if cues.badges or body.outline == "none":
            return body, (*extras, *ring, *self._badge(body, corner, self._paints.ring * ringed))
        if cues.steps:
            body, dashes = self._leaving(body, age)
            return body, (*extras, *dashes)
        return self._staying(body, age, own, (*extras, *ring))

    def _body_paint(self, body: Body, age: Age, own: VertexStyle) -> Paint:
        theme, cues, boxed = self._theme, self._cues, isinstance(body, BoxShape)
        fill = own.fill or (None if body.outline == "none" else theme.vertex)
        stroke, factor = own.stroke or theme.outline, own.width
        if age == "new" and cues.tinted:
            fill = theme.accent if cues.steps and not boxed else theme.tint
            stroke, factor = (
                own.stroke or theme.accent,
                factor * (1.8 if boxed and cues.steps else 1),
            )
        elif age == "new" and own.fill and not (cues.ringed or boxed):
            stroke = own.stroke or mix(own.fill[:7], theme.ink, 0.3)  # ink would drown a small dot
        elif age == "new" and not cues.ringed:
            stroke = own.stroke or theme.ink
        elif self._paints.recedes(age) and own.fill and not boxed:
            # Nearly hollow, while the outline keeps the colour that the legend explains.
            hue = legible(own.fill[:7], theme.background, theme.ink, _FAINTEST_RIM)
            fill = mix(own.fill[:7], theme.background, _FADED_MARKER)
            stroke = self._paints.pale(own.stroke) if own.stroke else hue
        elif self._paints.recedes(age) and not cues.tinted:
            stroke, factor = self._paints.pale(stroke), 0.9 * factor
            fill = mix(fill, theme.background, _FADED_BOX) if fill and boxed else fill
        if own.highlighted:
            stroke, factor = own.stroke or theme.highlight, max(factor, 1.5)
        width = self._paints.width(factor)
        role = f"{'highlighted' if own.highlighted else age} {'box' if boxed else 'vertex'}"
        return Paint(role, fill, stroke, width, self._paints.dash(own.dash, width))

    def _ring(self, body: Body) -> Body:
        width = self._paints.width(1.6 if self._cues.steps else 0.9, most=0.5 * self._paints.ring)
        return _around(
            body, self._paints.ring - width / 2, Paint("new ring", None, self._theme.accent, width)
        )

    def _halo(self, body: Body) -> Body:
        color = mix(self._theme.highlight, self._theme.background, HALO)
        width = round(1.3 * self._paints.ring, 2)
        return _around(body, width / 2, Paint("highlight", None, color, width))

    def _badge(self, body: Body, corner: Point, gap: float) -> tuple[Line, ...]:
        """A cross for a vertex that leaves, an arrow for one that stays."""
        half, ink = max(2.9 * self._paints.line, 2 * self._paints.thinnest), self._theme.ink
        (across, down), far = corner, 1.1 * body.radius
        dx, dy = across * 0.5**0.5, down * 0.5**0.5
        if isinstance(body, BoxShape):
            diagonal = math.hypot(body.width, body.height)
            dx, dy = across * body.width / diagonal, down * body.height / diagonal
            far = body.reach(dx, dy)
        gap += 1.5 * half * (body.outline in ("diamond", "ellipse", "hexagon")) / 2
        x = far * dx + across * (1.1 * half + 0.7 * gap)
        y = far * dy + down * (0.6 * half + 0.7 * gap)

        def line(corners: tuple[Point, ...], paint: Paint) -> Line:
            points = tuple((round(x + half * a, 2), round(y + half * b, 2)) for a, b in corners)
            return Line(points, paint, len(points) > 2)

        if self._cues.steps:
            paint = Paint("leaving badge", None, ink, self._paints.width(1.1))
            return tuple(line(((-0.6, -up), (0.8, up)), paint) for up in (0.7, -0.7))
        return (line(((-0.6, -0.9), (1, 0), (-0.6, 0.9)), Paint("staying badge", ink)),)

    def _leaving(self, body: Body, age: Age) -> tuple[Body, Extras]:
        """Dashes: around a fill that is the author's, else in place of the outline."""
        role, (_, fill, stroke, _, _) = f"{age} leaving vertex", body.paint
        if self._cues.ringed:
            ring = self._ring(body)
            paint = (
                ring.paint
                if age == "new"
                else Paint("", None, self._theme.outline, self._paints.width(0.9))
            )
            paint = paint._replace(role=f"{age} leaving ring", dash=self._dashes_around(ring))
            return body, (ring._replace(paint=paint),)
        if (
            isinstance(body, BoxShape)
            or contrast(fill or self._theme.vertex, stroke or self._theme.outline) > 2.5
        ):
            paint = Paint(role, fill, stroke, self._paints.width(1.1), self._dashes_around(body))
            return body._replace(paint=paint), ()
        # Dashes would be lost against this fill, so they stand clear of it.
        gap = min(self._paints.width(1.6), 0.36 * body.radius)
        outer = body._replace(radius=round(body.radius + 0.5 * gap, 2))
        dashed = Paint(
            "leaving ring",
            self._theme.background,
            stroke,
            self._paints.width(1.1),
            self._dashes_around(outer),
        )
        inner = body._replace(radius=round(outer.radius - gap, 2), paint=Paint(role, fill))
        return inner, (outer._replace(paint=dashed),)

    def _staying(
        self, body: Body, age: Age, own: VertexStyle, extras: Extras
    ) -> tuple[Body, Extras]:
        """A heavy outline, which grows outwards from a fill that is the author's."""
        dot = bool(own.fill) and isinstance(body, Mark)  # a heavy rim would outweigh its colour
        factor = (1.7 if dot else 2.3) - 0.3 * self._cues.edges_lead
        heavy = self._paints.width(factor, most=0.42 * body.radius)
        dark = self._theme.edge if self._paints.recedes(age) else self._theme.ink
        ink = own.stroke or (self._theme.highlight if own.highlighted else dark)
        paint = Paint(f"{age} staying vertex", body.paint.fill, ink, heavy)
        if not dot:
            return body._replace(
                paint=paint._replace(dash=self._paints.dash(own.dash, heavy))
            ), extras
        rim = _around(
            body,
            (heavy - body.paint.width) / 2,
            Paint("staying rim", None, ink, heavy, body.paint.dash),
        )
        return body._replace(paint=paint._replace(width=body.paint.width, dash=body.paint.dash)), (
            *extras,
            rim,
        )

    def _dashes_around(self, mark: Body) -> tuple[float, float]:
        """Dashes that go a whole number of times around the outline."""
        if isinstance(mark, BoxShape):
            on, off = self._paints.dash("dashed", 0)
            return on, off
        around = 2 * math.pi * mark.radius
        if mark.outline in POLYGONS:
            count, _, reach = POLYGONS[mark.outline]
            around = 2 * count * reach * mark.radius * math.sin(math.pi / count)
        period = around / max(5, min(12, round(around / (5 * self._paints.line))))
        return round(0.58 * period, 3), round(0.42 * period, 3)


def _around(body: Body, margin: float, paint: Paint) -> Body:
    if isinstance(body, Mark):
        return body._replace(radius=round(body.radius + margin, 2), paint=paint)
    outline = "rounded" if body.outline in ("none", "cylinder") else body.outline
    return body._replace(outline=outline, paint=paint).grown(margin)
