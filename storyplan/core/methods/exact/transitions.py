"""From the embedding of the waiting vertices to those of the next frame."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

from storyplan.core.budget import Steps
from storyplan.core.graph import Ints
from storyplan.core.methods.exact.embedding import (
    INFINITY,
    Embedding,
    insertions,
    vertices_of,
    without,
)

_STEPS_A_STATE, _STEPS_A_FRAME = 2, 8  # what each costs, in steps of some microseconds


@dataclass(frozen=True)
class EmbeddedOrder:
    """An order, and the embedding of each frame."""

    order: Ints
    frames: list[Embedding]

    @property
    def width(self) -> int:
        visible = (vertices_of(chain(*frame)) - {INFINITY} for frame in self.frames)
        return max(map(len, visible), default=0) - 1


def share_a_face(embedding: Embedding, vertices: list[int]) -> bool:
    return any(vertices_of(face).issuperset(vertices) for face in embedding)


def next_frames(
    state: Embedding,
    vertex: int,
    neighbours: list[int],
    leaving: list[int],
    kind: str,
    steps: Steps,
) -> Iterator[tuple[Embedding, Embedding]]:
    """Each way to draw the next frame, with what remains of it afterwards."""
    steps.spend(_STEPS_A_STATE)
    for frame in insertions(state, vertex, neighbours, kind):
        steps.spend(_STEPS_A_FRAME)
        yield frame, without(frame, leaving)
        # However a vertex that leaves at once was drawn, the same remains.
        if vertex in leaving:
            return
