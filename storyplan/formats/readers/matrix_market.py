"""Matrix Market. A square matrix is a graph; any other joins its rows to its columns.

scipy refuses the files of the Network Repository, whose banner and size line are out of true.
"""

from collections.abc import Iterator
from itertools import islice

from storyplan.formats import limits
from storyplan.formats.builder import Builder
from storyplan.formats.faults import Fault, quoted
from storyplan.formats.text import lines
from storyplan.formats.values import is_whole, number, numbered_vertex, whole

Rows = Iterator[tuple[int, list[str]]]


def read(text: str) -> Iterator[Builder]:
    first = next(lines(text), (1, ""))[1].lower()
    banner = first.split() if "matrixmarket" in first else []
    symmetric = any(word in banner for word in ("symmetric", "skew-symmetric", "hermitian"))
    builder = Builder()
    rows = _rows(text)
    if "array" in banner:
        line, size = next(rows, (1, []))
        tails, heads = _sides(builder, size, line)
        _add_array(builder, rows, tails, heads, banner, symmetric)
    else:
        line, size = _size_elsewhere(text) or next(rows, (1, []))
        tails, heads = _sides(builder, size, line)
        _add_entries(builder, rows, tails, heads, tails is heads and not symmetric)
        if size[2:] and is_whole(size[2]) and int(size[2]) != len(builder.edges):
            builder.miscounted(int(size[2]), "entries", line)
    if tails is heads and not symmetric:
        builder.undirect_if_symmetric()
    yield builder


def _rows(text: str) -> Rows:
    return ((line, content.replace(",", " ").split()) for line, content in lines(text, ("%", "#")))


def _size_elsewhere(text: str) -> tuple[int, list[str]] | None:
    """The size from a comment, or from the entries, where the first row is already an entry."""
    line, first = next(_rows(text), (1, []))
    count = sum(1 for _ in lines(text, ("%", "#")))
    if len(first) == 3 and first[2] == str(count - 1):
        return None
    for at, comment in islice(lines(text), line):
        size = comment.lstrip("%# ").split()
        if at < line and len(size) == 3 and all(map(is_whole, size)) and str(count) in size:
            return at, size if size[2] == str(count) else [*size[1:], size[0]]
    if len(first) != 2:
        return None
    most = max(whole(word, "a vertex", at) for at, words in _rows(text) for word in words[:2])
    return line, [str(most)] * 2


def _sides(builder: Builder, size: list[str], line: int) -> tuple[list[str], list[str]]:
    if len(size) < 2:
        raise Fault("expected the numbers of rows and columns", line)
    rows, columns = (whole(word, "the size of the matrix", line) for word in size[:2])
    if rows == columns:
        ids = builder.numbered(rows, line)
        return ids, ids
    limits.check_vertices(rows + columns, line)
    return builder.side("r", rows, 0), builder.side("c", columns, 1)


def _add_entries(
    builder: Builder, rows: Rows, tails: list[str], heads: list[str], directed: bool
) -> None:
    for line, words in rows:
        if len(words) < 2:
            raise Fault("expected a row and a column", line)
        weight = number(words[2]) if words[2:] else None
        tail, head = numbered_vertex(words[0], tails, line), numbered_vertex(words[1], heads, line)
        builder.edge(tail, head, directed, None if weight is None else {"weight": weight}, line)


def _add_array(
    builder: Builder,
    rows: Rows,
    tails: list[str],
    heads: list[str],
    banner: list[str],
    symmetric: bool,
) -> None:
    """Every entry, a column at a time; of a symmetric matrix only the lower triangle."""
    skip = "skew-symmetric" in banner
    places = (
        (tails[row], head)
        for column, head in enumerate(heads)
        for row in range(column + skip if symmetric else 0, len(tails))
    )
    line = 1
    for line, words in rows:
        for parts in [words] if "complex" in banner else [[word] for word in words]:
            values, place = [number(part) for part in parts], next(places, None)
            if place is None:
                raise Fault("more entries than the matrix has room for", line)
            if None in values:
                raise Fault(f"expected a number, but found {quoted(' '.join(parts))}", line)
            if any(values):
                builder.edge(*place, tails is heads and not symmetric, {"weight": values[0]}, line)
    if next(places, None):
        raise Fault("the file ends before the matrix does", line)
