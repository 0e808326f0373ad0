"""How a fault names its time and its elements."""

from bisect import bisect_left
from collections.abc import Hashable

from storyplan.core.plan import Plan
from storyplan.core.story import Edge, Story
from storyplan.errors import InvalidPlan


def name_of(edge: Edge) -> str:
    return f"edge {edge.source!r}-{edge.target!r}"


def scene_of(story: Story, step: int) -> int:
    return bisect_left(story.scenes, step) + 1


def fault_between(
    story: Story, step: int, one: int, verb: str, other: int, more: str = ""
) -> InvalidPlan:
    """`one` and `other` are owners, as `contacts.Parts` numbers them."""
    n, names, elements = len(story.order), [], list[Hashable]()
    for owner in (one, other):
        edge = story.edges[owner - n] if owner >= n else None
        names.append(name_of(edge) if edge else f"vertex {story.order[owner]!r}")
        elements.append((edge.source, edge.target) if edge else story.order[owner])
    when = f"step {step}" if isinstance(story, Plan) else f"scene {scene_of(story, step)}"
    cause = f"{names[0]} {verb} {'itself' if one == other else names[1]}{more}"
    return InvalidPlan(f"{when}: {cause}", step, tuple(elements))
