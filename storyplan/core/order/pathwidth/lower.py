"""Proofs that a connected graph has no narrower order. What refutes a minor refutes the graph."""

from collections.abc import Iterable

from storyplan.core.budget import Budget
from storyplan.core.graph import Graph
from storyplan.core.order.pathwidth.beam import beam_search
from storyplan.core.order.pathwidth.bounds import Narrow
from storyplan.core.order.pathwidth.minors import contracted, growing_minors
from storyplan.core.order.pathwidth.upper import ALL_MOVES_UP_TO

PROOF_WORK = 40_000_000  # the usual amount, which is between one and two seconds
# A larger graph is worth a shorter try, and only if it is narrow.
_NARROW_UP_TO, _NARROW_WIDTH, _NARROW_WORK = 1000, 10, PROOF_WORK // 4
_BEAMS = (10, 200, None)  # a beam finds an order of a minor far sooner than the full search does
_SMALL_MINOR, _SMALL_MINOR_WORK = 36, PROOF_WORK // 10
_LARGER_MINORS = (48, 64, 96, 128, 192)  # each may prove more than the last, at a higher price
_BACKTRACKING_UP_TO = 256  # vertices; each 64 more are a word more in every state
_SHARE_OF_THE_GRAPH = 0.7  # of the work; the rest raises the bound on minors if that fails


def quick_bound(graph: Graph) -> int:
    """A lower bound that takes no search, for any graph."""
    if graph.m == 0:
        return 0
    return 3 if graph.m > 2 * graph.n - 3 else 2 if graph.core(2) else 1


def by_beam(graph: Graph, best: Narrow, budget: Budget) -> None:
    """Close the gap from both sides if the usual work will do, else raise the bound on a minor."""
    small, degree_bound = contracted(graph, _SMALL_MINOR)
    best.lower_bound = max(best.lower_bound, degree_bound)
    if graph.n <= ALL_MOVES_UP_TO or _is_narrow(graph, best):
        work = PROOF_WORK if graph.n <= ALL_MOVES_UP_TO else _NARROW_WORK
        for minor in growing_minors(graph):
            work -= _refute_narrower(minor, best, work, budget, whole=minor is graph)
    work = _SMALL_MINOR_WORK
    while best.is_open() and work > 0:
        decision = beam_search(small, best.lower_bound, None, work, budget)
        if not decision.refuted:
            break
        best.lower_bound += 1
        work -= decision.work


def _is_narrow(graph: Graph, best: Narrow) -> bool:
    return graph.n <= _NARROW_UP_TO and best.width <= _NARROW_WIDTH


def _refute_narrower(minor: Graph, best: Narrow, work: int, budget: Budget, whole: bool) -> int:
    """Ask a minor for one less than the best width. Returns the work done."""
    spent = 0
    for beam in _BEAMS:
        nearby = beam is not None and minor.n > ALL_MOVES_UP_TO
        while best.is_open() and spent < work:
            decision = beam_search(minor, best.width - 1, beam, work - spent, budget, nearby)
            spent += decision.work
            if decision.refuted:
                best.lower_bound = best.width
            if decision.order is None:
                break
            if not whole:
                return spent
            best.offer(minor, decision.order)
    return spent


def by_backtracking(graph: Graph, best: Narrow, work: int, budget: Budget) -> None:
    """Raise the bound one width at a time. The last costs more than all before it together.

    The graph goes before its contractions, since they have lost its symmetry.
    """
    minors = [minor for minor in growing_minors(graph) if minor.n <= _BACKTRACKING_UP_TO]
    work -= _ascend(graph, minors, best, int(work * _SHARE_OF_THE_GRAPH), budget)
    contractions = (contracted(graph, size)[0] for size in _LARGER_MINORS if size < graph.n)
    _ascend(graph, contractions, best, work, budget)


def _ascend(graph: Graph, minors: Iterable[Graph], best: Narrow, work: int, budget: Budget) -> int:
    """Refute widths on each minor until it has an order. Returns the work done."""
    # Imported late, so that only those who ask for more effort pay for it.
    from storyplan.core.order.pathwidth.backtracking import Backtracking

    spent = 0
    for minor in minors:
        if not best.is_open() or spent >= work:
            break
        backtracking = Backtracking(minor, budget)
        while best.is_open() and spent < work:
            decision = backtracking.search(best.lower_bound, work - spent)
            spent += decision.work
            if decision.order is not None and minor is graph:
                best.offer(graph, decision.order)
            if not decision.refuted:
                break
            best.lower_bound += 1
    return spent
