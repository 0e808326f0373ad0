"""Narrow orders in which a vertex comes only after one of its leaders.

Orders that are narrow but do not obey are mended and then sifted. On small graphs a beam follows,
one vertex a move. A vertex that may appear still may later, so one that does not enlarge the
waiting set is taken at once, and a beam that never left a state out proves its failure.
"""

import heapq
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from storyplan.core.budget import Budget, OutOfSteps, OutOfTime, Steps
from storyplan.core.constraints import Precedence
from storyplan.core.distances import nearest
from storyplan.core.graph import Graph, Ints, ints, mask_of, members
from storyplan.core.order.growth import without_lone_vertices
from storyplan.core.order.pathwidth.bounds import Decision, Narrow
from storyplan.core.order.pathwidth.upper import usual_sifts
from storyplan.core.order.sifting import sift
from storyplan.core.order.trees import heavy_last
from storyplan.core.order.width import last_times, steps_of, width_of

_SIFTED_FROM = 16  # vertices; below, the beam is exact at once
_SIFTED_ORDERS = 3  # the narrowest of the mended ones share the work
_BEAM_UP_TO = 300  # vertices; above, the steps would not last for one pass
_BEAM_STEPS = 200_000  # about half a second
_WAITING_A_STEP = 4  # so many waiting vertices make a move cost one step more
_BEAMS = (4, 32, 256, 2048, 16_384, 131_072)  # tried in turn; the last bounds the memory
_SHARE_OF_TIME = 0.5  # of what is left of a time limit


def restricted(precedence: Precedence, component: Sequence[int]) -> Precedence:
    """The precedence for `graph.induced(component)`."""
    number = {vertex: i for i, vertex in enumerate(component)}
    leaders = [[number[leader] for leader in precedence.leaders[vertex]] for vertex in component]
    return Precedence(leaders, None if precedence.first is None else number.get(precedence.first))


def narrow_obeying(
    graph: Graph, precedence: Precedence, free: Narrow, enough: int, budget: Budget
) -> Narrow:
    """A narrow order of a connected graph that obeys. `free` is the best of those that need not."""
    guides = _guides(graph, free.order, precedence)
    mended = [mend(guide, precedence) for guide in guides for mend in (delayed, hastened)]
    mended = sorted(mended, key=lambda order: width_of(graph, order))[:_SIFTED_ORDERS]
    best = Narrow(mended[0], width_of(graph, mended[0]), free.lower_bound)
    with suppress(OutOfTime, OutOfSteps), budget.only(_SHARE_OF_TIME):
        sifts = int(usual_sifts(graph) * budget.scale / len(mended))
        for order in mended if graph.n >= _SIFTED_FROM else ():
            if best.is_open(enough):
                best.offer(graph, sift(graph, order, sifts, budget, precedence=precedence))
        if graph.n <= _BEAM_UP_TO:
            _descend(graph, precedence, best, enough, budget.steps(_BEAM_STEPS))
    order = without_lone_vertices(graph, best.order, precedence)
    return Narrow(order, width_of(graph, order), best.lower_bound)


def _guides(graph: Graph, order: Ints, precedence: Precedence) -> Iterator[Ints]:
    """A narrow order both ways, from its end and from where the story may open.

    Then from that vertex: breadth first, and along a spanning tree.
    """
    mirrored = (-last_times(graph, steps_of(order))).argsort(kind="stable")
    for guide in (order, mirrored):
        yield guide
        opening = delayed(guide, precedence)[0]
        at = int(steps_of(guide)[opening])
        yield np.concatenate([guide[at:], guide[:at][::-1]])
    outwards = nearest(graph, ints([opening]), ints([graph.n]))[0]
    yield outwards
    rank = steps_of(outwards).tolist()
    parents = [min(around, key=rank.__getitem__) for around in graph.neighbours]
    parents[opening] = -1
    yield ints(heavy_last(parents, outwards.tolist()))


def _followers(precedence: Precedence) -> list[list[int]]:
    followers: list[list[int]] = [[] for _ in precedence.leaders]
    for vertex, leaders in enumerate(precedence.leaders):
        for leader in leaders:
            followers[leader].append(vertex)
    return followers


def delayed(guide: Ints, precedence: Precedence) -> Ints:
    """The guide's order, but that a vertex waits for a leader.

    >>> delayed(ints([2, 0, 1]), Precedence([[], [0], [1]])).tolist()
    [0, 1, 2]
    """
    rank, followers = steps_of(guide).tolist(), _followers(precedence)
    if precedence.first is not None:
        rank[precedence.first] = -1
    ready = sorted((rank[v], v) for v, leaders in enumerate(precedence.leaders) if not leaders)
    order, reached = [], {vertex for _, vertex in ready}
    while ready:
        order.append(heapq.heappop(ready)[1])
        for follower in followers[order[-1]]:
            if follower not in reached:
                reached.add(follower)
                heapq.heappush(ready, (rank[follower], follower))
    return ints(order)


def hastened(guide: Ints, precedence: Precedence) -> Ints:
    """The guide's order, but that a vertex brings along the shortest chain of leaders it lacks."""
    leaders = precedence.leaders
    order = dict.fromkeys(() if precedence.first is None else [precedence.first])
    for vertex in guide.tolist():
        leads, chain = {vertex: vertex}, [vertex]
        for head in chain:
            if not leaders[head] or any(leader in order for leader in leaders[head]):
                break
            chain += (new := [leader for leader in leaders[head] if leader not in leads])
            leads.update(dict.fromkeys(new, head))
        while head not in order:
            order[head], head = None, leads[head]
    return ints(list(order))


def _descend(graph: Graph, precedence: Precedence, best: Narrow, enough: int, steps: Steps) -> None:
    search = _Beam(graph, precedence, steps)
    for beam in _BEAMS:
        while best.is_open(enough):
            decision = search.decide(best.width - 1, beam)
            if decision.refuted:
                best.lower_bound = best.width
            if decision.order is None:
                break
            best.offer(graph, decision.order)


class _Prefix(NamedTuple):
    """The start of an order, with vertices as bit sets."""

    unseen: int
    waiting: int
    ready: int  # the unseen vertices that may appear
    vertex: int  # the last to appear
    before: "_Prefix | None"


class _Beam:
    def __init__(self, graph: Graph, precedence: Precedence, steps: Steps) -> None:
        self._n, self._masks, self._steps = graph.n, graph.masks, steps
        self._followers = list(map(mask_of, _followers(precedence)))
        unled = mask_of(v for v, leaders in enumerate(precedence.leaders) if not leaders)
        self._start = _Prefix((1 << graph.n) - 1, 0, unled, -1, None)
        if precedence.first is not None:
            self._start = self._extended(self._start, precedence.first)

    def decide(self, width: int, beam: int) -> Decision:
        level, complete, left = [self._start], True, self._steps.left
        while level and level[0].unseen:
            longer = {new.unseen: new for old in level for new in self._extensions(old, width)}
            complete &= len(longer) <= beam
            level = sorted(longer.values(), key=self._promise)[:beam]
        order, prefix = [], level[0] if level else None
        while prefix and prefix.before:
            order.append(prefix.vertex)
            prefix = prefix.before
        found = ints(order[::-1]) if level else None
        return Decision(found, complete and not level, left - self._steps.left)

    def _promise(self, prefix: _Prefix) -> tuple[int, int]:
        """Few wait, and for few."""
        awaited = 0
        for vertex in members(prefix.waiting):
            awaited |= self._masks[vertex]
        return prefix.waiting.bit_count(), (awaited & prefix.unseen).bit_count()

    def _extensions(self, prefix: _Prefix, width: int) -> Iterator[_Prefix]:
        found, count = [], prefix.waiting.bit_count()
        self._steps.spend(1 + prefix.ready.bit_count() * (1 + count // _WAITING_A_STEP))
        for vertex in members(prefix.ready):
            found.append(self._extended(prefix, vertex))
            if found[-1].waiting.bit_count() <= count:
                return iter(found[-1:])
        return iter(found if count < width else ())

    def _extended(self, prefix: _Prefix, vertex: int) -> _Prefix:
        unseen, waiting = prefix.unseen ^ 1 << vertex, prefix.waiting | 1 << vertex
        for other in members(waiting & self._masks[vertex] | 1 << vertex):
            if not self._masks[other] & unseen:
                waiting ^= 1 << other
        ready = (prefix.ready | self._followers[vertex]) & unseen
        return _Prefix(unseen, waiting, ready, vertex, prefix)
