"""A narrow order and a proved lower bound on pathwidth, which bounds framewidth from below.

For each component: find a narrow order, prove it or improve it, spend any further effort on the
gap that is left, and of the equally narrow orders take one that grows from what is there.
"""

from contextlib import suppress

import numpy as np

from storyplan.core.budget import Budget, OutOfTime
from storyplan.core.constraints import Precedence
from storyplan.core.graph import Graph, ints
from storyplan.core.order.growth import most_connected
from storyplan.core.order.pathwidth import lower, upper
from storyplan.core.order.pathwidth.bounds import Narrow
from storyplan.core.order.pathwidth.lower import quick_bound
from storyplan.core.order.precedence import narrow_obeying, restricted
from storyplan.core.order.width import width_of

__all__ = ["Narrow", "narrow_order", "quick_bound"]

_TINY = 12  # up to this many vertices the search is exact and instant, so no clock stops it
_SHARE_OF_TIME = 0.5  # of a time limit; the rest is left for the drawing
# Work of wider beams, as a share of the work of proofs: a proof needs the right width to aim at.
_SHARE_OF_BEAMS = 0.1
_MOST_SIFTING = 30  # times the usual; more narrows nothing


def narrow_order(
    graph: Graph, budget: Budget, enough: int = 0, precedence: Precedence | None = None
) -> Narrow:
    """Components one after the other, each only as narrow as the widest, or as is `enough`.

    With a `precedence` the order obeys it, and the bound holds only for orders that do.

    >>> ring = Graph(6, [(v, (v + 1) % 6) for v in range(6)])
    >>> narrow = narrow_order(ring, Budget())
    >>> narrow.lower_bound, narrow.width
    (2, 2)
    """
    pieces, width, bound = [], 0, 0
    for component in graph.components:
        if len(component) == 1 or (len(component) <= bound + 1 and not precedence):
            pieces.append(ints(component))
            continue
        part, wanted = graph.induced(component), max(enough, width)
        best = _narrow_component(part, wanted, budget)
        if precedence:
            best = narrow_obeying(part, restricted(precedence, component), best, wanted, budget)
        else:
            best.order = most_connected(part, best.order, max(wanted, best.width), budget)
            best.width = width_of(part, best.order)
        pieces.append(ints(component)[best.order])
        width, bound = max(width, best.width), max(bound, best.lower_bound)
    if precedence and precedence.first is not None:
        pieces.sort(key=lambda piece: piece[0] != precedence.first)
    return Narrow(np.concatenate(pieces), width, bound)


def _narrow_component(graph: Graph, enough: int, budget: Budget) -> Narrow:
    order = np.arange(graph.n)
    best = Narrow(order, width_of(graph, order), int(graph.degrees.min()))
    if graph.n <= _TINY:
        upper.by_beam(graph, best, enough, budget)
        return best
    with suppress(OutOfTime), budget.only(_SHARE_OF_TIME):
        best.lower_bound = max(best.lower_bound, quick_bound(graph))
        _with_usual_effort(graph, best, enough, budget)
        if budget.scale > 1 and best.is_open(enough):
            _with_more_effort(graph, best, enough, budget)
    return best


def _with_usual_effort(graph: Graph, best: Narrow, enough: int, budget: Budget) -> None:
    large = graph.n > upper.ALL_MOVES_UP_TO
    if large:
        upper.by_sweeps(graph, best, budget)
    upper.by_beam(graph, best, enough, budget)
    if large and best.is_open(enough):
        upper.by_sifting(graph, best, budget)
    if best.is_open(enough):
        lower.by_beam(graph, best, budget)


def _with_more_effort(graph: Graph, best: Narrow, enough: int, budget: Budget) -> None:
    more = budget.scale - 1
    work = int(more * lower.PROOF_WORK)
    if graph.n > upper.ALL_MOVES_UP_TO:
        upper.by_sifting(graph, best, budget, min(more, _MOST_SIFTING))
    # Most proofs that can be had at all are short, so a short try goes before the wider beams.
    lower.by_backtracking(graph, best, min(work, lower.PROOF_WORK), budget)
    upper.by_wider_beams(graph, best, enough, int(work * _SHARE_OF_BEAMS), budget)
    if work > lower.PROOF_WORK and best.is_open(enough):
        lower.by_backtracking(graph, best, work - lower.PROOF_WORK, budget)
