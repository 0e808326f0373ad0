"""Names, labels and lists of attributes, spelled so that Graphviz reads back what was meant."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Sequence
from html import escape

from storyplan.render.text.cleaning import clean
from storyplan.render.text.rich import RichText, StyledText, spans

Attributes = dict[str, object]

# Graphviz reads at most 16,384 bytes of one string. This many characters or escapes are fewer.
_LONGEST = 3000
_PIECES = re.compile(rf"(?:\\.|.){{1,{_LONGEST}}}", re.DOTALL)
# Backslashes pair up in a quoted string, so an odd one before a quote cannot be written.
_ODD_BACKSLASH = re.compile(r'(?<!\\)((?:\\\\)*\\)(?="|\Z)')


class Markup(str):
    """A value to be written as it stands."""


def names(vertices: Iterable[Hashable]) -> dict[Hashable, str]:
    """A distinct name for each vertex: its id, wherever DOT can spell that."""
    ids = {vertex: _spellable(str(vertex)) for vertex in vertices}
    taken: set[str] = set()
    for vertex in sorted(ids, key=lambda vertex: ids[vertex] != str(vertex)):
        while ids[vertex] in taken:
            ids[vertex] += "'"
        taken.add(ids[vertex])
    return {vertex: name(text) for vertex, text in ids.items()}


def name(text: str) -> str:
    text = _spellable(text)
    return f"<{text}>" if _ODD_BACKSLASH.search(text) else _quoted(text)


def label(lines: Sequence[str]) -> str:
    """In a label, Graphviz would expand backslash sequences and character entities."""
    if any(isinstance(line, RichText) for line in lines) and sum(map(len, lines)) < _LONGEST / 2:
        rows = ("".join(map(_tagged, spans(line))) for line in lines)
        return Markup(f"<{'<BR/>'.join(rows)}>")
    return "\\n".join(line.replace("\\", "\\\\").replace("&", "&amp;") for line in lines)


def listed(attributes: Attributes) -> str:
    values = (_quoted(v) if type(v) is str else v for v in attributes.values())
    return "[" + ", ".join(f"{k}={v}" for k, v in zip(attributes, values, strict=True)) + "]"


def _spellable(text: str) -> str:
    """An odd backslash can stand between angle brackets. Failing that, it gets a space after it."""
    text = text if text.isprintable() else clean(text)
    if len(text) > _LONGEST or "<" in text or ">" in text:
        return _ODD_BACKSLASH.sub(r"\1 ", text)
    return text


def _quoted(text: str) -> str:
    pieces = _PIECES.findall(text) if len(text) > _LONGEST else [text]
    return " + ".join('"' + piece.replace('"', '\\"') + '"' for piece in pieces)


def _tagged(span: StyledText) -> str:
    text = escape(span.text.replace("\\", "\\\\"), quote=False)
    for tag in filter(None, ("I" * span.italic, "B" * span.bold, span.level.upper())):
        text = f"<{tag}>{text}</{tag}>"
    return text
