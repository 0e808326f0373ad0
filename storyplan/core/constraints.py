"""What the author asked for, in the numbers that all searches use.

One `Constraints` travels from the options to every method and to the verifier.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from storyplan.core.story import Box, Point

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from storyplan.core.draft import Drawing
    from storyplan.core.graph import Floats, Ints

Size = tuple[float, float]


@dataclass(frozen=True)
class Room:
    """What the picture needs of the layout, by the caller's own vertices. Sizes are in em.

    `labels` stand beside their vertices. `aspect` is the width over the height of a panel.
    `compact` asks Graphviz for small boxes and gaps, where the file names none.
    """

    labels: Mapping[Hashable, Size] = field(default_factory=dict)
    boxes: Mapping[Hashable, Box] = field(default_factory=dict)
    edge_labels: Mapping[tuple[Hashable, Hashable], Size] = field(default_factory=dict)
    aspect: float | None = None
    compact: bool = False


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
class Labels:
    """Widths and heights in em, a row a vertex or an edge, and zero where there is no label.

    `shapes` has the shape of each vertex's box, or "" where its label stands beside it.
    """

    of_vertices: Floats
    of_edges: Floats
    shapes: Sequence[str]

    @property
    def boxed(self) -> bool:
        return any(self.shapes)

    @property
    def box_sizes(self) -> Floats:
        return self.of_vertices * [[bool(shape)] for shape in self.shapes]


@dataclass(frozen=True)
class GivenDrawing:
    """The author's drawing in whole coordinates, with what Graphviz placed besides.

    Boxes hold text of `text_size`, and are left out if that is 0.
    """

    drawing: Drawing
    text_size: float = 0.0
    boxes: Floats | None = None
    label_places: Mapping[int, Point] = field(default_factory=dict)
    group_bounds: Mapping[int, tuple[int, int, int, int]] = field(default_factory=dict)


@dataclass(frozen=True)
class Constraints:
    """`groups` numbers each vertex's group, or is -1. They stay together in place, and with
    `groups_in_time` in the order too. `one_way` marks the edges that lead only to their target.
    `may_give_up` says that an edge story is preferred to a plan that needs the last resorts.
    """

    frames: str = "planar"
    max_width: int | None = None
    panels: int | Literal["fewest"] | None = None
    allow_crossings: bool = False
    order: Ints | None = None
    precedence: Precedence | None = None
    one_way: NDArray[np.bool_] | None = None
    given: GivenDrawing | None = None
    groups: Ints | None = None
    groups_in_time: bool = False
    labels: Labels | None = None
    aspect: float | None = None
    may_give_up: bool = False

    @property
    def most_panels(self) -> int | None:
        return self.panels if isinstance(self.panels, int) else None

    @property
    def any_order(self) -> bool:
        return self.order is None and not self.precedence and not self.groups_in_time
