"""Graph distances, sampled so that nothing is quadratic."""

import numpy as np

from storyplan.core.compiled import compiled
from storyplan.core.graph import Floats, Graph, Ints, ints


def nearest(graph: Graph, sources: Ints, counts: Ints) -> tuple[Ints, Ints]:
    """For each source in turn, that many of the vertices nearest to it, and how far they are.

    A source counts as its own nearest vertex. Its component must be large enough.
    """
    offsets = np.concatenate(([0], np.cumsum(counts)))
    found, hops = np.empty((2, offsets[-1]), np.int64)
    _breadth_first(*graph.arrays, sources, offsets, found, hops, np.full(graph.n, -1))
    return found, hops


@compiled
def _breadth_first(
    start: Ints, around: Ints, sources: Ints, offsets: Ints, found: Ints, hops: Ints, mark: Ints
) -> None:
    for i in range(len(sources)):
        head, stop = offsets[i], offsets[i + 1]
        found[head], hops[head], mark[sources[i]] = sources[i], 0, i
        tail = head + 1
        while head < tail < stop:
            for slot in range(start[found[head]], start[found[head] + 1]):
                if tail == stop:
                    break
                if mark[around[slot]] != i:
                    found[tail], hops[tail], mark[around[slot]] = around[slot], hops[head] + 1, i
                    tail += 1
            head += 1


def pivot_distances(graph: Graph, count: int) -> tuple[Ints, Floats]:
    """Well-spread pivots of a connected graph, and a row of distances for each."""
    pivots, rows = [0], np.empty((min(count, graph.n), graph.n))
    closest = np.full(graph.n, np.inf)
    for row in rows:
        found, hops = nearest(graph, ints(pivots[-1:]), ints([graph.n]))
        row[found] = hops
        pivots.append(int(np.minimum(closest, row, out=closest).argmax()))
    return ints(pivots[:-1]), rows


def main_axes(rows: Floats) -> Floats:
    """Two coordinates a vertex that keep the pivot distances best (Brandes and Pich, GD 2006).

    `einsum` keeps threaded linear algebra, and with it the number of cores, out of the result.
    """
    centred = rows**2
    centred -= centred.mean(axis=1, keepdims=True)
    centred -= centred.mean(axis=0, keepdims=True)
    values, vectors = np.linalg.eigh(np.einsum("in,jn->ij", centred, centred))
    leading = vectors[:, :-3:-1] / np.maximum(values[:-3:-1], 1e-9) ** 0.25
    axes = np.einsum("in,ik->nk", centred, leading)
    return axes * rows.max() / max(np.ptp(axes, axis=0).max(), 1e-9)
