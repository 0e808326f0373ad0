"""How large the type in a diagram's boxes may be, in the drawing's own units.

A box is never smaller than its layout made it. It grows with its label for as long as it stays
clear of the boxes and the edges seen with it, so a small figure keeps the largest type it can.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

import numpy as np

from storyplan.core.story import Story
from storyplan.render.labels.boxes import box_around
from storyplan.render.labels.measure import Block, MeasuredLabels
from storyplan.render.labels.room import box_shapes
from storyplan.render.panel.geometry import Floats, Geometry, turn
from storyplan.render.style.appearance import VertexStyle

# In em.
_MARKER = 0.42  # the radius of a vertex that has no box
_APART = 0.35  # between two boxes
_JOINED = 1.3  # between the boxes of one edge, which needs room for its arrowhead
_FROM_EDGE = 0.15
_MOST_GROWTH = 1.35  # of the type, over what Graphviz left room for in edge labels
_MOST_TESTED = 3_000  # vertices; a larger diagram keeps its layout's type
_NORMS = {"ellipse": 2.0, "diamond": 1.0}  # in which an outline is a circle


class BoxSizes:
    """Half sides are in rows, one a vertex. `shapes` has None for a marker."""

    def __init__(
        self,
        story: Story,
        geometry: Geometry,
        labels: MeasuredLabels,
        styles: Sequence[VertexStyle],
    ) -> None:
        self._geometry, self._mapped = geometry, story.layout != "stage"
        laid_out = [story.boxes.get(vertex) for vertex in story.order]
        own_shapes = box_shapes(styles, labels, boxed=False)
        self.shapes = [
            box.shape if box else own for box, own in zip(laid_out, own_shapes, strict=True)
        ]
        self.boxed = np.array([bool(shape) for shape in self.shapes])
        self._laid_out = np.array([box[1:] if box else (0, 0) for box in laid_out]) / (
            2 * geometry.side
        )
        self._snug, self._easy = (
            np.array(
                [
                    _halves(labels.in_a_box(i), shape, own.size, snug)
                    for i, (shape, own) in enumerate(zip(self.shapes, styles, strict=True))
                ]
            )
            for snug in (True, False)
        )
        self.laid_out_text = story.text_size / geometry.side if story.boxes else 0.0
        worded = story.layout == "given" and any(edge.label_at for edge in story.edges)
        self._most = _MOST_GROWTH * self.laid_out_text * worded or max(1.0, self.laid_out_text)
        self.largest_text = cache(self._largest_text)

    def halves(self, scale: float, size: float, turned: bool) -> Floats:
        """Of the boxes at this scale, around labels of this size."""
        loose = self._laid_out[:, :1] == 0 if not turned else True
        easy = np.any(loose) and size <= scale * self.largest_text(turned, False)
        around = np.where(easy & loose, self._easy, self._snug) * size
        return np.maximum(self._floor(turned) * scale, around) * self.boxed[:, None]

    def extent(self, turned: bool) -> Floats:
        """Of the drawing with its boxes, at the largest type."""
        points = turn(self._geometry.points, turned)
        halves = np.zeros_like(points)
        text = min(self.largest_text(turned, True), 0.1)
        halves[: len(self.shapes)] = np.maximum(self._floor(turned), self._snug * text)
        return np.asarray((points + halves).max(axis=0) - (points - halves).min(axis=0))

    def _floor(self, turned: bool) -> Floats:
        """A turned drawing keeps its boxes level, so its layout's room for them is no guide."""
        return self._laid_out * (not turned)

    def _largest_text(self, turned: bool, snug: bool) -> float:
        halves, floor = self._snug if snug else self._easy, self._floor(turned)
        limits = (floor / halves).min(axis=1)  # what the layout's box holds
        if len(limits) <= _MOST_TESTED:
            points = turn(self._geometry.points, turned)
            grown = [self._limit(i, points, halves, floor) for i in range(len(limits))]
            limits = np.maximum(limits, np.minimum(grown, self._in_frames(points, halves)))
        return float(max(min(limits.min(), self._most), 1e-9))

    def _limit(self, i: int, points: Floats, halves: Floats, floor: Floats) -> float:
        geometry, runs = self._geometry, self._geometry.runs(i)
        everyone = self._mapped and floor[i].any()  # the overview shows them together
        others = np.arange(len(halves)) if everyone else geometry.vertices_during(runs)
        others = others[others != i]
        own = (geometry.ends == i).any(axis=1)
        gaps = np.where(np.isin(others, geometry.ends[own]), _JOINED, _APART)[:, None]
        apart = abs(points[others] - points[i])
        both_grow = apart / (halves[i] + halves[others] + gaps)
        one_grows = (apart - floor[others]) / (halves[i] + gaps)
        to_boxes = np.minimum(both_grow, one_grows).max(axis=1).min(initial=np.inf)

        seen = geometry.segment_spans.during_any(runs)
        segments = points[geometry.segments[seen[~own[geometry.segment_edge[seen]]]]]
        norm = _NORMS.get(self.shapes[i] or "ellipse", np.inf)
        return min(to_boxes, _least_norm((segments - points[i]) / (halves[i] + _FROM_EDGE), norm))

    def _in_frames(self, points: Floats, halves: Floats) -> Floats:
        """The type at which each box would reach its group's rectangle."""
        geometry, limits = self._geometry, np.full(len(halves), np.inf)
        for group in np.flatnonzero(geometry.framed):
            members, frame = geometry.members[group], points[geometry.group_points[group]]
            room = np.minimum(
                points[members] - frame.min(axis=0), frame.max(axis=0) - points[members]
            )
            limits[members] = np.minimum(
                limits[members], (room / (halves[members] + _FROM_EDGE)).min(axis=1)
            )
        return limits


def _halves(block: Block, shape: str | None, size: float, snug: bool) -> tuple[float, float]:
    if shape is None:
        return _MARKER, _MARKER
    box = box_around(block, shape, size, snug)
    return box.width / 2, box.height / 2


def _least_norm(segments: Floats, norm: float) -> float:
    """The least distance from the origin to the segments, in the 1-, 2- or maximum norm.

    It is reached at an end, at the foot of the perpendicular, or on an axis or a diagonal.
    """
    start, step = segments[:, 0], segments[:, 1] - segments[:, 0]
    lines = np.array([(1, 0), (0, 1), (1, 1), (1, -1)]).T
    with np.errstate(divide="ignore", invalid="ignore"):
        foot = -(start * step).sum(axis=1) / (step * step).sum(axis=1)
        shares = np.column_stack([-(start @ lines) / (step @ lines), foot])
    nearest = start[:, None] + np.nan_to_num(shares).clip(0, 1)[..., None] * step[:, None]
    return float(np.linalg.norm(nearest, norm, axis=2).min(initial=np.inf))
