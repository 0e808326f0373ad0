"""The annealer's moves in space: one point to another place, or its label to another side.

A visit to a point first gathers the pairs of pieces that its moves can affect, then tries several
places against that short list. A try stops as soon as it has cost too much.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from storyplan.core.compiled import RandomState, compiled, inner, uniform, wide
from storyplan.core.graph import Floats, Ints
from storyplan.core.layout.anneal.objective import (
    IN_A_FRAME,
    VERTEX_RADIUS,
    Anchors,
    Weights,
    pair_cost,
    point_cost,
)
from storyplan.core.layout.anneal.pieces import (
    FIRST,
    HALF_HEIGHT,
    HALF_WIDTH,
    HEAD,
    LAST,
    OFFSET_X,
    OFFSET_Y,
    TAIL,
    Pieces,
    Rectangle,
    TimeIndex,
    collect,
    is_within,
)

_TRIES = 6  # places a visit: more spread the cost of gathering, but stay in one area
_HUB = 16  # above this degree, each edge gathers for itself, since their union is too large
_JUMP = 1.5  # how far beyond its neighbours a point may jump
_BESIDE_A_NEIGHBOUR = 1.3  # the spread of jumps around one neighbour
_LABEL_TRIES = 0.3  # the share of tries that turn the label in place of moving the point
_DIAGONAL = 0.7  # a label at a corner stands this much nearer on each axis
# A stride grows when a try is taken and shrinks when not, so that about a third are taken.
_GROWTH, _SHRINKAGE, _LEAST_STRIDE, FIRST_STRIDE = 1.4, 0.85, 1e-7, 0.3


class Workspace(NamedTuple):
    own_start: Ints
    own: Ints  # the pieces of each point: itself first, and those of one time together
    strides: Floats  # for each point, the length of move that has lately worked
    found: Ints
    pairs: NDArray[np.int32]


class MoveSettings(NamedTuple):
    temperature: float
    jumps: float  # the share of visits that try far places
    persistence: int  # further visits for a point with a fault
    half_side: float  # of the stage
    margin: float  # beyond this distance, no pair of pieces costs anything


@compiled
def move_points(
    pieces: Pieces,
    index: TimeIndex,
    anchors: Anchors,
    weights: Weights,
    settings: MoveSettings,
    work: Workspace,
    points: Ints,
    random: RandomState,
) -> None:
    for point in points:
        for again in range(1 + settings.persistence):
            jump = again % 3 > 0 or uniform(random) < settings.jumps
            area = _area(pieces, settings, anchors.stretch, work, point, jump)
            count = _gather(pieces, index, settings.margin, work, point, area)
            if count < 0 or not _visit(
                pieces,
                anchors,
                weights,
                settings.temperature,
                work,
                point,
                jump,
                area,
                count,
                random,
            ):
                break


@inner
def _far_end(pieces: Pieces, piece: int, point: int) -> int:
    return pieces.spans[piece, HEAD] + pieces.spans[piece, TAIL] - point


@inner
def _hull(area: Rectangle, x: float, y: float, margin: float) -> Rectangle:
    return Rectangle(
        min(area.left, x) - margin,
        max(area.right, x) + margin,
        min(area.top, y) - margin,
        max(area.bottom, y) + margin,
    )


@inner
def _with_neighbours(pieces: Pieces, work: Workspace, point: int, area: Rectangle) -> Rectangle:
    for slot in range(work.own_start[point] + 1, work.own_start[point + 1]):
        other = _far_end(pieces, work.own[slot], point)
        area = _hull(area, pieces.xy[other, 0], pieces.xy[other, 1], 0.0)
    return area


@inner
def _area(
    pieces: Pieces, settings: MoveSettings, stretch: float, work: Workspace, point: int, jump: bool
) -> Rectangle:
    """Where the point may go during one visit."""
    x, y = pieces.xy[point, 0], pieces.xy[point, 1]
    area = Rectangle(x, x, y, y)
    if jump:
        area = _with_neighbours(pieces, work, point, area)
    area = _hull(area, x, y, _JUMP if jump else _JUMP * work.strides[point])
    across, down = settings.half_side * stretch, settings.half_side / stretch
    return Rectangle(
        max(area.left, min(x, -across)),
        min(area.right, max(x, across)),
        max(area.top, min(y, -down)),
        min(area.bottom, max(y, down)),
    )


@inner
def _gather(
    pieces: Pieces, index: TimeIndex, margin: float, work: Workspace, point: int, area: Rectangle
) -> int:
    """List the pairs that matter while the point is in the area; -1 if there is no room."""
    start, stop = work.own_start[point], work.own_start[point + 1]
    hub = stop - start > _HUB
    count, listed = 0, 0
    around = _hull(_with_neighbours(pieces, work, point, area), area.left, area.top, margin)
    for slot in range(start, stop):
        mine = work.own[slot]
        first, last = wide(pieces.spans[mine, FIRST]), wide(pieces.spans[mine, LAST])
        end = _far_end(pieces, mine, point)
        own = _hull(area, pieces.xy[end, 0], pieces.xy[end, 1], margin)
        if hub or end == point:
            listed = collect(pieces, index, first, last, own if hub else around, work.found)
        if count + listed >= len(work.pairs):
            return -1
        for i in range(listed):
            other = work.found[i]
            shared = (pieces.spans[other, HEAD] == point) | (pieces.spans[other, TAIL] == point)
            work.pairs[count, 0], work.pairs[count, 1] = mine, other
            count += is_within(pieces, other, first, last, own) & ((not shared) | (other > mine))
    return count


@inner
def _any_neighbour(pieces: Pieces, work: Workspace, point: int, random: RandomState) -> int:
    """One at random; a point with none is its own."""
    degree = work.own_start[point + 1] - work.own_start[point] - 1
    slot = work.own_start[point] + int(uniform(random) * degree) + (degree > 0)
    return _far_end(pieces, work.own[slot], point)


@inner
def _propose(
    pieces: Pieces, work: Workspace, point: int, jump: bool, random: RandomState
) -> tuple[float, float]:
    """A place nearby, or for a jump one beside a neighbour or between two."""
    xy, stride = pieces.xy, work.strides[point]
    dx, dy, choice = 2 * uniform(random) - 1, 2 * uniform(random) - 1, uniform(random)
    one = _any_neighbour(pieces, work, point, random)
    if not jump:
        return xy[point, 0] + stride * dx, xy[point, 1] + stride * dy
    if choice < 0.5:
        return xy[one, 0] + _BESIDE_A_NEIGHBOUR * dx, xy[one, 1] + _BESIDE_A_NEIGHBOUR * dy
    other = _any_neighbour(pieces, work, point, random)
    along, spread = uniform(random), _JUMP * (2 * choice - 1) ** 2
    x = xy[one, 0] + along * (xy[other, 0] - xy[one, 0])
    y = xy[one, 1] + along * (xy[other, 1] - xy[one, 1])
    return x + spread * dx, y + spread * dy


@inner
def _turn_label(labels: Floats, point: int, random: RandomState) -> None:
    """Put a label on a random side or corner of its vertex."""
    slot = int(uniform(random) * 8)
    slot += slot >= 4
    across, down = slot % 3 - 1, slot // 3 - 1
    gap = VERTEX_RADIUS * (_DIAGONAL if across and down else 1.0)
    labels[point, OFFSET_X] = across * (labels[point, HALF_WIDTH] + gap)
    labels[point, OFFSET_Y] = down * (labels[point, HALF_HEIGHT] + gap)


@inner
def _visit(
    pieces: Pieces,
    anchors: Anchors,
    weights: Weights,
    temperature: float,
    work: Workspace,
    point: int,
    jump: bool,
    area: Rectangle,
    count: int,
    random: RandomState,
) -> bool:
    """Cost the present place, then try others. True if the point is left with a fault."""
    xy, labels = pieces.xy, pieces.labels
    current, violations, faulty = 1e300, count + len(anchors.fences) + 1, False
    for attempt in range(_TRIES + 1):
        x, y, across, down = xy[point, 0], xy[point, 1], labels[point, 0], labels[point, 1]
        sliding = False
        if attempt and weights.label and (across or down) and uniform(random) < _LABEL_TRIES:
            _turn_label(labels, point, random)
        elif attempt:
            new_x, new_y = _propose(pieces, work, point, jump, random)
            xy[point, 0] = min(max(new_x, area.left), area.right)
            xy[point, 1] = min(max(new_y, area.top), area.bottom)
            sliding = not jump
        limit = current - temperature * math.log(uniform(random))
        cost, faults = point_cost(xy, anchors, weights, point)
        broken = faults * (weights.forbidden & IN_A_FRAME)
        for i in range(count):
            if broken + (cost > limit) > violations:
                break
            mine, other = wide(work.pairs[i, 0]), wide(work.pairs[i, 1])
            more, fault, _ = pair_cost(pieces, weights, mine, other)
            cost, faults = cost + more, faults + fault
            broken += fault & weights.forbidden > 0
        taken = broken + (cost > limit) <= violations
        if taken:
            current, violations, faulty = cost, broken, faults > 0
        else:
            xy[point, 0], xy[point, 1], labels[point, 0], labels[point, 1] = x, y, across, down
        if sliding:
            stride = work.strides[point] * (_GROWTH if taken else _SHRINKAGE)
            work.strides[point] = min(1.0, max(_LEAST_STRIDE, stride))
    return faulty
