"""Orders that follow arrows or grow from one vertex, and orders that grow within each scene.

"After at least one leader" can go round in a circle when vertices share a scene. Searches therefore
keep only the leaders that come earlier in one order that obeys. Any times that give each vertex
such a leader no later than itself can then be made into an order that obeys.
"""

import heapq
from collections.abc import Sequence

import networkx as nx
import numpy as np

from storyplan.core.compiled import inner
from storyplan.core.constraints import Precedence
from storyplan.core.graph import Graph, Ints, grouped, ints
from storyplan.core.order.width import steps_of


def precedence_of(n: int, arcs: Sequence[tuple[int, int]], first: int | None) -> Precedence:
    """Sources need no leader; nor does `first`, or one vertex of a cycle that nothing enters."""
    graph = nx.empty_graph(n, nx.DiGraph)
    graph.add_edges_from(arcs)
    parts = nx.condensation(graph)
    entered = [parts.nodes[part]["members"] for part in parts if not parts.in_degree(part)]
    roots = {first, *(min(members) for members in entered if first not in members)}
    return Precedence([[] if v in roots else sorted(graph.pred[v]) for v in range(n)], first)


def grown(
    graph: Graph, guide: Ints, scene: Ints | None = None, precedence: Precedence | None = None
) -> Ints:
    """An order close to `guide`, scene by scene, in which each vertex comes beside an earlier one.

    Only where none can does another come. It obeys `precedence` if the scenes allow that.
    """
    rank, scenes = steps_of(guide).tolist(), [0] * graph.n if scene is None else scene.tolist()
    leaders = [set(some) for some in precedence.leaders] if precedence else [set[int]()] * graph.n
    opening, beside, apart, unled = range(4)
    heap = [(scenes[v], unled if leaders[v] else apart, rank[v], v) for v in range(graph.n)]
    if precedence and precedence.first is not None:
        heap.append((0, opening, 0, precedence.first))
    heapq.heapify(heap)
    order: dict[int, None] = {}
    while heap:
        if (vertex := heapq.heappop(heap)[-1]) not in order:
            order[vertex] = None
            for other in graph.neighbours[vertex]:
                if other not in order and (vertex in leaders[other] or not leaders[other]):
                    heapq.heappush(heap, (scenes[other], beside, rank[other], other))
    return ints(list(order))


def flow_order(graph: Graph, precedence: Precedence) -> Ints:
    """An order that obeys, and has each vertex after all its leaders but those on a cycle."""
    arcs = nx.empty_graph(graph.n, nx.DiGraph)
    arcs.add_edges_from((u, v) for v, leaders in enumerate(precedence.leaders) for u in leaders)
    parts = nx.condensation(arcs)
    depth = {part: i for i, row in enumerate(nx.topological_generations(parts)) for part in row}
    roots = [v for v, leaders in enumerate(precedence.leaders) if not leaders]
    outwards = ints([v for row in nx.bfs_layers(arcs, roots) for v in row])
    depths = ints([depth[parts.graph["mapping"][v]] for v in range(graph.n)])
    return grown(graph, outwards, depths, precedence)


def earlier_leaders(precedence: Precedence | None, order: Ints) -> tuple[Ints, Ints]:
    """`start, leaders`: for each vertex, those of its leaders that come before it in the order."""
    listed = enumerate(precedence.leaders if precedence else ())
    pairs, step = ints([(v, u) for v, some in listed for u in some]).reshape(-1, 2), steps_of(order)
    pairs = pairs[step[pairs[:, 1]] < step[pairs[:, 0]]]
    return grouped(pairs[:, 0], np.ascontiguousarray(pairs[:, 1]), len(order))


@inner
def keeps_precedence(
    start: Ints,
    around: Ints,
    leader_start: Ints,
    leaders: Ints,
    spans: Ints,
    vertex: int,
    time: int,
) -> bool:
    """If the vertex came at that time, would it and its neighbours each have a leader in time?"""
    if not len(leaders):
        return True
    for slot in range(start[vertex] - 1, start[vertex + 1]):
        other = around[slot] if slot >= start[vertex] else vertex
        own = time if other == vertex else spans[other, 0]
        led = leader_start[other] == leader_start[other + 1]
        for i in range(leader_start[other], leader_start[other + 1]):
            led |= (time if leaders[i] == vertex else spans[leaders[i], 0]) <= own
        if not led:
            return False
    return True
