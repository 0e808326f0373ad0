"""What crosses, touches or grazes what, among things seen together."""

from collections.abc import Hashable, Iterator
from typing import NamedTuple

import numpy as np

from storyplan.core.plan import Plan
from storyplan.core.story import GRAZING, NEAR_AN_END, Edge, Story
from storyplan.core.verify.contacts import Parts, meetings, neighbouring, parts_of
from storyplan.core.verify.faults import fault_between, scene_of
from storyplan.errors import InvalidPlan

Graze = tuple[int, Hashable, Edge]  # a scene, a vertex and an edge


class _Meeting(NamedTuple):
    step: int
    crossing: bool
    one: int
    other: int
    in_a_frame: bool


def _meetings(parts: Parts) -> Iterator[_Meeting]:
    """One sweep serves frames and scenes, since what shares a frame shares a scene."""
    first, last = parts.steps
    for one, other, crossing in meetings(parts):
        step = int(max(first[one], first[other]))
        together = step <= min(last[one], last[other])
        yield _Meeting(step, crossing, min(one, other), max(one, other), bool(together))


def check_drawing(story: Story, parts: Parts) -> None:
    crossings, fault, first_crossing = 0, None, None
    for meeting in _meetings(parts):
        two_edges = parts.owner[meeting.one] != parts.owner[meeting.other]
        if story.crossings and meeting.crossing and meeting.in_a_frame and two_edges:
            crossings += 1
            first_crossing = min(meeting, first_crossing or meeting)
        else:
            fault = min(meeting, fault or meeting, key=lambda m: (not m.in_a_frame, m))
    if fault:
        raise _describe(story, parts, fault)
    if crossings != story.crossings:
        step = first_crossing.step if first_crossing else None
        since = f", the first at step {step}" if step else ""
        cause = f"the plan claims {story.crossings} crossings, but has {crossings}{since}"
        raise InvalidPlan(cause, step)


def _describe(story: Story, parts: Parts, meeting: _Meeting) -> InvalidPlan:
    one, other = sorted(int(parts.owner[part]) for part in (meeting.one, meeting.other))
    verb = "crosses" if meeting.crossing else "lies on" if one < len(story.order) else "touches"
    more = ""
    if isinstance(story, Plan) and not meeting.in_a_frame:
        more = f" in scene {scene_of(story, meeting.step)}, which must end before this step"
    return fault_between(story, meeting.step, one, verb, other, more)


def crossing_points(story: Story) -> list[tuple[Edge, Edge, tuple[float, float]]]:
    """Where edges cross while both are visible, in order of appearance."""
    if not story.crossings:
        return []
    parts, n = parts_of(story), len(story.order)
    found = []
    for meeting in sorted(_meetings(parts)):
        if meeting.crossing and meeting.in_a_frame:
            both = (meeting.one, meeting.other)
            a, b, c, d = (
                complex(parts.x[end[part]], parts.y[end[part]])
                for part in both
                for end in (parts.head, parts.tail)
            )
            point = a + (b - a) * ((c - a) / (d - c)).imag / ((b - a) / (d - c)).imag
            one, other = (story.edges[parts.owner[part] - n] for part in both)
            found.append((one, other, (point.real, point.imag)))
    return found


def grazes_among(story: Story, parts: Parts) -> list[Graze]:
    """Each vertex that an edge seems to pass through, after the first scene that shows both."""
    n = len(story.order)
    at, side = parts.x + 1j * parts.y, int(max(np.ptp(parts.x), np.ptp(parts.y)))
    margin = np.where(parts.owner < n, int(GRAZING * side) + 1, 0)
    # An edge's parts are in a row from its source to its target.
    edges = np.arange(n, n + len(story.edges))
    sources = at[parts.head[np.searchsorted(parts.owner, edges)]]
    targets = at[parts.tail[np.searchsorted(parts.owner, edges, "right") - 1]]
    found: dict[tuple[int, int], int] = {}
    for pair in neighbouring(parts, margin, margin):
        point, segment = np.minimum(*pair), np.maximum(*pair)
        kept = (parts.owner[point] < n) & (at[parts.head[segment]] != at[parts.tail[segment]])
        point, segment = point[kept], segment[kept]
        head, along = at[parts.head[segment]], at[parts.tail[segment]] - at[parts.head[segment]]
        seen = (at[parts.head[point]] - head) / along
        near = abs((seen - seen.real.clip(0, 1)) * along) < GRAZING * side
        for ends in (sources, targets):
            near &= abs(at[parts.head[point]] - ends[parts.owner[segment] - n]) > NEAR_AN_END * side
        for one, other in zip(point[near], segment[near], strict=True):
            vertex, edge = int(parts.owner[one]), int(parts.owner[other]) - n
            scene = int(max(parts.scenes[0][one], parts.scenes[0][other]))
            found[vertex, edge] = min(scene, found.get((vertex, edge), scene))
    ranked = sorted((scene, *pair) for pair, scene in found.items())
    return [(scene, story.order[vertex], story.edges[edge]) for scene, vertex, edge in ranked]
