"""The scenes of an edge story while they are chosen."""

import numpy as np

from storyplan.core.budget import Budget
from storyplan.core.compiled import random_state
from storyplan.core.edges.colouring import ClashLists, Colouring, SceneWeights, colour
from storyplan.core.edges.flow import Flow
from storyplan.core.graph import Floats, Graph, Ints, grouped, ints
from storyplan.core.layout.clashes import Clashes

_FIRST_ROOM = 8  # scenes that first fit starts with room for; it doubles as needed
_CLASHES_A_SLICE = 10_000_000


class EdgeScenes:
    """`scene[e]` counts from 0. No scene is ever left without an edge."""

    def __init__(
        self, graph: Graph, flow: Flow, groups: Ints | None, budget: Budget, number: int = 0
    ) -> None:
        self.graph, self.flow, self.budget = graph, flow, budget
        self.least = 1  # scenes that are proved to be needed
        self.rng = budget.rng(10, number)
        self._random = random_state(self.rng)
        self._incident = grouped(graph.edges.ravel(), np.arange(2 * graph.m) // 2, graph.n)
        ends = np.full((graph.m, 2), -1) if groups is None else groups[graph.edges]
        self._group = np.where(ends[:, 0] == ends[:, 1], ends[:, 0], -1)
        self._shares = np.append(1 / np.maximum(1, np.bincount(self._group + 1)[1:]), 0.0)
        self._middles = np.zeros((graph.m, 2))
        self._turns = np.argsort(flow.sequence) / graph.m if flow.binds else np.empty(0)
        self.movable = flow.sequence[int(flow.opens) :]
        self.set(np.full(graph.m, -1), _FIRST_ROOM)

    @property
    def scene(self) -> Ints:
        return self._state.scene

    @property
    def count(self) -> int:
        return len(self._state.sizes)

    @property
    def sizes(self) -> Ints:
        return self._state.sizes

    @property
    def present(self) -> np.ndarray:
        """Whether each vertex is in each scene."""
        return self._state.present > 0

    def set(self, scene: Ints, count: int = 0) -> None:
        graph, placed, count = self.graph, scene >= 0, count or int(scene.max()) + 1
        present = np.zeros((graph.n, count), np.int32)
        np.add.at(present, (graph.edges[placed], scene[placed, None]), 1)
        present[graph.degrees == 0, 0] = 1
        shares, group = np.zeros((len(self._shares), count)), self._group[placed]
        np.add.at(shares, (group, scene[placed]), self._shares[group])
        self._state = Colouring(
            graph.edges, scene.copy(), np.bincount(scene[placed], minlength=count), present,
            self._group, shares, self._shares, self._middles, np.zeros((count, 2)),
            *self._incident, self.flow.needs, self.flow.reaches, self._turns,
        )  # fmt: skip

    def use(self, clashes: Clashes, places: Floats) -> None:
        """Take the clashes of the drawing as it now is."""
        graph, n = self.graph, self.graph.n
        # The first edge must be in the first scene, whatever lone vertex it passes.
        opening = clashes.other == n + self.flow.sequence[0]
        opening[opening] = np.isin(clashes.one[opening], np.flatnonzero(graph.degrees == 0))
        self.clashes = one, other, fault, cost = clashes.where((clashes.other >= n) & ~opening)
        self._faults = one[fault], other[fault] - n
        start, rows = grouped(np.append(one, other), np.arange(2 * len(one)), n + graph.m)
        partners = np.append(other, one).astype(np.int32)[rows]
        rows %= max(1, len(one))
        self.lists = ClashLists(start, partners, fault[rows], cost[rows])
        middles = places[graph.edges].mean(axis=1)
        self._middles[:] = middles / max(1e-9, middles.var(axis=0).sum() ** 0.5)

    def first_fit(self) -> None:
        """Each edge in turn takes the first scene that it can."""
        self.set(np.full(self.graph.m, -1), _FIRST_ROOM)
        left = self.flow.sequence
        while len(left := left[self._colour(left, SceneWeights(), 0.0) :]):
            self.set(self.scene, 2 * self.count)
        self.set(np.unique(self.scene, return_inverse=True)[1])

    def visit(self, weights: SceneWeights, temperature: float, edges: Ints | None = None) -> None:
        state, edges = self._state, self.movable if edges is None else edges
        for axis in (0, 1):
            sums = np.bincount(state.scene, state.middles[:, axis], self.count)
            state.centres[:, axis] = sums / np.maximum(1, state.sizes)
        size = 1 + _CLASHES_A_SLICE * self.graph.m // (len(self.lists.other) + self.graph.m)
        for start in range(0, len(edges), size):
            self.budget.check()
            self._colour(edges[start : start + size], weights, temperature)

    def _colour(self, edges: Ints, weights: SceneWeights, temperature: float) -> int:
        totals = np.empty((self.count, 2))
        return colour(self._state, self.lists, weights, temperature, edges, totals, self._random)

    def at_fault(self) -> Ints:
        """The edges that are shown with something that they must not be."""
        (item, edge), n, scene = self._faults, self.graph.n, self.scene
        is_vertex, own = item < n, scene[edge]
        shown = np.where(
            is_vertex,
            self._state.present[item * is_vertex, own] > 0,
            scene[(item - n) * ~is_vertex] == own,
        )
        grazed = item[shown & is_vertex] * self.count + own[shown & is_vertex]
        holding = np.isin(self.graph.edges * self.count + scene[:, None], grazed).any(axis=1)
        return np.unique(
            np.concatenate((edge[shown], item[shown & ~is_vertex] - n, np.flatnonzero(holding)))
        )

    def merge(self, fewer: int = 1) -> None:
        """Join the smallest scenes to those before them, which keeps every edge after its tail."""
        kept = np.ones(self.count, np.int64)
        kept[1 + np.argsort(self.sizes[1:], kind="stable")[:fewer]] = 0
        self.set((np.cumsum(kept) - 1)[self.scene])

    def split(self, count: int) -> None:
        """Halve the largest scene, again and again, until there are so many."""
        rank = np.argsort(self.flow.sequence)
        while self.count < count and self.sizes.max() > 1:
            largest, scene = int(self.sizes.argmax()), self.scene
            later = rank > np.median(rank[scene == largest])
            self.set(ints(scene + ((scene > largest) | ((scene == largest) & later))))
