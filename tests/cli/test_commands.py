import json
import os
from pathlib import Path

import pytest

from storyplan.cli.outputs import exit_code


def test_planning_options_reach_the_plan(command):
    Path("order.txt").write_text("3\n2\n1\n0\n")
    (plan,) = command("solve", "c4", "--json", "--order", "order.txt", "--frames", "forest").records
    assert [vertex["id"] for vertex in plan["vertices"]] == list("3210")
    assert plan["frames"] == "forest"
    assert command("solve", "k4", "--max-width", 2).code == 1
    assert len(command("solve", "petersen", "--json", "--panels", 3).records[0]["scenes"]) <= 3
    relaxed = command("solve", "k5", "--json", "--allow-crossings")
    assert (relaxed.code, relaxed.records[0]["answer"]) == (0, "relaxed")


def test_with_many_graphs_the_worst_answer_sets_the_exit_code():
    kinds = ["error", "unknown", "impossible", "relaxed", "found"]
    assert [exit_code(kinds[first:]) for first in range(6)] == [2, 3, 1, 0, 0, 0]


def test_a_file_wins_over_a_built_in_name(command):
    Path("petersen").write_text("a b\nb c\n")
    assert command("info", "petersen", "--json").records[0]["labels"] == ["a", "b", "c"]


def test_info_says_what_was_understood(command):
    Path("t.csv").write_text("from;to\na;b\nb;a\nc;c\nb;c\n")
    (record,) = command("info", "t.csv", "--json").records
    assert (record["vertices"], record["edges"], record["loops"]) == (3, 2, 1)
    assert "from, to" in command("info", "t.csv").out
    assert "--allow-crossings" in command("info", "karate").out
    assert "1 loop" in command("solve", "t.csv").err


def test_check_names_the_step_and_the_elements_at_fault(command):
    command("solve", "k4", "-o", "p.json")
    assert command("check", "p.json")[:2] == (0, "p.json: valid: 4 steps, width 3, 1 scene\n")
    plan = json.loads(Path("p.json").read_text())
    good = json.dumps(plan)
    for vertex, (x, y) in zip(plan["vertices"], [(0, 0), (9, 9), (0, 9), (9, 0)], strict=True):
        vertex.update(x=x, y=y)
    Path("p.json").write_text(json.dumps(plan))
    for name in ("check", "draw"):
        result = command(name, "p.json")
        assert result.code == 2
        assert "p.json: step 4: edge" in result.err
    many = command("check", "-", stdin=f"{good}\n{json.dumps(plan)}\n{good}\n")
    assert (many.code, many.out) == (2, "standard input: 3 answers: 2 valid, 1 at fault\n")
    assert "answer 2: step 4" in many.err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("draw", "GRAPH"),
        ("drew k4", "No such command"),
        ("draw petersn", "did you mean petersen?"),
        ("draw missing.gv", "missing.gv"),
        ("draw k4 --colour", "--colour"),
        ("draw k4 --delay soon", "--delay"),
        ("draw k4 --size big", "--size"),
        ("draw k4 --panels some", "--panels"),
        ("draw k4 --frames round", "planar, outerplanar, forest"),
        ("draw k4 --theme missing.toml", "missing.toml"),
        ("draw k4 -o ok.svg -o out.docx", "out.docx"),
        ("draw k4 -o two.g6/out.svg", "is a file"),
        ("draw karate --color-by clubs", "choose from club"),
        ("draw two.g6", "--graph"),
        ("draw k3,3 --method planar", "planar"),
        ("solve missing.gv -o out.jsonl", "missing.gv"),
        ("solve k4 -o out.gif", "storyplan draw"),
        ("solve two.g6 -o out.json", ".jsonl"),
        ("solve k4 --resume", "--resume"),
        ("solve k4 --jobs 0", "--jobs"),
        ("solve k4 --order missing.txt", "missing.txt"),
        ("solve k4 --scheduler nonsense://", "--scheduler"),
        ("check two.g6", "two.g6"),
        ("info .", "cannot read"),
        ("make 3-tree many", "whole numbers"),
        ("make 3-tree 9 --keep 2", "--keep"),
        ("make petersen --keep 0.5", "--keep does not apply"),
        ("make sunflower k4", "two graphs or more"),
        ("make nothing", "make list"),
        ("gallery missing", "missing"),
    ],
)
def test_bad_input_gets_one_line_and_writes_nothing(command, arguments, cause):
    Path("two.g6").write_text("Bw\nC~\n")
    result = command(*arguments.split())
    assert (result.code, result.out, result.err.count("\n")) == (2, "", 1)
    assert cause in result.err
    assert os.listdir() == ["two.g6"]


def test_a_bug_is_not_mistaken_for_an_answer(command, monkeypatch):
    monkeypatch.setattr("storyplan.api.plan_for", lambda *_: 1 / 0)
    result = command("solve", "k4")
    assert (result.code, result.err.count("\n")) == (70, 1)
    assert "ZeroDivisionError" in result.err


def test_gallery_reports_a_bad_entry_and_builds_the_rest(command):
    command("make", "k3", "-o", "graphs/good.gv")
    Path("graphs/bad.gv").write_text("graph { a -- ")
    result = command("gallery", "graphs", "-o", "site", "--jobs", 1)
    assert result.code == 2
    assert "1 built, 0 unchanged, 1 failed" in result.out
    assert "bad.gv" in result.err
