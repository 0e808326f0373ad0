"""What the author asked for, in the numbers that all searches use.

One `Constraints` travels from the options to every method and to the verifier.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from storyplan.core.story import Box

if TYPE_CHECKING:
    from storyplan.core.graph import Floats, Ints

Size = tuple[float, float]


@dataclass(frozen=True)
class Room:
    """What the picture needs of the layout, by the caller's own vertices. Sizes are in em.

    `labels` stand beside their vertices. `aspect` is the width over the height of a panel.
    """

    labels: Mapping[Hashable, Size] = field(default_factory=dict)
    boxes: Mapping[Hashable, Box] = field(default_factory=dict)
    edge_labels: Mapping[tuple[Hashable, Hashable], Size] = field(default_factory=dict)
    aspect: float | None = None


@dataclass(frozen=True)
class Precedence:
    """Vertex v may appear only after at least one of `leaders[v]`, unless it has none.

    Leaders are neighbours, and some order always obeys. The story opens with `first`, if given.
    """

    leaders: Sequence[Sequence[int]]
    first: int | None = None

    def first_breach(self, order: Iterable[int]) -> int | None:
        """The first vertex of an order that comes too soon."""
        seen: set[int] = set()
        for vertex in order:
            unled = self.leaders[vertex] and seen.isdisjoint(self.leaders[vertex])
            if unled or (not seen and self.first not in (None, vertex)):
                return vertex
            seen.add(vertex)
        return None


@dataclass(frozen=True)
class Constraints:
    """Arrays have a row a vertex. Sizes are in em, and zero where a vertex has no such thing."""

    frames: str = "planar"
    max_width: int | None = None
    order: Ints | None = None
    precedence: Precedence | None = None
    labels: Floats | None = None
