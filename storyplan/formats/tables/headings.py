"""What people call the columns of a table."""

import re

# Names that are a header wherever they stand, best first.
_SURE = (
    ("source", "target"), ("from", "to"), ("src", "dst"), ("src", "dest"), ("src", "tgt"),
    ("src", "trg"), ("src", "target"), ("source", "destination"), ("source", "dest"),
    ("sources", "targets"), ("origin", "destination"), ("origin", "dest"), ("origin", "target"),
    ("sender", "receiver"), ("sender", "recipient"), ("ego", "alter"), ("quelle", "ziel"),
    ("von", "nach"), ("source", "cible"), ("origen", "destino"), ("origem", "destino"),
    ("fuente", "destino"), ("источник", "цель"), ("源", "目标"), ("始点", "終点"),
)  # fmt: skip
# Names that could as well be two vertices.
_LIKELY = (
    ("parent", "child"), ("tail", "head"), ("subject", "object"), ("source", "sink"),
    ("citing", "cited"), ("follower", "followee"), ("follower", "followed"), ("caller", "callee"),
    ("regulator", "target"), ("tf", "target"), ("bait", "prey"), ("predator", "prey"),
    ("winner", "loser"), ("home", "away"), ("pre", "post"), ("0", "1"), ("1", "2"), ("a", "b"),
    ("u", "v"), ("i", "j"), ("start", "end"), ("first", "second"), ("left", "right"),
)  # fmt: skip
_VERTEX_WORDS = {"", "id", "node", "vertex", "name", "label", "key", "index", "v", "n"}
_MEASURES = {"date", "time", "year", "x", "y", "lat", "lon", "lng", "latitude", "longitude"}
_ID_NAMES = (
    "id", "node id", "vertex id", "node", "nodes", "vertex", "key", "name", "label", "shared name",
)  # fmt: skip
_COMMON = {
    "actor", "airport", "author", "book", "category", "character", "city", "class", "club", "col",
    "color", "colour", "column", "company", "count", "country", "course", "customer", "department",
    "disease", "drug", "employee", "entity", "event", "film", "follows", "friend", "friends",
    "gene", "group", "item", "knows", "manager", "member", "movie", "neighbor", "neighbour",
    "organisation", "organization", "page", "paper", "person", "player", "product", "project",
    "protein", "row", "species", "state", "station", "student", "tag", "team", "topic", "type",
    "user", "value", "weight", "word",
}  # fmt: skip
_NEIGHBOURS = re.compile(
    r"(neighbou?r|friend|alter|nomin|choice|contact|target|child|parent|adj).*|nb|nbr|to"
)
WEIGHTS = ("weight", "weights", "value", "count", "score", "distance", "cost", "strength")


def words(heading: str) -> tuple[str, ...]:
    """`FromNodeId`, `from_node_id` and `From node (ID)` are the same words."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading[:80]).lower()
    spaced = re.sub(r"\b(from|to|source|target|node|vertex)(?=node|id\b|name\b)", r"\1 ", spaced)
    return tuple(re.findall(r"[^\W\d_]+|\d+", spaced.replace("nodeid", "node id")))


def named_ends(cells: list[str]) -> tuple[int, int] | None:
    """The columns of the two ends, if their names leave no doubt."""
    return _pair(cells, _SURE)


def likely_ends(cells: list[str]) -> tuple[int, int] | None:
    """The columns of the two ends, if this row is known to be a header."""
    return named_ends(cells) or _pair(cells, _LIKELY)


def _pair(cells: list[str], pairs: tuple[tuple[str, str], ...]) -> tuple[int, int] | None:
    """Two names that differ in one word, such as `Source ID` and `Target ID`."""
    if len(cells) > 300:
        return None
    places: dict[str, dict[tuple[str, ...], int]] = {}
    for column, name in enumerate(map(words, cells)):
        for at, word in enumerate(name if len(name) <= 4 else ()):
            places.setdefault(word, {}).setdefault(name[:at] + name[at + 1 :], column)
    found = [
        (not _VERTEX_WORDS.issuperset(rest), rank, len(rest), column, places[head][rest])
        for rank, (tail, head) in enumerate(pairs)
        if head in places
        for rest, column in places.get(tail, {}).items()
        if rest in places[head] and column != places[head][rest] and _MEASURES.isdisjoint(rest)
    ]
    return min(found)[3:] if found else None


def lone_end(cells: list[str]) -> str | None:
    return next(
        (cell for cell in cells if cell.lower() in ("source", "target", "from", "to")), None
    )


def id_columns(cells: list[str]) -> list[int]:
    """The columns that might name the vertices in a table of vertices, best first."""
    names = [" ".join(words(cell)) for cell in cells]
    return [names.index(name) for name in _ID_NAMES if name in names]


def numbered(cells: list[str]) -> list[int]:
    """The columns of the longest series such as `friend1`, `friend2`, right of the first."""
    series: dict[tuple[str, ...], list[int]] = {}
    for column, name in enumerate(map(words, cells[:300])):
        if any(map(str.isdigit, name)) and (stem := tuple(w for w in name if not w.isdigit())):
            series.setdefault(stem, []).append(column)
    return max((found for found in series.values() if found[0] and found[1:]), key=len, default=[])


def is_neighbour(cell: str) -> bool:
    return any(map(_NEIGHBOURS.fullmatch, words(cell)))


def is_common(cell: str) -> bool:
    """Is this the kind of word that heads a column, rather than a name?"""
    return any(word in _COMMON or (len(word) > 1 and word in _VERTEX_WORDS) for word in words(cell))
