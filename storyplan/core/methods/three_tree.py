"""Every partial 3-tree has a plan, found in linear time (the paper's theorem on 3-trees).

Complete the graph to a 3-tree: each vertex but the first three is joined to a parent triangle.
Its bag hangs from the bag of that triangle's newest vertex, and vertices appear in a preorder of
the bags. All later neighbours of a vertex lie below its bag, so a frame holds only vertices of
one path from the root. Along one path no triangle is used twice, so vertices whose parent
triangles have the same representatives can share a representative. The representatives form a
planar 3-tree, and one straight-line drawing of it serves every frame.
"""

import heapq
from collections import Counter
from dataclasses import dataclass
from itertools import combinations

import networkx as nx
import numpy as np

from storyplan.core.budget import Budget
from storyplan.core.draft import Draft, Drawing
from storyplan.core.graph import Graph, Ints, ints
from storyplan.core.layout.initial.grid import on_grid
from storyplan.core.layout.initial.nested import Triangle, nested_places
from storyplan.core.methods.treewidth import Elimination, elimination
from storyplan.core.order.trees import heavy_last
from storyplan.errors import InputError

_ROOT: Triangle = (0, 1, 2)


@dataclass(frozen=True)
class Decomposition:
    order: Ints
    representative: Ints  # of each vertex
    faces: list[Triangle]  # representative i + 3 is put into `faces[i]`
    triangles: list[Triangle]  # the parent triangle of each vertex, newest corner last


def decompose(eliminated: Elimination) -> Decomposition:
    built = eliminated[::-1]
    rank = {vertex: i for i, (vertex, _) in enumerate(built)}
    representative = [0] * len(built)
    parents = [-1] * len(built)
    for i, (vertex, _) in enumerate(built[:3]):
        representative[vertex] = i
    faces: list[Triangle] = []
    triangles: list[Triangle] = [tuple(vertex for vertex, _ in built[:3])] * len(built)  # type: ignore[list-item]
    inside: dict[Triangle, int] = {}
    for vertex, clique in built[3:]:
        newest = max(clique, key=rank.__getitem__, default=built[0][0])
        face = _ROOT
        if rank[newest] >= 3:
            parents[vertex] = newest
            a, b, c = triangles[newest]
            sides = ((a, b, newest), (b, c, newest), (c, a, newest))
            triangles[vertex] = a, b, c = next(t for t in sides if set(clique) <= set(t))
            face = representative[a], representative[b], representative[c]
        if face not in inside:
            inside[face] = len(faces) + 3
            faces.append(face)
        representative[vertex] = inside[face]
    vertices = [vertex for vertex, _ in built]
    order = vertices[:3] + heavy_last(parents, vertices[3:])
    return Decomposition(ints(order), ints(representative), faces, triangles)


def _rotations(faces: list[Triangle]) -> dict[int, list[int]]:
    """The embedding of the representatives: around each, the neighbour after each neighbour."""
    after = [{1: 2, 2: 1}, {2: 0, 0: 2}, {0: 1, 1: 0}]
    for apex, (a, b, c) in enumerate(faces, 3):
        after.append({a: b, b: c, c: a})
        for corner, one, other in ((a, b, c), (b, c, a), (c, a, b)):
            after[corner][one], after[corner][apex] = apex, other
    rotations = {}
    for vertex, following in enumerate(after):
        rotation = rotations[vertex] = [next(iter(following))]
        while len(rotation) < len(following):
            rotation.append(following[rotation[-1]])
    return rotations


def construct(graph: Graph, decomposition: Decomposition) -> Draft:
    """The paper's plan, on the grid."""
    places = on_grid(_rotations(decomposition.faces))[decomposition.representative]
    return Draft(graph, decomposition.order, Drawing(places), "3-tree", "grid")


def construct_roomy(graph: Graph, decomposition: Decomposition, budget: Budget) -> Draft:
    """A plan of the same kind that is a far better start for relaxing."""
    centred = decompose(_lightest_first(decomposition))
    places = nested_places(centred.order, centred.triangles, budget)
    return Draft(graph, centred.order, Drawing(places), "3-tree", "grid")


def _lightest_first(decomposition: Decomposition) -> Elimination:
    """Take the 3-tree apart so that its centroid goes last. As the root it gets the most room."""
    around: dict[int, set[int]] = {vertex: set() for vertex in decomposition.order.tolist()}
    for vertex, triangle in enumerate(decomposition.triangles):
        for corner in set(triangle) - {vertex}:
            around[vertex].add(corner)
            around[corner].add(vertex)
    weights, done = Counter[frozenset[int]](), []
    leaves = sorted((1, vertex) for vertex in around if len(around[vertex]) == 3)
    while len(around) > 3:
        weight, vertex = heapq.heappop(leaves)
        corners = around.pop(vertex)
        done.append((vertex, tuple(sorted(corners))))
        weights[frozenset(corners)] += weight
        for corner in corners:
            around[corner].remove(vertex)
            if len(around[corner]) == 3:
                sides = (frozenset((corner, *pair)) for pair in combinations(around[corner], 2))
                heapq.heappush(leaves, (1 + sum(weights[side] for side in sides), corner))
    return done + [(vertex, ()) for vertex in around]


def planar_supergraph(graph: nx.Graph) -> nx.Graph:
    """The representatives, each labelled with the vertices it stands for, at `x`, `y`."""
    nodes = list(graph)
    eliminated = elimination(Graph.of(graph))
    if eliminated is None:
        raise InputError("the graph is not a partial 3-tree: its treewidth is above 3")
    decomposition = decompose(eliminated)
    rotations = _rotations(decomposition.faces)
    supergraph = nx.Graph(rotations)
    for vertex, (x, y) in enumerate(on_grid(rotations).tolist()):
        stands_for = (nodes[i] for i in np.flatnonzero(decomposition.representative == vertex))
        label = ",".join(str(graph.nodes[node].get("label", node)) for node in stands_for)
        supergraph.add_node(vertex, label=label, x=int(x), y=int(y))
    return supergraph
