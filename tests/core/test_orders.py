import networkx as nx
import numpy as np
import pytest

from storyplan.core.budget import Budget
from storyplan.core.graph import Graph
from storyplan.core.order.minors import contracted, ladder
from storyplan.core.order.narrow import narrow_order
from storyplan.core.order.sifting import sift
from storyplan.core.order.width import width_of


def narrowest(graph):
    simple = Graph.of(graph)
    narrow = narrow_order(simple, Budget())
    assert sorted(narrow.order) == list(range(len(graph)))
    assert narrow.width == width_of(simple, narrow.order)
    return narrow.lower_bound, narrow.width


@pytest.mark.parametrize("seed", range(24))
def test_the_width_is_the_pathwidth_and_is_proved(seed, least_width):
    graph = nx.gnm_random_graph(9, 7 + seed, seed)
    assert narrowest(graph) == (least_width(graph),) * 2


@pytest.mark.parametrize(
    ("graph", "pathwidth"),
    [
        (nx.grid_2d_graph(5, 12), 5),
        (nx.balanced_tree(3, 3), 3),
        (nx.balanced_tree(2, 6), 3),
        (nx.hypercube_graph(4), 7),
        (nx.complete_bipartite_graph(6, 11), 6),
        (nx.cycle_graph(400), 2),
    ],
)
def test_known_pathwidths_are_met_from_both_sides(graph, pathwidth):
    assert narrowest(graph) == (pathwidth, pathwidth)


def test_a_bound_stays_sound_where_no_proof_is_within_reach():
    bound, width = narrowest(nx.grid_2d_graph(20, 24))
    assert 4 <= bound <= 20 <= width <= 22


@pytest.mark.parametrize("seed", range(8))
def test_minors_are_no_wider(seed, least_width):
    graph = nx.connected_watts_strogatz_graph(7, 4, 0.5, seed=seed)
    nx.add_path(graph, [0, 7, 8, 9, 3 * (seed % 2) or 10])
    simple, pathwidth = Graph.of(graph), least_width(graph)
    small, degree_bound = contracted(simple, 6)
    assert degree_bound <= pathwidth
    assert all(least_width(minor.to_networkx()) <= pathwidth for minor in (small, *ladder(simple)))


def test_sifting_narrows_an_order_and_keeps_groups_apart():
    graph = Graph.of(nx.grid_2d_graph(4, 20))
    order, group = np.arange(80), np.arange(80) // 40
    assert width_of(graph, sift(graph, order, 10**6, Budget())) < width_of(graph, order) / 2
    assert sorted(sift(graph, order, 10**6, Budget(), group)[:40]) == list(range(40))
