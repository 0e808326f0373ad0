"""A table with a vertex and its neighbours in each row: of any length, or in columns."""

import re
from collections.abc import Iterable, Iterator

from storyplan.formats.builder import Attributes, Builder
from storyplan.formats.faults import Fault, quoted
from storyplan.formats.tables import headings
from storyplan.formats.tables.cells import ARROW, Row, Table
from storyplan.formats.tables.header import Body, first_rows
from storyplan.formats.tables.neighbours_layout import (
    NOBODY,
    Columns,
    find_columns,
    has_weights,
    is_multiline,
    is_ragged,
    listed,
)
from storyplan.formats.tables.row_values import cell_value, dictionary, vertex_attributes
from storyplan.formats.values import is_whole, number

_WEIGHTED = re.compile(r"(.+?)(?:[:=]|\((?=.*\)$))([-+]?[0-9.]+)\)?")


def guess_neighbours(body: Body) -> Builder | None:
    """The graph, if the rows cannot well be edges."""
    rows = [cells for _, cells in body.sample]
    if body.table.separator == ARROW or headings.named_ends(body.names):
        return None
    if not body.names and is_multiline(rows):
        return _from_multiline(body.rows())
    if not body.names and (is_ragged(rows, body.table) or has_weights(rows, sure=True)):
        builder, held = _from_rows(body), ""
    elif columns := find_columns(body):
        builder = _from_columns(body, columns)
        held = " in " + ", ".join(quoted(body.heading(at)) for at in columns.neighbours[:4])
        held = (held + "..." * (len(columns.neighbours) > 4)) * bool(body.names)
    else:
        return None
    option = "--ends A,B" if body.names else "--format edgelist"
    builder.notes += body.notes
    builder.notes.append(
        f"read each row as a vertex and its neighbours{held}; if that is wrong, give {option}"
    )
    return builder


def read_neighbours(table: Table, header: bool | None) -> Builder:
    """The user, or the file's name, has said that this is an adjacency list."""
    rows = first_rows(table)
    body = Body(table, 0, rows)
    if rows and (header if header is not None else _has_header(rows)):
        body = Body(table, 1, rows[1:], rows[0][1], rows[0][0])
    elif is_multiline([cells for _, cells in rows]):
        return _from_multiline(body.rows())
    columns = find_columns(body) if body.width == len(body.names) else None
    builder = _from_columns(body, columns) if columns else _from_rows(body)
    if body.names and header is None:
        builder.notes.append(f"took line {rows[0][0]} as a header; if it is not, give --no-header")
    return builder


def _has_header(rows: list[Row]) -> bool:
    first, below = rows[0][1], {cell for _, cells in rows[1:] for cell in cells}
    if not below or not below.isdisjoint(first) or any(number(c) is not None for c in first):
        return False
    return headings.is_common(first[0]) or bool(headings.numbered(first))


def _from_multiline(rows: Iterable[Row]) -> Builder:
    builder, vertex = Builder(), ""
    for line, cells in rows:
        if len(cells) != 2:
            raise Fault("expected a vertex and its degree, or a neighbour and {...}", line)
        if is_whole(cells[1]):
            builder.vertex(vertex := cells[0], line=line)
        else:
            builder.edge(vertex, cells[0], True, builder.looks.of_edge(dictionary(cells[1])), line)
    return _undirected(builder)


def _from_rows(body: Body) -> Builder:
    builder = Builder()
    sample = [[cell for cell in cells if cell] for _, cells in body.sample]
    apart = has_weights(sample, sure=False)
    others = [cell for cells in sample for cell in cells[1:]]
    joined = all(map(_WEIGHTED.fullmatch, others)) and not any(
        _WEIGHTED.fullmatch(cells[0]) for cells in sample
    )
    for line, cells in body.rows():
        vertex, *rest = [cell for cell in cells if cell]
        builder.vertex(vertex, line=line)
        if apart or joined:
            for name, weight in _weighted(rest, joined, line):
                weighed = {"weight": cell_value(weight, body.table.separator)}
                builder.edge(vertex, name, True, weighed, line)
        else:
            for name in rest:
                builder.edge(vertex, name, True, line=line)
    decimals = (cell for cell in others if not is_whole(cell) and number(cell) is not None)
    if not apart and (decimal := next(decimals, None)) and all(c[0] != decimal for c in sample):
        builder.notes.append(
            f"{quoted(decimal)} is read as a vertex; if it is a weight, give every neighbour one"
        )
    return _undirected(builder)


def _weighted(cells: list[str], joined: bool, line: int) -> Iterator[tuple[str, str]]:
    if joined:
        matches = map(_WEIGHTED.fullmatch, cells)
        cells = [part for match in matches for part in (match.groups() if match else ("", ""))]
    if len(cells) % 2 or any(number(weight) is None for weight in cells[1::2]):
        raise Fault("expected a weight with each neighbour, as in the rows above", line)
    return zip(cells[::2], cells[1::2], strict=True)


def _from_columns(body: Body, columns: Columns) -> Builder:
    """The other columns describe the vertex."""
    builder = Builder()
    names = ["" if at in columns.neighbours else name for at, name in enumerate(body.names)]
    width = body.width
    # The last heading may stand above any number of neighbours.
    is_open = not names or len(names) - 1 in columns.neighbours
    for line, cells in body.rows():
        if len(cells) > len(names) and not is_open:
            raise Fault(f"{len(cells)} cells, but the header has {len(names)}", line)
        if cells == body.names:
            continue
        cells = cells + [""] * (width - len(cells))
        if not (vertex := cells[columns.vertex]):
            raise Fault(f"no vertex in the column {quoted(body.heading(columns.vertex))}", line)
        own: Attributes = vertex_attributes(names, cells, columns.vertex, body.table.separator)
        builder.vertex(vertex, builder.looks.of_vertex(own), line)
        for cell in [cells[at] for at in columns.neighbours] + cells[width:]:
            for name in listed(cell) if columns.lists else [cell]:
                if name:
                    builder.edge(vertex, name, True, line=line)
    _drop_nobody(
        builder, {cells[columns.vertex] for _, cells in body.rows() if cells[columns.vertex :]}
    )
    return _undirected(builder)


def _drop_nobody(builder: Builder, with_rows: set[str]) -> None:
    """`NA`, or 0 where no row is about 0, fills the columns of a vertex with few neighbours."""
    fillers = {v for v in builder.vertices if v.lower() in (*NOBODY, "0")} - with_rows
    if fillers:
        builder.edges = [edge for edge in builder.edges if edge[1] not in fillers]
        builder.notes.append(f"took {' and '.join(map(quoted, sorted(fillers)))} for no neighbour")
    for filler in fillers:
        del builder.vertices[filler]


def _undirected(builder: Builder) -> Builder:
    builder.format = "adjlist"
    builder.undirect_if_symmetric()
    builder.undirect()
    return builder
