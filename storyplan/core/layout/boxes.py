"""How large boxes can be before they meet each other or an edge.

Two convex figures are apart if their shadows on some axis are. Any set of axes therefore gives a
scale up to which they surely do not meet.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from storyplan.core.constraints import Labels
from storyplan.core.draft import Drawing
from storyplan.core.geometry import Points, as_points
from storyplan.core.graph import Floats, Graph, Ints

_AXES = np.exp(1j * np.pi * np.arange(16) / 16)  # more follow an ellipse more closely
_BETWEEN_BOXES, _BESIDE_EDGES = 1.15, 1.08  # boxes could grow by these factors before they touch
_LEAST_TEXT = 1 / 250  # of the side; with smaller text, markers and labels beside them read better
_ROWS_AT_ONCE = 50_000


class Boxes(NamedTuple):
    """A width and a height for each vertex, zero where it has no box, and a shape."""

    sizes: Floats
    shapes: Sequence[str]


def room_between(boxes: Boxes, one: Ints, other: Ints, offset: Points, half: Points) -> Floats:
    """The factor by which boxes may grow, for each pair.

    Vertex `one` is at the origin. At `offset` is vertex `other`, or where that is -1 the middle of
    a segment that reaches `half` either way.
    """
    sizes, shapes = np.vstack((boxes.sizes, (0, 0))) / 2, np.array([*boxes.shapes, ""])
    room = np.empty(len(one))
    for start in range(0, len(one), _ROWS_AT_ONCE):
        rows = slice(start, start + _ROWS_AT_ONCE)
        axes = np.column_stack((np.tile(_AXES, (len(one[rows]), 1)), 1j * half[rows], offset[rows]))
        shadows = [(axes.conj() * vector[rows, None]).real for vector in (offset, half)]
        apart = np.abs(shadows[0]) - np.abs(shadows[1])
        taken = sum(_shadow(sizes[own[rows]], shapes[own[rows]], axes) for own in (one, other))
        room[rows] = (apart / (taken + 1e-30)).max(axis=1)
    return np.where((sizes[one, 0] > 0) | (sizes[other, 0] > 0), room, np.inf)


def _shadow(halves: Floats, shapes: np.ndarray, axes: Points) -> Floats:
    across, down = np.abs(axes.real) * halves[:, :1], np.abs(axes.imag) * halves[:, 1:]
    outlines = {
        "ellipse": np.hypot(across, down),
        "diamond": np.maximum(across, down),
        "hexagon": np.maximum(across, across / 2 + down),
    }
    kinds = [(shapes == shape)[:, None] for shape in outlines]
    return np.select(kinds, list(outlines.values()), across + down)


def fitted_text_size(
    graph: Graph,
    drawing: Drawing,
    labels: Labels,
    wanted: float,
    with_edges: np.ndarray | None = None,
    with_vertices: np.ndarray | None = None,
) -> float:
    """The largest whole size up to `wanted` at which boxes are clear; 0 if that is unreadable.

    The matrices say which edges and vertices each vertex is seen with: by default none, and all.
    """
    boxes, at = Boxes(labels.box_sizes, labels.shapes), as_points(drawing.places)
    seen = np.ones((graph.n, graph.n), bool) if with_vertices is None else with_vertices
    one, other = np.nonzero(np.triu(seen, 1))
    offsets = at[other] - at[one]
    rooms = [room_between(boxes, one, other, offsets, 0 * offsets) / _BETWEEN_BOXES]
    for edge in range(graph.m if with_edges is not None else 0):
        one = np.setdiff1d(np.flatnonzero(with_edges[:, edge]), graph.edges[edge])  # type: ignore[index]
        for head, tail in pairwise(as_points(drawing.line(graph, edge))):
            offsets, half = (head + tail) / 2 - at[one], np.full(len(one), (tail - head) / 2)
            rooms.append(
                room_between(boxes, one, -np.ones_like(one), offsets, half) / _BESIDE_EDGES
            )
    size = float(np.floor(np.concatenate(rooms).min(initial=wanted)))
    return size if size >= max(1.0, _LEAST_TEXT * drawing.side) else 0.0


def scale_that_parts(boxes: Boxes, drawing: Drawing, text_size: float) -> float:
    """1 if no boxes overlap; else the share that they shrink to, or 0 if that is unreadable."""
    at, reach, room = as_points(drawing.places), np.hypot(*boxes.sizes.T) / 2, np.inf
    for vertex in np.flatnonzero(reach):
        near = np.flatnonzero(np.abs(at - at[vertex]) < reach + reach[vertex])
        if len(near := near[near != vertex]):
            one, offsets = np.full(len(near), vertex), at[near] - at[vertex]
            room = min(room, room_between(boxes, one, near, offsets, 0 * offsets).min())
    return _readable(float(room), drawing, text_size)


def scale_that_clears(
    boxes: Boxes, drawing: Drawing, text_size: float, vertices: Ints, lines: Sequence[Floats]
) -> float:
    """The same, for lines that pass the boxes of these vertices."""
    at, room = as_points(drawing.places)[vertices], np.inf
    for head, tail in (ends for line in lines for ends in pairwise(as_points(line))):
        offsets, half = (head + tail) / 2 - at, np.full(len(at), (tail - head) / 2)
        room = min(room, room_between(boxes, vertices, np.full(len(at), -1), offsets, half).min())
    return _readable(float(room), drawing, text_size)


def _readable(room: float, drawing: Drawing, text_size: float) -> float:
    if room >= 1:
        return 1.0
    share = room / _BETWEEN_BOXES
    return share if share * text_size >= max(1.0, _LEAST_TEXT * drawing.side) else 0.0
