"""Where each tool's JSON keeps its vertices and its edges."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from storyplan.formats.faults import Fault
from storyplan.formats.values import TRUTHS

ENDS = (
    ("source", "target"), ("from", "to"), ("src", "dst"), ("src", "dest"), ("sourceid", "targetid"),
    ("source_id", "target_id"), ("fromid", "toid"), ("startnode", "endnode"), ("start", "end"),
    ("node1", "node2"), ("tail", "head"), ("u", "v"), ("v", "w"), ("s", "t"),
)  # fmt: skip
_VERTICES = ("nodes", "vertices")
_EDGES = ("edges", "links", "relationships", "connections", "arcs")


@dataclass
class GraphLists:
    """`symmetric`: an edge may be listed from both ends. `compound`: a `parent` is a group box.

    `style` is a stylesheet of Cytoscape.js. `y_is_up` marks the tools that do not count y as
    screens do.
    """

    vertices: list[Any]
    edges: list[Any]
    directed: bool = False
    name: str = ""
    symmetric: bool = False
    compound: bool = False
    style: Any = None
    y_is_up: bool = False


def find(record: dict[str, Any], *keys: str) -> Any:
    """The value of the first of these keys that is there, in any letter case."""
    if (value := record.get(keys[0])) is not None:
        return value
    spelled = {key.lower().strip(): value for key, value in record.items()}
    return next((spelled[key] for key in keys if spelled.get(key) is not None), None)


def graphs_in(value: Any) -> Iterator[GraphLists]:
    found = list(_search(value))
    if not found:
        raise Fault('JSON with no graph in it: expected "nodes" and "edges" or "links"')
    return iter(found)


def _search(value: Any) -> Iterator[GraphLists]:
    if isinstance(value, list):
        yield from _in_list(value)
    elif not isinstance(value, dict):
        return
    elif isinstance(elements := find(value, "elements"), list | dict):
        yield _cytoscape(value, elements)
    elif isinstance(find(value, *_EDGES, *_VERTICES), list | dict):
        yield _node_link(value)
    elif value and all(map(_lists_neighbours, value.values())):
        edges = [[vertex, other] for vertex, others in value.items() for other in others]
        yield GraphLists(list(value), edges, directed=True, symmetric=True)
    else:
        for part in value.values():
            if isinstance(part, dict) or _holds_objects(part):
                yield from (parts for parts in _search(part) if not parts.symmetric)


def _holds_objects(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict)


def _lists_neighbours(value: Any) -> bool:
    if isinstance(value, dict):
        return all(
            isinstance(data, dict) and find(data, *_EDGES) is None for data in value.values()
        )
    return isinstance(value, list) and all(type(other) in (str, int) for other in value)


def _in_list(items: list[Any]) -> Iterator[GraphLists]:
    if not items:
        return
    if all(isinstance(item, list) for item in items):
        size = len(items)
        if size > 2 and all(len(row) == size and all(x in (0, 1) for x in row) for row in items):
            arcs = [[i, j] for i, row in enumerate(items) for j, x in enumerate(row) if x]
            yield GraphLists(list(range(size)), arcs, directed=True, symmetric=True)
        elif all(2 <= len(item) <= 3 for item in items):
            yield GraphLists([], items)
    elif has_ends(items[0]):
        yield GraphLists([], items)
    elif _holds_objects(items) and any(has_ends(_data(item)) for item in items):
        yield _cytoscape({}, items)
    else:
        for item in items:
            if isinstance(item, dict):
                yield from (parts for parts in _search(item) if not parts.symmetric)


def has_ends(record: Any) -> bool:
    return isinstance(record, dict) and any(
        find(record, source) is not None and find(record, target) is not None
        for source, target in ENDS[:7]
    )


def _data(element: Any) -> Any:
    return find(element, "data") or element if isinstance(element, dict) else None


def _cytoscape(top: dict[str, Any], elements: list[Any] | dict[str, Any]) -> GraphLists:
    if isinstance(elements, dict):
        vertices, edges = _records(elements, _VERTICES), _records(elements, _EDGES)
    else:
        vertices = [element for element in elements if not has_ends(_data(element))]
        edges = [element for element in elements if has_ends(_data(element))]
    return GraphLists(
        vertices, edges, _is_directed(top), _name(top), compound=True, style=top.get("style")
    )


def _node_link(top: dict[str, Any]) -> GraphLists:
    vertices, edges = _records(top, _VERTICES), _records(top, _EDGES)
    if isinstance(adjacency := find(top, "adjacency"), list):
        return _adjacency(top, vertices, adjacency)
    if find(top, *_EDGES) is None and len(vertices) > 1:
        raise Fault('has "nodes" but no "edges" or "links"; for none, write "edges": []')
    compound = bool(vertices) and isinstance(vertices[0], dict) and "data" in vertices[0]
    return GraphLists(
        vertices, edges, _is_directed(top), _name(top), compound=compound, y_is_up=_y_is_up(top)
    )


def _adjacency(top: dict[str, Any], vertices: list[Any], adjacency: list[Any]) -> GraphLists:
    """networkx's `adjacency_data`: for each vertex in turn, its neighbours."""
    if len(vertices) != len(adjacency) or not all(isinstance(row, list) for row in adjacency):
        raise Fault('"adjacency" needs one list for each node')
    edges = [
        (other if isinstance(other, dict) else {}) | {"source": vertex, "target": other, "id": None}
        for vertex, others in zip(vertices, adjacency, strict=True)
        for other in others
    ]
    directed = _is_directed(top)
    return GraphLists(vertices, edges, directed, _name(top), symmetric=not directed, y_is_up=True)


def _records(top: dict[str, Any], keys: tuple[str, ...]) -> list[Any]:
    """A list of records, from a list, a map by id, or R's columns."""
    value = find(top, *keys)
    if value is None or isinstance(value, list):
        return value or []
    if not isinstance(value, dict):
        raise Fault(f'"{keys[0]}" must be a list')
    columns = list(value.values())
    alike = all(isinstance(column, list) and len(column) == len(columns[0]) for column in columns)
    if alike and find(value, "id", "name", "source", "from") is not None:
        return [dict(zip(value, row, strict=True)) for row in zip(*columns, strict=True)]
    if keys is _EDGES and all(isinstance(others, list) for others in columns):
        return [[vertex, other] for vertex, others in value.items() for other in others]
    return [
        {"id": key} | (record if isinstance(record, dict) else {"label": record})
        for key, record in value.items()
    ]


def _is_directed(top: dict[str, Any]) -> bool:
    options = find(top, "options")
    if isinstance(options, dict) and options.get("type") in ("directed", "mixed"):
        return True
    return TRUTHS.get(str(find(top, "directed")).lower(), False)


def _y_is_up(top: dict[str, Any]) -> bool:
    """networkx, and graphology with Gephi's JSON, are known by these keys."""
    options = top.get("options")
    return "multigraph" in top or (isinstance(options, dict) and "multi" in options)


def _name(top: dict[str, Any]) -> str:
    places = (top, top.get("graph"), top.get("data"), top.get("attributes"))
    names = (find(place, "name", "label") for place in places if isinstance(place, dict))
    return next((name for name in names if isinstance(name, str)), "")
