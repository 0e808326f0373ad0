"""GML as Newman, igraph, yEd, Gephi, Cytoscape and networkx write it.

networkx refuses a file with no labels, equal labels or a repeated edge, and any that is not ASCII.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from storyplan.formats import limits
from storyplan.formats.builder import Attributes, Builder
from storyplan.formats.faults import Fault, quoted
from storyplan.formats.looks import Looks, keep_sizes, measure
from storyplan.formats.markup import unescape, yed_label
from storyplan.formats.readers import yed
from storyplan.formats.values import TRUTHS, is_whole, typed

# A quote ends a string only before a gap or a bracket: some tools leave inner quotes unescaped.
_PAIR = re.compile(
    r"""(?:\s|\#[^\n]*+)*+
    (?: (?P<close>\]) | (?P<end>\Z)
      | (?P<key>[^\s\[\]"]++) \s*+
        (?: (?P<open>\[)
          | "(?P<string>(?:[^"\\]++|\\"(?![ \t]*(?:\n|\]))|\\|"(?![\s\]]|\Z))*+)"
          | (?P<bare>[^\s\[\]"]++) )?
      | (?P<stray>.))""",
    re.X,
)
_NAMES = ("id", "source", "target", "label", "name", "gid", "text")
_DRAWING = ("graphics", "labelgraphics")
_VERTEX_GRAPHICS = {
    "fill": "fill", "outline": "stroke", "type": "shape", "outlineStyle": "dash",
    "outlineWidth": "line_width", "outline_width": "line_width",
}  # fmt: skip
_EDGE_GRAPHICS = {"fill": "stroke", "width": "line_width", "style": "dash"}


class _List(dict[str, Any]):
    """The pairs between two brackets. A key that comes again gathers its values in a list."""

    line = 0

    def add(self, key: str, value: Any) -> None:
        if key not in self:
            self[key] = value
        elif isinstance(self[key], list):
            self[key].append(value)
        else:
            self[key] = [self[key], value]

    def part(self, key: str) -> _List:
        value = _first(self.get(key))
        return value if isinstance(value, _List) else _List()


def read(text: str) -> Iterator[Builder]:
    creator = re.match(r'\s*(?:graph\s*\[\s*)?Creator\s+"([^"]*)', text)
    from_yed = bool(creator and creator[1].startswith("yFiles"))
    # Gephi and igraph count y upwards; yEd, Cytoscape and OGDF count it as screens do.
    y_is_up = bool(creator and re.match("gephi|igraph", creator[1], re.I))
    builder = Builder()
    boxes: list[str] = []
    sizes: dict[str, float] = {}
    for key, item in _lists(text):
        if key == "node":
            vertex = _add_vertex(builder, item, from_yed)
            if item.get("isGroup") == 1:
                boxes.append(vertex)
            elif "graphics" in item:
                if (size := measure(item.part("graphics").get("w"))) and not from_yed:
                    sizes[vertex] = size
                if not y_is_up:
                    builder.about["y_axis"] = "down"
        elif key == "edge":
            _add_edge(builder, item, from_yed)
        else:
            if not TRUTHS.get(str(_first(item.get("directed"))).lower()):
                builder.undirect()
            builder.name = str(_first(item.get("label") or item.get("name")) or "")
            keep_sizes(builder.vertices, sizes)
            inside = builder.vertices.items() if boxes else ()
            builder.group(boxes, {v: str(data["gid"]) for v, data in inside if "gid" in data})
            yield builder
            builder, boxes, sizes = Builder(), [], {}


def _lists(text: str) -> Iterator[tuple[str, _List]]:
    """Each node and edge of a graph, and then that graph, as their brackets close."""
    stack = [("", _List())]
    line, counted_to = 1, 0
    for match in _PAIR.finditer(text):
        kind = match.lastgroup or "end"
        start = match.start(kind)
        line += text.count("\n", counted_to, start)
        counted_to = start
        key = match["key"] or ""
        if key.lower() in (*_NAMES, *_DRAWING, "graph", "node", "edge", "directed"):
            key = key.lower() if key.lower() not in stack[-1][1] else key
        if kind == "string":
            stack[-1][1].add(key, unescape(match[kind].replace('\\"', '"')))
        elif kind == "bare":
            stack[-1][1].add(key, match[kind] if key in _NAMES else typed(match[kind]))
        elif kind == "open":
            limits.check_nesting(len(stack), line)
            stack.append((key, _List()))
            stack[-1][1].line = line
        elif kind == "close" and len(stack) > 1:
            key, item = stack.pop()
            if (key, len(stack)) == ("graph", 1) or (
                key in ("node", "edge") and len(stack) == 2 and stack[1][0] == "graph"
            ):
                yield key, item
            else:
                stack[-1][1].add(key, item)
        elif kind == "key":
            unclosed = text.startswith('"', match.end())
            raise Fault(
                f"{quoted(key)} has {'an unclosed quote' if unclosed else 'no value'}", line
            )
        elif kind != "end":
            raise Fault(f"expected a key, but found {quoted(match[kind])}", line)
    if len(stack) > 1:
        raise Fault(f"the '[' of this {quoted(stack[-1][0])} is never closed", stack[-1][1].line)


def _first(value: Any) -> Any:
    return value[0] if isinstance(value, list) else value


def _id(item: _List, kind: str, *keys: str) -> str:
    value = next((_first(item[key]) for key in keys if key in item), None)
    if not isinstance(value, str):
        raise Fault(f"this {kind} has no {keys[0]}", item.line)
    return value


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _plain(part) for key, part in value.items()}
    if isinstance(value, list):
        return [_plain(part) for part in value if part != "_networkx_list_start"]
    return value


def _attributes(item: _List, looks: Looks, *spent: str) -> Attributes:
    attributes = {key: _plain(item[key]) for key in item if key not in (*spent, *_DRAWING, "label")}
    label = _first(item.get("label")) or item.part("labelgraphics").get("text")
    return attributes | yed_label(label, looks) if isinstance(label, str) else attributes


def _graphics(item: _List, looks: Looks, names: dict[str, str]) -> Attributes:
    """The looks that are given, by our names for them."""
    graphics, font = item.part("graphics"), item.part("labelgraphics")
    given = {ours: _first(graphics[key]) for key, ours in names.items() if key in graphics}
    yed.omit_font(font.get("fontName"), font.get("fontSize"), font.get("fontStyle"), looks)
    if "image" in graphics:
        looks.omit("images")
    return given | {"font_color": font["color"]} if "color" in font else given


def _add_vertex(builder: Builder, node: _List, from_yed: bool) -> str:
    vertex, looks = _id(node, "node", "id", "label", "name"), builder.looks
    attributes = looks.of_vertex(_attributes(node, looks, "id"))
    if graphics := node.part("graphics"):
        place = graphics.part("center") or graphics
        attributes |= {axis: _plain(place[axis]) for axis in "xy" if axis in place}
        beside = node.part("labelgraphics").get("model") in yed.OUTSIDE
        boxed = from_yed and "label" in attributes and not beside
        looks.set(attributes, boxed, **_graphics(node, looks, _VERTEX_GRAPHICS))
    builder.declare(vertex, attributes, node.line)
    return vertex


def _add_edge(builder: Builder, edge: _List, from_yed: bool) -> None:
    source, target = (_end(builder, edge, key) for key in ("source", "target"))
    looks = builder.looks
    attributes = looks.of_edge(_attributes(edge, looks, "source", "target"))
    if graphics := edge.part("graphics"):
        looks.set(attributes, False, **_graphics(edge, looks, _EDGE_GRAPHICS))
        if isinstance(points := graphics.part("Line").get("point"), list) and points[2:]:
            looks.omit("the bends of edges")
    if from_yed and graphics:
        for key in ("sourceArrow", "targetArrow"):
            if graphics.get(key, "none") not in yed.PLAIN_ARROWS:
                looks.omit("arrowhead shapes", graphics[key])
        arrow = graphics.get("arrow")
        heads = (
            graphics.get("sourceArrow", "none") != "none" or arrow in ("first", "both"),
            graphics.get("targetArrow", "none") != "none" or arrow in ("last", "both"),
        )
        builder.link_by_arrowheads(source, target, heads, attributes, edge.line)
    else:
        builder.link(source, target, True, attributes, edge.line)


def _end(builder: Builder, edge: _List, key: str) -> str:
    """Ids are numbers in GML, so an edge may spell vertex 7 as 07 or 7.0."""
    end = _id(edge, "edge", key)
    if end not in builder.vertices and is_whole(digits := end.removesuffix(".0")):
        return str(int(digits)) if str(int(digits)) in builder.vertices else end
    return end
