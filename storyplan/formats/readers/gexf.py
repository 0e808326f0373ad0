"""GEXF 1.1 to 1.3. A dynamic graph is read as all that it ever holds, with the last values."""

from collections.abc import Iterator

from storyplan.formats.builder import Attributes, Builder
from storyplan.formats.looks import edge_looks, rgb, vertex_looks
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
    return colour.get("hex") or rgb(colour.attributes) if colour else None


def _add_vertex(builder: Builder, node: Element, declarations: Declarations) -> None:
    attributes = _attributes(node, declarations)
    if fill := _colour(node):
        attributes["fill"] = fill
    if shape := node.first("shape"):
        attributes["shape"] = shape.get("value")
    # GEXF's hierarchy is one of vertices, not of boxes drawn around them.
    enclosing = node.above("node")
    if parent := enclosing.get("id") if enclosing else node.get("pid"):
        attributes.setdefault("pid", parent)
    builder.declare(node.require("id"), vertex_looks(attributes), node.line)


def _add_edge(builder: Builder, edge: Element, declarations: Declarations) -> None:
    attributes = _attributes(edge, declarations)
    if edge.get("weight"):
        attributes["weight"] = typed(edge.get("weight"))
    if stroke := _colour(edge):
        attributes["stroke"] = stroke
    graph = edge.above("graph")
    kind = (edge.get("type") or (graph.get("defaultedgetype") if graph else "")).lower()
    if kind == "mutual":
        attributes["dir"] = "both"
    ends = edge.require("source"), edge.require("target")
    builder.link(*ends, kind in ("directed", "mutual"), edge_looks(attributes), edge.line)
