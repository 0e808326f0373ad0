"""Planar graphs (Theorem 1): any order will do, so framewidth equals pathwidth.

Every frame is part of one crossing-free drawing of the whole graph.
"""

import networkx as nx

from storyplan.core.draft import Draft, Drawing
from storyplan.core.graph import Graph, Ints
from storyplan.core.layout.initial.grid import on_grid
from storyplan.core.layout.initial.tutte import at_centres


def construct(graph: Graph, order: Ints) -> Draft:
    """The paper's plan for a planar graph and any order, on the grid."""
    return Draft(graph, order, Drawing(on_grid(_embedding(graph).get_data())), "planar", "grid")


def construct_roomy(graph: Graph, order: Ints) -> Draft:
    """A plan that is usually a better start for relaxing, but may be too fine to be held."""
    places, gap = at_centres(_embedding(graph))
    return Draft(graph, order, Drawing(places), "planar", "grid", gap=gap)


def _embedding(graph: Graph) -> nx.PlanarEmbedding:
    return nx.check_planarity(graph.to_networkx())[1]
