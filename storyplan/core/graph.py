"""The simple graph on vertices 0..n-1 that all searches work on."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

import networkx as nx
import numpy as np
import rustworkx
from numpy.typing import ArrayLike, NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]


def ints(values: ArrayLike) -> Ints:
    return np.ascontiguousarray(values, dtype=np.int64)


def grouped(keys: Ints, values: Ints, count: int) -> tuple[Ints, Ints]:
    """`values` sorted by key, and where the values of each key below `count` start."""
    start = np.zeros(count + 1, np.int64)
    np.cumsum(np.bincount(keys, minlength=count), out=start[1:])
    return start, values[np.argsort(keys, kind="stable")]


def members(mask: int) -> Iterator[int]:
    """The vertices in a bit set, rising."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def mask_of(vertices: Iterable[int]) -> int:
    return sum(1 << vertex for vertex in set(vertices))


def is_planar(edges: Iterable[tuple[int, int]]) -> bool:
    graph: rustworkx.PyGraph = rustworkx.PyGraph()
    graph.extend_from_edge_list(list(edges))
    return rustworkx.is_planar(graph)


class Graph:
    """An undirected graph without loops or repeats. It never changes; views are cached."""

    def __init__(self, n: int, edges: ArrayLike) -> None:
        self.n = n
        self.edges = ints(edges).reshape(-1, 2)
        self.m = len(self.edges)

    @classmethod
    def of(cls, graph: nx.Graph) -> Graph:
        """Any networkx graph, numbered as it lists its nodes. An edge keeps its first direction."""
        number = {node: i for i, node in enumerate(graph)}
        edges: dict[tuple[int, int], None] = {}
        for source, target in graph.edges():
            u, v = number[source], number[target]
            if u != v and (v, u) not in edges:
                edges[u, v] = None
        return cls(len(number), list(edges))

    @cached_property
    def arrays(self) -> tuple[Ints, Ints]:
        """`start, around`: the neighbours of v are `around[start[v] : start[v + 1]]`."""
        return grouped(self.edges.ravel(), self.edges[:, ::-1].ravel(), self.n)

    @cached_property
    def degrees(self) -> Ints:
        return np.diff(self.arrays[0])

    @cached_property
    def neighbours(self) -> list[list[int]]:
        start, around = (array.tolist() for array in self.arrays)
        return [around[start[v] : start[v + 1]] for v in range(self.n)]

    @cached_property
    def masks(self) -> list[int]:
        """The neighbours of each vertex as a bit set."""
        return [mask_of(around) for around in self.neighbours]

    @cached_property
    def pairs(self) -> list[tuple[int, int]]:
        return [(u, v) for u, v in self.edges.tolist()]

    @cached_property
    def components(self) -> list[list[int]]:
        """Each in breadth-first order; the largest comes first."""
        seen = [False] * self.n
        found = []
        for root in range(self.n):
            if not seen[root]:
                seen[root] = True
                reached = [root]
                for vertex in reached:
                    for other in self.neighbours[vertex]:
                        if not seen[other]:
                            seen[other] = True
                            reached.append(other)
                found.append(reached)
        return sorted(found, key=len, reverse=True)

    @cached_property
    def planar(self) -> bool:
        return self.m < 9 or (self.m <= 3 * self.n - 6 and is_planar(self.pairs))

    @cached_property
    def sides(self) -> list[bool] | None:
        """Whether each vertex is on the larger side of its component; None if not bipartite."""
        side = [False] * self.n
        for component in self.components:
            colour = {component[0]: False}
            for vertex in component:
                for other in self.neighbours[vertex]:
                    if colour.setdefault(other, not colour[vertex]) == colour[vertex]:
                        return None
            larger = 2 * sum(colour.values()) >= len(component)
            for vertex in component:
                side[vertex] = colour[vertex] == larger
        return side

    def induced(self, vertices: Sequence[int] | Ints) -> Graph:
        """The subgraph on `vertices`, in which vertex i stands for `vertices[i]`."""
        number = {vertex: i for i, vertex in enumerate(ints(vertices).tolist())}
        edges = [
            (i, number[other])
            for vertex, i in number.items()
            for other in self.neighbours[vertex]
            if number.get(other, -1) > i
        ]
        return Graph(len(number), edges)

    def core(self, degree: int) -> list[int]:
        """The vertices that remain when all of a lower degree are peeled away, again and again."""
        left = self.degrees.tolist()
        peeled = [vertex for vertex in range(self.n) if left[vertex] < degree]
        for vertex in peeled:
            for other in self.neighbours[vertex]:
                left[other] -= 1
                if left[other] == degree - 1:
                    peeled.append(other)
        return [vertex for vertex in range(self.n) if left[vertex] >= degree]

    def to_networkx(self) -> nx.Graph:
        graph = nx.empty_graph(self.n)
        graph.add_edges_from(self.pairs)
        return graph
