"""What decides how hard a graph is for us, found without planning it."""

from collections.abc import Hashable
from dataclasses import dataclass

import networkx as nx

from storyplan.core.graph import Graph
from storyplan.core.methods.cliques import find_clique
from storyplan.core.methods.treewidth import elimination


@dataclass(frozen=True)
class Facts:
    components: int
    planar: bool
    bipartite: bool
    k5: tuple[Hashable, ...] | None
    partial_three_tree: bool


def facts(graph: nx.Graph) -> Facts:
    nodes, simple = list(graph), Graph.of(graph)
    clique = None if simple.planar else find_clique(simple, 5)
    return Facts(
        components=len(simple.components),
        planar=simple.planar,
        bipartite=simple.sides is not None,
        k5=tuple(nodes[vertex] for vertex in clique) if clique else None,
        partial_three_tree=not clique and elimination(simple) is not None,
    )
