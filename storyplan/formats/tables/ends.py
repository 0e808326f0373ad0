"""Which two columns hold the ends of the edges. Where that is in doubt, the user is asked."""

from itertools import combinations

from storyplan.formats.faults import Fault, quoted
from storyplan.formats.tables import headings
from storyplan.formats.tables.header import Body
from storyplan.formats.values import is_whole, number

_ASK = "name the two ends with --ends A,B"


class NodeTable(Fault):
    """The table lists vertices, not edges."""


def given_ends(body: Body, ends: tuple[str, str]) -> tuple[int, int]:
    source, target = (_column(body, name) for name in ends)
    if source == target:
        raise Fault("--ends names the same column twice")
    return source, target


def _column(body: Body, name: str) -> int:
    spelled = [heading.lower() for heading in body.names]
    if name.lower() in spelled:
        return spelled.index(name.lower())
    if is_whole(name) and 1 <= int(name) <= body.width:
        return int(name) - 1
    known = ", ".join(map(quoted, body.names[:12])) or f"numbered 1 to {body.width}"
    raise Fault(
        f"--ends: there is no column {quoted(name)}; the columns are {known}", body.header_line
    )


def find_ends(body: Body, insist: bool) -> tuple[int, int]:
    """With `insist`, the user has said that this is an edge list."""
    if ends := headings.named_ends(body.names):
        return ends
    line = body.header_line or (body.sample[0][0] if body.sample else None)
    if body.width < 2:
        raise Fault(
            "has one column, and an edge needs two: if they are there, give --separator", line
        )
    likely = headings.likely_ends(body.names)
    if likely and (insist or not _lists_vertices(body) or _overlap(body, *likely)):
        return likely
    if likely and id_column_beside(body, likely) is not None:
        return likely
    first = int(body.width > 2 and body.names[:1] == [""])
    if not insist:
        _check_default(body, first, line)
    if body.names and body.width > first + 2:
        names = " and ".join(map(quoted, [*body.names, "", ""][first : first + 2]))
        body.notes.append(f"took {names} as the ends of the edges; if that is wrong, {_ASK}")
    return first, first + 1


def id_column_beside(body: Body, ends: tuple[int, int]) -> int | None:
    """In a table of both vertices and edges, as Neo4j exports, the column of the vertices' ids."""
    no_ends = [c for _, c in body.sample if not any(c[end] for end in ends if end < len(c))]
    named = {name for end in ends for name in body.column(end)}
    for column in headings.id_columns(body.names) if no_ends else ():
        ids = {cells[column] for cells in no_ends if column < len(cells)} - {""}
        # The edges come last, and so may lie beyond the sample.
        if column not in ends and ids and (ids & named or (not named and _has_edges(body, ends))):
            return column
    return None


def _has_edges(body: Body, ends: tuple[int, int]) -> bool:
    return any(len(cells) > max(ends) and cells[ends[0]] for _, cells in body.rows())


def _check_default(body: Body, first: int, line: int | None) -> None:
    """Refuse to take the first two columns where the table itself speaks against it."""
    if lone := headings.lone_end(body.names):
        raise Fault(f"the column {quoted(lone)} has no partner: {_ASK}", line)
    if not _overlap(body, first, first + 1):
        for pair in combinations(range(min(body.width, 12)), 2):
            if _overlap(body, *pair, names_only=True) and not _lists_vertices(body):
                ends = ",".join(str(column + 1) for column in pair)
                raise Fault(f"cannot tell which columns are the ends: perhaps --ends {ends}", line)
    if _lists_vertices(body) or _describes_vertices(body, first):
        raise NodeTable(
            "this looks like a table of vertices, not of edges: give it as --nodes beside the "
            f"edges, or {_ASK}",
            line,
        )
    if body.names[first + 1 :] and body.names[first + 1].lower() in headings.WEIGHTS:
        raise Fault(f"{quoted(body.names[first + 1])} is hardly the end of an edge: {_ASK}", line)


def _overlap(body: Body, one: int, other: int, names_only: bool = False) -> bool:
    """Do the two columns draw on the same names?"""
    ones, others = set(body.column(one)), set(body.column(other))
    shared = {name for name in ones & others if not names_only or number(name) is None}
    if not names_only:
        return bool(shared)
    differ = any(cells[one : one + 1] != cells[other : other + 1] for _, cells in body.sample)
    return differ and len(shared) > max(1, min(len(ones), len(others)) / 3)


def _is_key(body: Body, column: int) -> bool:
    values = body.column(column)
    return len(set(values)) == len(values) > 0


def _lists_vertices(body: Body) -> bool:
    """Is there a column called id, name or the like, with each value once?"""
    return any(_is_key(body, column) for column in headings.id_columns(body.names))


def _describes_vertices(body: Body, first: int) -> bool:
    """Each name once, and beside it something of another kind."""
    if len(body.sample) < 3 or not _is_key(body, first) or _overlap(body, first, first + 1):
        return False
    if not all(_numeric(body, column) for column in (first, first + 1)):
        if body.names or (
            len(set(body.column(first + 1))) > 1
            and _numeric(body, first) != _numeric(body, first + 1)
        ):
            return True
        body.notes.append("no name in the first column comes twice: check that the rows are edges")
    return False


def _numeric(body: Body, column: int) -> bool:
    return all(number(value) is not None for value in body.column(column))
