"""Whether so many scenes suffice for the edges of a fixed drawing, by a SAT solver."""

from contextlib import suppress

import numpy as np

from storyplan.core.budget import OutOfSteps
from storyplan.core.edges.scenes import EdgeScenes
from storyplan.core.graph import Ints
from storyplan.core.order.fixed.sat import Solver

_OPENING_EDGES = 8


def edge_scenes_by_sat(scenes: EdgeScenes, count: int, rivals: Ints) -> Ints | None:
    """A scene for each edge, or None if there is no way. May raise `OutOfSteps`.

    `rivals` are edges that all cross each other. Where scenes can be exchanged freely, giving
    them the first ones spares the solver every other way to say the same.
    """
    graph, flow, solver = scenes.graph, scenes.flow, Solver(scenes.budget)
    shown = 1 + np.arange((graph.n + graph.m) * count).reshape(-1, count)
    of_edges, alone = shown[graph.n :], np.flatnonzero(graph.degrees == 0)
    one, other = np.unique(np.column_stack(scenes.clashes.faults()[:2]), axis=0).T
    solver.add(*of_edges.T)
    solver.add(-shown[one], -shown[other])
    solver.add(shown[alone, 0])
    for ends in graph.edges.T:
        solver.add(-of_edges, shown[ends])
    if flow.opens:
        solver.add(of_edges[flow.sequence[:1], 0])
    if not (flow.binds or len(alone)):
        solver.add(of_edges[rivals, np.arange(len(rivals))])
    for edge in np.flatnonzero(flow.needs >= 0):
        leading = of_edges[flow.reaches == flow.needs[edge]].T
        clauses = [[-own, *leading[: k + 1].flat] for k, own in enumerate(of_edges[edge])]
        solver.inner.append_formula([list(map(int, clause)) for clause in clauses])
    if (model := solver.model()) is None:
        return None
    # Where it costs no scene, the story opens with the first source that the graph lists.
    opening: list[int] = []
    with suppress(OutOfSteps):
        for edge in flow.sequence[: _OPENING_EDGES * flow.binds]:
            if (better := solver.model([*opening, int(of_edges[edge, 0])])) is not None:
                model, opening = better, [*opening, int(of_edges[edge, 0])]
    return np.unique(model[of_edges].argmax(axis=1), return_inverse=True)[1]
