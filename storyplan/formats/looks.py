"""The colours and shapes of other tools, as the attributes `fill`, `stroke` and `shape`."""

import colorsys
import re
from functools import lru_cache
from typing import Any

from storyplan.formats.values import number

_SHAPES = {
    "circle": "circle ellipse oval disc dot point egg doublecircle mcircle sphere",
    "square": "square box rect rectangle roundrectangle roundedrectangle rectangle3d box3d "
    "msquare record mrecord csquare crectangle vrectangle",
    "diamond": "diamond mdiamond rhombus rhomb rounddiamond",
    "triangle": "triangle invtriangle triangle2 triangledown roundtriangle",
    "hexagon": "hexagon octagon doubleoctagon tripleoctagon roundhexagon",
}
_SHAPE_OF = {name: shape for shape, names in _SHAPES.items() for name in names.split()}
# X11 numbers four shades of a hue, from its brightest down.
_SHADES = {"1": 255, "2": 238, "3": 205, "4": 139}
_MORE_NAMES = {"lightgoldenrod": "#eedd82", "navyblue": "#000080", "violetred": "#d02090"}


def set_looks(
    attributes: dict[str, Any], fill: object = None, stroke: object = None, shape: object = None
) -> dict[str, Any]:
    """Set those of the three that can be understood, and clear the others."""
    shape = _SHAPE_OF.get(re.sub(r"[-_ ]", "", shape.lower())) if isinstance(shape, str) else None
    for key, value in (("fill", colour(fill)), ("stroke", colour(stroke)), ("shape", shape)):
        if value:
            attributes[key] = value
        elif key in attributes:
            attributes[f"file_{key}"] = attributes.pop(key)
    return attributes


def vertex_looks(attributes: dict[str, Any]) -> dict[str, Any]:
    """Take the looks from plain attributes, named as igraph, Gephi and most people name them."""
    if not attributes:
        return attributes
    spelled = {key.lower(): value for key, value in attributes.items()}
    fill = _first(spelled, "fill", "fillcolor", "color", "colour", "background-color")
    stroke = _first(spelled, "stroke", "frame.color", "border-color", "outline")
    return set_looks(attributes, fill or rgb(spelled), stroke, spelled.get("shape"))


def edge_looks(attributes: dict[str, Any]) -> dict[str, Any]:
    if not attributes:
        return attributes
    spelled = {key.lower(): value for key, value in attributes.items()}
    stroke = _first(spelled, "stroke", "color", "colour", "line-color")
    return set_looks(attributes, stroke=stroke or rgb(spelled))


def _first(attributes: dict[str, Any], *keys: str) -> str | None:
    return next(filter(None, (colour(attributes.get(key)) for key in keys)), None)


def rgb(attributes: dict[str, Any]) -> str | None:
    """The colour given as three attributes r, g and b."""
    parts = [number(str(attributes[key])) for key in "rgb" if key in attributes]
    whole = [round(part) for part in parts if part is not None and 0 <= part <= 255]
    return "#{:02x}{:02x}{:02x}".format(*whole) if len(whole) == 3 else None


def colour(value: object) -> str | None:
    """`#rrggbb` for a hex, CSS, X11 or Graphviz colour; None for anything else."""
    return _parse(value.strip().lower()) if isinstance(value, str) and len(value) < 80 else None


@lru_cache(maxsize=4096)
def _parse(text: str) -> str | None:
    text = re.split("[:;]", text)[0].rpartition("/")[2]
    if re.fullmatch("#[0-9a-f]{6}([0-9a-f]{2})?", text):
        return None if text[7:] == "00" else text[:7]
    hsv = [number(part) for part in re.split(r"[,\s]+", text)]
    if len(hsv) == 3 and all(part is not None and 0 <= part <= 1 for part in hsv):
        return _hex([255 * part for part in colorsys.hsv_to_rgb(*(part or 0 for part in hsv))])
    text = text.replace(" ", "")
    if grey := re.fullmatch(r"gr[ae]y([0-9]{1,2}|100)", text):
        return _hex([int(grey[1]) * 2.55] * 3)
    if text[-1:] in _SHADES and text[:-1].isalpha() and any(base := _named(text[:-1])):
        return _hex([part * _SHADES[text[-1]] / max(base) for part in base])
    return _hex(parts) if (parts := _named(text)) else None


def _named(text: str) -> list[float]:
    from PIL import ImageColor

    try:
        return list(ImageColor.getrgb(_MORE_NAMES.get(text, text))[:3])
    except ValueError:
        return []


def _hex(parts: list[float]) -> str:
    return "#" + "".join(f"{min(255, round(part)):02x}" for part in parts)
