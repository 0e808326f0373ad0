"""Where every reader puts what it finds, so that all formats give the same kind of graph."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from operator import itemgetter
from typing import TYPE_CHECKING

from storyplan.formats import limits
from storyplan.formats.faults import Fault, counted, quoted
from storyplan.formats.groups import nested_groups
from storyplan.formats.looks import Attributes, Looks
from storyplan.formats.reading import Reading
from storyplan.formats.text import DecodedText

if TYPE_CHECKING:
    import networkx as nx

Adjacency = dict[str, dict[str, Attributes]]

_LABEL_KEYS = ("label", "name", "shared name", "shared_name", "title")
_LONGEST_JOINED_LABEL = 60  # characters; the labels of further repeats of an edge are left out


class Builder:
    """Collects vertices and edges in the order of the file. `about` becomes `graph.graph`."""

    def __init__(self, name: str = "") -> None:
        self.name = name
        self.format = ""
        self.vertices: dict[str, Attributes] = {}
        self.edges: list[tuple[str, str, bool, Attributes | None]] = []
        self.columns: tuple[str, ...] = ()
        self.notes: list[str] = []
        self.about: Attributes = {}
        self.looks = Looks()
        self.loops = 0
        self.repeats = 0
        # One string a vertex, however often the file spells it: less memory, and faster look-ups.
        self._ends: dict[str, str] = {}
        self._wanted: dict[str, int | None] = {}

    def vertex(
        self, vertex: str, attributes: Attributes | None = None, line: int | None = None
    ) -> None:
        if vertex not in self.vertices:
            limits.check_label(vertex, line)
            limits.check_vertices(len(self.vertices) + 1, line)
            self.vertices[vertex] = {}
        if attributes:
            self.vertices[vertex].update(attributes)
            _settle_label(self.vertices[vertex], line)

    def declare(self, vertex: str, attributes: Attributes, line: int | None = None) -> None:
        """Add a vertex of a format that lists each once. An exact repeat does no harm."""
        if vertex in self.vertices:
            _settle_label(attributes, line)
            if attributes.get("label") != self.vertices[vertex].get("label"):
                raise Fault(f"two different vertices have the id {quoted(vertex)}", line)
        self.vertex(vertex, attributes, line)

    def numbered(self, count: int, line: int | None = None, first: int = 1) -> list[str]:
        """Add the vertices that a file declares by their count alone."""
        limits.check_vertices(count + len(self.vertices), line)
        ids = [str(number) for number in range(first, first + count)]
        self.vertices.update((vertex, {}) for vertex in ids)
        return ids

    def side(self, prefix: str, count: int, mode: int) -> list[str]:
        """Add one side of a bipartite graph whose two sides are each numbered from 1."""
        ids = [f"{prefix}{number}" for number in range(1, count + 1)]
        self.vertices.update((vertex, {"bipartite": mode}) for vertex in ids)
        return ids

    def edge(
        self,
        source: str,
        target: str,
        directed: bool = False,
        attributes: Attributes | None = None,
        line: int | None = None,
    ) -> None:
        """Add an edge, and its ends if they are new."""
        source = self._ends.get(source) or self._new_end(source, line)
        target = self._ends.get(target) or self._new_end(target, line)
        self.edges.append((source, target, directed, attributes))
        if len(self.edges) > limits.EDGES:
            limits.check_edges(len(self.edges), line)

    def _new_end(self, vertex: str, line: int | None) -> str:
        self.vertex(vertex, line=line)
        self._ends[vertex] = vertex
        return vertex

    def link(
        self, source: str, target: str, directed: bool, attributes: Attributes, line: int | None
    ) -> None:
        """Add an edge whose ends the file should declare, before it or after."""
        for end in (source, target):
            if end not in self.vertices:
                self._wanted.setdefault(end, line)
        self.edges.append((source, target, directed, attributes))
        limits.check_edges(len(self.edges), line)

    def link_by_arrowheads(
        self, source: str, target: str, heads: tuple[bool, bool], attributes: Attributes, line: int
    ) -> None:
        """yEd calls every graph directed, and shows by the arrowheads what the author meant."""
        if all(heads):
            attributes["dir"] = "both"
        elif heads[0]:
            source, target = target, source
        self.link(source, target, any(heads), attributes, line)

    def group(self, boxes: Iterable[str], parents: Mapping[str, str]) -> None:
        """Make groups of the vertices that are boxes around others; `parents` has each one's box.

        A box is no vertex, unless an edge ends at it.
        """
        found = {box: self.vertices[box] for box in boxes if box in self.vertices}
        if not found:
            return
        joined = found.keys() & {end for edge in self.edges for end in edge[:2]}
        for box in found.keys() - joined:
            del self.vertices[box]
        homes = [(v, v if v in joined else parents.get(v, "")) for v in self.vertices]
        if groups := nested_groups(found, parents, homes):
            self.about["groups"] = groups
        if empty := len(found) - len(groups):
            self.notes.append(f"left out {counted(empty, 'empty group')}")
        if joined:
            kept = counted(len(joined), "group box", "group boxes")
            self.notes.append(f"kept {kept} as vertices, because edges end there")

    def undirect(self) -> None:
        self.edges = [(source, target, False, data) for source, target, _, data in self.edges]

    def undirect_if_symmetric(self) -> None:
        """For formats that can only spell an edge as two opposite arcs."""
        if not any(edge[2] for edge in self.edges):
            return
        arcs = {edge[:2] for edge in self.edges}
        if any((target, source) not in arcs for source, target in arcs):
            return
        kept: set[tuple[str, str]] = set()
        edges = []
        for source, target, _, attributes in self.edges:
            if source == target or (target, source) not in kept:
                kept.add((source, target))
                edges.append((source, target, False, attributes))
        self.edges = edges

    def miscounted(self, declared: int, things: str, line: int) -> None:
        self.notes.append(
            f"line {line} declares {declared:,} {things}, but the file holds "
            f"{len(self.edges):,}: check that it is whole"
        )

    def reading(self, format: str, text: DecodedText | None) -> Reading:
        graph = self._graph()
        graph.graph.update(self.about)
        if undrawn := self.looks.undrawn:
            graph.graph["undrawn"] = undrawn
        encoding, notes = (text.encoding, text.notes) if text else (None, ())
        understood = (self.format or format, encoding, self.columns, self.loops, self.repeats)
        return Reading(graph, self.name[:200], *understood, (*notes, *self.notes))

    def _graph(self) -> nx.Graph:
        """The simple graph. Among arcs, an edge with no direction has `dir="none"`."""
        self._add_undeclared()
        directed = any(edge[2] for edge in self.edges)
        forward: Adjacency = {vertex: {} for vertex in self.vertices}
        backward: Adjacency = {vertex: {} for vertex in self.vertices} if directed else forward
        # Looked up in bulk, the processor can wait for many memory reads at once.
        outs = list(map(forward.__getitem__, map(itemgetter(0), self.edges)))
        ins = list(map(backward.__getitem__, map(itemgetter(1), self.edges)))
        for (source, target, is_arc, data), out, into in zip(self.edges, outs, ins, strict=True):
            if source == target:
                self.loops += 1
            elif target in out or (directed and not is_arc and source in forward[target]):
                self.repeats += 1
                kept = out[target] if target in out else forward[target][source]
                if (data and "label" in data) or "invisible" in kept:
                    _merge(kept, data or {})
            elif directed and not is_arc:
                out[target] = into[source] = {**(data or {}), "dir": "none"}
            else:
                out[target] = into[source] = data or {}
        self.edges = []
        return assemble(self.vertices, forward, backward if directed else None)

    def _add_undeclared(self) -> None:
        missing = [vertex for vertex in self._wanted if vertex not in self.vertices]
        if missing and self.vertices:
            line = self._wanted[missing[0]]
            self.notes.append(
                f"added {counted(len(missing), 'vertex', 'vertices')} that only edges name, "
                f"such as {quoted(missing[0])}" + (f" on line {line}" if line else "")
            )
        for vertex in missing:
            self.vertex(vertex, line=self._wanted[vertex])


def _merge(kept: Attributes, repeat: Attributes) -> None:
    """One edge stands for its repeats, so it shows if any does, and carries all their labels."""
    if "invisible" in repeat:
        return
    kept.pop("invisible", None)
    old, new = str(kept.get("label", "")), str(repeat.get("label", ""))
    if new and f", {new}, " not in f", {old}, " and not old.endswith("…"):
        new = new if len(old) < _LONGEST_JOINED_LABEL else "…"
        kept["label"] = f"{old}, {new}" if old else new
        kept.pop("rich_label", None)


def assemble(
    vertices: dict[str, Attributes], forward: Adjacency, backward: Adjacency | None = None
) -> nx.Graph:
    """Wrap finished dictionaries as a graph, several times faster than adding edge by edge."""
    import networkx as nx

    graph = nx.Graph() if backward is None else nx.DiGraph()
    graph._node, graph._adj = vertices, forward
    if backward is not None:
        graph._pred = backward
    return graph


def _settle_label(attributes: Attributes, line: int | None) -> None:
    """Make `label` a string, taken from the attribute that the file uses for it."""
    if not isinstance(attributes.get("label"), str):
        spelled = {key.lower(): value for key, value in attributes.items()}
        found = (spelled.get(key) for key in _LABEL_KEYS)
        label = next((v for v in found if isinstance(v, str | int | float) and v != ""), None)
        attributes.pop("label", None)
        if label is None:
            return
        attributes["label"] = str(label)
    limits.check_label(attributes["label"], line)
