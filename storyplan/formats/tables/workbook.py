"""The sheets of an Excel workbook as tables of text."""

import datetime
import io
import re
import warnings
import zipfile
from bisect import bisect_left
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import Any

from storyplan.formats import limits
from storyplan.formats.faults import Fault, quoted
from storyplan.formats.tables.cells import Row, Table, split, trimmed
from storyplan.formats.text import composed

_MOST_ROWS = 1_048_576
_MERGED_DOWN = re.compile(rb'mergeCell ref="([A-Z]{1,3})([0-9]{1,7}):\1([0-9]{1,7})"')


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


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
            found = {
                sheet.title: _unmerged(sheet, list(_rows(sheet)))
                for sheet in shown or book.worksheets
            }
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


def _unmerged(sheet: Any, rows: list[Row]) -> list[Row]:
    """Repeat a name that spans several rows in each of them."""
    from openpyxl.utils import column_index_from_string

    # In its streaming mode openpyxl does not tell of merged cells.
    with sheet._get_source() as part:
        spans = _MERGED_DOWN.findall(part.read())
    lines, filled = [line for line, _ in rows], 0
    for letters, first, last in spans:
        column = column_index_from_string(letters.decode()) - 1
        spanned = rows[bisect_left(lines, int(first)) : bisect_left(lines, int(last) + 1)]
        limits.check_cells(filled := filled + len(spanned) * (column + 1))
        if spanned and spanned[0][0] == int(first) and column < len(spanned[0][1]):
            for _, cells in spanned[1:]:
                cells += [""] * (column + 1 - len(cells))
                cells[column] = cells[column] or spanned[0][1][column]
    return rows
