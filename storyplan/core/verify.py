"""The verifier. Every plan passes here before anyone sees it, whichever method made it."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from storyplan.core.contacts import MAX_COORDINATE, Pieces, cut_into_pieces, meetings
from storyplan.core.options import FRAME_KINDS
from storyplan.core.plan import Edge, Frame, Plan, Point
from storyplan.errors import InvalidPlan


class _Meeting(NamedTuple):
    step: int
    crossing: bool
    one: int
    other: int
    in_a_frame: bool


def verify(plan: Plan) -> None:
    """Raise `InvalidPlan`, naming the step and the elements at fault, unless all claims hold."""
    _check_elements(plan)
    _check_scene_list(plan)
    if plan.order:
        _check_drawing(plan)
    elif plan.crossings:
        raise InvalidPlan(f"the plan claims {plan.crossings} crossings, but has no edges")
    _check_width(plan)
    if plan.frame_kind != "planar":
        for frame in plan.frames:
            _check_kind(plan, frame)


def crossing_points(plan: Plan) -> list[tuple[Edge, Edge, tuple[float, float]]]:
    """Where edges cross while both are visible, in order of appearance."""
    if not plan.crossings:
        return []
    pieces, n = cut_into_pieces(plan), len(plan.order)
    found = []
    for meeting in sorted(_meetings(plan, pieces)):
        if meeting.crossing and meeting.in_a_frame:
            both = (meeting.one, meeting.other)
            a, b, c, d = (
                complex(pieces.x[end[piece]], pieces.y[end[piece]])
                for piece in both
                for end in (pieces.head, pieces.tail)
            )
            point = a + (b - a) * ((c - a) / (d - c)).imag / ((b - a) / (d - c)).imag
            one, other = (plan.edges[pieces.owner[piece] - n] for piece in both)
            found.append((one, other, (point.real, point.imag)))
    return found


def _check_elements(plan: Plan) -> None:
    if plan.frame_kind not in FRAME_KINDS:
        raise InvalidPlan(f"frames must be one of {', '.join(FRAME_KINDS)}: {plan.frame_kind!r}")
    seen = set()
    for step, vertex in enumerate(plan.order, 1):
        if vertex in seen:
            raise InvalidPlan(f"step {step}: vertex {vertex!r} appears again", step, (vertex,))
        seen.add(vertex)
        if not _is_point(plan.positions.get(vertex)):
            cause = f"vertex {vertex!r} needs whole coordinates within ±{MAX_COORDINATE:,}"
            raise InvalidPlan(f"step {step}: {cause}", step, (vertex,))
    joined = set()
    for edge in plan.edges:
        ends = (edge.source, edge.target)
        if edge.source not in seen or edge.target not in seen:
            cause = "ends at a vertex that never appears"
        elif edge.source == edge.target:
            cause = "is a loop"
        elif ends in joined or ends[::-1] in joined:
            cause = "is listed twice"
        elif not all(map(_is_point, edge.bends)):
            cause = f"needs bends with whole coordinates within ±{MAX_COORDINATE:,}"
        else:
            joined.add(ends)
            continue
        raise InvalidPlan(f"{_name(edge)} {cause}", None, (ends,))


def _is_point(point: Point | None) -> bool:
    return (
        point is not None
        and len(point) == 2
        and all(type(value) is int and abs(value) <= MAX_COORDINATE for value in point)
    )


def _check_scene_list(plan: Plan) -> None:
    ends = (0, *plan.scenes)
    if ends[-1] != len(plan.order) or any(a >= b for a, b in pairwise(ends)):
        raise InvalidPlan(f"scenes must be rising steps that end with step {len(plan.order)}")


def _check_width(plan: Plan) -> None:
    change = [0] * (len(plan.order) + 2)
    for first, last in plan.lifespans.values():
        change[first] += 1
        change[last + 1] -= 1
    sizes = list(accumulate(change))
    width = max(sizes) - 1
    if plan.width != width:
        step = sizes.index(width + 1)
        cause = f"the width is {width}, but the plan claims {plan.width}"
        raise InvalidPlan(f"step {step}: {width + 1} vertices are visible, so {cause}", step)
    if plan.lower_bound > width:
        raise InvalidPlan(f"the lower bound {plan.lower_bound} is above the width {width}")


def _meetings(plan: Plan, pieces: Pieces) -> Iterator[_Meeting]:
    """One sweep serves frames and scenes, since what shares a frame shares a scene."""
    first, last = (np.searchsorted(plan.scenes, steps) for steps in (pieces.first, pieces.last))
    for one, other, crossing in meetings(pieces, first, last):
        step = int(max(pieces.first[one], pieces.first[other]))
        together = step <= min(pieces.last[one], pieces.last[other])
        yield _Meeting(step, crossing, min(one, other), max(one, other), bool(together))


def _check_drawing(plan: Plan) -> None:
    pieces = cut_into_pieces(plan)
    crossings, fault, first_crossing = 0, None, None
    for meeting in _meetings(plan, pieces):
        two_edges = pieces.owner[meeting.one] != pieces.owner[meeting.other]
        if plan.crossings and meeting.crossing and meeting.in_a_frame and two_edges:
            crossings += 1
            first_crossing = min(meeting, first_crossing or meeting)
        else:
            fault = min(meeting, fault or meeting, key=lambda m: (not m.in_a_frame, m))
    if fault:
        raise _describe(plan, pieces, fault)
    if crossings != plan.crossings:
        step = first_crossing.step if first_crossing else None
        since = f", the first at step {step}" if step else ""
        cause = f"the plan claims {plan.crossings} crossings, but has {crossings}{since}"
        raise InvalidPlan(cause, step)


def _describe(plan: Plan, pieces: Pieces, meeting: _Meeting) -> InvalidPlan:
    n = len(plan.order)
    owners = sorted(int(pieces.owner[piece]) for piece in (meeting.one, meeting.other))
    names, elements = [], list[Hashable]()
    for owner in owners:
        edge = plan.edges[owner - n] if owner >= n else None
        names.append(_name(edge) if edge else f"vertex {plan.order[owner]!r}")
        elements.append((edge.source, edge.target) if edge else plan.order[owner])
    verb = "crosses" if meeting.crossing else "lies on" if owners[0] < n else "touches"
    cause = f"{names[0]} {verb} {'itself' if owners[0] == owners[1] else names[1]}"
    if not meeting.in_a_frame:
        scene = int(np.searchsorted(plan.scenes, meeting.step)) + 1
        cause += f" in scene {scene}, which must end before this step"
    return InvalidPlan(f"step {meeting.step}: {cause}", meeting.step, tuple(elements))


def _name(edge: Edge) -> str:
    return f"edge {edge.source!r}-{edge.target!r}"


def _check_kind(plan: Plan, frame: Frame) -> None:
    step, cycles = frame.last_step, _edges_on_or_between_cycles(frame.edges)
    if cycles and plan.frame_kind == "forest":
        edge = next((e for e in cycles if frame.new[0] in (e.source, e.target)), cycles[0])
        cause = f"{_name(edge)} closes a cycle, but frames must be forests"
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
