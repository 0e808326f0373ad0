"""METIS, as in DIMACS 10 and PACE 2022: line i lists the neighbours of vertex i."""

from collections.abc import Iterator

from storyplan.formats.builder import Builder
from storyplan.formats.faults import Fault
from storyplan.formats.text import raw_lines
from storyplan.formats.values import is_whole, numbered_vertex, whole


def resembles(text: str) -> bool:
    """Only if the counts on the first line fit the rest, and the rest is no list of pairs."""
    rows = _rows(text)
    line, header = next(rows)
    if not 2 <= len(header) <= 4 or not all(map(is_whole, header)):
        return False
    count, edges = int(header[0]), int(header[1])
    entries, widths = 0, set()
    try:
        for index, (at, words) in enumerate(rows):
            if words and index >= count:
                return False
            neighbours = _neighbours(words, header, line)
            if not all(is_whole(word) and 0 < int(word) <= count for word in neighbours):
                return False
            entries += len(neighbours)
            widths.add(len(words))
            line = at
    except Fault:
        return False
    return entries in (edges, 2 * edges) and (bool(widths - {0, 2}) or entries == 2 * edges > 4)


def read(text: str) -> Iterator[Builder]:
    rows = _rows(text)
    first, header = next(rows)
    builder = Builder()
    ids = builder.numbered(
        whole(header[0] if header else "", "the number of vertices", first), first
    )
    for index, (line, words) in enumerate(rows):
        if words and index >= len(ids):
            raise Fault(f"more lines than the {len(ids):,} vertices declared", line)
        for word in _neighbours(words, header, first):
            builder.edge(ids[index], numbered_vertex(word, ids, line), True, line=line)
    declared = whole(header[1], "the number of edges", first) if header[1:] else 0
    if len(builder.edges) not in (declared, 2 * declared):
        builder.miscounted(2 * declared, "neighbours", first)
    builder.undirect_if_symmetric()
    yield builder


def _rows(text: str) -> Iterator[tuple[int, list[str]]]:
    """After the first row, a blank line is a vertex with no neighbours."""
    started = False
    for line, content in enumerate(raw_lines(text), 1):
        if not content.lstrip().startswith("%") and (started or content.strip()):
            started = True
            yield line, content.split()
    if not started:
        yield 1, []


def _neighbours(words: list[str], header: list[str], line: int) -> list[str]:
    """The header's third number has a digit each for sizes, vertex weights and edge weights."""
    digits = header[2].zfill(3) if header[2:] else "000"
    if len(digits) > 3 or digits.strip("01"):
        raise Fault("the third number must be up to three digits, each 0 or 1", line)
    weights = whole(header[3], "the number of weights", line) if header[3:] else 1
    return words[int(digits[0]) + int(digits[1]) * weights :: 1 + int(digits[2])]
