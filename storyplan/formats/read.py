"""From a path to graphs: unpack, decode, tell the format, and hand over to its reader."""

from __future__ import annotations

import gc
import io
from collections.abc import Iterator, Sequence
from importlib import import_module
from itertools import chain, islice
from pathlib import Path
from typing import Any

from storyplan.errors import InputError
from storyplan.formats import detect, source
from storyplan.formats.builder import Builder
from storyplan.formats.faults import Fault, blaming
from storyplan.formats.node_table import with_nodes
from storyplan.formats.readers import adjacency_list, graph6, xlsx
from storyplan.formats.reading import Reading, TableOptions
from storyplan.formats.tables.cells import split
from storyplan.formats.tables.read import read_table
from storyplan.formats.tables.workbook import is_workbook
from storyplan.formats.text import DecodedText, graph_text


def read_graphs(
    path: str | Path,
    *,
    format: str | None = None,
    nodes: str | Path | None = None,
    encoding: str | None = None,
    ends: str | Sequence[str] | None = None,
    header: bool | None = None,
    separator: str | None = None,
    sheet: str | None = None,
) -> Iterator[Reading | InputError]:
    """Every graph in a file, or on standard input for `-`, one at a time.

    A bad file raises InputError; a bad graph among many is yielded as its error. `nodes` is a
    table of labels and attributes. The last four options settle an ambiguous table.
    """
    name = source.display_name(path)
    with blaming(name):
        options = TableOptions(_two_columns(ends), header, separator, sheet)
        found = _readings(path, format and detect.named_format(format), encoding, options)
        readings = (item.in_file(name) if isinstance(item, Fault) else item for item in found)
        yield from readings if nodes is None else with_nodes(readings, nodes, encoding)


def read_graph(path: str | Path, *, pick: int | None = None, **options: Any) -> Reading:
    """The one graph in a file, or graph number `pick`, from 1. Options are `read_graphs`'s."""
    return source.only(read_graphs(path, **options), path, pick, "graph")


def _two_columns(ends: str | Sequence[str] | None) -> tuple[str, str] | None:
    if ends is None:
        return None
    names = [str(end).strip() for end in (ends.split(",") if isinstance(ends, str) else ends)]
    if len(names) != 2 or not all(names):
        raise Fault("--ends takes two columns, by name or number, as in --ends from,to")
    return names[0], names[1]


def _readings(
    path: str | Path, format: str | None, encoding: str | None, options: TableOptions
) -> Iterator[Reading | Fault]:
    inner = source.inner_path(path)
    stem, expected = detect.graph_name(inner), detect.expected_format(inner)
    with source.opened(path) as stream:
        if graph6.can_stream(source.head(stream), format, expected):
            yield from graph6.read_stream(stream, stem, look_ahead=str(path) != "-")
            return
        data = source.read_all(stream)
    if is_workbook(data):
        with blaming(source.display_name(path), unit="row"):
            yield from _named(xlsx.read(data, options, format), stem, "xlsx", None)
        return
    text = graph_text(data, encoding)
    del data
    found = format or detect.by_content(text.text, expected)
    yield from graphs_in_text(text, stem, found, format, options)


def graphs_in_text(
    text: DecodedText,
    stem: str,
    found: str,
    asked: str | None = None,
    options: TableOptions | None = None,
) -> Iterator[Reading | Fault]:
    """The graphs in a text of the format `found`. `asked` is the user's word on the format."""
    if found in ("graph6", "sparse6"):
        yield from graph6.read_stream(io.BytesIO(text.text.encode(errors="replace")), stem)
    else:
        builders = _builders(text.text, found, asked, options or TableOptions())
        yield from _named(builders, stem, found, text)


def _builders(
    text: str, format: str, asked: str | None, options: TableOptions
) -> Iterator[Builder]:
    if format == "xlsx":
        raise Fault("not an xlsx workbook: leave out --format if it is text")
    if format in detect.TABLES:
        separator = options.separator or ("\t" if asked == "tsv" else None)
        yield read_table(split(text, separator), options, asked)
    elif format == "adjlist":
        yield read_table(adjacency_list.table(text, options.separator), options, format)
    else:
        yield from import_module(detect.reader_module(format)).read(text)


def _named(
    builders: Iterator[Builder], stem: str, format: str, text: DecodedText | None
) -> Iterator[Reading | Fault]:
    """A lone graph takes its file's name. One of several keeps its own, or gets a number."""
    found = iter(lambda: _next_reading(builders, format, text), None)
    first = list(islice(found, 2))
    if not first:
        raise Fault(f"holds no graph, read as {format}")
    if isinstance(first[0], Fault):
        raise first[0]
    for number, reading in enumerate(chain(first, found), 1):
        if isinstance(reading, Reading):
            reading.name = reading.name or f"{stem}-{number}" if len(first) > 1 else stem
        yield reading


def _next_reading(
    builders: Iterator[Builder], format: str, text: DecodedText | None
) -> Reading | Fault | None:
    # Reading makes millions of objects and no garbage; collecting would double its time.
    collecting = gc.isenabled()
    gc.disable()
    try:
        builder = next(builders, None)
        return builder.reading(format, text) if builder else None
    except Fault as fault:
        return fault
    finally:
        if collecting:
            gc.enable()
