"""A bound or a refusal says what it assumed, and a fault of ours is not blamed on the graph."""

import json
from dataclasses import replace

import networkx as nx
import pytest

import storyplan
from storyplan import Impossible, Undecided
from storyplan.core import answers, solve
from storyplan.core.budget import Budget
from storyplan.core.recheck import prove_again
from storyplan.formats.plan_fields import parse_answer
from storyplan.formats.plan_file import to_json


def test_a_story_with_crossings_has_no_bound_of_plans_without(command, least_width):
    result = command("solve", "-", "--allow-crossings", "--panels", 1, "--json", stdin="GEn~r{\n")
    (record,) = result.records
    assert (result.code, record["answer"], len(record["scenes"])) == (0, "relaxed", 1)
    assert record["lower_bound"] <= least_width(nx.from_graph6_bytes(b"GEn~r{"))
    assert record["assumes"] == {"crossings": "allowed"}


def test_the_bound_of_a_given_order_names_the_order(command, tmp_path):
    plan = storyplan.solve(nx.path_graph(10), order=[0, 2, 4, 6, 8, 1, 3, 5, 7, 9])
    assert (plan.width, plan.lower_bound, plan.assumes) == (5, 5, {"order": "given"})
    storyplan.save(plan, "plan.json")
    assert storyplan.load("plan.json").assumes == {"order": "given"}
    said = command("solve", "-", "--order", "input", stdin="digraph { a; c; b; a -> b -> c }").out
    assert "width 2 (fixed by the given order)" in said


def test_a_free_plan_assumes_nothing():
    assert "assumes" not in json.loads(to_json(storyplan.solve(nx.path_graph(4))))


def test_a_refused_order_names_its_vertex_and_a_witness_that_is_refused_too():
    graph = nx.complete_bipartite_graph(3, 3)
    graph.add_edges_from((6, vertex) for vertex in range(6))
    graph.add_edge(6, 7)
    with pytest.raises(Impossible) as caught:
        storyplan.solve(graph, order="input")
    refusal = caught.value
    assert (refusal.step, refusal.vertex, refusal.assumes["order"]) == (6, 5, "given")
    assert 7 not in refusal.witness
    with pytest.raises(Impossible):
        storyplan.solve(graph.subgraph(refusal.witness), order=refusal.witness)


def test_an_unknown_answer_keeps_what_its_bound_assumed():
    with pytest.raises(Undecided) as caught:
        storyplan.solve(nx.complete_bipartite_graph(3, 3), start=0, panels=1)
    assert caught.value.assumes == {"frames": "planar", "start": 0}


def test_a_refusal_on_curves_is_proved_again_whatever_the_nodes():
    graph = nx.relabel_nodes(nx.complete_graph(5), lambda vertex: (vertex, "a"))
    with pytest.raises(Impossible) as caught:
        storyplan.solve(graph, positions="dot", reveal="vertices")
    saved = parse_answer(json.loads(to_json(caught.value)))
    assert prove_again(saved, nx.relabel_nodes(graph, str), Budget()).bends
    assert prove_again(caught.value, graph, Budget()).bends


def test_a_draft_that_fails_the_verifier_is_called_our_bug(command, monkeypatch):
    honest = answers.plan_of
    monkeypatch.setattr(answers, "plan_of", lambda *given: replace(honest(*given), width=9))
    result = command("solve", "-", "--json", stdin="a b\nb c\n")
    assert result.code not in (0, 1, 3)
    assert "bug" in result.err
    assert "failed the verifier" in result.err
    assert "rounding" not in result.out + result.err


def test_the_next_draft_is_used_and_the_bug_still_told(monkeypatch, caplog):
    honest = solve.find_drafts

    def with_a_false_draft(search):
        honest(search)
        search.prefer(replace(search.best, crossings=1, method="false"))

    monkeypatch.setattr(solve, "find_drafts", with_a_false_draft)
    assert storyplan.solve(nx.path_graph(3)).method != "false"
    assert "A bug in storyplan: a draft by the method false failed" in caplog.text


@pytest.mark.parametrize("options", [{"reveal": "vertices"}, {"order": "input"}])
def test_no_refusal_rests_on_a_place_that_we_chose(options):
    graph, square = nx.complete_graph(4), {0: (0, 0), 1: (9, 0), 2: (9, 9), 3: (0, 9)}
    with pytest.raises(Undecided, match="places that were chosen"):
        storyplan.solve(nx.complete_graph(5), positions={0: (0, 0)}, **options)
    graph.add_edges_from((4, vertex) for vertex in range(4))
    with pytest.raises(Impossible) as caught:
        storyplan.solve(graph, positions=square, **options)
    assert caught.value.assumes["places"][2] == [100_000, 0]


@pytest.mark.parametrize("reveal", ["vertices", "edges"])
def test_no_bound_rests_on_a_place_that_we_chose(reveal):
    at = {"a": (0, 0), "b": (9, 9), "c": (0, 9), "d": (9, 0)}
    crossing = storyplan.solve(nx.Graph(["ab", "cd", "de"]), positions=at, reveal=reveal)
    assert crossing.least_scenes == 2
    cube = nx.hypercube_graph(3)
    story = storyplan.solve(cube, positions={(0, 0, 0): (0, 0)}, reveal=reveal)
    assert story.least_scenes == 1 < len(story.scenes)


def test_a_refusal_on_places_says_what_is_wrong_and_where():
    graph = nx.complete_graph(3)
    graph.nodes[1]["label"] = "Mill"
    with pytest.raises(Impossible, match="passes through a vertex among 0, 'Mill' and 2"):
        storyplan.solve(graph, positions={v: (v, 0) for v in graph}, reveal="vertices")


def test_check_does_not_repeat_a_proof_that_it_has_not_made(command):
    assert "proved fewest" in command("solve", "k5", "--reveal", "edges", "-o", "k5.json").out
    assert "proved" not in command("check", "k5.json").out


def test_auto_names_the_option_that_keeps_it_to_plans(command):
    result = command("solve", "k5", "--reveal", "auto", "--frames", "forest")
    assert "no edge story with --frames forest" in result.err


def test_opposite_arrows_that_differ_get_one_counted_notice(command):
    text = "digraph { a -> b [color=green]; b -> a [style=dashed]; b -> c; c -> b }"
    assert command("solve", "-", stdin=text).err.count("differ in 1 pair.") == 1
