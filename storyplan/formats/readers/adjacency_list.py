"""A vertex and its neighbours on each line, cut into the cells of a table."""

import re
from collections.abc import Iterator
from itertools import islice

from storyplan.formats.tables import brackets
from storyplan.formats.tables.cells import SPACE, Row, Table, given_separator, split_line
from storyplan.formats.text import lines

_WITH_COLON = re.compile(r"[^:,;\t]+:(?:\s|$)")


def resembles(text: str) -> bool:
    """People type `a: b c` and `a: b, c`."""
    first = [content for _, content in islice(lines(text, ("#",)), 200)]
    return len(first) > 1 and all(_WITH_COLON.match(line) and "{" not in line for line in first)


def table(text: str, separator: str | None) -> Table:
    sign = given_separator(separator) if separator else _separator(text)

    def rows() -> Iterator[Row]:
        for line, content in lines(text, ("#",)):
            if any(cells := _cells(content, sign)):
                yield line, cells

    return Table(rows, sign)


def _separator(text: str) -> str:
    for sign in ";,\t":
        holding = (line for _, line in lines(text, ("#",)) if sign in line) if sign in text else ()
        if any(sign in re.sub('"[^"]*"', "", brackets.hide(line, sign)) for line in holding):
            return sign
    return SPACE


def _cells(content: str, separator: str) -> list[str]:
    first, colon, rest = f"{content} ".partition(": ")
    if colon and not brackets.is_unbalanced(first) and len(split_line(first, separator)) == 1:
        return [first.strip(), *split_line(rest.strip(), separator, nested=True)]
    return split_line(content, separator, nested=True)
