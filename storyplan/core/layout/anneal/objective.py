"""What the annealer minimises: one function a term, and one weight for each.

`point_cost` sums the terms of one point, and `pair_cost` those of two pieces that are seen
together. The unit of length is about one edge. Hard constraints are not priced: a move may never
add a fault of a kind that `Weights.forbidden` names, and is always taken if it removes one.
"""

import math
from typing import NamedTuple

from storyplan.core import geometry
from storyplan.core.compiled import inner
from storyplan.core.graph import Floats, Ints
from storyplan.core.layout.anneal.pieces import (
    FIRST_STEP,
    HALF_HEIGHT,
    HALF_WIDTH,
    HEAD,
    LAST_STEP,
    OFFSET_X,
    OFFSET_Y,
    TAIL,
    Pieces,
)

# Kinds of fault, as bits: a crossing or an enclosed vertex that a frame shows, and a crossing that
# only a scene does.
IN_A_FRAME, ONLY_IN_A_SCENE = 1, 2
ANY_FAULT = IN_A_FRAME | ONLY_IN_A_SCENE
FAR = 1e300  # the squared distance of pieces that do not crowd each other
# The room that a vertex takes around its centre. Labels keep this far from it.
VERTEX_RADIUS = 0.15
_WIDE_ENOUGH = math.sin(math.radians(38))  # a wider angle between two edges is free
_ANGLE_SOFTNESS = 0.1  # caps the cost of an angle, so that edges can swap round their vertex
_STEEPENING = 0.1  # the share of nearness that rises with its fourth power, against the worst gap

_crosses, _squared_distance = inner(geometry.crosses), inner(geometry.squared_distance)


class Weights(NamedTuple):
    springs: float = 1.0  # faithfulness to graph distances
    straying: float = 1.0  # from home: keeps components apart, and groups together
    crossing: float = 1.0
    scene_crossing: float = 0.0  # on top, for a crossing that a scene shows and no frame does
    nearness: float = 0.5  # for two pieces closer than `radius`, rising as they close in
    radius: float = 0.6
    softness: float = 0.15  # caps the cost of nearness, so that pieces can pass each other
    angle: float = 0.2
    label: float = 0.0  # for each unit by which something reaches into a label or a box
    crowding: float = 0.0  # for the square of the vertices above `crowded_from` at each time
    crowded_from: float = 0.0
    splitting: float = 0.0  # for an edge within a group whose ends appear at different times
    overflow: float = 0.0  # for the square of how far a point is outside the wanted rectangle
    half_width: float = 0.0  # of that rectangle, which is around the origin
    half_height: float = 0.0
    forbidden: int = 0


class Anchors(NamedTuple):
    """What holds each point. Every `..._start` says where a point's entries begin."""

    spring_start: Ints
    spring_other: Ints
    spring_length: Floats
    spring_weight: Floats
    stretch: float  # springs are this much longer across, and as much shorter down
    homes: Floats  # a row a point: a place, the weight of a spring to it, and its slack
    fence_start: Ints
    fences: Ints  # rows: a point, and the range in `rings` of a cycle that it must stay out of
    rings: Ints


@inner
def _stress(xy: Floats, anchors: Anchors, point: int) -> float:
    x, y, total = xy[point, 0], xy[point, 1], 0.0
    for slot in range(anchors.spring_start[point], anchors.spring_start[point + 1]):
        other = anchors.spring_other[slot]
        dx, dy = (x - xy[other, 0]) / anchors.stretch, (y - xy[other, 1]) * anchors.stretch
        error = math.sqrt(dx * dx + dy * dy) - anchors.spring_length[slot]
        total += anchors.spring_weight[slot] * error * error
    return total


@inner
def _straying(xy: Floats, homes: Floats, point: int) -> float:
    dx, dy = xy[point, 0] - homes[point, 0], xy[point, 1] - homes[point, 1]
    beyond = max(0.0, math.sqrt(dx * dx + dy * dy) - homes[point, 3])
    return homes[point, 2] * beyond * beyond


@inner
def _overflow(xy: Floats, point: int, weights: Weights) -> float:
    across = max(0.0, abs(xy[point, 0]) - weights.half_width)
    down = max(0.0, abs(xy[point, 1]) - weights.half_height)
    return across * across + down * down


@inner
def enclosures(xy: Floats, anchors: Anchors, point: int) -> int:
    """How many of the fences that a point is part of are broken."""
    count = 0
    for fence in range(anchors.fence_start[point], anchors.fence_start[point + 1]):
        x, y = xy[anchors.fences[fence, 0], 0], xy[anchors.fences[fence, 0], 1]
        start, stop, inside = anchors.fences[fence, 1], anchors.fences[fence, 2], False
        for slot in range(start, stop):
            a, b = anchors.rings[slot], anchors.rings[slot - 1 if slot > start else stop - 1]
            if (xy[a, 1] > y) != (xy[b, 1] > y):
                along = (y - xy[a, 1]) / (xy[b, 1] - xy[a, 1])
                inside ^= xy[a, 0] + along * (xy[b, 0] - xy[a, 0]) > x
        count += inside
    return count


def nearness(distance: float, radius: float, softness: float) -> float:
    lack = (radius - distance) / (distance + softness * radius)
    return lack * lack * (1 + _STEEPENING * lack * lack)


_nearness = inner(nearness)


@inner
def _sharpness(xy: Floats, apex: int, one: int, other: int) -> float:
    ax, ay = xy[one, 0] - xy[apex, 0], xy[one, 1] - xy[apex, 1]
    bx, by = xy[other, 0] - xy[apex, 0], xy[other, 1] - xy[apex, 1]
    if ax * bx + ay * by <= 0:
        return 0.0
    sine = abs(ax * by - ay * bx) / math.sqrt((ax * ax + ay * ay) * (bx * bx + by * by) + 1e-300)
    lack = max(0.0, _WIDE_ENOUGH - sine) / (sine + _ANGLE_SOFTNESS)
    return lack * lack


@inner
def _intrusion(pieces: Pieces, one: int, other: int) -> float:
    """How far a piece, and its label, reach into the label of `one`."""
    xy, spans, labels = pieces.xy, pieces.spans, pieces.labels
    a, b, c, d = spans[one, HEAD], spans[one, TAIL], spans[other, HEAD], spans[other, TAIL]
    mine, theirs = a if a == b else one, c if c == d else other
    wide, high = labels[mine, HALF_WIDTH], labels[mine, HALF_HEIGHT]
    if wide == 0:
        return 0.0
    x = (xy[c, 0] + xy[d, 0] - xy[a, 0] - xy[b, 0]) / 2 - labels[mine, OFFSET_X]
    y = (xy[c, 1] + xy[d, 1] - xy[a, 1] - xy[b, 1]) / 2 - labels[mine, OFFSET_Y]
    across = wide + labels[theirs, HALF_WIDTH] - abs(x + labels[theirs, OFFSET_X])
    down = high + labels[theirs, HALF_HEIGHT] - abs(y + labels[theirs, OFFSET_Y])
    overlap = 2 * max(0.0, min(across, down))
    if c == d:
        return overlap + 2 * max(0.0, VERTEX_RADIUS + min(wide - abs(x), high - abs(y)))
    overlap *= labels[theirs, HALF_WIDTH] > 0
    is_box = labels[mine, OFFSET_X] == labels[mine, OFFSET_Y] == 0
    if a == b and is_box and (a == c or a == d):  # noqa: SIM109
        return overlap
    dx, dy = (xy[d, 0] - xy[c, 0]) / 2, (xy[d, 1] - xy[c, 1]) / 2
    beside = wide * abs(dy) + high * abs(dx) - abs(x * dy - y * dx)
    beside /= math.sqrt(dx * dx + dy * dy + 1e-300)
    return overlap + max(0.0, min(beside, min(wide + abs(dx) - abs(x), high + abs(dy) - abs(y))))


@inner
def crowding(weights: Weights, visible: int) -> float:
    excess = max(0.0, visible - weights.crowded_from)
    return weights.crowding * excess * excess


@inner
def point_cost(xy: Floats, anchors: Anchors, weights: Weights, point: int) -> tuple[float, int]:
    """The cost of a point's own place, and its faults, which are in a frame."""
    faults = enclosures(xy, anchors, point)
    cost = weights.springs * _stress(xy, anchors, point)
    if anchors.homes[point, 2]:
        cost += weights.straying * _straying(xy, anchors.homes, point)
    if weights.overflow:
        cost += weights.overflow * _overflow(xy, point, weights)
    return cost + weights.crossing * faults, faults


@inner
def pair_cost(pieces: Pieces, weights: Weights, one: int, other: int) -> tuple[float, int, float]:
    """The cost of seeing two pieces together, the kind of their fault, and their squared gap."""
    xy, spans, cost = pieces.xy, pieces.spans, 0.0
    if weights.label:
        for turn in range(2):
            mine, theirs = (other, one) if turn else (one, other)
            cost += weights.label * _intrusion(pieces, mine, theirs)
    a, b, c, d = spans[one, HEAD], spans[one, TAIL], spans[other, HEAD], spans[other, TAIL]
    if c == d:
        a, b, c, d = c, d, a, b
    if a == c or a == d or b == c or b == d:  # noqa: SIM109
        if a != b:
            apex = a if a == c or a == d else b  # noqa: SIM109
            cost += weights.angle * _sharpness(xy, apex, a + b - apex, c + d - apex)
        return cost, 0, FAR
    ax, ay, cx, cy, dx, dy = xy[a, 0], xy[a, 1], xy[c, 0], xy[c, 1], xy[d, 0], xy[d, 1]
    if a == b:
        squared = _squared_distance(ax - cx, ay - cy, dx - cx, dy - cy)
        if squared < weights.radius * weights.radius:
            lack = _nearness(math.sqrt(squared), weights.radius, weights.softness)
            cost += weights.nearness * lack
        return cost, 0, squared
    if not _crosses(ax, ay, xy[b, 0], xy[b, 1], cx, cy, dx, dy):
        return cost, 0, FAR
    since = max(spans[one, FIRST_STEP], spans[other, FIRST_STEP])
    if since > min(spans[one, LAST_STEP], spans[other, LAST_STEP]):
        return cost + weights.crossing + weights.scene_crossing, ONLY_IN_A_SCENE, FAR
    return cost + weights.crossing, IN_A_FRAME, FAR
