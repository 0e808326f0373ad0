import math
from functools import cache

import networkx as nx
import pytest

import storyplan
from storyplan.core.graph import Graph
from storyplan.core.methods.three_tree import planar_supergraph
from storyplan.core.methods.treewidth import elimination
from storyplan.families.generators import three_tree


def treewidth_is_at_most_3(graph):
    """By trying every order of elimination."""

    def degree(vertex, gone):
        reached = nx.node_connected_component(graph.subgraph(gone | {vertex}), vertex)
        return len(nx.node_boundary(graph, reached))

    @cache
    def empties(gone):
        left = set(graph) - gone
        return len(left) <= 4 or any(degree(v, gone) <= 3 and empties(gone | {v}) for v in left)

    return empties(frozenset())


def recognised(graph):
    return elimination(Graph.of(graph)) is not None


def test_recognition_agrees_with_trying_every_elimination():
    graphs = [nx.gnm_random_graph(8, 12 + seed % 7, seed) for seed in range(70)]
    graphs += [nx.random_regular_graph(3, 10, seed) for seed in range(20)]
    truth = list(map(treewidth_is_at_most_3, graphs))
    assert 20 < sum(truth) < 70
    assert list(map(recognised, graphs)) == truth


def test_the_four_forbidden_minors_are_refused_and_the_cube_is_not():
    minors = (
        nx.complete_graph(5),
        nx.octahedral_graph(),
        nx.circular_ladder_graph(5),
        nx.circulant_graph(8, [1, 4]),
    )
    assert not any(map(recognised, minors))
    assert recognised(nx.cubical_graph())
    assert recognised(nx.complete_bipartite_graph(3, 9))


def test_every_random_partial_three_tree_is_recognised():
    assert all(recognised(three_tree(10 + seed, 0.5 + seed % 5 / 10, seed)) for seed in range(150))


@pytest.mark.parametrize(
    "graph", [three_tree(3000, 0.9, 1), nx.power(nx.path_graph(3000), 3)], ids=["bushy", "deep"]
)
def test_the_width_is_logarithmic_at_any_depth(graph):
    plan = storyplan.solve(graph, method="3-tree", layout="grid")
    assert plan.width <= 2 * math.log2(len(graph))


def test_the_representatives_form_a_planar_three_tree():
    graph = three_tree(40, 1.0, 2)
    supergraph = planar_supergraph(graph)
    assert not nx.is_planar(graph)
    assert nx.is_planar(supergraph)
    assert supergraph.number_of_edges() == 3 * len(supergraph) - 6


def test_a_stage_gives_a_dense_three_tree_room(clearance):
    assert clearance(storyplan.solve(three_tree(100, 1.0, 3), layout="stage")) > 0.025
