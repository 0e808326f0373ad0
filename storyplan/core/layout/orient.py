"""Turning and stretching a drawing to fill its panel, lie level and read from the left."""

import numpy as np

from storyplan.core.draft import Drawing
from storyplan.core.geometry import as_points, as_xy
from storyplan.core.graph import Floats, Graph, Ints
from storyplan.core.layout.anneal.problem import Problem
from storyplan.core.layout.initial.stress import side_by_side

LEVEL_UP_TO = 30  # vertices; in a larger drawing nobody sees which edges are level
_ASPECT = 1.25  # width over height, where nothing else is known of the panel
_MOST_STRETCH = 1.35  # of each axis: more fills a panel better, and distorts distances
_BOX_STRETCH = 1.15  # boxes are wider than high, and so should the gaps between them be
_TURNS = 36  # tried in half a circle
_NEARLY_LEVEL = 0.3  # the sine of twice an edge's angle to the nearer axis
_LEVEL_BONUS = 0.4  # the share of its size that a drawing may give up to have all edges level


def shaped(problem: Problem, drawing: Drawing, time: Ints) -> tuple[Drawing, float]:
    """The drawing around the origin, and how far it was stretched across and shrunk down."""
    asked, labels = problem.constraints.aspect, problem.constraints.labels
    stretch = _BOX_STRETCH if labels and labels.boxed else 1.0
    xy = drawing.points
    if problem.layout == "map":
        aspect, components = (asked or _ASPECT) / stretch**2, problem.stress.components
        if len(components) == 1:
            xy = _turned(problem.graph, xy, time, aspect)
        elif not drawing.bends:
            xy = side_by_side(components, xy, aspect / _ASPECT)
        xy = xy - (xy.min(axis=0) + xy.max(axis=0)) / 2
    width, height = np.ptp(xy, axis=0) + 1
    if asked:
        stretch = float(np.clip((asked * height / width) ** 0.5, 1 / _MOST_STRETCH, _MOST_STRETCH))
    return drawing.moved_to(xy * (stretch, 1 / stretch)), stretch


def _turned(graph: Graph, xy: Floats, time: Ints, aspect: float) -> Floats:
    points = as_points(xy - xy.mean(axis=0))
    along = points[graph.edges[:, 0]] - points[graph.edges[:, 1]]
    levelling = graph.n <= LEVEL_UP_TO and graph.m
    angles = np.arange(_TURNS) * np.pi / _TURNS
    if levelling:
        angles = np.concatenate((-np.angle(along), np.pi / 2 - np.angle(along)))
    turns = np.exp(1j * angles)[:, None]
    turned = turns * points
    size = np.maximum(np.ptp(turned.real, axis=1) / aspect, np.ptp(turned.imag, axis=1))
    if levelling:
        nearly_level = np.abs(np.sin(2 * np.angle(turns * along))) < _NEARLY_LEVEL
        size *= 1 - _LEVEL_BONUS * nearly_level.mean(axis=1)
    xy = as_xy(turned[size.argmin()])
    drift = ((time - time.mean())[:, None] * xy[: graph.n]).sum(axis=0)
    return xy * np.where(drift < 0, -1, 1)


def levelled(points: Floats, segments: np.ndarray, slope: float) -> Floats:
    """Points joined by segments flatter than `slope` get one y; likewise one x for steep ones."""
    spans, moved = np.abs(points[segments[:, 0]] - points[segments[:, 1]]), points.copy()
    for axis in (0, 1):
        flat = Graph(len(points), segments[spans[:, axis] < slope * spans[:, 1 - axis]])
        for row in flat.components:
            if len(row) > 1:
                moved[row, axis] = points[row, axis].mean()
    return moved
