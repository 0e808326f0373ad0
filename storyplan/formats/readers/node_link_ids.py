"""What a JSON graph's edges mean by their ends: the id, the name or the position of a node."""

import json
from typing import Any

from storyplan.formats import plain
from storyplan.formats.builder import Attributes
from storyplan.formats.faults import Fault, quoted
from storyplan.formats.readers.node_link_shapes import find
from storyplan.formats.text import composed


class SpelledFloat(float):
    """A number that remembers its spelling, so that the id 1.10 does not become 1.1."""

    def __init__(self, text: str) -> None:
        self.text = text


class Ids:
    """`ids` has the id of each node; `of` gives the id that an edge's end stands for."""

    def __init__(self, nodes: list[Attributes], ends: list[Any]) -> None:
        columns = {
            key: [find(node, key) for node in nodes] for key in ("id", "key", "name", "label")
        }
        whole = {key: column for key, column in columns.items() if None not in column}
        own = whole.get("id") or whole.get("key")
        if not own and "name" not in whole and any(id_ is not None for id_ in columns["id"]):
            raise Fault(f'node {columns["id"].index(None) + 1} has no "id"')
        meant = _meant(own, list(whole.values()), _positions(nodes), ends)
        keys = [_key(value) for value in own or meant]
        # networkx can write both 1 and "1", and they are two vertices.
        distinct = plain.ids(dict.fromkeys(keys))
        self.ids = [distinct[key] for key in keys]
        self._lookup: dict[str | int, str] = dict(zip(map(spelling, meant), self.ids, strict=True))
        self._lookup.update(zip(map(_key, meant), self.ids, strict=True))

    def of(self, end: Any) -> str:
        # A data frame turns a column of whole numbers into 1.0, 2.0...
        same = int(end) if isinstance(end, float) and end.is_integer() else spelling(end)
        return self._lookup.get(_key(end)) or self._lookup.get(same) or spelling(end)


def _positions(nodes: list[Attributes]) -> list[Any]:
    given, counted = [find(node, "index") for node in nodes], list(range(len(nodes)))
    return given if set(map(_key, given)) == set(counted) else counted


def _meant(
    own: list[Any] | None, columns: list[list[Any]], positions: list[Any], ends: list[Any]
) -> list[Any]:
    """The column that the ends refer to."""
    wanted = set(map(spelling, ends))
    if own and not wanted.isdisjoint(map(spelling, own)):
        return own
    named = next((column for column in columns if wanted <= set(map(spelling, column))), None)
    if named and all(type(end) is int for end in ends) and type(named[0]) is not int:
        named = None
    if not named and wanted <= set(map(str, positions)):
        return positions
    meant = named or next(iter(columns), positions)
    if meant is not own:
        _check_distinct(meant)
    return meant


def _check_distinct(names: list[Any]) -> None:
    seen = set()
    for name in map(_key, names):
        if name in seen:
            raise Fault(f"edges go by name, but two nodes are called {quoted(name)}")
        seen.add(name)


def _key(value: Any) -> str | int:
    return value if type(value) is int else spelling(value)


def spelling(value: Any) -> str:
    """A JSON value as an id. networkx writes a tuple as a list."""
    if isinstance(value, str):
        return composed(value.strip() or value)
    if isinstance(value, list):
        return str(_as_tuple(value))
    if isinstance(value, SpelledFloat):
        return value.text
    return str(value) if type(value) is int else json.dumps(value)


def _as_tuple(value: Any) -> Any:
    return tuple(map(_as_tuple, value)) if isinstance(value, list) else value
