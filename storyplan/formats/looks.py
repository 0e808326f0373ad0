"""What a file says about looks, as the attributes that are drawn, and a list of the rest."""

import math
import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

from storyplan.formats.colors import css_color, hex_color
from storyplan.formats.faults import quoted
from storyplan.formats.values import number

Attributes = dict[str, Any]

# For a marker and a box: other tools' names for them, then shapes that they only come near.
_SHAPES = {
    ("circle", "ellipse"): (
        "circle ellipse oval disc dot point sphere",
        "egg doublecircle mcircle",
    ),
    ("square", "rectangle"): (
        "square box rect rectangle record csquare crectangle vrectangle",
        "rectangle3d box3d msquare",
    ),
    ("square", "rounded"): ("rounded roundrectangle roundedrectangle mrecord stadium", ""),
    ("square", "cylinder"): ("cylinder database", "barrel"),
    ("diamond", "diamond"): ("diamond rhombus rhomb", "mdiamond rounddiamond"),
    ("triangle", None): ("triangle", "invtriangle triangle2 triangledown roundtriangle"),
    ("hexagon", "hexagon"): (
        "hexagon",
        "pentagon septagon heptagon octagon doubleoctagon tripleoctagon roundhexagon",
    ),
    (None, "none"): ("none plain plaintext text empty", "underline"),
}
_SHAPE_OF = {
    name: (*ours, bool(near))
    for ours, groups in _SHAPES.items()
    for near, names in enumerate(groups)
    for name in names.split()
}
# Plain attributes, as igraph, Gephi, Cytoscape.js and most people name them; best first.
_VERTEX_KEYS = {
    "fill": ("fill", "fillcolor", "color", "colour", "background-color"),
    "stroke": ("stroke", "frame.color", "border-color", "outline"),
    "font_color": ("font_color", "fontcolor", "label.color"),
    "shape": ("shape",),
    "line_width": ("line_width", "penwidth", "frame.width", "border-width", "borderwidth"),
    "dash": ("dash", "border-style"),
}
_EDGE_KEYS = {
    "stroke": ("stroke", "color", "colour", "line-color"),
    "font_color": _VERTEX_KEYS["font_color"],
    "line_width": ("line_width", "penwidth", "linewidth"),
    "dash": ("dash", "line-style", "linestyle", "lty", "style"),
}
_MOST_EXAMPLES = 3  # of colours or shapes named in the notice, which must stay one line


class Looks:
    """Translates the looks of one graph. `parse_color` knows its format's colours."""

    def __init__(self, parse_color: Callable[[str], str | None] = css_color) -> None:
        self._parse_color = parse_color
        self._omitted: dict[str, dict[str, None]] = {}

    def omit(self, what: str, example: object = None) -> None:
        """Note something that the file shows and we do not."""
        examples = self._omitted.setdefault(what, {})
        if example is not None and len(examples) <= _MOST_EXAMPLES:
            examples[quoted(example, 20)] = None

    @property
    def undrawn(self) -> list[str]:
        return [_phrase(what, list(examples)) for what, examples in self._omitted.items()]

    def color(self, value: object) -> str | None:
        """A number is a class, as in a graph colouring, and no colour."""
        if not isinstance(value, str) or not value.strip():
            return None
        color = self._parse_color(value.strip()) if len(value) < 80 else None
        if not color:
            self.omit("unknown colours", value)
        return color

    def set(self, attributes: Attributes, boxed: bool = False, **given: object) -> Attributes:
        """Set looks from a file's values. With `boxed`, the shape holds the label.

        An attribute that has the name of a look, but is none, moves to `file_NAME`.
        """
        for key, value in given.items():
            if value is None and key not in attributes:
                continue
            if key == "shape":
                found = self._shape(value, boxed)
            elif key == "line_width":
                found = {key: measure(value)}
            elif key == "dash":
                found = {key: _dash(value)}
            else:
                found = {key: self.color(value)}
            if found.get(key) is None and key in attributes:
                attributes[f"file_{key}"] = attributes.pop(key)
            attributes.update((k, v) for k, v in found.items() if v is not None)
        # The usual looks are left to the theme.
        if attributes.get("line_width") == 1:
            del attributes["line_width"]
        if attributes.get("font_color") == "#000000" and "fill" not in attributes:
            del attributes["font_color"]
        return attributes

    def _shape(self, name: object, boxed: bool) -> Attributes:
        if not isinstance(name, str) or not name:
            return {}
        unknown = ("square", "rectangle", True) if boxed else (None, None, True)
        marker, box, near = _SHAPE_OF.get(re.sub(r"[-_ ]", "", name.lower()), unknown)
        if near or (not boxed and box in ("cylinder", "none")):
            self.omit("exact shapes", name)
        return {"shape": marker, "box": box if boxed else None}

    def of_vertex(self, attributes: Attributes, boxed: bool = False) -> Attributes:
        """Take a vertex's looks from its plain attributes."""
        return self._from_plain(attributes, True, boxed) if attributes else attributes

    def of_edge(self, attributes: Attributes) -> Attributes:
        if not attributes or (len(attributes) == 1 and "weight" in attributes):
            return attributes
        return self._from_plain(attributes, False, False)

    def _from_plain(self, attributes: Attributes, is_vertex: bool, boxed: bool) -> Attributes:
        keys, channels = _look_keys(tuple(attributes), is_vertex)
        if not keys and not channels:
            return attributes
        given = {look: attributes[key] for look, key in keys}
        if channels and (
            color := rgb(dict(zip("rgb", map(attributes.get, channels), strict=True)))
        ):
            given.setdefault("fill" if is_vertex else "stroke", color)
        return self.set(attributes, boxed, **given)


@lru_cache(maxsize=256)
def _look_keys(keys: tuple[str, ...], is_vertex: bool) -> tuple[list[tuple[str, str]], list[str]]:
    """Which of these keys gives each look, and which three give red, green and blue."""
    spelled = {key.lower(): key for key in keys}
    found = [
        (look, key)
        for look, names in (_VERTEX_KEYS if is_vertex else _EDGE_KEYS).items()
        if (key := next((spelled[name] for name in names if name in spelled), None))
    ]
    return found, [spelled[name] for name in "rgb"] if spelled.keys() >= set("rgb") else []


def _phrase(what: str, examples: list[str]) -> str:
    more = "..." * (len(examples) > _MOST_EXAMPLES)
    return f"{what} ({', '.join(examples[:_MOST_EXAMPLES])}{more})" if examples else what


def _dash(value: object) -> str | None:
    name = value.lower() if isinstance(value, str) else ""
    return "dashed" if "dash" in name else "dotted" if name in ("dotted", "dots", "dot") else None


def measure(value: object) -> float | None:
    """A width or a size, which may end in `px` or `pt`."""
    if isinstance(value, str):
        value = number(re.sub("p[xt]$", "", value.strip()))
    if isinstance(value, bool) or not isinstance(value, int | float):
        return None
    return value if 0 <= value < 1e300 and math.isfinite(value) else None


def rgb(channels: Mapping[str, Any]) -> str | None:
    """The colour given as r, g and b up to 255, and maybe an opacity `a` up to 1."""
    parts = [measure(channels.get(key)) for key in "rgb"]
    shares = [part / 255 for part in parts if part is not None and part <= 255]
    opacity = measure(channels.get("a"))
    return hex_color([*shares, 1 if opacity is None else opacity]) if len(shares) == 3 else None


def keep_sizes(vertices: Mapping[str, Attributes], sizes: Mapping[str, float]) -> None:
    """Sizes that the file's tool drew say something only where they differ."""
    if len(set(sizes.values())) > 1:
        for vertex, size in sizes.items():
            vertices[vertex].setdefault("size", size)
