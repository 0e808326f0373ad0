"""GEXF 1.1 to 1.3. A dynamic graph is read as all that it ever holds, with the last values."""

from collections.abc import Iterator

from storyplan.formats.builder import Attributes, Builder
from storyplan.formats.looks import measure, rgb
from storyplan.formats.readers.xml_tree import Element, elements
from storyplan.formats.values import declared, typed

Declarations = dict[tuple[str, str], Element]


def read(text: str) -> Iterator[Builder]:
    declarations: Declarations = {}
    builder = Builder()
    for element in elements(text, ("attribute", "graph", "node", "edge")):
        if element.tag == "attribute":
            domain = element.parent.get("class", "node").lower() if element.parent else "node"
            declarations[domain, element.require("id")] = element
        elif element.tag == "node":
            _add_vertex(builder, element, declarations)
        elif element.tag == "edge":
            _add_edge(builder, element, declarations)
        else:
            yield builder
            builder = Builder()


def _attributes(element: Element, declarations: Declarations) -> Attributes:
    given = {
        key: default.text.strip()
        for (domain, key), declaration in declarations.items()
        if domain == element.tag and (default := declaration.first("default"))
    }
    for value in element.all("attvalue"):
        given[value.get("for") or value.get("id")] = value.get("value")
    attributes: Attributes = {}
    for key, text in given.items():
        declaration = declarations.get((element.tag, key))
        name, kind = (
            (declaration.get("title"), declaration.get("type")) if declaration else ("", "")
        )
        if (parsed := declared(text, kind.lower())) not in (None, ""):
            attributes[name or key] = parsed
    if label := element.get("label").strip():
        attributes["label"] = label
    return attributes


def _colour(element: Element) -> str | None:
    colour = element.first("color")
    if colour is None or not colour.get("hex"):
        return rgb(colour.attributes) if colour else None
    opacity = measure(colour.get("a") or colour.get("alpha"))
    is_clear = opacity is not None and opacity < 1 and len(colour.get("hex")) == 7
    return colour.get("hex") + (f"{round(255 * (opacity or 0)):02x}" if is_clear else "")


def _add_vertex(builder: Builder, node: Element, declarations: Declarations) -> None:
    attributes = _attributes(node, declarations)
    if fill := _colour(node):
        attributes["fill"] = fill
    if shape := node.first("shape"):
        attributes["shape"] = shape.get("value")
    if (size := node.first("size")) and measure(size.get("value")):
        attributes["size"] = measure(size.get("value"))
    if position := node.first("position"):
        attributes |= {axis: typed(position.get(axis)) for axis in "xy" if position.get(axis)}
    # GEXF's hierarchy is one of vertices, not of boxes drawn around them.
    enclosing = node.above("node")
    if parent := enclosing.get("id") if enclosing else node.get("pid"):
        attributes.setdefault("pid", parent)
    builder.declare(node.require("id"), builder.looks.of_vertex(attributes), node.line)


def _add_edge(builder: Builder, edge: Element, declarations: Declarations) -> None:
    attributes = _attributes(edge, declarations)
    if edge.get("weight"):
        attributes["weight"] = typed(edge.get("weight"))
    if stroke := _colour(edge):
        attributes["stroke"] = stroke
    if thickness := edge.first("thickness"):
        attributes["line_width"] = thickness.get("value")
    if (shape := edge.first("shape")) and shape.get("value") == "double":
        builder.looks.omit("double lines")
    elif shape and shape.get("value") != "solid":
        attributes["dash"] = shape.get("value")
    builder.looks.of_edge(attributes)
    graph = edge.above("graph")
    kind = (edge.get("type") or (graph.get("defaultedgetype") if graph else "")).lower()
    if kind == "mutual":
        attributes["dir"] = "both"
    ends = edge.require("source"), edge.require("target")
    builder.link(*ends, kind in ("directed", "mutual"), attributes, edge.line)
