"""What a label must keep clear of, and the cost of a box that does not. Lengths are in em."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from storyplan.render.labels.placement import BARRED, STRUCK
from storyplan.render.panel.geometry import Floats, Geometry, Mask, Runs, distances_to_segments
from storyplan.render.panel.timeline import Indices

_GRAZED = 0.9  # for each edge that nearly touches a label
_STRUCK_IN_OVERVIEW = 1.5  # where edges are everywhere, and only the vertices matter
_ON_A_BORDER = 1.2  # of a group
_SPILLED = 0.9  # for each em outside the area
_AMBIGUOUS = 11.0  # for each em by which another vertex is too close
_LEAST_GAP = 0.08
_LOOKED_AT = 1.2  # vertices further from a label do not matter


class Nearby(NamedTuple):
    """The vertices and the segments that are seen with a label and lie near its candidates."""

    vertices: Indices
    segments: Indices


class Obstacles:
    """A vertex is a rectangle of half sides `cores`, grown by `reach`: a marker has no core.

    Labels stay inside `area`, or with `may_spill` pay for leaving it.
    """

    def __init__(
        self,
        geometry: Geometry,
        points: Floats,
        bodies: tuple[Floats, Floats],
        borders: list[Floats],
        area: Floats,
        may_spill: bool,
    ) -> None:
        self.geometry, self.points, self.borders = geometry, points, borders
        self.cores, self.reach = bodies
        self._area, self._may_spill = area, may_spill
        self._segments = points[geometry.segments]
        self._lows, self._highs = self._segments.min(axis=1), self._segments.max(axis=1)
        sides = [np.stack([ring, np.roll(ring, 1, axis=0)], axis=1) for ring in borders]
        self._sides = np.concatenate([np.zeros((0, 2, 2)), *sides])

    def nearby(self, runs: Runs, middles: Floats, halves: Floats, but: int = -1) -> Nearby:
        low, high = (middles - halves).min(axis=0), (middles + halves).max(axis=0)
        near = self.geometry.vertices_during(runs)
        places, far = self.points[near], self.cores[near] + self.reach[near, None] + _LOOKED_AT
        near = near[((places > low - far) & (places < high + far)).all(axis=1) & (near != but)]
        seen = self.geometry.segment_spans.during_any(runs)
        close = (self._lows[seen] < high + 0.6) & (self._highs[seen] > low - 0.6)
        return Nearby(near, seen[close.all(axis=1)])

    def costs(
        self, nearby: Nearby, middles: Floats, halves: Floats, wanted_gap: Floats | float
    ) -> tuple[Floats, Mask]:
        """The cost of each box, and whether an edge runs through it."""
        spill = self._spill(middles, halves)
        costs = _SPILLED * spill if self._may_spill else BARRED * (spill > 1e-6)
        if len(near := nearby.vertices):
            apart = abs(middles[:, None] - self.points[near]) - halves[:, None] - self.cores[near]
            outside = np.maximum(apart, 0)
            clear = (np.hypot(outside[..., 0], outside[..., 1]) - self.reach[near]).min(axis=1)
            # A label about as close to another vertex as to its own could belong to either.
            costs += BARRED * (clear < _LEAST_GAP) + _AMBIGUOUS * np.maximum(wanted_gap - clear, 0)
        # A box has empty margins, which an edge may graze.
        both = np.stack([halves - (0, 0.06), halves + 0.14])
        struck, grazed = self.edges_through(nearby.segments, middles, both)
        if self.geometry.is_overview:
            costs += _STRUCK_IN_OVERVIEW * np.sqrt(struck)
        else:
            costs += self.geometry.strike_weight * (STRUCK * np.sqrt(struck) + _GRAZED * grazed)
        if len(self._sides):
            costs += _ON_A_BORDER * _crossed(middles, halves, self._sides).any(axis=1)
        return np.asarray(costs), struck > 0

    def outside(self, middles: Floats, halves: Floats) -> Mask:
        """Which boxes leave an area that they must stay in."""
        return (self._spill(middles, halves) > 1e-6) & (not self._may_spill)

    def _spill(self, middles: Floats, halves: Floats) -> Floats:
        over = np.maximum(halves - middles, 0) + np.maximum(middles + halves - self._area, 0)
        return np.asarray(over.sum(axis=1))

    def edges_through(self, segments: Indices, middles: Floats, halves: Floats) -> Floats:
        """How many edges meet each box. A curve counts once, however many segments it has."""
        met = _crossed(middles, halves, self._segments[segments])
        if len(self._segments) > len(self.geometry.ends) and len(segments):
            starts = np.flatnonzero(np.diff(self.geometry.segment_edge[segments], prepend=-1))
            met = np.logical_or.reduceat(met, starts, axis=-1)
        return np.asarray(met.sum(axis=-1))

    def leader_costs(self, nearby: Nearby, leaders: Floats) -> Floats:
        """A leader should neither pass a vertex nor cross or follow an edge."""
        near, segments = nearby.vertices, self._segments[nearby.segments]
        reach = self.reach[near, None] + self.cores[near].max(axis=1, keepdims=True, initial=0)
        passed = distances_to_segments(self.points[near], leaders) < reach + 0.2
        along = np.concatenate(
            [leaders[:, 0] * (1 - t) + leaders[:, 1] * t for t in (0.5, 0.7, 0.9)]
        )
        touches = (distances_to_segments(along, segments) < 0.3).any(axis=1).reshape(3, -1)
        return np.asarray(2 * STRUCK * passed.any(axis=0) + 2.0 * touches.sum(axis=0))


def _crossed(middles: Floats, halves: Floats, segments: Floats) -> Mask:
    """For each box and each segment, whether they meet: no axis of either parts them."""
    centres, along = (segments[:, 0] + segments[:, 1]) / 2, (segments[:, 1] - segments[:, 0]) / 2
    x, y = middles[:, :1] - centres[:, 0], middles[:, 1:] - centres[:, 1]
    (dx, dy), wide, high = along.T, halves[..., :1], halves[..., 1:]
    beside = abs(x * dy - y * dx) <= wide * abs(dy) + high * abs(dx)
    return np.asarray((abs(x) < wide + abs(dx)) & (abs(y) < high + abs(dy)) & beside)
