"""A drawing cut into pieces, and how to find those that are near each other in space and time.

First come its points (vertices, then bends), then its segments, and last any repeats: further
pieces for a point that is visible at more than one run of times.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from storyplan.core.compiled import inner, wide
from storyplan.core.graph import Floats, Ints, grouped, ints

HEAD, TAIL, FIRST, LAST, FIRST_STEP, LAST_STEP = range(6)
OFFSET_X, OFFSET_Y, HALF_WIDTH, HALF_HEIGHT = range(4)
# Up to this many pieces, looking at all of them is quicker than keeping an index.
_ONE_BLOCK_UP_TO = 150


class Pieces(NamedTuple):
    xy: Floats
    spans: NDArray[np.int32]  # a row a piece, HEAD to LAST_STEP; a point is its own two ends
    labels: Floats  # a row a point or segment, OFFSET_X to HALF_HEIGHT; a box has no offset


class TimeIndex(NamedTuple):
    """The pieces that may be visible in each block of time: those carried over, then new ones."""

    block: int
    start: Ints  # two entries a block
    listed: NDArray[np.int32]


class Rectangle(NamedTuple):
    left: float
    right: float
    top: float
    bottom: float


def time_index(pieces: Pieces, times: int, slack: int) -> TimeIndex:
    """An index that stays true while lifespans shift by `slack`."""
    spans = ints(pieces.spans)
    if len(spans) <= _ONE_BLOCK_UP_TO or 4 * slack >= times:
        return TimeIndex(times, ints([0, 0, len(spans)]), np.arange(len(spans), dtype=np.int32))
    block = 1 + slack // 2 + int((spans[:, LAST] - spans[:, FIRST]).mean() / 2)
    first = np.maximum(spans[:, FIRST] - slack, 0) // block
    counts = np.minimum(spans[:, LAST] + slack, times - 1) // block - first + 1
    listed = np.repeat(np.arange(len(spans), dtype=np.int32), counts)
    nth = np.arange(len(listed)) - np.repeat(np.cumsum(counts) - counts, counts)
    keys = 2 * (first[listed] + nth) + (nth == 0)
    return TimeIndex(block, *grouped(keys, listed, 2 * ((times - 1) // block + 1)))  # type: ignore[arg-type]


@inner
def bounds_of(pieces: Pieces, piece: int, margin: float) -> Rectangle:
    head, tail = pieces.spans[piece, HEAD], pieces.spans[piece, TAIL]
    ax, ay, bx, by = pieces.xy[head, 0], pieces.xy[head, 1], pieces.xy[tail, 0], pieces.xy[tail, 1]
    return Rectangle(
        min(ax, bx) - margin, max(ax, bx) + margin, min(ay, by) - margin, max(ay, by) + margin
    )


@inner
def is_within(pieces: Pieces, piece: int, first: int, last: int, area: Rectangle) -> bool:
    """Is the piece visible at one of these times, with its bounding box meeting the area?"""
    own = bounds_of(pieces, piece, 0.0)
    return (
        (pieces.spans[piece, FIRST] <= last)
        & (pieces.spans[piece, LAST] >= first)
        & (own.left <= area.right)
        & (own.right >= area.left)
        & (own.top <= area.bottom)
        & (own.bottom >= area.top)
    )


@inner
def collect(
    pieces: Pieces, index: TimeIndex, first: int, last: int, area: Rectangle, found: Ints
) -> int:
    """Put all pieces within these times and this area into `found`; return how many."""
    count = 0
    for block in range(first // index.block, last // index.block + 1):
        skip_carried = block > first // index.block
        for slot in range(index.start[2 * block + skip_carried], index.start[2 * block + 2]):
            found[count] = index.listed[slot]
            count += is_within(pieces, wide(index.listed[slot]), first, last, area)
    return count
