"""A second look at a table that was read as edges. What speaks against that reading is told."""

import unicodedata
from collections.abc import Collection

from storyplan.formats.faults import counted, quoted
from storyplan.formats.tables import headings
from storyplan.formats.tables.brackets import is_unbalanced
from storyplan.formats.tables.cells import SPACE
from storyplan.formats.tables.header import Body
from storyplan.formats.values import number

_TYPED_BY_HAND = 20_000  # vertices, at most
_MOST_COLUMNS = 30
_FEWEST_ROWS = 4  # from which a share of the rows means something


def doubts(body: Body, ends: tuple[int, int], guessed: bool) -> list[str]:
    """The first doubt, if any. Unless they were `guessed`, the two columns are beyond doubt."""
    rows = [cells for _, cells in body.sample if len(cells) > max(ends)]
    pairs = [(cells[ends[0]], cells[ends[1]]) for cells in rows]
    doubt = _cut_names(pairs)
    if guessed and rows and not headings.named_ends(body.names):
        doubt = (
            doubt
            or _unused_names(body, ends, rows, pairs)
            or _spare_words(body, rows, pairs)
            or _other_ends(body, ends)
            or _mostly_dropped(body, rows, pairs)
        )
    return [doubt] if doubt else []


def _cut_names(pairs: list[tuple[str, str]]) -> str | None:
    names = [name for pair in pairs for name in pair]
    cut = [n for n in names if is_unbalanced(n) or (n[:1] in "'\"") != (n[-1:] in "'\"")]
    if 4 * len(cut) <= len(names):
        return None
    return (
        f"{quoted(cut[0])} looks like part of a name: put names in double quotes, or give "
        "--separator"
    )


def _unused_names(
    body: Body, ends: tuple[int, int], rows: list[list[str]], pairs: list[tuple[str, str]]
) -> str | None:
    names = {name for pair in pairs for name in pair if number(name) is None}
    for at in range(min(body.width, _MOST_COLUMNS)) if names else ():
        cells = [(c[at], p) for c, p in zip(rows, pairs, strict=True) if at < len(c) and c[at]]
        others = sum(cell in names and cell not in pair for cell, pair in cells)
        if at not in ends and 2 * others >= len(cells) > 0:
            return (
                f"column {quoted(body.heading(at))} names vertices too, but gives no edges: if "
                "each row is a vertex and its neighbours, give --format adjlist; else check --ends"
            )
    return None


def _spare_words(body: Body, rows: list[list[str]], pairs: list[tuple[str, str]]) -> str | None:
    """`Ann Lee Chess Club` would be an edge from Ann to Lee."""
    if body.names or body.table.separator != SPACE:
        return None
    wordy = [c for c in rows if c[2:] and number(c[2]) is None and not c[2].startswith("{")]
    tails, heads = map(set, zip(*pairs, strict=True))
    if not wordy or tails & heads or all(number(name) is not None for name in tails):
        return None
    # One further word, out of a few, is the kind of edge.
    fourth = any(cells[3:] and number(cells[3]) is None for cells in wordy)
    if not fourth and len({cells[2] for cells in wordy}) <= max(2, len(rows) / 2):
        return None
    return (
        f"read {quoted(' '.join(wordy[0]))} as an edge from {quoted(wordy[0][0])} to "
        f"{quoted(wordy[0][1])}: if names have several words, put them in quotes; --ends 1,2 "
        "confirms this reading"
    )


def _other_ends(body: Body, ends: tuple[int, int]) -> str | None:
    """A time or a row number may come first, before two columns that draw on the same numbers."""
    first, second, third = (set(body.column(at)) for at in range(3))
    if ends != (0, 1) or len(body.sample) < _FEWEST_ROWS or body.names:
        return None
    alike = 2 * len(second & third) > max(len(second), len(third))
    counts_rows = body.column(0) == [str(n + ("0" not in first)) for n in range(len(body.sample))]
    if alike and (counts_rows or not first & second):
        return (
            "columns 2 and 3 hold the same numbers: if they are the ends, give --ends 2,3; if "
            "each row is a vertex and its neighbours, --format adjlist"
        )
    return None


def _mostly_dropped(body: Body, rows: list[list[str]], pairs: list[tuple[str, str]]) -> str | None:
    """Arcs both ways are no sign of anything, but loops and exact repeats are."""
    if len(rows) < _FEWEST_ROWS or body.width < 3:
        return None
    cells = [cell for row in rows for cell in row[:_MOST_COLUMNS]]
    numeric = all(number(cell) is not None for cell in cells)
    if 2 * len({pair for pair in pairs if pair[0] != pair[1]}) < len(pairs):
        sign = "most rows are loops or repeated edges"
    elif numeric and _is_sparse(body, cells):
        sign = "the rows hold many zeros"
    else:
        return None
    matrix = "if the table is a matrix, give --format matrix; " * numeric
    return f"{sign}: {matrix}if other columns hold the ends, give --ends A,B"


def _is_sparse(body: Body, cells: list[str]) -> bool:
    zeros_all_over = all("0" in body.column(at) for at in range(3))
    return zeros_all_over and 3 * cells.count("0") > len(cells)


def respellings(names: Collection[str]) -> list[str]:
    """A note of names that were probably meant as one, as happens in a table typed by hand."""
    first: dict[str, str] = {}
    pairs = []
    for name in names if len(names) <= _TYPED_BY_HAND else ():
        key = " ".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")
        # Short names such as a1 and A1 differ on purpose.
        if len(key) > 2 and first.setdefault(key, name) != name:
            pairs.append(f"{quoted(first[key])} and {quoted(name)}")
    if not pairs:
        return []
    more = f", as are {counted(len(pairs) - 1, 'more such pair')}" if pairs[1:] else ""
    return [f"{pairs[0]} are read as two vertices{more}: if they are one, spell them alike"]
