"""Every partial 3-tree has a plan, found in linear time (the paper's theorem on 3-trees).

Complete the graph to a 3-tree: each vertex but the first three is joined to a parent triangle.
Its bag hangs from the bag of that triangle's newest vertex, and vertices appear in a preorder of
the bags. All later neighbours of a vertex lie below its bag, so a frame holds only vertices of
one path from the root. Along one path no triangle is used twice, so vertices whose parent
triangles have the same representatives can share a representative. The representatives form a
planar 3-tree, and one straight-line drawing of it serves every frame.
"""

from dataclasses import dataclass

import networkx as nx
import numpy as np

from storyplan.core.draft import Draft, Drawing
from storyplan.core.graph import Graph, Ints, ints
from storyplan.core.layout.grid import on_grid
from storyplan.core.methods.treewidth import Elimination, elimination
from storyplan.core.order.trees import heavy_last
from storyplan.errors import InputError

Triangle = tuple[int, int, int]
_ROOT: Triangle = (0, 1, 2)


@dataclass(frozen=True)
class Decomposition:
    order: Ints
    representative: Ints  # of each vertex
    faces: list[Triangle]  # representative i + 3 is put into `faces[i]`


def decompose(eliminated: Elimination) -> Decomposition:
    built = eliminated[::-1]
    rank = {vertex: i for i, (vertex, _) in enumerate(built)}
    representative = [0] * len(built)
    parents = [-1] * len(built)
    for i, (vertex, _) in enumerate(built[:3]):
        representative[vertex] = i
    faces: list[Triangle] = []
    inside: dict[Triangle, int] = {}
    for vertex, clique in built[3:]:
        newest = max(clique, key=rank.__getitem__, default=built[0][0])
        face = _ROOT
        if rank[newest] >= 3:
            parents[vertex] = newest
            apex = representative[newest]
            a, b, c = faces[apex - 3]
            needed = {representative[other] for other in clique}
            face = next(f for f in ((a, b, apex), (b, c, apex), (c, a, apex)) if needed <= set(f))
        if face not in inside:
            inside[face] = len(faces) + 3
            faces.append(face)
        representative[vertex] = inside[face]
    vertices = [vertex for vertex, _ in built]
    order = vertices[:3] + heavy_last(parents, vertices[3:])
    return Decomposition(ints(order), ints(representative), faces)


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
