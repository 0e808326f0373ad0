"""`--nodes`: a second file, whose table adds labels and attributes to each graph."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from storyplan.errors import InputError
from storyplan.formats import source
from storyplan.formats.builder import Builder
from storyplan.formats.faults import blaming
from storyplan.formats.place_keys import place_keys
from storyplan.formats.readers import xlsx
from storyplan.formats.reading import Reading
from storyplan.formats.tables.cells import Table, split
from storyplan.formats.tables.vertices import describe
from storyplan.formats.tables.workbook import is_workbook
from storyplan.formats.text import graph_text

if TYPE_CHECKING:
    import networkx as nx


def with_nodes(
    readings: Iterator[Reading | InputError], path: str | Path, encoding: str | None
) -> Iterator[Reading | InputError]:
    with blaming(source.display_name(path)):
        table, notes = _table(path, encoding)
    for reading in readings:
        if isinstance(reading, Reading):
            with blaming(source.display_name(path)):
                found = describe(reading.graph.nodes, table)
            _add(reading.graph, found)
            all_notes = (*reading.notes, *notes, *found.notes)
            reading = replace(reading, content=reading.graph, notes=all_notes)
        yield reading


def _add(graph: nx.Graph, table: Builder) -> None:
    """The table's places replace all of the file's, which are to another scale."""
    rows = table.vertices.values()
    if any(len(way.keys) == 2 for row in rows for way in place_keys(tuple(row))):
        graph.graph.pop("y_axis", None)
        graph.graph.pop("crs", None)
        for attributes in graph.nodes.values():
            for key in [key for way in place_keys(tuple(attributes)) for key in way.keys]:
                del attributes[key]
    for vertex, row in table.vertices.items():
        if "label" in row and vertex in graph:
            graph.nodes[vertex].pop("rich_label", None)
    graph.add_nodes_from(table.vertices.items())
    if undrawn := table.looks.undrawn:
        graph.graph["undrawn"] = [*graph.graph.get("undrawn", ()), *undrawn]


def _table(path: str | Path, encoding: str | None) -> tuple[Table, list[str]]:
    with source.opened(path) as stream:
        data = source.read_all(stream)
    if is_workbook(data):
        return xlsx.vertex_sheet(data), []
    text = graph_text(data, encoding)
    return split(text.text), [f"the table of vertices is {note}" for note in text.notes]
