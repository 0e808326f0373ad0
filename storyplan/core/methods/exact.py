"""Deciding any graph in 2^O(n log n) time, by search over orders and embeddings.

A plan exists exactly when the frames have embeddings that agree on what they share, since curves
can follow any such embeddings (`layout.routing` draws them). What can still happen depends only on
which vertices have appeared and on the embedding of those that wait, so that pair is the state,
and a dead state is never tried again. With a given order there are at most as many states a step
as the largest frame has embeddings.

Three things prune, all sound: orders with a frame that is not of its kind even on its own; mirror
images of dead states; and states in which the neighbours of an unseen vertex can never share a
face, even after all have left that can.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

from storyplan.core.budget import Steps
from storyplan.core.graph import Graph, Ints, ints, members
from storyplan.core.methods.embedding import (
    INFINITY,
    Embedding,
    empty,
    insertions,
    mirrored,
    vertices_of,
    without,
)
from storyplan.core.order.frames import Prefixes, depth_first, of_kind
from storyplan.core.order.width import last_times, steps_of


@dataclass(frozen=True)
class Story:
    """An order, and the embedding of each frame."""

    order: Ints
    frames: list[Embedding]

    @property
    def width(self) -> int:
        visible = (vertices_of(chain(*frame)) - {INFINITY} for frame in self.frames)
        return max(map(len, visible), default=0) - 1


def _share_a_face(embedding: Embedding, vertices: list[int]) -> bool:
    return any(vertices_of(face).issuperset(vertices) for face in embedding)


def _next_frames(
    state: Embedding,
    vertex: int,
    neighbours: list[int],
    leaving: list[int],
    kind: str,
    steps: Steps,
) -> Iterator[tuple[Embedding, Embedding]]:
    """Each way to draw the next frame, with what remains of it afterwards."""
    steps.spend(2)
    for frame in insertions(state, vertex, neighbours, kind):
        steps.spend(8)
        yield frame, without(frame, leaving)
        if vertex in leaving:
            return


_State = tuple[
    int, int, Embedding, tuple[int, ...]
]  # appeared, waiting, embedding, about to appear


class _FreeOrder:
    def __init__(self, graph: Graph, kind: str, width: int | None, steps: Steps) -> None:
        self._graph, self._kind, self._steps = graph, kind, steps
        self._prefixes = Prefixes(graph, of_kind(graph, kind, steps), width, steps)
        self._dead: set[_State] = set()

    def run(self) -> list[tuple[int, Embedding]] | None:
        everyone = (1 << self._graph.n) - 1
        start: _State = (0, 0, empty(self._kind), ())
        path = depth_first(start, self._children, lambda state: state[0] == everyone, self._dead)
        return None if path is None else [label for label, _ in path]

    def _children(self, state: _State) -> Iterator[tuple[tuple[int, Embedding], _State]]:
        appeared, waiting, embedding, coming = state
        if coming:
            yield from self._add(state, coming)
        elif not self._is_doomed(appeared, waiting, embedding):
            for move in self._prefixes.moves(appeared, waiting):
                if self._prefixes.can_finish(move.appeared, move.waiting):
                    drawn = False
                    for drawn_child in self._add(state, move.vertices):
                        drawn = True
                        yield drawn_child
                    # A vertex that comes and goes at once leaves a part of this same state.
                    if drawn and len(move.vertices) == 1 and not move.waiting & ~waiting:
                        break
        self._dead.add((appeared, waiting, mirrored(embedding), coming))

    def _add(
        self, state: _State, coming: tuple[int, ...]
    ) -> Iterator[tuple[tuple[int, Embedding], _State]]:
        vertex, (appeared, waiting, embedding, _) = coming[0], state
        neighbours = list(members(self._graph.masks[vertex] & appeared))
        appeared, visible = appeared | 1 << vertex, waiting | 1 << vertex
        waiting = self._prefixes.still_waiting(visible, appeared)
        leaving = list(members(visible ^ waiting))
        ways = _next_frames(embedding, vertex, neighbours, leaving, self._kind, self._steps)
        for frame, rest in ways:
            yield (vertex, frame), (appeared, waiting, rest, coming[1:])

    def _is_doomed(self, appeared: int, waiting: int, embedding: Embedding) -> bool:
        if len(embedding) == 1 or self._kind != "planar":
            return False
        for vertex, around in enumerate(self._graph.masks):
            if not appeared >> vertex & 1 and (around & waiting).bit_count() > 3:
                self._steps.spend(4)
                rest = without(embedding, members(waiting & ~around))
                if not _share_a_face(rest, list(members(around & waiting))):
                    return True
        return False


def search(graph: Graph, kind: str, width: int | None, steps: Steps) -> Story | None:
    """A story of at most that width, or None when there is none. May raise `OutOfSteps`."""
    order, frames = [], []
    for component in graph.components:
        found = _FreeOrder(graph.induced(component), kind, width, steps).run()
        if found is None:
            return None
        order += [component[vertex] for vertex, _ in found]
        names = [*component, INFINITY]
        frames += [_renamed(frame, names) for _, frame in found]
    return Story(ints(order), frames)


def _renamed(embedding: Embedding, names: list[int]) -> Embedding:
    return frozenset(
        frozenset(tuple(names[vertex] for vertex in walk) for walk in face) for face in embedding
    )


class _GivenOrder:
    """Steps are counted from 0 here."""

    def __init__(self, graph: Graph, order: Ints, kind: str, steps: Steps) -> None:
        self._kind, self._steps, self._order = kind, steps, order.tolist()
        step = steps_of(order)
        self._step, self._last = step.tolist(), last_times(graph, step).tolist()
        self._neighbours = graph.neighbours
        self._leaving: list[list[int]] = [[] for _ in self._order]
        for vertex, last in enumerate(self._last):
            self._leaving[last].append(vertex)
        self.drawable = 0

    def draw(self, horizon: int) -> list[Embedding] | None:
        """Embeddings for that many first frames."""
        dead: set[tuple[int, Embedding]] = set()

        def children(state: tuple[int, Embedding]) -> Iterator[tuple[Embedding, tuple]]:
            now, embedding = state
            if not self._is_doomed(now, embedding, horizon):
                vertex = self._order[now]
                earlier = [u for u in self._neighbours[vertex] if self._step[u] < now]
                for frame, rest in _next_frames(
                    embedding, vertex, earlier, self._leaving[now], self._kind, self._steps
                ):
                    self.drawable = max(self.drawable, now + 1)
                    yield frame, (now + 1, rest)
            dead.add((now, mirrored(embedding)))

        path = depth_first((0, empty(self._kind)), children, lambda s: s[0] == horizon, dead)
        return None if path is None else [frame for frame, _ in path]

    def _is_doomed(self, now: int, embedding: Embedding, horizon: int) -> bool:
        if len(embedding) == 1 or self._kind != "planar":
            return False
        visible = set().union(*map(vertices_of, embedding))
        needs: dict[int, list[int]] = {}
        for vertex in visible:
            for other in self._neighbours[vertex]:
                if now <= self._step[other] < horizon:
                    needs.setdefault(self._step[other], []).append(vertex)
        self._steps.spend(len(visible))
        for then in sorted(step for step in needs if len(needs[step]) > 1):
            gone = {vertex for vertex in visible if self._last[vertex] < then}
            embedding, visible = without(embedding, gone), visible - gone
            if not _share_a_face(embedding, needs[then]):
                return True
        return False


def search_in_order(graph: Graph, order: Ints, kind: str, steps: Steps, limit: int) -> Story | int:
    """A story in this order, or the first step (from 1) that cannot be drawn.

    The first `limit` frames are known to be of their kind on their own, and the next is not.
    """
    given = _GivenOrder(graph, order, kind, steps)
    frames = given.draw(limit)
    if frames is not None:
        return Story(order, frames) if limit == graph.n else limit + 1
    # Looking ahead may have stopped short of the step at fault, so narrow it down.
    while given.drawable + 1 < limit:
        horizon = (given.drawable + 1 + limit) // 2
        if given.draw(horizon) is None:
            limit = horizon
    return limit
