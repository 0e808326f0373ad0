"""From a path to graphs: unpack, decode, tell the format, and hand over to its reader."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from importlib import import_module
from itertools import chain, islice
from pathlib import Path
from typing import Any

from storyplan.errors import InputError
from storyplan.formats import detect, source
from storyplan.formats.builder import Builder
from storyplan.formats.faults import Fault, blaming
from storyplan.formats.readers import graph6
from storyplan.formats.reading import Reading, TableOptions
from storyplan.formats.text import Text, decode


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
        if nodes is not None:
            from storyplan.formats.node_table import with_nodes

            found = with_nodes(found, nodes, encoding)
        for reading in found:
            yield reading.in_file(name) if isinstance(reading, Fault) else reading


def read_graph(path: str | Path, *, pick: int | None = None, **options: Any) -> Reading:
    """The one graph in a file, or graph number `pick`, from 1. Options are `read_graphs`'s."""
    with blaming(source.display_name(path)):
        if pick is not None and not 1 <= pick < 2**63:
            raise Fault(f"--graph counts from 1, so it cannot be {pick}")
        count, reading = 0, None
        for count, reading in enumerate(islice(read_graphs(path, **options), pick or 2), 1):
            if pick is None and count == 1 and isinstance(reading, InputError):
                break
        if reading is None:
            raise Fault("holds no graph")
        if pick is None and count > 1:
            raise Fault("holds several graphs: pick one with --graph N, counting from 1")
        if pick is not None and count < pick:
            raise Fault(f"there is no --graph {pick}: the last is {count}")
    if isinstance(reading, InputError):
        raise reading
    return reading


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
    stem = (
        inner.name[4:]
        if inner.name.startswith("out.") and inner.suffix[1:] and not detect.by_extension(inner)
        else inner.stem
    )
    expected = format or detect.by_extension(inner)
    with source.opened(path) as stream:
        if graph6.can_stream(source.head(stream), expected):
            yield from graph6.read_stream(stream, stem, look_ahead=str(path) != "-")
            return
        data = source.read_all(stream)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        from storyplan.formats.readers import xlsx

        with blaming(source.display_name(path), unit="row"):
            yield from _named(xlsx.read(data, options), stem, "xlsx", None)
        return
    text = decode(data, encoding)
    del data
    yield from _from_text(text, stem, format, expected, options)


def _from_text(
    text: Text, stem: str, format: str | None, expected: str | None, options: TableOptions
) -> Iterator[Reading | Fault]:
    if not text.text or text.text.isspace():
        raise Fault("is empty")
    format = format or detect.by_content(text.text, expected)
    if format == "xlsx":
        raise Fault("not an xlsx workbook: leave out --format if it is text")
    if format in ("graph6", "sparse6"):
        from io import BytesIO

        yield from graph6.read_stream(BytesIO(text.text.encode(errors="replace")), stem)
        return
    reader = import_module(detect.reader_module(format))
    if format in detect.TABLES:
        builder, format = reader.read(text.text, options, format)
        yield from _named(iter([builder]), stem, format, text)
    else:
        yield from _named(reader.read(text.text), stem, format, text)


def _named(
    builders: Iterator[Builder], stem: str, format: str, text: Text | None
) -> Iterator[Reading | Fault]:
    """A lone graph takes its file's name. One of several keeps its own, or gets a number."""
    found = _until_fault(builders)
    first = list(islice(found, 2))
    if not first:
        raise Fault(f"holds no graph, read as {format}")
    if isinstance(first[0], Fault):
        raise first[0]
    for number, builder in enumerate(chain(first, found), 1):
        if isinstance(builder, Fault):
            yield builder
            continue
        name = builder.name or f"{stem}-{number}" if len(first) > 1 else stem
        graph = builder.graph()
        notes = (text.note, *builder.notes) if text and text.note else tuple(builder.notes)
        encoding = text.encoding if text else None
        yield Reading(
            graph, name, format, encoding, builder.columns, builder.loops, builder.repeats, notes
        )


def _until_fault(builders: Iterator[Builder]) -> Iterator[Builder | Fault]:
    try:
        yield from builders
    except Fault as fault:
        yield fault
