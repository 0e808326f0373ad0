"""What both kernels share: removing vertices in rounds, and putting them back into a drawing.

Putting back rests on one fact. If `gap` is the least distance between things seen together, then
whatever stays within a third of it from a vertex or an edge meets nothing else.
"""

import cmath
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from storyplan.core.budget import Budget
from storyplan.core.draft import Draft, Drawing
from storyplan.core.graph import Graph, ints
from storyplan.core.layout.anneal.problem import Problem
from storyplan.core.layout.anneal.stages import LOOSEN
from storyplan.core.layout.anneal.state import State
from storyplan.core.layout.relax import relax
from storyplan.core.order.trees import heavy_last

_TINY_GAP = 1e-3  # of the side; putting back shrinks the gap, which rounding must not close
Remaining = dict[int, set[int]]


class Sketch:
    """A drawing of part of a graph that can grow. Points are complex numbers."""

    def __init__(self, graph: Graph, draft: Draft, names: Sequence[int], budget: Budget) -> None:
        self.graph, self.budget, self.rng = graph, budget, budget.rng(3)
        self._load(draft.drawing, draft, names)

    def _load(self, drawing: Drawing, draft: Draft, names: Sequence[int]) -> None:
        self.order = [names[vertex] for vertex in draft.order]
        self.places = dict(zip(names, (drawing.places @ [1, 1j]).tolist(), strict=True))
        self.bends: dict[tuple[int, int], list[complex]] = {}
        for edge, bends in drawing.bends.items():
            source, target = draft.graph.pairs[edge]
            self.set_bends(names[source], names[target], (bends @ [1, 1j]).tolist())

    def set_bends(self, source: int, target: int, bends: list[complex]) -> None:
        self.bends[source, target], self.bends[target, source] = bends, bends[::-1]

    def line(self, source: int, target: int) -> list[complex]:
        return [self.places[source], *self.bends.get((source, target), ()), self.places[target]]

    def neighbours(self, vertex: int) -> list[int]:
        return [other for other in self.graph.neighbours[vertex] if other in self.places]

    def insert(self, followers: dict[int, list[int]]) -> None:
        """Let each list of vertices appear right after its key."""
        self.order = [v for leader in self.order for v in (leader, *followers.get(leader, ()))]

    def draft(self) -> Draft:
        names = sorted(self.order)
        graph = self.graph if len(names) == self.graph.n else self.graph.induced(names)
        bends = {
            edge: _xy(points)
            for edge, (source, target) in enumerate(graph.pairs)
            if (points := self.bends.get((names[source], names[target])))
        }
        drawing = Drawing(_xy([self.places[name] for name in names]), bends)
        return Draft(graph, np.searchsorted(names, ints(self.order)), drawing, layout="grid")

    def gap(self, may_move: bool = True) -> float:
        """The least distance between things seen together, after a relaxing if it has got tiny."""
        draft = self.draft()
        stage = Problem(draft.graph, self.budget, stage_width=draft.width)
        gap = State(stage, draft.drawing, draft.order, self.rng).gap(draft.drawing.side)
        if may_move and gap < _TINY_GAP * draft.drawing.side:
            state = relax(stage, draft.drawing, draft.order, stage=LOOSEN)
            self._load(state.drawing, draft, sorted(self.order))
            return state.gap()
        return gap


def _xy(points: Iterable[complex]) -> np.ndarray:
    return np.array([(point.real, point.imag) for point in points])


PutBack = Callable[[Sketch], None]
Rule = Callable[[Remaining], PutBack | None]


@dataclass(frozen=True)
class Kernel:
    graph: Graph
    names: list[int]  # the vertex of the whole graph that each of the kernel's stands for
    whole: Graph
    rounds: list[PutBack]

    def put_back(self, draft: Draft, budget: Budget) -> Draft:
        """A valid draft of the whole graph, not yet a readable one."""
        sketch = Sketch(self.whole, draft, self.names, budget)
        for put_back in reversed(self.rounds):
            put_back(sketch)
        return sketch.draft()


def reduce(graph: Graph, rules: Sequence[Rule], budget: Budget) -> Kernel:
    """Apply the rules until none removes a vertex."""
    remaining = {vertex: set(around) for vertex, around in enumerate(graph.neighbours)}
    rounds = []
    while put_back := next(filter(None, (rule(remaining) for rule in rules)), None):
        budget.check()
        rounds.append(put_back)
    return Kernel(graph.induced(list(remaining)), list(remaining), graph, rounds)


def remove(remaining: Remaining, vertices: Iterable[int]) -> None:
    for vertex in vertices:
        for other in remaining.pop(vertex):
            remaining[other].remove(vertex)


def strip_trees(remaining: Remaining) -> PutBack | None:
    """Rules R.1 and R.A: remove vertices of degree 1, again and again."""
    parents = {}
    leaves = [vertex for vertex, around in remaining.items() if len(around) == 1]
    for leaf in leaves:
        if remaining[leaf]:
            (parents[leaf],) = remaining[leaf]
            remove(remaining, [leaf])
            if len(remaining[parents[leaf]]) == 1:
                leaves.append(parents[leaf])
    return (lambda sketch: _put_back_trees(sketch, parents)) if parents else None


def _put_back_trees(sketch: Sketch, parents: dict[int, int]) -> None:
    """Each tree is told whole right after its root, on a tiny ladder in the root's widest angle.

    A light child stands a rung above its parent. The heavy child, after which the parent leaves,
    takes the other end of the parent's rung.
    """
    reach = sketch.gap() / 3 / (len(parents).bit_length() + 2)
    roots = sorted({parent for parent in parents.values() if parent not in parents})
    wedges = {root: _widest_angle(sketch, root) for root in roots}
    order = heavy_last(parents | dict.fromkeys(roots, -1), [*roots, *reversed(parents)])
    heavy = {parents[vertex]: vertex for vertex in order if vertex in parents}
    followers: dict[int, list[int]] = {}
    rungs: dict[int, tuple[int, int]] = {}
    for vertex in order:
        if vertex not in parents:
            root, followers[vertex] = vertex, []
            continue
        rung, side = rungs.get(parents[vertex], (0, 1))
        rungs[vertex] = (
            (rung, -side) if rung and heavy[parents[vertex]] == vertex else (rung + 1, 1)
        )
        (rung, side), (middle, angle) = rungs[vertex], wedges[root]
        offset = complex(rung, side * min(0.4, angle / 4))
        sketch.places[vertex] = sketch.places[root] + cmath.rect(reach, middle) * offset
        followers[root].append(vertex)
    sketch.insert(followers)


def _widest_angle(sketch: Sketch, vertex: int) -> tuple[float, float]:
    """The middle and the size of the widest angle between the edges of a vertex."""
    lines = [sketch.line(vertex, other) for other in sketch.neighbours(vertex)]
    angles = sorted(cmath.phase(line[1] - line[0]) for line in lines) or [0.0]
    low, high = max(pairwise([*angles, angles[0] + math.tau]), key=lambda ends: ends[1] - ends[0])
    return (low + high) / 2, high - low
