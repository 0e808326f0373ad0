"""The verifier on edge stories, boxes, wishes and grazes, and on files that were edited by hand."""

import json
from dataclasses import replace

import numpy as np
import pytest

from storyplan import InvalidPlan, verify
from storyplan.core.constraints import Constraints, GivenDrawing, Precedence
from storyplan.core.draft import Drawing
from storyplan.core.edge_story import EdgeStory
from storyplan.core.plan import Plan
from storyplan.core.story import Box, Edge
from storyplan.core.verify import verify_and_find_grazes, verify_constraints
from storyplan.formats.plan_file import to_json

SQUARE = {"a": (0, 0), "b": (1000, 0), "c": (1000, 1000), "d": (0, 1000)}


def story(edges, scenes=2, boxes=None, **places):
    """An edge is two letters, and then its first and its last scene."""
    listed = tuple(Edge(u, v, during=(int(a), int(b))) for u, v, a, b in edges.split())
    return EdgeStory(SQUARE | places, listed, scenes, boxes=boxes or {})


def test_edges_may_cross_in_different_scenes():
    verify(story("ab12 ac11 bd22"))


@pytest.mark.parametrize(
    ("broken", "cause"),
    [
        (story("ab11 ac12 bd22"), "scene 2: edge 'a'-'c' crosses edge 'b'-'d'"),
        (story("ab12 cd12"), "scene 2 has no new edge"),
        (story("ab11 cd23"), "edge 'c'-'d' needs \"during\""),
        (story("ab11 cd21"), "edge 'c'-'d' needs \"during\""),
        (story("ab11 ba22"), "edge 'b'-'a' is listed twice"),
        (story("ab11 cd22", c=(0, 0)), "vertices 'a' and 'c' share a place"),
        (story("ab11 cd22", c=(0.5, 9)), "vertex 'c' needs whole coordinates"),
        (story("ab12 cd22", c=(500, 0)), "scene 2: vertex 'c' lies on edge 'a'-'b'"),
        (story("ab11 cd22", z=(500, 0)), "scene 1: vertex 'z' lies on edge 'a'-'b'"),
        (story(""), "with no edges the number of scenes is 1"),
        (replace(story("ab11 cd22"), least_scenes=3), "3 scenes are said to be needed"),
    ],
)
def test_a_fault_of_an_edge_story_is_named(broken, cause):
    with pytest.raises(InvalidPlan, match=cause):
        verify(broken)


def test_a_vertex_is_absent_between_its_scenes_and_may_then_be_passed():
    returning = story("cz11 ab22 dz33", 3, z=(500, 0))
    verify(returning)
    assert ["z" in scene.vertices for scene in returning.scene_frames] == [True, False, True]


@pytest.mark.parametrize(
    ("shape", "clear"), [("rectangle", False), ("ellipse", True), ("diamond", True)]
)
def test_an_edge_may_pass_the_corner_that_a_shape_leaves_free(shape, clear):
    passing = story("ac11 zb11", 1, {"z": Box(shape, 200, 200)}, z=(590, 410))
    if clear:
        verify(passing)
    else:
        with pytest.raises(InvalidPlan, match="edge 'a'-'c' passes through the box of vertex 'z'"):
            verify(passing)


def test_boxes_may_overlap_only_in_different_scenes():
    boxes = dict.fromkeys("ad", Box("rectangle", 100, 1100))
    verify(story("ab11 cd22", 2, boxes))
    with pytest.raises(InvalidPlan, match="scene 2: vertex 'd' overlaps the box of vertex 'a'"):
        verify(story("ab12 cd22", 2, boxes))


@pytest.mark.parametrize("box", [Box("star", 9, 9), Box("ellipse", 0, 9), Box("ellipse", 9.5, 9)])
def test_a_box_needs_a_known_shape_and_a_whole_size(box):
    with pytest.raises(InvalidPlan, match="the box of vertex 'a'"):
        verify(story("ab11 cd22", 2, {"a": box}))


PATH = Plan(tuple("abcd"), SQUARE, tuple(map(Edge, "abc", "bcd")), (2, 4), 1, 1)
ELSEWHERE = GivenDrawing(Drawing(np.array([*(SQUARE | {"c": (9, 9)}).values()], float)))
FROM_A, FROM_D = Precedence([[], [0], [1], [2]], 0), Precedence([[1], [2], [3], []], 3)


@pytest.mark.parametrize(
    ("told", "wish", "cause"),
    [
        (PATH, {"panels": 1}, "more than 1 scenes"),
        (PATH, {"max_width": 0}, "the width is above 0"),
        (PATH, {"order": np.array([3, 2, 1, 0])}, "not the given one"),
        (PATH, {"precedence": FROM_D}, "vertex 'a' comes too soon"),
        (PATH, {"given": ELSEWHERE}, "vertex 'c' has left its given place"),
        (replace(PATH, crossings=1), {}, "not allowed"),
        (story("ab11 cd11 bc22"), {"precedence": FROM_A}, "'c'-'d' comes before its tail"),
        (story("cd11 ab22"), {"precedence": Precedence([[], [0], [], [2]], 0)}, "does not open"),
    ],
)
def test_a_story_must_give_what_was_asked_for(told, wish, cause):
    with pytest.raises(InvalidPlan, match=cause):
        verify_constraints(told, Constraints(**wish), "abcd")


@pytest.mark.parametrize("told", [PATH, story("ab11 bc11 cd22")])
def test_a_story_that_gives_it_passes(told):
    verify_constraints(told, Constraints(panels=2, max_width=1, precedence=FROM_A), "abcd")


@pytest.mark.parametrize(
    ("place", "edges", "scenes"),
    [
        ((500, 3), "ab12 zc22", [2]),
        ((500, 5), "ab12 zc22", []),
        ((15, 3), "ab12 zc22", []),
        ((500, 3), "ab11 zc22", []),
    ],
)
def test_an_edge_grazes_what_is_near_it_seen_with_it_and_far_from_its_ends(place, edges, scenes):
    found = verify_and_find_grazes(story(edges, z=place))
    assert [(scene, vertex) for scene, vertex, _ in found] == [(s, "z") for s in scenes]


def test_an_edge_story_that_was_edited_by_hand_is_checked(command, tmp_path):
    record = json.loads(to_json(story("ab12 ac11 bd22")))

    def checked():
        (tmp_path / "story.json").write_text(json.dumps(record))
        return command("check", "story.json")

    record["edges"][1]["during"] = [1, 2]
    result = checked()
    assert result.code == 2
    assert "story.json: scene 2: edge 'a'-'c' crosses edge 'b'-'d'" in result.err
    record["edges"][1]["bends"] = [[-500, 2000]]
    assert checked().code == 0
