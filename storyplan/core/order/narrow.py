"""A narrow order and a proved lower bound on pathwidth, which bounds framewidth from below."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from storyplan.core.budget import Budget, OutOfTime
from storyplan.core.distances import main_axes, pivot_distances
from storyplan.core.graph import Graph, Ints, ints
from storyplan.core.order.minors import contracted, ladder
from storyplan.core.order.prefixes import order_by_leaving, search
from storyplan.core.order.sifting import sift
from storyplan.core.order.trees import heavy_last
from storyplan.core.order.width import width_of

# Work is in the units of `prefixes.search`, about 30 million a second.
_BEAM_WORK = 8_000_000
_PROOF_WORK = 40_000_000
_TINY, _SMALL, _BEAMS_UP_TO = 12, 150, 6000


@dataclass
class Narrow:
    order: Ints
    width: int
    lower_bound: int


def narrow_order(graph: Graph, budget: Budget, enough: int = 0) -> Narrow:
    """Components one after the other, each only as narrow as the widest needs it to be."""
    pieces, width, bound = [], 0, 0
    for component in graph.components:
        if len(component) <= bound + 1:
            pieces.append(ints(component))
            continue
        best = _narrow_component(graph.induced(component), max(enough, width), budget)
        pieces.append(ints(component)[best.order])
        width, bound = max(width, best.width), max(bound, best.lower_bound)
    return Narrow(np.concatenate(pieces), width, bound)


def quick_bound(graph: Graph) -> int:
    """A lower bound that takes no search."""
    if graph.m == 0:
        return 0
    return 3 if graph.m > 2 * graph.n - 3 else 2 if graph.core(2) else 1


def _narrow_component(graph: Graph, enough: int, budget: Budget) -> Narrow:
    order = np.arange(graph.n)
    best = Narrow(order, width_of(graph, order), int(graph.degrees.min()))
    if graph.n <= _TINY:
        _narrow_by_beam(graph, best, enough, None, budget)
        return best
    # Half of a time limit is left for the drawing.
    with suppress(OutOfTime), budget.only(0.5):
        best.lower_bound = max(best.lower_bound, quick_bound(graph))
        if graph.n > _SMALL:
            for order in _sweeps(graph):
                _offer(graph, best, order)
                budget.check()
        if graph.n <= _BEAMS_UP_TO:
            _narrow_by_beam(graph, best, enough, 12 if graph.n < 1000 else 3, budget)
        if graph.n > _SMALL and best.width > max(enough, best.lower_bound):
            # On the largest graphs each step misses the cache, and no affordable number helps much.
            steps = min(4000 * graph.n, 50_000_000) if graph.n <= 30_000 else 5_000_000
            _offer(graph, best, sift(graph, best.order, steps, budget))
        if best.width > enough:
            _prove(graph, best, budget)
    return best


def _offer(graph: Graph, best: Narrow, order: Ints) -> None:
    if (width := width_of(graph, order)) < best.width:
        best.order, best.width = order, width


def _sweeps(graph: Graph) -> Iterator[Ints]:
    """Orders in near-linear time: across the graph's main axes, and along a spanning tree."""
    axes = main_axes(pivot_distances(graph, 24)[1])
    for angle in np.arange(12) * math.tau / 12:
        along = axes[:, 0] * math.cos(angle) + axes[:, 1] * math.sin(angle)
        yield order_by_leaving(graph, np.argsort(along, kind="stable"))
    # Vertices are numbered breadth first, so the least neighbour is a parent.
    parents = [-1, *map(min, graph.neighbours[1:])]
    yield order_by_leaving(graph, ints(heavy_last(parents, range(graph.n))))


def _narrow_by_beam(
    graph: Graph, best: Narrow, enough: int, beam: int | None, budget: Budget
) -> None:
    work = _BEAM_WORK
    while best.width > max(enough, best.lower_bound) and work > 0:
        outcome = search(graph, best.width - 1, beam, work, budget)
        work -= outcome.work
        if outcome.refuted:
            best.lower_bound = best.width
        if outcome.order is None:
            return
        _offer(graph, best, outcome.order)


def _prove(graph: Graph, best: Narrow, budget: Budget) -> None:
    """Close the gap from both sides if the effort allows, else raise the bound on a small minor."""
    if best.lower_bound == best.width:
        return
    small, degree_bound = contracted(graph, 36)
    best.lower_bound = max(best.lower_bound, degree_bound)
    if graph.n <= _SMALL or (graph.n <= 1000 and best.width <= 10):
        work = int(_PROOF_WORK * budget.scale / (1 if graph.n <= _SMALL else 4))
        for minor in ladder(graph):
            work = _refute_narrower(minor, best, work, budget, whole=minor is graph)
    work = _PROOF_WORK // 10
    while best.lower_bound < best.width and work > 0:
        outcome = search(small, best.lower_bound, None, work, budget)
        if not outcome.refuted:
            break
        best.lower_bound += 1
        work -= outcome.work


def _refute_narrower(minor: Graph, best: Narrow, work: int, budget: Budget, whole: bool) -> int:
    """Ask a minor for one less than the best width, and return the work that is left."""
    for beam in (10, 200, None):
        while best.lower_bound < best.width and work > 0:
            outcome = search(minor, best.width - 1, beam, work, budget)
            work -= outcome.work
            if outcome.refuted:
                best.lower_bound = best.width
            if outcome.order is None:
                break
            if not whole:
                return work
            _offer(minor, best, outcome.order)
    return work
