"""Ways to a narrow order of a connected graph that is numbered breadth first."""

import math

import numpy as np

from storyplan.core.budget import Budget
from storyplan.core.distances import main_axes, pivot_distances
from storyplan.core.graph import Graph, ints
from storyplan.core.order.pathwidth.beam import beam_search, order_by_leaving
from storyplan.core.order.pathwidth.bounds import Narrow
from storyplan.core.order.sifting import sift
from storyplan.core.order.trees import heavy_last

# Up to this many vertices a beam tries every move. Above, only those near the waiting vertices,
# which is quicker and proves nothing; sweeps and sifting make up for it.
ALL_MOVES_UP_TO = 150
_PIVOTS, _DIRECTIONS = 24, 12  # of the sweeps: each costs one pass over the graph
_BEAMS_UP_TO = 6000  # vertices; every state costs a look at each of them
# Up to so many vertices, so many states of each size are kept; with None, all.
_BEAMS = ((12, None), (999, 12), (_BEAMS_UP_TO, 3))
_BEAM_WORK = 8_000_000
_BEAM_GROWTH = 4  # from one round of wider beams to the next
_SIFTS_A_VERTEX, _MOST_SIFTS = 4000, 50_000_000
# On the largest graphs each swap misses the cache, and no affordable number helps much.
_CACHED_UP_TO, _UNCACHED_SIFTS = 30_000, 5_000_000


def by_sweeps(graph: Graph, best: Narrow, budget: Budget) -> None:
    """Orders in near-linear time: across the graph's main axes, and along a spanning tree."""
    axes = main_axes(pivot_distances(graph, _PIVOTS)[1])
    for angle in np.arange(_DIRECTIONS) * math.tau / _DIRECTIONS:
        along = axes[:, 0] * math.cos(angle) + axes[:, 1] * math.sin(angle)
        best.offer(graph, order_by_leaving(graph, np.argsort(along, kind="stable")))
        budget.check()
    # Vertices are numbered breadth first, so the least neighbour is a parent.
    parents = [-1, *map(min, graph.neighbours[1:])]
    best.offer(graph, order_by_leaving(graph, ints(heavy_last(parents, range(graph.n)))))


def by_beam(graph: Graph, best: Narrow, enough: int, budget: Budget) -> None:
    if beams := [beam for most, beam in _BEAMS if graph.n <= most]:
        _descend(graph, best, enough, beams[0], _BEAM_WORK, budget)


def by_wider_beams(graph: Graph, best: Narrow, enough: int, work: int, budget: Budget) -> None:
    """Ever wider beams, until the work is spent or a wider one would not fit in memory."""
    beam, last = _BEAM_GROWTH**2, 0
    while graph.n <= _BEAMS_UP_TO and best.is_open(enough) and work > 0:
        spent = _descend(graph, best, enough, beam, work, budget)
        if spent == last:
            return
        beam, work, last = beam * _BEAM_GROWTH, work - spent, spent


def _descend(
    graph: Graph, best: Narrow, enough: int, beam: int | None, work: int, budget: Budget
) -> int:
    """Ask for one less than the best width until that fails. Returns the work done."""
    spent, nearby = 0, graph.n > ALL_MOVES_UP_TO
    while best.is_open(enough) and spent < work:
        decision = beam_search(graph, best.width - 1, beam, work - spent, budget, nearby)
        spent += decision.work
        if decision.refuted:
            best.lower_bound = best.width
        if decision.order is None:
            break
        best.offer(graph, decision.order)
    return spent


def by_sifting(graph: Graph, best: Narrow, budget: Budget, scale: float = 1) -> None:
    best.offer(graph, sift(graph, best.order, int(usual_sifts(graph) * scale), budget))


def usual_sifts(graph: Graph) -> int:
    cached = graph.n <= _CACHED_UP_TO
    return min(_SIFTS_A_VERTEX * graph.n, _MOST_SIFTS) if cached else _UNCACHED_SIFTS
