"""Whether a table is a matrix, and whether it has names along its top and down its side."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from storyplan.formats.faults import Fault
from storyplan.formats.tables import headings
from storyplan.formats.tables.cells import Row, Table
from storyplan.formats.tables.header import count_titles, first_rows
from storyplan.formats.values import number

Grid = list[list[str]]
Entries = list[list[float | None]]

_MARKS = dict.fromkeys(("", "0", "-", ".", "na", "nan", "n/a", "false", "no", "inf"), 0.0)
_MARKS |= dict.fromkeys(("1", "x", "true", "yes", "✓", "✔"), 1.0)


@dataclass
class Matrix:
    """The entries come after `skip` rows, and after a column of names if it `has_side`."""

    table: Table
    skip: int
    top: list[str]
    has_side: bool
    width: int
    in_doubt: bool = False

    def rows(self) -> Iterator[Row]:
        return islice(self.table.rows(), self.skip, None)


def entry(cell: str) -> float | None:
    """The value of a number, a tick or a blank."""
    value = _MARKS.get(cell.lower())
    return number(cell) if value is None else value


def find_matrix(table: Table, header: bool | None, insist: bool) -> Matrix | None:
    """The matrix in a table, if it is one. With `insist`, the user has said that it is."""
    rows = first_rows(table)
    skip = count_titles(rows)
    grid = [cells for _, cells in rows[skip:]]
    if not grid or (not insist and any(headings.named_ends(cells) for cells in grid[:30])):
        return None
    first, below = grid[0], grid[1:]
    if header is None:
        header = not first[0] or None in map(entry, first[1:]) or _mirrors(first, below)
    if header and not below:
        return None
    matrix = _with_top(table, skip, first, below) if header else _without_top(table, skip, grid)
    if insist:
        return matrix
    body = below if header else grid
    entries = [[entry(cell) for cell in cells[matrix.has_side :]] for cells in body]
    if matrix.top and matrix.has_side:
        found = _is_named_matrix(matrix, first, [cells[0] for cells in body], entries)
    else:
        found = _is_bare_matrix(matrix, entries, rows[skip][0])
    return matrix if found else None


def _mirrors(first: list[str], below: Grid) -> bool:
    """Do the same distinct names run along the top and down the side?"""
    side = [cells[0] for cells in below]
    return len(set(side)) > 2 and side in (first, first[1:])


def _with_top(table: Table, skip: int, first: list[str], below: Grid) -> Matrix:
    side = [cells[0] for cells in below]
    # R leaves out the corner above the side.
    longer = max(map(len, below)) > len(first)
    cornerless = bool(first[0]) and (longer or (first == side and len(side) > 2))
    has_side = cornerless or not first[0] or None in map(entry, side) or side == first[1:]
    top = first[1:] if has_side and not cornerless else first
    return Matrix(table, skip + 1, top, has_side, len(top))


def _without_top(table: Table, skip: int, grid: Grid) -> Matrix:
    has_side = any(entry(cells[0]) is None for cells in grid)
    return Matrix(table, skip, [], has_side, max(map(len, grid)) - has_side)


def _is_named_matrix(matrix: Matrix, first: list[str], side: list[str], entries: Entries) -> bool:
    values = {value for row in entries for value in row}
    if side == matrix.top and len(side) > 1 and (None not in values or not first[0]):
        return True
    if None in values or matrix.width < 2 or len(set(side)) < len(side):
        return False
    if len(side) > 1 and set(side) <= set(matrix.top):
        return True
    # The rows and the columns have different names: two modes, or just a table of numbers.
    if first[0] and len(first) > matrix.width:
        return values <= {0, 1} and (matrix.width > 2 or _is_no_edge_list(matrix, entries))
    if values <= {0, 1}:
        return True
    return matrix.width > 2 and not headings.id_columns(first) and not _is_indexed(side, entries)


def _is_no_edge_list(matrix: Matrix, entries: Entries) -> bool:
    """As edges, rows of only 0 and 1 would be two vertices, with loops and repeats."""
    pairs = [tuple(row[:2]) for row in entries]
    if len(pairs) + matrix.width < 5 or len(set(pairs) & {(0, 1), (1, 0)}) == len(pairs):
        return False
    return all(
        entry(cell) in (0, 1) for _, cells in matrix.rows() for cell in cells[matrix.has_side :]
    )


def _is_indexed(side: list[str], entries: Entries) -> bool:
    """pandas and R put a row number, under a blank heading, before each edge."""
    counts = [[str(n) for n in range(start, start + len(side))] for start in (0, 1)]
    width = max(map(len, entries))
    return side in counts and len(side) != width <= 4 and all(all(row[2:]) for row in entries)


def _is_bare_matrix(matrix: Matrix, entries: Entries, line: int) -> bool:
    """With no names to go by, the numbers must look like nothing that an edge list would hold."""
    values = {value for row in entries for value in row}
    if None in values or {len(row) for row in entries} != {matrix.width}:
        return False
    if values <= {0, 1} and matrix.width in (2, 3) and _is_no_edge_list(matrix, entries):
        return True
    if matrix.width < 3:
        return False
    if matrix.width != sum(1 for _ in islice(matrix.rows(), matrix.width + 1)):
        return values <= {0, 1} and matrix.width > 3
    size = len(entries)
    hollow = not any(entries[i][i] for i in range(size))
    symmetric = all(entries[i][j] == entries[j][i] for i in range(size) for j in range(i))
    if values <= {0, 1} or (hollow and symmetric):
        return True
    if matrix.width > 4 and (hollow or symmetric or 0 in values):
        matrix.in_doubt = not (hollow or symmetric)
        return True
    if hollow or (symmetric and matrix.width > 3):
        cause = "this could be a matrix or a list of edges"
        raise Fault(f"{cause}: give --format matrix or --format edgelist", line)
    return False
