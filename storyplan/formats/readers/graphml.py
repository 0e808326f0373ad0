"""GraphML in any namespace or none, with yEd's labels, colours and groups."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from storyplan.formats.builder import Attributes, Builder
from storyplan.formats.faults import Fault
from storyplan.formats.looks import edge_looks, vertex_looks
from storyplan.formats.markup import label_text
from storyplan.formats.readers.xml_tree import Element, elements
from storyplan.formats.values import TRUTHS, declared

_YED_LOOKS = {
    "Fill": ("fill", "color"),
    "BorderStyle": ("stroke", "color"),
    "LineStyle": ("stroke", "color"),
    "Shape": ("shape", "type"),
}


@dataclass(frozen=True)
class _Key:
    name: str
    kind: str
    domain: str
    default: Any


def read(text: str) -> Iterator[Builder]:
    keys: dict[str, _Key] = {}
    builder = Builder()
    groups: set[str] = set()
    for element in elements(text, ("key", "graph", "node", "edge", "hyperedge")):
        parent = element.parent
        if parent and parent.tag == "data":
            continue
        if element.tag == "key":
            keys[element.require("id")] = _key(element)
        elif element.tag == "node":
            _add_vertex(builder, element, keys, groups)
        elif element.tag == "edge":
            _add_edge(builder, element, keys)
        elif element.tag == "hyperedge":
            _add_hyperedge(builder, element)
        elif not element.above("graph"):
            builder.name = "" if element.get("id") == "G" else element.get("id")
            builder.drop_groups(groups)
            yield builder
            builder, groups = Builder(), set()


def _key(element: Element) -> _Key:
    name = element.get("attr.name") or element.get("name") or element.require("id")
    kind = (element.get("attr.type") or element.get("type")).lower()
    default = element.first("default")
    value = _value(default, name, kind) if default else None
    return _Key(name, kind, element.get("for", "all"), value)


def _value(element: Element, name: str, kind: str) -> Any:
    text = element.text.strip()
    if not text or element.children:
        return None
    return text if name.lower() in ("label", "name") else declared(text, kind)


def _data(element: Element, keys: dict[str, _Key]) -> Attributes:
    attributes = {
        key.name: key.default
        for key in keys.values()
        if key.default is not None and key.domain in (element.tag, "all")
    }
    for data in element.children:
        if data.tag == "data":
            key = keys.get(data.get("key")) or _Key(data.get("key"), "", "all", None)
            if (value := _value(data, key.name, key.kind)) is not None:
                attributes[key.name] = value
    return attributes


def _add_vertex(builder: Builder, node: Element, keys: dict[str, _Key], groups: set[str]) -> None:
    vertex = node.require("id")
    attributes = _data(node, keys)
    if node.get("label"):
        attributes.setdefault("label", node.get("label"))
    attributes |= _yed_graphics(node)
    builder.declare(vertex, vertex_looks(attributes), node.line)
    if node.get("yfiles.foldertype"):
        groups.add(vertex)
    if box := node.above("node"):
        groups.add(box.require("id"))
        builder.vertex(vertex, {"group": _group_name(box)} | builder.vertices[vertex])


def _group_name(box: Element) -> str:
    return str(_yed_graphics(box).get("label") or box.get("id"))


def _yed_graphics(element: Element) -> Attributes:
    found: Attributes = {}
    for part in element.all("NodeLabel", "EdgeLabel", "Label", "Label.Text", *_YED_LOOKS):
        if part.tag in _YED_LOOKS:
            key, attribute = _YED_LOOKS[part.tag]
            if part.get(attribute) and part.get("transparent") != "true":
                found.setdefault(key, part.get(attribute))
        elif label := label_text(part.text or part.get("Text")):
            found.setdefault("label", label)
    return found


def _add_edge(builder: Builder, edge: Element, keys: dict[str, _Key]) -> None:
    source, target = edge.require("source"), edge.require("target")
    attributes = edge_looks(_data(edge, keys) | _yed_graphics(edge))
    if arrows := edge.first("Arrows"):
        heads = arrows.get("source", "none") != "none", arrows.get("target", "none") != "none"
        builder.link_by_arrowheads(source, target, heads, attributes, edge.line)
    else:
        graph = edge.above("graph")
        by_default = graph is not None and graph.get("edgedefault").lower() == "directed"
        directed = TRUTHS.get(edge.get("directed").lower(), by_default)
        builder.link(source, target, directed, attributes, edge.line)


def _add_hyperedge(builder: Builder, edge: Element) -> None:
    ends = [end.require("node") for end in edge.all("endpoint")]
    if len(ends) != 2:
        raise Fault(f"a hyperedge with {len(ends)} ends cannot be drawn as an edge", edge.line)
    builder.link(ends[0], ends[1], False, {}, edge.line)
