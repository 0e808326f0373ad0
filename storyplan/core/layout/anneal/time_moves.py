"""The annealer's moves in time: one vertex appears earlier or later, and nothing else moves.

Vertices may share a time. They then count as seen together, which is how scenes are annealed.
"""

import math
from typing import NamedTuple

from storyplan.core.compiled import RandomState, compiled, inner, uniform
from storyplan.core.graph import Ints
from storyplan.core.layout.anneal.objective import Weights, crowding, pair_cost
from storyplan.core.layout.anneal.pieces import FIRST, LAST, Pieces, TimeIndex, bounds_of, collect
from storyplan.core.order.leaders import keeps_precedence


class Times(NamedTuple):
    start: Ints
    around: Ints
    spans: Ints  # a row a vertex: its first and last time
    ends: Ints  # a row a piece: the two vertices while both of which it is visible
    timed_start: Ints
    timed: Ints  # the pieces that have the vertex among their ends
    crowd: Ints  # the vertices visible at each time
    leader_start: Ints
    leaders: Ints
    group: Ints


class Changes(NamedTuple):
    """Room to take one move back."""

    rows: Ints  # vertices, then pieces, each with its former first and last time
    marks: Ints  # the pieces among the rows
    found: Ints


@compiled
def move_times(
    pieces: Pieces,
    index: TimeIndex,
    times: Times,
    weights: Weights,
    temperature: float,
    margin: float,
    changes: Changes,
    vertices: Ints,
    reach: int,
    random: RandomState,
) -> None:
    """Try for each vertex one other time, at most `reach` away."""
    for vertex in vertices:
        now = times.spans[vertex, 0]
        distance = 1 + int(reach * uniform(random) ** 3)
        time = now + (distance if uniform(random) < 0.5 else -distance)
        if reach >= len(times.crowd) - 1:
            time %= len(times.crowd)
        if not 0 <= time < len(times.crowd):
            continue
        if not keeps_precedence(
            times.start, times.around, times.leader_start, times.leaders, times.spans, vertex, time
        ):
            continue
        moved, change = _reschedule(times, weights, changes, vertex, time)
        change += weights.splitting * _splits(times, vertex, now, time)
        limit = -temperature * math.log(uniform(random))
        stop = _retime_pieces(pieces, times, changes, moved)
        for row in range(moved, stop):
            change += _retiming_cost(pieces, index, weights, margin, changes, row, stop)
        for row in range(stop):
            changed, first, last = changes.rows[row, 0], *_former(changes, row)
            if row >= moved:
                changes.marks[changed] = 0
                if change > limit:
                    pieces.spans[changed, FIRST], pieces.spans[changed, LAST] = first, last
            elif change > limit:
                _set_lifespan(times, weights, changed, first, last)


@inner
def _splits(times: Times, vertex: int, former: int, time: int) -> int:
    """How many more neighbours of its own group a vertex is apart from, after a move."""
    count = 0
    for slot in range(times.start[vertex], times.start[vertex + 1]):
        other = times.around[slot]
        if times.group[other] == times.group[vertex] >= 0:
            count += int(times.spans[other, 0] == former) - int(times.spans[other, 0] == time)
    return count


@inner
def _former(changes: Changes, row: int) -> tuple[int, int]:
    return changes.rows[row, 1], changes.rows[row, 2]


@inner
def _remember(changes: Changes, row: int, changed: int, first: int, last: int) -> None:
    changes.rows[row, 0], changes.rows[row, 1], changes.rows[row, 2] = changed, first, last


@inner
def _set_lifespan(times: Times, weights: Weights, vertex: int, first: int, last: int) -> float:
    """Return the change in the cost of crowding."""
    was_first, was_last, change = times.spans[vertex, 0], times.spans[vertex, 1], 0.0
    since = min(last, was_last) if first == was_first else min(first, was_first)
    for time in range(since, max(last, was_last) + 1):
        change -= crowding(weights, times.crowd[time])
        times.crowd[time] += int(first <= time <= last) - int(was_first <= time <= was_last)
        change += crowding(weights, times.crowd[time])
    times.spans[vertex, 0], times.spans[vertex, 1] = first, last
    return change


@inner
def _reschedule(
    times: Times, weights: Weights, changes: Changes, vertex: int, time: int
) -> tuple[int, float]:
    """Give a vertex its new time and its neighbours their new ends; note who has changed."""
    moved, change = 0, 0.0
    for slot in range(times.start[vertex] - 1, times.start[vertex + 1]):
        other = times.around[slot] if slot >= times.start[vertex] else vertex
        first = last = time if other == vertex else times.spans[other, 0]
        for further in range(times.start[other], times.start[other + 1]):
            last = max(last, times.spans[times.around[further], 0])
        if other == vertex or last != times.spans[other, 1]:
            _remember(changes, moved, other, times.spans[other, 0], times.spans[other, 1])
            change += _set_lifespan(times, weights, other, first, last)
            moved += 1
    return moved, change


@inner
def _retime_pieces(pieces: Pieces, times: Times, changes: Changes, moved: int) -> int:
    stop = moved
    for row in range(moved):
        vertex = changes.rows[row, 0]
        for slot in range(times.timed_start[vertex], times.timed_start[vertex + 1]):
            piece = times.timed[slot]
            one, other = times.ends[piece, 0], times.ends[piece, 1]
            first = max(times.spans[one, 0], times.spans[other, 0])
            last = min(times.spans[one, 1], times.spans[other, 1])
            was_first, was_last = pieces.spans[piece, FIRST], pieces.spans[piece, LAST]
            if first != was_first or last != was_last:
                _remember(changes, stop, piece, was_first, was_last)
                pieces.spans[piece, FIRST], pieces.spans[piece, LAST] = first, last
                changes.marks[piece] = 1
                stop += 1
    return stop


@inner
def _retiming_cost(
    pieces: Pieces,
    index: TimeIndex,
    weights: Weights,
    margin: float,
    changes: Changes,
    row: int,
    stop: int,
) -> float:
    """The cost of the pairs that a piece has joined, less that of those it has left."""
    piece, was_first, was_last = changes.rows[row, 0], *_former(changes, row)
    first, last = pieces.spans[piece, FIRST], pieces.spans[piece, LAST]
    since, until = min(first, was_first), max(last, was_last)
    listed = collect(pieces, index, since, until, bounds_of(pieces, piece, margin), changes.found)
    change = 0.0
    # After the unchanged pieces come the changed ones of later rows, so each pair counts once.
    for i in range(listed + stop - row - 1):
        later = row + 1 + i - listed
        other = changes.found[i] if i < listed else changes.rows[later, 0]
        if i < listed and changes.marks[other]:
            continue
        other_first, other_last = pieces.spans[other, FIRST], pieces.spans[other, LAST]
        together = other_first <= last and first <= other_last
        if i >= listed:
            other_first, other_last = _former(changes, later)
        joined = int(together) - int(other_first <= was_last and was_first <= other_last)
        if joined:
            change += joined * pair_cost(pieces, weights, piece, other)[0]
    return change
