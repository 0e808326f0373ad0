import random

import networkx as nx
import pytest

import storyplan
from storyplan.core.answers import plan_of, rounded
from storyplan.core.border import Source
from storyplan.core.budget import Budget
from storyplan.core.graph import Graph
from storyplan.core.methods import anneal, exact, feedback_edges, kernel, vertex_cover


def with_twins(seed):
    graph, rng = nx.gnm_random_graph(6, 9 + seed % 4, seed), random.Random(seed)
    for _ in range(2):
        around = rng.sample(range(6), rng.randint(2, 5))
        twins = range(len(graph), len(graph) + rng.randint(2, 5))
        graph.add_edges_from([(twin, vertex) for twin in twins for vertex in around])
    return graph


def with_chains(seed):
    graph, rng = nx.gnm_random_graph(7, 16 + seed % 3, seed), random.Random(seed)
    for _ in range(2):
        inner = range(len(graph), len(graph) + rng.randint(3, 4))
        nx.add_path(graph, [rng.randrange(7), *inner, rng.randrange(7)])
    graph.add_edges_from([(v, rng.randrange(v)) for v in range(len(graph), len(graph) + 3)])
    return graph


@pytest.mark.parametrize(
    ("method", "make"), [("vertex-cover", with_twins), ("feedback-edges", with_chains)]
)
def test_a_kernel_agrees_with_the_plain_search_and_puts_back_validly(method, make, monkeypatch):
    put_back = []

    def show(search, draft, **options):
        # Annealing anew would hide a fault in putting back.
        if draft.method == method:
            source = Source(search.graph.to_networkx())
            storyplan.verify(plan_of(source, search.constraints, rounded(draft), 0))
            put_back.append(draft)
        search.offer(draft)

    monkeypatch.setattr(anneal, "show", show)
    refused = 0
    for seed in range(30):
        graph = make(seed)
        plain = exact.search(Graph.of(graph), "planar", None, Budget().steps(10**7))
        try:
            storyplan.solve(graph, method=method)
        except storyplan.Impossible:
            refused += 1
            assert plain is None
        else:
            assert plain is not None
    assert refused > 2
    assert len(put_back) == 30 - refused > 5


def test_a_kernel_that_is_one_vertex_still_gives_the_bound_of_the_whole_graph():
    assert storyplan.solve(nx.cycle_graph(12), method="feedback-edges").lower_bound == 2


def test_the_size_of_a_kernel_does_not_grow_with_twins_trees_or_chains():
    twins = Graph.of(nx.complete_bipartite_graph(4, 500))
    assert kernel.reduce(twins, vertex_cover.RULES, Budget()).graph.n <= 7
    graph = nx.petersen_graph()
    nx.add_path(graph, [0, *range(10, 300), 7])
    nx.add_star(graph, [150, *range(300, 400)])
    assert kernel.reduce(Graph.of(graph), feedback_edges.RULES, Budget()).graph.n == 10
