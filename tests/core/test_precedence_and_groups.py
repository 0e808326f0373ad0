import math
from itertools import combinations, groupby
from statistics import mean

import networkx as nx
import pytest

import storyplan
from storyplan import InputError

WAYS = [{}, {"panels": "fewest"}, {"positions": "dot"}, {"layout": "grid"}]


def flow(seed):
    """Arrows with cycles and both ways, all reached from vertex 9."""
    graph = nx.gn_graph(9, seed=seed).reverse()
    graph.add_edges_from([(9, 0), (7, 2), (8, 0), (1, 0), (6, 3)])
    return graph


def told(story):
    return sorted(story.edges, key=lambda edge: story.edge_lifespan(edge)[0])


@pytest.mark.parametrize("way", WAYS, ids=str)
@pytest.mark.parametrize("seed", range(2))
def test_a_vertex_comes_only_after_an_arrow_has_reached_it(way, seed):
    graph = flow(seed)
    order = storyplan.solve(graph, order="arrows", reveal="vertices", **way).order
    assert order[0] == 9
    assert all(set(graph.pred[v]) & set(order[:i]) for i, v in enumerate(order) if i)


@pytest.mark.parametrize("way", [{}, {"positions": "circo"}, {"panels": 3}], ids=str)
def test_an_arrow_comes_only_after_its_tail_has_been_reached(way):
    graph, reached = flow(0), {9}
    graph.add_edges_from(combinations(range(2, 7), 2))
    for edge in told(storyplan.solve(graph, order="arrows", reveal="edges", **way)):
        assert edge.source in reached or (edge.arrow == "both" and edge.target in reached)
        reached |= {edge.source, edge.target}


def test_a_cycle_that_nothing_enters_opens_with_its_first_vertex_or_the_start():
    ring = nx.cycle_graph("abcd", nx.DiGraph)
    assert storyplan.solve(ring, order="arrows").order == tuple("abcd")
    assert storyplan.solve(ring, order="arrows", start="c").order == tuple("cdab")


@pytest.mark.parametrize("way", WAYS, ids=str)
def test_a_plan_grows_outwards_from_its_start(way):
    graph = nx.grid_2d_graph(3, 3)
    plan = storyplan.solve(graph, start=(1, 1), **way)
    assert plan.order[0] == plan.assumes["start"] == (1, 1)
    assert all(nx.is_connected(graph.subgraph(plan.order[:i])) for i in range(1, 10))


def test_an_edge_story_grows_outwards_from_its_start():
    edges = told(storyplan.solve(nx.barbell_graph(5, 1), start=5, reveal="edges"))
    met = {5}
    for edge in edges:
        assert met & {edge.source, edge.target}
        met |= {edge.source, edge.target}


def test_a_start_is_named_by_its_id_or_by_a_label_of_its_own():
    graph = nx.path_graph(4)
    nx.set_node_attributes(graph, {0: "Twin", 1: "Twin", 2: "Mill"}, "label")
    assert [storyplan.solve(graph, start=name).order[0] for name in ("3", "Mill")] == [3, 2]
    with pytest.raises(InputError, match="names no vertex"):
        storyplan.solve(graph, start="Twin")


@pytest.mark.parametrize(
    ("kind", "options", "cause"),
    [
        (nx.Graph, {"order": "arrows"}, "needs a directed graph"),
        (nx.Graph, {"start": 0, "order": "input"}, "cannot be combined"),
        (nx.Graph, {"start": 0, "method": "3-tree"}, "so drop --start"),
        (nx.DiGraph, {"start": 2, "order": "arrows", "reveal": "edges"}, "no arrow leaves"),
        (nx.Graph, {"group_by": "club"}, "no vertex has that attribute; try community"),
    ],
)
def test_a_wish_that_cannot_be_met_gets_one_line(kind, options, cause):
    with pytest.raises(InputError, match=cause):
        storyplan.solve(nx.path_graph(3, kind), **options)


@pytest.mark.parametrize("group_by", ["side", {0: "a", 1: "b", 2: "a"}, "aba".__getitem__])
def test_groups_come_from_an_attribute_a_dict_or_a_function(group_by):
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, dict(enumerate("aba")), "side")
    groups = storyplan.solve(graph, group_by=group_by).groups
    assert [(group.label, group.members) for group in groups] == [("a", (0, 2)), ("b", (1,))]


def test_communities_are_found_and_told_one_after_another():
    plan = storyplan.solve(nx.ring_of_cliques(3, 4), group_by="community")
    assert {group.members for group in plan.groups} == {tuple(range(i, i + 4)) for i in (0, 4, 8)}
    assert len(list(groupby(vertex // 4 for vertex in plan.order))) == 3


@pytest.mark.parametrize("reveal", ["vertices", "edges"])
def test_groups_draw_their_members_together(reveal):
    def spread(**options):
        at = storyplan.solve(nx.star_graph(8), reveal=reveal, **options).positions
        pairs = list(combinations(range(1, 9), 2))
        within = mean(math.dist(at[u], at[v]) for u, v in pairs if u % 2 == v % 2)
        return within / mean(math.dist(at[u], at[v]) for u, v in pairs)

    assert spread(group_by={v: v % 2 for v in range(1, 9)}) < 0.8


def test_nested_groups_of_a_graph_become_nested_clusters():
    graph = nx.path_graph(5, nx.DiGraph)
    graph.graph["groups"] = [
        {"label": "outer", "members": [1, 2, 3]},
        {"label": "inner", "members": [2, "gone"]},
    ]
    outer, inner = storyplan.solve(graph, positions="dot").groups
    assert inner.members == (2,)
    assert all(outer.bounds[i] < inner.bounds[i] < inner.bounds[i + 2] for i in (0, 1))
    assert all(inner.bounds[i] < outer.bounds[i] for i in (2, 3))
