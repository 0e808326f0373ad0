from itertools import groupby, product

import networkx as nx
import pytest

import storyplan
from storyplan.families.sunflower import graph_of

TRIANGLE = ["ab", "bc", "ca"]
# With the triangle, x and y must lie on its two sides.
APART = ["".join(ends) for ends in product("xy", "abc")]


def instance(common, *own):
    graphs = [nx.Graph(map(tuple, common + edges), name=f"G{n}") for n, edges in enumerate(own, 1)]
    assert all(map(nx.is_planar, graphs))
    return graphs


def test_the_order_has_the_papers_eight_blocks():
    story = graph_of(instance(TRIANGLE, ["ax"], ["bx", "by"], ["xy"]))
    blocks = [(role, len([*run])) for role, run in groupby(role for _, role in story.nodes("role"))]
    assert blocks == [
        ("common", 5),
        *[("graph 1", 1), ("spectator", 1), ("graph 2", 2), ("spectator", 2)],
        *[("graph 3", 1), ("spectator", 1 + 5)],
    ]


def test_a_yes_instance_has_a_plan_that_shows_each_graph_whole():
    graphs = instance(TRIANGLE, APART, ["xz"], ["yv"])
    story = graph_of(graphs)
    plan = storyplan.solve(story, order="input")
    for number, graph in enumerate(graphs, 1):
        roles = ("common", f"graph {number}")
        whole = {vertex for vertex, role in story.nodes("role") if role in roles}
        assert len(whole) == 7 + graph.size() - len(TRIANGLE)
        assert any(whole <= set(frame) for frame in plan.frames)


def test_a_no_instance_fails_at_the_edge_that_cannot_be_drawn():
    story = graph_of(instance(TRIANGLE, APART, ["xy"], []))
    with pytest.raises(storyplan.Impossible) as refusal:
        storyplan.solve(story, order="input")
    assert list(story)[refusal.value.step - 1] == "w2_x_y"


def test_graphs_that_share_an_edge_unevenly_are_refused():
    with pytest.raises(storyplan.InputError, match="a-x is in G1 and G3, so it must be in G2"):
        graph_of(instance(TRIANGLE, ["ax"], [], ["xa"]))


def test_new_vertices_never_take_a_given_id():
    story = graph_of([nx.Graph([("a", "s_a")]), nx.Graph([("a", "s_a")])])
    assert (len(story), story.size()) == (4, 3)
