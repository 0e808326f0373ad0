"""Mermaid flowcharts, alone or in Markdown. Styles apply once the whole chart is read."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from storyplan.formats import limits
from storyplan.formats.builder import Attributes, Builder
from storyplan.formats.faults import Fault, line_at, quoted
from storyplan.formats.readers import mermaid_looks, mermaid_source
from storyplan.formats.readers.mermaid_links import Link, link_at
from storyplan.formats.readers.mermaid_looks import BRACKETS

_BETWEEN = re.compile(r"(?:[\s;]|%%\{(?s:.*?)\}%%|%%.*+)*+")
_END = re.compile(r"[^\S\n]*+(?=[;\n]|%%|\Z)")
_ID = re.compile(
    r"""(?:[\w!#$&'*+.`?\\/]|[^\x00-\x7f\s–—→⟶“”]|%(?!%)|-(?![->.])|=(?!=)|:(?![:\s])|,(?=\w))++"""
)
_KEYWORD = re.compile(
    r"(?:end(?=[^\S\n]*(?:[;\n]|%%|\Z))|subgraph(?![^\s;\"])|acc(?:Title|Descr)(?=\s*[:{])"
    r"|(?:direction|classDef|class|style|linkStyle|click)(?=[^\S\n]+(?![-=~&<]|[ox]--)\S))"
)
_REST = re.compile(r'(?:"[^"]*"|#\w+;(?=.*\])|%(?!%)|[^;\n%])*+')
_DIRECTION = re.compile(r"[^\S\n]+(TB|TD|BT|LR|RL|[<>^v])(?![^\s;%])", re.I)
_DIRECTIONS = {"TD": "TB", "V": "TB", "^": "BT", ">": "LR", "<": "RL"}
_OPENING = re.compile(r"[^\S\n]*(?=[\[({])|(?=>)")
_CLASS = re.compile(r":::(\w+(?:-\w+)*)")
_DATA = re.compile(r'@\{((?:"[^"]*"|[^"{}])*+)\}')
_DATUM = re.compile(r"""(\w+)\s*:\s*("[^"]*"|'[^']*'|[^,\n]*)""")
_AND = re.compile(r"[^\S\n]*&\s*")


@dataclass
class _Subgraph:
    name: str
    line: int
    mentioned: list[str] = field(default_factory=list)


def read(text: str) -> Iterator[Builder]:
    chart, count = mermaid_source.first_flowchart(text)
    builder = _FlowchartParser(chart).chart()
    if count > 1:
        builder.notes.append(f"read the first of {count:,} flowcharts")
    yield builder


class _FlowchartParser:
    def __init__(self, text: str) -> None:
        self._text, self._at = text, 0
        self._line, self._counted_to = 1, 0
        self._builder = Builder()
        self._looks = self._builder.looks
        self._shapes: dict[str, str] = {}
        self._links: list[tuple[str, str, Link, int]] = []
        self._link_ids: set[str] = set()
        self._open: list[_Subgraph] = []
        self._subgraphs: dict[str, Attributes] = {}
        self._parents: dict[str, str] = {}
        self._classes: dict[str, list[str]] = {}
        # The style lists of each class, each vertex, and each link by its number.
        self._styles: dict[str, dict[str, list[str]]] = {
            "classDef": {},
            "style": {},
            "linkStyle": {},
        }

    def chart(self) -> Builder:
        self._heading()
        while self._take(_BETWEEN) and self._at < len(self._text):
            self._line += self._text.count("\n", self._counted_to, self._at)
            self._counted_to = self._at
            if keyword := self._take(_KEYWORD):
                self._command(keyword[0])
            else:
                self._chain()
        if self._open:
            raise Fault("this subgraph has no 'end'", self._open[-1].line)
        self._finish_vertices()
        self._finish_links()
        self._builder.group(self._subgraphs, self._parents)
        return self._builder

    def _heading(self) -> None:
        opening = self._take(mermaid_source.OPENING)
        assert opening
        front = opening["front"] or ""
        if title := re.search(r"(?m)^[ \t]*title:[ \t]*(['\"]?)(.+?)\1[ \t]*$", front):
            self._builder.about["title"] = title[2]
        if "config:" in front or "%%{" in self._text:
            self._looks.omit("Mermaid's theme and settings")
        direction = given[1].upper() if (given := self._take(_DIRECTION)) else "TB"
        self._builder.about["direction"] = _DIRECTIONS.get(direction, direction)

    def _command(self, keyword: str) -> None:
        if keyword.startswith("acc"):
            self._take(re.compile(r"\s*\{[^{}]*\}|.*"))
            return
        rest = (self._take(_REST) or [""])[0].strip()
        if keyword == "subgraph":
            self._open_subgraph(rest)
        elif keyword == "end":
            self._close_subgraph()
        elif keyword == "click":
            self._looks.omit("links and tooltips")
        elif keyword == "direction":
            if _DIRECTIONS.get(rest, rest) != self._builder.about["direction"]:
                self._looks.omit("the directions of subgraphs")
        else:
            self._add_style(keyword, rest)

    def _add_style(self, keyword: str, rest: str) -> None:
        parts = re.fullmatch(r"([^\s,]+(?:\s*,\s*[^\s,]+)*+)\s+(.+)", rest)
        if not parts or (keyword != "class" and not re.search(":|^interpolate", parts[2])):
            wanted = "a class" if keyword == "class" else "a style such as fill:#fff"
            raise Fault(f"expected names and then {wanted} after '{keyword}'", self._line)
        for name in re.split(r"\s*,\s*", parts[1]):
            if keyword == "class":
                self._classes.setdefault(name, []).extend(re.split(r"[\s,]+", parts[2]))
            else:
                self._styles[keyword].setdefault(name, []).append(parts[2])

    def _open_subgraph(self, rest: str) -> None:
        limits.check_nesting(len(self._open) + 1, self._line)
        rest, *classes = rest.split(":::")
        titled = re.fullmatch(r'([^"\[]+)\[(.*)\]', rest, re.S)
        name = (titled[1] if titled else rest).strip('" \t') or f"subgraph {self._line}"
        self._subgraphs[name] = mermaid_looks.label(titled[2] if titled else rest, self._looks)
        self._classes.setdefault(name, []).extend(classes)
        self._mention(name)
        self._open.append(_Subgraph(name, self._line))

    def _close_subgraph(self) -> None:
        """As in Mermaid, a vertex belongs to the first subgraph that ends after naming it."""
        if not self._open:
            raise Fault("this 'end' closes no subgraph", self._line)
        subgraph = self._open.pop()
        around = {subgraph.name, *(outer.name for outer in self._open)}
        for vertex in subgraph.mentioned:
            if vertex not in around:
                self._parents.setdefault(vertex, subgraph.name)

    def _mention(self, vertex: str) -> None:
        self._builder.vertex(vertex, line=self._line)
        if self._open:
            self._open[-1].mentioned.append(vertex)

    def _chain(self) -> None:
        """`A & B --> C -- text --> D`, or vertices alone."""
        tails = self._vertices()
        while link := link_at(self._text, self._at):
            self._at = link.end
            self._link_ids.add(link.name)
            heads = self._vertices()
            limits.check_edges(len(self._links) + len(tails) * len(heads), self._line)
            self._links += [(tail, head, link, self._line) for tail in tails for head in heads]
            tails = heads
        if not self._take(_END):
            raise self._unexpected("a link such as '-->', or the end of the line")

    def _vertices(self) -> list[str]:
        found = self._vertex()
        while self._take(_AND):
            found += self._vertex()
        return found

    def _vertex(self) -> list[str]:
        """Empty for a link's id, which may be given settings as a vertex is."""
        name = self._take(_ID)
        if not name or name[0] == "&":
            self._at -= bool(name)
            raise self._unexpected("the id of a vertex")
        vertex = name[0]
        if vertex in self._link_ids and self._take(_DATA):
            self._looks.omit("the curves and animation of links")
            return []
        self._mention(vertex)
        if self._take(_OPENING):
            self._shapes[vertex], text = self._bracketed()
            self._set_label(vertex, text)
        while more := self._take(_CLASS) or self._take(_DATA):
            if more.re is _CLASS:
                self._classes.setdefault(vertex, []).append(more[1])
            else:
                self._set_data(vertex, more[1])
        return [vertex]

    def _bracketed(self) -> tuple[str, str]:
        """The shape and its text. Unquoted text cannot hold the bracket that opened it."""
        for opening, closings in BRACKETS.items():
            if self._text.startswith(opening, self._at):
                own = re.escape(opening[0] + next(iter(closings))[-1]).removeprefix(">")
                inside = rf'\s*"[^"]*+"\s*|[^{own}\n]*?|(?:(?!--|==)[^{own}])*?'
                closing = "|".join(map(re.escape, closings))
                if found := self._take(re.compile(f"{re.escape(opening)}({inside})({closing})")):
                    return closings[found[2]], found[1]
        cause = f"this {quoted(self._text[self._at])} is not closed, or its text needs quotes"
        raise Fault(cause, line_at(self._text, self._at))

    def _set_label(self, vertex: str, text: str) -> None:
        self._builder.vertices[vertex].pop("rich_label", None)
        self._builder.vertex(vertex, mermaid_looks.label(text, self._looks), self._line)

    def _set_data(self, vertex: str, data: str) -> None:
        for key, value in _DATUM.findall(data):
            if key == "label":
                self._set_label(vertex, value.strip().strip("'"))
            elif key == "shape":
                self._shapes[vertex] = value.strip("'\" ")
            elif key in ("icon", "img"):
                self._looks.omit("icons" if key == "icon" else "images")

    def _finish_vertices(self) -> None:
        for vertex, attributes in self._builder.vertices.items():
            attributes |= self._subgraphs.get(vertex, {})
            mermaid_looks.set_shape(attributes, self._shapes.get(vertex, "rectangle"), self._looks)
            styles = self._class_styles(vertex, by_default=vertex not in self._subgraphs)
            styles += self._styles["style"].get(vertex, ())
            mermaid_looks.set_styles(attributes, styles, False, self._looks)
            if classes := self._classes.get(vertex):
                attributes["class"] = " ".join(classes)

    def _finish_links(self) -> None:
        own = self._styles["linkStyle"]
        for number, (tail, head, link, line) in enumerate(self._links):
            attributes = link.attributes(self._looks)
            styles = self._class_styles(link.name, by_default=False)
            styles += [*own.get("default", ()), *own.get(str(number), ())]
            mermaid_looks.set_styles(attributes, styles, True, self._looks)
            self._builder.link_by_arrowheads(tail, head, link.arrowheads, attributes, line)

    def _class_styles(self, name: str, by_default: bool) -> list[str]:
        classes = ["default"] * by_default + self._classes.get(name, [])
        return [style for each in classes for style in self._styles["classDef"].get(each, ())]

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if match := pattern.match(self._text, self._at):
            self._at = match.end()
        return match

    def _unexpected(self, wanted: str) -> Fault:
        rest = self._text[self._at : self._at + 200].partition("\n")[0].strip()
        found = quoted(rest) if rest else "nothing"
        return Fault(f"expected {wanted}, but found {found}", line_at(self._text, self._at))
