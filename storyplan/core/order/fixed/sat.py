"""Exact answers for a fixed drawing: is there a plan in so many scenes, and is there any at all?

For scenes, a variable says that a vertex has appeared by a scene, and another that it is visible
there. For any order, lifespans that meet in pairs share a step, so in each clash some vertex must
leave before another appears. A variable for each such pair says so, and an order exists exactly
when they can be chosen with no cycle of "before". Cycles, and for a precedence circles of leaders,
are ruled out as they turn up. Work is counted in the solver's conflicts.
"""

from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import Any

import networkx as nx
import numpy as np

from storyplan.core.budget import Budget, OutOfSteps
from storyplan.core.constraints import Precedence
from storyplan.core.graph import Graph, Ints, ints

_CONFLICTS, _CONFLICTS_A_SLICE = 30_000, 2000  # for one question: about a second
_ROUNDS = 400  # of adding clauses and solving again
_CYCLES_A_ROUND = 60  # more mean fewer rounds, each longer


class Solver:
    def __init__(self, budget: Budget) -> None:
        from pysat.solvers import Glucose4

        self.inner: Any = Glucose4()
        self._budget, self._rounds = budget, int(_ROUNDS * budget.scale)

    def add(self, *literals: Any) -> None:
        """One clause for each entry of these arrays, which have the same shape."""
        self.inner.append_formula(np.stack(literals, -1).reshape(-1, len(literals)).tolist())

    def model(self, assumptions: Sequence[int] = ()) -> np.ndarray | None:
        """The truth of each variable, by its number; None if there is no model."""
        self._rounds -= 1
        most = _CONFLICTS * self._budget.scale
        while self._rounds >= 0 and self.inner.accum_stats()["conflicts"] < most:
            self._budget.check()
            self.inner.conf_budget(_CONFLICTS_A_SLICE)
            if (solved := self.inner.solve_limited(assumptions)) is not None:
                return ints([0, *self.inner.get_model()]) > 0 if solved else None
        raise OutOfSteps


def scenes_by_sat(
    graph: Graph, clashes: Ints, scenes: int, precedence: Precedence | None, budget: Budget
) -> Ints | None:
    """A scene for each vertex, or None when so many do not suffice. May raise `OutOfSteps`."""
    by, visible = 1 + np.arange(2 * graph.n * scenes).reshape(2, graph.n, scenes)
    clashing = np.unique(clashes)
    arcs = np.concatenate((graph.edges, graph.edges[:, ::-1], np.column_stack((clashing,) * 2)))
    vertex, awaited = arcs[np.isin(arcs[:, 0], clashing)].T
    solver = Solver(budget)
    solver.add(by[:, -1])
    solver.add(-by[:, :-1], by[:, 1:])
    solver.add(-by[clashing, 0], visible[clashing, 0])
    solver.add(-by[vertex, 1:], by[awaited, :-1], visible[vertex, 1:])
    solver.add(*(-visible[members] for members in clashes.T))
    if precedence:
        solver.inner.append_formula(_led([[v] for v in range(graph.n)], precedence, by))
        if precedence.first is not None:
            solver.inner.add_clause([int(by[precedence.first, 0])])
    while (model := solver.model()) is not None:
        scene = model[by].argmax(axis=1)
        circles = list(_unled_sets(precedence, scene)) if precedence else []
        if not (circles and precedence):
            return scene
        solver.inner.append_formula(_led(circles, precedence, by))
    return None


def _led(sets: list[list[int]], precedence: Precedence, by: Ints) -> list[list[int]]:
    """Clauses by which no vertex of a set appears before some leader from outside it."""
    clauses = []
    for members in sets:
        if outside := sorted({u for v in members for u in precedence.leaders[v]} - set(members)):
            for vertex in members:
                clauses += np.vstack((-by[vertex], by[outside])).T.tolist()
    return clauses


def _unled_sets(precedence: Precedence, scene: Ints) -> Iterator[list[int]]:
    """Sets of vertices in one scene that have only each other for leaders."""
    arcs = nx.empty_graph(len(scene), nx.DiGraph)
    for vertex, leaders in enumerate(precedence.leaders):
        arcs.add_edges_from((u, vertex) for u in leaders if scene[u] <= scene[vertex])
    parts = nx.condensation(arcs)
    for part, members in parts.nodes(data="members"):
        if len(members) > 1 and not parts.in_degree(part):
            yield sorted(members)


def hopeless_clash(graph: Graph, clashes: Ints) -> list[int] | None:
    """A clash whose vertices are all adjacent, and so are all seen when the last appears."""
    ends = np.sort(graph.edges, axis=1) @ (graph.n, 1)
    one, other = clashes[:, [0, 0, 0, 1, 1, 2]], clashes[:, [1, 2, 3, 2, 3, 3]]
    keys = np.minimum(one, other) * graph.n + np.maximum(one, other)
    cliques = clashes[((one == other) | np.isin(keys, ends)).all(axis=1)]
    return sorted(set(cliques[0].tolist())) if len(cliques) else None


def order_or_witness(graph: Graph, clashes: Ints, budget: Budget) -> tuple[Ints | None, list[int]]:
    """An order that hides every clash, or else vertices whose own clashes no order can hide."""
    if clique := hopeless_clash(graph, clashes):
        return None, clique
    solver, variable = Solver(budget), dict[tuple[int, int], int]()
    switches, choices = list(range(1, len(clashes) + 1)), []
    for switch, clash in zip(switches, clashes.tolist(), strict=True):
        pairs = [(a, b) for a, b in permutations(set(clash), 2) if b not in graph.neighbours[a]]
        numbers = [variable.setdefault(pair, len(clashes) + len(variable) + 1) for pair in pairs]
        solver.inner.add_clause([-switch, *numbers])
        choices.append(pairs)
    while (model := solver.model(switches)) is not None:
        # Node v is the step at which v appears, and node ~v the moment at which it leaves.
        before = nx.empty_graph(graph.n, nx.DiGraph)
        for pairs in choices:
            leaver, comer = next(pair for pair in pairs if model[variable[pair]])
            before.add_edges_from((v, ~leaver) for v in (leaver, *graph.neighbours[leaver]))
            before.add_edge(~leaver, comer)
        if nx.is_directed_acyclic_graph(before):
            return ints([v for v in nx.lexicographical_topological_sort(before) if v >= 0]), []
        for cycle in _short_cycles(before):
            solver.inner.add_clause([-variable[~a, b] for a, b in cycle if a < 0])
    core = sorted(solver.inner.get_core())
    return None, np.unique(clashes[ints(core) - 1]).tolist()


def _short_cycles(graph: nx.DiGraph) -> Iterator[list[tuple[int, int]]]:
    part = {v: i for i, some in enumerate(nx.strongly_connected_components(graph)) for v in some}
    arcs = [(a, b) for a, b in graph.edges if a < 0 and part[a] == part[b]]
    for a, b in arcs[:: 1 + len(arcs) // _CYCLES_A_ROUND]:
        yield list(nx.utils.pairwise(nx.shortest_path(graph, b, a), cyclic=True))
