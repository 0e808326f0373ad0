"""A table with an edge in each row, and what SNAP's and KONECT's comments say about it."""

import ast
import re
from collections.abc import Iterator

from storyplan.formats import plain
from storyplan.formats.builder import Attributes, Builder
from storyplan.formats.faults import Fault, counted
from storyplan.formats.looks import edge_looks
from storyplan.formats.reading import TableOptions
from storyplan.formats.tables.cells import SPACE, Row, Table, usual_width
from storyplan.formats.tables.ends import find_ends, given_ends
from storyplan.formats.tables.header import Body, find_body
from storyplan.formats.values import is_whole, number, typed

_KONECT = re.compile(r"%\s*(sym|asym|bip)\b")
_TOTAL = re.compile(r"(grand |sub)?totals?:?|sum:?|summe|gesamt", re.I)
_USUAL = ("weight", "label", "type", "color", "colour", "directed", "id")


def read_edges(table: Table, options: TableOptions, insist: bool) -> Builder:
    comments = [cells[0] for _, cells in table.comments]
    konect = next((match[1] for match in map(_KONECT.match, comments[:1]) if match), None)
    wanted = tuple(name for name in options.ends or () if not is_whole(name))
    body = find_body(table, options.header, wanted)
    builder = Builder()
    if not body.names and not konect and options.header is None:
        _take_counts(body, builder)
    insist = insist or bool(konect or options.ends)
    ends = given_ends(body, options.ends) if options.ends else find_ends(body, insist)
    directed = konect == "asym" or any(re.match(r"#\s*Directed\b", line) for line in comments)
    builder.columns = tuple([*body.names, *[""] * (end + 1)][end] or str(end + 1) for end in ends)
    rows = body.rows() if insist and not body.names else _well_shaped(body, ends)
    _add_rows(builder, _two_sides(rows) if konect == "bip" else rows, body, ends, directed)
    if konect == "bip":
        for vertex, attributes in builder.vertices.items():
            attributes["bipartite"] = int(vertex[0] == "c")
    elif directed:
        builder.undirect_if_symmetric()
    builder.notes[:0] = body.notes
    if not builder.edges and len(body.sample) > 1 and not body.names:
        raise Fault("no row has two ends", body.sample[0][0])
    return builder


def _two_sides(rows: Iterator[Row]) -> Iterator[Row]:
    """KONECT numbers each side of a bipartite graph from 1."""
    for line, cells in rows:
        yield line, [side + cell for side, cell in zip("rc", cells, strict=False)] + cells[2:]


def _take_counts(body: Body, builder: Builder) -> None:
    """Skip a first row that counts the vertices and edges, as programming contests write it."""
    top = [cells for _, cells in body.sample[:2]]
    if len(body.sample) < 3 or not all(map(is_whole, top[0])) or len(top[0]) > 3:
        return
    skip = 2 if len(top[0]) == len(top[1]) == 1 and is_whole(top[1][0]) else 1
    counts = [int(cell) for cells in top[:skip] for cell in cells]
    line, seen, rows = body.sample[0][0], set(), 0
    for rows, (_, cells) in enumerate(body.rows(), 1 - skip):
        if rows > 0:
            if len(cells) < 2 or not all(is_whole(c) and int(c) <= counts[0] for c in cells[:2]):
                return
            seen.update(cells[:2])
    if counts[1:] and (counts[-1] != rows or counts[1:-1] not in ([], counts[:1])):
        return
    if len(top[0]) == len(body.sample[-1][1]) and (
        str(counts[-1]) in seen or 2 * len(seen) < counts[0]
    ):
        if 2 * len(seen) < counts[0]:
            return
        raise Fault(
            "this row could be an edge, or count the vertices and edges: give --no-header or --header",
            line,
        )
    body.skip += skip
    del body.sample[:skip]
    if ("0" in seen) != (str(counts[0]) in seen):
        builder.numbered(counts[0], line, first=int("0" not in seen))
    body.notes.append(f"took line {line} as the size of the graph; if it is not, give --no-header")


def _well_shaped(body: Body, ends: tuple[int, int]) -> Iterator[Row]:
    """The rows, unless one has more cells than the rest: a name may have been cut in two."""
    usual = usual_width([cells for _, cells in body.sample])
    narrowest = min((len(cells) for _, cells in body.sample if len(cells) > 1), default=2)
    width = max(len(body.names), narrowest)
    for line, cells in body.rows():
        if body.names and len(cells) > width:
            raise Fault(
                f"{len(cells)} cells, but the header has {len(body.names)}: put quotes around a "
                "cell that holds the separator",
                line,
            )
        if (
            not body.names
            and len(cells) > 1
            and len(cells) != usual
            and not _only_adds(body, cells, usual)
        ):
            raise Fault(
                f"{len(cells)} cells, where most rows have {usual}: quote names that hold the "
                "separator, or give --format adjlist (a vertex and its neighbours) or --format "
                "edgelist (two ends, then anything)",
                line,
            )
        yield line, cells


def _only_adds(body: Body, cells: list[str], usual: int) -> bool:
    """Does this row differ from most only by attributes that cannot be vertices?"""
    if len(cells) < usual:
        cells = next(other for _, other in body.sample if len(other) == usual)
    extra = cells[2:]
    if is_whole(cells[0]) and is_whole(cells[1]):
        return not all(map(is_whole, extra))
    return all(not cell or cell[0] == "{" or number(cell) is not None for cell in extra)


def _add_rows(
    builder: Builder, rows: Iterator[Row], body: Body, ends: tuple[int, int], directed: bool
) -> None:
    source_at, target_at = ends
    names = _attribute_names(body, ends)
    blanks = [""] * (max(ends) + 1)
    directed = directed or body.table.arrows
    incomplete: list[int] = []
    for line, cells in rows:
        padded = cells if len(cells) >= len(blanks) else cells + blanks
        source, target = padded[source_at], padded[target_at]
        if cells == body.names:
            continue
        if not (source and target):
            if (source or target) and not _TOTAL.fullmatch(source or target):
                builder.vertex(source or target, line=line)
            incomplete.append(line)
        elif len(cells) == 2:
            builder.edge(source, target, directed, None, line)
        else:
            attributes = _attributes(cells, names, body.table.separator)
            builder.edge(source, target, _is_arc(attributes, directed), attributes, line)
    if incomplete:
        builder.notes.append(
            f"no edge from {counted(len(incomplete), 'row')} with an end missing, first row "
            f"{incomplete[0]}; a lone name is kept as a vertex, unless it is a total"
        )


def _attribute_names(body: Body, ends: tuple[int, int]) -> list[tuple[int, str]]:
    if body.names:
        names = [name.lower() if name.lower() in _USUAL else name for name in body.names]
    else:
        names = [f"column {column}" for column in range(1, min(body.width, 300) + 1)]
        if ends == (0, 1) and names[2:] and all(number(v) is not None for v in body.column(2)):
            names[2] = "weight"
    return [(column, name) for column, name in enumerate(names) if name and column not in ends]


def _attributes(cells: list[str], names: list[tuple[int, str]], separator: str) -> Attributes:
    if separator == SPACE and len(cells) == 3 and cells[2][:1] == "{" and cells[2][-1] == "}":
        return edge_looks(_dictionary(cells[2]))
    attributes = {
        name: cells[column] if name == "label" else cell_value(cells[column], separator)
        for column, name in names
        if column < len(cells) and cells[column]
    }
    return attributes if len(attributes) == 1 and "weight" in attributes else edge_looks(attributes)


def cell_value(cell: str, separator: str) -> str | int | float:
    """Where semicolons part the cells, a comma is the decimal point."""
    if separator == ";" and re.fullmatch(r"-?(?:0|[1-9][0-9]{0,15}),[0-9]+", cell):
        return float(cell.replace(",", "."))
    return typed(cell)


def _dictionary(cell: str) -> Attributes:
    """networkx ends each line with a Python dictionary."""
    try:
        value = ast.literal_eval(cell) if 2 < len(cell) < 5000 else {}
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        return {"data": cell}
    return dict(plain.json_value(value)) if isinstance(value, dict) else {"data": cell}


def _is_arc(attributes: Attributes, directed: bool) -> bool:
    """Gephi gives each edge's direction in a column called Type."""
    kind = str(attributes.get("type", "")).lower()
    if kind in ("directed", "undirected"):
        del attributes["type"]
        return kind == "directed"
    return directed or str(attributes.get("directed", "")).lower() in ("true", "yes", "1")
