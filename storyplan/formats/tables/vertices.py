"""A table of vertices, which adds labels and attributes to a graph."""

from collections.abc import Mapping
from itertools import islice

from storyplan.formats.builder import Attributes, Builder
from storyplan.formats.faults import Fault, counted, quoted
from storyplan.formats.tables import headings
from storyplan.formats.tables.cells import Row, Table, split_line
from storyplan.formats.tables.row_values import vertex_attributes


def describe(vertices: Mapping[str, Attributes], table: Table) -> Builder:
    """What the table says of each vertex, and of those that it adds, with notes on the fit."""
    rows = list(table.rows())
    lookup = vertex_lookup(vertices)
    column = _id_column(rows, lookup)
    names, rows = _header(table, rows, column, lookup)
    found = Builder()
    for line, cells in rows:
        if column < len(cells) and cells[column] and cells != names:
            if len(cells) > len(names):
                raise Fault(f"{len(cells)} cells, but the header has {len(names)}", line)
            attributes = found.looks.of_vertex(
                vertex_attributes(names, cells, column, table.separator)
            )
            found.declare(lookup.get(cells[column], cells[column]), attributes, line)
    if added := [vertex for vertex in found.vertices if vertex not in vertices]:
        count = counted(len(added), "vertex", "vertices")
        found.notes.append(
            f"the table of vertices adds {count} with no edge, such as {quoted(added[0])}"
        )
    if missed := [vertex for vertex in vertices if vertex not in found.vertices]:
        count = counted(len(missed), "vertex", "vertices")
        found.notes.append(
            f"the table of vertices has no row for {count}, such as {quoted(missed[0])}"
        )
    return found


def vertex_lookup(vertices: Mapping[str, Attributes]) -> dict[str, str]:
    """A row may name its vertex by id, or by a label that no other vertex has."""
    by_label: dict[str, list[str]] = {}
    for vertex, attributes in vertices.items():
        by_label.setdefault(str(attributes.get("label", vertex)), []).append(vertex)
    unique = {label: owners[0] for label, owners in by_label.items() if len(owners) == 1}
    return unique | {vertex: vertex for vertex in vertices}


def _id_column(rows: list[Row], lookup: dict[str, str]) -> int:
    """The column called id, or else the one that names the most vertices."""
    width = min(300, max((len(cells) for _, cells in rows), default=0))
    matches = [len(lookup.keys() & {c[at] for _, c in rows if at < len(c)}) for at in range(width)]
    if not any(matches):
        example = f", such as {quoted(next(iter(lookup)))}" if lookup else ""
        raise Fault(f"no column holds the ids of the graph's vertices{example}")
    named = [at for _, cells in rows[:30] for at in headings.id_columns(cells) if at < width]
    return next(at for at in (*named, *range(width)) if 2 * matches[at] > max(matches))


def _header(
    table: Table, rows: list[Row], column: int, lookup: dict[str, str]
) -> tuple[list[str], list[Row]]:
    """The headings, and the rows below them. With no header, the second column is the label."""
    first = next(at for at, (_, c) in enumerate(rows) if column < len(c) and c[column] in lookup)
    width = max(len(cells) for _, cells in rows[first:])
    above = list(islice(enumerate(cells for _, cells in rows), first))
    named = [at for at, cells in above if column in headings.id_columns(cells)]
    wide = [at for at, cells in above if len(cells) >= width and not any(map(str.isdigit, cells))]
    if at := (named or wide)[:1]:
        return rows[at[0]][1], rows[at[0] + 1 :]
    for _, (comment,) in table.comments[-1:]:
        if len(names := split_line(comment.lstrip("#%/ "), table.separator)) >= width:
            return names, rows
    names = [f"column {at + 1}" for at in range(max(2, *(len(cells) for _, cells in rows)))]
    names[int(column == 0)] = "label"
    return names, [row for at, row in enumerate(rows) if at >= first or len(row[1]) >= width]
