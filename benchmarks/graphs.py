"""Generated graphs, the same in every run."""

import networkx as nx
import numpy as np
from scipy.spatial import Delaunay


def sparse_graph(size, seed, extra=None):
    """Connected and not planar, with `extra` edges beside a tree, or else a third as many."""
    graph = nx.random_labeled_tree(size, seed=seed)
    graph.add_edges_from(nx.gnm_random_graph(size, extra or size // 3, seed=seed).edges)
    assert not nx.is_planar(graph)
    return graph


def mesh(size):
    return _triangulation(np.random.default_rng(1).random((size, 2)))


def road_map(size):
    """Junctions with `x` and `y`, 1.4 roads to each; one road in thirty passes over others."""
    rng, side = np.random.default_rng(1), round(size**0.5)
    cells = np.array([(x, y) for x in range(side) for y in range(side)])
    points = cells + rng.uniform(-0.3, 0.3, cells.shape)
    near = _triangulation(points)
    for u, v, data in near.edges(data=True):
        data["weight"] = np.linalg.norm(points[u] - points[v])
    graph = nx.Graph(nx.minimum_spanning_tree(near).edges)
    graph.add_edges_from(
        (u, v) for u, v, length in near.edges(data="weight") if length < 1.5 and rng.random() < 0.2
    )
    for x, y in rng.integers(0, side - 3, (size // 20, 2)).tolist():
        graph.add_edge(x * side + y, (x + 2) * side + y + 1)
    for vertex, (x, y) in enumerate(points.tolist()):
        graph.nodes[vertex].update(x=x, y=y)
    return graph


def collaborations(size):
    """Cliques of coauthors, mostly from one field of 30 people: about 2.7 edges to a vertex."""
    rng, graph = np.random.default_rng(1), nx.Graph()
    for _ in range(round(0.95 * size)):
        authors = rng.integers(size // 30) * 30 + rng.choice(30, min(12, 1 + rng.geometric(0.55)))
        authors[rng.random(len(authors)) < 0.1] = rng.integers(size)
        graph.add_edges_from(nx.complete_graph(sorted(set(authors.tolist()))).edges)
    return graph


def _triangulation(points):
    triangles = Delaunay(points).simplices
    return nx.Graph(
        np.concatenate([triangles[:, pair] for pair in ([0, 1], [1, 2], [0, 2])]).tolist()
    )
