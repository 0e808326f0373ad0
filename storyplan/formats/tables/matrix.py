"""An adjacency matrix, or a two-mode matrix of rows against columns, as a graph."""

import re
from collections import Counter
from itertools import count

from storyplan.formats import limits
from storyplan.formats.builder import Builder
from storyplan.formats.faults import Fault, quoted
from storyplan.formats.tables.matrix_layout import Matrix, entry

_TOTALS = ("total", "totals", "sum", "grand total")


def read_matrix(matrix: Matrix) -> Builder:
    builder = Builder()
    rows, columns = _names(matrix)
    one_mode = _is_one_mode(rows, columns)
    apart = not one_mode and not set(rows).isdisjoint(columns)
    tails = _add_side(builder, rows, "r" * apart, None if one_mode else 0)
    heads = _add_side(builder, columns, "c" * apart, None if one_mode else 1)
    for tail, (line, cells) in zip(tails, matrix.rows(), strict=False):
        entries = cells[matrix.has_side :]
        if len(entries) > matrix.width:
            raise Fault(f"{len(entries)} entries, but the matrix has {matrix.width} columns", line)
        for head, cell in zip(heads, entries, strict=False):
            value = 0 if cell == "0" else entry(cell)
            if value is None:
                raise Fault(f"expected a number in the matrix, but found {quoted(cell)}", line)
            if value:
                builder.edge(tail, head, one_mode, {"weight": value}, line)
    if matrix.in_doubt:
        builder.notes.append("read as a matrix; if its rows are edges, give --format edgelist")
    if one_mode:
        _settle_direction(builder)
    else:
        builder.notes.append("read as a two-mode matrix, which joins its rows to its columns")
    return builder


def _names(matrix: Matrix) -> tuple[list[str], list[str]]:
    """The names of the rows and of the columns, less a closing total."""
    side = [cells[0] for _, cells in matrix.rows()]
    limits.check_cells(len(side) * matrix.width)
    rows, columns = side if matrix.has_side else [], matrix.top
    if len(side) != matrix.width:
        rows = rows or [f"r{number + 1}" for number in range(len(side))]
        columns = columns or [f"c{number + 1}" for number in range(matrix.width)]
    elif not rows or not columns or all(map(_same_name, rows, columns, count(1))):
        rows = columns = rows or columns or [str(number + 1) for number in range(len(side))]
    return _less_total(rows), _less_total(columns)


def _less_total(names: list[str]) -> list[str]:
    return names[:-1] if names and names[-1].lower() in _TOTALS else names


def _same_name(row: str, column: str, position: int) -> bool:
    """R calls columns V1, V2..., or mangles `2 b` into `X2.b`."""
    bare_row, bare_column = (re.sub(r"[\W_]", "", name).lower() for name in (row, column))
    return bare_column in (bare_row, f"x{bare_row}") or column in (f"V{position}", f"X{position}")


def _is_one_mode(rows: list[str], columns: list[str]) -> bool:
    tails, heads = set(rows), set(columns)
    if all(name.isdigit() for name in tails | heads):
        return tails == heads
    return 2 * len(tails & heads) > min(len(tails), len(heads))


def _add_side(builder: Builder, names: list[str], prefix: str, mode: int | None) -> list[str]:
    """A vertex for each name. Two rows of one name stay two vertices with one label."""
    ids, seen, taken = [], Counter[str](), set(names)
    for name in names:
        seen[name] += 1
        vertex = name
        if not name or seen[name] > 1:
            vertex = f"{name}#{seen[name]}"
            while vertex in taken:
                vertex += "'"
        ids.append(prefix + vertex)
        builder.vertex(ids[-1], {} if mode is None else {"bipartite": mode})
        if name and ids[-1] != name:
            builder.vertex(ids[-1], {"label": name})
    return ids


def _settle_direction(builder: Builder) -> None:
    """A symmetric matrix has no direction, nor has one of which only a triangle is filled in."""
    place = {vertex: index for index, vertex in enumerate(builder.vertices)}
    if len({place[u] < place[v] for u, v, _, _ in builder.edges if u != v}) == 1:
        builder.undirect()
    else:
        builder.undirect_if_symmetric()
