"""Excel workbooks. Each sheet of edges is a graph; a sheet of vertices describes them."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import Any

from storyplan.formats import limits
from storyplan.formats.builder import Builder
from storyplan.formats.faults import Fault, quoted
from storyplan.formats.reading import TableOptions
from storyplan.formats.tables import headings
from storyplan.formats.tables.cells import Row, Table, split, trimmed
from storyplan.formats.tables.read import read_table
from storyplan.formats.tables.vertices import describe
from storyplan.formats.text import composed
from storyplan.formats.values import is_whole

_VERTEX_SHEET = re.compile(r"node|vert(ex|ices)|elements|attributes", re.I)
_EDGE_SHEET = re.compile(r"edge|link|connection|relation|matrix", re.I)
_MOST_ROWS = 1_048_576


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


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
    return any(
        headings.named_ends(cells) for _, (_, cells) in zip(range(30), table.rows(), strict=False)
    )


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


def sheets(data: bytes) -> dict[str, Table]:
    """The sheets that hold something, by title. Hidden ones count only if all are hidden."""
    if not data.startswith(b"PK"):
        raise Fault("an old or encrypted Office file: save it as .xlsx or .csv, with no password")
    import openpyxl

    try:
        _check_archive(data)
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(
                io.BytesIO(data), read_only=True, data_only=True, keep_links=False
            )
            shown = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            found = {sheet.title: list(_rows(sheet)) for sheet in shown or book.worksheets}
    except (Fault, MemoryError):
        raise
    except Exception as error:
        # A damaged workbook surfaces as any error at all, from deep inside zipfile or openpyxl.
        raise Fault(f"the workbook is damaged: {quoted(error, 80)}") from None
    tables = {title: _table(rows) for title, rows in found.items() if rows}
    if not tables:
        raise Fault("every sheet is empty")
    return tables


def _check_archive(data: bytes) -> None:
    """zipfile never gives more than an entry declares, so the declared sizes can be trusted."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "[Content_Types].xml" not in archive.namelist():
            raise Fault("a zip archive that is no xlsx workbook: unpack it, or save it as .xlsx")
        limits.check_bytes(sum(entry.file_size for entry in archive.infolist()))
        for entry in archive.infolist():
            with archive.open(entry) as part:
                tail = b""
                while chunk := part.read(1 << 20):
                    if b"<!ENTITY" in (window := tail + chunk.replace(b"\0", b"")):
                        raise Fault("the workbook declares XML entities, which are never expanded")
                    tail = window[-8:]


def _rows(sheet: Any) -> Iterator[Row]:
    # Many tools write a wrong size for the sheet.
    sheet.reset_dimensions()
    count = 0
    for line, row in enumerate(sheet.iter_rows(), 1):
        if line > _MOST_ROWS:
            raise Fault(f"more than the {_MOST_ROWS:,} rows that a sheet can have")
        limits.check_cells(count := count + len(row))
        if cells := trimmed(["" if cell.value is None else _shown(cell) for cell in row]):
            yield line, cells


def _shown(cell: Any) -> str:
    """A cell as Excel shows it, so that 7 formatted as 000 is the name 007."""
    value = cell.value
    if isinstance(value, str):
        return composed(re.sub("_x00(0[9AD])_", lambda m: chr(int(m[1], 16)).strip("\r"), value))
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    if isinstance(value, int | float):
        with suppress(IndexError):
            if isinstance(value, int) and re.fullmatch("0{2,30}", cell.number_format):
                return str(value).zfill(len(cell.number_format))
        return str(value).removesuffix(".0")
    return str(value)


def _table(rows: list[Row]) -> Table:
    """The rows less an empty margin. CSV that was pasted into one column is split after all."""
    margin = min(next(at for at, cell in enumerate(cells) if cell) for _, cells in rows)
    rows = [(line, cells[margin:]) for line, cells in rows] if margin else rows
    if all(len(cells) == 1 and re.search("[,;\t]", cells[0]) for _, cells in rows):
        return split("\n".join(cells[0] for _, cells in rows))
    return Table(partial(iter, rows))
