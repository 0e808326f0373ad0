"""The outline of the region behind a group's vertices."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from storyplan.render.panel.geometry import Floats, Geometry
from storyplan.render.panel.timeline import Indices

_PADDING = 0.8  # em, around a group's vertices, and again for each level of groups within
_ANGLES = np.linspace(0, 2 * np.pi, 32, endpoint=False)
_CIRCLE = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_CORNERS = np.array([(1, 1), (1, -1), (-1, 1), (-1, -1)])


def paddings(geometry: Geometry) -> list[float]:
    """In em, for each group. Outer groups come first, and stand off from those within."""
    levels, around = np.zeros(len(geometry)), []
    for members in reversed(geometry.members):
        around.append(levels[members].max(initial=0) + 1)
        levels[members] = around[-1]
    return [_PADDING * level for level in reversed(around)]


def wrapped(members: Indices, points: Floats, halves: Floats, padding: float) -> Floats:
    """The convex hull of the members' boxes, with round corners this far out."""
    corners = (points[members, None] + _CORNERS * halves[members, None]).reshape(-1, 2)
    return _hull((_hull(corners)[:, None] + padding * _CIRCLE).reshape(-1, 2))


def _hull(points: Floats) -> Floats:
    """Andrew's monotone chain."""
    ordered = sorted({(x, y) for x, y in points.round(4).tolist()})
    if len(ordered) < 3:
        return np.array(ordered).reshape(-1, 2)
    return np.array(_chain(ordered)[:-1] + _chain(reversed(ordered))[:-1])


def _chain(points: Iterable[tuple[float, float]]) -> list[tuple[float, float]]:
    chain: list[tuple[float, float]] = []
    for x, y in points:
        while len(chain) > 1:
            (ax, ay), (bx, by) = chain[-2:]
            if (bx - ax) * (y - ay) > (by - ay) * (x - ax):
                break
            chain.pop()
        chain.append((x, y))
    return chain
