"""A plan: an order and one drawing. Frames and scenes are views of it, never copies."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from typing import Any, Literal, overload

Point = tuple[int, int]
Attributes = Mapping[str, Any]


@dataclass(frozen=True, slots=True)
class Edge:
    """An edge of the simple graph. `bends` run from source to target."""

    source: Hashable
    target: Hashable
    bends: tuple[Point, ...] = ()
    arrow: Literal["none", "forward", "both"] = "none"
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

    def __len__(self) -> int:
        return len(self.vertices)

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self.vertices)


@dataclass(frozen=True, repr=False)
class Plan:
    """An order and one drawing in which nothing seen together crosses.

    Coordinates are integers, with y growing downwards. `scenes` lists the last step of each
    scene. `width` and `crossings` are claims, which the verifier checks. `by_panels` says that
    the scenes were chosen as panels, so that a sheet should go by scene.
    """

    order: tuple[Hashable, ...]
    positions: Mapping[Hashable, Point]
    edges: tuple[Edge, ...]
    scenes: tuple[int, ...]
    width: int
    lower_bound: int
    crossings: int = 0
    frame_kind: str = "planar"
    method: str = "given"
    layout: str = "map"
    by_panels: bool = False
    name: str = ""
    attributes: Mapping[Hashable, Attributes] = field(default_factory=dict)

    def __repr__(self) -> str:
        return (
            f"<Plan {self.name!r}: {len(self.order)} vertices, {len(self.edges)} edges, "
            f"width {self.width}, {len(self.scenes)} scenes>"
        )

    @property
    def answer(self) -> str:
        return "relaxed" if self.crossings else "found"

    @property
    def optimal(self) -> bool:
        return self.lower_bound == self.width

    def label(self, vertex: Hashable) -> str:
        return str(self.attributes.get(vertex, {}).get("label", vertex))

    def line(self, edge: Edge) -> tuple[Point, ...]:
        """The points of an edge, from its source to its target."""
        return (self.positions[edge.source], *edge.bends, self.positions[edge.target])

    @cached_property
    def lifespans(self) -> Mapping[Hashable, tuple[int, int]]:
        """For each vertex, its own step and the last step at which it is visible."""
        first = {vertex: step for step, vertex in enumerate(self.order, 1)}
        last = dict(first)
        for edge in self.edges:
            last[edge.source] = max(last[edge.source], first[edge.target])
            last[edge.target] = max(last[edge.target], first[edge.source])
        return {vertex: (first[vertex], last[vertex]) for vertex in self.order}

    def edge_lifespan(self, edge: Edge) -> tuple[int, int]:
        """The first and the last step at which both ends are visible."""
        source, target = self.lifespans[edge.source], self.lifespans[edge.target]
        return max(source[0], target[0]), min(source[1], target[1])

    @property
    def frames(self) -> Frames:
        """One frame a step; `frames[0]` is step 1."""
        return Frames(self, range(1, len(self.order) + 1))

    @property
    def scene_frames(self) -> Frames:
        """For each scene, the union of its frames."""
        return Frames(self, self.scenes)

    @cached_property
    def _edges_by_step(self) -> list[list[Edge]]:
        arriving: list[list[Edge]] = [[] for _ in range(len(self.order) + 1)]
        for edge in self.edges:
            arriving[self.edge_lifespan(edge)[0]].append(edge)
        return arriving


class Frames(Sequence[Frame]):
    """The story cut into runs that end at the given steps. Iterate: indexing replays the story."""

    def __init__(self, plan: Plan, last_steps: Sequence[int]) -> None:
        self._plan = plan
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
        first = self._last_steps[index - 1] + 1 if index else 1
        earlier = islice(self._plan.order, first - 1)
        carried = [vertex for vertex in earlier if self._plan.lifespans[vertex][1] >= first]
        return self._frame(carried, first, self._last_steps[index])

    def __iter__(self) -> Iterator[Frame]:
        first = 1
        carried: list[Hashable] = []
        for last in self._last_steps:
            frame = self._frame(carried, first, last)
            yield frame
            carried = [vertex for vertex in frame if self._plan.lifespans[vertex][1] > last]
            first = last + 1

    def _frame(self, carried: Iterable[Hashable], first: int, last: int) -> Frame:
        plan, lifespans = self._plan, self._plan.lifespans
        new = plan.order[first - 1 : last]
        vertices = (*carried, *new)
        edges = tuple(
            edge
            for vertex in vertices
            for edge in plan._edges_by_step[lifespans[vertex][0]]
            if min(lifespans[edge.source][1], lifespans[edge.target][1]) >= first
        )
        leaving = tuple(vertex for vertex in vertices if lifespans[vertex][1] <= last)
        return Frame(first, last, vertices, edges, new, leaving)
