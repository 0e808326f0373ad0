import math
import random
from collections import Counter

import networkx as nx
import numpy as np
import pytest

import storyplan
from storyplan import Impossible, InputError
from storyplan.core.answers import plan_of, rounded
from storyplan.core.border import Source
from storyplan.core.budget import Budget
from storyplan.core.constraints import Constraints
from storyplan.core.draft import Draft
from storyplan.core.layout.routing import route
from storyplan.core.methods import anneal, exact
from storyplan.core.options import FRAME_KINDS
from storyplan.core.order import frames

each_kind = pytest.mark.parametrize("kind", FRAME_KINDS)


def is_outerplanar(graph):
    return nx.is_planar(nx.Graph([*graph.edges, *(("apex", vertex) for vertex in graph)]))


IS_OF_KIND = {"planar": nx.is_planar, "outerplanar": is_outerplanar, "forest": nx.is_forest}


def borderline(kind, seed, n=8):
    """A graph about as likely to have a plan as not."""
    edges = {"planar": 20, "outerplanar": 16, "forest": 8}[kind] + seed % 3 - 1
    return nx.gnm_random_graph(n, edges + 2 * (n - 8), seed)


def framewidth(graph, **options):
    try:
        plan = storyplan.solve(graph, **options)
    except Impossible:
        return math.inf
    assert plan.optimal
    return plan.width


def verify_routed(graph, story, kind):
    source = Source(graph)
    drawing = route(source.graph, story.order, story.frames, Budget())
    draft = Draft(source.graph, story.order, drawing, "exact", "grid")
    storyplan.verify(plan_of(source, Constraints(frames=kind), rounded(draft), 0))


@pytest.mark.parametrize("parts", [(2, 2, 2, 1), (3, 3, 3)])
def test_k5_is_not_the_only_obstacle_and_no_vertex_of_a_witness_can_go(parts):
    graph = nx.complete_multipartite_graph(*parts)
    with pytest.raises(Impossible) as refusal:
        storyplan.solve(graph)
    witness = set(refusal.value.witness)
    assert framewidth(graph.subgraph(witness)) == math.inf
    assert all(framewidth(graph.subgraph(witness - {v})) < math.inf for v in witness)


def test_a_small_obstacle_is_found_in_a_large_graph():
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(12, 12))
    hidden = [3, 20, 41, 66, 90, 111, 140]
    obstacle = nx.complete_multipartite_graph(2, 2, 2, 1)
    graph.add_edges_from((hidden[u], hidden[v]) for u, v in obstacle.edges)
    with pytest.raises(Impossible) as refusal:
        storyplan.solve(graph)
    assert sorted(refusal.value.witness) == hidden


def test_framewidth_can_exceed_pathwidth(least_width):
    graph = nx.from_graph6_bytes(b"GEn~r{")
    assert (least_width(graph), framewidth(graph)) == (5, 6)
    assert framewidth(graph, max_width=5) == math.inf


def test_a_width_below_the_pathwidth_is_impossible():
    assert framewidth(nx.petersen_graph(), max_width=4) == math.inf
    assert framewidth(nx.petersen_graph(), max_width=5) == 5


@each_kind
def test_no_answer_beats_the_best_order_with_frames_of_that_kind(kind, least_width):
    graphs = [borderline(kind, seed) for seed in range(8)]
    ours = [framewidth(graph, frames=kind) for graph in graphs]
    bounds = [least_width(graph, IS_OF_KIND[kind]) for graph in graphs]
    assert 0 < ours.count(math.inf) < len(ours)
    assert all(width >= bound for width, bound in zip(ours, bounds, strict=True))
    # A forest has one face, so only the order matters.
    assert kind != "forest" or ours == bounds


@each_kind
def test_deleting_never_turns_a_yes_into_a_no_and_renaming_changes_nothing(kind):
    for seed in range(25):
        graph, rng = borderline(kind, seed), random.Random(seed)
        width, names = framewidth(graph, frames=kind), rng.sample(range(8), 8)
        renamed = nx.empty_graph(8)
        renamed.add_edges_from((names[u], names[v]) for u, v in graph.edges)
        assert framewidth(renamed, frames=kind) == width
        for vertices, edges in (([seed % 8], []), ([], [rng.choice(list(graph.edges))])):
            assert framewidth(nx.restricted_view(graph, vertices, edges), frames=kind) <= width


@each_kind
def test_routing_draws_every_story_that_the_search_finds(kind):
    drawn = 0
    for seed in range(150):
        graph = borderline(kind, seed, 8 + seed % 3)
        if story := exact.search(Source(graph).graph, kind, None, Budget().steps(10**7)):
            verify_routed(graph, story, kind)
            drawn += 1
    assert drawn > 25


@each_kind
def test_routing_draws_given_orders_with_loose_pieces(kind):
    answers, density = Counter(), {"planar": 26, "outerplanar": 17, "forest": 11}[kind]
    for seed in range(200):
        graph = nx.gnm_random_graph(14, density, seed)
        source, steps = Source(graph), Budget().steps(10**7)
        order = np.arange(14)
        answer = exact.FixedOrder(source.graph, order, kind, None, steps).decide()
        if isinstance(answer, exact.EmbeddedOrder):
            verify_routed(graph, answer, kind)
        answers[isinstance(answer, exact.EmbeddedOrder)] += 1
    assert answers[True] > 25


def test_without_the_annealer_a_routed_drawing_is_relaxed_until_readable(monkeypatch, clearance):
    monkeypatch.setattr(anneal, "anneal_order", lambda *_, **__: None)
    for seed in range(6):
        plan = storyplan.solve(nx.gnm_random_graph(9, 21, seed), method="exact")
        assert plan.layout != "grid"
        assert clearance(plan) > 0.02
        assert sum(len(edge.bends) for edge in plan.edges) <= 12


def test_a_given_order_is_kept_or_its_first_bad_step_is_named():
    graph = nx.complete_bipartite_graph("abc", "xyz")
    assert storyplan.solve(graph, order=list("abcxyz")).order == tuple("abcxyz")
    graph.add_edges_from(("last", vertex) for vertex in "abcxyz")
    with pytest.raises(Impossible) as refusal:
        storyplan.solve(graph, order=[*"abcxyz", "last"])
    assert (refusal.value.step, refusal.value.vertex) == (6, "z")
    assert "vertex 'z'" in refusal.value.reason
    assert list(refusal.value.subgraph) == list(refusal.value.witness) == [*"abcxyz", "last"]


@pytest.mark.parametrize(
    ("options", "step"),
    [
        ({"frames": "forest"}, 3),
        ({"max_width": 2, "method": "anneal"}, 4),
        ({"max_width": 2, "layout": "grid"}, 4),
    ],
)
def test_an_order_with_a_cycle_or_a_frame_too_many_is_impossible(options, step):
    with pytest.raises(Impossible) as refusal:
        storyplan.solve(nx.complete_graph(4), order="input", **options)
    assert refusal.value.step == step


def test_a_long_order_with_small_frames_is_decided_exactly():
    graph = nx.power(nx.path_graph(300), 3)
    assert storyplan.solve(graph, order="input", method="exact", layout="map").width == 3


def test_a_wrong_order_names_its_faults():
    with pytest.raises(InputError, match="unknown 7; repeated 0; missing 1, 2"):
        storyplan.solve(nx.path_graph(3), order=[0, 0, 7])


def test_at_its_memory_cap_the_search_answers_unknown(monkeypatch):
    monkeypatch.setattr(frames, "MOST_STATES", 2)
    with pytest.raises(storyplan.Undecided):
        storyplan.solve(nx.complete_multipartite_graph(3, 3, 3), method="exact")


def test_an_order_with_a_huge_tangled_frame_is_refused_with_a_small_witness(monkeypatch):
    monkeypatch.setattr("storyplan.core.methods.given_order._STEPS", 10_000)
    monkeypatch.setattr("storyplan.core.methods.given_order._STEPS_A_VERTEX", 0)
    with pytest.raises(Impossible) as refusal:
        storyplan.solve(nx.gnm_random_graph(600, 1500, 1), order="input")
    assert len(refusal.value.witness) < 100


@pytest.mark.parametrize(("closed", "answer"), [(True, Impossible), (False, storyplan.Undecided)])
def test_forest_frames_that_outlast_the_steps_get_an_honest_answer(closed, answer, monkeypatch):
    monkeypatch.setattr("storyplan.core.methods.given_order._STEPS", 5)
    monkeypatch.setattr("storyplan.core.methods.given_order._STEPS_A_VERTEX", 0)
    graph = nx.path_graph(30)
    graph.add_edges_from([(27, 29)] * closed)
    with pytest.raises(answer, match="an earlier step may fail" if closed else "--effort"):
        storyplan.solve(graph, order="input", frames="forest")
