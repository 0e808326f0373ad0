"""A table with an edge in each row, and what SNAP's and KONECT's comments say about it."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise

from storyplan.formats.builder import Attributes, Builder
from storyplan.formats.faults import Fault, counted, quoted
from storyplan.formats.reading import TableOptions
from storyplan.formats.tables.cells import Row, Table, usual_width
from storyplan.formats.tables.doubts import doubts, respellings
from storyplan.formats.tables.ends import find_ends, given_ends, id_column_beside
from storyplan.formats.tables.header import Body, find_body
from storyplan.formats.tables.neighbours import guess_neighbours
from storyplan.formats.tables.phrases import with_phrases
from storyplan.formats.tables.row_values import cell_value, dictionary, vertex_attributes
from storyplan.formats.tables.sizes import apply_konect_size, take_size_rows
from storyplan.formats.values import is_whole, number

_KONECT = re.compile(r"%\s*(sym|asym|bip)\b")
_TOTAL = re.compile(r"(grand |sub)?totals?:?|sum:?|summe|gesamt", re.I)
_USUAL = ("weight", "label", "type", "color", "colour", "directed", "id")


def read_edges(table: Table, options: TableOptions, insist: bool) -> Builder:
    """With `insist`, the user has said that this is an edge list."""
    comments = [cells[0] for _, cells in table.comments]
    konect = next((match[1] for match in map(_KONECT.match, comments[:1]) if match), None)
    wanted = tuple(name for name in options.ends or () if not is_whole(name))
    insist = insist or bool(konect or options.ends)
    builder = Builder()
    if not insist and not options.header:
        table, builder.notes = with_phrases(table)
    if table.arrows:
        table = replace(table, rows=partial(_links_of_chains, table))
    body = find_body(table, options.header, wanted)
    if not body.names and not konect and options.header is None:
        take_size_rows(body, builder)
    if not insist and (neighbours := guess_neighbours(body)):
        return neighbours
    ends = given_ends(body, options.ends) if options.ends else find_ends(body, insist)
    directed = konect == "asym" or any(re.match(r"#\s*Directed\b", line) for line in comments)
    builder.columns = tuple(body.heading(end) for end in ends)
    builder.notes += body.notes
    rows = body.rows() if insist and not body.names else _well_shaped(body)
    if (id_column := id_column_beside(body, ends)) is not None:
        rows = _less_vertex_rows(builder, rows, body, ends, id_column)
        # Neo4j's relationships all have a direction.
        directed |= body.heading(ends[0]).lower().startswith(("_start", ":start_id"))
    _add_rows(builder, _two_sides(rows) if konect == "bip" else rows, body, ends, directed)
    if body.sample and not builder.edges and not body.column(ends[0]):
        raise Fault(f"the column {quoted(builder.columns[0])} is empty", body.sample[0][0])
    if konect:
        apply_konect_size(builder, table.comments, bipartite=konect == "bip")
    for vertex, attributes in builder.vertices.items() if konect == "bip" else ():
        attributes["bipartite"] = int(vertex[0] == "c")
    if directed:
        builder.undirect_if_symmetric()
    builder.notes += doubts(body, ends, guessed=not insist) + respellings(builder.vertices)
    return builder


def _links_of_chains(table: Table) -> Iterator[Row]:
    """`a -> b -> c` is two edges."""
    for line, cells in table.rows():
        for link in pairwise(cells) if len(cells) > 2 else [cells]:
            yield line, list(link)


def _less_vertex_rows(
    builder: Builder, rows: Iterator[Row], body: Body, ends: tuple[int, int], id_column: int
) -> Iterator[Row]:
    """The rows of edges. Those with an id and no ends are added as vertices."""
    for line, cells in rows:
        if any(cells[end] for end in ends if end < len(cells)) or not cells[id_column:]:
            yield line, cells
        elif cells[id_column]:
            attributes = vertex_attributes(body.names, cells, id_column, body.table.separator)
            builder.declare(cells[id_column], builder.looks.of_vertex(attributes), line)


def _two_sides(rows: Iterator[Row]) -> Iterator[Row]:
    """KONECT numbers each side of a bipartite graph from 1."""
    for line, cells in rows:
        yield line, [side + cell for side, cell in zip("rc", cells, strict=False)] + cells[2:]


def _well_shaped(body: Body) -> Iterator[Row]:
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
                f"{len(cells)} cells, where most rows have {usual}: {_advice(body, cells)}", line
            )
        yield line, cells


def _advice(body: Body, odd: list[str]) -> str:
    """An adjacency list is offered only where it would make no vertex of a weight."""
    cells = [*odd, *(cell for _, row in body.sample for cell in row)]
    numbers = [cell for cell in cells if number(cell) is not None or cell.startswith("{")]
    lists = "--format adjlist (a vertex and its neighbours) or "
    lists *= not numbers or all(map(is_whole, filter(None, cells)))
    return (
        f"quote names that hold the separator, or give {lists}--format edgelist (two ends, "
        "then anything)"
    )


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
            attributes = builder.looks.of_edge(_attributes(cells, names, body.table.separator))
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
    if len(cells) == 3 and cells[2][:2] in ("{}", "{'", '{"') and cells[2][-1] == "}":
        return dictionary(cells[2])
    return {
        name: cells[column] if name == "label" else cell_value(cells[column], separator)
        for column, name in names
        if column < len(cells) and cells[column]
    }


def _is_arc(attributes: Attributes, directed: bool) -> bool:
    """Gephi gives each edge's direction in a column called Type."""
    if "type" not in attributes and "directed" not in attributes:
        return directed
    kind = str(attributes.get("type", "")).lower()
    if kind in ("directed", "undirected"):
        del attributes["type"]
        return kind == "directed"
    return directed or str(attributes.get("directed", "")).lower() in ("true", "yes", "1")
