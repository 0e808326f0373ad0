import copy
import pickle
from dataclasses import replace

import networkx as nx
import pytest

import storyplan


def test_a_plan_holds_the_callers_own_nodes_and_the_graph_is_unchanged():
    graph = nx.MultiDiGraph(nx.grid_2d_graph(2, 3))
    graph.add_edge((0, 0), (0, 0))
    before = copy.deepcopy(graph)
    plan = storyplan.solve(graph, order=reversed(list(graph)))
    assert plan.order == tuple(reversed(list(graph)))
    assert set(plan.positions) == set(graph)
    assert plan.frames[0].vertices == ((1, 2),)
    assert nx.utils.graphs_equal(graph, before)


def test_a_saved_plan_loads_as_the_same_plan(tmp_path):
    plan = storyplan.solve(storyplan.read_graph("petersen"))
    assert storyplan.save(plan, tmp_path / "p.json") == [tmp_path / "p.json"]
    loaded = storyplan.load(tmp_path / "p.json")
    assert (loaded.order, loaded.positions, loaded.edges) == (
        plan.order,
        plan.positions,
        plan.edges,
    )
    assert pickle.loads(pickle.dumps(plan)) == plan


def test_solved_and_loaded_plans_show_themselves_in_a_notebook(tmp_path):
    plan = storyplan.solve(nx.path_graph(["Mill", "Ford"]))
    storyplan.save(plan, tmp_path / "p.json")
    for shown in (plan, storyplan.load(tmp_path / "p.json")):
        assert isinstance(shown, storyplan.Plan)
        assert "Mill" in shown._repr_html_()


def test_a_refusal_carries_a_witness_that_can_be_saved(tmp_path):
    with pytest.raises(storyplan.Impossible) as refusal:
        storyplan.solve(nx.lollipop_graph(5, 3))
    assert sorted(refusal.value.witness) == [0, 1, 2, 3, 4]
    (path,) = storyplan.save(refusal.value, tmp_path / "why.svg")
    assert path.read_text().count("data-vertex") == 5


def test_an_invalid_plan_is_neither_saved_nor_loaded(tmp_path):
    plan, path = storyplan.solve(nx.path_graph(3)), tmp_path / "p.json"
    with pytest.raises(storyplan.InvalidPlan):
        storyplan.save(replace(plan, width=2), path)
    assert not path.exists()
    storyplan.save(plan, path)
    path.write_text(path.read_text().replace('"width": 1', '"width": 2'))
    with pytest.raises(storyplan.InvalidPlan, match=r"p\.json: .*width"):
        storyplan.load(path)


def test_misuse_says_what_was_expected(tmp_path):
    with pytest.raises(TypeError, match="read_graph"):
        storyplan.solve("net.gml")
    with pytest.raises(TypeError, match="color_by"):
        storyplan.save(storyplan.solve(nx.Graph()), tmp_path / "x.svg", colour="red")
    with pytest.raises(AttributeError):
        storyplan.plan_for  # noqa: B018
