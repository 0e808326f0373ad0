"""Bipartite graphs: one side is fixed, and the other comes and goes one vertex at a time.

A flexible vertex appears after all its neighbours, so it is visible for one step, and every frame
is a star among loose points. That is a forest, and with each side on a line of its own no edge
passes through a vertex.
"""

import numpy as np

from storyplan.core.draft import Draft, Drawing
from storyplan.core.graph import Graph, Ints, ints
from storyplan.core.order.width import width_of


def construct(graph: Graph, side: list[bool], guide: Ints) -> Draft:
    """Flexible vertices come as they do in `guide`, and fixed ones when they are first needed."""
    choices = [(_order(graph, side, guide, flexible), flexible) for flexible in (True, False)]
    order, flexible = min(choices, key=lambda choice: width_of(graph, choice[0]))
    on_top = np.array(side)[order] == flexible
    places = np.empty((graph.n, 2))
    for row, vertices in ((0, order[on_top]), (graph.n // 2 + 1, order[~on_top])):
        places[vertices, 0] = 2 * np.arange(len(vertices)) - len(vertices)
        places[vertices, 1] = row
    return Draft(graph, order, Drawing(places), "bipartite", "grid")


def _order(graph: Graph, side: list[bool], guide: Ints, flexible: bool) -> Ints:
    order: dict[int, None] = {}
    for vertex in guide.tolist():
        if side[vertex] == flexible or not graph.neighbours[vertex]:
            order |= dict.fromkeys([*graph.neighbours[vertex], vertex])
    return ints(list(order))
