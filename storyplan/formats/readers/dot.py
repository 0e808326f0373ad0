"""Graphviz's DOT language, by recursive descent.

Graphviz's own parser needs system libraries that a fresh machine may lack, and stops after the
first graph. This one gives the same graph everywhere; the tests hold it against Graphviz's.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise, product

from storyplan.formats import limits
from storyplan.formats.builder import Attributes, Builder
from storyplan.formats.colors import graphviz_color
from storyplan.formats.faults import Fault, quoted
from storyplan.formats.groups import nested_groups
from storyplan.formats.looks import Looks
from storyplan.formats.readers import dot_attributes
from storyplan.formats.readers.dot_tokens import Html, Token, tokens
from storyplan.formats.values import TRUTHS

# Graphviz must open no file that this one names, nor choose another encoding or program.
_WITHHELD = ("image", "imagepath", "shapefile", "fontpath", "charset", "layout")
_IMAGE = re.compile(r"<\s*/?\s*img\b(?:[^<>\"']|\"[^\"]*\"|'[^']*')*+>", re.I)
# What a cluster does not take over from the graph around it.
_NOT_INHERITED = ("label", "bgcolor", "cluster")
_OWN_TO_AN_EDGE = (*dot_attributes.EDGE_LABELS, "weight", "pos", "lp")


@dataclass
class _Scope:
    """A graph or subgraph: its defaults, attributes, vertices in order, and subgraphs."""

    defaults: dict[str, Attributes]
    depth: int = 0
    name: str = ""
    attributes: Attributes = field(default_factory=dict)
    members: dict[str, None] = field(default_factory=dict)
    children: dict[str | int, "_Scope"] = field(default_factory=dict)
    own_defaults: dict[str, Attributes] = field(default_factory=lambda: {"node": {}, "edge": {}})


def read(text: str) -> Iterator[Builder]:
    return _DotParser(text).graphs()


def _clusters(root: _Scope, looks: Looks) -> list[Attributes]:
    """A vertex that two clusters claim stays in the first, as in Graphviz."""
    boxes: dict[str, Attributes] = {}
    parents: dict[str, str] = {}
    homes: dict[str, str] = {}

    def visit(scope: _Scope, outer: str) -> None:
        for child in scope.children.values():
            is_cluster = child.name.lower().startswith("cluster") or TRUTHS.get(
                child.attributes.get("cluster", "").lower()
            )
            name = child.name or f"cluster {len(boxes) + 1}"
            box = is_cluster and dot_attributes.cluster_attributes(name, child.attributes, looks)
            if box:
                name = name if name not in boxes else f"{name} {len(boxes) + 1}"
                boxes[name], parents[name] = box, outer
                homes.update((v, name) for v in child.members if homes.get(v, "") == outer)
            visit(child, name if box else outer)

    visit(root, "")
    return nested_groups(boxes, parents, homes.items())


class _DotParser:
    def __init__(self, text: str) -> None:
        self._text = text
        self._tokens = tokens(text)
        self._next = next(self._tokens)

    def graphs(self) -> Iterator[Builder]:
        yield self._graph()
        while self._next.kind != "end":
            if not self._skip(";"):
                yield self._graph()

    def _graph(self) -> Builder:
        start = self._next.start
        self._cuts: list[tuple[int, int, str]] = []
        self._skip("strict")
        self._directed = self._take("'graph' or 'digraph'", "graph", "digraph").kind == "digraph"
        self._name = name = self._id() if self._next.kind == "id" else ""
        self._vertices: dict[str, Attributes] = {}
        self._edge_styles: dict[object, tuple[bool, bool, Attributes]] = {}
        self._lines: list[int] = []
        self._builder = builder = Builder("" if re.fullmatch(r"[Gg]|%\d+", name) else str(name))
        builder.looks = looks = Looks(graphviz_color)
        self._body(root := _Scope({"node": {}, "edge": {}}))
        vertices = dot_attributes.vertices_of(self._vertices, name, looks)
        for (vertex, attributes), line in zip(vertices.items(), self._lines, strict=True):
            builder.vertex(vertex, attributes, line)
        builder.about = dot_attributes.graph_attributes(name, root.attributes, looks)
        if groups := _clusters(root, looks):
            builder.about["groups"] = groups
        builder.about["dot_source"] = self._source(start, self._next.start)
        return builder

    def _source(self, start: int, end: int) -> str:
        """This graph's text, less what is withheld from Graphviz."""
        pieces = []
        for cut_start, cut_end, replacement in self._cuts:
            if cut_start >= start:
                pieces += [self._text[start:cut_start], replacement]
                start = cut_end
        return "".join([*pieces, self._text[start:end]])

    def _body(self, scope: _Scope) -> None:
        limits.check_nesting(scope.depth, self._next.line)
        opening = self._take("'{'", "{")
        while not self._skip("}"):
            if self._next.kind == "end":
                raise Fault("this '{' is never closed", opening.line)
            if not self._skip(";"):
                self._statement(scope)

    def _statement(self, scope: _Scope) -> None:
        kind, line, start = self._next.kind, self._next.line, self._next.start
        if kind in ("graph", "node", "edge"):
            self._skip(kind)
            if self._next.kind != "[":
                self._take(f"'[' after the keyword '{kind}' (as a name it needs quotes)", "[")
            given = self._attributes()
            if kind == "graph":
                scope.attributes |= given
            else:
                scope.defaults[kind] = scope.defaults[kind] | given
                scope.own_defaults[kind] |= given
            return
        first = self._id() if kind == "id" else None
        if first is not None and self._next.kind == "=":
            scope.attributes[first] = self._value(first, start)
            return
        groups = [self._group(scope, first)]
        while self._skip("--") or self._skip("->"):
            groups.append(self._group(scope))
        given = self._attributes()
        if len(groups) > 1:
            self._join(groups, scope.defaults["edge"] | given, line)
        elif first is not None:
            for vertex in groups[0]:
                self._vertices[vertex].update(given)

    def _join(self, groups: list[list[str]], given: Attributes, line: int) -> None:
        edges = self._builder.edges
        limits.check_edges(len(edges) + sum(len(a) * len(b) for a, b in pairwise(groups)), line)
        for tails, heads in pairwise(groups):
            for u, v in product(tails, heads):
                at_tail, at_head, attributes = self._edge(given, u, v)
                ends = (v, u) if at_tail and not at_head else (u, v)
                edges.append((*ends, at_tail or at_head, dict(attributes)))

    def _edge(self, given: Attributes, tail: str, head: str) -> tuple[bool, bool, Attributes]:
        """An edge's two arrowheads and its attributes. Most edges share all but their label."""
        if not given:
            return False, self._directed, {}
        shared = dict(given)
        own = {key: shared.pop(key) for key in given if key in _OWN_TO_AN_EDGE}
        style = tuple(shared.items())
        looks = self._builder.looks
        if style not in self._edge_styles:
            heads = dot_attributes.arrowheads(given, self._directed, looks)
            pen = dot_attributes.edge_style(shared, looks)
            self._edge_styles[style] = (*heads, pen | {"dir": "both"} if all(heads) else pen)
        at_tail, at_head, attributes = self._edge_styles[style]
        if own:
            sign = "->" if self._directed else "--"
            names = {"T": tail, "H": head, "E": tail + sign + head, "G": self._name}
            attributes = attributes | dot_attributes.edge_text(own, names, looks)
        return at_tail, at_head, attributes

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
            self._vertices[vertex] = dict(scope.defaults["node"])
            self._lines.append(self._next.line)
        scope.members[vertex] = None
        while self._skip(":"):
            self._builder.looks.omit("ports")
            self._id()
        return vertex

    def _subgraph(self, scope: _Scope) -> list[str]:
        name = self._id() if self._skip("subgraph") and self._next.kind == "id" else None
        inherited = {k: v for k, v in scope.attributes.items() if k not in _NOT_INHERITED}
        child = _Scope({}, scope.depth + 1, name or "", inherited)
        child = scope.children.setdefault(self._next.start if name is None else name, child)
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
                    start = self._next.start
                    key = str(self._id("an attribute or ']'"))
                    given[key] = self._value(key, start) if self._next.kind == "=" else "true"
        return given

    def _value(self, key: str, key_start: int) -> str:
        """What follows the `=` after a key."""
        if key in _WITHHELD:
            self._cuts.append((key_start, self._next.start, "withheld"))
        self._skip("=")
        start = self._next.start
        value = self._id()
        if isinstance(value, Html) and _IMAGE.search(value):
            self._cuts.append((start, self._next.start, f"<{_IMAGE.sub(' ', value)}> "))
        return value

    def _id(self, expected: str = "a name") -> str:
        parts = [self._take(expected, "id").text]
        if self._next.kind != "+":
            return parts[0]
        while self._skip("+"):
            parts.append(self._take("a quoted string", "id").text)
        return Html("".join(parts)) if all(isinstance(p, Html) for p in parts) else "".join(parts)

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
