"""Excel workbooks. Each sheet of edges is a graph; a sheet of vertices describes them."""

import re
from collections.abc import Iterator
from itertools import islice

from storyplan.formats.builder import Builder
from storyplan.formats.faults import Fault, quoted
from storyplan.formats.reading import TableOptions
from storyplan.formats.tables import headings
from storyplan.formats.tables.cells import Table
from storyplan.formats.tables.read import read_table
from storyplan.formats.tables.vertices import describe
from storyplan.formats.tables.workbook import sheets
from storyplan.formats.values import is_whole

_VERTEX_SHEET = re.compile(r"node|vert(ex|ices)|elements|attributes", re.I)
_EDGE_SHEET = re.compile(r"edge|link|connection|relation|matrix", re.I)


def read(data: bytes, options: TableOptions, format: str | None) -> Iterator[Builder]:
    tables = sheets(data)
    builders, faults = [], []
    for title in _edge_sheets(tables, options.sheet):
        try:
            builder = read_table(tables[title], options, format)
        except Fault as fault:
            faults.append(Fault(f"{fault.cause} (sheet {quoted(title)})", fault.line))
            continue
        builder.name, builder.format = title, "xlsx"
        _add_vertex_sheets(builder, tables)
        builders.append(builder)
    if not builders:
        raise faults[0]
    unused = [
        title
        for title in tables
        if all(title != b.name for b in builders) and not _VERTEX_SHEET.search(title)
    ]
    for builder in builders:
        if unused and not options.sheet:
            builder.notes.append(
                f"read the sheet {quoted(builder.name)}; for another, give --sheet"
            )
        yield builder


def vertex_sheet(data: bytes) -> Table:
    tables = sheets(data)
    return tables[next(filter(_VERTEX_SHEET.search, tables), next(iter(tables)))]


def _edge_sheets(tables: dict[str, Table], wanted: str | None) -> list[str]:
    titles = list(tables)
    if wanted is not None:
        wanted = str(wanted)
        found = [title for title in titles if title.lower().strip() == wanted.lower().strip()]
        if not found and is_whole(wanted) and int(wanted):
            found = titles[int(wanted) - 1 : int(wanted)]
        if not found:
            known = ", ".join(map(quoted, titles[:12]))
            raise Fault(f"no sheet {quoted(wanted)} holds anything; there are {known}")
        return found
    headed = [title for title in titles if _names_ends(tables[title])]
    named = [title for title in titles if _EDGE_SHEET.search(title)]
    others = [title for title in titles if not _VERTEX_SHEET.search(title)]
    return [t for t in titles if t in headed or (t in named and not headed)] or others or titles


def _names_ends(table: Table) -> bool:
    return any(headings.named_ends(cells) for _, cells in islice(table.rows(), 30))


def _add_vertex_sheets(builder: Builder, tables: dict[str, Table]) -> None:
    for title, table in tables.items():
        if title != builder.name and _VERTEX_SHEET.search(title) and not _names_ends(table):
            try:
                found = describe(builder.vertices, table)
            except Fault as fault:
                builder.notes.append(f"left out the sheet {quoted(title)}: {fault.cause}")
                continue
            for vertex, attributes in found.vertices.items():
                builder.vertex(vertex, attributes)
            builder.notes += found.notes
