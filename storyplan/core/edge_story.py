"""An edge story: one drawing, and a row of crossing-free scenes in which each edge has its run.

A vertex shows wherever one of its edges does. Steps only pace an animation: each scene's new edges
come a few at a time, in the order in which the story lists them.
"""

from bisect import bisect_left
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from storyplan.core.story import Attributes, Edge, Point, Span, Story

# A step brings up to this many edges of one vertex: more is quicker, and harder to follow.
_EDGES_A_STEP = 3
# A large story takes longer strides, so that its animation has about this many steps.
_MOST_STEPS = 150


@dataclass(frozen=True, repr=False)
class EdgeStory(Story):
    """One drawing and a row of crossing-free scenes. Each edge is shown `during` some of them."""

    positions: Mapping[Hashable, Point]
    edges: tuple[Edge, ...]
    scene_count: int
    layout: str = "map"
    name: str = ""
    attributes: Mapping[Hashable, Attributes] = field(default_factory=dict)

    def __repr__(self) -> str:
        return (
            f"<EdgeStory {self.name!r}: {len(self.positions)} vertices, {len(self.edges)} edges, "
            f"{self.scene_count} scenes>"
        )

    @property
    def answer(self) -> str:
        return "edge-story"

    @property
    def crossings(self) -> int:
        return 0

    @property
    def by_panels(self) -> bool:
        return True

    @cached_property
    def order(self) -> tuple[Hashable, ...]:
        """The vertices as they first appear."""
        return tuple(sorted(self.positions, key=lambda vertex: self.appearances[vertex][0][0]))

    @property
    def scenes(self) -> tuple[int, ...]:
        """The last step of each scene."""
        return self._pacing[1]

    @property
    def step_count(self) -> int:
        return self.scenes[-1] if self.scenes else 0

    def edge_lifespan(self, edge: Edge) -> Span:
        return self._pacing[0][edge.source, edge.target], self.scenes[scenes_of(edge)[1] - 1]

    @cached_property
    def appearances(self) -> Mapping[Hashable, tuple[Span, ...]]:
        """A vertex that is in two scenes in a row stays on between them."""
        runs: dict[Hashable, list[Span]] = {vertex: [] for vertex in self.positions}
        for edge in sorted(self.edges, key=self.edge_lifespan):
            first, last = self.edge_lifespan(edge)
            for own in (runs[edge.source], runs[edge.target]):
                if own and bisect_left(self.scenes, own[-1][1]) + 2 >= scenes_of(edge)[0]:
                    own[-1] = own[-1][0], max(own[-1][1], last)
                else:
                    own.append((first, last))
        return {vertex: tuple(own) or ((1, self.scenes[0]),) for vertex, own in runs.items()}

    @cached_property
    def _pacing(self) -> tuple[dict[tuple[Hashable, Hashable], int], tuple[int, ...]]:
        """The step of each edge, and the last step of each scene."""
        new: list[list[Edge]] = [[] for _ in range(self.scene_count)]
        for edge in self.edges:
            new[scenes_of(edge)[0] - 1].append(edge)
        stride = max(_EDGES_A_STEP, len(self.edges) // _MOST_STEPS)
        steps, ends, step = {}, [], 0
        for edges in new:
            step, count, common = step + 1, 0, set[Hashable]()
            for edge in edges:
                own = {edge.source, edge.target}
                if count == stride or (count and stride == _EDGES_A_STEP and not common & own):
                    step, count = step + 1, 0
                common, count = common & own if count else own, count + 1
                steps[edge.source, edge.target] = step
            ends.append(step)
        return steps, tuple(ends)


def scenes_of(edge: Edge) -> Span:
    assert edge.during is not None
    return edge.during
