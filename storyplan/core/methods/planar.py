"""Planar graphs (Theorem 1): any order will do, so framewidth equals pathwidth.

Every frame is part of one crossing-free drawing of the whole graph.
"""

import networkx as nx

from storyplan.core.draft import Draft, Drawing
from storyplan.core.graph import Graph, Ints
from storyplan.core.layout.grid import on_grid


def construct(graph: Graph, order: Ints) -> Draft:
    """The paper's plan for a planar graph and any order, on the grid."""
    _, embedding = nx.check_planarity(graph.to_networkx())
    return Draft(graph, order, Drawing(on_grid(embedding.get_data())), "planar", "grid")
