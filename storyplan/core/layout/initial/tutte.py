"""Tutte's drawing of a plane graph, which for a mesh is far more even than one on the grid.

The largest face goes round a circle, the others are cut into triangles, and every inner vertex
stands at the centre of its neighbours. Deep nesting makes gaps exponentially small, so the least
gap is returned too. It is found in the triangles, since their sides shield all else.
"""

import networkx as nx
import numpy as np
from networkx.algorithms.planar_drawing import triangulate_embedding

from storyplan.core.graph import Floats, ints


def at_centres(embedding: nx.PlanarEmbedding) -> tuple[Floats, float]:
    """Places for vertices 0..n-1, of which there are at least four, and a bound on their gap."""
    from scipy.sparse import csr_array, diags_array
    from scipy.sparse.linalg import splu

    filled, outer = triangulate_embedding(embedding, fully_triangulate=False)
    n, darts = len(filled), ints(list(filled.edges(data="cw")))
    adjacency = csr_array((np.ones(len(darts)), tuple(darts.T[:2])), shape=(n, n))
    angles = np.arange(len(outer)) * 2 * np.pi / len(outer)
    places, inner = np.zeros((n, 2)), np.setdiff1d(np.arange(n), outer)
    places[outer] = np.column_stack((np.cos(angles), np.sin(angles)))
    if len(inner):
        laplacian = (diags_array(adjacency.sum(axis=1)) - adjacency)[inner][:, inner]
        factors = splu(laplacian.tocsc(), "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True})
        places[inner] = factors.solve((adjacency @ places)[inner])
    apex, one, other = (places[:, 0] + 1j * places[:, 1])[darts.T]
    with np.errstate(all="ignore"):
        heights = np.abs(((apex - one) / (other - one)).imag * (other - one))
    return places, float(np.nan_to_num(heights).min())
