"""The paints that mark time, and how they give way to the author's own styles.

What is new is filled and has heavy edges; what is carried over is hollow and has light ones. No
state differs from another in hue alone. Where an edge's colour or width is the author's, only
paleness tells that it is carried over.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

from storyplan.render.picture import BoxShape, Line, Mark, Paint, Point, over
from storyplan.render.style.appearance import (
    PLAIN_EDGE,
    EdgeStyle,
    GroupStyle,
    VertexStyle,
)
from storyplan.render.style.colors import contrast, legible, mix, rgb, translucent
from storyplan.render.style.theme import Theme

Body = Mark | BoxShape
# "recent" is new in this scene but not in this step. "plain" has no mark of time.
Age = Literal["new", "recent", "carried", "plain"]

_DASHES = {"dashed": (5.0, 3.2), "dotted": (1.2, 2.2), "long-dashed": (12.0, 3.0)}  # in lines
_PALE = 0.58  # how far a carried colour fades to the background: more parts it from a new one
_PALEST = 1.7  # the contrast that even a faded line keeps
HALO = 0.68  # how far a highlight's halo fades
_REGION = 30.0  # how far a group's tint is from the background, in RGB: more competes with edges
_HEAVY_REGION = 0.25  # the opacity left to a group's own fill, if it is strong
_FAINTEST = 2.4  # the least contrast of an edge that is not carried over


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
    badges: bool  # dashed or heavy outlines are the author's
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

    def label_inside(self, body: Body, age: Age, own: VertexStyle) -> Paint:
        theme = self.theme
        fill = over(body.paint.fill or theme.background, theme.background)
        if own.ink and contrast(own.ink, fill) >= 1.6:
            return Paint("label", own.ink)
        if self.recedes(age) and contrast(theme.muted, fill) >= 4.5:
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
        if self.recedes(age):
            return Paint("carried side label", theme.muted)
        return Paint("side label", theme.ink)

    def rimmed(self, label: Paint, size: float, ground: str) -> Paint:
        """For a label that an edge runs through."""
        role, rim = f"rimmed {label.role}", round(0.3 * size, 2)
        return label._replace(role=role, stroke=ground, width=rim)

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
            factor = factor if cues.weighted and factor > 1.4 else max(factor, 2.1)
        elif age == "carried" and (cues.inked or cues.weighted or cues.edges_lead):
            color = self.pale(own.stroke or theme.outline)
        elif age in ("carried", "plain"):
            color = own.stroke or (theme.outline if cues.inked else theme.edge)
        if age in ("new", "recent"):
            color = legible(color, theme.background, theme.ink, _FAINTEST)
        width = self.width(factor)
        return Paint(role, None, color, width, self.dash(own.dash, width))

    def edge_halo(self, edge: Paint) -> Paint:
        color = mix(self.theme.highlight, self.theme.background, HALO)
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
        dx, dy, half = tip[0] / length, tip[1] / length, 2.6 * self.line
        corners = ((radius, -0.15 * half), (radius, 0.15 * half), (length, half), (length, -half))
        points = tuple((round(a * dx - b * dy, 2), round(a * dy + b * dx, 2)) for a, b in corners)
        return Line(points, Paint("leader", mix(self.theme.faint, self.theme.edge, 0.2)), True)

    def region(self, own: GroupStyle, framed: bool = False) -> Paint:
        """A loose region's border could pass for an edge, so it has one only where hue fails."""
        theme = self.theme
        strength = max(math.dist(rgb(own.hue), rgb(theme.background)), 1)
        fill = own.fill or translucent(own.hue, min(_REGION / strength, 0.4 if framed else 0.7))
        if own.fill and contrast(over(own.fill, theme.background), theme.ink) < 7:
            fill = translucent(own.fill, _HEAVY_REGION)  # edges and labels must show on it
        hue = legible((own.fill or own.hue)[:7], theme.background, theme.ink, 1.7)
        stroke = own.stroke or (
            mix(hue, theme.edge, 0.3) if framed or own.dash or theme.grey else None
        )
        width = self.width(0.7)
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

    def recedes(self, age: Age) -> bool:
        """With neither fill nor ring to mark the new, what is carried over steps back."""
        cues = self.cues
        return age == "carried" and (
            cues.edges_lead or not (cues.tinted or cues.ringed or cues.steps)
        )

    def pale(self, color: str) -> str:
        background = self.theme.background
        return legible(mix(color, background, _PALE), background, color, _PALEST)
