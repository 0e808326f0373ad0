"""The words of the DOT language."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from storyplan.formats.faults import Fault, quoted

_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_TOKEN = re.compile(
    r"""(?:\s|//[^\n]*+|\#[^\n]*+|/\*.*?\*/)*+
    (?: (?P<sign>--|->|[{}\[\];,=:+])
      | (?P<word>[A-Za-z_\x80-\U0010ffff](?:\w|[^\x00-\x7f])*+)
      | (?P<number>-?(?:\.[0-9]++|[0-9]++(?:\.[0-9]*+)?))
      | "(?P<string>(?:[^"\\]++|\\.)*+)"
      | (?P<other>/\*|.)
      | (?P<end>\Z))""",
    re.S | re.X,
)
_ESCAPE = re.compile(r"\\(.)", re.S)
_ANGLE = re.compile("[<>]")


class Html(str):
    """An id written between angle brackets, which as a label is markup."""


@dataclass(slots=True)
class Token:
    """`kind` is "id", "end", or the keyword or sign itself. `start` is its offset in the text."""

    kind: str
    text: str
    line: int
    start: int


def tokens(text: str) -> Iterator[Token]:
    position, counted_to, line = 0, 0, 1
    while match := _TOKEN.match(text, position):
        group = match.lastgroup or "end"
        word, start, position = match[group], match.start(group), match.end()
        line += text.count("\n", counted_to, start)
        counted_to = start
        if group == "sign":
            yield Token(word, word, line, start)
        elif group == "word":
            yield Token(lower if (lower := word.lower()) in _KEYWORDS else "id", word, line, start)
        elif group == "number":
            yield Token("id", word, line, start)
        elif group == "string":
            word = _ESCAPE.sub(_unescape, word) if "\\" in word else word
            yield Token("id", word, line, start - 1)
        elif group == "end":
            yield Token("end", "", line, start)
        elif word == "<":
            position = _html_end(text, start, line)
            yield Token("id", Html(text[start + 1 : position - 1]), line, start)
        elif word in ('"', "/*"):
            raise Fault(f"this {'comment' if word == '/*' else 'quote'} is never closed", line)
        else:
            raise Fault(f"{quoted(word)} can stand in DOT only inside double quotes", line)


def _unescape(match: re.Match[str]) -> str:
    """Only quotes and line ends are escaped here; other escapes belong to labels."""
    return {'"': '"', "\n": ""}.get(match[1], match[0])


def _html_end(text: str, start: int, line: int) -> int:
    depth = 0
    for angle in _ANGLE.finditer(text, start):
        depth += 1 if angle[0] == "<" else -1
        if not depth:
            return angle.end()
    raise Fault("this '<' is never closed", line)
