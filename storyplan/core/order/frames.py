"""Orders in which every frame is of the right kind when taken on its own.

That is needed for a plan, and for forests it is enough. States and moves are those of `beam`:
a bit set of the vertices that have appeared, and the vertex that is to leave next. A kind of
frame is kept by every subgraph, so it is enough to test all that a move makes visible at once.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import NamedTuple, TypeVar

import numpy as np

from storyplan.core.budget import OutOfSteps, Steps
from storyplan.core.graph import Graph, Ints, ints, is_planar, mask_of, members

Node = TypeVar("Node", bound=Hashable)
Label = TypeVar("Label")
Allowed = Callable[[int], bool]

# With this many remembered states a search holds about 1 GB, and gives up.
MOST_STATES = 1_000_000


class Move(NamedTuple):
    waiting_count: int
    vertices: tuple[int, ...]
    appeared: int
    waiting: int


def depth_first(
    start: Node,
    children: Callable[[Node], Iterator[tuple[Label, Node]]],
    is_goal: Callable[[Node], bool],
    dead: set[Node],
) -> list[tuple[Label, Node]] | None:
    """The way to a goal, without recursion. Nodes that lead to none are added to `dead`."""
    if is_goal(start):
        return []
    path: list[tuple[Label, Node]] = []
    stack = [children(start)]
    while stack:
        child = next((child for child in stack[-1] if child[1] not in dead), None)
        if child is None:
            stack.pop()
            dead.add(path.pop()[1] if path else start)
            if len(dead) > MOST_STATES:
                raise OutOfSteps
            continue
        path.append(child)
        if is_goal(child[1]):
            return path
        stack.append(children(child[1]))
    return None


def of_kind(graph: Graph, kind: str, steps: Steps) -> Allowed:
    """A test of whether a bit set of vertices makes a frame of this kind."""
    masks, known = graph.masks, {0: True}
    later = [[u for u in around if u > v] for v, around in enumerate(graph.neighbours)]

    def allowed(frame: int) -> bool:
        if frame not in known:
            if len(known) > MOST_STATES:
                raise OutOfSteps
            steps.spend(1 + frame.bit_count() // 4)
            vertices = [v for v in members(frame) if (masks[v] & frame).bit_count() > 1]
            known[frame] = (
                holds(vertices)
                if len(vertices) == frame.bit_count()
                else allowed(mask_of(vertices))
            )
        return known[frame]

    def holds(vertices: list[int]) -> bool:
        if kind == "forest":
            return False
        number = {vertex: i for i, vertex in enumerate(vertices)}
        edges = [(i, number[u]) for v, i in number.items() for u in later[v] if u in number]
        if kind == "outerplanar":
            edges += [(len(vertices), i) for i in range(len(vertices))]
        steps.spend(4 + len(edges) // 3)
        return len(edges) < 9 or is_planar(edges)

    return allowed


class Prefixes:
    """The orders of a graph whose frames are all allowed, and at most `width` wide."""

    def __init__(self, graph: Graph, allowed: Allowed, width: int | None, steps: Steps) -> None:
        self._masks, self._allowed, self._steps = graph.masks, allowed, steps
        self._most = graph.n if width is None else width + 1
        self._all = (1 << graph.n) - 1
        self._dead: set[tuple[int, int]] = set()
        self._alive = {(self._all, 0)}

    def still_waiting(self, frame: int, appeared: int) -> int:
        unseen = self._all ^ appeared
        return sum(1 << vertex for vertex in members(frame) if self._masks[vertex] & unseen)

    def moves(self, appeared: int, waiting: int, leaving: int | None = None) -> Iterator[Move]:
        """The moves that let one of `leaving` leave, those that leave fewest waiting first."""
        unseen, found = self._all ^ appeared, {}
        room = self._most - waiting.bit_count()
        for vertex in members(waiting | unseen if leaving is None else leaving):
            new = (self._masks[vertex] | 1 << vertex) & unseen
            if new not in found and new.bit_count() <= room:
                found[new] = vertex
        self._steps.spend(1 + 2 * len(found))
        moves = []
        for new, vertex in found.items():
            left = self.still_waiting(waiting | new, appeared | new)
            vertices = tuple(sorted(members(new), key=lambda other: other != vertex))
            moves.append(Move(left.bit_count(), vertices, appeared | new, left))
        moves.sort(key=lambda move: (move.waiting & ~waiting > 0, move.waiting_count, len(move[1])))
        return (move for move in moves if self._allowed(waiting | move.appeared ^ appeared))

    def _children(self, state: tuple[int, int]) -> Iterator[tuple[Move, tuple[int, int]]]:
        for move in self.moves(*state):
            yield move, (move.appeared, move.waiting)
            # Vertices that come and go at once only make later frames smaller.
            if not move.waiting & ~state[1]:
                return

    def can_finish(self, appeared: int, waiting: int) -> bool:
        start = (appeared, waiting)
        if start in self._dead:
            return False
        path = depth_first(start, self._children, self._alive.__contains__, self._dead)
        if path is not None:
            self._alive.update([start, *(state for _, state in path)])
        return path is not None

    def any_order(self) -> Ints | None:
        path = depth_first((0, 0), self._children, lambda state: state[0] == self._all, self._dead)
        return None if path is None else _flattened(move.vertices for move, _ in path)

    def narrow_order(self, beam: int, rng: np.random.Generator) -> Ints | None:
        """The best that a beam finds, with moves near the waiting vertices only."""
        levels: list[dict[int, tuple]] = [{} for _ in range(self._all.bit_length() + 1)]
        levels[0][0] = (0, 0, 0.0, 0, 0, ())
        for level in levels[:-1]:
            for widest, count, _, appeared, waiting, trail in sorted(level.values())[:beam]:
                near = waiting
                for vertex in members(waiting):
                    near |= self._masks[vertex] & ~appeared
                for move in self.moves(appeared, waiting, near or None):
                    size = max(widest, count + len(move.vertices))
                    known = levels[move.appeared.bit_count()]
                    if move.appeared not in known or size < known[move.appeared][0]:
                        rank = size, move.waiting_count, rng.random()
                        known[move.appeared] = (*rank, *move[2:], (move.vertices, trail))
                    if not move.waiting & ~waiting:
                        break
            level.clear()
        if not levels[-1]:
            return None
        runs, trail = [], levels[-1][self._all][-1]
        while trail:
            vertices, trail = trail
            runs.append(vertices)
        return _flattened(reversed(runs))


def _flattened(runs: Iterable[tuple[int, ...]]) -> Ints:
    return ints([vertex for run in runs for vertex in run])


def first_bad_step(graph: Graph, order: Ints, allowed: Allowed) -> int | None:
    """The first step, from 1, whose frame is not allowed."""
    unseen, frame = (1 << graph.n) - 1, 0
    for step, vertex in enumerate(order.tolist(), 1):
        frame = mask_of(v for v in members(frame) if graph.masks[v] & unseen) | 1 << vertex
        unseen ^= 1 << vertex
        if not allowed(frame):
            return step
    return None
