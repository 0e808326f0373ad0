"""The search when any order will do. Its moves are those of `order.frames`.

Four things prune, all sound: orders with a frame that is not of its kind even on its own; mirror
images of dead states; every other move, once a vertex can come and go at once; and states in which
the neighbours of an unseen vertex can never share a face.
"""

from collections.abc import Iterator
from typing import NamedTuple

from storyplan.core.budget import Steps
from storyplan.core.graph import Graph, ints, members
from storyplan.core.methods.exact.embedding import (
    INFINITY,
    Embedding,
    empty,
    mirrored,
    without,
)
from storyplan.core.methods.exact.transitions import EmbeddedOrder, next_frames, share_a_face
from storyplan.core.order.frames import Prefixes, depth_first, of_kind

_FEWEST_TO_DOOM = 4  # three vertices share a face in any drawing of them alone
_STEPS_A_LOOK = 4  # at whether a vertex's neighbours share a face


class _State(NamedTuple):
    appeared: int
    waiting: int
    embedding: Embedding
    coming: tuple[int, ...]  # the rest of the present move


class _FreeOrder:
    def __init__(self, graph: Graph, kind: str, width: int | None, steps: Steps) -> None:
        self._graph, self._kind, self._steps = graph, kind, steps
        self._prefixes = Prefixes(graph, of_kind(graph, kind, steps), width, steps)
        self._dead: set[_State] = set()

    def run(self, start: _State) -> list[tuple[int, Embedding]] | None:
        """Each further vertex with the embedding of its frame, or None if the state is dead."""
        everyone = (1 << self._graph.n) - 1
        path = depth_first(
            start, self._children, lambda state: state.appeared == everyone, self._dead
        )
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
        self._dead.add(state._replace(embedding=mirrored(embedding)))

    def _add(
        self, state: _State, coming: tuple[int, ...]
    ) -> Iterator[tuple[tuple[int, Embedding], _State]]:
        vertex, (appeared, waiting, embedding, _) = coming[0], state
        neighbours = list(members(self._graph.masks[vertex] & appeared))
        appeared, visible = appeared | 1 << vertex, waiting | 1 << vertex
        waiting = self._prefixes.still_waiting(visible, appeared)
        leaving = list(members(visible ^ waiting))
        ways = next_frames(embedding, vertex, neighbours, leaving, self._kind, self._steps)
        for frame, rest in ways:
            yield (vertex, frame), _State(appeared, waiting, rest, coming[1:])

    def _is_doomed(self, appeared: int, waiting: int, embedding: Embedding) -> bool:
        """Can some unseen vertex never reach its neighbours, even after all others have left?"""
        if len(embedding) == 1 or self._kind != "planar":
            return False
        for vertex, around in enumerate(self._graph.masks):
            if not appeared >> vertex & 1 and (around & waiting).bit_count() >= _FEWEST_TO_DOOM:
                self._steps.spend(_STEPS_A_LOOK)
                rest = without(embedding, members(waiting & ~around))
                if not share_a_face(rest, list(members(around & waiting))):
                    return True
        return False


def search(graph: Graph, kind: str, width: int | None, steps: Steps) -> EmbeddedOrder | None:
    """An order of at most that width, or None when there is none. May raise `OutOfSteps`.

    >>> import networkx as nx
    >>> from storyplan.core.budget import Budget
    >>> k33 = Graph.of(nx.complete_bipartite_graph(3, 3))
    >>> search(k33, "planar", 3, Budget().steps(10_000)).width
    3
    >>> search(k33, "planar", 2, Budget().steps(10_000)) is None
    True
    """
    order, frames = [], []
    for component in graph.components:
        start = _State(0, 0, empty(kind), ())
        found = _FreeOrder(graph.induced(component), kind, width, steps).run(start)
        if found is None:
            return None
        order += [component[vertex] for vertex, _ in found]
        names = [*component, INFINITY]
        frames += [_renamed(frame, names) for _, frame in found]
    return EmbeddedOrder(ints(order), frames)


def _renamed(embedding: Embedding, names: list[int]) -> Embedding:
    return frozenset(
        frozenset(tuple(names[vertex] for vertex in walk) for walk in face) for face in embedding
    )
