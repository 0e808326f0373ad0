"""That a story gives what was asked for: its order, its places, its width and its panels."""

from collections.abc import Hashable, Sequence

from storyplan.core.constraints import Constraints, Precedence
from storyplan.core.plan import Plan
from storyplan.core.story import Story
from storyplan.core.verify.faults import name_of
from storyplan.errors import InvalidPlan


def verify_constraints(story: Story, constraints: Constraints, nodes: Sequence[Hashable]) -> None:
    """`nodes` are the story's vertices, by the numbers that the constraints give them."""
    number = {node: i for i, node in enumerate(nodes)}
    if len(story.scenes) > (constraints.most_panels or len(story.scenes)):
        raise InvalidPlan(f"there are more than {constraints.most_panels} scenes")
    if story.crossings and not constraints.allow_crossings:
        raise InvalidPlan("it has crossings, which were not allowed")
    if constraints.given:
        for node, place in zip(nodes, constraints.given.drawing.places.tolist(), strict=True):
            if list(story.positions[node]) != place:
                raise InvalidPlan(f"vertex {node!r} has left its given place")
    if isinstance(story, Plan):
        _check_order(story, constraints, [number[vertex] for vertex in story.order])
    elif constraints.precedence:
        _check_flow(story, constraints.precedence, number)


def _check_order(plan: Plan, constraints: Constraints, order: list[int]) -> None:
    if constraints.max_width is not None and plan.width > constraints.max_width:
        raise InvalidPlan(f"the width is above {constraints.max_width}")
    if constraints.order is not None and order != constraints.order.tolist():
        raise InvalidPlan("the order is not the given one")
    if constraints.precedence and (early := constraints.precedence.first_breach(order)) is not None:
        raise InvalidPlan(f"vertex {plan.order[order.index(early)]!r} comes too soon")


def _check_flow(story: Story, precedence: Precedence, number: dict[Hashable, int]) -> None:
    """Each edge comes from an end that has been reached, and along its arrow if that was asked."""
    reached = {vertex for vertex, leaders in enumerate(precedence.leaders) if not leaders}
    for nth, edge in enumerate(sorted(story.edges, key=lambda edge: story.edge_lifespan(edge)[0])):
        ends = number[edge.source], number[edge.target]
        ways = [ends, ends[::-1]]
        if story.assumes.get("order") == "arrows" and edge.arrow == "forward":
            ways.pop()
        heads = [head for tail, head in ways if tail in reached]
        if not heads:
            raise InvalidPlan(f"{name_of(edge)} comes before its tail is reached")
        opening = precedence.first is not None and not nth
        if opening and precedence.first not in ends and _has_edges(story, number, precedence.first):
            raise InvalidPlan("the story does not open with the vertex that was asked for")
        reached.update(heads)


def _has_edges(story: Story, number: dict[Hashable, int], vertex: int | None) -> bool:
    return any(vertex in (number[edge.source], number[edge.target]) for edge in story.edges)
