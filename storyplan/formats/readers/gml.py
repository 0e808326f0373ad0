"""GML as Newman, igraph, yEd, Gephi, Cytoscape and networkx write it.

networkx refuses a file with no labels, equal labels or a repeated edge, and any that is not ASCII.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from storyplan.formats import limits
from storyplan.formats.builder import Attributes, Builder
from storyplan.formats.faults import Fault, quoted
from storyplan.formats.looks import edge_looks, vertex_looks
from storyplan.formats.markup import label_text, unescape
from storyplan.formats.values import TRUTHS, is_whole, typed

# A quote ends a string only before a gap or a bracket: some tools leave inner quotes unescaped.
_PAIR = re.compile(
    r"""(?:\s|\#[^\n]*+)*+
    (?: (?P<close>\]) | (?P<end>\Z)
      | (?P<key>[^\s\[\]"]++) \s*+
        (?: (?P<open>\[)
          | "(?P<string>(?:[^"\\]++|\\"(?![ \t]*(?:\n|\]))|\\|"(?![\s\]]|\Z))*+)"
          | (?P<bare>[^\s\[\]"]++) )?
      | (?P<stray>.))""",
    re.X,
)
_NAMES = ("id", "source", "target", "label", "name", "gid", "text")
_DRAWING = ("graphics", "labelgraphics")


class _List(dict[str, Any]):
    """The pairs between two brackets. A key that comes again gathers its values in a list."""

    line = 0

    def add(self, key: str, value: Any) -> None:
        if key not in self:
            self[key] = value
        elif isinstance(self[key], list):
            self[key].append(value)
        else:
            self[key] = [self[key], value]

    def part(self, key: str) -> _List:
        value = _first(self.get(key))
        return value if isinstance(value, _List) else _List()


def read(text: str) -> Iterator[Builder]:
    builder = Builder()
    groups: set[str] = set()
    from_yed = bool(re.match(r'\s*Creator\s+"yFiles', text))
    for key, item in _lists(text):
        if key == "node":
            _add_vertex(builder, item, groups)
        elif key == "edge":
            _add_edge(builder, item, from_yed)
        else:
            if not TRUTHS.get(str(_first(item.get("directed"))).lower()):
                builder.undirect()
            builder.name = str(_first(item.get("label") or item.get("name")) or "")
            builder.drop_groups(groups)
            yield builder
            builder, groups = Builder(), set()


def _lists(text: str) -> Iterator[tuple[str, _List]]:
    """Each node and edge of a graph, and then that graph, as their brackets close."""
    stack = [("", _List())]
    line, counted_to = 1, 0
    for match in _PAIR.finditer(text):
        kind = match.lastgroup or "end"
        start = match.start(kind)
        line += text.count("\n", counted_to, start)
        counted_to = start
        key = match["key"] or ""
        if key.lower() in (*_NAMES, *_DRAWING, "graph", "node", "edge", "directed"):
            key = key.lower() if key.lower() not in stack[-1][1] else key
        if kind == "string":
            stack[-1][1].add(key, unescape(match[kind].replace('\\"', '"')))
        elif kind == "bare":
            stack[-1][1].add(key, match[kind] if key in _NAMES else typed(match[kind]))
        elif kind == "open":
            limits.check_nesting(len(stack), line)
            stack.append((key, _List()))
            stack[-1][1].line = line
        elif kind == "close" and len(stack) > 1:
            key, item = stack.pop()
            if (key, len(stack)) == ("graph", 1) or (
                key in ("node", "edge") and len(stack) == 2 and stack[1][0] == "graph"
            ):
                yield key, item
            else:
                stack[-1][1].add(key, item)
        elif kind == "key":
            unclosed = text.startswith('"', match.end())
            raise Fault(
                f"{quoted(key)} has {'an unclosed quote' if unclosed else 'no value'}", line
            )
        elif kind != "end":
            raise Fault(f"expected a key, but found {quoted(match[kind])}", line)
    if len(stack) > 1:
        raise Fault(f"the '[' of this {quoted(stack[-1][0])} is never closed", stack[-1][1].line)


def _first(value: Any) -> Any:
    return value[0] if isinstance(value, list) else value


def _id(item: _List, kind: str, *keys: str) -> str:
    value = next((_first(item[key]) for key in keys if key in item), None)
    if not isinstance(value, str):
        raise Fault(f"this {kind} has no {keys[0]}", item.line)
    return value


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _plain(part) for key, part in value.items()}
    if isinstance(value, list):
        return [_plain(part) for part in value if part != "_networkx_list_start"]
    return value


def _attributes(item: _List, *spent: str) -> Attributes:
    attributes = {key: _plain(item[key]) for key in item if key not in (*spent, *_DRAWING, "label")}
    label = _first(item.get("label")) or item.part("labelgraphics").get("text")
    if isinstance(label, str) and (label := label_text(label)):
        attributes["label"] = label
    return attributes


def _add_vertex(builder: Builder, node: _List, groups: set[str]) -> None:
    vertex = _id(node, "node", "id", "label", "name")
    attributes, graphics = _attributes(node, "id"), node.part("graphics")
    for ours, theirs in (("fill", "fill"), ("stroke", "outline"), ("shape", "type")):
        if theirs in graphics:
            attributes[ours] = _plain(graphics[theirs])
    builder.declare(vertex, vertex_looks(attributes), node.line)
    if node.get("isGroup") == 1:
        groups.add(vertex)


def _add_edge(builder: Builder, edge: _List, from_yed: bool) -> None:
    source, target = (_end(builder, edge, key) for key in ("source", "target"))
    attributes, graphics = _attributes(edge, "source", "target"), edge.part("graphics")
    if "fill" in graphics:
        attributes["stroke"] = _plain(graphics["fill"])
    edge_looks(attributes)
    if from_yed and graphics:
        heads = "sourceArrow" in graphics, "targetArrow" in graphics or "arrow" in graphics
        builder.link_by_arrowheads(source, target, heads, attributes, edge.line)
    else:
        builder.link(source, target, True, attributes, edge.line)


def _end(builder: Builder, edge: _List, key: str) -> str:
    """Ids are numbers in GML, so an edge may spell vertex 7 as 07 or 7.0."""
    end = _id(edge, "edge", key)
    if end not in builder.vertices and is_whole(digits := end.removesuffix(".0")):
        return str(int(digits)) if str(int(digits)) in builder.vertices else end
    return end
