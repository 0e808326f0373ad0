"""Edge lists that state their size: KONECT in a comment, programming contests in a first row."""

import re
from itertools import islice

from storyplan.formats import limits
from storyplan.formats.builder import Builder
from storyplan.formats.faults import Fault
from storyplan.formats.tables.cells import Row
from storyplan.formats.tables.header import Body
from storyplan.formats.values import is_whole

_KONECT_SIZE = re.compile(r"%\s*([0-9]{1,15})\s+([0-9]{1,15})\s+([0-9]{1,15})")


def apply_konect_size(builder: Builder, comments: list[Row], bipartite: bool) -> None:
    """Add the vertices that no edge names, and notice a file that was cut short."""
    for line, (comment,) in comments[1:2]:
        if size := _KONECT_SIZE.fullmatch(comment):
            edges, rows, columns = map(int, size.groups())
            if edges != len(builder.edges):
                builder.miscounted(edges, "edges", line)
                return
            sides = {"r": rows, "c": columns} if bipartite else {"": rows}
            limits.check_vertices(sum(sides.values()), line)
            ids = [f"{side}{n + 1}" for side, count in sides.items() for n in range(count)]
            if builder.vertices.keys() <= set(ids):
                for vertex in ids:
                    builder.vertex(vertex)


def take_size_rows(body: Body, builder: Builder) -> None:
    """Skip `n`, `n m` or `n n m` at the top, or `n` above `m`, if the rest bears it out."""
    top = [cells for _, cells in body.sample[:2]]
    if len(body.sample) < 3 or len(top[0]) > 3 or not all(map(is_whole, top[0])):
        return
    skip = 2 if len(top[0]) == len(top[1]) == 1 and is_whole(top[1][0]) else 1
    count, *others = (int(cell) for cells in top[:skip] for cell in cells)
    seen, edges = _ends_up_to(body, skip, count)
    if 2 * len(seen) < count or not seen or others not in ([], [edges], [count, edges]):
        return
    line = body.sample[0][0]
    if len(top[0]) == len(body.sample[-1][1]) and seen.issuperset(top[0][1:2]):
        cause = "this row could be an edge, or count the vertices and the edges"
        raise Fault(f"{cause}: give --no-header or --header", line)
    body.skip += skip
    del body.sample[:skip]
    if ("0" in seen) != (str(count) in seen):
        builder.numbered(count, line, first=0 if "0" in seen else 1)
    body.notes.append(f"took line {line} as the size of the graph; if it is not, give --no-header")


def _ends_up_to(body: Body, skip: int, most: int) -> tuple[set[str], int]:
    """The vertices and the number of edges below, or none unless all are numbers up to `most`."""
    seen: set[str] = set()
    edges = 0
    for _, cells in islice(body.rows(), skip, None):
        if len(cells) < 2 or not all(is_whole(cell) and int(cell) <= most for cell in cells[:2]):
            return set(), 0
        seen.update(cells[:2])
        edges += 1
    return seen, edges
