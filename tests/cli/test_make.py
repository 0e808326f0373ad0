from pathlib import Path

import networkx as nx
import pytest

import storyplan


@pytest.mark.parametrize("words", ["k3,4", "k 3 4", "bipartite 3 4"])
def test_a_graph_is_printed_for_the_next_command(command, words):
    printed = command("make", *words.split()).out
    (record,) = command("info", "-", "--json", stdin=printed).records
    assert (record["vertices"], record["edges"], record["bipartite"]) == (7, 12, True)


def test_every_name_that_is_listed_can_be_made(command):
    listed = command("make", "list").out
    names = [name for line in listed.splitlines() for name in line.split("  ")[0].split()]
    assert len(names) > 30
    assert {command("make", name.rstrip(",")).code for name in names} == {0}


def test_random_graphs_follow_their_options(command):
    command("make", "3-tree", 20, "-o", "whole.graphml")
    command("make", "partial-3-tree", 20, "--keep", 0, "-o", "sparse.gml")
    assert storyplan.read_graph("whole.graphml").size() == 54
    assert storyplan.read_graph("sparse.gml").size() == 20
    assert command("make", "roads", 5).out != command("make", "roads", 5, "--seed", 1).out


def test_an_assignment_becomes_a_plan_and_comes_back(command):
    Path("f.cnf").write_text("p cnf 3 1\n1 2 -3 0\n")
    make = ("make", "one-in-three", "f.cnf")
    command(*make, "-o", "f.gv")
    assert command(*make, "--assignment", "-1 2 3", "-o", "plan.json").code == 0
    plan, graph = storyplan.load("plan.json"), storyplan.read_graph("f.gv")
    assert nx.utils.edges_equal(graph.edges, [(edge.source, edge.target) for edge in plan.edges])
    assert {kind for _, kind in graph.nodes("gadget")} == {"variable", "wire", "clause"}
    assert command(*make, "--from-plan", "plan.json").out == "-1 2 3\n"


def test_a_sunflower_comes_with_its_order(command):
    Path("three.gv").write_text("graph {a--b--c} graph {a--b; a--c} graph {a--b; c--d}")
    command("make", "sunflower", "three.gv", "-o", "s.gv", "--order-output", "order.json")
    given, own = (command("solve", "s.gv", "--json", "--order", o) for o in ("order.json", "input"))
    assert given == own
    assert [vertex["id"] for vertex in own.records[0]["vertices"]][:5] == [*"abcd", "w1_b_c"]
