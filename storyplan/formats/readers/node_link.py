"""JSON graphs: networkx, d3, Cytoscape, vis.js, sigma, graphology, JGF, and plain lists."""

import json
import math
from collections.abc import Iterator
from typing import Any

from storyplan.formats import plain
from storyplan.formats.builder import Attributes, Builder
from storyplan.formats.faults import Fault, at_line, quoted
from storyplan.formats.json_text import check_depth, documents
from storyplan.formats.looks import edge_looks, vertex_looks
from storyplan.formats.readers.node_link_shapes import ENDS, Parts, find, graphs_in
from storyplan.formats.text import composed
from storyplan.formats.values import TRUTHS


class _Decimal(float):
    """A number that remembers its spelling, so that the id 1.10 does not become 1.1."""

    def __init__(self, text: str) -> None:
        self.text = text


def read(text: str) -> Iterator[Builder]:
    decoder = json.JSONDecoder(parse_float=_Decimal, parse_constant=lambda _: None, strict=False)
    found = list(documents(text, decoder))
    # JSON Lines with an edge on each line are one graph.
    if len(found) > 1 and all(_is_edge(value) for _, value in found):
        found = [(1, [value for _, value in found])]
    for line, value in found:
        with at_line(line if len(found) > 1 else None):
            check_depth(value)
            yield from map(_build, graphs_in(value))


def _is_edge(value: Any) -> bool:
    return isinstance(value, dict) and find(value, *(source for source, _ in ENDS)) is not None


def _build(parts: Parts) -> Builder:
    builder = Builder(parts.name)
    records = [_flat(record) for record in parts.vertices]
    edges = [_edge(record, number) for number, record in enumerate(parts.edges, 1)]
    names, lookup = _identify(records, [end for edge in edges for end in edge[:2]])
    for name, record in zip(names, records, strict=True):
        builder.declare(name, vertex_looks(_attributes(record, "id", "key")))
    for source, target, record in edges:
        arrow = record.get("arrow", record.get("arrows"))
        directed = _truth(record.get("directed"), parts.directed or bool(arrow))
        attributes = _attributes(record, "directed", "undirected", "arrow")
        if arrow == "both":
            attributes["dir"] = "both"
        ends = (
            lookup.get(_key(end)) or lookup.get(_text(end)) or _text(end)
            for end in (source, target)
        )
        tail, head = ends
        builder.link(
            tail, head, directed and not record.get("undirected"), edge_looks(attributes), None
        )
    if parts.symmetric:
        builder.undirect_if_symmetric()
    if parts.compound:
        builder.drop_groups(_text(r["parent"]) for r in records if r.get("parent") is not None)
    return builder


def _truth(value: Any, default: bool) -> bool:
    return TRUTHS.get(str(value).lower(), default)


def _flat(record: Any) -> Attributes:
    """One level of keys, whether the tool keeps them under `data`, `attributes` or on top."""
    if not isinstance(record, dict):
        return {"id": record}
    flat: Attributes = {}
    for key, value in record.items():
        if key in ("data", "attributes", "metadata", "properties", "style") and isinstance(
            value, dict
        ):
            # A graphology vertex is known by its key, even if an attribute is called id.
            flat = {k: v for k, v in value.items() if k != "id" or "key" not in record} | flat
        else:
            flat[key] = value
    return flat


def _attributes(record: Attributes, *spent: str) -> Attributes:
    attributes = {
        key: _plain(value)
        for key, value in record.items()
        if key.lower() not in spent and value is not None
    }
    if isinstance(record.get("label"), str | _Decimal):
        attributes["label"] = _text(record["label"])
    return attributes


def _plain(value: Any) -> Any:
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    return plain.json_value(value) if isinstance(value, list | dict) else value


def _edge(record: Any, number: int) -> tuple[Any, Any, Attributes]:
    if isinstance(record, list) and len(record) >= 2:
        extra = record[2] if record[2:] else {}
        return (
            _end(record[0], number),
            _end(record[1], number),
            extra if isinstance(extra, dict) else {"weight": extra},
        )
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


def _identify(records: list[Attributes], ends: list[Any]) -> tuple[list[str], dict[Any, str]]:
    """The id of each vertex, and what the edges mean by their ends: an id, a name or a position."""
    columns = [[find(record, key) for record in records] for key in ("id", "key", "name", "label")]
    if any(value is not None for value in columns[0]) and None in columns[0] and None in columns[2]:
        raise Fault(f'node {columns[0].index(None) + 1} has no "id"')
    own = next((column for column in columns[:2] if None not in column), None)
    columns = [column for column in columns if None not in column]
    wanted = {_text(end) for end in ends}
    chosen = next((column for column in columns if wanted <= set(map(_text, column))), None)
    positions = [find(record, "index") for record in records]
    positions = (
        positions
        if set(map(_key, positions)) == set(range(len(records)))
        else list(range(len(records)))
    )
    by_position = wanted <= set(map(str, positions)) and not (own and wanted & set(map(_text, own)))
    if by_position and (
        chosen is None
        or (
            own is None
            and all(type(end) is int for end in ends)
            and ends
            and not any(type(v) is int for v in chosen)
        )
    ):
        chosen = positions
    chosen = chosen or own or next(iter(columns), positions)
    if chosen is not own and len(set(map(_key, chosen))) < len(chosen):
        if ends:
            raise Fault(f"edges go by name, but two nodes are called {quoted(_repeated(chosen))}")
        chosen = positions
    names = _distinct(own or chosen)
    lookup: dict[Any, str] = dict(zip(map(_text, chosen), names, strict=True))
    return names, lookup | dict(zip(map(_key, chosen), names, strict=True))


def _repeated(values: list[Any]) -> str:
    seen: set[str] = set()
    for text in map(_text, values):
        if text in seen:
            return text
        seen.add(text)
    return ""


def _distinct(values: list[Any]) -> list[str]:
    """networkx can write both 1 and "1", and they are two vertices."""
    keys = [_key(value) for value in values]
    ids = plain.ids(dict.fromkeys(keys))
    return [ids[key] for key in keys]


def _key(value: Any) -> Any:
    return value if type(value) is int else _text(value)


def _text(value: Any) -> str:
    if isinstance(value, str):
        return composed(value.strip() or value)
    if isinstance(value, list):
        return str(_as_tuple(value))
    return value.text if isinstance(value, _Decimal) else json.dumps(value)


def _as_tuple(value: Any) -> Any:
    return tuple(map(_as_tuple, value)) if isinstance(value, list) else value
