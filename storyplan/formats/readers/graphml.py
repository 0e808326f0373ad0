"""GraphML in any namespace or none, with yEd's labels, looks, places and groups."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from storyplan.formats.builder import Attributes, Builder
from storyplan.formats.faults import Fault
from storyplan.formats.readers import yed
from storyplan.formats.readers.xml_tree import Element, elements
from storyplan.formats.values import TRUTHS, declared


@dataclass(frozen=True)
class _Key:
    name: str
    kind: str
    domain: str
    default: Any


def read(text: str) -> Iterator[Builder]:
    keys: dict[str, _Key] = {}
    builder = Builder()
    boxes: dict[str, None] = {}
    parents: dict[str, str] = {}
    for element in elements(text, ("key", "graph", "node", "edge", "hyperedge")):
        parent = element.parent
        if parent and parent.tag == "data":
            continue
        if element.tag == "key":
            keys[element.require("id")] = _key(element)
        elif element.tag == "node":
            _add_vertex(builder, element, keys, boxes, parents)
        elif element.tag == "edge":
            _add_edge(builder, element, keys)
        elif element.tag == "hyperedge":
            _add_hyperedge(builder, element)
        elif not element.above("graph"):
            builder.name = "" if element.get("id") == "G" else element.get("id")
            builder.group(boxes, parents)
            if crs := _data(element, keys).get("crs"):
                builder.about["crs"] = crs
            yield builder
            builder, boxes, parents = Builder(), {}, {}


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


def _add_vertex(
    builder: Builder,
    node: Element,
    keys: dict[str, _Key],
    boxes: dict[str, None],
    parents: dict[str, str],
) -> None:
    vertex = node.require("id")
    attributes = builder.looks.of_vertex(_data(node, keys))
    if node.get("label"):
        attributes.setdefault("label", node.get("label"))
    graphics = yed.graphics(node, builder.looks)
    if "y" in graphics:
        builder.about["y_axis"] = "down"
    builder.declare(vertex, attributes | graphics, node.line)
    if node.get("yfiles.foldertype"):
        boxes[vertex] = None
    if box := node.above("node"):
        parents[vertex] = box.require("id")
        boxes[parents[vertex]] = None
        name = yed.graphics(box, builder.looks).get("label") or box.get("id")
        builder.vertices[vertex].setdefault("group", name)


def _add_edge(builder: Builder, edge: Element, keys: dict[str, _Key]) -> None:
    source, target = edge.require("source"), edge.require("target")
    attributes = builder.looks.of_edge(_data(edge, keys)) | yed.graphics(edge, builder.looks)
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
