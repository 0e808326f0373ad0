"""Where a table's data starts, and whether the row above it is a header.

The test throughout is recurrence: a vertex comes up again in the rows below, a heading does not.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from storyplan.formats.faults import Fault, counted, quoted
from storyplan.formats.tables import headings
from storyplan.formats.tables.cells import ARROW, SPACE, Row, Table, split_line, usual_width
from storyplan.formats.values import is_whole, number

SAMPLE = 1000
_MOST_TITLES = 30
_MISSING = ("", "na", "n/a", "nan", "null", "none", "inf", "-", "?")


@dataclass
class Body:
    """The rows of data, of which `sample` holds the first. `names` are the header's, if any."""

    table: Table
    skip: int
    sample: list[Row]
    names: list[str] = field(default_factory=list)
    header_line: int | None = None
    notes: list[str] = field(default_factory=list)

    def rows(self) -> Iterator[Row]:
        return islice(self.table.rows(), self.skip, None)

    def column(self, index: int) -> list[str]:
        return [cells[index] for _, cells in self.sample if index < len(cells) and cells[index]]

    def heading(self, index: int) -> str:
        return "".join(self.names[index : index + 1]) or str(index + 1)

    @property
    def width(self) -> int:
        return max(len(self.names), *(len(cells) for _, cells in self.sample), 0)


def first_rows(table: Table) -> list[Row]:
    """The sample, cut short where the rows are very wide."""
    rows, cells = [], 0
    for row in islice(table.rows(), SAMPLE):
        rows.append(row)
        if (cells := cells + len(row[1])) > 1_000_000 and len(rows) > _MOST_TITLES:
            break
    return rows


def find_body(table: Table, header: bool | None, wanted: tuple[str, ...] = ()) -> Body:
    """`header` is the user's word on the matter; `wanted` are column names that the user gave."""
    rows = first_rows(table)
    if not rows:
        raise Fault("has no rows but comments and empty ones")
    at = None if header is False else _named_header(rows, wanted)
    if at is None:
        start = count_titles(rows)
        if header is None and (commented := _commented_header(table, rows[start:])):
            return Body(table, start, rows[start:], commented[1], commented[0])
        if not (header if header is not None else _is_header(table, rows, start)):
            return Body(table, start, rows[start:], notes=_title_note(rows[:start]))
        at = start
    line, names = rows[at]
    body = Body(table, at + 1, rows[at + 1 :], names, line, _title_note(rows[:at]))
    if _has_row_names(body):
        body.names = ["", *names]
    return body


def _title_note(titles: list[Row]) -> list[str]:
    if not titles:
        return []
    start = quoted(" ".join(titles[0][1]))
    return [f"skipped {counted(len(titles), 'row')} above the table, from {start}"]


def _named_header(rows: list[Row], wanted: tuple[str, ...]) -> int | None:
    """The first row that names the two ends, if only titles stand above it."""
    for at, (_, cells) in enumerate(rows[:_MOST_TITLES]):
        spelled = [cell.lower() for cell in cells]
        if wanted and all(name.lower() in spelled for name in wanted):
            return at
        if ends := headings.named_ends(cells):
            below = {
                c[end] for _, c in rows[at + 1 :] if c != cells for end in ends if end < len(c)
            }
            above = [c for _, c in rows[:at] if len(c) > max(ends)]
            if at and any(c[ends[0]] in below and c[ends[1]] in below for c in above):
                return None
            # A title can be "Flights from Oslo to Rome"; the header is then further down.
            if len(cells) <= usual_width([c for _, c in rows]) + 1 or not _is_title(rows, at):
                return at
    return None


def count_titles(rows: list[Row]) -> int:
    """How many rows at the top are no part of the table."""
    count = 0
    while count < min(_MOST_TITLES, len(rows) - 1) and _is_title(rows, count):
        count += 1
    return count


def _is_title(rows: list[Row], at: int) -> bool:
    (line, cells), below = rows[at], [cells for _, cells in rows[at + 1 :]]
    filled = [cell for cell in cells if cell]
    names = {cell for row in below for cell in row}
    if not below or all(number(cell) is not None for cell in filled) or filled[0] in names:
        return False
    width = usual_width(below)
    gap = rows[at + 1][0] > line + 1
    if len(filled) == 1:
        numeric = all(number(cell) is not None for row in below[1:] for cell in row[:2])
        heads = headings.likely_ends(below[0]) and all(map(headings.is_common, below[0][:2]))
        return width > 1 and bool(
            gap or " " in filled[0] or (numeric and len(below) > 1) or heads or not below[0][0]
        )
    if filled[0].endswith(":"):
        return True
    # In a table of vertices and edges, most rows may be shorter than the header.
    if headings.likely_ends(cells) and headings.id_columns(cells):
        return False
    if len(cells) in (width, width - 1) or names.intersection(filled):
        return False
    return gap or (len(cells) > width and all(is_whole(row[0]) for row in below[1:]))


def _commented_header(table: Table, rows: list[Row]) -> Row | None:
    """SNAP and others put the header in the last comment."""
    if not table.comments or not rows or table.comments[-1][0] >= rows[0][0]:
        return None
    line, (comment,) = table.comments[-1]
    names = split_line(comment.lstrip("#%/ \t"), table.separator)
    fits = len(names) == usual_width([cells for _, cells in rows])
    return (line, names) if fits and headings.named_ends(names) else None


def _is_header(table: Table, rows: list[Row], at: int) -> bool:
    """For a first row that does not name the two ends outright."""
    line, first = rows[at]
    below = [cells for _, cells in rows[at + 1 :]]
    if table.separator == ARROW or len(first) < 2 or all(number(c) is not None for c in first if c):
        return first[0] == "" and len(first) > 2
    if not below:
        return all(map(headings.is_common, first)) and not any(c[-1:].isdigit() for c in first)
    if not first[0] or _heads_numbers(first[2:], [cells[2:] for cells in below]):
        return True
    if _recurs(table, at, first) or any(number(cell) is not None for cell in first):
        return False
    if _heads_numbers(first, below):
        return True
    names = [cell for cells in below for cell in cells[:2]]
    if re.search(r"\d|^.$", first[0]) and _shape(first[0]) in map(_shape, names):
        return False
    if _reads_as_headings(first):
        return True
    # Lists with spaces rarely have a header, and in a matching no name comes again.
    if table.separator == SPACE or len(set(names)) == len(names):
        return False
    pair = f"{quoted(first[0])} and {quoted(first[1])}"
    raise Fault(f"{pair} could be a header or an edge: give --header or --no-header", line)


def _recurs(table: Table, at: int, first: list[str]) -> bool:
    ends = set(first[:2])
    below = (cells for _, cells in islice(table.rows(), at + 1, None) if cells != first)
    return any(not ends.isdisjoint(cells) for cells in below)


def _reads_as_headings(cells: list[str]) -> bool:
    known = headings.likely_ends(cells) or headings.id_columns(cells) or headings.lone_end(cells)
    return bool(known) or all(map(headings.is_common, cells[:2]))


def _shape(cell: str) -> str:
    """`n7` and `n12` have one shape, and so have `a` and `q`."""
    if len(cell) == 1 and cell.isalpha():
        return "A" if cell.isupper() else "a"
    return re.sub(r"\d+", "0", cell)


def _heads_numbers(first: list[str], below: list[list[str]]) -> bool:
    """Does a word stand above a column of numbers?"""
    for column, name in enumerate(first[:300]):
        if number(name) is None and name.lower() not in _MISSING:
            values = [cells[column] for cells in below if column < len(cells) and cells[column]]
            if values and all(number(value) is not None for value in values):
                return True
    return False


def _has_row_names(body: Body) -> bool:
    """R writes row names without a heading of their own, so each row is a cell too long."""
    if not body.sample or any(len(cells) != len(body.names) + 1 for _, cells in body.sample):
        return False
    first, second, last = (body.column(index) for index in (0, 1, len(body.names)))
    if not all(map(is_whole, first)) or len(set(first)) < len(first):
        return False
    in_step = first == [str(count) for count in range(1, len(first) + 1)]
    return in_step or not (all(map(is_whole, second)) and all(number(v) is not None for v in last))
