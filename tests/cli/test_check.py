import json
from pathlib import Path

import pytest

KITE = {
    "format": "storyplan",
    "version": 2,
    "answer": "edge-story",
    "vertices": [
        {"id": vertex, "x": x, "y": y}
        for vertex, x, y in (("a", 0, 0), ("b", 900, 0), ("c", 900, 900), ("d", 0, 900))
    ],
    "edges": [
        {"source": "a", "target": "c", "during": [1, 1]},
        {"source": "b", "target": "d", "during": [2, 2]},
    ],
}


def write(name, record):
    Path(name).write_text(json.dumps(record))


def refusal(command, *arguments):
    result = command("solve", *arguments, "--json")
    assert result.code == 1
    return result.records[0]


@pytest.mark.parametrize(
    ("arguments", "needs"),
    [
        (["k5"], None),
        (["k2,2,2,1"], None),
        (["k4", "--frames", "outerplanar"], "frames"),
        (["petersen", "--max-width", "4"], "max_width"),
        (["hard.g6", "--max-width", "5"], "max_width"),
        (["k3,3,1", "--order", "input"], "order"),
        (["k4", "--order", "input", "--max-width", "2"], "max_width"),
        (["k3", "--order", "input", "--frames", "forest"], "frames"),
    ],
)
def test_a_refusal_is_proved_again_only_under_what_it_assumed(command, arguments, needs):
    Path("hard.g6").write_text("GEn~r{\n")
    record = refusal(command, *arguments)
    write("no.json", record)
    result = command("check", "no.json", "--against", arguments[0])
    assert (result.code, "proved again" in result.out) == (0, True)
    if needs:
        del record["assumes"][needs]
        write("no.json", record | {"step": None, "vertex": None} if needs == "order" else record)
        result = command("check", "no.json", "--against", arguments[0])
        assert (result.code, "its witness has a plan" in result.err) == (2, True)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"witness": ["0", "1", "2", "3"]}, "its witness has a plan"),
        ({"witness": ["0", "1", "2", "3", "3"]}, "lists a vertex twice"),
        ({"witness": ["0", "1", "2", "3", "9"]}, "vertex '9' is not in the graph"),
        ({"witness": []}, "has no witness"),
        ({"assumes": {"frames": "round"}}, "cannot be 'round'"),
        ({"assumes": {"max_width": "3"}}, "cannot be '3'"),
        ({"assumes": {"places": {"0": [1, None]}}}, '"places" in "assumes" cannot be'),
        ({"assumes": {"places": {"0": [1, 2]}}}, "vertex '1' has no place"),
        ({"assumes": {"luck": 1}}, "'luck', which cannot be checked"),
        ({"step": 2, "vertex": "1", "assumes": {"order": "given"}}, "at vertex '4', not at '1'"),
    ],
)
def test_a_false_refusal_gets_one_line(command, change, cause):
    write("no.json", refusal(command, "k5") | change)
    code, out, err = command("check", "no.json", "--against", "k5")
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert cause in err


@pytest.mark.parametrize("order", [[], ["--order", "input"]])
def test_a_refusal_on_given_places_holds_for_those_places_only(command, order):
    Path("square.csv").write_text("id,x,y\n0,0,0\n1,90,0\n2,90,90\n3,0,90\n")
    record = refusal(command, "k4", "--positions", "square.csv", "--reveal", "vertices", *order)
    write("no.json", record)
    result = command("check", "no.json", "--against", "k4")
    assert (result.code, "on the places listed" in result.out) == (0, True)
    places = {"0": [0, 0], "1": [900, 0], "2": [900, 900], "3": [0, 900]}
    detour = [["2", "0", [[1000, 900], [1000, -100], [0, -100]]]]
    record["assumes"] |= {"places": places, "side": 1000, "bends": detour}
    write("no.json", record)
    assert "its witness has a plan" in command("check", "no.json", "--against", "k4").err


def test_a_refusal_that_is_not_decided_is_neither_confirmed_nor_denied(command, monkeypatch):
    write("no.json", refusal(command, "k2,2,2,1"))
    monkeypatch.setattr("storyplan.core.recheck.refusal._STEPS", 10)
    result = command("check", "no.json", "--against", "k2,2,2,1")
    assert (result.code, "--effort" in result.out) == (3, True)
    assert command("check", "no.json", "--against", "k2,2,2,1", "--effort", 100_000).code == 0


def test_a_refusal_alone_names_the_option_that_checks_it(command):
    write("no.json", refusal(command, "k5"))
    result = command("check", "no.json")
    assert (result.code, "--against" in result.err) == (2, True)


@pytest.mark.parametrize(
    ("other", "cause"),
    [
        ("a -> b -> c", None),
        ("a -> b -> c -> a", "edge 'c'-'a' is missing"),
        ("a -> b; c", "edge 'b'-'c' is not in the graph"),
        ("a -> b -> c; d", "vertex 'd' is missing"),
        ("a -> b", "vertex 'c' is not in the graph"),
        ("a -> b; c -> b", "edge 'b'-'c' points the other way"),
    ],
)
def test_a_plan_must_be_of_the_graph(command, other, cause):
    Path("g.gv").write_text("digraph { a -> b -> c }")
    Path("other.gv").write_text(f"digraph {{ {other} }}")
    command("solve", "g.gv", "-o", "p.json")
    result = command("check", "p.json", "--against", "other.gv")
    assert result.code == (2 if cause else 0)
    assert (cause or "") in result.err


def test_many_answers_are_held_against_the_graphs_in_turn(command, small_graphs):
    Path("all.g6").write_bytes(b"".join(small_graphs[:24]))
    Path("turned.g6").write_bytes(b"".join(small_graphs[23::-1]))
    Path("few.g6").write_bytes(b"".join(small_graphs[:3]))
    command("solve", "all.g6", "-o", "all.jsonl", "--jobs", 1)
    result = command("check", "all.jsonl", "--against", "all.g6")
    assert (result.code, "valid" in result.out, "proved again" in result.out) == (0, True, True)
    assert command("check", "all.jsonl", "--against", "turned.g6").code == 2
    assert "than the 3 graphs" in command("check", "all.jsonl", "--against", "few.g6").err
    assert command("check", "all.jsonl", "--against", "few.g6", "--graph", 2).code == 0
    command("solve", "all.g6", "--graph", 2, "-o", "one.json")
    assert "--graph N" in command("check", "one.json", "--against", "all.g6").err
    assert command("check", "one.json", "--against", "all.g6", "--graph", 2).code == 0


def test_an_edge_story_is_checked_and_never_called_a_plan(command):
    write("kite.json", KITE)
    Path("g.gv").write_text("graph { a -- c; b -- d }")
    code, out, _ = command("check", "kite.json", "--against", "g.gv")
    assert (code, out) == (0, "kite.json: valid for g: an edge story of 2 edges, 2 scenes\n")
    write("kite.json", KITE | {"edges": [edge | {"during": [1, 1]} for edge in KITE["edges"]]})
    assert "scene 1: edge 'a'-'c' crosses edge 'b'-'d'" in command("check", "kite.json").err


def test_an_edge_that_grazes_a_vertex_is_a_warning(command):
    write("kite.json", KITE | {"vertices": [*KITE["vertices"], {"id": "e", "x": 450, "y": 452}]})
    result = command("check", "kite.json")
    assert result.code == 0
    assert "scene 1: edge 'a'-'c' grazes vertex 'e'" in result.err
