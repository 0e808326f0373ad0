"""Random graphs. The same arguments and seed give the same graph."""

import random

import networkx as nx

from storyplan.errors import InputError
from storyplan.families.classics import check_size, with_text_ids

ROAD_GAPS = 0.25
ROAD_BRIDGES = 0.03


def three_tree(size: int, keep: float = 1.0, seed: int = 0) -> nx.Graph:
    """Join each new vertex to a random triangle; a triangle used often makes it non-planar.

    Below `keep=1` the result is a connected partial 3-tree: a vertex keeps one of its three edges
    for sure, and each other with that chance.
    """
    name = f"{'partial-' if keep < 1 else ''}3-tree-{size}"
    if size < 3:
        raise InputError(f"{name}: a 3-tree has 3 vertices or more")
    _check_chance(keep)
    check_size(name, 4 * size)
    chance, graph, triangles = random.Random(seed), nx.complete_graph(3), [(0, 1, 2)]
    for vertex in range(3, size):
        first, second, third = chance.sample(chance.choice(triangles), 3)
        triangles += [(vertex, first, second), (vertex, second, third), (vertex, third, first)]
        kept = [first, *(end for end in (second, third) if chance.random() < keep)]
        graph.add_edges_from((end, vertex) for end in kept)
    return with_text_ids(graph, name)


def roads(columns: int, rows: int, keep: float = 1 - ROAD_GAPS, seed: int = 0) -> nx.Graph:
    """A connected grid of streets, each kept with chance `keep`, and bridges over some of them."""
    name = f"roads-{columns}x{rows}"
    if min(columns, rows) < 1:
        raise InputError(f"{name}: a grid has one row and one column or more")
    _check_chance(keep)
    check_size(name, 3 * columns * rows)
    chance, graph = random.Random(seed), nx.grid_2d_graph(rows, columns)
    streets = list(graph.edges)
    chance.shuffle(streets)
    reached, spare = nx.utils.UnionFind(), []
    for one, other in streets:
        if reached[one] == reached[other]:
            spare.append((one, other))
        reached.union(one, other)
    graph.remove_edges_from(spare[: round((1 - keep) * len(streets))])
    for row, column in list(graph):
        down, right = chance.choice([(1, 2), (2, 1), (1, -2), (2, -1)])
        if chance.random() < ROAD_BRIDGES and (row + down, column + right) in graph:
            graph.add_edge((row, column), (row + down, column + right))
    return with_text_ids(nx.convert_node_labels_to_integers(graph), name)


def _check_chance(keep: float) -> None:
    if not 0 <= keep <= 1:
        raise InputError(f"--keep must be a chance from 0 to 1, not {keep!r}")
