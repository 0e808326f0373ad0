"""A table that is an adjacency matrix, or a two-mode matrix of rows against columns."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from storyplan.formats import limits
from storyplan.formats.builder import Builder
from storyplan.formats.faults import Fault, quoted
from storyplan.formats.tables import headings
from storyplan.formats.tables.cells import Row, Table
from storyplan.formats.tables.header import count_titles, first_rows
from storyplan.formats.values import number

_MARKS = dict.fromkeys(("", "0", "-", ".", "na", "nan", "n/a", "false", "no", "inf"), 0.0)
_MARKS |= dict.fromkeys(("1", "x", "true", "yes", "✓", "✔"), 1.0)
_TOTALS = ("total", "totals", "sum", "grand total")


@dataclass
class Matrix:
    """Where the entries are: after `skip` rows, and after a first column of names if `named`."""

    table: Table
    skip: int
    names: list[str] | None
    named: bool
    width: int

    def rows(self) -> Iterator[Row]:
        return islice(self.table.rows(), self.skip, None)


def find_matrix(table: Table, header: bool | None, insist: bool) -> Matrix | None:
    """The matrix in a table, if it is one. With `insist`, the user has said that it is."""
    rows = first_rows(table)
    skip = count_titles(rows)
    grid = [cells for _, cells in rows[skip:]]
    if not grid or (not insist and any(headings.named_ends(cells) for cells in grid[:30])):
        return None
    top, below = grid[0], grid[1:]
    if header is None:
        header = bool(below) and (
            not top[0] or None in map(_value, top[1:]) or _numbered(top, below)
        )
    body = below if header else grid
    if not body:
        return None
    width = max(map(len, body))
    named = any(_value(cells[0]) is None for cells in body)
    if header:
        named = named or not top[0] or width > len(top) or _numbered(top, below)
        names = (
            top[1:]
            if named and (not top[0] or (width <= len(top) and not _short_top(top, body)))
            else top
        )
        matrix = Matrix(table, skip + 1, names, named, len(names))
    else:
        matrix = Matrix(table, skip, None, named, width - named)
    return matrix if insist or _is_matrix(matrix, top, body, rows[skip][0]) else None


def _short_top(top: list[str], body: list[list[str]]) -> bool:
    """R leaves out the corner, which shows even where rows end in blanks."""
    return top == [cells[0] for cells in body]


def _numbered(top: list[str], below: list[list[str]]) -> bool:
    """Do the same distinct names run along the top and down the side?"""
    side = [cells[0] for cells in below]
    return (
        len(set(side)) == len(side) > 2
        and side in (top[-len(side) :], top[: len(side)])
        and len(top) - len(side) in (0, 1)
    )


def _value(cell: str) -> float | None:
    value = _MARKS.get(cell.lower())
    return number(cell) if value is None else value


def _is_matrix(matrix: Matrix, top: list[str], body: list[list[str]], line: int) -> bool:
    entries = [[_value(cell) for cell in cells[matrix.named :]] for cells in body]
    values = {value for row in entries for value in row}
    side = [cells[0] for cells in body]
    if matrix.names and matrix.named and len(side) > 1 and set(side) <= set(matrix.names):
        if None not in values or (len(side) > 2 and len(set(side)) == len(side) and not top[0]):
            return len(set(side)) == len(side)
    if None in values or matrix.width < 2:
        return False
    binary = values <= {0, 1}
    if matrix.names and matrix.named:
        if len(set(side)) < len(side):
            return False
        if top[0] and len(top) > matrix.width:
            return binary and matrix.width > 2
        return binary or (
            matrix.width > 2 and not (headings.id_columns(top) or _is_indexed(top, side, entries))
        )
    if matrix.width < 3 or len({len(row) for row in entries}) > 1:
        return False
    if matrix.width != sum(1 for _ in islice(matrix.rows(), matrix.width + 1)):
        return binary and matrix.width > 3
    size = len(entries)
    hollow = not any(entries[i][i] for i in range(size))
    symmetric = all(entries[i][j] == entries[j][i] for i in range(size) for j in range(i))
    if (
        binary
        or (hollow and symmetric)
        or (matrix.width > 4 and (hollow or symmetric or 0 in values))
    ):
        return True
    if hollow or (symmetric and matrix.width > 3):
        raise Fault(
            "this could be a matrix or a list of edges: give --format matrix or --format edgelist",
            line,
        )
    return False


def _is_indexed(top: list[str], side: list[str], entries: list[list[float | None]]) -> bool:
    """pandas and R put a row number, under a blank heading, before each edge."""
    counts = [[str(n) for n in range(first, first + len(side))] for first in (0, 1)]
    zeros = sum(not value for row in entries for value in row[2:])
    return side in counts and len(top) <= 5 and len(side) != len(top) - 1 and not zeros


def read_matrix(matrix: Matrix) -> Builder:
    builder = Builder()
    rows, columns, one_mode = _sides(matrix, builder)
    for tail, (line, cells) in zip(rows, matrix.rows(), strict=True):
        entries = cells[matrix.named :]
        if len(entries) > len(columns):
            raise Fault(f"{len(entries)} entries, but the matrix has {len(columns)} columns", line)
        for head, cell in zip(columns, entries, strict=False):
            if cell != "0" and tail and head:
                if (value := _value(cell)) is None:
                    raise Fault(f"expected a number in the matrix, but found {quoted(cell)}", line)
                if value:
                    builder.edge(tail, head, one_mode, {"weight": value}, line)
    if one_mode:
        _settle_direction(builder)
    else:
        builder.notes.append("read as a two-mode matrix, which joins its rows to its columns")
    return builder


def _sides(matrix: Matrix, builder: Builder) -> tuple[list[str], list[str], bool]:
    """The vertex of each row and column (none for a total), and whether they are one set."""
    side = [(line, cells[0]) for line, cells in matrix.rows()]
    limits.check_cells(len(side) * matrix.width)
    if not matrix.named and not matrix.names and len(side) != matrix.width:
        return builder.side("r", len(side), 0), builder.side("c", matrix.width, 1), False
    numbers = [str(count) for count in range(1, max(len(side), matrix.width) + 1)]
    square = len(side) == matrix.width
    rows = (
        [name for _, name in side]
        if matrix.named
        else matrix.names
        if matrix.names and square
        else [f"{'' if square else 'r'}{n}" for n in numbers[: len(side)]]
    )
    columns = matrix.names or (rows if square else [f"c{n}" for n in numbers[: matrix.width]])
    if square and all(map(_same_name, rows, columns, numbers)):
        columns = rows
    _check_names(rows, [line for line, _ in side])
    _check_names(columns, [max(1, side[0][0] - 1)] * len(columns))
    rows, columns = (
        [*names[:-1], ""] if names and names[-1].lower() in _TOTALS else names
        for names in (rows, columns)
    )
    tails, heads = set(rows) - {""}, set(columns) - {""}
    counted = all(name.isdigit() for name in tails | heads)
    one_mode = tails == heads or (
        not counted and 2 * len(tails & heads) > min(len(tails), len(heads))
    )
    if not one_mode and tails & heads:
        rows, columns = (
            [name and f"r{name}" for name in rows],
            [name and f"c{name}" for name in columns],
        )
    for mode, names in enumerate((rows, columns)):
        for name in filter(None, names):
            builder.vertex(name, None if one_mode else {"bipartite": mode})
    return rows, columns, one_mode


def _same_name(row: str, column: str, position: str) -> bool:
    """R calls columns V1, V2..., or mangles `2 b` into `X2.b`."""
    bare_row, bare_column = (re.sub(r"[\W_]", "", name).lower() for name in (row, column))
    return bare_column in (bare_row, f"x{bare_row}") or column in (f"V{position}", f"X{position}")


def _check_names(names: list[str], lines: list[int]) -> None:
    seen = set()
    for name, line in zip(names, lines, strict=True):
        if name in seen or not name:
            cause = f"two are called {quoted(name)}" if name else "one has no name"
            raise Fault(f"of the rows or columns of this matrix, {cause}", line)
        seen.add(name)


def _settle_direction(builder: Builder) -> None:
    """A symmetric matrix has no direction, nor has one of which only a triangle is filled in."""
    place = {vertex: index for index, vertex in enumerate(builder.vertices)}
    if len({place[u] < place[v] for u, v, _, _ in builder.edges if u != v}) == 1:
        builder.edges = [(u, v, False, attributes) for u, v, _, attributes in builder.edges]
    else:
        builder.undirect_if_symmetric()
