"""Automorphisms of a graph, by colour refinement and backtracking.

Fixing one vertex after another gives a chain of ever smaller groups. Each is the product of the
next and of one automorphism for each place that the fixed vertex can go to, so a few searches give
the whole group. Every permutation is tested on the edges; one that is missed only costs speed.
"""

from collections.abc import Iterator

import numpy as np

from storyplan.core.budget import OutOfSteps, Steps
from storyplan.core.graph import Graph, Ints


def automorphisms(graph: Graph, most: int, steps: Steps) -> Ints:
    """A group of at most `most` automorphisms, one a row: all there are, if the limits allow.

    >>> from storyplan.core.budget import Budget
    >>> square = Graph(4, [(0, 1), (1, 2), (2, 3), (3, 0)])
    >>> len(automorphisms(square, 100, Budget().steps(1000)))
    8
    """
    group = np.arange(graph.n)[None]
    try:
        chain = [_refined(graph, np.zeros(graph.n, np.int64), steps)]
        while len(cell := _cell_to_split(chain[-1])):
            chain.append(_refined(graph, _singled_out(chain[-1], cell[0]), steps))
        for level in reversed(range(len(chain) - 1)):
            found = (next(ways, None) for ways in _branches(graph, chain[level:], None, steps))
            cosets = [mapping for mapping in found if mapping is not None]
            if len(cosets) * len(group) > most:
                break
            group = np.concatenate([mapping[group] for mapping in cosets])
    except OutOfSteps:
        pass
    return group


def _refined(graph: Graph, colours: Ints, steps: Steps) -> Ints:
    """Split colours by a hash of the neighbours' colours, until that splits no more."""
    tails, heads = graph.edges.ravel(), graph.edges[:, ::-1].ravel()
    while True:
        steps.spend(10 + graph.m // 50)
        mixed = (colours ^ colours >> 29) * 0x2545F4914F6CDD1D + 1
        mixed ^= mixed >> 32
        finer = colours * 31 + 7
        np.add.at(finer, tails, mixed[heads])
        if len(np.unique(finer)) <= len(np.unique(colours)):
            return colours
        colours = finer


def _singled_out(colours: Ints, vertex: int) -> Ints:
    return colours * 3 + (np.arange(len(colours)) == vertex)


def _cell_to_split(colours: Ints) -> Ints:
    """The vertices of the commonest colour, or none if all colours differ."""
    values, counts = np.unique(colours, return_counts=True)
    return np.flatnonzero((colours == values[counts.argmax()]) & (counts.max() > 1))


def _branches(
    graph: Graph, chain: list[Ints], colours: Ints | None, steps: Steps
) -> Iterator[Iterator[Ints]]:
    """For each image of the vertex that the chain fixes next, the automorphisms with that image."""
    colours = chain[0] if colours is None else colours
    for vertex in _cell_to_split(colours):
        finer = _refined(graph, _singled_out(colours, vertex), steps)
        yield _mappings(graph, chain[1:], finer, steps)


def _mappings(graph: Graph, chain: list[Ints], colours: Ints, steps: Steps) -> Iterator[Ints]:
    """The automorphisms that take the chain's first colouring to this one."""
    if not np.array_equal(np.sort(chain[0]), np.sort(colours)):
        return
    if len(chain) > 1:
        for mappings in _branches(graph, chain, colours, steps):
            yield from mappings
        return
    mapping = np.empty(graph.n, np.int64)
    mapping[np.argsort(chain[0])] = np.argsort(colours)
    if all(graph.masks[u] >> v & 1 for u, v in mapping[graph.edges].tolist()):
        yield mapping
