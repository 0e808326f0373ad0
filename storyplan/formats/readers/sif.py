"""Cytoscape's simple interaction format: a source, a kind of interaction, and its targets."""

from collections.abc import Iterator
from itertools import islice

from storyplan.formats.builder import Builder
from storyplan.formats.faults import Fault
from storyplan.formats.text import lines

# The kinds that Cytoscape's manual and Pathway Commons use; they give a nameless file away.
_KINDS = {
    "pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts", "interacts with", "interacts-with",
    "in-complex-with", "controls-state-change-of", "controls-expression-of", "catalysis-precedes",
    "activates", "inhibits", "activation", "inhibition", "binds",
}  # fmt: skip


def resembles(text: str) -> bool:
    start = "\n".join(content for _, content in islice(lines(text, ("#",)), 200))
    rows = [cells for _, cells in _rows(start) if len(cells) > 1]
    return bool(rows) and all(len(cells) > 2 and cells[1].lower() in _KINDS for cells in rows)


def read(text: str) -> Iterator[Builder]:
    builder = Builder()
    for line, (source, *rest) in _rows(text):
        if len(rest) == 1:
            raise Fault("expected a source, a kind of interaction and a target", line)
        builder.vertex(source, line=line)
        for target in rest[1:]:
            builder.edge(source, target, attributes={"interaction": rest[0]}, line=line)
    yield builder


def _rows(text: str) -> Iterator[tuple[int, list[str]]]:
    """In a file with tabs, names may hold spaces."""
    separator = "\t" if any("\t" in line for _, line in lines(text, ("#",))) else None
    for number, line in lines(text, ("#",)):
        yield number, [cell.strip() for cell in line.split(separator) if cell.strip()]
