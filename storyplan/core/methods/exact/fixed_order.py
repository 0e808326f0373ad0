"""The search when the order is given.

Two things prune, both sound: mirror images of dead states, and states in which the neighbours of
a later vertex will not share a face.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from storyplan.core.budget import OutOfSteps, OutOfTime, Steps
from storyplan.core.graph import Graph, Ints, is_planar
from storyplan.core.methods.exact.embedding import (
    Embedding,
    empty,
    mirrored,
    vertices_of,
    without,
)
from storyplan.core.methods.exact.transitions import EmbeddedOrder, next_frames, share_a_face
from storyplan.core.order.frames import depth_first, first_bad_step, of_kind
from storyplan.core.order.width import frame_sizes, last_times, steps_of


@dataclass(frozen=True)
class Refusal:
    """A step, from 1, that cannot be drawn. Unless it is `earliest`, one before may fail too.

    Its frame is too wide, or is not of its kind, or has no embedding that agrees with those before.
    """

    step: int
    cause: Literal["width", "kind", "embedding"]
    earliest: bool = True


class FixedOrder:
    """Can a graph be drawn in this order, with frames of a kind and of at most a width?

    >>> import networkx as nx
    >>> from storyplan.core.budget import Budget
    >>> k4 = Graph.of(nx.complete_graph(4))
    >>> FixedOrder(k4, np.arange(4), "forest", None, Budget().steps(1000)).decide()
    Refusal(step=3, cause='kind', earliest=True)
    """

    def __init__(
        self, graph: Graph, order: Ints, kind: str, width: int | None, steps: Steps
    ) -> None:
        self.graph, self.order, self.kind, self.steps = graph, order, kind, steps
        self.width = graph.n if width is None else width

    @cached_property
    def evident(self) -> Refusal | None:
        """What takes no search: a frame that is too wide, or a widest one not of its kind."""
        sizes = frame_sizes(self.graph, self.order)
        if sizes.max() > self.width + 1:
            return Refusal(int((sizes > self.width + 1).argmax()) + 1, "width", earliest=False)
        widest = Refusal(int(sizes.argmax()) + 1, "kind", earliest=False)
        return widest if self.fails(widest) else None

    @cached_property
    def unfit_frame(self) -> Refusal | None:
        """The first frame that will not do even on its own. May raise `OutOfSteps`."""
        evident = self.evident
        before = self.order[: evident.step - 1] if evident else self.order
        try:
            step = first_bad_step(self.graph, before, of_kind(self.graph, self.kind, self.steps))
        except (OutOfSteps, OutOfTime):
            if not evident:
                raise
            return evident
        return Refusal(step, "kind") if step else evident and replace(evident, earliest=True)

    def decide(self) -> EmbeddedOrder | Refusal:
        """Runs out of steps or time only if no step is known to fail."""
        refusal = self.unfit_frame
        # A forest has one face, so frames that are forests always agree.
        if refusal and (self.kind == "forest" or not refusal.earliest):
            return refusal
        horizon = refusal.step - 1 if refusal else self.graph.n
        embeddings = _Embeddings(self.graph, self.order, self.kind, self.steps)
        try:
            if (frames := embeddings.draw(horizon)) is not None:
                return refusal or EmbeddedOrder(self.order, frames)
            refusal = Refusal(horizon, "embedding")
            # Looking ahead may have stopped short of the step at fault, so bisect.
            while embeddings.drawable + 1 < refusal.step:
                horizon = (embeddings.drawable + 1 + refusal.step) // 2
                if embeddings.draw(horizon) is None:
                    refusal = Refusal(horizon, "embedding")
        except (OutOfSteps, OutOfTime):
            if not refusal:
                raise
            return replace(refusal, earliest=False)
        return refusal

    def fails(self, refusal: Refusal) -> bool:
        """Does that step fail for that cause, whatever the steps before it do?"""
        if refusal.cause == "embedding":
            embeddings = _Embeddings(self.graph, self.order, self.kind, self.steps)
            return embeddings.draw(refusal.step) is None
        step = steps_of(self.order)
        frame = np.flatnonzero(
            (step < refusal.step) & (last_times(self.graph, step) + 1 >= refusal.step)
        )
        if refusal.cause == "width":
            return len(frame) > self.width + 1
        return not _is_of_kind(self.graph.induced(frame), self.kind)


def _is_of_kind(frame: Graph, kind: str) -> bool:
    if kind == "outerplanar":
        return is_planar([*frame.pairs, *((frame.n, vertex) for vertex in range(frame.n))])
    return frame.planar if kind == "planar" else not frame.core(2)


class _Embeddings:
    """The search itself. Steps are counted from 0 here, and `drawable` is how many were drawn."""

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
                for frame, rest in next_frames(
                    embedding, vertex, earlier, self._leaving[now], self._kind, self._steps
                ):
                    self.drawable = max(self.drawable, now + 1)
                    yield frame, (now + 1, rest)
            dead.add((now, mirrored(embedding)))

        path = depth_first((0, empty(self._kind)), children, lambda s: s[0] == horizon, dead)
        return None if path is None else [frame for frame, _ in path]

    def _is_doomed(self, now: int, embedding: Embedding, horizon: int) -> bool:
        """Can some later vertex not reach its neighbours, even after all have left that will?"""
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
            if not share_a_face(embedding, needs[then]):
                return True
        return False
