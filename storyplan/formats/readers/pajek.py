"""Pajek networks and projects. A vertex's id is its number; its name is its label."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from storyplan.formats.builder import Attributes, Builder
from storyplan.formats.faults import Fault, quoted
from storyplan.formats.looks import Looks, keep_sizes, measure
from storyplan.formats.markup import unescape
from storyplan.formats.readers.pajek_colors import pajek_color
from storyplan.formats.text import lines
from storyplan.formats.values import is_whole, number, numbered_vertex, typed, whole

_WORD = re.compile(r'"(.{0,20000}?)"(?=\s|$)|(\S+)')
_HEADING = re.compile(r"\*\s*([A-Za-z]*)\s*(.*)")
_SHAPES = ("ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman")
_PARAMETERS = ("ic", "bc", "lc", "x_fact", "y_fact", "s_size", "bw", "fos", "url")
_UNDRAWN = {"fos": "font sizes", "font": "fonts", "phi": "turned shapes", "url": "links"}
_UNDRAWN |= dict.fromkeys(("la", "lr", "lphi", "lp"), "the places of labels")
_UNDRAWN |= dict.fromkeys(("k1", "k2", "a1", "a2"), "the bends of edges")
_LINKS = ("arcs", "edges", "arcslist", "edgeslist", "matrix")
_VALUES = ("partition", "vector")
_OTHERS = (*_VALUES, "permutation", "cluster", "hierarchy", "description", "events", "end")


@dataclass
class _Section:
    kind: str
    title: str
    line: int
    rows: list[tuple[int, str]] = field(default_factory=list)


def read(text: str) -> Iterator[Builder]:
    """A project's partitions and vectors become attributes of each network of their size."""
    networks: list[_Network] = []
    columns: list[tuple[str, _Section]] = []
    before = _Section("", "", 0)
    for section in _sections(text):
        if section.kind == "vertices" and before.kind in _VALUES:
            columns.append((re.sub(r"\.(clu|vec)\b.*", "", before.title) or before.kind, section))
        elif section.kind == "vertices" and before.kind not in (
            "permutation",
            "cluster",
            "hierarchy",
        ):
            networks.append(_Network(section, before.title if before.kind == "network" else ""))
        elif section.kind in _LINKS:
            if not networks:
                raise Fault(f"*{section.kind.title()} comes before any *Vertices", section.line)
            networks[-1].add_links(section)
        elif section.kind not in ("network", "vertices", *_OTHERS):
            raise Fault(f"{quoted('*' + section.kind)} is no Pajek section", section.line)
        before = section
    for network in networks:
        for name, section in columns:
            network.add_column(name, section)
        keep_sizes(network.builder.vertices, network.sizes)
        yield network.builder


def _sections(text: str) -> Iterator[_Section]:
    section = None
    for line, content in lines(text, ("%", "#", "/*")):
        if heading := _HEADING.match(content):
            if section:
                yield section
            section = _Section(heading[1].lower(), heading[2].strip('" '), line)
        elif section:
            section.rows.append((line, content))

    if not section:
        raise Fault("has no Pajek section, such as *Vertices")
    yield section


def _words(content: str) -> list[str]:
    if '"' not in content:
        return content.split()
    if content.count('"') > 200:
        return content.replace('"', "").split()
    return [inside or bare for inside, bare in _WORD.findall(content)]


class _Network:
    def __init__(self, section: _Section, name: str) -> None:
        sizes = section.title.split() or [""]
        count = whole(sizes[0], "the number of vertices", section.line)
        self.first_mode = int(sizes[1]) if sizes[1:] and is_whole(sizes[1]) else 0
        if self.first_mode > count:
            raise Fault(f"the first mode has more than all {count:,} vertices", section.line)
        self.first = 0 if section.rows and section.rows[0][1].split()[0] == "0" else 1
        self.builder = Builder(name)
        self.builder.looks = Looks(pajek_color)
        self.builder.about["y_axis"] = "down"
        self.sizes: dict[str, float] = {}
        self.ids = self.builder.numbered(count, section.line, self.first)
        self.by_label: dict[str, str] = {}
        for index, vertex in enumerate(self.ids if self.first_mode else ()):
            self.builder.vertices[vertex]["bipartite"] = int(index >= self.first_mode)
        for line, content in section.rows:
            self._add_vertex(content, line)

    def _add_vertex(self, content: str, line: int) -> None:
        first, *words = _words(content)
        vertex = numbered_vertex(first, self.ids, line, self.first)
        if not words:
            return
        length = 1
        # A label without quotes runs on to the coordinates.
        while '"' not in content and length < len(words) and _is_plain_word(words[length]):
            length += 1
        label = unescape(" ".join(words[:length])).replace("\\n", "\n").strip()
        attributes, self.sizes[vertex] = _vertex_attributes(words[length:], self.builder.looks)
        self.builder.vertex(vertex, attributes | ({"label": label} if label else {}), line)
        self.by_label.setdefault(label, vertex)

    def _vertex(self, word: str, line: int) -> str:
        if word in self.builder.vertices:
            return word
        if not is_whole(word) and word in self.by_label:
            return self.by_label[word]
        return numbered_vertex(word.removeprefix("-"), self.ids, line, self.first)

    def add_links(self, section: _Section) -> None:
        if section.kind == "matrix":
            self._add_matrix(section)
            return
        directed = section.kind.startswith("arcs")
        relation = (
            {"relation": _words(section.title)[-1].lstrip(":")} if ":" in section.title else {}
        )
        for line, content in section.rows:
            words = _words(re.sub(r"^\d+\s*:\s*", "", content) if ":" in content else content)
            if section.kind.endswith("list") and words:
                targets, attributes = words[1:], {}
            elif len(words) >= 2:
                targets, attributes = words[1:2], _edge_attributes(words[2:], self.builder.looks)
            else:
                raise Fault(f"expected two vertices, but found {quoted(content)}", line)
            source = self._vertex(words[0], line)
            for target in targets:
                end = self._vertex(target, line)
                self.builder.edge(source, end, directed, relation | attributes, line)

    def _add_matrix(self, section: _Section) -> None:
        size = sum(len(content.split()) for _, content in section.rows)
        rows = columns = self.ids
        if self.first_mode and size != len(self.ids) ** 2:
            rows, columns = self.ids[: self.first_mode], self.ids[self.first_mode :]
        if size != len(rows) * len(columns):
            due = f"{len(rows):,} by {len(columns):,}"
            raise Fault(f"this matrix should be {due}, but has {size:,} entries", section.line)
        only_section = not self.builder.edges
        entries = ((line, word) for line, content in section.rows for word in content.split())
        for index, (line, word) in enumerate(entries):
            value = 0 if word == "0" else number(word)
            if value is None:
                raise Fault(f"expected a number in the matrix, but found {quoted(word)}", line)
            if value:
                row, column = divmod(index, len(columns))
                self.builder.edge(rows[row], columns[column], rows is columns, {"weight": value})
        if only_section and rows is columns:
            self.builder.undirect_if_symmetric()

    def add_column(self, name: str, section: _Section) -> None:
        if len(section.rows) == len(self.ids) and name.lower() != "label":
            for vertex, (_, content) in zip(self.ids, section.rows, strict=True):
                self.builder.vertices[vertex].setdefault(name, typed(content))


def _is_plain_word(word: str) -> bool:
    return number(word) is None and word.lower() not in (*_SHAPES, *_PARAMETERS) and word[0] != "["


def _parameters(words: list[str], looks: Looks) -> dict[str, str]:
    given = {key.lower(): value for key, value in pairwise(words)}
    for key in given:
        if key in _UNDRAWN:
            looks.omit(_UNDRAWN[key])
    return given


def _vertex_attributes(words: list[str], looks: Looks) -> tuple[Attributes, float]:
    """The attributes, and the size."""
    attributes: Attributes = {}
    for axis, word in zip("xyz", words, strict=False):
        if (value := number(word)) is None:
            # Half a place is kept, so that it can be named if places are asked for.
            if axis == "y" and _is_plain_word(word):
                attributes[axis] = word
            break
        attributes[axis] = value
    if len(words) == len(attributes):
        return attributes, 1
    shape = next((word for word in words if word.lower() in _SHAPES), None)
    if shape and len(words) == len(attributes) + 1:
        return looks.set(attributes, False, shape=shape), 1
    given = _parameters(words, looks)
    colors = {"fill": given.get("ic"), "stroke": given.get("bc"), "font_color": given.get("lc")}
    looks.set(attributes, False, shape=shape, line_width=given.get("bw"), **colors)
    size, wide, high = (measure(given.get(key)) or 1 for key in ("s_size", "x_fact", "y_fact"))
    return attributes, size * (wide * high) ** 0.5


def _edge_attributes(words: list[str], looks: Looks) -> Attributes:
    if not words:
        return {}
    attributes: Attributes = {} if (weight := number(words[0])) is None else {"weight": weight}
    if len(words) == 1:
        return attributes
    given = _parameters(words, looks)
    if "l" in given:
        attributes["label"] = given["l"]
    pen = {"stroke": given.get("c"), "line_width": given.get("w"), "dash": given.get("p")}
    return looks.set(attributes, False, font_color=given.get("lc"), **pen)
