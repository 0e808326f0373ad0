"""A vertex and its neighbours on each line."""

from collections.abc import Iterable, Iterator

from storyplan.formats.builder import Builder
from storyplan.formats.tables.cells import SPACE, Row, split_line
from storyplan.formats.text import lines


def read(text: str) -> Iterator[Builder]:
    used = (sign for sign in ";,\t" if any(sign in line for _, line in lines(text, ("#",))))
    separator = next(used, SPACE)
    yield from_rows((line, _cells(content, separator)) for line, content in lines(text, ("#",)))


def _cells(content: str, separator: str) -> list[str]:
    """People type `a: b c` and `a: b, c` too."""
    first, colon, rest = f"{content} ".partition(": ")
    if colon and separator not in first:
        return [first.strip(), *split_line(rest, separator)]
    return split_line(content, separator)


def from_rows(rows: Iterable[Row]) -> Builder:
    builder = Builder()
    builder.format = "adjlist"
    for line, cells in rows:
        names = [cell for cell in cells if cell]
        for name in names[:1]:
            builder.vertex(name, line=line)
        for name in names[1:]:
            builder.edge(names[0], name, True, line=line)
    builder.undirect_if_symmetric()
    builder.undirect()
    return builder
