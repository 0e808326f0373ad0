"""The marks of time, and how they give way to the author's own styles.

What is new is filled and has heavy edges; what is carried over is hollow and has light ones. A
step has one new vertex, in the full accent colour, and dashes the few that are about to leave. In
a scene most vertices are new and most leave, so the fill is a quiet tint and the few that stay on
have a heavy outline. No state differs from another in hue alone.

A cue that the author has taken is replaced. A ring stands for the fill, paleness for an edge's
colour and width, and a small badge for a dashed or heavy outline.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

from storyplan.render.picture import POLYGONS, BoxShape, Line, Mark, Paint, Point, over
from storyplan.render.style.appearance import (
    PLAIN_EDGE,
    PLAIN_VERTEX,
    EdgeStyle,
    GroupStyle,
    VertexStyle,
)
from storyplan.render.style.colors import contrast, legible, mix, translucent
from storyplan.render.style.theme import Theme

Body = Mark | BoxShape
Extras = tuple[Mark | BoxShape | Line, ...]
# "recent" is new in this scene but not in this step. "plain" has no mark of time.
Age = Literal["new", "recent", "carried", "plain"]

_DASHES = {"dashed": (5.0, 3.2), "dotted": (1.2, 2.2), "long-dashed": (12.0, 3.0)}  # in lines
_PALE = 0.58  # how far a carried colour fades to the background: more parts it from a new one
_PALEST = 1.35  # the contrast that even a faded line keeps
_HALO = 0.68  # how far a highlight's halo fades
_REGION = 0.12  # about how much contrast a group's tint has: more competes with the vertices
_HEAVY_REGION = 0.25  # the opacity left to a group's own fill, if it is strong
_FAINTEST = 2.0  # the least contrast of an edge that is not carried over


def line_width(size: float, radius: float) -> float:
    """A plain line's width, among labels of this size and vertices of this radius."""
    return min(0.085 * size, 0.3 * radius)


def ring_gap(size: float, radius: float) -> float:
    """How far the ring of a new vertex reaches beyond the vertex."""
    return 3.1 * line_width(size, radius)


class Cues(NamedTuple):
    """Which marks of time a story uses, given what its author has taken."""

    steps: bool  # the few that leave are marked; else the few that stay
    tinted: bool  # fills are free to mark what is new
    ringed: bool  # a ring does
    badges: bool  # outlines are the author's
    inked: bool  # hues are the author's, so new edges are dark and carried ones pale
    weighted: bool  # widths are the author's
    edges_lead: bool  # an edge story: edges are what is new, and a vertex is if one of its own is


@dataclass(frozen=True)
class Paints:
    """The paints of one story. `line` is a plain line's width and `thinnest` the least allowed.

    `ring` is how far a ring reaches beyond its vertex.
    """

    theme: Theme
    by: str
    cues: Cues
    line: float
    thinnest: float
    ring: float

    def width(self, factor: float, most: float = math.inf) -> float:
        return round(max(self.thinnest, min(factor * self.line, most)), 2)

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
        cues, boxed = self.cues, isinstance(body, BoxShape)
        body = body._replace(paint=self._body_paint(body, age, own))
        ringed = age == "new" and cues.ringed
        extras: Extras = (self._halo(body),) if own.highlighted else ()
        ring = (self._ring(body),) if ringed else ()
        if age == "plain" or leaving != cues.steps:
            return body, (*extras, *ring)
        if cues.badges or boxed:
            return body, (*extras, *ring, *self._badge(body, corner, self.ring * ringed))
        assert isinstance(body, Mark)
        if cues.steps:
            body, dashes = self._leaving(body, age)
            return body, (*extras, *dashes)
        return self._staying(body, age, own, (*extras, *ring))

    def label_inside(self, body: Body, age: Age, own: VertexStyle) -> Paint:
        theme = self.theme
        fill = over(body.paint.fill or theme.background, theme.background)
        if own.ink and contrast(own.ink, fill) >= 1.6:
            return Paint("label", own.ink)
        if self._recedes(age) and contrast(theme.muted, fill) >= 4.5:
            return Paint("carried label", theme.muted)
        if contrast(theme.ink, fill) >= 4.5:
            return Paint("label", theme.ink)
        inks = (theme.background, "#ffffff", "#000000")
        ink = next((ink for ink in inks if contrast(ink, fill) >= 4.5), "#000000")
        return Paint("reversed label", ink)

    def label_beside(self, age: Age, own: VertexStyle) -> Paint:
        theme = self.theme
        if own.ink and contrast(own.ink, theme.background) >= 1.6:
            return Paint("side label", own.ink)
        if own.highlighted:
            return Paint("highlighted label", theme.highlight)
        if age == "new" and self.cues.steps:
            return Paint("new side label", theme.accent)
        if self._recedes(age):
            return Paint("carried side label", theme.muted)
        return Paint("side label", theme.ink)

    def rimmed(self, label: Paint, size: float) -> Paint:
        """For a label that an edge runs through."""
        role, rim = f"rimmed {label.role}", round(0.3 * size, 2)
        return label._replace(role=role, stroke=self.theme.background, width=rim)

    def edge(self, age: Age, own: EdgeStyle = PLAIN_EDGE) -> Paint:
        theme, cues = self.theme, self.cues
        if own.invisible:
            return Paint("invisible")
        strong = mix(theme.ink, theme.outline, 0.6) if cues.inked else theme.accent
        new = (1.15 if cues.inked else 1.4) * (1.45 if self.by == "step" else 1)
        factor = {"new": new, "recent": 1.15}.get(age, 0.9)
        factor = own.width * (1 if cues.weighted else factor)
        role, color = f"{age} edge", own.stroke or strong
        if own.highlighted:
            role, color = "highlighted edge", own.stroke or theme.highlight
            factor = factor if cues.weighted and factor > 1.4 else max(factor, 2.0)
        elif age == "carried" and (cues.inked or cues.weighted or cues.edges_lead):
            color = self._pale(own.stroke or theme.outline)
        elif age in ("carried", "plain"):
            color = own.stroke or (theme.outline if cues.inked else theme.edge)
        if age in ("new", "recent"):
            color = legible(color, theme.background, theme.ink, _FAINTEST)
        width = self.width(factor)
        return Paint(role, None, color, width, self.dash(own.dash, width))

    def edge_halo(self, edge: Paint) -> Paint:
        color = mix(self.theme.highlight, self.theme.background, _HALO)
        return Paint("highlight", None, color, round(edge.width + 5 * self.line, 2))

    def edge_label(self, edge: Paint, age: Age, own: EdgeStyle) -> Paint:
        """In its edge's colour, which tells whose it is, but dark enough to read."""
        theme, carried = self.theme, age == "carried"
        ink = own.ink or legible(
            (edge.stroke or theme.ink)[:7], theme.background, theme.ink, 3.5 if carried else 5
        )
        return Paint("carried edge label" if carried else "edge label", ink)

    def dash(self, name: str | None, width: float) -> tuple[float, ...]:
        unit = max(self.line, 0.75 * width)
        return tuple(round(unit * length, 2) for length in _DASHES.get(name or "", ()))

    def arrowhead(self, tip: Point, heading: Point, length: float, edge: Paint) -> Line:
        """A head with a notched back. `heading` has length 1."""
        (x, y), (dx, dy), half = tip, heading, 0.3 * length + 0.35 * edge.width
        corners = ((0, 0), (length, half), (0.78 * length, 0), (length, -half))
        points = tuple(
            (round(x - back * dx - side * dy, 2), round(y - back * dy + side * dx, 2))
            for back, side in corners
        )
        return Line(points, Paint(edge.role.replace("edge", "arrowhead"), edge.stroke), True)

    def leader(self, tip: Point, radius: float) -> Line:
        """A pale wedge from a far label to its vertex, which no edge looks like."""
        length = math.hypot(*tip) or 1.0
        dx, dy, half = tip[0] / length, tip[1] / length, 1.7 * self.line
        corners = ((radius, 0), (length, half), (length, -half))
        points = tuple((round(a * dx - b * dy, 2), round(a * dy + b * dx, 2)) for a, b in corners)
        return Line(points, Paint("leader", mix(self.theme.faint, self.theme.edge, 0.3)), True)

    def region(self, own: GroupStyle) -> Paint:
        theme = self.theme
        hue = legible(own.hue, theme.background, theme.ink, 1.7)
        stroke = own.stroke or mix(own.fill[:7] if own.fill else hue, theme.edge, 0.3)
        width = self.width(0.7)
        strength = contrast(own.hue, theme.background) - 1
        fill = own.fill or translucent(own.hue, min(_REGION / max(strength, 0.01), 0.4))
        if own.fill and contrast(over(own.fill, theme.background), theme.ink) < 7:
            fill = translucent(own.fill, _HEAVY_REGION)  # edges and labels must show on it
        return Paint("group", fill, stroke, width, self.dash(own.dash, width))

    def group_label(self, own: GroupStyle) -> Paint:
        theme = self.theme
        ink = own.ink or (theme.muted if own.fill or own.stroke else own.hue)
        return Paint("group label", legible(ink, theme.background, theme.ink, 5.5))

    @property
    def absent(self) -> Paint:
        return Paint("absent", self.theme.faint)

    def crossing(self, x: float, y: float, many: bool = False) -> Mark:
        """A spot under the two edges; paler and smaller where there are many."""
        fill = mix(self.theme.crossing, self.theme.background, 0.3 * many)
        return Mark(x, y, round((2.3 if many else 3.4) * self.line, 2), Paint("crossing", fill))

    def _recedes(self, age: Age) -> bool:
        """With neither fill nor ring to mark the new, what is carried over steps back."""
        cues = self.cues
        return age == "carried" and (
            cues.edges_lead or not (cues.tinted or cues.ringed or cues.steps)
        )

    def _pale(self, color: str) -> str:
        background = self.theme.background
        return legible(mix(color, background, _PALE), background, color, _PALEST)

    def _body_paint(self, body: Body, age: Age, own: VertexStyle) -> Paint:
        theme, cues, boxed = self.theme, self.cues, isinstance(body, BoxShape)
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
            stroke, factor = own.stroke or theme.ink, factor * (1.35 if boxed else 1)
        elif self._recedes(age) and not cues.tinted:
            stroke, factor = self._pale(stroke), 0.9 * factor
        if own.highlighted:
            stroke, factor = own.stroke or theme.highlight, max(factor, 1.5)
        width = self.width(factor)
        role = f"{'highlighted' if own.highlighted else age} {'box' if boxed else 'vertex'}"
        return Paint(role, fill, stroke, width, self.dash(own.dash, width))

    def _ring(self, body: Body) -> Body:
        width = self.width(1.6 if self.cues.steps else 0.9, most=0.5 * self.ring)
        return _around(
            body, self.ring - width / 2, Paint("new ring", None, self.theme.accent, width)
        )

    def _halo(self, body: Body) -> Body:
        color = mix(self.theme.highlight, self.theme.background, _HALO)
        width = round(1.3 * self.ring, 2)
        return _around(body, width / 2, Paint("highlight", None, color, width))

    def _badge(self, body: Body, corner: Point, gap: float) -> tuple[Line, ...]:
        """A cross for a vertex that leaves, an arrow for one that stays."""
        half, ink = max(2.9 * self.line, 2 * self.thinnest), self.theme.ink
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

        if self.cues.steps:
            paint = Paint("leaving badge", None, ink, self.width(1.1))
            return tuple(line(((-0.6, -up), (0.8, up)), paint) for up in (0.7, -0.7))
        return (line(((-0.6, -0.9), (1, 0), (-0.6, 0.9)), Paint("staying badge", ink)),)

    def _leaving(self, body: Mark, age: Age) -> tuple[Mark, Extras]:
        """Dashes: around a fill that is the author's, else in place of the outline."""
        role, (_, fill, stroke, _, _) = f"{age} leaving vertex", body.paint
        if self.cues.ringed:
            ring = self._ring(body)
            assert isinstance(ring, Mark)
            paint = (
                ring.paint if age == "new" else Paint("", None, self.theme.outline, self.width(0.9))
            )
            paint = paint._replace(role=f"{age} leaving ring", dash=self._dashes_around(ring))
            return body, (ring._replace(paint=paint),)
        if contrast(fill or self.theme.vertex, stroke or self.theme.outline) > 2.5:
            paint = Paint(role, fill, stroke, self.width(1.1), self._dashes_around(body))
            return body._replace(paint=paint), ()
        # Dashes would be lost against this fill, so they stand clear of it.
        gap = min(self.width(1.6), 0.36 * body.radius)
        outer = body._replace(radius=round(body.radius + 0.5 * gap, 2))
        dashed = Paint(
            "leaving ring",
            self.theme.background,
            stroke,
            self.width(1.1),
            self._dashes_around(outer),
        )
        inner = body._replace(radius=round(outer.radius - gap, 2), paint=Paint(role, fill))
        return inner, (outer._replace(paint=dashed),)

    def _staying(
        self, body: Mark, age: Age, own: VertexStyle, extras: Extras
    ) -> tuple[Mark, Extras]:
        """A heavy outline, which grows outwards from a fill that is the author's."""
        heavy = self.width(
            (1.7 if own.fill else 2.2) - 0.4 * self.cues.edges_lead, most=0.42 * body.radius
        )
        dark = self.theme.edge if self._recedes(age) else self.theme.ink
        ink = own.stroke or (self.theme.highlight if own.highlighted else dark)
        paint = Paint(f"{age} staying vertex", body.paint.fill, ink, heavy)
        if not own.fill:
            return body._replace(paint=paint), extras
        rim = _around(body, (heavy - body.paint.width) / 2, Paint("staying rim", None, ink, heavy))
        return body._replace(paint=paint._replace(width=body.paint.width)), (*extras, rim)

    def _dashes_around(self, mark: Mark) -> tuple[float, float]:
        """Dashes that go a whole number of times around the outline."""
        around = 2 * math.pi * mark.radius
        if mark.outline in POLYGONS:
            count, _, reach = POLYGONS[mark.outline]
            around = 2 * count * reach * mark.radius * math.sin(math.pi / count)
        period = around / max(5, min(12, round(around / (5 * self.line))))
        return round(0.58 * period, 3), round(0.42 * period, 3)


def _around(body: Body, margin: float, paint: Paint) -> Body:
    if isinstance(body, Mark):
        return body._replace(radius=round(body.radius + margin, 2), paint=paint)
    outline = "rounded" if body.outline in ("none", "cylinder") else body.outline
    return body._replace(outline=outline, paint=paint).grown(margin)
