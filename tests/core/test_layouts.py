import math
from itertools import pairwise

import networkx as nx
import pytest

import storyplan
from storyplan import Impossible, Undecided
from storyplan.families.generators import roads


def tangled(size, extra, seed=1):
    graph = nx.random_labeled_tree(size, seed=seed)
    graph.add_edges_from(nx.gnm_random_graph(size, extra, seed=seed).edges)
    assert not nx.is_planar(graph)
    return graph


def lengths(plan):
    return [math.dist(*plan.line(edge)) for edge in plan.edges]


def test_a_hundred_vertices_fit_in_a_few_roomy_panels_of_like_size(clearance):
    plan = storyplan.solve(tangled(100, 33), panels="fewest")
    sizes = [len(scene) for scene in plan.scene_frames]
    assert 2 <= len(sizes) <= 4
    assert max(sizes) <= 2 * min(sizes)
    for scene in plan.scene_frames:
        assert set(scene.new) <= {end for e in scene.edges for end in (e.source, e.target)}
    assert clearance(plan) >= 0.02


def test_too_few_panels_are_refused_with_what_can_be_had():
    with pytest.raises(Undecided, match=r"one panel needs a planar graph.*try --panels 2"):
        storyplan.solve(nx.petersen_graph(), panels=1)


def test_panels_keep_a_given_order():
    graph = tangled(30, 20)
    order = storyplan.solve(graph).order
    plan = storyplan.solve(graph, order=order, panels=4)
    assert plan.order == order
    assert len(plan.scenes) <= 4


def test_a_large_graph_goes_on_a_stage_where_its_frames_have_room(clearance):
    plan = storyplan.solve(roads(8, 130))
    assert plan.layout == "stage"
    assert clearance(plan) > 0.02


@pytest.mark.parametrize("kind", ["outerplanar", "forest"])
def test_other_kinds_of_frame_work_on_a_hundred_vertices(kind, clearance):
    graph = tangled(100, 22, seed=3)
    graph.remove_edges_from([c[:2] for c in nx.find_cliques(graph) if len(c) > 2])
    plan = storyplan.solve(graph, frames=kind)
    assert plan.frame_kind == kind
    assert clearance(plan) > 0.01


def test_the_karate_club_is_refused_or_told_with_one_crossing(clearance):
    with pytest.raises(Impossible):
        storyplan.solve(nx.karate_club_graph())
    plan = storyplan.solve(nx.karate_club_graph(), allow_crossings=True)
    assert (plan.answer, plan.crossings) == ("relaxed", 1)
    assert clearance(plan) > 0.04


@pytest.mark.parametrize("panels", [1, 3])
def test_crossings_are_allowed_in_panels(panels):
    plan = storyplan.solve(nx.karate_club_graph(), allow_crossings=True, panels=panels)
    assert len(plan.scenes) <= panels
    assert 1 <= plan.crossings <= 36 / panels


def test_allowing_crossings_adds_none_unless_the_panels_need_them():
    assert storyplan.solve(nx.petersen_graph(), allow_crossings=True).answer == "found"
    assert storyplan.solve(nx.petersen_graph(), allow_crossings=True, panels=1).crossings in (2, 3)


@pytest.mark.parametrize(
    ("graph", "kinds"),
    [
        (nx.cycle_graph(7), 1),
        (nx.path_graph(5), 1),
        (nx.complete_bipartite_graph(3, 3), 2),
        (nx.petersen_graph(), 3),
        (nx.cubical_graph(), 3),
        (nx.heawood_graph(), 3),
    ],
)
def test_a_small_symmetric_graph_has_few_lengths_of_edge(graph, kinds):
    rising = sorted(lengths(storyplan.solve(graph)))
    assert 1 + sum(b > 1.02 * a for a, b in pairwise(rising)) <= kinds


def test_the_edges_of_a_small_grid_are_exactly_level_or_upright():
    plan = storyplan.solve(nx.convert_node_labels_to_integers(nx.grid_2d_graph(4, 4)))
    assert all(a[0] == b[0] or a[1] == b[1] for a, b in map(plan.line, plan.edges))
