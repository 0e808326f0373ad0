"""Text as rows of cells: which separator it uses, and which lines are comments."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import islice

from storyplan.formats.faults import Fault, quoted
from storyplan.formats.tables import brackets
from storyplan.formats.tables.headings import named_ends
from storyplan.formats.text import lines, raw_lines

Row = tuple[int, list[str]]

SPACE, ARROW = " ", "->"
_SIGNS = ("\t", ";", ",", "|", ARROW)
_NAMES = {"tab": "\t", "\\t": "\t", "space": SPACE, "comma": ",", "semicolon": ";", "pipe": "|"}
_MARKS = ("#", "%", "//")
_SEP_LINE = re.compile(r'\s*"?sep=(.)"?[ \t,;]*$', re.I | re.M)
# Quoted text, a tuple and networkx's closing dictionary are one cell each.
_SPACED_CELL = re.compile(
    r'"((?:[^"\\]|\\.|"")*+)"(?!\S)|\'([^\']*+)\'(?!\S)'
    rf"|(\{{(?:'.*|)\}}$|(?:[^\s(\[{{]++|{brackets.GROUP}|\S)++)"
)
_ARROW = re.compile(r"--?>|→|--|\s[-–—]\s")
_NEEDS_CARE = re.compile(r"""["'(\[{#%/]""")
_ENCLOSING = re.compile(r"['(\[{]")
_RULE = re.compile(r"[-+=|: \t]{5,}")


@dataclass
class Table:
    """`rows` can be gone through many times. A row's cells are trimmed, and its last is filled."""

    rows: Callable[[], Iterator[Row]]
    separator: str = ","
    comments: list[Row] = field(default_factory=list)
    arrows: bool = False


def split(text: str, separator: str | None = None) -> Table:
    """The table in a text. Its `comments` are the lines above it, each as a single cell."""
    if declared := _SEP_LINE.match(text):
        text = "\n" * declared[0].count("\n") + text[declared.end() :]
    text = brackets.unwrapped(text, _sample(text))
    sample = _sample(text)
    chosen = given_separator(separator) if separator else declared[1] if declared else None
    chosen = chosen or _separator(sample)
    if chosen == SPACE and not separator and _is_aligned(sample):
        text, chosen = re.sub(r"(?<=\S) {2,}", "\t", text), "\t"
    nested = chosen not in (SPACE, ARROW) and _is_nested(sample, chosen)
    comments = []
    for line, content in islice(lines(text), 100):
        if not content.startswith(_MARKS):
            break
        comments.append((line, [content]))
    is_data = _marked_data(text, chosen)
    arrows = chosen == ARROW and ("->" in text or "→" in text)
    return Table(lambda: _rows(text, chosen, is_data, nested), chosen, comments, arrows)


def split_line(content: str, separator: str, nested: bool = False) -> list[str]:
    """With `nested`, a separator inside brackets or single quotes is part of its cell."""
    if separator == SPACE:
        return _spaced(content)
    if separator == ARROW:
        return trimmed([cell.strip(' \t";') for cell in _ARROW.split(content)])
    if nested and _ENCLOSING.search(content):
        return _unhidden(split_line(brackets.hide(content, separator), separator), separator)
    try:
        return trimmed(next(csv.reader([content], delimiter=separator, skipinitialspace=True)))
    except csv.Error:
        return [content]


def usual_width(rows: list[list[str]]) -> int:
    """The commonest number of cells among the rows that have two or more."""
    widths = Counter(len(cells) for cells in rows if len(cells) > 1)
    return max(widths, key=lambda width: (widths[width], -width), default=1)


def _unhidden(cells: list[str], separator: str) -> list[str]:
    return [cell.replace(brackets.HIDDEN, separator) for cell in cells]


def _is_nested(sample: list[str], separator: str) -> bool:
    """Do brackets or single quotes hold names together, leaving rows no more uneven?"""
    plain = [split_line(content, separator) for content in sample]
    nested = [split_line(content, separator, nested=True) for content in sample]
    quoted_names = all(len(cells) > 1 and cells[0][:1] == "'" for cells in plain[1:] or plain)
    if not quoted_names and list(map(len, plain)) == list(map(len, nested)):
        return False
    return len(set(map(len, nested))) <= len(set(map(len, plain))) + (usual_width(nested) > 2)


def _is_aligned(sample: list[str]) -> bool:
    """Are the columns parted by wider gaps than the words of a name?"""
    rows = [re.split(" {2,}", content) for content in sample]
    if len(set(map(len, rows))) != 1 or len(rows[0]) < 2 or _ENCLOSING.search("".join(sample)):
        return False
    tails, heads = {cells[0] for cells in rows}, {cells[1] for cells in rows}
    return any(" " in name and not re.fullmatch(r"[-\d. ]+", name) for name in tails & heads)


def given_separator(separator: str) -> str:
    separator = _NAMES.get(separator.lower(), separator)
    if len(separator) != 1 or separator in '"\r\n\0':
        raise Fault(f"--separator must be one character, tab or space, not {quoted(separator)}")
    return separator


def _sample(text: str) -> list[str]:
    first = [content[:100_000] for _, content in islice(lines(text), 2000)]
    return [content for content in first if not content.startswith(_MARKS)][:200] or first[:200]


def _separator(sample: list[str]) -> str:
    """The one that brings out a header, or else that cuts the most lines."""
    if all(content.endswith("}") and re.search(r"[^,;] \{['}]", content) for content in sample):
        return SPACE
    cut = {
        sign: [split_line(content, sign, True) for content in sample] for sign in (*_SIGNS, SPACE)
    }
    share = {sign: sum(len(cells) > 1 for cells in cut[sign]) / len(sample) for sign in cut}
    best = max(_SIGNS, key=share.__getitem__)
    for sign in cut if share[best] <= 0.9 else _SIGNS:
        if share[sign] >= 0.3 and any(named_ends(cells) for cells in cut[sign][:30]):
            return sign
    if not share[best] or share[best] < min(0.5, share[SPACE]) or _spaces_part_numbers(cut[best]):
        return SPACE
    if best == ";" and share[","] == share[best]:
        _check_semicolons(sample)
    return best


def _spaces_part_numbers(rows: list[list[str]]) -> bool:
    """In `1 2<tab>5` and `1 2 0,5` the first gap is already between the two ends."""
    firsts = [cells[0] for cells in rows if cells]
    return 2 * sum(bool(re.fullmatch(r"\d+( +[-\d.]+)+", first)) for first in firsts) > len(rows)


def _check_semicolons(sample: list[str]) -> None:
    """Commas among semicolons are decimal, or part of a name, unless they come first."""
    if all(re.match(r'[^;,"]*,(?![ \d])[^;]*,[^;]*;', content) for content in sample):
        raise Fault("both commas and semicolons could part the columns: give --separator", 1)


def _marked_data(text: str, separator: str) -> Callable[[list[str]], bool]:
    """Tells `#python,#java` from a comment, and from the edge `#a,b` that was struck out."""
    rows = [split_line(content[:100_000], separator) for _, content in islice(lines(text), 2000)]
    rows = [cells for cells in rows if cells]
    plain = [cells for cells in rows if not cells[0].startswith(_MARKS)]
    width = usual_width(plain or rows)
    names = {cell for cells in plain for cell in cells[:2]}
    tags = separator != SPACE or any(re.match(r"#\w", c) for cells in rows for c in cells[1:2])

    def is_data(cells: list[str]) -> bool:
        if cells[0] in names:
            return True
        tag = re.fullmatch(r"[#%](\w\S*|)", cells[0])
        return bool(
            tag
            and tags
            and len(cells) == width
            and tag[1] not in names
            and (tag[1] or separator != SPACE)
        )

    return is_data


def _rows(
    text: str, separator: str, is_data: Callable[[list[str]], bool], nested: bool
) -> Iterator[Row]:
    if separator in (SPACE, ARROW):
        return _undelimited(text, separator, is_data)
    return _delimited(text, separator, is_data, nested)


def _undelimited(text: str, separator: str, is_data: Callable[[list[str]], bool]) -> Iterator[Row]:
    spaced = separator == SPACE
    for line, content in enumerate(raw_lines(text), 1):
        if spaced and not _NEEDS_CARE.search(content):
            if cells := content.split():
                yield line, cells
            continue
        cells = split_line(content.strip(), separator)
        if any(cells) and (not content.lstrip().startswith(_MARKS) or is_data(cells)):
            yield line, cells


def _spaced(content: str) -> list[str]:
    if not _NEEDS_CARE.search(content):
        return content.split()
    content = re.split(r"\s#(?:\s|$)", content, maxsplit=1)[0] or content
    if len(content) > 50_000:
        return content.split()
    return [
        bare or single or re.sub(r'["\\]"', '"', double)
        for double, single, bare in _SPACED_CELL.findall(content)
    ]


def trimmed(cells: list[str]) -> list[str]:
    cells = [cell.strip(" \t\n\xa0\u200b\u3000\0") for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _delimited(
    text: str, separator: str, is_data: Callable[[list[str]], bool], nested: bool
) -> Iterator[Row]:
    """CSV, in which a quoted cell may span lines. A comment is dropped before quotes count."""
    start = 0
    ended = False

    def feed() -> Iterator[str]:
        nonlocal start, ended
        for line, content in enumerate(raw_lines(text), 1):
            if not start:
                bare = content.strip()
                if bare.startswith(_MARKS) and not is_data(split_line(bare, separator) or [""]):
                    continue
                if separator == "|":
                    content = "" if _RULE.fullmatch(bare) else bare.removeprefix("|")
                if nested:
                    content = brackets.hide(content, separator)
                start = line
            yield content + "\n"
        ended = True

    try:
        for cells in csv.reader(feed(), delimiter=separator, skipinitialspace=True):
            if ended:
                raise Fault("this quote is never closed", start)
            line, start = start, 0
            if cells := trimmed(cells):
                yield line, _unhidden(cells, separator) if nested else cells
    except csv.Error:
        raise Fault(
            "a quote is never closed, or a cell is over 131,072 characters", start
        ) from None
