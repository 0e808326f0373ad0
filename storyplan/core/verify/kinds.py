"""Whether a frame is drawn as a forest, or with every vertex outside all cycles."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from itertools import pairwise

from storyplan.core.plan import Plan
from storyplan.core.story import Edge, Frame
from storyplan.core.verify.faults import name_of
from storyplan.errors import InvalidPlan


def check_kind(plan: Plan, frame: Frame) -> None:
    step, cycles = frame.last_step, _edges_on_or_between_cycles(frame.edges)
    if cycles and plan.frame_kind == "forest":
        edge = next((e for e in cycles if frame.new[0] in (e.source, e.target)), cycles[0])
        cause = f"{name_of(edge)} closes a cycle, but frames must be forests"
        raise InvalidPlan(f"step {step}: {cause}", step, ((edge.source, edge.target),))
    for vertex in frame.vertices if cycles else ():
        if _is_enclosed(plan, vertex, cycles):
            cause = f"vertex {vertex!r} is inside a cycle, but frames must be outerplanar"
            raise InvalidPlan(f"step {step}: {cause}", step, (vertex,))


def _edges_on_or_between_cycles(edges: Iterable[Edge]) -> list[Edge]:
    edges = list(edges)
    around = defaultdict(set)
    for edge in edges:
        around[edge.source].add(edge.target)
        around[edge.target].add(edge.source)
    leaves = [vertex for vertex in around if len(around[vertex]) == 1]
    for leaf in leaves:
        for other in around.pop(leaf):
            around[other].remove(leaf)
            if len(around[other]) == 1:
                leaves.append(other)
    return [edge for edge in edges if edge.source in around and edge.target in around]


def _is_enclosed(plan: Plan, vertex: Hashable, edges: list[Edge]) -> bool:
    """Does some cycle pass a ray from the vertex an odd number of times?

    Each end of an edge gets two copies, joined straight or crosswise by the edge's parity.
    An odd cycle is then a path between the two copies of a vertex.
    """
    x, y = plan.positions[vertex]
    parent: dict[tuple[Hashable, int], tuple[Hashable, int]] = {}

    def root(copy: tuple[Hashable, int]) -> tuple[Hashable, int]:
        while copy in parent:
            copy = parent[copy]
        return copy

    for edge in edges:
        if vertex in (edge.source, edge.target):
            continue
        passes = 0
        for segment in pairwise(plan.line(edge)):
            (x1, y1), (x2, y2) = sorted(segment, key=lambda point: point[1])
            passes += y1 <= y < y2 and (x1 - x) * (y2 - y) > (x2 - x) * (y1 - y)
        for side in (0, 1):
            one, other = root((edge.source, side)), root((edge.target, (side + passes) % 2))
            if one != other:
                parent[one] = other
        if root((edge.source, 0)) == root((edge.source, 1)):
            return True
    return False
