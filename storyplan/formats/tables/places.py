"""A table with a vertex and its place in each row."""

from collections.abc import Mapping

from storyplan.formats.faults import Fault, quoted
from storyplan.formats.looks import Attributes
from storyplan.formats.place_keys import PlaceKeys, place_keys
from storyplan.formats.tables import headings
from storyplan.formats.tables.cells import Row, Table, split_line, usual_width
from storyplan.formats.tables.vertices import vertex_lookup
from storyplan.formats.values import number

_MOST_TITLES = 30


def place_rows(
    table: Table, vertices: Mapping[str, Attributes]
) -> tuple[dict[str, Attributes], dict[str, int], tuple[str, ...]]:
    """The cells of each vertex's place, the line of each, and notes."""
    lookup = vertex_lookup(vertices)
    names, rows, notes = _header(table, list(table.rows()), lookup)
    keys = max(place_keys(tuple(names)), key=lambda keys: _filled(keys, names, rows))
    columns = [names.index(key) for key in keys.keys]
    id_column = _id_column(names, rows, columns, lookup)
    records: dict[str, Attributes] = {}
    lines: dict[str, int] = {}
    for line, cells in rows:
        if cells == names:
            continue
        if len(cells) > len(names):
            raise Fault(f"{len(cells)} cells, where {len(names)} are expected", line)
        cells = cells + [""] * (len(names) - len(cells))
        record = {names[column]: cells[column] for column in columns}
        if not any(record.values()):
            continue
        if not cells[id_column]:
            raise Fault("this place has no vertex", line)
        vertex = lookup.get(cells[id_column], cells[id_column])
        if records.setdefault(vertex, record) != record:
            raise Fault(f"{quoted(vertex)} has another place on line {lines[vertex]}", line)
        lines[vertex] = line
    return records, lines, notes


def _header(
    table: Table, rows: list[Row], lookup: Mapping[str, str]
) -> tuple[list[str], list[Row], tuple[str, ...]]:
    """The names of the columns, the rows below them, and notes."""
    for at, (line, cells) in enumerate(rows[:_MOST_TITLES]):
        if any(len(keys.keys) == 2 or len(cells) > 1 for keys in place_keys(tuple(cells))):
            below = rows[at + 1 :]
            for keys in place_keys(tuple(cells)):
                if twice := [key for key in keys.keys if cells.count(key) > 1]:
                    raise Fault(f"two columns are called {quoted(twice[0])}", line)
            # R writes row names without a heading of their own.
            unnamed = bool(below) and all(len(row) == len(cells) + 1 for _, row in below)
            if headings.id_columns(cells):
                unnamed &= all(row[0] == str(n) for n, (_, row) in enumerate(below, 1))
            return [""] * unnamed + cells, below, ()
    for _, (comment,) in table.comments[-1:]:
        if place_keys(tuple(names := split_line(comment.lstrip("#%/ "), table.separator))):
            return names, rows, ()
    first = next((at for at, (_, cells) in enumerate(rows) if cells[0] in lookup), 0)
    while first and rows[first - 1][1][1:] and number(rows[first - 1][1][1]) is not None:
        first -= 1
    if usual_width([cells for _, cells in rows[first:]]) != 3:
        cause = "expected the columns id, x and y, or id, latitude and longitude"
        raise Fault(cause, rows[0][0] if rows else None)
    above = rows[first - 1][1] if first else []
    notes = [f"took {quoted(above[1])} as x and {quoted(above[2])} as y"] if above[2:] else []
    return ["id", "x", "y"], rows[first:], tuple(notes)


def _filled(keys: PlaceKeys, names: list[str], rows: list[Row]) -> tuple[int, int]:
    column = names.index(keys.keys[-1])
    cells = (row[column] for _, row in rows if column < len(row))
    return sum(any(map(str.isdigit, cell)) for cell in cells), len(keys.keys)


def _id_column(
    names: list[str], rows: list[Row], taken: list[int], lookup: Mapping[str, str]
) -> int:
    """The column called id, or else the one that names the most vertices."""
    free = [at for at in (*headings.id_columns(names), *range(len(names))) if at not in taken]
    matches = {at: len(lookup.keys() & {c[at] for _, c in rows if at < len(c)}) for at in free}
    if not any(matches.values()):
        example = f", such as {quoted(next(iter(lookup)))}" if lookup else ""
        raise Fault(f"no column holds the ids of the graph's vertices{example}")
    return next(at for at in free if 2 * matches[at] > max(matches.values()))
