"""Lines of text with raised, lowered or mathematical parts."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import groupby
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from storyplan.progress import notices
from storyplan.render.text import symbols
from storyplan.render.text.cleaning import BREAKS, clean, clean_lines
from storyplan.render.text.formula import (
    Compound,
    Formula,
    FormulaError,
    Node,
    Scripted,
    Space,
    Symbol,
    Words,
    gaps,
    parse,
    styled,
)
from storyplan.render.text.system_fonts import font_to_install

if TYPE_CHECKING:
    from storyplan.render.text.fonts import Typeface

# No digit may follow the closing dollar, so that "$5 to $10" stays a pair of prices.
_MATH = re.compile(
    r"\\\$|\$\$((?:\\.|[^$\\])+)\$\$|\$((?:\\.|[^$\\])+)\$(?!\d)|\\\(((?:\\[^()]|[^$\\])+)\\\)"
)
_SIGNS = {"sup": "^", "sub": "_"}
Level = Literal["", "sup", "sub"]


class Part(NamedTuple):
    """Text on, above or below the line; or the source of a formula that is known to parse."""

    text: str
    kind: Level | Literal["math"] = ""


class StyledText(NamedTuple):
    """Text in one style, for the formats that know only raised, lowered, italic and bold."""

    text: str
    level: Level = ""
    italic: bool = False
    bold: bool = False


class RichText(str):
    """A line with `parts`. As a string it is the line's plain reading, such as "v_(i+1)"."""

    parts: tuple[Part, ...]

    def __new__(cls, parts: tuple[Part, ...]) -> RichText:
        line = super().__new__(cls, _reading(_spans(parts)))
        line.parts = parts
        return line

    def __eq__(self, other: object) -> bool:
        return isinstance(other, RichText) and self.parts == other.parts

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self.parts)

    def __reduce__(self) -> tuple[Any, ...]:
        return RichText, (self.parts,)


def label_lines(
    text: str,
    rich: object = None,
    math: bool = False,
    fallback: str = "",
    face: Typeface | None = None,
) -> tuple[str, ...]:
    """The lines of a label, cleaned, without the empty ones.

    `rich` is a `rich_label` attribute, used in place of `text` if it is well formed. `fallback`
    is shown where `face` can draw no character of the label. A line that is set already stays so.
    """
    if isinstance(text, RichText):
        return (text,)
    parts = _given_parts(rich)
    if parts is None and not (math and ("$" in text or "\\(" in text)):
        lines = clean_lines(text)
    else:
        parts = parts or [Part(text)]
        rows = _rows([found for part in parts for found in _with_math(part)] if math else parts)
        lines = tuple(filter(None, map(line_of, rows)))
    if lines and fallback and face and not any(map(face.draws_some_of, lines)):
        _warn_once(
            "a label that no font here can draw is shown as its id: "
            f"install {font_to_install(lines[0][0])}, or give --font FILE"
        )
        return clean_lines(fallback)
    return lines


def one_line(text: str, math: bool = False) -> str:
    return joined(label_lines(text, math=math))


def joined(lines: Iterable[str], separator: str = " ") -> str:
    """`separator.join(lines)`, with the lines' parts kept."""
    parts = [part for line in lines for part in (Part(separator), *parts_of(line))]
    return line_of(parts[1:])


def parts_of(line: str) -> tuple[Part, ...]:
    return line.parts if isinstance(line, RichText) else (Part(line),)


def line_of(parts: Iterable[Part]) -> str:
    """A cleaned line: a plain string unless a part is more than that."""
    merged: list[Part] = []
    for kind, alike in groupby((part for part in parts if part.text), lambda part: part.kind):
        if kind == "math":
            merged += alike
        else:  # the bars keep a space at either end
            merged.append(Part(clean(f"|{''.join(part.text for part in alike)}|")[1:-1], kind))
    for end, strip in ((0, str.lstrip), (-1, str.rstrip)):
        if merged and merged[end].kind != "math":
            merged[end] = merged[end]._replace(text=strip(merged[end].text))
    kept = tuple(part for part in merged if part.text)
    return RichText(kept) if any(part.kind for part in kept) else "".join(p.text for p in kept)


def spans(line: str) -> list[StyledText]:
    """The line as a row of styled text. A fraction is written a/b, and a script's script a_b."""
    return _spans(parts_of(line))


def _given_parts(rich: object) -> list[Part] | None:
    if not isinstance(rich, list | tuple) or not rich:
        return None
    parts = []
    for entry in rich:
        match entry:
            case (str(text), ("" | "sup" | "sub") as kind):
                parts.append(Part(text, kind))
            case _:
                return None
    return parts


def _with_math(part: Part) -> Iterator[Part]:
    done = 0
    for found in () if part.kind else _MATH.finditer(part.text):
        yield Part(part.text[done : found.start()])
        done = found.end()
        if found.lastindex is None:
            yield Part("$")
            continue
        source = clean(f"{found[found.lastindex]} .")[:-1]  # a last "\ " keeps its space
        try:
            parse(source)
            yield Part(source, "math")
        except FormulaError as error:
            _warn_once(f"--math: a formula is shown as it was typed, since {error!s:.60}")
            yield Part(found[0])
    yield part._replace(text=part.text[done:])


@lru_cache(maxsize=64)
def _warn_once(message: str) -> None:
    """A label is measured many times, and a thousand labels may have one fault."""
    notices.warning(message)


def _rows(parts: Iterable[Part]) -> list[list[Part]]:
    rows: list[list[Part]] = [[]]
    for part in parts:
        first, *rest = BREAKS.split(part.text)
        rows[-1].append(part._replace(text=first))
        rows += [[part._replace(text=text)] for text in rest]
    return rows


def _spans(parts: Iterable[Part]) -> list[StyledText]:
    each = [
        span
        for text, kind in parts
        for span in (_formula(parse(text), "", "") if kind == "math" else [StyledText(text, kind)])
    ]
    return [
        StyledText("".join(span.text for span in alike), *style)
        for style, alike in groupby((span for span in each if span.text), lambda span: span[1:])
    ]


def _reading(row: Sequence[StyledText]) -> str:
    levels = groupby(row, lambda span: span.level)
    texts = ((level, "".join(span.text for span in alike)) for level, alike in levels)
    return "".join(_SIGNS[level] + _bracketed(text) if level else text for level, text in texts)


def _bracketed(text: str) -> str:
    return text if len(text) == 1 or text.isalnum() else f"({text})"


def _formula(formula: Formula, level: Level, alphabet: str) -> Iterator[StyledText]:
    for gap, node in zip(gaps(formula), formula, strict=True):
        if gap and not level:
            yield StyledText(" ")
        yield from _node(node, level, alphabet)


def _node(node: Node, level: Level, alphabet: str) -> Iterator[StyledText]:
    def operand(formula: Formula, tight: Level = level) -> Iterator[StyledText]:
        row = list(_formula(formula, tight, alphabet))
        simple = len(formula) == 1 or "".join(span.text for span in row).isdigit()
        return iter(row if simple else [StyledText("(", level), *row, StyledText(")", level)])

    match node:
        case Symbol(char):
            shown, italic, bold = styled(char, alphabet)
            yield StyledText(shown, level, italic, bold)
        case Words(text):
            yield StyledText(text, level)
        case Space(command):
            yield StyledText(" " if symbols.SPACES[command] > 0 else "", level)
        case Scripted(base, below, above, primes):
            yield from _node(base, level, alphabet)
            yield StyledText("′" * primes, level)
            scripts: dict[Level, Formula | None] = {"sub": below, "sup": above}
            for side, script in scripts.items():
                if script and level:
                    yield from (StyledText(_SIGNS[side], level), *operand(script))
                elif script:
                    yield from _formula(script, side, alphabet)
        case Compound("frac", (top, bottom)):
            yield from (*operand(top), StyledText("/", level), *operand(bottom))
        case Compound("binom", (top, bottom)):
            yield from (
                StyledText("C(", level),
                *_formula(top, level, alphabet),
                StyledText(", ", level),
            )
            yield from (*_formula(bottom, level, alphabet), StyledText(")", level))
        case Compound("sqrt", (body, *index)):
            yield from _formula(index[0], level or "sup", alphabet) if index else ()
            yield from (StyledText("√", level), *operand(body))
        case Compound(command, (body,)) if command in symbols.ACCENTS:
            mark = symbols.ACCENTS[command][1]
            for span in _formula(body, level, alphabet):
                marked = "".join(char + mark for char in span.text)
                yield span._replace(text=marked) if span.level == level else span
        case Compound(command, (body,)):
            yield from _formula(body, level, command or alphabet)
