"""XML through expat, with line numbers, without namespaces, and with no entity ever declared."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from storyplan.formats import limits
from storyplan.formats.faults import Fault, line_at, quoted

_CHUNK = 1 << 20
_REFERENCE = re.compile(
    r"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)|&(?!(?:amp|lt|gt|quot|apos);)([\w.:-]++);", re.S
)


@dataclass(slots=True, eq=False)
class Element:
    tag: str
    attributes: dict[str, str]
    line: int
    parent: Element | None
    children: list[Element] = field(default_factory=list)
    pieces: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "".join(self.pieces)

    def get(self, name: str, default: str = "") -> str:
        return self.attributes.get(name, default)

    def require(self, name: str) -> str:
        if not self.attributes.get(name):
            raise Fault(f"<{self.tag}> has no {name}", self.line)
        return self.attributes[name].strip() or self.attributes[name]

    def all(self, *tags: str) -> Iterator[Element]:
        """The descendants with one of these tags, in the order of the file."""
        for child in self.children:
            if child.tag in tags:
                yield child
            if child.children:
                yield from child.all(*tags)

    def all_below(self, tag: str) -> Iterator[Element]:
        """The descendants of the children with this tag, in the order of the file."""
        pending = [part for child in self.children if child.tag == tag for part in child.children]
        pending.reverse()
        while pending:
            yield (part := pending.pop())
            pending += reversed(part.children)

    def first(self, *tags: str) -> Element | None:
        return next(self.all(*tags), None)

    def above(self, tag: str) -> Element | None:
        element = self.parent
        while element and element.tag != tag:
            element = element.parent
        return element


def elements(text: str, wanted: tuple[str, ...]) -> Iterator[Element]:
    """Each wanted element once it is closed. Its parent forgets it, so the tree stays small."""
    _check_references(text)
    parser = expat.ParserCreate()
    tree = _Tree(parser, wanted)
    start = len(text) - len(text.lstrip())
    tree.lines_before = text.count("\n", 0, start)
    try:
        for offset in range(start, len(text), _CHUNK):
            parser.Parse(text[offset : offset + _CHUNK], offset + _CHUNK >= len(text))
            yield from tree.closed
            tree.closed.clear()
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        if tree.open and cause in ("no element found", "unclosed token"):
            cause = f"the file ends inside <{tree.open.tag}>"
        raise Fault(f"broken XML: {cause}", error.lineno + tree.lines_before) from None
    except UnicodeError:
        raise Fault("broken XML: it holds half of a surrogate pair") from None


def _check_references(text: str) -> None:
    """Under a DOCTYPE, expat drops an unknown entity from an attribute without a word."""
    if "<!DOCTYPE" in text:
        for match in _REFERENCE.finditer(text):
            if match[1]:
                raise _entity_fault(match[1], line_at(text, match.start()))


def _entity_fault(name: str, line: int) -> Fault:
    return Fault(f"XML entities such as {quoted(name)} are never expanded", line)


class _Tree:
    def __init__(self, parser: expat.XMLParserType, wanted: tuple[str, ...]) -> None:
        self.parser, self.wanted = parser, wanted
        self.open: Element | None = None
        self.closed: list[Element] = []
        self.depth = self.lines_before = 0
        parser.buffer_text = True
        parser.specified_attributes = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._text
        parser.EntityDeclHandler = self._refuse_entity

    @property
    def _line(self) -> int:
        return self.parser.CurrentLineNumber + self.lines_before

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self.depth += 1
        limits.check_nesting(self.depth, line := self._line)
        self.open = Element(name.rpartition(":")[2], attributes, line, self.open)

    def _end(self, name: str) -> None:
        assert self.open
        element, self.open = self.open, self.open.parent
        self.depth -= 1
        if element.tag in self.wanted:
            self.closed.append(element)
        elif self.open:
            self.open.children.append(element)

    def _text(self, text: str) -> None:
        if self.open and (self.open.pieces or not text.isspace()):
            self.open.pieces.append(text)

    def _refuse_entity(self, name: str, *_: object) -> None:
        raise _entity_fault(name, self._line)
