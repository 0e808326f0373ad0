from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import storyplan
from storyplan import InvalidPlan, verify
from storyplan.core.plan import Plan
from storyplan.core.story import Edge
from storyplan.core.verify import contacts


def plan(places, edges, **claims):
    """Vertices appear as listed. An edge is two letters, or those and its bends."""
    edges = [(edge,) if isinstance(edge, str) else edge for edge in edges]
    edges = tuple(Edge(*ends, tuple(bends)) for ends, *bends in edges)
    made = Plan(tuple(places), places, edges, tuple(range(1, len(places) + 1)), 0, 0)
    return replace(made, **{"width": max(map(len, made.frames)) - 1} | claims)


def fault(broken):
    with pytest.raises(InvalidPlan) as caught:
        verify(broken)
    return caught.value


CROSS = {"a": (0, 0), "b": (4, 4), "c": (0, 4), "d": (4, 0)}
HELD = ["ab", "cd", "ad", "bd"]  # d keeps a and b on show


def test_edges_may_cross_if_they_are_never_seen_together():
    apart = plan(CROSS, ["ab", "cd"])
    verify(apart)
    assert [frame.vertices for frame in apart.frames] == [("a",), ("a", "b"), ("c",), ("c", "d")]


def test_a_crossing_is_named_with_its_step_and_edges():
    found = fault(plan(CROSS, HELD))
    assert str(found) == "step 4: edge 'a'-'b' crosses edge 'c'-'d'"
    assert (found.step, found.elements) == (4, (("a", "b"), ("c", "d")))


def test_swapping_two_steps_can_bring_a_crossing_on_show():
    places = CROSS | {"e": (-4, -2)}
    edges = ["ab", "cd", "ae", "be"]
    verify(plan({v: places[v] for v in "abecd"}, edges))
    assert fault(plan({v: places[v] for v in "abdce"}, edges)).step == 4


def test_a_scene_may_not_show_a_crossing():
    assert "in scene 1" in str(fault(plan(CROSS, ["ab", "cd"], scenes=(4,))))


@pytest.mark.parametrize(
    ("c", "edges", "cause"),
    [
        ((0, 0), ["ac", "bc"], "vertex 'a' lies on vertex 'c'"),
        ((2, 2), ["ab", "ac", "bc"], "vertex 'c' lies on edge 'a'-'b'"),
        ((8, 8), ["ac", "bc"], "vertex 'b' lies on edge 'a'-'c'"),
        ((0, 4), ["ab", "bc", ("ac", (1, 2), (3, 3))], "edge 'a'-'b' touches edge 'a'-'c'"),
        ((0, 4), [("ac", (-4, 4), (-4, 0))], "edge 'a'-'c' crosses itself"),
    ],
)
def test_touching_and_overlapping_are_faults(c, edges, cause):
    assert str(fault(plan({"a": (0, 0), "b": (4, 4), "c": c}, edges))) == f"step 3: {cause}"


def test_a_miss_by_less_than_floats_can_tell_is_no_fault():
    big, edges = 10**9, ["ab", "ac", "bc"]
    verify(plan({"a": (0, 0), "b": (big, big - 1), "c": (big - 1, big - 2)}, edges))
    assert fault(plan({"a": (0, 0), "b": (big, big), "c": (big - 1, big - 1)}, edges)).step == 3


@pytest.mark.parametrize(
    ("claims", "cause"),
    [
        ({"width": 0}, "the width is 1, but the plan claims 0"),
        ({"width": 2}, "the width is 1, but the plan claims 2"),
        ({"lower_bound": 2}, "lower bound 2 is above"),
        ({"crossings": 1}, "claims 1 crossings, but has 0"),
        ({"scenes": (3, 2, 4)}, "scenes must be rising"),
        ({"order": tuple("abca")}, "step 4: vertex 'a' appears again"),
        ({"positions": CROSS | {"b": (4.5, 4)}}, "step 2: vertex 'b' needs whole coordinates"),
    ],
)
def test_a_false_claim_is_refused(claims, cause):
    assert cause in str(fault(plan(CROSS, ["ab", "cd"], **claims)))


def test_a_relaxed_story_must_count_its_crossings_rightly():
    verify(plan(CROSS, HELD, crossings=1))
    assert "claims 2 crossings, but has 1" in str(fault(plan(CROSS, HELD, crossings=2)))


def test_frames_must_be_of_their_kind():
    corners, edges = {"a": (0, 0), "b": (8, 0), "c": (0, 8)}, ["da", "ab", "bc", "ca", "dc"]
    outside, inside = (plan({"d": d} | corners, edges) for d in ((-4, 2), (2, 2)))
    verify(replace(outside, frame_kind="outerplanar"))
    assert fault(replace(inside, frame_kind="outerplanar")).elements == ("d",)
    assert "closes a cycle" in str(fault(replace(outside, frame_kind="forest")))


def test_moving_any_vertex_onto_a_neighbour_is_noticed():
    good = storyplan.solve(nx.heawood_graph())
    for edge in good.edges:
        moved = {**good.positions, edge.source: good.positions[edge.target]}
        assert fault(replace(good, positions=moved)).step <= good.edge_lifespan(edge)[0]


@pytest.mark.parametrize("longest", [1, 8, 40])
@pytest.mark.parametrize("seed", range(4))
def test_cutting_the_sweep_loses_and_repeats_no_pair(monkeypatch, seed, longest):
    monkeypatch.setattr(contacts, "_PAIRS_AT_ONCE", 16)
    monkeypatch.setattr(contacts, "_PARTNERS_WORTH_A_CUT", 1)
    random = np.random.default_rng(seed)
    low = random.integers(-12, 12, (3, 400))
    high = low + random.integers(0, longest, low.shape)
    reaches = (low[:, :, None] <= high[:, None, :]).all(axis=0)
    expected = np.argwhere(np.triu(reaches & reaches.T, 1)).tolist()
    batches = contacts._overlapping(list(zip(low, high, strict=True)))
    found = [sorted(pair) for batch in batches for pair in np.transpose(batch).tolist()]
    assert expected
    assert sorted(found) == expected
