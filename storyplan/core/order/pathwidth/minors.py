"""Minors that are small but nearly as wide. Pathwidth never grows in a minor."""

import heapq
from collections.abc import Iterator

from storyplan.core.graph import Graph

Adjacency = dict[int, set[int]]


def _adjacency(graph: Graph) -> Adjacency:
    return {vertex: set(around) for vertex, around in enumerate(graph.neighbours)}


def _graph(adjacency: Adjacency) -> Graph:
    number = {vertex: i for i, vertex in enumerate(adjacency)}
    edges = [(number[u], number[v]) for u in adjacency for v in sorted(adjacency[u]) if u < v]
    return Graph(len(number), edges)


def _contract(adjacency: Adjacency, vertex: int, into: int) -> None:
    for other in adjacency.pop(vertex):
        adjacency[other].remove(vertex)
        if other != into:
            adjacency[other].add(into)
            adjacency[into].add(other)


def contracted(graph: Graph, size: int) -> tuple[Graph, int]:
    """A connected graph contracted to `size` vertices, and the largest least degree on the way.

    A vertex of least degree joins the neighbour with which it shares the fewest, which loses the
    fewest edges. No graph is narrower than its least degree.
    """
    adjacency, bound = _adjacency(graph), 0
    heap = [(len(around), vertex) for vertex, around in adjacency.items()]
    heapq.heapify(heap)
    while len(adjacency) > size:
        degree, vertex = heapq.heappop(heap)
        if vertex in adjacency and degree == len(around := adjacency[vertex]):
            bound = max(bound, degree)
            into = min(around, key=lambda v: (len(adjacency[v] & around), len(adjacency[v]), v))
            _contract(adjacency, vertex, into)
            for other in around:
                heapq.heappush(heap, (len(adjacency[other]), other))
    return _graph(adjacency), bound


def _with_short_chains(graph: Graph, inner_vertices: int) -> Graph:
    """Chains of degree-2 vertices cut down to that many, where no repeated edge results."""
    adjacency = _adjacency(graph)
    for vertex in range(graph.n):
        if len(adjacency[vertex]) == 2:
            one, other = sorted(adjacency[vertex])
            on_chain = sum(len(adjacency[end]) == 2 for end in (one, other))
            if on_chain >= inner_vertices and other not in adjacency[one]:
                _contract(adjacency, vertex, one)
    return _graph(adjacency)


def growing_minors(graph: Graph) -> Iterator[Graph]:
    """Ever larger minors of a connected graph, ending with the graph itself."""
    size = 0
    cycles = graph.induced(graph.core(2))
    inner = [vertex for vertex in range(graph.n) if graph.degrees[vertex] > 1]
    for base, chain in ((cycles, 0), (cycles, 1), (cycles, 2), (graph.induced(inner), 2)):
        minor = _with_short_chains(base, chain)
        if size < minor.n < graph.n:
            size = minor.n
            yield minor
    yield graph
