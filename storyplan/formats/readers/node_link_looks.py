"""Looks and places in JSON: Cytoscape.js's stylesheet, and vis.js's own attributes."""

import re
from typing import Any

from storyplan.formats import plain
from storyplan.formats.looks import Attributes, Looks, measure

_SELECTOR = re.compile(r"(node|edge|\*|)((?:[#.][\w-]+|\[\w+\s*=\s*[^\[\]]*\])*)")
_CONDITION = re.compile(r"([#.])([\w-]+)|\[(\w+)\s*=\s*([^\[\]]*)\]")
_PROPERTIES = {
    "node": {
        "background-color": "fill", "border-color": "stroke", "border-width": "line_width",
        "border-style": "dash", "color": "font_color", "shape": "shape", "width": "size",
        "label": "label", "content": "label",
    },
    "edge": {
        "line-color": "stroke", "width": "line_width", "line-style": "dash",
        "color": "font_color", "label": "label", "content": "label",
    },
}  # fmt: skip
# Properties that say nothing which the drawing lacks.
_HARMLESS = re.compile(r"height|curve-style|(source|target)-arrow-(shape|color)|text-[vh]align")


class JsonLooks:
    """`has_arrows` tells whether the stylesheet draws every edge as an arrow."""

    def __init__(self, stylesheet: Any, looks: Looks) -> None:
        self._looks = looks
        self._rules: list[tuple[str, list[Any], Attributes]] = []
        self.has_arrows = False
        for rule in stylesheet if isinstance(stylesheet, list) else ():
            style = rule.get("style", rule.get("css")) if isinstance(rule, dict) else None
            if isinstance(style, dict):
                for selector in str(rule.get("selector", "")).split(","):
                    self._add_rule(selector.strip(), plain.json_value(style))

    def _add_rule(self, selector: str, style: Attributes) -> None:
        if not (parts := _SELECTOR.fullmatch(selector)):
            if not re.search(":(selected|active|grabbed)|^core", selector):
                self._looks.omit("style rules", selector)
            return
        self._rules.append((parts[1].strip("*"), _CONDITION.findall(parts[2]), style))
        self.has_arrows |= selector == "edge" and style.get("target-arrow-shape", "none") != "none"

    def of_vertex(self, vertex: str, attributes: Attributes) -> Attributes:
        if not attributes and not self._rules:
            return attributes
        place = attributes.get("position")
        if isinstance(place, dict) and place.keys() >= {"x", "y"}:
            del attributes["position"]
            attributes |= {"x": place["x"], "y": place["y"]}
        if isinstance(color := attributes.get("color"), dict):
            attributes |= {"color": color.get("background"), "stroke": color.get("border")}
        if attributes.get("image"):
            self._looks.omit("images")
        return self._looks.of_vertex(self._styled("node", vertex, attributes))

    def of_edge(self, attributes: Attributes) -> Attributes:
        if not attributes and not self._rules:
            return attributes
        if isinstance(color := attributes.get("color"), dict):
            attributes["color"] = color.get("color")
        if attributes.get("dashes"):
            attributes["dash"] = "dashed"
        if "width" in attributes:
            attributes.setdefault("line_width", attributes["width"])
        return self._looks.of_edge(self._styled("edge", attributes.get("id"), attributes))

    def _styled(self, kind: str, name: Any, attributes: Attributes) -> Attributes:
        """Later rules win, and the element's own style wins over all."""
        if attributes.get("hidden") is True:
            attributes["invisible"] = True
        if not self._rules:
            return attributes
        data = attributes | {"id": name}
        found: Attributes = {}
        for wanted, conditions, style in self._rules:
            if wanted in ("", kind) and all(_holds(data, *condition) for condition in conditions):
                found |= style
        for key, value in found.items():
            if isinstance(value, str) and (mapped := re.fullmatch(r"data\((.*)\)", value)):
                value = data.get(mapped[1])
            elif key in attributes and key not in ("color", "label"):
                value = attributes[key]
            if key not in _PROPERTIES[kind] or str(value).startswith("mapData"):
                if not _HARMLESS.fullmatch(key):
                    self._looks.omit("style properties", key)
            elif value not in (None, ""):
                look = _PROPERTIES[kind][key]
                attributes[look] = str(value) if look == "label" else value
        if "size" in attributes:
            attributes["size"] = measure(attributes["size"]) or attributes["size"]
        return attributes


def _holds(data: Attributes, sign: str, name: str, key: str, value: str) -> bool:
    if sign == ".":
        classes = data.get("classes") or ""
        return name in (classes if isinstance(classes, list) else str(classes).split())
    return str(data.get(key or "id")) == (name or value.strip("'\" "))
