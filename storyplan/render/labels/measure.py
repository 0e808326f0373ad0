"""What each label says, how large it is, and whether it sits in its vertex or beside it."""

from __future__ import annotations

import math
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

from storyplan.errors import InputError
from storyplan.render.picture import LEADING
from storyplan.render.style import Style
from storyplan.render.text.wrap import clean, clean_lines, wrap

# Widths in em. Three digits are short; four are too, where no label is longer.
SHORT = 2.1
ALL_SHORT = 2.6
LINE = 9.0


class Block(NamedTuple):
    """A label broken into lines, measured in em."""

    lines: tuple[str, ...]
    width: float

    @property
    def height(self) -> float:
        return LEADING * len(self.lines)


class Labels:
    """The labels of a story, in the order of its vertices."""

    def __init__(self, texts: Sequence[str], style: Style) -> None:
        import numpy as np

        from storyplan.render.text.fonts import typeface

        self.face = typeface(style.font)
        self.lines = [clean_lines(text) for text in texts]
        self.widths = [max(map(self.face.width, lines), default=0.0) for lines in self.lines]
        self.given = np.array([bool(lines) for lines in self.lines], dtype=bool)
        self.short = self._short()
        self._blocks: dict[int, list[Block]] = {}

    def name(self, index: int) -> str:
        return " ".join(self.lines[index])

    def blocks(self, index: int) -> list[Block]:
        """The ways to break a label, best first: as it reads well, and narrower for a gap."""
        if index not in self._blocks:
            lines, width = self.lines[index], self.widths[index]
            limit = max(LINE, math.sqrt(3 * width))
            ways = [self._block(lines, limit)]
            if width > 4.5 and " " in self.name(index):
                narrow = self._block(lines, max(0.7 * ways[0].width, self._longest_word(index)))
                if (
                    narrow.width < 0.85 * ways[0].width
                    and len(narrow.lines) <= len(ways[0].lines) + 2
                ):
                    ways.append(narrow)
            self._blocks[index] = ways
        return self._blocks[index]

    def _longest_word(self, index: int) -> float:
        return max(map(self.face.width, self.name(index).split()))

    def _block(self, lines: tuple[str, ...], limit: float) -> Block:
        broken = tuple(part for line in lines for part in wrap(line, limit, self.face.width))
        return Block(broken, max(map(self.face.width, broken)))

    def _short(self) -> list[bool]:
        limit = ALL_SHORT if max(self.widths, default=0) <= ALL_SHORT else SHORT
        short = [
            len(lines) == 1 and width <= limit
            for lines, width in zip(self.lines, self.widths, strict=True)
        ]
        # Among many long labels, a few short ones would force large, empty vertices on all.
        labelled = sum(map(bool, self.lines))
        return short if labelled <= 12 or 2 * sum(short) >= labelled else [False] * len(short)


def labels_of(attributes: Mapping[Any, Mapping[str, Any]], style: Style) -> dict[Hashable, str]:
    """Each vertex's label under `--label`, from a mapping of every vertex to its attributes."""
    key = style.label or "label"
    if key != "label" and not any(key in values for values in attributes.values()):
        if key == "none":
            return dict.fromkeys(attributes, "")
        if key != "id" and attributes:
            raise no_such_attribute("--label", key, attributes, ("id", "none"))
    return {
        vertex: str(vertex if values.get(key) is None else values[key])
        for vertex, values in attributes.items()
    }


def label_sizes(labels: Mapping[Any, str], style: Style) -> dict[Hashable, tuple[float, float]]:
    """The width and the height in em of each label that will sit beside its vertex."""
    if all(len(text) <= 1 or (len(text) <= 4 and text.isdecimal()) for text in labels.values()):
        return {}
    measured = Labels(list(labels.values()), style)
    return {
        vertex: (measured.blocks(i)[0].width, measured.blocks(i)[0].height)
        for i, vertex in enumerate(labels)
        if measured.lines[i] and not measured.short[i]
    }


def no_such_attribute(
    option: str, key: str, attributes: Mapping[Any, Mapping[str, Any]], more: Sequence[str] = ()
) -> InputError:
    known = sorted({clean(str(name)) for values in attributes.values() for name in values})
    choices = ", ".join(dict.fromkeys([*known[:20], *more]))
    hint = f"choose from {choices}" if choices else "the vertices have none"
    return InputError(f"{option}: no vertex has the attribute {key!r}; {hint}")
