"""The size of the box that holds a label."""

from __future__ import annotations

from storyplan.core.story import Box
from storyplan.render.labels.measure import Block

# In em, around a label, across and down. More looks calmer, and makes the type smaller.
_SNUG = (0.28, 0.16)
_EASY = (0.6, 0.42)
# An outline that cuts its corners is this much taller; the taller, the less wide it need be.
_TALLER = {"ellipse": 1.2, "diamond": 2.0, "hexagon": 1.1, "cylinder": 1.36}
_BLANK = 0.3  # em: the part of a label's height that its letters leave empty
_ROUND_UP_TO = 2.1  # em: a number no wider gets a circle in place of an ellipse
_EMPTY = 0.85  # em: the side of a box with no label


def box_around(block: Block, shape: str, size: float = 1.0, snug: bool = False) -> Box:
    """In em. `size` is the vertex's factor from the data, which a box takes by area."""
    if not block.lines:
        return Box(shape, _EMPTY * size, _EMPTY * size)
    across, down = _SNUG if snug else _EASY
    height = (block.height + 2 * down) * _TALLER.get(shape, 1.0)
    width = (block.width + 2 * across) / _width_at(shape, (block.height - _BLANK) / height)
    short = block.width <= (_ROUND_UP_TO if block.lines[0].isdecimal() else 0.75 * _ROUND_UP_TO)
    if shape == "ellipse" and len(block.lines) == 1 and short:
        width = height = (max(block.width, 1.28) ** 2 + 0.5) ** 0.5 + 1.3 * down
    grown = size**0.5
    return Box(shape, round(max(width, min(height, 2.0)) * grown, 3), round(height * grown, 3))


def _width_at(shape: str, level: float) -> float:
    """The share of its width that an outline has at this share of the way to its top."""
    cut = {"ellipse": 1 - (1 - level**2) ** 0.5, "diamond": level, "hexagon": level / 2}
    return 1 - float(cut.get(shape, 0.0))
