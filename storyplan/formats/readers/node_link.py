"""JSON graphs: networkx, d3, Cytoscape, vis.js, sigma, graphology, JGF, and plain lists."""

import json
from collections.abc import Iterator
from typing import Any

from storyplan.formats import plain
from storyplan.formats.builder import Attributes, Builder
from storyplan.formats.faults import Fault, at_line
from storyplan.formats.json_text import check_depth, documents
from storyplan.formats.readers.node_link_ids import Ids, SpelledFloat, spelling
from storyplan.formats.readers.node_link_looks import JsonLooks
from storyplan.formats.readers.node_link_shapes import ENDS, GraphLists, find, graphs_in, has_ends
from storyplan.formats.values import TRUTHS

_HOLDERS = ("data", "attributes", "metadata", "properties", "style")
_NEO4J_TYPES = ("node", "relationship")


def read(text: str) -> Iterator[Builder]:
    decoder = json.JSONDecoder(parse_float=SpelledFloat, strict=False)
    found = list(documents(text, decoder))
    # JSON Lines with an edge on each line are one graph.
    if len(found) > 1 and all(has_ends(value) for _, value in found):
        found = [(1, [value for _, value in found])]
    elif len(found) > 1 and all(map(_is_from_neo4j, records := [value for _, value in found])):
        nodes, edges = ([r for r in records if r["type"] == kind] for kind in _NEO4J_TYPES)
        found = [(1, {"nodes": nodes, "edges": edges, "directed": True})]
    for line, value in found:
        with at_line(line if len(found) > 1 else None):
            check_depth(value)
            yield from map(_build, graphs_in(value))


def _is_from_neo4j(record: Any) -> bool:
    return isinstance(record, dict) and record.get("type") in _NEO4J_TYPES


def _build(parts: GraphLists) -> Builder:
    builder = Builder(parts.name)
    nodes = [_flat(node) for node in parts.vertices]
    edges = [_edge(edge, number) for number, edge in enumerate(parts.edges, 1)]
    ids = Ids(nodes, [end for edge in edges for end in edge[:2]])
    looks = JsonLooks(parts.style, builder.looks)
    for vertex, node in zip(ids.ids, nodes, strict=True):
        builder.declare(vertex, looks.of_vertex(vertex, _attributes(node, "id", "key")))
    if not parts.y_is_up:
        builder.about["y_axis"] = "down"
    for source, target, edge in edges:
        attributes = _attributes(edge, "directed", "undirected", "arrow")
        if edge.get("arrow") == "both":
            attributes["dir"] = "both"
        attributes = looks.of_edge(attributes)
        directed = _is_arc(edge, parts.directed or looks.has_arrows)
        builder.link(ids.of(source), ids.of(target), directed, attributes, None)
    if parts.symmetric:
        builder.undirect_if_symmetric()
    if parts.compound:
        inside = zip(ids.ids, nodes, strict=True)
        parents = {vertex: ids.of(node["parent"]) for vertex, node in inside if "parent" in node}
        builder.group(parents.values(), parents)
    return builder


def _is_arc(edge: Attributes, by_default: bool) -> bool:
    if not edge or edge.get("undirected"):
        return by_default and not edge
    has_arrow = edge.get("arrow", edge.get("arrows")) not in (None, "", "none", False)
    return TRUTHS.get(str(edge.get("directed")).lower(), by_default or has_arrow)


def _flat(record: Any) -> Attributes:
    """One level of keys, whether the tool keeps them under `data`, `attributes` or on top."""
    if not isinstance(record, dict):
        return {"id": record}
    flat: Attributes = {}
    for key, value in record.items():
        if key in _HOLDERS and isinstance(value, dict):
            # A graphology vertex is known by its key, even if an attribute is called id.
            flat = {k: v for k, v in value.items() if k != "id" or "key" not in record} | flat
        elif value is not None:
            flat[key] = value
    return flat


def _attributes(record: Attributes, *spent: str) -> Attributes:
    kept = {key: value for key, value in record.items() if key.lower() not in spent}
    if isinstance(label := kept.pop("label", None), str | int | float) and label != "":
        kept["label"] = spelling(label)
    return {key: plain.json_value(value) for key, value in kept.items()}


def _edge(record: Any, number: int) -> tuple[Any, Any, Attributes]:
    if isinstance(record, list) and len(record) >= 2:
        extra = record[2] if record[2:] else {}
        attributes = extra if isinstance(extra, dict) else {"weight": extra}
        return _end(record[0], number), _end(record[1], number), attributes
    flat = _flat(record)
    keys = {key.lower().strip(): key for key in flat}
    for source, target in ENDS:
        if source in keys and target in keys:
            return _end(flat.pop(keys[source]), number), _end(flat.pop(keys[target]), number), flat
    raise Fault(f'edge {number} needs a "source" and a "target"')


def _end(value: Any, number: int) -> Any:
    """Once d3 has run, an edge holds its vertices whole."""
    end = find(_flat(value), "id", "key", "name", "index") if isinstance(value, dict) else value
    if end is None:
        raise Fault(f"edge {number} has an empty end")
    return end
