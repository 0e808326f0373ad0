"""What an option gives each vertex or edge: from an attribute, a dict or a function."""

from __future__ import annotations

import inspect
from collections import Counter
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from storyplan.errors import InputError
from storyplan.render.style.options import Style
from storyplan.render.text.cleaning import clean

if TYPE_CHECKING:
    import networkx as nx

    from storyplan.core.story import Attributes, Story

VERTEX_OPTIONS = ("label", "color_by", "size_by")
EDGE_OPTIONS = ("edge_label", "edge_color_by", "width_by")
_MOST_LISTED = 20


@dataclass(frozen=True)
class Elements:
    """The vertices and edges of a graph or a story, with their attributes.

    A `partial` graph is a piece of the user's, so it may lack what an option names.
    """

    vertices: Mapping[Any, Attributes]
    edges: Sequence[tuple[Any, Any, Attributes]]
    partial: bool = False

    @classmethod
    def of_graph(cls, graph: nx.Graph) -> Elements:
        return cls(dict(graph.nodes(data=True)), list(graph.edges(data=True)))

    @classmethod
    def of_story(cls, story: Story, partial: bool = False) -> Elements:
        vertices = {vertex: story.attributes.get(vertex, {}) for vertex in story.order}
        return cls(vertices, [(e.source, e.target, e.attributes) for e in story.edges], partial)

    def values(self, style: Style, option: str) -> list[Any] | None:
        """A value, or None, for each vertex or edge. None where the option asks for nothing."""
        source, of_edges = getattr(style, option), option in EDGE_OPTIONS
        if source is None or not (self.edges if of_edges else self.vertices):
            return None
        rows: Sequence[tuple[Any, ...]] = self.edges if of_edges else list(self.vertices.items())
        if isinstance(source, str):
            return self._named(source, option, [row[-1] for row in rows])
        if not isinstance(source, Mapping):
            call = _adapted(source, option, len(rows[0]))
            return [call(row) for row in rows]
        values = _looked_up(source, rows)
        if source and not self.partial and all(value is None for value in values):
            keys = "edges, as pairs of vertices" if of_edges else "vertices"
            first = next(iter(source))
            raise InputError(f"{option}: the dict's keys must be {keys}, not {first!r:.40}")
        return values

    def highlighted(self, style: Style) -> tuple[set[Hashable], set[frozenset[Hashable]]]:
        """The vertices and the edges that `--highlight` names."""
        vertices, edges = set(), set()
        for item in style.highlight:
            if (vertex := self._vertex(item)) is not None:
                vertices.add(vertex)
            elif edge := self._edge(item):
                edges.add(edge)
            elif not self.partial:
                raise InputError(f"--highlight: there is no vertex or edge {item!r:.60}")
        return vertices, edges

    def _named(self, key: str, option: str, rows: list[Attributes]) -> list[Any] | None:
        values = [row.get(key) for row in rows]
        if any(value is not None for value in values) or (key == "label" and "label" in option):
            return values
        if spelled := {name for row in rows for name in row if str(name).lower() == key.lower()}:
            return [
                row.get(min(spelled, key=str)) for row in rows
            ]  # a table's "Weight" is "weight"
        if key == "none":
            return [""] * len(rows) if "label" in option else None
        if key == "id" and option == "label":
            return values
        if key == "degree" and option in VERTEX_OPTIONS:
            degrees = Counter(vertex for pair in self._pairs if len(pair) == 2 for vertex in pair)
            return [degrees[vertex] for vertex in self.vertices]
        if self.partial:
            return None
        known = sorted({clean(str(name)) for row in rows for name in row})[:_MOST_LISTED]
        kind = "edge" if option in EDGE_OPTIONS else "vertex"
        more = ["id"] * (option == "label") + ["degree"] * (kind == "vertex") + ["none"]
        choices = ", ".join(dict.fromkeys([*known, *more]))
        raise InputError(
            f"{flag(option)}: no {kind} has the attribute {key!r}; choose from {choices}"
        )

    def _vertex(self, item: object) -> Hashable | None:
        if isinstance(item, Hashable) and not isinstance(item, tuple) and item in self.vertices:
            return item
        return self._by_name.get(str(item))

    def _edge(self, item: object) -> frozenset[Hashable] | None:
        ways: list[Sequence[object]] = [item] if isinstance(item, tuple | list) else []
        if isinstance(item, str):  # an id may hold commas of its own
            cuts = [k for k, char in enumerate(item) if char == ","]
            ways = [(item[:k].strip(), item[k + 1 :].strip()) for k in cuts]
        pairs = (frozenset(map(self._vertex, way)) for way in ways if len(way) == 2)
        return next((pair for pair in pairs if pair in self._pairs), None)

    @cached_property
    def _by_name(self) -> dict[str, Hashable]:
        """By id, and failing that by label, which is all that a reader of the picture knows."""
        labels = {str(own["label"]): v for v, own in self.vertices.items() if "label" in own}
        return labels | {str(vertex): vertex for vertex in self.vertices}

    @cached_property
    def _pairs(self) -> set[frozenset[Hashable]]:
        return {frozenset(edge[:2]) for edge in self.edges}


def flag(option: str) -> str:
    return "--" + option.replace("_", "-")


def _looked_up(source: Mapping[Any, Any], rows: Sequence[tuple[Any, ...]]) -> list[Any]:
    """A loaded plan's vertices are strings, so keys are also matched by how they are spelled."""
    if len(rows[0]) == 2:
        spelled = {str(key): value for key, value in source.items()}
        return [source.get(vertex, spelled.get(str(vertex))) for vertex, _ in rows]
    pairs = {
        (str(key[0]), str(key[1])): value
        for key, value in source.items()
        if isinstance(key, tuple) and len(key) in (2, 3)  # a multigraph's edges have a key too
    }
    return [pairs.get((str(u), str(v)), pairs.get((str(v), str(u)))) for u, v, _ in rows]


def _adapted(function: Callable[..., Any], option: str, size: int) -> Callable[[Any], Any]:
    """A function of a vertex or of an edge's ends, which may take the attributes as well."""
    forms: list[Callable[[Any], Any]] = [lambda row: row[:-1], lambda row: row]
    if size == 3:
        forms.append(lambda row: (row[:2],))
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):  # built-in functions may have none
        return lambda row: function(*row[:-1])
    for form in forms:
        try:
            signature.bind(*form((None,) * size))
        except TypeError:
            continue
        break
    else:
        wanted = "an edge's two ends" if size == 3 else "a vertex"
        raise InputError(f"{option}: the function must take {wanted}")
    return lambda row: function(*form(row))
