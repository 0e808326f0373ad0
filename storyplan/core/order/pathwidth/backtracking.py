"""Is there an order of at most a given width? A depth-first search for long proofs.

States and moves are those of `beam`. That search keeps every state, so memory ends it within
seconds. This one needs only its path, and can run for as long as the budget lasts. A state is
*dead* if no order within the width goes on from it. Three things spare work, and each only ever
says of a dead state that it is dead:

- A table of fixed size remembers dead states. What it forgets is searched again.
- States are looked up by a canonical image under the graph's automorphisms.
- A move that has failed *sleeps* in the states after its siblings, for as long as it would still
  fit the width. For then those states, with the move added, could be reached from the dead one.
  If a sleeping move becomes free, and so as good as any, the state is dead.

The last is the sleep set of model checking, and the "old move" and "better move" of Chu and
Stuckey, "Minimizing the Maximum Number of Open Stacks by Customer Search" (CP 2009).
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from storyplan.core.budget import Budget, Steps
from storyplan.core.compiled import compiled, inner
from storyplan.core.graph import Graph, Ints
from storyplan.core.order.pathwidth.beam import order_by_leaving
from storyplan.core.order.pathwidth.bits import bit_count, lowest_bit
from storyplan.core.order.pathwidth.bounds import Decision
from storyplan.core.order.pathwidth.symmetry import automorphisms

_TABLE_WORDS = 2**24  # 128 MB of dead states; a smaller table repeats more work
_BUCKET = 4  # states that share a place in the table; the oldest is forgotten
_GROUP_ENTRIES = 2**22  # automorphisms times vertices; a larger group costs more than it merges
_GROUP_STEPS = 200_000  # for finding the group, which is about a second
_WORK_A_SLICE = 3_000_000  # between looks at the clock
_DEPTH, _WORK = range(2)
_RUNNING, _FOUND, _REFUTED = range(3)


class _Problem(NamedTuple):
    closed: Ints  # for each vertex: the bit set of itself and its neighbours
    everyone: Ints
    images: NDArray[np.int16]  # for each automorphism: the image of each vertex
    codes: NDArray[np.int32]  # for each vertex: a random code of its image under each
    words: tuple[int, ...]  # as long as a bit set, so that the compiler knows that length


class _Path(NamedTuple):
    """A row for each state from the empty one to the present one."""

    appeared: Ints
    staying: Ints  # the vertices that have not left, seen or not
    asleep: Ints
    key: Ints  # the canonical image of `appeared`
    hashes: NDArray[np.int32]  # of the image of `appeared` under each automorphism
    waiting: Ints
    moves: Ints  # the untried ones, the most promising last
    untried: Ints
    tally: Ints


class Backtracking:
    """The search for one connected graph, which may be asked about one width after another."""

    def __init__(self, graph: Graph, budget: Budget) -> None:
        self._graph, self._budget = graph, budget
        n, words = graph.n, (graph.n + 63) // 64
        group = automorphisms(graph, _GROUP_ENTRIES // n, Steps(_GROUP_STEPS, budget))
        codes = budget.rng(n).integers(-(2**31), 2**31, n, dtype=np.int32)
        sets = [mask | 1 << vertex for vertex, mask in enumerate(graph.masks)] + [(1 << n) - 1]
        packed = b"".join(mask.to_bytes(8 * words, "little") for mask in sets)
        rows = np.frombuffer(packed, "<i8").astype(np.int64).reshape(-1, words)
        self._problem = _Problem(
            rows[:n], rows[n], group.astype(np.int16), codes[group.T].copy(), (0,) * words
        )

    def search(self, width: int, work: int) -> Decision:
        """An order of at most that width, a proof that there is none, or neither."""
        graph, problem = self._graph, self._problem
        n, words = graph.n, len(problem.words)
        appeared, staying, asleep, key = np.zeros((4, n + 1, words), np.int64)
        path = _Path(
            appeared, staying, asleep, key, np.zeros((n + 1, len(problem.images)), np.int32),
            np.zeros(n + 1, np.int64), np.zeros((n + 1, n), np.int64), np.zeros(n + 1, np.int64),
            np.zeros(2, np.int64),
        )  # fmt: skip
        staying[0] = problem.everyone
        first = np.argsort(-graph.degrees, kind="stable")
        first = first[graph.degrees[first] <= width]
        path.moves[0, : len(first)], path.untried[0] = first, len(first)
        room = min(_TABLE_WORDS // words, work, 2 ** min(n, 40)) // _BUCKET
        dead = np.zeros((1 << max(room.bit_length() - 1, 0), _BUCKET, words), np.int64)
        state = _RUNNING
        while state == _RUNNING and path.tally[_WORK] < work:
            self._budget.check()
            state = _run(problem, path, dead, width, min(work, path.tally[_WORK] + _WORK_A_SLICE))
        order = None
        if state == _FOUND:
            depths = np.arange(path.tally[_DEPTH] + 1)
            order = order_by_leaving(graph, path.moves[depths, path.untried[depths]])
        return Decision(order, state == _REFUTED, int(path.tally[_WORK]))


@compiled
def _run(problem: _Problem, path: _Path, dead: Ints, width: int, until: int) -> int:
    """Go on until there is an answer, or that much work is done."""
    while path.tally[_WORK] < until:
        depth = path.tally[_DEPTH]
        if not path.untried[depth]:
            if not depth:
                return _REFUTED
            _remember(problem, path, dead, depth)
            path.tally[_DEPTH] -= 1
            continue
        path.untried[depth] -= 1
        vertex = path.moves[depth, path.untried[depth]]
        open_ended = _move(problem, path, depth, vertex, width)
        # The search returns to this state only if the move has failed.
        path.asleep[depth, vertex >> 6] |= 1 << (vertex & 63)
        if open_ended and _take_free_moves(problem, path, depth + 1):
            if not path.waiting[depth + 1]:
                return _FOUND
            if _list_moves(problem, path, depth + 1, width):
                _set_key(problem, path, depth + 1)
                path.tally[_DEPTH] += not _is_remembered(problem, path, dead, depth + 1)
    return _RUNNING


@inner
def _unseen(problem: _Problem, path: _Path, depth: int, vertex: int) -> int:
    """How many of a vertex and its neighbours have not appeared."""
    count = 0
    for word in range(len(problem.words)):
        count += bit_count(problem.closed[vertex, word] & ~path.appeared[depth, word])
    return count


@inner
def _move(problem: _Problem, path: _Path, depth: int, vertex: int, width: int) -> bool:
    """Write the state after a move in the next row. False if a sleeping move shows it dead."""
    after = depth + 1
    waiting = path.waiting[depth] + _unseen(problem, path, depth, vertex) - 1
    path.waiting[after] = waiting
    path.tally[_WORK] += 1
    for word in range(len(problem.words)):
        path.appeared[after, word] = path.appeared[depth, word] | problem.closed[vertex, word]
        path.staying[after, word] = path.staying[depth, word]
    path.staying[after, vertex >> 6] ^= 1 << (vertex & 63)
    for word in range(len(problem.words)):
        asleep = rest = path.asleep[depth, word]
        while rest:
            unseen = _unseen(problem, path, after, 64 * word + lowest_bit(rest))
            if unseen <= 1:
                return False
            if waiting + unseen > width + 1:
                asleep ^= rest & -rest
            rest &= rest - 1
        path.asleep[after, word] = asleep
    return True


@inner
def _take_free_moves(problem: _Problem, path: _Path, depth: int) -> bool:
    """Let all leave that wait for at most one vertex. False if one of them is asleep."""
    again = True
    while again:
        again = False
        for word in range(len(problem.words)):
            path.tally[_WORK] += 2
            rest = path.staying[depth, word]
            while rest:
                vertex, bit = 64 * word + lowest_bit(rest), rest & -rest
                rest ^= bit
                unseen = _unseen(problem, path, depth, vertex)
                if unseen > 1:
                    continue
                if path.asleep[depth, word] & bit:
                    return False
                for other in range(len(problem.words)):
                    path.appeared[depth, other] |= problem.closed[vertex, other]
                path.staying[depth, word] ^= bit
                path.waiting[depth] += unseen - 1
                again |= unseen == 1
    return True


@inner
def _list_moves(problem: _Problem, path: _Path, depth: int, width: int) -> int:
    """List and count the moves that are awake and fit, sorted by how many vertices they bring."""
    count, room = 0, width + 1 - path.waiting[depth]
    for word in range(len(problem.words) if room > 1 else 0):
        path.tally[_WORK] += 2
        rest = path.staying[depth, word] & ~path.asleep[depth, word]
        while rest:
            vertex = 64 * word + lowest_bit(rest)
            rest &= rest - 1
            unseen = _unseen(problem, path, depth, vertex)
            if unseen <= room:
                at = count
                while at and _unseen(problem, path, depth, path.moves[depth, at - 1]) < unseen:
                    path.moves[depth, at] = path.moves[depth, at - 1]
                    at -= 1
                path.moves[depth, at] = vertex
                count += 1
    path.untried[depth] = count
    return count


@inner
def _set_key(problem: _Problem, path: _Path, depth: int) -> None:
    """The key of a state is its image with the least hash."""
    size = len(problem.images)
    for word in range(len(problem.words)):
        path.key[depth, word] = path.appeared[depth, word] if size == 1 else 0
    if size == 1:
        return
    hashes, before = path.hashes[depth], path.hashes[depth - 1]
    for i in range(size):
        hashes[i] = before[i]
    for word in range(len(problem.words)):
        rest = path.appeared[depth, word] ^ path.appeared[depth - 1, word]
        while rest:
            codes = problem.codes[64 * word + lowest_bit(rest)]
            rest &= rest - 1
            for i in range(size):
                hashes[i] ^= codes[i]
    least, best = hashes[0], 0
    for i in range(size):
        least = min(least, hashes[i])
    while hashes[best] != least:
        best += 1
    for word in range(len(problem.words)):
        rest = path.appeared[depth, word]
        while rest:
            image = np.int64(problem.images[best, 64 * word + lowest_bit(rest)])
            rest &= rest - 1
            path.key[depth, image >> 6] |= 1 << (image & 63)
    path.tally[_WORK] += 2 + size // 32


@inner
def _bucket(problem: _Problem, path: _Path, dead: Ints, depth: int) -> int:
    hashed = 0
    for word in range(len(problem.words)):
        bits = path.key[depth, word]
        hashed = (hashed ^ bits ^ (bits >> 31)) * 0x2545F4914F6CDD1D
    return (hashed >> 32) & (len(dead) - 1)


@inner
def _is_remembered(problem: _Problem, path: _Path, dead: Ints, depth: int) -> bool:
    bucket = _bucket(problem, path, dead, depth)
    path.tally[_WORK] += 4
    for slot in range(_BUCKET):
        differing = 0
        for word in range(len(problem.words)):
            differing |= dead[bucket, slot, word] ^ path.key[depth, word]
        if not differing:
            return True
    return False


@inner
def _remember(problem: _Problem, path: _Path, dead: Ints, depth: int) -> None:
    bucket = _bucket(problem, path, dead, depth)
    for word in range(len(problem.words)):
        for slot in range(_BUCKET - 1, 0, -1):
            dead[bucket, slot, word] = dead[bucket, slot - 1, word]
        dead[bucket, 0, word] = path.key[depth, word]
