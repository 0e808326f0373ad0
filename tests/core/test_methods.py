"""One contract for every method, on graphs made to fit it."""

import copy
import random

import networkx as nx
import pytest

import storyplan
from storyplan import Impossible, InputError, Undecided
from storyplan.core.methods import guaranteed
from storyplan.core.options import GRID_METHODS, METHODS
from storyplan.families.generators import three_tree


def planar(seed):
    graph, rng = nx.triangular_lattice_graph(4, 6 + seed), random.Random(seed)
    graph.remove_edges_from([edge for edge in graph.edges if rng.random() < 0.2])
    return graph


def with_twins(seed):
    graph = nx.gnm_random_graph(6, 9, seed)
    for i in range(24):
        around = random.Random(seed + i % 4).sample(range(6), 1 + i % 4)
        graph.add_edges_from((f"twin {i}", vertex) for vertex in around)
    return graph


def with_chains(seed):
    graph, rng = nx.petersen_graph(), random.Random(seed)
    for _ in range(4):
        inner = range(len(graph), len(graph) + rng.randint(3, 6))
        nx.add_path(graph, [rng.randrange(10), *inner, rng.randrange(10)])
    graph.add_edges_from([(v, rng.randrange(v)) for v in range(len(graph), 45)])
    return graph


def sparse(seed):
    return nx.gnm_random_graph(30, 48, seed)


FITTING = {
    "auto": sparse,
    "planar": planar,
    "3-tree": lambda seed: three_tree(24, 1 - seed / 8, seed),
    "bipartite": lambda seed: nx.bipartite.gnmk_random_graph(5, 12, 34, seed),
    "vertex-cover": with_twins,
    "feedback-edges": with_chains,
    "exact": lambda seed: nx.gnm_random_graph(9, 19, seed),
    "anneal": sparse,
}
each_method = pytest.mark.parametrize("method", METHODS)


def assert_is_plan_of(plan, graph):
    storyplan.verify(plan)
    assert set(plan.order) == set(graph)
    drawn = {frozenset((edge.source, edge.target)) for edge in plan.edges}
    assert drawn == {frozenset((u, v)) for u, v in graph.edges() if u != v}
    assert plan.answer == "found"


@each_method
@pytest.mark.parametrize("seed", range(3))
def test_a_method_gives_a_readable_plan_and_leaves_the_graph_alone(method, seed, clearance):
    graph = FITTING[method](seed)
    before = copy.deepcopy(graph)
    plan = storyplan.solve(graph, method=method)
    assert_is_plan_of(plan, graph)
    assert clearance(plan) > 0.015
    assert nx.utils.graphs_equal(graph, before)


@each_method
def test_the_plan_does_not_depend_on_jobs(method):
    one, many = (storyplan.solve(FITTING[method](1), method=method, jobs=jobs) for jobs in (1, 3))
    assert one == many


@each_method
@pytest.mark.parametrize(
    ("graph", "width"),
    [
        (nx.Graph(), -1),
        (nx.empty_graph(1), 0),
        (nx.empty_graph(5), 0),
        (nx.path_graph(2), 1),
        (nx.disjoint_union_all([nx.cycle_graph(4), nx.empty_graph(2), nx.path_graph(2)]), 2),
        (nx.MultiGraph([(0, 0), (0, 1), (0, 1), (1, 2)]), 1),
        (nx.DiGraph([(0, 1), (1, 0), (2, 1)]), 1),
    ],
    ids=["empty", "one", "isolated", "edge", "pieces", "loops and repeats", "directed"],
)
def test_a_method_copes_with_the_smallest_graphs(method, graph, width):
    plan = storyplan.solve(graph, method=method)
    assert_is_plan_of(plan, graph)
    assert plan.lower_bound <= width <= plan.width
    assert method != "auto" or plan.lower_bound == plan.width


@each_method
def test_a_method_refuses_k5_with_a_proof_or_says_that_it_does_not_apply(method):
    graph = nx.lollipop_graph(5, 4)
    with pytest.raises(InputError if method in GRID_METHODS else Impossible) as refusal:
        storyplan.solve(graph, method=method)
    if method in GRID_METHODS:
        assert "does not apply" in str(refusal.value)
    else:
        assert sorted(refusal.value.witness) == [0, 1, 2, 3, 4]
        assert "--allow-crossings" in refusal.value.reason


@pytest.mark.parametrize("method", GRID_METHODS)
@pytest.mark.parametrize("seed", range(8))
def test_the_papers_drawings_are_straight_and_on_a_small_grid(method, seed):
    graph = FITTING[method](seed % 6)
    plan = storyplan.solve(graph, method=method, layout="grid")
    assert_is_plan_of(plan, graph)
    assert not any(edge.bends for edge in plan.edges)
    for axis in zip(*plan.positions.values(), strict=True):
        assert max(axis) - min(axis) <= 2 * len(graph)


@pytest.mark.parametrize(
    "graph",
    [
        three_tree(60, 1.0, 1),
        nx.complete_bipartite_graph(6, 9),
        nx.triangular_lattice_graph(20, 20),
    ],
    ids=["3-tree", "bipartite", "planar"],
)
def test_auto_never_fails_on_the_three_classes_nor_shows_the_grid(graph, clearance):
    plan = storyplan.solve(graph)
    assert_is_plan_of(plan, graph)
    assert plan.layout != "grid"
    assert clearance(plan) > 0.01


def test_a_planar_graph_too_large_to_anneal_keeps_its_barycentric_drawing(monkeypatch):
    monkeypatch.setattr(guaranteed, "_MOST_TO_ANNEAL", 1000)
    graph = nx.grid_2d_graph(16, 16)
    plan = storyplan.solve(graph, layout="map")
    assert_is_plan_of(plan, graph)
    assert (plan.method, plan.layout) == ("planar", "map")
    assert len(plan.scenes) < 16


def test_a_failed_search_is_never_called_impossible():
    with pytest.raises(Undecided):
        storyplan.solve(nx.complete_multipartite_graph(2, 2, 2, 1), method="anneal")


def test_a_time_limit_that_runs_out_gives_unknown():
    with pytest.raises(Undecided, match="time limit"):
        storyplan.solve(nx.random_regular_graph(4, 200, seed=1), time_limit=1e-6)


def test_when_time_runs_out_a_guaranteed_class_still_has_its_plan(caplog):
    graph = three_tree(200, 1.0, 1)
    assert_is_plan_of(storyplan.solve(graph, time_limit=1e-6), graph)
    assert "best plan so far" in caplog.text


def test_panels_cut_short_by_the_time_limit_ask_for_more_time():
    with pytest.raises(Undecided, match="longer --time-limit"):
        storyplan.solve(three_tree(200, 1.0, 1), panels=4, time_limit=1e-6)


def test_direction_is_kept():
    plan = storyplan.solve(nx.DiGraph([(0, 1), (1, 0), (2, 1)]))
    assert [(e.source, e.target, e.arrow) for e in plan.edges] == [
        (0, 1, "both"),
        (2, 1, "forward"),
    ]
