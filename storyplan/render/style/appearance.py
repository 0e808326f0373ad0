"""How the author wants each vertex, edge and group to look, by attributes and by options."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from numbers import Real
from statistics import median
from typing import Any, NamedTuple

from storyplan.core.story import BOX_SHAPES, Attributes, Group
from storyplan.render.picture import OUTLINES
from storyplan.render.style.colors import CLEAR, contrast, grey, legible, parse_color
from storyplan.render.style.options import Style
from storyplan.render.style.scales import ColorScale, SizeScale, color_scale, size_scale
from storyplan.render.style.theme import Theme
from storyplan.render.style.values import Elements, flag
from storyplan.render.text.cleaning import clean

DASHES = (None, "dashed", "dotted", "long-dashed")

# The largest vertex over the smallest, and the widest edge over the thinnest. More would show
# finer differences, and leave less room for everything else.
_MOST_SIZE = 2.8
_MOST_WIDTH = 7.0
THINNEST_BY_DATA = 0.7  # the least width that --width-by gives, as a factor on a plain line
_OWN_WIDTHS = (0.4, 8.0)
_HUGE = 1e300
_LINE_CONTRAST = 2.2  # a line needs more than a fill, to be seen at all
_VANISHING = 1.2  # the contrast below which a colour is lost, as black is in the dark theme


class VertexStyle(NamedTuple):
    """`None` leaves a choice to the theme. `size` and `width` are factors."""

    fill: str | None = None
    stroke: str | None = None
    ink: str | None = None
    outline: str = "circle"
    box: str | None = None
    size: float = 1.0
    width: float = 1.0
    dash: str | None = None
    invisible: bool = False
    highlighted: bool = False


class EdgeStyle(NamedTuple):
    stroke: str | None = None
    ink: str | None = None
    width: float = 1.0
    dash: str | None = None
    invisible: bool = False
    highlighted: bool = False


class GroupStyle(NamedTuple):
    """`hue` is the theme's colour for the group, which its own fill and stroke override."""

    hue: str
    fill: str | None = None
    stroke: str | None = None
    ink: str | None = None
    dash: str | None = None


PLAIN_VERTEX, PLAIN_EDGE = VertexStyle(), EdgeStyle()


class Appearance:
    """A style for each vertex, edge and group, in their order, and the scales that were used."""

    def __init__(
        self, elements: Elements, style: Style, theme: Theme, groups: Sequence[Group] = ()
    ) -> None:
        self._elements, self._style, self._theme = elements, style, theme
        self.unread: dict[str, None] = {}  # what should have been colours
        self.vertices = [self._vertex(own) for own in elements.vertices.values()]
        self.edges = [self._edge(own) for _, _, own in elements.edges]
        self.groups = [self._group(k, group.attributes) for k, group in enumerate(groups)]
        self.fills, self.strokes = self._color_vertices(), self._color_edges()
        self.sizes, self.widths = self._size_vertices(), self._widen_edges()
        self._color_groups(groups)
        self._highlight()
        self.has_boxes = any(own.box for own in self.vertices)
        self.vertex_fills = {own.fill[:7] for own in self.vertices if own.fill}

    def _vertex(self, own: Attributes) -> VertexStyle:
        if not own:
            return PLAIN_VERTEX
        # A file's reader has already told whether its `color` is a fill or a stroke.
        fill = own.get("fill", None if "stroke" in own else own.get("color"))
        return VertexStyle(
            self._color(fill),
            self._outline_color(own),
            self._color(own.get("font_color")),
            _choice(own.get("shape"), OUTLINES) or "circle",
            _choice(own.get("box"), BOX_SHAPES),
            1.0,
            _width(own),
            _choice(own.get("dash"), DASHES),
            own.get("invisible") is True,
        )

    def _edge(self, own: Attributes) -> EdgeStyle:
        if not own:
            return PLAIN_EDGE
        return EdgeStyle(
            self._line_color(own.get("stroke", own.get("color"))),
            self._line_color(own.get("font_color")),
            _width(own),
            _choice(own.get("dash"), DASHES),
            own.get("invisible") is True,
        )

    def _group(self, number: int, own: Attributes) -> GroupStyle:
        return GroupStyle(
            self._theme.palette[number % len(self._theme.palette)],
            self._color(own.get("fill")),
            self._outline_color(own),
            self._line_color(own.get("font_color")),
            _choice(own.get("dash"), DASHES),
        )

    def _color(self, value: object) -> str | None:
        if value is None or (isinstance(value, str) and not value):
            return None
        if (color := parse_color(value)) is None:
            if "color" not in (self._style.color_by, self._style.edge_color_by):
                self.unread[f"{value!r:.30}"] = None
            return None
        return self._toned(color)

    def _toned(self, color: str) -> str:
        return grey(color) if self._theme.grey else color

    def _line_color(self, value: object) -> str | None:
        color = self._color(value)
        if color is None or color[7:] == CLEAR[7:]:
            return color
        return color if contrast(color, self._theme.background) > _VANISHING else None

    def _outline_color(self, own: Attributes) -> str | None:
        width = own.get("line_width")
        return (
            CLEAR if isinstance(width, Real) and not width else self._line_color(own.get("stroke"))
        )

    def _title(self, option: str) -> str:
        """The attribute's name. A dict or a function has none, and is stored under a "_" name."""
        source = getattr(self._style, option)
        return clean(source) if isinstance(source, str) and source != f"_{option}" else ""

    def _color_vertices(self) -> ColorScale | None:
        if (values := self._elements.values(self._style, "color_by")) is None:
            return None
        palette, ramp = self._theme.palette, self._theme.ramp
        scale = color_scale(values, self._title("color_by"), palette, ramp, len(OUTLINES))
        varied = any(swatch and swatch.variant for swatch in scale.swatches)
        self.vertices = [
            own._replace(
                fill=self._toned(swatch.color) if swatch else None,
                outline=OUTLINES[swatch.variant if swatch else 0] if varied else own.outline,
            )
            for own, swatch in zip(self.vertices, scale.swatches, strict=True)
        ]
        return scale

    def _color_edges(self) -> ColorScale | None:
        if (values := self._elements.values(self._style, "edge_color_by")) is None:
            return None
        theme = self._theme
        palette, ramp = (
            [legible(color, theme.background, theme.ink, _LINE_CONTRAST) for color in colors]
            for colors in (theme.palette, theme.ramp)
        )
        palette = [theme.ink] if theme.grey else palette  # thin lines of two greys look alike
        scale = color_scale(values, self._title("edge_color_by"), palette, ramp, len(DASHES))
        varied = any(swatch and swatch.variant for swatch in scale.swatches)
        self.edges = [
            own._replace(
                stroke=self._toned(swatch.color) if swatch else theme.edge,
                dash=DASHES[swatch.variant if swatch else 0] if varied else own.dash,
            )
            for own, swatch in zip(self.edges, scale.swatches, strict=True)
        ]
        return scale

    def _size_vertices(self) -> SizeScale | None:
        """By area from data. A file's own `size` is a diameter, and needs no legend."""
        scale = None
        if (values := self._elements.values(self._style, "size_by")) is not None:
            scale = size_scale(values, self._title("size_by"), flag("size_by"), _MOST_SIZE, 2)
            factors = scale.factors
        else:
            sizes = [_positive(own.get("size")) for own in self._elements.vertices.values()]
            if self._style.size_by == "none" or not any(sizes):
                return None
            usual = median(filter(None, sizes))
            factors = size_scale([s or usual for s in sizes], "", "size", _MOST_SIZE, 1).factors
        pairs = zip(self.vertices, factors, strict=True)
        self.vertices = [own._replace(size=factor) for own, factor in pairs]
        return scale

    def _widen_edges(self) -> SizeScale | None:
        if (values := self._elements.values(self._style, "width_by")) is None:
            return None
        scale = size_scale(values, self._title("width_by"), flag("width_by"), _MOST_WIDTH, 1)
        pairs = zip(self.edges, scale.factors, strict=True)
        self.edges = [own._replace(width=THINNEST_BY_DATA * factor) for own, factor in pairs]
        return scale

    def _color_groups(self, groups: Sequence[Group]) -> None:
        """A colour has one meaning. Where vertices have theirs, a group takes its members' or is
        grey. Else members take their group's, since a loose region may lie behind others too."""
        if not groups:
            return
        styles = dict(zip(self._elements.vertices, self.vertices, strict=True))
        if any(own.fill for own in self.vertices):
            for k, group in enumerate(groups):
                fills = Counter(styles[vertex].fill for vertex in group.members)
                fill, count = fills.most_common(1)[0] if fills else (None, 0)
                shared = (
                    fill
                    and 2 * count > fills.total()
                    and contrast(fill, self._theme.background) > 1.05
                )
                self.groups[k] = self.groups[k]._replace(
                    hue=fill[:7] if fill and shared else self._theme.faint
                )
        elif any(group.bounds is None for group in groups) and not any(
            own.box for own in self.vertices
        ):
            pairs = zip(groups, self.groups, strict=True)
            hues = {vertex: own.hue for group, own in pairs for vertex in group.members}
            self.vertices = [own._replace(fill=hues.get(v)) for v, own in styles.items()]

    def _highlight(self) -> None:
        vertices, edges = self._elements.highlighted(self._style)
        for i, vertex in enumerate(self._elements.vertices if vertices else ()):
            if vertex in vertices:
                self.vertices[i] = self.vertices[i]._replace(highlighted=True)
        for i, edge in enumerate(self._elements.edges if edges else ()):
            if frozenset(edge[:2]) in edges:
                self.edges[i] = self.edges[i]._replace(highlighted=True)


def _choice(value: object, choices: Sequence[str | None]) -> str | None:
    return value if isinstance(value, str) and value in choices else None


def _positive(value: Any) -> float | None:
    return float(value) if isinstance(value, Real) and not value <= 0 and value < _HUGE else None


def _width(own: Attributes) -> float:
    width = _positive(own.get("line_width")) or 1.0
    return min(max(width, _OWN_WIDTHS[0]), _OWN_WIDTHS[1])
