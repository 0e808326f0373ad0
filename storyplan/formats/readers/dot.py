"""Graphviz's DOT language, by recursive descent.

Graphviz's own parser needs system libraries that a fresh machine may lack, and stops after the
first graph. This one gives the same graph everywhere; the tests hold it against Graphviz's.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from storyplan.formats import limits
from storyplan.formats.builder import Attributes, Builder
from storyplan.formats.faults import Fault, quoted
from storyplan.formats.readers.dot_attributes import edge_attributes, vertex_attributes
from storyplan.formats.readers.dot_tokens import Token, tokens


@dataclass
class _Scope:
    """A graph or subgraph: its defaults, its vertices in order, and its named subgraphs."""

    defaults: dict[str, Attributes]
    depth: int = 0
    members: dict[str, None] = field(default_factory=dict)
    children: dict[str, "_Scope"] = field(default_factory=dict)
    own_defaults: dict[str, Attributes] = field(default_factory=lambda: {"node": {}, "edge": {}})


def read(text: str) -> Iterator[Builder]:
    return _Parser(text).graphs()


class _Parser:
    def __init__(self, text: str) -> None:
        self._tokens = tokens(text)
        self._next = next(self._tokens)

    def graphs(self) -> Iterator[Builder]:
        yield self._graph()
        while self._next.kind != "end":
            if not self._skip(";"):
                yield self._graph()

    def _graph(self) -> Builder:
        self._skip("strict")
        self._directed = self._take("'graph' or 'digraph'", "graph", "digraph").kind == "digraph"
        name = self._id() if self._next.kind == "id" else ""
        self._vertices: dict[str, tuple[Attributes, int]] = {}
        self._builder = builder = Builder("" if re.fullmatch(r"[Gg]|%\d+", name) else str(name))
        self._body(_Scope({"node": {}, "edge": {}}))
        for vertex, (given, line) in self._vertices.items():
            builder.vertex(vertex, vertex_attributes(vertex, given, name), line)
        return builder

    def _body(self, scope: _Scope) -> None:
        limits.check_nesting(scope.depth, self._next.line)
        opening = self._take("'{'", "{")
        while not self._skip("}"):
            if self._next.kind == "end":
                raise Fault("this '{' is never closed", opening.line)
            if not self._skip(";"):
                self._statement(scope)

    def _statement(self, scope: _Scope) -> None:
        kind, _, line = self._next
        if kind in ("graph", "node", "edge"):
            self._skip(kind)
            if self._next.kind != "[":
                self._take(f"'[' after the keyword '{kind}' (as a name it needs quotes)", "[")
            given = self._attributes()
            if kind != "graph":
                scope.defaults[kind] = scope.defaults[kind] | given
                scope.own_defaults[kind] |= given
            return
        first = self._id() if kind == "id" else None
        if first is not None and self._skip("="):
            self._id()
            return
        groups = [self._group(scope, first)]
        while self._skip("--") or self._skip("->"):
            groups.append(self._group(scope))
        given = self._attributes()
        if len(groups) > 1:
            self._join(groups, scope.defaults["edge"] | given, line)
        elif first is not None:
            for vertex in groups[0]:
                self._vertices[vertex][0].update(given)

    def _join(self, groups: list[list[str]], given: Attributes, line: int) -> None:
        edges = self._builder.edges
        limits.check_edges(len(edges) + sum(len(a) * len(b) for a, b in pairwise(groups)), line)
        direction = given.get("dir", "forward" if self._directed else "none")
        attributes = edge_attributes(given)
        for tails, heads in pairwise(groups):
            if direction == "back":
                tails, heads = heads, tails
            edges += [(u, v, direction != "none", dict(attributes)) for u in tails for v in heads]

    def _group(self, scope: _Scope, first: str | None = None) -> list[str]:
        """One side of an edge: a subgraph, or vertices with commas between."""
        if first is None and self._next.kind in ("subgraph", "{"):
            return self._subgraph(scope)
        group = [self._vertex(scope, self._id() if first is None else first)]
        while self._skip(","):
            group.append(self._vertex(scope, self._id()))
        return group

    def _vertex(self, scope: _Scope, name: str) -> str:
        vertex = str(name)
        if vertex not in self._vertices:
            self._vertices[vertex] = (dict(scope.defaults["node"]), self._next.line)
        scope.members[vertex] = None
        while self._skip(":"):
            self._id()
        return vertex

    def _subgraph(self, scope: _Scope) -> list[str]:
        name = self._id() if self._skip("subgraph") and self._next.kind == "id" else None
        child = _Scope({}, scope.depth + 1)
        if name is not None:
            child = scope.children.setdefault(name, child)
        child.defaults = {key: scope.defaults[key] | own for key, own in child.own_defaults.items()}
        if name is None or self._next.kind == "{":
            self._body(child)
        scope.members.update(child.members)
        return list(child.members)

    def _attributes(self) -> Attributes:
        given: Attributes = {}
        while self._skip("["):
            while not self._skip("]"):
                if not (self._skip(",") or self._skip(";")):
                    key = str(self._id("an attribute or ']'"))
                    given[key] = self._id() if self._skip("=") else "true"
        return given

    def _id(self, expected: str = "a name") -> str:
        parts = [self._take(expected, "id").text]
        while self._skip("+"):
            parts.append(self._take("a quoted string", "id").text)
        return parts[0] if len(parts) == 1 else "".join(parts)

    def _skip(self, kind: str) -> bool:
        found = self._next.kind == kind
        if found:
            self._next = next(self._tokens)
        return found

    def _take(self, expected: str, *kinds: str) -> Token:
        token = self._next
        if token.kind not in kinds:
            found = "the end of the file" if token.kind == "end" else quoted(token.text)
            raise Fault(f"expected {expected}, but found {found}", token.line)
        self._next = next(self._tokens)
        return token
