"""What the annealer pays for, and how it finds the pieces that are seen together.

A drawing is cut into pieces: first its points (vertices, then bends), then its segments. Every
cost but the springs is a sum over pairs of pieces whose lifespans overlap. The unit of length is
about one edge.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from storyplan.core.compiled import compiled, inner
from storyplan.core.graph import Floats, Ints

HEAD, TAIL, FIRST, LAST, FIRST_STEP, LAST_STEP = range(6)
_WIDE_ENOUGH = math.sin(math.radians(38))


class Prices(NamedTuple):
    springs: float = 1.0
    crossing: float = 1.0
    unseen: float = 0.0  # on top, for a crossing that a scene shows and no frame does
    nearness: float = 0.5  # for two pieces closer than `radius`, rising as they close in
    radius: float = 0.6
    softness: float = 0.15  # caps the price of nearness, so that pieces can pass each other
    angle: float = 0.2
    label: float = 0.0  # for each unit by which something reaches into a label
    crowd: float = 0.0  # for the square of the vertices above `crowd_from` at each time
    crowd_from: float = 0.0


class Pieces(NamedTuple):
    xy: Floats
    spans: NDArray[np.int32]  # a row a piece, HEAD to LAST_STEP; a point is its own two ends
    labels: Floats  # a row a point: its label's offset, then half its width and height


class Timetable(NamedTuple):
    """The pieces that may be visible in each block of time: those carried over, then new ones."""

    block: int
    start: Ints  # two entries a block
    listed: NDArray[np.int32]


class Box(NamedTuple):
    left: float
    right: float
    top: float
    bottom: float


@inner
def box_around(pieces: Pieces, piece: int, margin: float) -> Box:
    head, tail = pieces.spans[piece, HEAD], pieces.spans[piece, TAIL]
    ax, ay, bx, by = pieces.xy[head, 0], pieces.xy[head, 1], pieces.xy[tail, 0], pieces.xy[tail, 1]
    return Box(
        min(ax, bx) - margin, max(ax, bx) + margin, min(ay, by) - margin, max(ay, by) + margin
    )


@inner
def is_within(pieces: Pieces, piece: int, first: int, last: int, box: Box) -> bool:
    """Is the piece visible at one of these times, with its bounding box meeting `box`?"""
    own = box_around(pieces, piece, 0.0)
    return (
        (pieces.spans[piece, FIRST] <= last)
        & (pieces.spans[piece, LAST] >= first)
        & (own.left <= box.right)
        & (own.right >= box.left)
        & (own.top <= box.bottom)
        & (own.bottom >= box.top)
    )


@inner
def collect(pieces: Pieces, table: Timetable, first: int, last: int, box: Box, found: Ints) -> int:
    """Put all pieces within these times and this box into `found`; return how many."""
    count = 0
    for block in range(first // table.block, last // table.block + 1):
        skip_carried = block > first // table.block
        for slot in range(table.start[2 * block + skip_carried], table.start[2 * block + 2]):
            found[count] = table.listed[slot]
            count += is_within(pieces, table.listed[slot], first, last, box)
    return count


@inner
def _squared_distance(xy: Floats, point: int, head: int, tail: int) -> float:
    dx, dy = xy[tail, 0] - xy[head, 0], xy[tail, 1] - xy[head, 1]
    x, y = xy[point, 0] - xy[head, 0], xy[point, 1] - xy[head, 1]
    along = min(1.0, max(0.0, (x * dx + y * dy) / (dx * dx + dy * dy + 1e-300)))
    x, y = x - along * dx, y - along * dy
    return x * x + y * y


@inner
def _turn(xy: Floats, a: int, b: int, c: int) -> float:
    ax, ay = xy[a, 0], xy[a, 1]
    return (xy[b, 0] - ax) * (xy[c, 1] - ay) - (xy[b, 1] - ay) * (xy[c, 0] - ax)


@inner
def _angle_cost(xy: Floats, apex: int, one: int, other: int) -> float:
    ax, ay = xy[one, 0] - xy[apex, 0], xy[one, 1] - xy[apex, 1]
    bx, by = xy[other, 0] - xy[apex, 0], xy[other, 1] - xy[apex, 1]
    if ax * bx + ay * by <= 0:
        return 0.0
    sine = abs(ax * by - ay * bx) / math.sqrt((ax * ax + ay * ay) * (bx * bx + by * by) + 1e-300)
    lack = max(0.0, _WIDE_ENOUGH - sine) / (sine + 0.1)
    return lack * lack


@inner
def _intrusion(pieces: Pieces, point: int, head: int, tail: int) -> float:
    """How far a segment, or a vertex and its label, reach into the label of `point`."""
    xy, labels = pieces.xy, pieces.labels
    wide, high = labels[point, 2], labels[point, 3]
    if wide == 0:
        return 0.0
    x = (xy[head, 0] + xy[tail, 0]) / 2 - xy[point, 0] - labels[point, 0]
    y = (xy[head, 1] + xy[tail, 1]) / 2 - xy[point, 1] - labels[point, 1]
    if head == tail:
        on_vertex = min(wide + 0.15 - abs(x), high + 0.15 - abs(y))
        across = wide + labels[head, 2] - abs(x + labels[head, 0])
        down = high + labels[head, 3] - abs(y + labels[head, 1])
        return 2 * (max(0.0, on_vertex) + max(0.0, min(across, down)))
    dx, dy = (xy[tail, 0] - xy[head, 0]) / 2, (xy[tail, 1] - xy[head, 1]) / 2
    beside = wide * abs(dy) + high * abs(dx) - abs(x * dy - y * dx)
    beside /= math.sqrt(dx * dx + dy * dy + 1e-300)
    return max(0.0, min(beside, wide + abs(dx) - abs(x), high + abs(dy) - abs(y)))


@inner
def pair_cost(pieces: Pieces, prices: Prices, one: int, other: int) -> tuple[float, bool, float]:
    """The cost of seeing two pieces together, whether they cross, and their squared distance."""
    xy, spans = pieces.xy, pieces.spans
    low, high = min(one, other), max(one, other)
    a, b, c, d = spans[low, HEAD], spans[low, TAIL], spans[high, HEAD], spans[high, TAIL]
    if a != b:
        if a == c or a == d or b == c or b == d:  # noqa: SIM109
            apex = a if a == c or a == d else b  # noqa: SIM109
            return prices.angle * _angle_cost(xy, apex, a + b - apex, c + d - apex), False, 1e300
        crossing = (_turn(xy, a, b, c) * _turn(xy, a, b, d) < 0) & (
            _turn(xy, c, d, a) * _turn(xy, c, d, b) < 0
        )
        if not crossing:
            return 0.0, False, 1e300
        since = max(spans[low, FIRST_STEP], spans[high, FIRST_STEP])
        unseen = since > min(spans[low, LAST_STEP], spans[high, LAST_STEP])
        return prices.crossing + prices.unseen * unseen, True, 1e300
    cost = 0.0
    if prices.label:
        for turn in range(1 + (c == d)):
            point, head, tail = (c, a, b) if turn else (a, c, d)
            cost += prices.label * _intrusion(pieces, point, head, tail)
    if a == c or a == d:  # noqa: SIM109
        return cost, False, 1e300
    squared = _squared_distance(xy, a, c, d)
    if squared < prices.radius * prices.radius:
        distance = math.sqrt(squared)
        lack = (prices.radius - distance) / (distance + prices.softness * prices.radius)
        cost += prices.nearness * lack * lack * (1 + 0.1 * lack * lack)
    return cost, False, squared


@compiled
def survey(
    pieces: Pieces,
    table: Timetable,
    prices: Prices,
    margin: float,
    look_back: int,
    tolerance: float,
    chosen: Ints,
    found: Ints,
    results: Floats,
) -> None:
    """For each chosen piece: its crossings, its cost, the square of its distance to the nearest
    piece, and the last time of any departed piece that would cost too much beside it."""
    for piece in chosen:
        first, last = pieces.spans[piece, FIRST], pieces.spans[piece, LAST]
        box = box_around(pieces, piece, margin)
        crossings, total, nearest, barrier = 0, 0.0, margin * margin, -1
        for slot in range(collect(pieces, table, max(0, first - look_back), last, box, found)):
            other = found[slot]
            if other != piece:
                cost, crossing, squared = pair_cost(pieces, prices, piece, other)
                if pieces.spans[other, LAST] >= first:
                    crossings += crossing
                    total += cost
                    nearest = min(nearest, squared)
                elif crossing or cost > tolerance:
                    barrier = max(barrier, pieces.spans[other, LAST])
        results[0, piece], results[1, piece] = crossings, total
        results[2, piece], results[3, piece] = nearest, barrier
