"""The size of the box that holds a label."""

from __future__ import annotations

from storyplan.core.story import Box
from storyplan.render.labels.measure import Block

# In em, around a label, across and down. More looks calmer, and makes the type smaller.
_SNUG = (0.28, 0.16)
_EASY = (0.6, 0.42)
# A label's box is this much larger, across and down, for an outline that cuts its corners.
_AROUND = {
    "ellipse": (1.16, 1.2),
    "diamond": (1.5, 2.0),
    "hexagon": (1.36, 1.0),
    "cylinder": (1.0, 1.36),
}
_ROUND_UP_TO = 2.1  # em: a number no wider gets a circle in place of an ellipse
_EMPTY = 0.85  # em: the side of a box with no label


def box_around(block: Block, shape: str, size: float = 1.0, snug: bool = False) -> Box:
    """In em. `size` is the vertex's factor from the data, which a box takes by area."""
    if not block.lines:
        return Box(shape, _EMPTY * size, _EMPTY * size)
    (across, down), (wider, taller) = _SNUG if snug else _EASY, _AROUND.get(shape, (1.0, 1.0))
    width, height = (block.width + 2 * across) * wider, (block.height + 2 * down) * taller
    short = block.width <= (_ROUND_UP_TO if block.lines[0].isdecimal() else 0.75 * _ROUND_UP_TO)
    if shape == "ellipse" and len(block.lines) == 1 and short:
        width = height = (max(block.width, 1.28) ** 2 + 0.5) ** 0.5 + 1.3 * down
    grown = size**0.5
    return Box(shape, round(max(width, min(height, 2.0)) * grown, 3), round(height * grown, 3))
