"""Names of several words, in a list whose columns are parted by spaces too.

The words of a row are cut in two where that gives names which other rows have as well.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from storyplan.formats.faults import quoted
from storyplan.formats.tables import headings
from storyplan.formats.tables.cells import SPACE, Row, Table
from storyplan.formats.tables.header import first_rows
from storyplan.formats.values import number

Words = tuple[str, ...]

_MOST_WORDS = 12  # in the two names of a row; longer rows are lists of neighbours
_MOST_STRAYS = 0.25  # share of the words that may stand both first and later in names


def with_phrases(table: Table) -> tuple[Table, list[str]]:
    """The table with each name in one cell, and a note if that changed it."""
    rows = [cells for _, cells in first_rows(table)] if table.separator == SPACE else []
    rows = [cells for cells in rows if len(cells) > 1]
    if not rows or any(map(headings.named_ends, rows[:30])):
        return table, []
    if 2 * sum(number(cells[0]) is not None for cells in rows) > len(rows):
        return table, []
    if (extras := _count_extras(rows)) is None:
        return table, []
    counts = _count_names([_names_part(cells, extras) for _, cells in table.rows()])

    def joined() -> Iterator[Row]:
        for line, cells in table.rows():
            words = _names_part(cells, extras)
            if 2 < len(words) <= _MOST_WORDS:
                cells = [*map(" ".join, _cut(words, counts)), *cells[len(words) :]]
            yield line, cells

    line, cells = next(row for row in joined() if " " in "".join(row[1][:2]))
    note = (
        f"read line {line} as {quoted(cells[0])} and {quoted(cells[1])}, and others alike; if that "
        "is wrong, put names in quotes, or give --ends 1,2 for the first two words"
    )
    return replace(table, rows=joined), [note]


def _names_part(cells: list[str], extras: int) -> Words:
    return tuple(cells[: len(cells) - extras])


def _count_extras(rows: list[list[str]]) -> int | None:
    """How many cells follow the names in each row; None if each name is one word."""
    if all(cells[-1].startswith("{") for cells in rows):
        # networkx writes nothing between the names and the dictionary but a multigraph's key.
        keyed = all(len(cells) == 4 and cells[2].isdigit() for cells in rows)
        return 1 if not keyed and any(3 < len(cells) <= _MOST_WORDS for cells in rows) else None
    numbers = min(map(_closing_numbers, rows))
    fitting = (n for n in range(numbers, -1, -1) if _are_names([_names_part(c, n) for c in rows]))
    return next(fitting, None) if numbers < _MOST_WORDS else None


def _closing_numbers(cells: list[str]) -> int:
    return next((n for n, cell in enumerate(reversed(cells)) if number(cell) is None), len(cells))


def _are_names(rows: list[Words]) -> bool:
    """Does a name of several words stand at both ends, and do words keep their place in names?"""
    if not all(2 <= len(words) <= _MOST_WORDS for words in rows) or max(map(len, rows)) == 2:
        return False
    counts = _count_names(rows)
    tails, heads = map(set, zip(*(_cut(words, counts) for words in rows), strict=True))
    if not any(name[1:] and number(name[0]) is None for name in tails & heads):
        return False
    firsts = {name[0] for name in tails | heads}
    later = {word for name in tails | heads for word in name[1:]}
    return len(firsts & later) <= _MOST_STRAYS * min(len(firsts), len(later))


def _count_names(rows: list[Words]) -> Counter[Words]:
    """How often each run of words starts or ends a row."""
    return Counter(
        name
        for words in rows
        if len(words) <= _MOST_WORDS
        for at in range(1, len(words))
        for name in (words[:at], words[at:])
    )


def _cut(words: Words, counts: Counter[Words]) -> tuple[Words, Words]:
    def merit(at: int) -> tuple[int, int, int]:
        known = [name for name in (words[:at], words[at:]) if counts[name] > 1]
        # Whenever `Old Mill` comes again, so does `Old`: the longer name wins, up to half the row.
        return (
            len(known),
            min(sum(map(len, known)), (len(words) + 1) // 2),
            -abs(len(words) - 2 * at),
        )

    at = max(range(1, len(words)), key=merit)
    return words[:at], words[at:]
