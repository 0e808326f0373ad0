"""A table as a graph, whether it lists edges or neighbours or is a matrix."""

from storyplan.formats.builder import Builder
from storyplan.formats.faults import Fault
from storyplan.formats.reading import TableOptions
from storyplan.formats.tables.cells import ARROW, SPACE, Table
from storyplan.formats.tables.edges import read_edges
from storyplan.formats.tables.matrix import read_matrix
from storyplan.formats.tables.matrix_layout import find_matrix
from storyplan.formats.tables.neighbours import read_neighbours


def read_table(table: Table, options: TableOptions, format: str | None) -> Builder:
    """`format` is the user's: `matrix`, `edgelist` and `adjlist` settle the question."""
    if format == "adjlist":
        return read_neighbours(table, options.header)
    if format != "edgelist" and not options.ends:
        if matrix := find_matrix(table, options.header, insist=format == "matrix"):
            builder = read_matrix(matrix)
            builder.format = "matrix"
            return builder
        if format == "matrix":
            raise Fault("has no rows for a matrix")
    builder = read_edges(table, options, insist=format == "edgelist")
    by_separator = {SPACE: "edgelist", ARROW: "edgelist", "\t": "tsv"}
    builder.format = builder.format or by_separator.get(table.separator, "csv")
    return builder
