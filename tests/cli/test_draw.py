import json
import os
from pathlib import Path

import pytest
from PIL import Image


def names(folder):
    return sorted(p.relative_to(folder).as_posix() for p in Path(folder).rglob("*") if p.is_file())


def test_with_no_output_named_it_fills_a_folder_and_says_so(command):
    result = command("draw", "k3,3")
    frames = [f"frames/00{step}.svg" for step in range(1, 7)]
    assert names("k3,3-story") == [*frames, "plan.json", "sheet.svg", "story.gif"]
    assert (result.code, result.err) == (0, "")
    assert result.out.startswith("k3,3: found: 6 vertices, 9 edges; width 3 (optimal)")
    assert all(name in result.out for name in ("plan.json", "001.svg to 006.svg", "story.gif"))


def test_a_closing_slash_names_a_folder(command):
    command("draw", "k2", "-o", "v1.2/")
    assert "story.gif" in names("v1.2")


def test_picture_options_reach_every_output(command):
    command("draw", "c4", "-o", "a.gif", "-o", "b{}.png", "--size", "300x200", "--delay", 130)
    with Image.open("a.gif") as animation, Image.open("b004.png") as frame:
        assert (animation.size, animation.info["duration"]) == ((300, 200), 130)
        assert frame.size == (300, 200)


def test_solve_and_draw_make_the_same_plan_and_a_plan_is_drawn_as_it_stands(command):
    command("draw", "petersen", "-o", "drawn.json", "-o", "a.svg")
    printed = command("solve", "petersen", "-o", "solved.json", "--json").out
    assert Path("drawn.json").read_bytes() == Path("solved.json").read_bytes()
    assert "drawn as it stands" in command("draw", "solved.json", "-o", "b.svg", "--seed", 5).err
    command("draw", "-", "-o", "c.svg", stdin=printed)
    assert Path("a.svg").read_bytes() == Path("b.svg").read_bytes() == Path("c.svg").read_bytes()


def test_a_refusal_names_the_witness_and_the_way_on(command):
    result = command("draw", "lesmis")
    assert result.code == 1
    assert "--allow-crossings" in result.out
    witness = json.loads(Path("lesmis-story/plan.json").read_text())["witness"]
    assert f"Witness: {', '.join(witness)}\n" in result.out
    assert names("lesmis-story") == ["plan.json", "witness.svg"]


def test_a_refusal_leaves_no_older_story_and_destroys_nothing_else(command):
    outputs = ["-o", "out", "-o", "fig.svg", "-o", "f{}.svg"]
    command("draw", "k3", *outputs)
    Path("out/notes.txt").write_text("mine")
    Path("fig-older.svg").write_text("mine too")
    older = Path("fig.svg").read_bytes()
    result = command("draw", "k5", *outputs)
    assert names("out") == ["notes.txt", "plan.json", "witness.svg"]
    assert not Path("fig.svg").exists() and not Path("f001.svg").exists()
    assert Path("fig-witness.svg").exists()
    assert Path("fig-older.svg").read_text() == "mine too"
    assert Path("fig-older2.svg").read_bytes() == older
    assert "fig-older2.svg" in result.err


def test_an_unknown_answer_leaves_no_older_story(command):
    command("draw", "k3", "-o", "out")
    result = command("draw", "k2,2,2,1", "-o", "out", "--method", "anneal", "--time-limit", 0.001)
    assert (result.code, names("out")) == (3, ["plan.json"])
    assert json.loads(Path("out/plan.json").read_text())["answer"] == "unknown"


def test_a_name_from_a_file_cannot_choose_the_folder(command):
    plan = command("solve", "k2", "--json").records[0] | {"name": "../../{}away.gif"}
    Path("p.json").write_text(json.dumps(plan))
    assert command("draw", "p.json").code == 0
    assert sorted(os.listdir()) == ["away-gif-story", "p.json"]


@pytest.mark.parametrize("name", ["draw", "solve"])
def test_the_input_is_never_overwritten(command, name):
    command("make", "k3", "-o", "g.json")
    before = Path("g.json").read_bytes()
    assert command(name, "g.json", "-o", "./g.json").code == 2
    assert Path("g.json").read_bytes() == before


def test_a_picture_known_to_be_too_large_is_refused_before_the_search(command):
    command("make", "grid", 25, 40, "-o", "g.gml")
    for options in (("a.gif", "--fade", 10_000), ("a.png", "--size", "9000x9000", "--dpi", 600)):
        result = command("draw", "g.gml", "-o", *options)
        assert (result.code, result.out, os.listdir()) == (2, "", ["g.gml"])


def test_a_picture_refused_after_the_search_leaves_the_plan_and_says_where(command):
    Path("a.json").write_text("mine")
    result = command("draw", "petersen", "-o", "a.png", "--size", "100x100")
    assert (result.code, result.err.count("\n")) == (2, 1)
    assert "saved in a2.json" in result.err
    assert Path("a.json").read_text() == "mine"
    assert command("draw", "a2.json", "-o", "a.png").code == 0
    result = command("draw", "petersen", "-o", "b.png", "-o", "asked.json", "--size", "100x100")
    assert "saved in asked.json" in result.err and not Path("b.json").exists()


def test_planning_options_for_a_plan_file_are_named_with_a_way_on(command):
    command("draw", "c6", "-o", "plan.json")
    options = ("--group-by", "community", "--seed", 5, "-o", "a.svg")
    told = command("draw", "plan.json", *options).err
    assert "--group-by, --seed do nothing" in told
    assert "--positions plan.json" in told
    assert command("draw", "c6", "--positions", "plan.json", *options).code == 0
