"""`--nodes`: a second file, whose table adds labels and attributes to each graph."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from storyplan.errors import InputError
from storyplan.formats import source
from storyplan.formats.faults import blaming
from storyplan.formats.readers import xlsx
from storyplan.formats.reading import Reading
from storyplan.formats.tables.cells import Table, split
from storyplan.formats.tables.vertices import describe
from storyplan.formats.tables.workbook import is_workbook
from storyplan.formats.text import graph_text


def with_nodes(
    readings: Iterator[Reading | InputError], path: str | Path, encoding: str | None
) -> Iterator[Reading | InputError]:
    with blaming(source.display_name(path)):
        table, notes = _table(path, encoding)
    for reading in readings:
        if isinstance(reading, Reading):
            with blaming(source.display_name(path)):
                found = describe(reading.graph.nodes, table)
            reading.graph.add_nodes_from(found.vertices.items())
            all_notes = (*reading.notes, *notes, *found.notes)
            reading = replace(reading, content=reading.graph, notes=all_notes)
        yield reading


def _table(path: str | Path, encoding: str | None) -> tuple[Table, list[str]]:
    with source.opened(path) as stream:
        data = source.read_all(stream)
    if is_workbook(data):
        return xlsx.vertex_sheet(data), []
    text = graph_text(data, encoding)
    return split(text.text), [f"the table of vertices is {note}" for note in text.notes]
