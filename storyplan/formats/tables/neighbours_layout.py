"""Whether the rows of a table list neighbours, and in which columns."""

import re
from collections import Counter
from dataclasses import dataclass

from storyplan.formats.tables import headings
from storyplan.formats.tables.cells import SPACE, Table
from storyplan.formats.tables.header import Body
from storyplan.formats.values import is_whole, number

NOBODY = ("", "na", "n/a", "nan", "null", "none", "-")
_LISTED = re.compile(r"\s*[;,|]\s*")
_MOST_COLUMNS = 300


@dataclass(frozen=True)
class Columns:
    """Which column holds the vertex, and which its neighbours. `lists`: a cell may hold several."""

    vertex: int
    neighbours: list[int]
    lists: bool = False


def is_ragged(rows: list[list[str]], table: Table) -> bool:
    """Rows of many lengths, each about another vertex, whose cells cannot be halves of names."""
    firsts = {cells[0] for cells in rows}
    if len({len(cells) for cells in rows} - {1}) < 3 or len(firsts) < len(rows):
        return False
    if all(is_whole(cell) for cells in rows for cell in cells):
        return True
    only_names = all(number(cell) is None for cells in rows for cell in cells)
    return only_names and table.separator != SPACE


def has_weights(rows: list[list[str]], sure: bool) -> bool:
    """Does a weight follow each neighbour? With `sure`, the rows could not be edges instead."""
    if any(len(cells) % 2 == 0 for cells in rows):
        return False
    names = [cell for cells in rows for cell in (cells[0], *cells[1::2])]
    weights = [cell for cells in rows for cell in cells[2::2]]
    if not weights or any(number(cell) is None for cell in weights):
        return False
    numbered = all(map(is_whole, names)) and not all(map(is_whole, weights))
    if not numbered and any(number(name) is not None for name in names):
        return False
    further = {cell for cells in rows for cell in cells[3::2]}
    ends = {cell for cells in rows for cell in cells[:2]}
    if sure and len({cells[0] for cells in rows}) < len(rows):
        return False
    uneven = len({len(cells) for cells in rows} - {1}) > 1
    return not sure or uneven or (not numbered and bool(further & ends))


def find_columns(body: Body) -> Columns | None:
    """A column that has each name once, and two or more that draw on those names."""
    found = []
    if headings.likely_ends(body.names) == (0, 1):
        return None
    for at in range(min(body.width, 3) if body.names else 1):
        names = body.column(at)
        if len(set(names)) < len(names) or len(names) < 2:
            continue
        numeric = all(number(name) is not None for name in names)
        columns = (_numeric_columns if numeric else _name_columns)(body, at, set(names))
        if columns and (columns.lists or len(columns.neighbours) > 1):
            found.append(columns)
    return max(found, key=lambda columns: len(columns.neighbours), default=None)


def _name_columns(body: Body, vertex: int, names: set[str]) -> Columns | None:
    series = headings.numbered(body.names)
    found, lists = [], False
    for at in range(vertex + 1, min(body.width, _MOST_COLUMNS)):
        pairs = _pairs(body, vertex, at)
        has_lists = _holds_lists([cell for _, cell in pairs], names)
        known = sum(cell in names and cell != own for own, cell in pairs)
        in_series = at in series and _names_neighbours(body, series)
        if has_lists or 2 * known >= len(pairs) > 0 or (in_series and _no_numbers(pairs)):
            found.append(at)
            lists |= has_lists
    if set(found) & set(series):
        found = sorted({*found, *(at for at in series if at > vertex)})
    if found and not body.names:
        others = [cell for _, cells in body.sample for cell in cells[1:]]
        only_names = all(number(cell) is None and cell[:1] != "{" for cell in others)
        if found[0] > 1 or not only_names or not (lists or found[1:]):
            return None
        found = list(range(1, body.width))
    return Columns(vertex, found, lists)


def _numeric_columns(body: Body, vertex: int, names: set[str]) -> Columns | None:
    """Any number could be a weight, so the headings or the whole table must speak for it."""
    series = [at for at in headings.numbered(body.names) if at > vertex]
    cells = {cell for at in series for cell in body.column(at) if cell.lower() not in NOBODY}
    plausible = cells - {"0"} <= names or headings.is_neighbour(body.heading([*series, 0][0]))
    if series and plausible and _names_neighbours(body, series):
        return Columns(vertex, series)
    if body.names and _holds_lists(body.column(vertex + 1), names):
        return Columns(vertex, [vertex + 1], lists=True)
    rows = [cells for _, cells in body.sample]
    if vertex or not all(len(set(cells)) == len(cells) for cells in rows):
        return None
    if headings.likely_ends(body.names) or not all(map(names.issuperset, rows)):
        return None
    arcs = {(cells[0], cell) for cells in rows for cell in cells[1:]}
    if body.width > 3 or all((head, tail) in arcs for tail, head in arcs):
        return Columns(0, list(range(1, body.width)))
    return None


def _pairs(body: Body, vertex: int, at: int) -> list[tuple[str, str]]:
    rows = (cells for _, cells in body.sample if at < len(cells))
    return [(cells[vertex], cells[at]) for cells in rows if cells[at].lower() not in NOBODY]


def _no_numbers(pairs: list[tuple[str, str]]) -> bool:
    return all(number(cell) is None for _, cell in pairs)


def _names_neighbours(body: Body, series: list[int]) -> bool:
    """`friend 1` and `friend 2` are neighbours; `node 1` and `node 2` are the ends of an edge."""
    if headings.is_neighbour(body.names[series[0]]):
        return True
    rows = [
        [cells[at] for at in series if at < len(cells) and cells[at]] for _, cells in body.sample
    ]
    kinds = {number(c) is None for cells in rows for c in cells if c.lower() not in NOBODY}
    return (
        len(series) > 2 and len(kinds) == 1 and all(len(set(cells)) == len(cells) for cells in rows)
    )


def _holds_lists(cells: list[str], names: set[str]) -> bool:
    lists = [parts for cell in cells if cell not in names and len(parts := listed(cell)) > 1]
    known = Counter(part in names for parts in lists for part in parts)
    return known[True] > 2 * known[False] and any(map(names.issuperset, lists))


def listed(cell: str) -> list[str]:
    return [part.strip("'\"") for part in _LISTED.split(cell.strip("[]{}")) if part]


def is_multiline(rows: list[list[str]]) -> bool:
    """networkx's other list: a vertex and its degree, then a line for each neighbour."""
    at = 0
    while at < len(rows):
        if len(rows[at]) != 2 or not is_whole(rows[at][1]):
            return False
        below = rows[at + 1 : at + 1 + int(rows[at][1])]
        if not all(len(cells) == 2 and cells[1].startswith("{") for cells in below):
            return False
        at += 1 + len(below)
    return any(cells[1].startswith("{") for cells in rows)
