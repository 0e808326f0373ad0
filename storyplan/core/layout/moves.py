"""The annealer's moves in space: one point to another place.

A visit to a point first gathers the pairs of pieces that its moves can affect, then tries several
places against that short list. A try stops as soon as it has cost too much.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from storyplan.core.compiled import compiled, inner, uniform
from storyplan.core.graph import Floats, Ints
from storyplan.core.layout.cost import (
    FIRST,
    HEAD,
    LAST,
    TAIL,
    Box,
    Pieces,
    Prices,
    Timetable,
    collect,
    is_within,
    pair_cost,
)

State = NDArray[np.uint64]
_TRIES = 6
_HUB = 16
_LABEL_GAP = 0.15


class Ties(NamedTuple):
    """What depends on each point. Every `..._start` says where a point's entries begin."""

    own_start: Ints
    own: Ints  # the point itself, then its segments
    spring_start: Ints
    spring_other: Ints
    spring_length: Floats
    spring_weight: Floats
    homes: Floats  # a row a point: a place, and the weight of a spring to it
    fence_start: Ints
    fences: Ints  # rows: a point, and the range in `rings` of a cycle that it must stay out of
    rings: Ints


class Scratch(NamedTuple):
    strides: Floats  # for each point, the length of move that has lately worked
    found: Ints
    pairs: NDArray[np.int32]


class Manner(NamedTuple):
    heat: float
    jumps: float  # the share of visits that try far places
    persistence: int  # further visits for a point with a crossing
    half_side: float  # of the stage
    margin: float  # beyond this distance, no pair of pieces costs anything


@compiled
def move_points(
    pieces: Pieces,
    table: Timetable,
    ties: Ties,
    prices: Prices,
    manner: Manner,
    scratch: Scratch,
    points: Ints,
    state: State,
) -> None:
    for point in points:
        for again in range(1 + manner.persistence):
            jump = again % 3 > 0 or uniform(state) < manner.jumps
            area = _area(pieces, ties, manner, scratch, point, jump)
            count = _gather(pieces, table, ties, manner.margin, scratch, point, area)
            if count < 0:
                break
            if not _visit(pieces, ties, prices, manner, scratch, point, jump, area, count, state):
                break


@inner
def _far_end(pieces: Pieces, piece: int, point: int) -> int:
    return pieces.spans[piece, HEAD] + pieces.spans[piece, TAIL] - point


@inner
def _hull(box: Box, x: float, y: float, margin: float) -> Box:
    return Box(
        min(box.left, x) - margin,
        max(box.right, x) + margin,
        min(box.top, y) - margin,
        max(box.bottom, y) + margin,
    )


@inner
def _with_neighbours(pieces: Pieces, ties: Ties, point: int, box: Box) -> Box:
    for slot in range(ties.own_start[point] + 1, ties.own_start[point + 1]):
        other = _far_end(pieces, ties.own[slot], point)
        box = _hull(box, pieces.xy[other, 0], pieces.xy[other, 1], 0.0)
    return box


@inner
def _area(
    pieces: Pieces, ties: Ties, manner: Manner, scratch: Scratch, point: int, jump: bool
) -> Box:
    """Where the point may go during one visit."""
    x, y = pieces.xy[point, 0], pieces.xy[point, 1]
    box = Box(x, x, y, y)
    if jump:
        box = _with_neighbours(pieces, ties, point, box)
    box = _hull(box, x, y, 1.5 if jump else 1.5 * scratch.strides[point])
    return Box(
        max(box.left, min(x, -manner.half_side)),
        min(box.right, max(x, manner.half_side)),
        max(box.top, min(y, -manner.half_side)),
        min(box.bottom, max(y, manner.half_side)),
    )


@inner
def _gather(
    pieces: Pieces,
    table: Timetable,
    ties: Ties,
    margin: float,
    scratch: Scratch,
    point: int,
    area: Box,
) -> int:
    """List the pairs that matter while the point is in the area; -1 if there is no room."""
    start, stop = ties.own_start[point], ties.own_start[point + 1]
    hub = stop - start > _HUB
    count, listed = 0, 0
    for slot in range(start, stop):
        mine = ties.own[slot]
        first, last = pieces.spans[mine, FIRST], pieces.spans[mine, LAST]
        end = _far_end(pieces, mine, point)
        box = _hull(area, pieces.xy[end, 0], pieces.xy[end, 1], margin)
        if hub or slot == start:
            # One look-up serves all of a point's segments, unless there are many.
            wide = box if hub else _with_neighbours(pieces, ties, point, area)
            wide = _hull(wide, area.left, area.top, margin)
            listed = collect(pieces, table, first, last, wide, scratch.found)
        if count + listed >= len(scratch.pairs):
            return -1
        for i in range(listed):
            other = scratch.found[i]
            shared = (pieces.spans[other, HEAD] == point) | (pieces.spans[other, TAIL] == point)
            scratch.pairs[count, 0], scratch.pairs[count, 1] = mine, other
            count += is_within(pieces, other, first, last, box) & ((not shared) | (other > mine))
    return count


@inner
def _is_fenced_in(xy: Floats, ties: Ties, fence: int) -> bool:
    point, start, stop = ties.fences[fence, 0], ties.fences[fence, 1], ties.fences[fence, 2]
    x, y, inside = xy[point, 0], xy[point, 1], False
    for slot in range(start, stop):
        a, b = ties.rings[slot], ties.rings[slot - 1 if slot > start else stop - 1]
        if (xy[a, 1] > y) != (xy[b, 1] > y):
            inside ^= xy[a, 0] + (y - xy[a, 1]) / (xy[b, 1] - xy[a, 1]) * (xy[b, 0] - xy[a, 0]) > x
    return inside


@compiled
def fenced_in(xy: Floats, ties: Ties, counts: Floats) -> None:
    """For each point, count the broken fences that it is part of."""
    for point in range(len(counts)):
        for fence in range(ties.fence_start[point], ties.fence_start[point + 1]):
            counts[point] += _is_fenced_in(xy, ties, fence)


@inner
def _cost(
    pieces: Pieces,
    ties: Ties,
    prices: Prices,
    scratch: Scratch,
    point: int,
    count: int,
    limit: float,
) -> tuple[float, bool]:
    """All that depends on the point's place, or part of it if that is over the limit."""
    xy = pieces.xy
    x, y, total, faulty = xy[point, 0], xy[point, 1], 0.0, False
    for slot in range(ties.spring_start[point], ties.spring_start[point + 1]):
        other = ties.spring_other[slot]
        dx, dy = x - xy[other, 0], y - xy[other, 1]
        error = math.sqrt(dx * dx + dy * dy) - ties.spring_length[slot]
        total += ties.spring_weight[slot] * error * error
    dx, dy = x - ties.homes[point, 0], y - ties.homes[point, 1]
    total = total * prices.springs + ties.homes[point, 2] * (dx * dx + dy * dy)
    for fence in range(ties.fence_start[point], ties.fence_start[point + 1]):
        if _is_fenced_in(xy, ties, fence):
            total, faulty = total + prices.crossing, True
    for i in range(count):
        if total > limit:
            break
        cost, crossing, _ = pair_cost(pieces, prices, scratch.pairs[i, 0], scratch.pairs[i, 1])
        total, faulty = total + cost, faulty | crossing
    return total, faulty


@inner
def _any_neighbour(pieces: Pieces, ties: Ties, point: int, state: State) -> int:
    """One at random; a point with none is its own."""
    degree = ties.own_start[point + 1] - ties.own_start[point] - 1
    slot = ties.own_start[point] + int(uniform(state) * degree) + (degree > 0)
    return _far_end(pieces, ties.own[slot], point)


@inner
def _propose(
    pieces: Pieces, ties: Ties, point: int, jump: bool, stride: float, state: State
) -> tuple[float, float]:
    xy = pieces.xy
    dx, dy, choice = 2 * uniform(state) - 1, 2 * uniform(state) - 1, uniform(state)
    one = _any_neighbour(pieces, ties, point, state)
    if not jump:
        return xy[point, 0] + stride * dx, xy[point, 1] + stride * dy
    if choice < 0.5:
        return xy[one, 0] + 1.3 * dx, xy[one, 1] + 1.3 * dy
    other = _any_neighbour(pieces, ties, point, state)
    along, spread = uniform(state), 6 * (choice - 0.5) ** 2
    x = xy[one, 0] + along * (xy[other, 0] - xy[one, 0])
    y = xy[one, 1] + along * (xy[other, 1] - xy[one, 1])
    return x + spread * dx, y + spread * dy


@inner
def _turn_label(labels: Floats, point: int, state: State) -> None:
    """Put a label on a random side or corner of its vertex."""
    slot = int(uniform(state) * 8)
    slot += slot >= 4
    across, down = slot % 3 - 1, slot // 3 - 1
    gap = _LABEL_GAP * (0.7 if across and down else 1.0)
    labels[point, 0] = across * (labels[point, 2] + gap)
    labels[point, 1] = down * (labels[point, 3] + gap)


@inner
def _visit(
    pieces: Pieces,
    ties: Ties,
    prices: Prices,
    manner: Manner,
    scratch: Scratch,
    point: int,
    jump: bool,
    area: Box,
    count: int,
    state: State,
) -> bool:
    """Price the present place, then try others. True if the point is left with a crossing."""
    xy, labels = pieces.xy, pieces.labels
    current, faulty = 1e300, False
    for attempt in range(_TRIES + 1):
        before = xy[point, 0], xy[point, 1], labels[point, 0], labels[point, 1]
        stride, sliding = scratch.strides[point], False
        if attempt and prices.label and labels[point, 2] and uniform(state) < 0.3:
            _turn_label(labels, point, state)
        elif attempt:
            x, y = _propose(pieces, ties, point, jump, stride, state)
            xy[point, 0] = min(max(x, area.left), area.right)
            xy[point, 1] = min(max(y, area.top), area.bottom)
            sliding = not jump
        limit = current - manner.heat * math.log(uniform(state))
        cost, crossing = _cost(pieces, ties, prices, scratch, point, count, limit)
        if cost <= limit:
            current, faulty = cost, crossing
        else:
            xy[point, 0], xy[point, 1], labels[point, 0], labels[point, 1] = before
        if sliding:
            scratch.strides[point] = min(1.0, max(1e-7, stride * (1.4 if cost <= limit else 0.85)))
    return faulty
