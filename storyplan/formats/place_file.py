"""`--positions FILE`: what a table, a plan or a graph file says of each vertex."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from storyplan.formats import detect, source
from storyplan.formats.faults import Fault
from storyplan.formats.json_text import documents
from storyplan.formats.looks import Attributes
from storyplan.formats.read import graphs_in_text
from storyplan.formats.readers import xlsx
from storyplan.formats.tables.cells import split
from storyplan.formats.tables.places import place_rows
from storyplan.formats.tables.workbook import is_workbook
from storyplan.formats.text import DecodedText, graph_text

_DRAWINGS = ("dot", "graphml", "gml", "gexf", "pajek", "json")


@dataclass
class PlaceFile:
    """`records` has each vertex's attributes, `about` the graph's, and `lines` a table's lines."""

    records: Mapping[str, Attributes]
    about: Mapping[str, Any] = field(default_factory=dict)
    lines: Mapping[str, int] = field(default_factory=dict)
    notes: tuple[str, ...] = ()


def read_records(
    path: str | Path, vertices: Mapping[str, Attributes], encoding: str | None
) -> PlaceFile:
    with source.opened(path) as stream:
        data = source.read_all(stream)
    if is_workbook(data):
        records, lines, notes = place_rows(xlsx.vertex_sheet(data), vertices)
        return PlaceFile(records, {}, lines, notes)
    text = graph_text(data, encoding)
    format = detect.by_content(text.text, detect.by_extension(source.inner_path(path)))
    if format == "json" and (found := _from_json(text.text)):
        return found
    if format in _DRAWINGS:
        return _from_graph(text, format)
    records, lines, notes = place_rows(split(text.text), vertices)
    return PlaceFile(records, {}, lines, (*text.notes, *notes))


def _from_graph(text: DecodedText, format: str) -> PlaceFile:
    reading = next(graphs_in_text(text, "", format))
    if isinstance(reading, Fault):
        raise reading
    return PlaceFile(reading.graph.nodes, reading.graph.graph, notes=text.notes)


def _from_json(text: str) -> PlaceFile | None:
    """A plan, a list of vertices, or a map from ids to places. None for a graph."""
    (_, value), *more = documents(text)
    if isinstance(value, dict) and value.get("format") == "storyplan":
        if more:
            raise Fault("holds several plans, and places can come from only one")
        if not isinstance(value.get("vertices"), list):
            raise Fault("this answer has no drawing to take places from")
        records = _by_id(value["vertices"])
        places = {v: {"x": data.get("x"), "y": data.get("y")} for v, data in records.items()}
        return PlaceFile(places, {"y_axis": "down"})
    if isinstance(value, list) and all(isinstance(v, dict) and "id" in v for v in value):
        return PlaceFile(_by_id(value), {"y_axis": "down"})
    if not isinstance(value, dict) or any(
        re.fullmatch("nodes|vertices|elements", k) for k in value
    ):
        return None
    if all(isinstance(place, dict) for place in value.values()):
        return PlaceFile(value, {"y_axis": "down"})
    return PlaceFile({vertex: {"pos": place} for vertex, place in value.items()})


def _by_id(vertices: list[Any]) -> dict[str, Attributes]:
    for number, vertex in enumerate(vertices, 1):
        if not isinstance(vertex, dict) or "id" not in vertex:
            raise Fault(f'vertex {number} has no "id"')
    return {str(vertex["id"]): vertex for vertex in vertices}
