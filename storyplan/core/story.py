"""What a plan and an edge story share: one drawing, and the steps at which its parts are visible.

Frames and scenes are views of a story, never copies.
"""

from __future__ import annotations

import zlib
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, overload

Point = tuple[int, int]
Span = tuple[int, int]  # a first and a last step or scene, counted from 1
Attributes = Mapping[str, Any]

# An edge grazes a vertex when it passes within this share of the drawing's side, unless the vertex
# is within `NEAR_AN_END` of one of the edge's own ends.
GRAZING, NEAR_AN_END = 0.004, 0.02


def _mirrored(*quarter: Point) -> tuple[Point, ...]:
    half = (*quarter, *((-x, y) for x, y in reversed(quarter)))
    return tuple(dict.fromkeys((*half, *((-x, -y) for x, y in half))))


# A convex polygon inscribed in each shape of box, in hundredths of half its width and height.
CORNERS = {
    "rectangle": _mirrored((100, 100)),
    "rounded": _mirrored((100, 70), (90, 100)),
    "ellipse": _mirrored((100, 0), (92, 38), (70, 70), (38, 92), (0, 100)),
    "diamond": _mirrored((100, 0), (0, 100)),
    "hexagon": _mirrored((100, 0), (50, 100)),
    "cylinder": _mirrored((100, 75), (60, 94), (0, 100)),
    "none": _mirrored((100, 50), (80, 100)),
}
BOX_SHAPES = tuple(CORNERS)


@dataclass(frozen=True, slots=True)
class Edge:
    """An edge of the simple graph. `bends` run from source to target.

    `during` holds its scenes in an edge story. `label_at` is the centre of its label, where the
    layout chose one.
    """

    source: Hashable
    target: Hashable
    bends: tuple[Point, ...] = ()
    arrow: Literal["none", "forward", "both"] = "none"
    attributes: Attributes = field(default_factory=dict, hash=False)
    during: Span | None = None
    label_at: Point | None = None


class Box(NamedTuple):
    """The outline that holds a vertex's label, centred on the vertex.

    A hexagon's level sides take the middle half of its width.
    """

    shape: str
    width: float
    height: float


@dataclass(frozen=True)
class Group:
    """Vertices that belong together. `bounds` (left, top, right, bottom) is from the layout."""

    label: str
    members: tuple[Hashable, ...]
    bounds: tuple[int, int, int, int] | None = None
    attributes: Attributes = field(default_factory=dict, hash=False)


@dataclass(frozen=True)
class Frame:
    """What is visible at one step, or at any of a run of steps, counted from 1."""

    first_step: int
    last_step: int
    vertices: tuple[Hashable, ...]
    edges: tuple[Edge, ...]
    new: tuple[Hashable, ...]
    leaving: tuple[Hashable, ...]
    new_edges: tuple[Edge, ...] = ()

    def __len__(self) -> int:
        return len(self.vertices)

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self.vertices)


@dataclass(frozen=True, repr=False, kw_only=True)
class Story:
    """Coordinates are integers, with y growing downwards.

    `boxes` are in the same units, and hold labels of the size `text_size`. `figure` keeps choices
    of looks, such as a title. `assumes` says under what conditions the story's bounds hold, and
    `least_scenes` is such a bound: no story of this kind has fewer scenes. `checksum` is that
    of the places as they were found.
    """

    boxes: Mapping[Hashable, Box] = field(default_factory=dict)
    text_size: float = 0.0
    groups: tuple[Group, ...] = ()
    figure: Attributes = field(default_factory=dict)
    assumes: Attributes = field(default_factory=dict)
    least_scenes: int = 0
    checksum: str = ""

    if TYPE_CHECKING:  # Each kind of story has these, as fields or as properties.

        @property
        def order(self) -> tuple[Hashable, ...]: ...
        @property
        def positions(self) -> Mapping[Hashable, Point]: ...
        @property
        def edges(self) -> tuple[Edge, ...]: ...
        @property
        def scenes(self) -> tuple[int, ...]: ...
        @property
        def crossings(self) -> int: ...
        @property
        def layout(self) -> str: ...
        @property
        def by_panels(self) -> bool: ...
        @property
        def name(self) -> str: ...
        @property
        def attributes(self) -> Mapping[Hashable, Attributes]: ...

    @property
    def answer(self) -> str:
        raise NotImplementedError

    @property
    def step_count(self) -> int:
        raise NotImplementedError

    @cached_property
    def appearances(self) -> Mapping[Hashable, tuple[Span, ...]]:
        """For each vertex, the runs of steps at which it is visible."""
        raise NotImplementedError

    def edge_lifespan(self, edge: Edge) -> Span:
        """The first and the last step at which an edge is visible."""
        raise NotImplementedError

    @property
    def edited(self) -> bool:
        """Whether someone has moved a vertex since the story was found."""
        return self.checksum not in ("", checksum_of(self))

    def label(self, vertex: Hashable) -> str:
        return str(self.attributes.get(vertex, {}).get("label", vertex))

    def line(self, edge: Edge) -> tuple[Point, ...]:
        """The points of an edge, from its source to its target."""
        return (self.positions[edge.source], *edge.bends, self.positions[edge.target])

    @property
    def frames(self) -> Frames:
        """One frame a step; `frames[0]` is step 1."""
        return Frames(self, range(1, self.step_count + 1))

    @property
    def scene_frames(self) -> Frames:
        """For each scene, the union of its frames."""
        return Frames(self, self.scenes)

    @cached_property
    def _arrivals(self) -> tuple[list[list[_Stay]], list[list[_Stay]]]:
        """The vertices, and the edges, that appear at each step."""
        vertices: list[list[_Stay]] = [[] for _ in range(self.step_count + 1)]
        edges: list[list[_Stay]] = [[] for _ in vertices]
        for vertex in self.order:
            for first, last in self.appearances[vertex]:
                vertices[first].append((vertex, last))
        for edge in self.edges:
            first, last = self.edge_lifespan(edge)
            edges[first].append((edge, last))
        return vertices, edges


def checksum_of(story: Story) -> str:
    return f"{zlib.crc32(repr(sorted(map(tuple, story.positions.values()))).encode()):08x}"


_Stay = tuple[Any, int]  # a vertex or an edge, and the step after which it leaves


class Frames(Sequence[Frame]):
    """The story cut into runs that end at the given steps. Iterate: indexing replays the story."""

    def __init__(self, story: Story, last_steps: Sequence[int]) -> None:
        self._story = story
        self._last_steps = last_steps

    def __len__(self) -> int:
        return len(self._last_steps)

    @overload
    def __getitem__(self, index: int) -> Frame: ...
    @overload
    def __getitem__(self, index: slice) -> list[Frame]: ...
    def __getitem__(self, index: int | slice) -> Frame | list[Frame]:
        if isinstance(index, slice):
            return [self[i] for i in range(len(self))[index]]
        index = range(len(self))[index]
        return list(self._replay(self._last_steps[max(0, index - 1) : index + 1]))[-1]

    def __iter__(self) -> Iterator[Frame]:
        return self._replay(self._last_steps)

    def _replay(self, last_steps: Sequence[int]) -> Iterator[Frame]:
        first, vertices, edges = 1, list[_Stay](), list[_Stay]()
        for last in last_steps:
            new, new_edges = (
                [stay for step in arrivals[first : last + 1] for stay in step]
                for arrivals in self._story._arrivals
            )
            vertices = [stay for stay in vertices if stay[1] >= first] + new
            edges = [stay for stay in edges if stay[1] >= first] + new_edges
            leaving = [stay for stay in vertices if stay[1] <= last]
            parts = (vertices, edges, new, leaving, new_edges)
            yield Frame(first, last, *(tuple(item for item, _ in part) for part in parts))
            first = last + 1
