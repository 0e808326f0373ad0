"""The verifier. Every story passes here before anyone sees it, whichever method made it."""

from collections.abc import Hashable
from itertools import accumulate, pairwise

from storyplan.core.edge_story import EdgeStory, scenes_of
from storyplan.core.options import FRAME_KINDS
from storyplan.core.plan import Plan
from storyplan.core.story import CORNERS, Point, Story
from storyplan.core.verify.boxes import check_boxes
from storyplan.core.verify.contacts import MAX_COORDINATE, Parts, parts_of
from storyplan.core.verify.drawing import Graze, check_drawing, crossing_points, grazes_among
from storyplan.core.verify.faults import name_of
from storyplan.core.verify.kinds import check_kind
from storyplan.core.verify.wishes import verify_constraints
from storyplan.errors import InvalidPlan

__all__ = ["crossing_points", "verify", "verify_and_find_grazes", "verify_constraints"]

_WHOLE = f"whole coordinates within ±{MAX_COORDINATE:,}"


def verify(story: Story) -> None:
    """Raise `InvalidPlan`, naming the time and the elements at fault, unless all claims hold."""
    _verified_parts(story)


def verify_and_find_grazes(story: Story) -> list[Graze]:
    """Both in one call, so that the drawing is cut into parts only once."""
    parts = _verified_parts(story)
    return grazes_among(story, parts) if parts and story.edges else []


def _verified_parts(story: Story) -> Parts | None:
    parts = None
    if isinstance(story, Plan):
        parts = _check_plan(story)
    elif isinstance(story, EdgeStory):
        parts = _check_edge_story(story)
    if story.least_scenes > len(story.scenes):
        raise InvalidPlan(f"{story.least_scenes} scenes are said to be needed, but there are fewer")
    return parts


def _check_plan(plan: Plan) -> Parts | None:
    if plan.frame_kind not in FRAME_KINDS:
        raise InvalidPlan(f"frames must be one of {', '.join(FRAME_KINDS)}: {plan.frame_kind!r}")
    seen: set[Hashable] = set()
    for step, vertex in enumerate(plan.order, 1):
        if vertex in seen:
            raise InvalidPlan(f"step {step}: vertex {vertex!r} appears again", step, (vertex,))
        seen.add(vertex)
        if not _is_point(plan.positions.get(vertex)):
            raise InvalidPlan(f"step {step}: vertex {vertex!r} needs {_WHOLE}", step, (vertex,))
    _check_edges(plan, seen)
    ends = (0, *plan.scenes)
    if ends[-1] != len(plan.order) or any(a >= b for a, b in pairwise(ends)):
        raise InvalidPlan(f"scenes must be rising steps that end with step {len(plan.order)}")
    if plan.crossings and not plan.order:
        raise InvalidPlan(f"the plan claims {plan.crossings} crossings, but has no edges")
    parts = _check_geometry(plan)
    _check_width(plan)
    if plan.frame_kind != "planar":
        for frame in plan.frames:
            check_kind(plan, frame)
    return parts


def _check_edge_story(story: EdgeStory) -> Parts | None:
    holder: dict[Point, Hashable] = {}
    for vertex, place in story.positions.items():
        if not _is_point(place):
            raise InvalidPlan(f"vertex {vertex!r} needs {_WHOLE}", None, (vertex,))
        if (other := holder.setdefault((place[0], place[1]), vertex)) is not vertex:
            raise InvalidPlan(
                f"vertices {other!r} and {vertex!r} share a place", None, (other, vertex)
            )
    _check_edges(story, set(story.positions))
    count = story.scene_count
    for edge in story.edges:
        if edge.during is None or not 1 <= edge.during[0] <= edge.during[1] <= count:
            cause = f'needs "during": a first and a last scene, from 1 to {count}'
            raise InvalidPlan(f"{name_of(edge)} {cause}", None, ((edge.source, edge.target),))
    if not story.edges and count != min(1, len(holder)):
        raise InvalidPlan(f"with no edges the number of scenes is {min(1, len(holder))}")
    begun = {scenes_of(edge)[0] for edge in story.edges}
    if story.edges and len(begun) < count:
        idle = next(scene for scene in range(1, count + 1) if scene not in begun)
        raise InvalidPlan(f"scene {idle} has no new edge")
    return _check_geometry(story)


def _check_edges(story: Story, vertices: set[Hashable]) -> None:
    joined = set()
    for edge in story.edges:
        ends = (edge.source, edge.target)
        if edge.source not in vertices or edge.target not in vertices:
            cause = "ends at a vertex that never appears"
        elif edge.source == edge.target:
            cause = "is a loop"
        elif ends in joined or ends[::-1] in joined:
            cause = "is listed twice"
        elif not all(map(_is_point, edge.bends)):
            cause = f"needs bends with {_WHOLE}"
        else:
            joined.add(ends)
            continue
        raise InvalidPlan(f"{name_of(edge)} {cause}", None, (ends,))


def _check_geometry(story: Story) -> Parts | None:
    for vertex, box in story.boxes.items():
        if box.shape not in CORNERS or not _is_point(box[1:]) or min(box[1:]) < 1:  # type: ignore[arg-type]
            cause = f"needs a whole width and height above 0, and one of {', '.join(CORNERS)}"
            raise InvalidPlan(f"the box of vertex {vertex!r} {cause}", None, (vertex,))
    if not story.order:
        return None
    parts = parts_of(story)
    check_drawing(story, parts)
    if story.boxes:
        check_boxes(story, parts)
    return parts


def _is_point(point: Point | None) -> bool:
    return (
        point is not None
        and len(point) == 2
        and type(point[0]) is type(point[1]) is int
        and -MAX_COORDINATE <= point[0] <= MAX_COORDINATE
        and -MAX_COORDINATE <= point[1] <= MAX_COORDINATE
    )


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
