"""An edge's line from outline to outline, and its arrowheads."""

from __future__ import annotations

import cmath
import math
from itertools import pairwise

from storyplan.render.picture import POLYGONS, BoxShape, Line, Paint, Point, opacity
from storyplan.render.style.paints import Body, Paints

# An arrowhead's length, in plain lines: as a rule, and at the least, where its edge is short.
_HEAD, _SHORTEST_HEAD = 8.0, 2.5
_HEAD_OVER_WIDTH = 3.0  # a wide edge needs a larger head
_COVERED = 0.65  # of a head: the line ends under it, or its round cap would blunt the tip
_SHARP = math.radians(35)  # a bend that turns more is a corner, and no part of a curve
_THIRDS = (1 / 3, 2 / 3)


def edge_line(
    points: list[Point],
    bodies: tuple[Body, Body],
    gaps: tuple[float, float],
    arrow: str,
    paint: Paint,
    paints: Paints,
) -> tuple[Line, tuple[Line, ...]]:
    """The line and its heads. `bodies` are the source's and the target's, and each arrowhead
    stops its gap short of one. A line runs on under a marker that hides it."""
    pointed = (arrow == "both", arrow != "none")
    for body, gap, has_head in zip(bodies, gaps, pointed, strict=True):
        if has_head or isinstance(body, BoxShape) or opacity(body.paint.fill or "#00000000") < 1:
            points = _from_outline(points, body, gap * has_head + body.paint.width / 2)
        points = points[::-1]
    heads = []
    if arrow != "none" and paint.stroke:
        free = sum(map(math.dist, points, points[1:]))
        if not pointed[0] and not isinstance(bodies[0], BoxShape):
            free -= bodies[0].radius
        wished = max(_HEAD * paints.line, _HEAD_OVER_WIDTH * paint.width)
        length = max(
            min(wished, (0.45 if pointed[0] else 0.8) * free), _SHORTEST_HEAD * paints.line
        )
        for has_head in pointed[::-1]:
            points = points[::-1]
            if has_head:
                tip, back = points[0], _shortened(points, length)[0]
                far = math.dist(tip, back) or 1.0
                heading = ((tip[0] - back[0]) / far, (tip[1] - back[1]) / far)
                heads.append(paints.arrowhead(tip, heading, length, paint))
                end = (tip[0] - _COVERED * far * heading[0], tip[1] - _COVERED * far * heading[1])
                rest = _shortened(points, length)
                points = [end, *rest[1:]]
    return Line(tuple((round(x, 2), round(y, 2)) for x, y in points), paint), tuple(heads)


def smoothed(points: list[Point], most: float) -> list[Point]:
    """A curve that was stored as bends, with points put in so that no facet shows.

    Each segment bows towards the tangents at its ends, by at most `most`. Sharp bends stay sharp.
    """
    steps = [complex(*b) - complex(*a) for a, b in pairwise(points)]
    if not all(steps):
        return points
    turns = [cmath.phase(after / before) for before, after in pairwise(steps)]
    turns = [0.0, *(turn if abs(turn) < _SHARP else 0.0 for turn in turns), 0.0]
    lengths = [0.0, *map(abs, steps), 0.0]
    curve = points[:1]
    for k, step in enumerate(steps):
        before, own, after = lengths[k : k + 3]
        start, end = turns[k] * own / (own + before), turns[k + 1] * own / (own + after)
        bows = [own * t * (1 - t) * (start * (1 - t) + end * t) for t in _THIRDS]
        if max(map(abs, bows)) > most / 8:
            for t, bow in zip(_THIRDS, bows, strict=True):
                at = complex(*points[k]) + step * (t - 1j * max(-most, min(bow, most)) / own)
                curve.append((round(at.real, 2), round(at.imag, 2)))
        curve.append(points[k + 1])
    return curve


def reach(body: Body, dx: float, dy: float) -> float:
    """How far it is from a body's centre to its outline, along a vector of length 1."""
    if isinstance(body, BoxShape):
        return body.reach(dx, dy)
    if polygon := POLYGONS.get(body.outline):
        count, start, far = polygon
        half = math.pi / count
        off_side = (math.atan2(dy, dx) - math.radians(start)) % (2 * half) - half
        return body.radius * far * math.cos(half) / math.cos(off_side)
    return body.radius


def _from_outline(points: list[Point], body: Body, gap: float) -> list[Point]:
    """The line from where it first leaves a body around its first point."""
    centre = points[0]

    def beyond(point: Point) -> float:
        dx, dy = point[0] - centre[0], point[1] - centre[1]
        far = math.hypot(dx, dy)
        return far - reach(body, dx / far, dy / far) - gap if far else -1.0

    out = next((k for k in range(1, len(points)) if beyond(points[k]) > 0), None)
    if out is None:
        return _shortened(points, 0.9 * math.dist(*points[:2]))
    inner, outer = points[out - 1 : out + 1]
    if out == 1:
        return _shortened(points, math.dist(inner, outer) - beyond(outer))
    for _ in range(10):
        middle = _between(inner, outer, 0.5)
        inner, outer = (inner, middle) if beyond(middle) > 0 else (middle, outer)
    return [inner, *points[out:]]


def _shortened(points: list[Point], length: float) -> list[Point]:
    """The line less this much of its start."""
    for k in range(len(points) - 1):
        step = math.dist(points[k], points[k + 1])
        if step > length:
            return [_between(points[k], points[k + 1], length / step), *points[k + 1 :]]
        length -= step
    return [points[-1], points[-1]]


def _between(start: Point, end: Point, share: float) -> Point:
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share
