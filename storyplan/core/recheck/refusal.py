"""Proving a refusal again. Its reason is not trusted, only its witness and its assumptions."""

from collections.abc import Hashable, Sequence

import networkx as nx
import numpy as np

from storyplan.core.budget import Budget, OutOfSteps
from storyplan.core.graph import Graph
from storyplan.core.methods.exact import FixedOrder, Refusal
from storyplan.core.methods.obstacles import is_refuted
from storyplan.core.order.narrow import narrow_order
from storyplan.core.recheck.assumptions import Assumptions
from storyplan.core.recheck.places import is_refused_on_places
from storyplan.errors import Impossible, InvalidPlan, Undecided

# Of the exact search: more than any search that gives a refusal has, and under a minute.
_STEPS, _STEPS_A_VERTEX = 8_000_000, 2000


def prove_again(refusal: Impossible, graph: nx.Graph, budget: Budget) -> Assumptions:
    """Return only if the witness has no plan, under the assumptions that are returned.

    Raises `InvalidPlan` if it has one, and `Undecided` if the budget runs out.

    >>> k5 = Impossible("", witness=(0, 1, 2, 3, 4))
    >>> prove_again(k5, nx.complete_graph(6), Budget()).frames
    'planar'
    >>> prove_again(k5, nx.cycle_graph(6), Budget())
    Traceback (most recent call last):
    storyplan.errors.InvalidPlan: the refusal is false: its witness has a plan
    """
    assumed, part = Assumptions.of(refusal), _subgraph(refusal.witness, graph)
    try:
        if assumed.places is not None:
            refused = is_refused_on_places(refusal.witness, part, assumed, budget)
        elif assumed.order == "given":
            refused = _is_refused_in_order(refusal, part, assumed, budget)
        else:
            refused = _is_refused(part, assumed, budget)
    except OutOfSteps:
        reason = f"its witness of {part.n} vertices was not decided; try a larger --effort"
        raise Undecided(f"the refusal was not proved again: {reason}") from None
    if not refused:
        raise InvalidPlan(f"the refusal is false: its witness has a plan{assumed}")
    return assumed


def _subgraph(witness: Sequence[Hashable], graph: nx.Graph) -> Graph:
    """Numbered as the witness lists its vertices."""
    if not witness:
        raise InvalidPlan("the refusal has no witness to prove it from; solve the graph again")
    if unknown := [vertex for vertex in witness if vertex not in graph]:
        raise InvalidPlan(f"the witness's vertex {unknown[0]!r} is not in the graph")
    part = nx.Graph()
    part.add_nodes_from(witness)
    if len(part) < len(witness):
        raise InvalidPlan("the witness lists a vertex twice")
    part.add_edges_from(graph.subgraph(witness).edges())
    return Graph.of(part)


def _is_refused(part: Graph, assumed: Assumptions, budget: Budget) -> bool:
    width = assumed.max_width
    if width is not None and narrow_order(part, budget, width).lower_bound > width:
        return True
    return is_refuted(part, assumed.frames, width, budget.steps(_STEPS))


def _is_refused_in_order(
    refusal: Impossible, part: Graph, assumed: Assumptions, budget: Budget
) -> bool:
    steps = budget.steps(_STEPS + _STEPS_A_VERTEX * part.n)
    found = FixedOrder(part, np.arange(part.n), assumed.frames, assumed.max_width, steps).decide()
    if not isinstance(found, Refusal):
        return False
    # The vertex that is named must be this one or, if the first search was cut short, a later one.
    if refusal.vertex in (None, *refusal.witness[found.step - 1 :]):
        return True
    if not found.earliest:
        raise OutOfSteps
    culprit = refusal.witness[found.step - 1]
    raise InvalidPlan(f"the witness fails at vertex {culprit!r}, not at {refusal.vertex!r}")
