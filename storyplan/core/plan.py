"""A plan: an order and one drawing. A vertex stays until its last neighbour has appeared."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from storyplan.core.story import Attributes, Edge, Point, Span, Story


@dataclass(frozen=True, repr=False)
class Plan(Story):
    """An order and one drawing in which nothing seen together crosses.

    `scenes` lists the last step of each scene. `width` and `crossings` are claims, which the
    verifier checks. `by_panels` says that the scenes were chosen as panels, so that a sheet
    should go by scene.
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

    @property
    def step_count(self) -> int:
        return len(self.order)

    @cached_property
    def lifespans(self) -> Mapping[Hashable, Span]:
        """For each vertex, its own step and the last step at which it is visible."""
        first = {vertex: step for step, vertex in enumerate(self.order, 1)}
        last = dict(first)
        for edge in self.edges:
            last[edge.source] = max(last[edge.source], first[edge.target])
            last[edge.target] = max(last[edge.target], first[edge.source])
        return {vertex: (first[vertex], last[vertex]) for vertex in self.order}

    @cached_property
    def appearances(self) -> Mapping[Hashable, tuple[Span, ...]]:
        return {vertex: (span,) for vertex, span in self.lifespans.items()}

    def edge_lifespan(self, edge: Edge) -> Span:
        """The first and the last step at which both ends are visible."""
        source, target = self.lifespans[edge.source], self.lifespans[edge.target]
        return max(source[0], target[0]), min(source[1], target[1])
