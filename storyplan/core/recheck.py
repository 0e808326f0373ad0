"""Holding an answer against a graph: a story must be of that graph, and a refusal is proved again.

A refusal's reason is not trusted, only its witness and what it says that it assumed.
"""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import networkx as nx
import numpy as np

from storyplan.core.budget import Budget, OutOfSteps
from storyplan.core.graph import Graph
from storyplan.core.methods.exact import FixedOrder, Refusal
from storyplan.core.methods.obstacles import is_refuted
from storyplan.core.options import FRAME_KINDS
from storyplan.core.order.narrow import narrow_order
from storyplan.core.story import Story
from storyplan.core.verify.faults import name_of
from storyplan.errors import Impossible, InvalidPlan, Undecided

# Of the exact search: more than any search that gives a refusal has, and under a minute.
_STEPS, _STEPS_A_VERTEX = 8_000_000, 2000


def check_same_graph(story: Story, graph: nx.Graph) -> None:
    """Raise `InvalidPlan` unless the story has the graph's vertices and edges, and no others."""
    _check_among(story.order, graph, "vertex")
    for vertex in graph:
        if vertex not in story.positions:
            raise InvalidPlan(f"the graph's vertex {vertex!r} is missing", None, (vertex,))
    for edge in story.edges:
        ends = edge.source, edge.target
        if not graph.has_edge(*ends) and not graph.has_edge(*ends[::-1]):
            raise InvalidPlan(f"{name_of(edge)} is not in the graph", None, (ends,))
        if edge.arrow == "forward" and not graph.has_edge(*ends):
            raise InvalidPlan(f"{name_of(edge)} points the other way in the graph", None, (ends,))
    drawn = {frozenset((edge.source, edge.target)) for edge in story.edges}
    for u, v in graph.edges():
        if u != v and frozenset((u, v)) not in drawn:
            raise InvalidPlan(f"the graph's edge {u!r}-{v!r} is missing", None, ((u, v),))


def _check_among(vertices: Sequence[Hashable], graph: nx.Graph, role: str) -> None:
    for vertex in vertices:
        if vertex not in graph:
            raise InvalidPlan(f"{role} {vertex!r} is not in the graph", None, (vertex,))


@dataclass(frozen=True)
class Assumptions:
    """What a refusal took for granted. Its text completes "no plan" or "a plan"."""

    frames: str
    max_width: int | None
    order: str | None

    @classmethod
    def of(cls, refusal: Impossible) -> "Assumptions":
        """A file may say anything, so all is checked."""
        assumes: Mapping[str, Any] = refusal.assumes
        if unknown := sorted(assumes.keys() - _TESTS.keys()):
            raise InvalidPlan(f"the refusal assumes {unknown[0]!r}, which cannot be checked")
        for key, value in assumes.items():
            if not _TESTS[key](value):
                raise InvalidPlan(f'"{key}" in "assumes" cannot be {value!r:.60}')
        order = assumes.get("order", "given" if refusal.step else None)
        return cls(assumes.get("frames", "planar"), assumes.get("max_width"), order)

    def __str__(self) -> str:
        clauses = (
            (f" with {self.frames} frames", self.frames != "planar"),
            (f" of width at most {self.max_width}", self.max_width is not None),
            (" in the order listed", self.order == "given"),
        )
        return "".join(clause for clause, applies in clauses if applies)


_TESTS: Mapping[str, Any] = {
    "frames": lambda value: value in FRAME_KINDS,
    "max_width": lambda value: type(value) is int and value >= 0,
    "order": lambda value: value in ("given",),
}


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
        prove = _is_refused_in_order if assumed.order == "given" else _is_refused
        if prove(refusal, part, assumed, budget):
            return assumed
    except OutOfSteps:
        reason = f"its witness of {part.n} vertices was not decided; try a larger --effort"
        raise Undecided(f"the refusal was not proved again: {reason}") from None
    raise InvalidPlan(f"the refusal is false: its witness has a plan{assumed}")


def _subgraph(witness: Sequence[Hashable], graph: nx.Graph) -> Graph:
    """Numbered as the witness lists its vertices."""
    if not witness:
        raise InvalidPlan("the refusal has no witness to prove it from; solve the graph again")
    _check_among(witness, graph, "the witness's vertex")
    part = nx.Graph()
    part.add_nodes_from(witness)
    if len(part) < len(witness):
        raise InvalidPlan("the witness lists a vertex twice")
    part.add_edges_from(graph.subgraph(witness).edges())
    return Graph.of(part)


def _is_refused(refusal: Impossible, part: Graph, assumed: Assumptions, budget: Budget) -> bool:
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
