"""Is there an order of at most a given width? One search serves as beam and as proof.

A state is the set of vertices that have appeared. A move picks the vertex that is to leave next
and lets it and its unseen neighbours appear. Nothing is lost by that: sort the vertices of any
order by when they leave, and each move needs only vertices that were visible together anyway.
It keeps vertices from appearing long before they are needed, so there are far fewer states than
with one vertex a move.

A vertex whose appearance does not enlarge the waiting set is taken at once. The size of that set
is submodular, so moving such a vertex forward in any order widens no frame.

States are expanded by size, the most promising `beam` of each size. If none was ever left out,
a failure proves that the pathwidth is larger. Whole sets are compared, not only their hashes.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from storyplan.core.budget import Budget
from storyplan.core.compiled import compiled, inner
from storyplan.core.graph import Graph, Ints, ints
from storyplan.core.order.pathwidth.bits import lowest_bit
from storyplan.core.order.pathwidth.bounds import Decision

_GRADES = 8  # states with equally many waiting vertices are graded at random, for variety
_WORK_A_SLICE = 1_000_000  # between looks at the clock
_MOST_STATES = 6_000_000  # of one word each, which is about 200 MB
# Room is set aside for this many states for each place in a beam, or with no beam for one state
# in this much work. A search that fills its room gives up.
_STATES_A_PLACE, _WORK_A_STATE = 4, 16
_SEEN, _WAITING, _STATES, _LEFT_OUT, _WORK, _FREE = range(6)
_PARENT, _MOVE, _SCORE, _NEXT = range(4)


class _Walk(NamedTuple):
    """One state, changed in place."""

    start: Ints
    around: Ints
    unseen: Ints  # for each vertex: how many of itself and its neighbours have not appeared
    bits: Ints
    trail: Ints  # the vertices in order of appearance
    free: Ints  # vertices that may be down to one unseen
    tally: Ints


class _Store(NamedTuple):
    """Every state that was kept."""

    sets: Ints
    links: NDArray[np.int32]
    table: NDArray[np.int32]
    newest: Ints  # for each size: the head of its list of states
    scores: NDArray[np.int32]  # for each size: how many states have each score
    worst: Ints  # for each size: the worst score still taken
    taken: Ints  # for each size: how many states have at most that score


def beam_search(
    graph: Graph, width: int, beam: int | None, work: int, budget: Budget, nearby: bool = False
) -> Decision:
    """Look for an order of a connected graph. With no beam, give up only when `work` is spent.

    With `nearby`, each vertex but the first appears next to an earlier one, and nothing is proved.
    """
    n, words = graph.n, graph.n // 64 + 1
    expected = _STATES_A_PLACE * beam * n if beam else work // _WORK_A_STATE
    room = min(expected + n, 2 ** min(n, 40), _MOST_STATES // words)
    walk = _empty_walk(graph)
    grades = (width + 2) * _GRADES
    store = _Store(
        np.zeros((room + 1, words), np.int64), np.zeros((room + 1, 4), np.int32),
        np.zeros(2 << room.bit_length(), np.int32), np.zeros(n + 1, np.int64),
        np.zeros((n + 1, grades), np.int32), np.full(n + 1, grades - 1), np.zeros(n + 1, np.int64),
    )  # fmt: skip
    walk.tally[_STATES] = store.newest[0] = 1
    while not store.newest[n] and walk.tally[_WORK] < work and walk.tally[_STATES] < room:
        budget.check()
        until = min(work, walk.tally[_WORK] + _WORK_A_SLICE)
        if _expand(walk, store, width, beam or room + 1, nearby, until):
            break
    spent = int(walk.tally[_WORK])
    if not store.newest[n]:
        refuted = not (store.newest.any() or walk.tally[_LEFT_OUT] or nearby)
        return Decision(None, refuted, spent)
    moves, state = [], store.newest[n]
    while state > 1:
        moves.append(store.links[state, _MOVE])
        state = store.links[state, _PARENT]
    return Decision(order_by_leaving(graph, ints(moves[::-1])), False, spent)


def order_by_leaving(graph: Graph, moves: Ints) -> Ints:
    """The order that results when these vertices are to leave, one after the other."""
    walk = _empty_walk(graph)
    _replay(walk, moves)
    return walk.trail


def _empty_walk(graph: Graph) -> _Walk:
    bits, tally = np.zeros(graph.n // 64 + 1, np.int64), np.zeros(6, np.int64)
    trail, free = np.empty((2, graph.n), np.int64)
    return _Walk(*graph.arrays, graph.degrees + 1, bits, trail, free, tally)


@compiled
def _expand(walk: _Walk, store: _Store, width: int, beam: int, nearby: bool, until: int) -> bool:
    """Expand states, smallest first, until that much work is done. True when none is left."""
    n = len(walk.unseen)
    for size in range(n):
        while store.newest[size]:
            if walk.tally[_WORK] >= until or store.newest[n]:
                return False
            state = store.newest[size]
            store.newest[size] = store.links[state, _NEXT]
            if store.links[state, _SCORE] > store.worst[size]:
                continue
            _load(walk, store, state)
            waiting = walk.tally[_WAITING]
            for vertex in range(n):
                unseen = walk.unseen[vertex]
                if unseen == 0 or waiting + unseen > width + 1:
                    continue
                if nearby and size and unseen > walk.start[vertex + 1] - walk.start[vertex]:
                    continue
                _finish(walk, vertex)
                _keep(walk, store, state, vertex, beam)
                while walk.tally[_SEEN] > size:
                    walk.tally[_SEEN] -= 1
                    _flip(walk, walk.trail[walk.tally[_SEEN]])
            walk.tally[_WORK] += 1 + n // 16
    return True


@inner
def _has(walk: _Walk, vertex: int) -> int:
    return (walk.bits[vertex >> 6] >> (vertex & 63)) & 1


@inner
def _flip(walk: _Walk, vertex: int) -> None:
    """Let a vertex appear, or take its appearance back."""
    change = 2 * _has(walk, vertex) - 1
    walk.bits[vertex >> 6] ^= 1 << (vertex & 63)
    waiting, free, stop = -change, walk.tally[_FREE], walk.start[vertex + 1]
    for slot in range(walk.start[vertex], stop + 1):
        other = walk.around[slot] if slot < stop else vertex
        before = walk.unseen[other]
        walk.unseen[other] = before + change
        waiting += (before == 0) - (before + change == 0)
        if before + change == 1 and change < 0:
            walk.free[free] = other
            free += 1
    walk.tally[_WAITING] += waiting
    walk.tally[_FREE] = free
    walk.tally[_WORK] += 1


@inner
def _finish(walk: _Walk, vertex: int) -> None:
    """Let all appear that a vertex waits for, then all that is free."""
    walk.free[0] = vertex
    walk.tally[_FREE] = 1
    while walk.tally[_FREE]:
        walk.tally[_FREE] -= 1
        leaving = walk.free[walk.tally[_FREE]]
        slot = walk.start[leaving] - 1
        while walk.unseen[leaving]:
            other = walk.around[slot] if slot >= walk.start[leaving] else leaving
            slot += 1
            if not _has(walk, other):
                walk.trail[walk.tally[_SEEN]] = other
                walk.tally[_SEEN] += 1
                _flip(walk, other)


@inner
def _load(walk: _Walk, store: _Store, state: int) -> None:
    for word in range(len(walk.bits)):
        differing = walk.bits[word] ^ store.sets[state, word]
        while differing:
            vertex = 64 * word + lowest_bit(differing)
            differing &= differing - 1
            walk.tally[_SEEN] += 1 - 2 * _has(walk, vertex)
            walk.tally[_FREE] = 0
            _flip(walk, vertex)


@inner
def _keep(walk: _Walk, store: _Store, parent: int, move: int, beam: int) -> None:
    size, state = walk.tally[_SEEN], walk.tally[_STATES] + 1
    hashed = 0
    for word in range(len(walk.bits)):
        hashed = (hashed ^ walk.bits[word] ^ (walk.bits[word] >> 31)) * 0x2545F4914F6CDD1D
    score = walk.tally[_WAITING] * _GRADES + ((hashed >> 58) & (_GRADES - 1))
    full = store.taken[size] >= beam
    if score > store.worst[size] - full or state >= len(store.sets):
        walk.tally[_LEFT_OUT] = 1
        return
    slot = (hashed >> 32) & (len(store.table) - 1)
    while store.table[slot]:
        differing = 0
        for word in range(len(walk.bits)):
            differing |= walk.bits[word] ^ store.sets[store.table[slot], word]
        if not differing:
            return
        slot = (slot + 1) & (len(store.table) - 1)
    store.table[slot] = walk.tally[_STATES] = state
    for word in range(len(walk.bits)):
        store.sets[state, word] = walk.bits[word]
    store.links[state, _PARENT] = parent
    store.links[state, _MOVE] = move
    store.links[state, _SCORE] = score
    store.links[state, _NEXT] = store.newest[size]
    store.newest[size] = state
    store.scores[size, score] += 1
    store.taken[size] += 1
    while store.taken[size] - store.scores[size, store.worst[size]] >= beam:
        store.taken[size] -= store.scores[size, store.worst[size]]
        store.worst[size] -= 1
        walk.tally[_LEFT_OUT] = 1


@compiled
def _replay(walk: _Walk, moves: Ints) -> None:
    for vertex in moves:
        _finish(walk, vertex)
