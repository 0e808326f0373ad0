import networkx as nx
import pytest

from storyplan import InputError
from storyplan.core.facts import facts
from storyplan.families import generators, named


@pytest.mark.parametrize(
    ("name", "vertices", "edges", "girth"),
    [
        ("Petersen", 10, 15, 5),
        ("heawood", 14, 21, 6),
        ("cube", 8, 12, 4),
        ("wagner", 8, 12, 4),
        ("franklin", 12, 18, 4),
        ("grotzsch", 11, 20, 4),
        ("clebsch", 16, 40, 4),
        ("nauru", 24, 36, 6),
        ("mcgee", 24, 36, 7),
        ("tutte_coxeter", 30, 45, 8),
        ("k5", 5, 10, 3),
        ("k3,3", 6, 9, 4),
        ("K_{3,4}", 7, 12, 4),
        ("k2,2,2,1", 7, 18, 3),
        ("c7", 7, 7, 7),
        ("w6", 6, 10, 3),
        ("q4", 16, 32, 4),
        ("grid3x4", 12, 17, 4),
        ("karate", 34, 78, 3),
        ("davis", 32, 89, 4),
        ("florentine", 15, 20, 3),
        ("lesmis", 77, 254, 3),
    ],
)
def test_a_name_gives_its_graph(name, vertices, edges, girth):
    graph = named(name)
    assert (len(graph), graph.size(), nx.girth(graph)) == (vertices, edges, girth)
    assert all(isinstance(vertex, str) for vertex in graph)


@pytest.mark.parametrize("name", ["", "k", "k3,", "c3,3", "grid4", "petersen.gv", "k٣"])
def test_other_names_give_nothing(name):
    assert named(name) is None


@pytest.mark.parametrize("name", ["k999999", "k9999,9999", "q999999999", "grid99999,99999"])
def test_a_huge_graph_is_refused_before_it_is_built(name):
    with pytest.raises(InputError, match="too large"):
        named(name)


def test_real_networks_carry_their_credit():
    assert "Zachary" in named("karate").graph["credit"]


def test_a_3_tree_is_chordal_with_cliques_of_four():
    graph = generators.three_tree(60, seed=1)
    assert graph.size() == 3 * 60 - 6
    assert nx.chordal_graph_treewidth(graph) == 3
    assert not nx.is_planar(graph)


def test_a_partial_3_tree_is_connected_and_has_fewer_edges():
    graph = generators.three_tree(60, keep=0.5, seed=1)
    assert nx.is_connected(graph)
    assert 60 < graph.size() < 3 * 60 - 20
    assert facts(graph).partial_three_tree


def test_roads_are_connected_sparse_and_not_planar():
    graph = generators.roads(20, 15)
    assert len(graph) == 300 < graph.size() < 500
    assert nx.is_connected(graph)
    assert not nx.is_planar(graph)


@pytest.mark.parametrize(
    "make", [lambda s: generators.three_tree(30, seed=s), lambda s: generators.roads(6, 6, seed=s)]
)
def test_the_seed_alone_decides_a_random_graph(make):
    assert list(make(1).edges) == list(make(1).edges) != list(make(2).edges)
