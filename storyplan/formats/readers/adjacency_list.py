"""A vertex and its neighbours on each line."""

from collections.abc import Iterator

from storyplan.formats.builder import Builder
from storyplan.formats.text import lines


def read(text: str) -> Iterator[Builder]:
    separator = next((s for s in ";,\t" if any(s in line for _, line in lines(text, ("#",)))), None)
    builder = Builder()
    for line, content in lines(text, ("#",)):
        # "a: b c" and "a: b, c" are how people type these.
        first, colon, rest = f"{content} ".partition(": ")
        cells = [first, *rest.split(separator)] if colon else content.split(separator)
        names = [name for cell in cells if (name := cell.strip().strip('"'))]
        for name in names[:1]:
            builder.vertex(name, line=line)
        for name in names[1:]:
            builder.edge(names[0], name, line=line)
    builder.undirect_if_symmetric()
    yield builder
