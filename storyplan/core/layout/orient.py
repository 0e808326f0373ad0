"""Turning a map so that it fills a landscape picture, lies level and reads from the left."""

import numpy as np

from storyplan.core.draft import Drawing
from storyplan.core.graph import Floats, Graph, Ints
from storyplan.core.layout.stress import side_by_side

_ASPECT = 1.25
_LEVEL_UP_TO = 30


def oriented(graph: Graph, drawing: Drawing, steps: Ints) -> Drawing:
    if len(graph.components) > 1:
        return drawing if drawing.bends else Drawing(side_by_side(graph, drawing.places))
    points = drawing.points @ np.array([1, 1j])
    points -= points.mean()
    along = points[graph.edges[:, 0]] - points[graph.edges[:, 1]]
    angles = np.arange(36) * np.pi / 36
    if graph.n <= _LEVEL_UP_TO and graph.m:
        angles = np.concatenate((-np.angle(along), np.pi / 2 - np.angle(along)))
    turns = np.exp(1j * angles)[:, None]
    turned = turns * points
    size = np.maximum(np.ptp(turned.real, axis=1) / _ASPECT, np.ptp(turned.imag, axis=1))
    if graph.n <= _LEVEL_UP_TO and graph.m:
        nearly_level = np.abs(np.sin(2 * np.angle(turns * along))) < 0.3
        size *= 1 - 0.4 * nearly_level.mean(axis=1)
    best = turned[size.argmin()]
    xy = np.column_stack((best.real, best.imag))
    drift = ((steps - steps.mean())[:, None] * xy[: graph.n]).sum(axis=0)
    return drawing.moved_to(xy * np.where(drift < 0, -1, 1))


def levelled(points: Floats, segments: np.ndarray, slope: float) -> Floats:
    """Points joined by segments flatter than `slope` get one y; likewise one x for steep ones."""
    spans, moved = np.abs(points[segments[:, 0]] - points[segments[:, 1]]), points.copy()
    for axis in (0, 1):
        flat = Graph(len(points), segments[spans[:, axis] < slope * spans[:, 1 - axis]])
        for row in flat.components:
            if len(row) > 1:
                moved[row, axis] = points[row, axis].mean()
    return moved
