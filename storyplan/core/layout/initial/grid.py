"""Straight-line drawings of plane graphs on a grid of side 2n, by the shift algorithm."""

from collections.abc import Mapping, Sequence

import networkx as nx
import numpy as np

from storyplan.core.graph import Floats


def on_grid(rotations: Mapping[int, Sequence[int]]) -> Floats:
    """Places for vertices 0..n-1, given the neighbours of each in clockwise order.

    networkx draws the largest face as the outer one.
    """
    embedding = nx.PlanarEmbedding()
    embedding.add_nodes_from(rotations)
    embedding.set_data(rotations)
    places = nx.combinatorial_embedding_to_pos(embedding)
    return np.array([places[vertex] for vertex in range(len(rotations))], float).reshape(-1, 2)
