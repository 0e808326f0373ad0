"""A refusal that holds only on given places."""

from collections.abc import Hashable, Sequence

import numpy as np

from storyplan.core.budget import Budget, OutOfSteps
from storyplan.core.draft import Drawing
from storyplan.core.graph import Graph, Ints
from storyplan.core.layout.anneal.objective import Weights
from storyplan.core.layout.boxes import Boxes
from storyplan.core.layout.clashes import TooManyClashes, fixed_clashes
from storyplan.core.order.fixed.local_search import shown
from storyplan.core.order.fixed.sat import order_or_witness
from storyplan.core.recheck.assumptions import Assumptions
from storyplan.errors import InvalidPlan


def is_refused_on_places(
    witness: Sequence[Hashable], part: Graph, assumed: Assumptions, budget: Budget
) -> bool:
    """Does every order, or the given one, show two things together that clash?"""
    clashes = _clashes(witness, part, assumed, budget)
    if not len(clashes):
        return False
    if assumed.order == "given":
        return len(shown(part, clashes, np.arange(part.n))) > 0
    return order_or_witness(part, clashes, budget)[0] is None


def _clashes(
    witness: Sequence[Hashable], part: Graph, assumed: Assumptions, budget: Budget
) -> Ints:
    places = assumed.places or {}
    if unplaced := [vertex for vertex in witness if vertex not in places]:
        raise InvalidPlan(f"the witness's vertex {unplaced[0]!r} has no place")
    listed = {(str(u), str(v)): points for u, v, points in assumed.bends}
    bends = {}
    for edge, ends in enumerate(part.pairs):
        u, v = (str(witness[end]) for end in ends)
        if points := listed.get((u, v)) or listed.get((v, u), [])[::-1]:
            bends[edge] = np.array(points, float)
    drawing = Drawing(np.array([places[vertex] for vertex in witness], float), bends)
    rows = [assumed.boxes.get(vertex, ("", 0, 0)) for vertex in witness]
    boxes = Boxes(np.array([row[1:] for row in rows], float), [row[0] for row in rows])
    weights = Weights(radius=0.0, angle=0.0)
    try:
        found = fixed_clashes(
            part, drawing, weights, budget, assumed.side, boxes if assumed.boxes else None
        )
    except TooManyClashes:
        raise OutOfSteps from None
    return found.faults().vertex_sets(part)
