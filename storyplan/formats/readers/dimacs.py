"""The files of the DIMACS and PACE challenges: a problem line, then an edge a line."""

import re
from collections.abc import Iterator

from storyplan.formats.builder import Builder
from storyplan.formats.faults import Fault, quoted
from storyplan.formats.text import lines
from storyplan.formats.values import numbered_vertex, typed, whole

_ZERO = re.compile(r"^[ \t]*(?:[eaEA][ \t]+)?(?:0[ \t]+\d|\d+[ \t]+0\b)", re.M)
_NOT_GRAPHS = {
    "cnf": "a formula, not a graph: `storyplan make` builds a graph from it",
    "hs": "a hypergraph, not a graph",
    "htd": "a hypergraph, not a graph",
}


def read(text: str) -> Iterator[Builder]:
    builder = Builder()
    first = 0 if _ZERO.search(text) else 1
    ids: list[str] | None = None
    declared, problem_line, skip = None, 0, 0
    for line, words in _rows(text):
        kind = words[0].lower()
        if kind == "p":
            if ids is not None:
                raise Fault("a second problem line", line)
            count, declared, skip = _problem(words, line)
            ids, problem_line = builder.numbered(count, line, first), line
        elif kind in ("e", "a") or kind[0].isdigit():
            if ids is None:
                raise Fault("an edge comes before the problem line, such as 'p edge 5 7'", line)
            if skip and len(words) == 1:
                continue
            ends = words if kind[0].isdigit() else words[1:]
            if len(ends) < 2:
                raise Fault(f"expected two vertices, but found {quoted(' '.join(words))}", line)
            source, target = (numbered_vertex(end, ids, line, first) for end in ends[:2])
            weight = {"weight": typed(ends[-1])} if ends[2:] else None
            builder.edge(source, target, kind == "a", weight, line)
        elif kind not in ("n", "v", "d", "x", "t", "s", "f"):
            raise Fault(f"a line of DIMACS cannot start with {quoted(words[0])}", line)
    if ids is None:
        raise Fault("has no problem line, such as 'p edge 5 7'")
    # Files disagree on whether an edge counts once or twice, and is listed once or twice.
    found = len(builder.edges)
    if (
        declared is not None
        and found != declared
        and found != 2 * declared
        and 2 * found != declared
    ):
        builder.miscounted(declared, "edges", problem_line)
    builder.undirect_if_symmetric()
    yield builder


def _rows(text: str) -> Iterator[tuple[int, list[str]]]:
    """The lines that count. Of a Steiner tree file, that is its section `Graph`."""
    section = None
    for line, content in lines(text, ("c", "C", "%", "#", "33D32945")):
        words = content.split()
        keyword = words[0].lower()
        if keyword == "section":
            section = words[-1].lower()
        elif section is None:
            yield line, words
        elif section == "graph" and keyword not in ("edges", "arcs", "end", "eof"):
            yield line, ["p", "steiner", *words[1:]] if keyword == "nodes" else words


def _problem(words: list[str], line: int) -> tuple[int, int | None, bool]:
    """The counts of vertices and edges, and whether a list of single vertices comes first."""
    kind = words[1].lower() if words[1:] and not words[1].isdigit() else ""
    if kind in _NOT_GRAPHS:
        raise Fault(_NOT_GRAPHS[kind], line)
    counts = [whole(word, "a count", line) for word in words[2 if kind else 1 :][:4] or [""]]
    if kind == "ocr" and len(counts) >= 3:
        return counts[0] + counts[1], counts[2], True
    return counts[0], counts[1] if counts[1:] else None, False
