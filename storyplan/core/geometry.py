"""The geometry of the code that draws. The verifier has its own, in exact integers.

`crosses` and `squared_distance` are plain arithmetic, so they serve numbers, whole arrays and
compiled loops alike. The other functions take points as complex numbers.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from storyplan.core.graph import Floats

Points = NDArray[np.complex128]
Number = Any  # a float, or an array of them


def crosses(
    ax: Number, ay: Number, bx: Number, by: Number, cx: Number, cy: Number, dx: Number, dy: Number
) -> Number:
    """Do the segments ab and cd cross at a point inside both?"""
    ux, uy, vx, vy = bx - ax, by - ay, dx - cx, dy - cy
    across = (ux * (cy - ay) - uy * (cx - ax)) * (ux * (dy - ay) - uy * (dx - ax))
    back = (vx * (ay - cy) - vy * (ax - cx)) * (vx * (by - cy) - vy * (bx - cx))
    return (across < 0) & (back < 0)


def squared_distance(x: Number, y: Number, dx: Number, dy: Number) -> Number:
    """From the point (x, y) to the segment from the origin to (dx, dy)."""
    along = (x * dx + y * dy) / (dx * dx + dy * dy + 1e-300)
    along *= along > 0
    along -= (along - 1) * (along > 1)
    x, y = x - along * dx, y - along * dy
    return x * x + y * y


def segments_cross(a: Number, b: Number, c: Number, d: Number) -> Number:
    return crosses(a.real, a.imag, b.real, b.imag, c.real, c.imag, d.real, d.imag)


def distance_to_segment(point: Number, a: Number, b: Number) -> Number:
    point, b = point - a, b - a
    return squared_distance(point.real, point.imag, b.real, b.imag) ** 0.5


def as_points(xy: Floats) -> Points:
    return xy[..., 0] + 1j * xy[..., 1]


def as_xy(points: Points) -> Floats:
    return np.stack((points.real, points.imag), axis=-1)
