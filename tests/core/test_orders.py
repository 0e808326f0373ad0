import math
import random
from functools import cache

import networkx as nx
import numpy as np
import pytest

from storyplan.core.budget import Budget
from storyplan.core.constraints import Precedence
from storyplan.core.graph import Graph
from storyplan.core.order.growth import fresh_starts, without_lone_vertices
from storyplan.core.order.narrow import narrow_order
from storyplan.core.order.pathwidth import backtracking
from storyplan.core.order.pathwidth.beam import beam_search
from storyplan.core.order.pathwidth.minors import contracted, growing_minors
from storyplan.core.order.pathwidth.symmetry import automorphisms
from storyplan.core.order.sifting import sift
from storyplan.core.order.width import last_times, steps_of, width_of


def narrowest(graph, effort=1):
    simple = Graph.of(graph)
    narrow = narrow_order(simple, Budget(effort=effort))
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
    assert all(
        least_width(minor.to_networkx()) <= pathwidth for minor in (small, *growing_minors(simple))
    )


def test_sifting_narrows_an_order_and_keeps_groups_apart():
    graph = Graph.of(nx.grid_2d_graph(4, 20))
    order, group = np.arange(80), np.arange(80) // 40
    assert width_of(graph, sift(graph, order, 10**6, Budget())) < width_of(graph, order) / 2
    assert sorted(sift(graph, order, 10**6, Budget(), group)[:40]) == list(range(40))


@pytest.mark.parametrize(
    ("graph", "pathwidth"),
    [
        (nx.hypercube_graph(6), 23),
        (nx.LCF_graph(54, [-25, 7, -7, 13, -13, 25], 9), 13),
        (nx.grid_2d_graph(12, 12), 12),
    ],
    ids=["6-cube", "Gray", "grid"],
)
def test_more_effort_proves_what_the_usual_effort_cannot(graph, pathwidth):
    assert narrowest(graph, effort=10) == (pathwidth, pathwidth)


def connected_graphs(count):
    """Half of them circulants, which have symmetry to exploit; some too large for one word."""
    for seed in range(count):
        jumps = [1, 2 + seed % 5, 3 + seed % 7][: 2 + seed % 3]
        graph = nx.gnm_random_graph(15 + seed % 9, 30 + seed % 40, seed)
        graph = nx.circulant_graph(15 + seed % 11, jumps) if seed % 2 else graph
        if seed % 10 == 9:
            graph = nx.disjoint_union(nx.path_graph(55), graph)
            graph.add_edge(54, 55)
        if nx.is_connected(graph):
            yield graph


@pytest.mark.parametrize("table_words", [4, 2**20])
def test_backtracking_agrees_with_the_beam_however_much_it_forgets(table_words, monkeypatch):
    monkeypatch.setattr(backtracking, "_TABLE_WORDS", table_words)
    for graph in connected_graphs(150):
        (bound, width), simple = narrowest(graph), Graph.of(graph)
        search = backtracking.Backtracking(simple, Budget())
        assert bound == width
        assert search.search(width - 1, 10**8).refuted
        assert width_of(simple, search.search(width, 10**8).order) == width


def test_a_beam_that_left_a_state_out_proves_nothing():
    failures = 0
    for graph in connected_graphs(150):
        decision = beam_search(Graph.of(graph), narrowest(graph)[1], 1, 10**8, Budget())
        assert not decision.refuted
        failures += decision.order is None
    assert failures


def test_backtracking_that_runs_out_of_work_claims_nothing():
    graph = Graph.of(nx.random_regular_graph(3, 150, 1))
    decision = backtracking.Backtracking(graph, Budget()).search(14, 10**5)
    assert (decision.order, decision.refuted) == (None, False)


@pytest.mark.parametrize(
    ("graph", "most", "size"),
    [
        (nx.petersen_graph(), 1000, 120),
        (nx.frucht_graph(), 1000, 1),
        (nx.path_graph(9), 1000, 2),
        (nx.complete_graph(12), 1000, 720),
    ],
)
def test_automorphisms_are_the_whole_group_or_a_subgroup_that_fits(graph, most, size):
    group = automorphisms(Graph.of(graph), most, Budget().steps(10**6)).tolist()
    assert len(set(map(tuple, group))) == len(group) == size
    assert all(graph.has_edge(image[u], image[v]) for image in group for u, v in graph.edges)


def test_of_equally_narrow_orders_one_grows_from_what_is_there():
    for seed in range(10):
        graph = Graph.of(nx.connected_watts_strogatz_graph(40, 4, 0.2, seed=seed))
        assert fresh_starts(graph, narrow_order(graph, Budget()).order) == 1


@pytest.mark.parametrize("seed", range(10))
def test_letting_lone_vertices_wait_joins_no_two_lifespans(seed):
    graph = Graph.of(nx.connected_watts_strogatz_graph(30, 4, 0.3, seed=seed))

    def seen_together(order):
        first = steps_of(order)
        met = first[:, None] <= last_times(graph, first)
        return met & met.T

    order = np.random.default_rng(seed).permutation(30)
    tidied = without_lone_vertices(graph, order)
    assert sorted(tidied) == list(range(30))
    assert fresh_starts(graph, tidied) < fresh_starts(graph, order)
    assert not (seen_together(tidied) & ~seen_together(order)).any()


def along_arrows(graph, seed):
    """Edges point along a random order, and every other time its first vertex opens the story."""
    rank = random.Random(seed).sample(range(len(graph)), len(graph))
    leaders = [[u for u in graph[v] if rank[u] < rank[v]] for v in range(len(graph))]
    return Precedence(leaders, rank.index(0) if seed % 2 else None)


def least_width_obeying(graph, precedence):
    @cache
    def rest(done):
        waiting = sum(not done.issuperset(graph[vertex]) for vertex in done)
        ready = [
            vertex
            for vertex in set(graph) - done
            if not precedence.leaders[vertex] or done.intersection(precedence.leaders[vertex])
            if done or precedence.first in (None, vertex)
        ]
        widths = (max(waiting, rest(done | {vertex})) for vertex in ready)
        return min(widths, default=0 if len(done) == len(graph) else math.inf)

    return rest(frozenset())


def test_a_precedence_is_obeyed_at_its_own_least_width(monkeypatch):
    monkeypatch.setattr("storyplan.core.order.precedence._BEAMS", (1, 1000))
    wider = 0
    for seed in range(120):
        graph = nx.gnm_random_graph(10, 9 + seed % 12, seed)
        precedence = along_arrows(graph, seed)
        narrow = narrow_order(Graph.of(graph), Budget(), precedence=precedence)
        assert sorted(narrow.order) == list(graph)
        assert precedence.first_breach(narrow.order.tolist()) is None
        assert narrow.lower_bound == narrow.width == least_width_obeying(graph, precedence)
        wider += narrow.width > narrowest(graph)[1]
    assert wider >= 1


def test_a_large_order_that_must_start_in_the_middle_is_twice_as_wide_at_most():
    graph = Graph.of(nx.grid_2d_graph(5, 81))
    middle = 2 * 81 + 40
    leaders = [[] if v == middle else around for v, around in enumerate(graph.neighbours)]
    precedence = Precedence(leaders, middle)
    narrow = narrow_order(graph, Budget(), precedence=precedence)
    assert precedence.first_breach(narrow.order.tolist()) is None
    assert narrow.lower_bound <= narrow.width == width_of(graph, narrow.order) <= 10
