"""The faint dots that hold the places of absent vertices in a map."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from storyplan.render.panel.geometry import Floats, distances_to_segments
from storyplan.render.panel.scale import Fit
from storyplan.render.panel.styled import StyledStory
from storyplan.render.panel.timeline import Indices
from storyplan.render.picture import Dots
from storyplan.render.style.paints import Paints

# Dots are thinned to these counts, or they would outweigh the frames of a large graph.
_MOST_IN_A_PANEL = 2_500
_MOST_IN_A_STORY = 400_000
_MOST_TESTED = 400  # in a panel with more vertices, a dot under an edge is too small to mislead


class AbsentDots:
    """The dots of a story. One that would touch a visible vertex, edge or label is left out,
    since it could pass for a bend or a full stop."""

    def __init__(self, story: StyledStory, points: Floats, fit: Fit, paints: Paints) -> None:
        self._geometry, self._points, self._fit = story.geometry, points, fit
        radius = round(max(1.6 * paints.line, 1.5 * paints.thinnest), 2)
        most = min(_MOST_IN_A_PANEL, max(200, _MOST_IN_A_STORY // len(story.timeline)))
        shown = [not own.invisible for own in story.appearance.vertices]
        self._at = _thinned(points[: len(shown)][shown], 3 * radius, most)
        self._at = self._at[np.lexsort(self._at.T[::-1])]
        self._clear = radius + 1.6 * paints.line
        self.all = Dots(tuple((x, y) for x, y in self._at.tolist()), radius, paints.absent)
        self._named_edges = bool(story.content.texts.edges.given.any())
        first_group = len(story.geometry) + len(story.geometry.ends)
        self._under_names = {
            dot
            for label in fit.spots
            if label >= first_group
            for dot in self._find_under_label(label)
        }
        self._under_label = lru_cache(4 * _MOST_TESTED)(self._find_under_label)
        self._under_vertex = lru_cache(4 * _MOST_TESTED)(self._find_under_vertex)
        self._under_segment = lru_cache(8 * _MOST_TESTED)(self._find_under_segment)

    def absent(self, visible: Indices, first: int, last: int) -> tuple[Dots, ...]:
        if len(visible) > _MOST_TESTED:
            return (self.all,)
        segments = self._geometry.segment_spans.during(first, last)
        hidden = self._under_names.union(
            *map(self._under_vertex, visible.tolist()), *map(self._under_segment, segments.tolist())
        )
        if self._named_edges:
            labels = len(self._geometry) + self._geometry.edge_spans.during(first, last)
            hidden.update(*map(self._under_label, labels.tolist()))
        kept = list(self.all.points)
        for i in sorted(hidden, reverse=True):
            del kept[i]
        points = tuple(kept)
        return (self.all._replace(points=points),) if points else ()

    def _find_under_vertex(self, i: int) -> list[int]:
        away = np.maximum(abs(self._at - self._points[i]) - self._fit.bodies.halves[i], 0)
        under = np.hypot(*away.T) < 1.3 * self._fit.radii[i] + self._clear
        return [*np.flatnonzero(under).tolist(), *self._find_under_label(i)]

    def _find_under_label(self, label: int) -> list[int]:
        if (spot := self._fit.spots.get(label)) is None:
            return []
        size = self._fit.size
        away = abs(self._at - self._points[spot.anchor] - (spot.x * size, spot.y * size))
        return np.flatnonzero(
            (away < np.array(spot.halves) * size + self._clear).all(axis=1)
        ).tolist()

    def _find_under_segment(self, i: int) -> list[int]:
        segment = self._points[self._geometry.segments[i : i + 1]]
        return np.flatnonzero(distances_to_segments(self._at, segment) < self._clear).tolist()


def _thinned(points: Floats, cell: float, most: int) -> Floats:
    """All points if they are few; else one in each cell of a grid coarse enough to leave `most`."""
    kept = points
    while len(kept) > most:
        cells = (points // cell).astype(np.int64)
        kept = points[np.sort(np.unique(cells[:, 0] << 32 | cells[:, 1], return_index=True)[1])]
        cell *= max(1.1, (len(kept) / most) ** 0.5)
    return kept
