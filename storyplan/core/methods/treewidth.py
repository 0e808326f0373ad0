"""Recognising partial 3-trees in linear time (Arnborg and Proskurowski, SIAM JADM 1986).

To eliminate a vertex is to join its neighbours and remove it. A graph has treewidth at most 3
exactly when it can be emptied by eliminating vertices of degree at most 3, and these choices never
spoil that, since each leads to a minor: a vertex of degree at most 2; one of degree 3 with an edge
among its neighbours (triangle), with the same neighbours as another (buddy), or at the corner of
a cube. Every non-empty partial 3-tree has one of them, so getting stuck proves a no.
"""

from collections import defaultdict
from itertools import combinations

from storyplan.core.graph import Graph

Elimination = list[tuple[int, tuple[int, ...]]]


def elimination(graph: Graph) -> Elimination | None:
    """Each vertex with the neighbours it has when it goes; None if the treewidth is above 3."""
    if graph.n > 3 and graph.m > 3 * graph.n - 6:
        return None
    around = {vertex: set(neighbours) for vertex, neighbours in enumerate(graph.neighbours)}
    # Vertices of degree 3 that no rule fits wait here for the edge or the buddy that they lack.
    awaiting_edge: dict[tuple[int, int], list[int]] = defaultdict(list)
    awaiting_buddy: dict[tuple[int, ...], int] = {}
    done: Elimination = []
    to_try = list(range(graph.n))
    for vertex in to_try:
        if vertex not in around or len(around[vertex]) > 3:
            continue
        clique = tuple(sorted(around[vertex]))
        missing = [(u, v) for u, v in combinations(clique, 2) if v not in around[u]]
        if len(missing) == 3:
            buddy = awaiting_buddy.get(clique, vertex)
            has_buddy = buddy != vertex and around.get(buddy) == around[vertex]
            if not has_buddy and not any(_is_cube_hub(around, hub) for hub in clique):
                if awaiting_buddy.get(clique) != vertex:
                    awaiting_buddy[clique] = vertex
                    to_try += clique  # this may be the hub that a neighbour's cube lacked
                    for pair in missing:
                        awaiting_edge[pair].append(vertex)
                continue
        for u, v in missing:
            around[u].add(v)
            around[v].add(u)
            to_try += awaiting_edge.pop((u, v), ())
        for other in around.pop(vertex):
            around[other].remove(vertex)
        to_try += clique
        done.append((vertex, clique))
    return None if around else done


def _is_cube_hub(around: dict[int, set[int]], hub: int) -> bool:
    """Do the hub's three neighbours each join another two of three further vertices?"""
    if len(around[hub]) != 3 or any(len(around[other]) != 3 for other in around[hub]):
        return False
    pairs = {frozenset(around[other] - {hub}) for other in around[hub]}
    further = frozenset().union(*pairs)
    return len(pairs) == len(further) == 3 and not further & around[hub]
