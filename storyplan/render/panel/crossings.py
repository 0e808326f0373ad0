"""A mark for every crossing, which neither a vertex nor another mark may hide."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from storyplan.render.panel.geometry import Floats
from storyplan.render.panel.timeline import Indices
from storyplan.render.picture import Mark, Paint
from storyplan.render.style.paints import Paints

_MANY = 40  # crossings: so many get quieter marks, and cannot be counted by eye anyway
_RING_STEP = 0.6  # of a mark's radius, from one ring around it to the next


def crossing_marks(
    points: Floats, seen: Iterable[Indices], places: Floats, radii: Floats, paints: Paints
) -> list[Mark]:
    """`seen` lists the vertices seen with each crossing, which stand at `places`."""
    marks = [paints.crossing(x, y, len(points) > _MANY) for x, y in points.round(2).tolist()]
    if len(points) > _MANY:
        return marks
    rings: dict[int, int] = defaultdict(int)
    for k, (mark, vertices) in enumerate(zip(marks, seen, strict=True)):
        depth = (radii[vertices] - np.hypot(*(places[vertices] - points[k]).T)).max(initial=0)
        radius = mark.radius + depth  # under a vertex, it grows until it shows
        first = int((np.hypot(*(points[: k + 1] - points[k]).T) <= 0.7 * mark.radius).argmax())
        if first < k:  # several edges through one point: each further crossing is a ring
            rings[first] += 1
            radius = marks[first].radius + rings[first] * _RING_STEP * mark.radius
            width = round(_RING_STEP / 2 * mark.radius, 2)
            mark = marks[first]._replace(paint=Paint("crossing ring", None, mark.paint.fill, width))
        marks[k] = mark._replace(radius=round(float(radius), 2))
    return marks
