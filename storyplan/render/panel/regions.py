"""The region behind a group's vertices: its islands, and the outline of each."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from storyplan.core.story import Group, Story
from storyplan.render.panel.geometry import Floats, Geometry, distances_to_segments, inside
from storyplan.render.panel.timeline import Indices

_PADDING = 0.8  # em, around a group's vertices, and again for each level of groups within
_STRANGERS = 0.15  # of a region's members: so many others may lie in it, rather than break it up
_MARGIN = 0.2  # of the mean spacing: a vertex this close to a hull would lie in the region
_MOST_SPLIT = 80  # members; a larger group keeps one region
_MOST_NAMED = 24  # islands; with more, only each group's largest bears its name
_ANGLES = np.linspace(0, 2 * np.pi, 32, endpoint=False)
_CIRCLE = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_CORNERS = np.array([(1, 1), (1, -1), (-1, 1), (-1, -1)])


def islands(story: Story) -> list[tuple[int, Group]]:
    """The parts in which groups are drawn, each with the number of its group.

    A group that lies scattered among other vertices gets several regions, which hold few of those.
    """
    groups = [(k, group) for k, group in enumerate(story.groups) if group.members or group.bounds]
    if story.layout == "stage" or all(group.bounds for _, group in groups):
        return groups
    index = {vertex: i for i, vertex in enumerate(story.order)}
    places = np.array([story.positions[vertex] for vertex in story.order], dtype=float)
    places = (places - places.min(axis=0)) / max(np.ptp(places, axis=0).max(), 1)
    found = []
    for k, group in groups:
        if group.bounds or len(group.members) > _MOST_SPLIT:
            found.append((k, 0, group))
            continue
        parts = _split([index[vertex] for vertex in group.members], places)
        for rank, part in enumerate(sorted(parts, key=len, reverse=True)):
            found.append((k, rank, replace(group, members=tuple(story.order[i] for i in part))))
    many = len(found) > _MOST_NAMED
    return [(k, replace(part, label="") if rank and many else part) for k, rank, part in found]


def _split(members: list[int], places: Floats) -> list[list[int]]:
    """Kruskal's algorithm, which joins two parts only if few strangers lie between them."""
    margin, own = _MARGIN / len(places) ** 0.5, places[members]
    others = np.delete(places, members, axis=0)
    others = others[
        ((others > own.min(axis=0) - margin) & (others < own.max(axis=0) + margin)).all(axis=1)
    ]

    def is_clear(part: Iterable[int]) -> bool:
        points = own[list(part)]
        hull = _hull(points)
        sides = np.stack([hull, np.roll(hull, 1, axis=0)], axis=1)
        near = distances_to_segments(others, sides).min(axis=1) < margin
        held = near | inside(others, hull) if len(hull) > 2 else near
        return bool(held.sum() <= _STRANGERS * len(points))

    if is_clear(range(len(own))):
        return [members]
    part_of = [frozenset([i]) for i in range(len(own))]
    apart, refused = np.hypot(*(own[:, None] - own).transpose(2, 0, 1)), set()
    for pair in np.argsort(apart, axis=None, kind="stable").tolist():
        one, other = (part_of[i] for i in divmod(pair, len(own)))
        if one is other or (both := one | other) in refused:
            continue
        if not is_clear(both):
            refused.add(both)
            continue
        for i in both:
            part_of[i] = both
    return [[members[i] for i in sorted(part)] for part in dict.fromkeys(part_of)]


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
