"""The geometry of outlines: boxes as paths, paths as polygons, and cutting either to a view."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any

Point = tuple[float, float]
Bounds = tuple[float, float, float, float]  # left, top, right, bottom
Command = tuple[Any, ...]  # "M", "L", "C" or "Z", then coordinates

BOX_OUTLINES = ("rectangle", "rounded", "ellipse", "diamond", "hexagon", "cylinder", "none")
_KAPPA = 0.5523  # puts a cubic curve within 0.03% of a quarter of an ellipse
_CUTS = 12  # segments to a curve: smooth on a box of several hundred pixels


def corner_radius(width: float, height: float) -> float:
    return min(width, height) / 4


def lid_radius(width: float, height: float) -> float:
    """Half the height of the ellipse at the top of a cylinder."""
    return min(height / 9, width / 5)


def box_path(outline: str, width: float, height: float, corner: float) -> list[Command]:
    """A closed path around the origin. `corner` is the radius of a rounded box's corners."""
    x, y = width / 2, height / 2
    if outline == "ellipse":
        return _rounded(x, y, x, y)
    if outline == "cylinder":
        return _rounded(x, y, x, lid_radius(width, height))
    if outline == "rounded":
        return _rounded(x, y, min(corner, x, y), min(corner, x, y))
    if outline == "diamond":
        return polyline([(x, 0), (0, y), (-x, 0), (0, -y)], closed=True)
    if outline == "hexagon":
        half = [(x / 2, -y), (x, 0), (x / 2, y)]
        return polyline([*half, *((-a, -b) for a, b in half)], closed=True)
    return polyline([(-x, -y), (x, -y), (x, y), (-x, y)], closed=True)


def lid_path(width: float, height: float) -> list[Command]:
    """The near rim of a cylinder's top."""
    x, rise = width / 2, lid_radius(width, height)
    left, right, low = (-x, rise - height / 2), (x, rise - height / 2), 2 * rise - height / 2
    return [("M", *left), _turn(left, (-x, low), (0, low)), _turn((0, low), (x, low), right)]


@lru_cache(maxsize=1024)
def box_polygon(outline: str, width: float, height: float, corner: float) -> tuple[Point, ...]:
    (points,) = flattened(box_path(outline, width, height, corner))
    return tuple(points[:-1] if points[0] == points[-1] else points)


def polyline(points: Iterable[Point], closed: bool = False) -> list[Command]:
    steps: list[Command] = [("L" if i else "M", x, y) for i, (x, y) in enumerate(points)]
    return [*steps, ("Z",)] if closed else steps


def placed(path: Iterable[Command], x: float, y: float, scale: float = 1.0) -> list[Command]:
    """The path scaled about the origin, which then goes to (x, y)."""
    return [
        (op, *(value * scale + (y if i % 2 else x) for i, value in enumerate(values)))
        for op, *values in path
    ]


def flattened(path: Iterable[Command], cuts: int = _CUTS) -> list[list[Point]]:
    """The points of each part of a path, with a curve cut into segments."""
    parts: list[list[Point]] = []
    for op, *values in path:
        if op == "M":
            parts.append([])
        elif op == "C":
            x, y = parts[-1][-1]
            xs, ys = (x, *values[::2]), (y, *values[1::2])
            parts[-1] += [(_cubic(xs, k / cuts), _cubic(ys, k / cuts)) for k in range(1, cuts)]
        if values:
            parts[-1].append((values[-2], values[-1]))
    return parts


def reach(polygon: Sequence[Point], dx: float, dy: float) -> float:
    """How many times (dx, dy) it is from the origin to the side of a convex polygon around it."""
    times = (
        (ax * by - ay * bx) / facing
        for (ax, ay), (bx, by) in pairwise((*polygon, polygon[0]))
        if (facing := dx * (by - ay) - dy * (bx - ax)) > 0
    )
    return min(times, default=0.0)


def around(points: Iterable[Point], margin: float = 0.0) -> Bounds:
    xs, ys = zip(*points, strict=True)
    return min(xs) - margin, min(ys) - margin, max(xs) + margin, max(ys) + margin


def within(point: Point, view: Bounds) -> bool:
    return view[0] <= point[0] <= view[2] and view[1] <= point[1] <= view[3]


def cut_to(points: Sequence[Point], view: Bounds, closed: bool) -> tuple[Point, ...]:
    """What is in the view of a polygon or a polyline, by Sutherland and Hodgman's algorithm.

    A polyline that leaves the view and comes back follows its border in between.
    """
    for side, limit in enumerate(view):
        axis, sign = side % 2, 1 if side < 2 else -1
        kept = [point for point in points[:1] if not closed and sign * (point[axis] - limit) >= 0]
        for start, end in pairwise((*points[-1:], *points) if closed else points):
            before, after = sign * (start[axis] - limit), sign * (end[axis] - limit)
            if before * after < 0:
                share = before / (before - after)
                x, y = (round(a + share * (b - a), 2) for a, b in zip(start, end, strict=True))
                kept.append((x, y))
            if after >= 0:
                kept.append(end)
        points = kept
    return tuple(points)


def _rounded(x: float, y: float, across: float, down: float) -> list[Command]:
    """A rectangle with these half sides, whose corners are quarters of an ellipse."""
    path: list[Command] = [("M", across - x, -y)]
    for right, low in ((1, -1), (1, 1), (-1, 1), (-1, -1)):
        level, upright = (right * (x - across), low * y), (right * x, low * (y - down))
        start, end = (level, upright) if right != low else (upright, level)
        if math.dist(path[-1][-2:], start) > 1e-9:
            path.append(("L", *start))
        path.append(_turn(start, (right * x, low * y), end))
    return [*path, ("Z",)]


def _turn(start: Point, corner: Point, end: Point) -> Command:
    pulled = (
        a + _KAPPA * (c - a) for point in (start, end) for a, c in zip(point, corner, strict=True)
    )
    return ("C", *pulled, *end)


def _cubic(values: Sequence[float], t: float) -> float:
    a, b, c, d = values
    return (1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d
