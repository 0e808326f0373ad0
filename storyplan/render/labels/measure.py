"""What each label says, how large it is, and whether it sits in its vertex or beside it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from numbers import Integral, Real
from typing import NamedTuple

from storyplan.render.picture import LEADING
from storyplan.render.style import Style
from storyplan.render.style.values import Elements
from storyplan.render.text.rich import joined, label_lines
from storyplan.render.text.wrap import wrap

# Widths in em. Three digits are short; four are too, where no label is longer.
SHORT = 2.1
ALL_SHORT = 2.6
LINE = 9.0
BOX_LINE = 14.0  # a box keeps its author's lines, unless they are longer
_WORTH_NARROWING = 4.5
_FEW = 12  # so few labels may be a mix of short and long
_MOSTLY = 0.85  # this share of short words stay inside, whatever the others are
_TOKEN = 2  # characters: a longer word is set like the other words, and not like a number


class Block(NamedTuple):
    """A label broken into lines, measured in em."""

    lines: tuple[str, ...]
    width: float

    @property
    def height(self) -> float:
        return LEADING * len(self.lines)


class Wording(NamedTuple):
    """A label's text, its `rich_label`, and what to show if no font can draw it."""

    text: str
    rich: object = None
    fallback: str = ""


NO_WORDS = Wording("")


class MeasuredLabels:
    """The labels of a story's vertices, of its edges or of its groups, in their order."""

    def __init__(self, wordings: Sequence[Wording], style: Style) -> None:
        import numpy as np

        from storyplan.render.text.fonts import typeface

        self.face = face = typeface(style.font)
        self.lines = [
            label_lines(text, rich, bool(style.math), fallback, face) if text else ()
            for text, rich, fallback in wordings
        ]
        self.widths = [max(map(face.width, lines)) if lines else 0.0 for lines in self.lines]
        self.given = np.array([bool(lines) for lines in self.lines], dtype=bool)
        self.short = self._short()
        # The radius of the marker that just holds each label.
        self.snug = np.maximum(np.hypot(np.array(self.widths) / 2, 0.36) + 0.09, 0.62)
        self._blocks: dict[int, list[Block]] = {}

    def name(self, index: int) -> str:
        return " ".join(self.lines[index])

    def blocks(self, index: int) -> list[Block]:
        """The ways to break a label, best first: as it reads well, and narrower for a gap."""
        if index not in self._blocks:
            lines, width = self.lines[index], self.widths[index]
            ways = [self._block(lines, max(LINE, math.sqrt(3 * width)))]
            if width > _WORTH_NARROWING and " " in self.name(index):
                narrow = self._block(lines, max(0.7 * ways[0].width, self._longest_word(index)))
                if (
                    narrow.width < 0.85 * ways[0].width
                    and len(narrow.lines) <= len(ways[0].lines) + 2
                ):
                    ways.append(narrow)
            self._blocks[index] = ways
        return self._blocks[index]

    def in_a_box(self, index: int) -> Block:
        lines, width = self.lines[index], self.widths[index]
        return self._block(lines, max(BOX_LINE, math.sqrt(4 * width)))

    def append(self, index: int, words: str) -> None:
        """Add a few words to a label's last line."""
        *first, last = self.lines[index] or ("",)
        self.lines[index] = (*first, joined([last, words]))
        self.widths[index] = max(map(self.face.width, self.lines[index]))
        self.given[index] = True

    def _longest_word(self, index: int) -> float:
        return max(map(self.face.width, self.name(index).split()))

    def _block(self, lines: tuple[str, ...], limit: float) -> Block:
        broken = tuple(part for line in lines for part in wrap(line, limit, self.face.width))
        return Block(broken, max(map(self.face.width, broken), default=0.0))

    def _short(self) -> list[bool]:
        limit = ALL_SHORT if max(self.widths, default=0) <= ALL_SHORT else SHORT
        short = [
            len(lines) == 1 and width <= limit
            for lines, width in zip(self.lines, self.widths, strict=True)
        ]
        # Among many long labels, a few short ones would force large, empty vertices on all.
        labelled = sum(map(bool, self.lines))
        few = labelled > _FEW and 2 * sum(short) < labelled
        # "Hall" in its vertex and "Porch" beside its own would look like two kinds of thing.
        names = [self.name(i) for i, fits in enumerate(short) if fits]
        words = sum(len(name) > _TOKEN and name.isalpha() for name in names)
        mixed = sum(short) < _MOSTLY * labelled and 2 * words >= len(names)
        return [False] * len(short) if few or mixed else short


def vertex_wordings(elements: Elements, style: Style) -> list[Wording]:
    """Each vertex's label under `--label`. One that has no value shows its id."""
    own_label = style.label in (None, "label")
    values = elements.values(style, "label")
    if values is None:
        values = [own.get("label") for own in elements.vertices.values()]
    return [
        NO_WORDS
        if own.get("invisible") is True
        else Wording(
            str(vertex if value is None else value),
            own.get("rich_label") if own_label else None,
            str(vertex),
        )
        for (vertex, own), value in zip(elements.vertices.items(), values, strict=True)
    ]


def edge_wordings(elements: Elements, style: Style) -> list[Wording]:
    own_label = style.edge_label in (None, "label")
    values = elements.values(style, "edge_label")
    if values is None:
        values = [own.get("label") for _, _, own in elements.edges]
    return [
        NO_WORDS
        if value is None or own.get("invisible") is True
        else Wording(_spelled(value), own.get("rich_label") if own_label else None)
        for (_, _, own), value in zip(elements.edges, values, strict=True)
    ]


def _spelled(value: object) -> str:
    """A weight that was computed has seventeen digits, of which a reader wants few."""
    if isinstance(value, Real) and not isinstance(value, Integral):
        number = float(value)
        return f"{number:.0f}" if 1e3 <= abs(number) < 1e9 else f"{number:.4g}"
    return str(value)
