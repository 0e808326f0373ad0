"""The places that a label may take: around a vertex, along an edge, or at a group's border.

Lengths are in em, and a cost of 1 is about what a reader minds a slightly odd place.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from storyplan.render.labels.measure import Block
from storyplan.render.labels.obstacles import Obstacles
from storyplan.render.labels.placement import BARRED
from storyplan.render.panel.geometry import Floats, Mask, Runs, inside

Rings = tuple[tuple[float, float], ...]

# For each side: the direction from the vertex to the box's nearest point, the way from that point
# to the box's middle in half sides, and a small cost that prefers the places a reader tries first.
_D = 0.5**0.5
_SIDES = np.array([
    (1, 0, 1, 0, 0.0), (-1, 0, -1, 0, 0.1), (0, -1, 0, -1, 0.1), (0, 1, 0, 1, 0.15),
    *((x * _D, y * _D, x, y, 0.4) for x in (1, -1) for y in (-1, 1)),
    *((x, 0, x, y, 0.6) for x in (1, -1) for y in (-0.7, 0.7)),
    *((0, y, x, y, 0.7) for x in (0.6, -0.6) for y in (-1, 1)),
])  # fmt: skip
# Gaps from the vertex, with their costs. A far label has a leader.
NEAR = ((0.16, 0.0), (0.55, 1.6))
FAR = ((1.4, 7.5), (2.4, 9.5), (3.8, 12.5))
_NARROW = 1.2  # for the second way to break a label

_ALONG = np.linspace(0.06, 0.94, 15)  # the shares of an edge at which its label may stand
_OFF_CENTRE = 2.0  # for a label at the very end of its edge
_ON_LINE = 1.5  # for a label that interrupts its edge
_HIDING = 8.0  # for one that hides all of it
_MISTAKEN = 2.0  # for each other edge that a label beside its own could belong to
_ARROW = 0.7  # kept free for an arrowhead
_LETTER = 1.4  # the width of a panel's name on an edge of the overview

_FRAME_ROWS = (0.0, 2.0, 3.0)  # for a name inside at the top, inside at the bottom, and above
# Gaps from a region's border, with their costs. The last is inside, among the vertices' labels.
_FROM_REGION = np.array([(0.12, 0.0), (0.9, 2.5), (1.7, 5.0), (-0.12, 3.0)])
_IN_ANOTHER_GROUP = 100.0  # where it names the wrong group: worse than any other fault
_PROBES = np.array([(0, 0), (-1, -1), (-1, 1), (1, -1), (1, 1)])  # of a box, in half sides
_ON_A_VERTEX = 70.0  # a group is named even so, but first it displaces other labels


class Candidates(NamedTuple):
    """Boxes in rows, an equal number for each way to break the label."""

    blocks: Sequence[Block]
    costs: Floats
    middles: Floats
    halves: Floats
    struck: Mask
    leaders: Floats | None = None
    on_line: Mask | None = None


def around_vertex(
    obstacles: Obstacles, vertex: int, blocks: Sequence[Block], runs: Runs, rings: Rings
) -> Candidates:
    at, far = obstacles.points[vertex], rings is FAR
    ways, gaps, costs = _ways(rings, len(blocks))
    halves = _halves(blocks, len(gaps))
    tips = at + ways[:, :2] * (obstacles.reach[vertex] + gaps)[:, None]
    middles = tips + ways[:, 2:] * halves
    nearby = obstacles.nearby(runs, middles, halves, but=vertex)
    more, struck = obstacles.costs(nearby, middles, halves, 0.5 if far else gaps + 0.6)
    leaders = None
    if far:
        leaders = np.stack([np.broadcast_to(at, tips.shape), tips], axis=1)
        more += obstacles.leader_costs(nearby, leaders)
    return Candidates(blocks, costs + more, middles, halves, struck, leaders)


def along_edge(
    obstacles: Obstacles, edge: int, blocks: Sequence[Block], runs: Runs, size: float
) -> Candidates:
    """At each station: on the line, on one side of it, and on the other."""
    geometry, (at, along, length) = obstacles.geometry, _stations(obstacles, edge)
    way, side, station = np.indices((len(blocks), 3, len(_ALONG))).reshape(3, -1)
    at, along, side = at[station], along[station], np.array([0, 1, -1])[side]
    halves, normals = _halves(blocks, len(at)) * size, along[:, ::-1] * (1, -1)
    middles = at + normals * (side * ((halves * abs(normals)).sum(axis=1) + 0.2))[:, None]
    hidden = 2 * (halves / np.maximum(abs(along), 1e-9)).min(axis=1) / max(length, 0.1)
    # Among crossing edges, only a letter on its line is sure to be read as that line's.
    letter = geometry.is_overview and blocks[0].width < _LETTER
    costs = np.where(side, 3 * _ON_LINE * letter, _ON_LINE + _HIDING * hidden.clip(max=1.5) ** 2)
    spaced = any(" " in line for line in blocks[0].lines)  # the line would show between words
    costs += 2 * _ON_LINE * spaced * (side == 0)
    costs += _OFF_CENTRE * (2 * _ALONG[station] - 1) ** 2 + _NARROW * way
    costs += 0.1 * (middles[:, 1] > at[:, 1])  # above rather than below
    if (given := geometry.label_points.get(edge)) is not None:
        middles[len(_ALONG)], costs[len(_ALONG)] = obstacles.points[given], _OFF_CENTRE / 4

    nearby = obstacles.nearby(runs, middles, halves)
    own = geometry.segment_edge[nearby.segments] == edge
    others = nearby._replace(segments=nearby.segments[~own])
    more, struck = obstacles.costs(others, middles, halves, 0.2)
    close = obstacles.edges_through(others.segments, middles, halves + 0.55)
    on_line = obstacles.edges_through(nearby.segments[own], middles, halves) > 0
    costs += more + abs(side) * (_MISTAKEN * np.sqrt(close) + 2 * _ON_LINE * on_line)
    if geometry.is_overview and not letter:  # it can be read in its panel
        costs += BARRED * struck
    return Candidates(blocks, costs, middles, halves, struck, None, on_line)


def at_border(obstacles: Obstacles, group: int, block: Block, runs: Runs) -> Candidates:
    """Inside a layout's rectangle, at its top if it can be; else at the region's border,
    outside it rather than inside, and clear of the other groups."""
    border, half = obstacles.borders[group], _halves([block], 1)[0]
    if obstacles.geometry.framed[group]:
        low, high = border.min(axis=0), border.max(axis=0)
        across, down = np.maximum((high - low) / 2 - half - (0.35, 0.12), 0)
        levels = (-down, down, (low[1] - high[1]) / 2 - half[1] - 0.1)
        middles = (low + high) / 2 + [
            (x, y) for y in levels for x in np.linspace(-across, across, 5)
        ]
        costs = np.add.outer(_FRAME_ROWS, 0.2 * np.arange(5)).ravel()
    else:
        angles = np.linspace(0, 2 * np.pi, 24, endpoint=False)
        ways = np.column_stack([np.sin(angles), -np.cos(angles)])
        touching = border[(border @ ways.T).argmax(axis=0)]
        away, (gaps, costs) = np.clip(2 * ways, -1, 1) * half, _FROM_REGION.T
        middles = np.concatenate([touching + gap * ways + np.sign(gap) * away for gap in gaps])
        costs = np.add.outer(costs, 1 + ways[:, 1]).ravel()
        probes = (middles[:, None] + _PROBES * half).reshape(-1, 2)
        for k, other in enumerate(obstacles.borders):
            within = inside(probes, other).reshape(len(middles), -1).mean(axis=1)
            if k != group and within.any() and not inside(border, other).all():
                costs += _IN_ANOTHER_GROUP * np.sqrt(within)
    halves = np.broadcast_to(half, middles.shape)
    more, struck = obstacles.costs(obstacles.nearby(runs, middles, halves), middles, halves, 0.15)
    costs = costs + more % BARRED + _ON_A_VERTEX * (more >= BARRED)
    costs += BARRED * obstacles.outside(middles, halves)
    return Candidates([block], costs, middles, halves, struck)


def _stations(obstacles: Obstacles, edge: int) -> tuple[Floats, Floats, float]:
    """Points and directions along the part of an edge that shows, and that part's length."""
    route = list(obstacles.geometry.routes[edge])
    points = obstacles.points[route]
    steps = np.diff(points, axis=0)
    lengths = np.maximum(np.hypot(*steps.T), 1e-9)
    marks, along = np.concatenate([[0], lengths.cumsum()]), steps / lengths[:, None]

    def hidden(end: int) -> float:
        core, heading = obstacles.cores[route[end]] + 0.1, np.maximum(abs(along[end]), 1e-9)
        return float(obstacles.reach[route[end]] + min((core / heading).min(), np.hypot(*core)))

    start, stop = hidden(0), marks[-1] - hidden(-1) - _ARROW * obstacles.geometry.directed
    start, stop = (start, stop) if start < stop else (0.4 * marks[-1], 0.6 * marks[-1])
    where = start + (stop - start) * _ALONG
    at = np.column_stack([np.interp(where, marks, points[:, axis]) for axis in (0, 1)])
    return at, along[np.clip(marks.searchsorted(where) - 1, 0, len(along) - 1)], stop - start


def _halves(blocks: Sequence[Block], rows: int) -> Floats:
    sizes = [(block.width / 2 + 0.05, block.height / 2 + 0.01) for block in blocks]
    return np.repeat(sizes, rows // len(blocks), axis=0)


@cache
def _ways(rings: Rings, blocks: int) -> tuple[Floats, Floats, Floats]:
    """The side, the gap and the cost of each candidate, for each way to break a label."""
    rows = np.array(
        [
            (*side[:4], gap, side[4] + cost + _NARROW * way)
            for way in range(blocks)
            for gap, cost in rings
            for side in _SIDES
        ]
    )
    return rows[:, :4], rows[:, 4], rows[:, 5]
