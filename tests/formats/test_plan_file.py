import gzip
import io
import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from storyplan.core.plan import Plan
from storyplan.core.story import Edge
from storyplan.errors import Impossible, InputError, Undecided
from storyplan.formats import read_graph
from storyplan.formats.plan_file import is_plan_file, read_plan, read_plans, to_json, write_plan

SAMPLE = Path(__file__).parent / "samples/version-1.json"
FERRIES = Plan(
    order=("tórshavn", "2", "3"),
    positions={"tórshavn": (0, 0), "2": (100, 0), "3": (50, 80)},
    edges=(
        Edge("tórshavn", "2", ((50, -20),), "both"),
        Edge("2", "3", arrow="forward", attributes={"weight": 1.5}),
        Edge("3", "tórshavn"),
    ),
    scenes=(2, 3),
    width=2,
    lower_bound=2,
    method="planar",
    layout="stage",
    by_panels=True,
    name="ferries",
    attributes={
        "tórshavn": {"label": "Tórshavn", "fill": "#ffcc00", "berths": 4},
        "2": {"label": "Nólsoy"},
    },
)


def loose(*vertices, **fields):
    places = {vertex: (step, 0) for step, vertex in enumerate(vertices)}
    return Plan(vertices, places, (), (len(vertices),), 0, 0, **fields)


def test_the_version_1_sample_is_read_and_written_unchanged(tmp_path):
    assert read_plan(SAMPLE) == FERRIES
    write_plan(FERRIES, tmp_path / "plan.json")
    assert (tmp_path / "plan.json").read_bytes() == SAMPLE.read_bytes()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("layout", [{}, {"indent": 2}, {"sort_keys": True}])
def test_a_plan_is_the_same_however_it_was_saved(file, encoding, layout):
    text = json.dumps(json.loads(to_json(FERRIES)), ensure_ascii=False, **layout)
    path = file("plan.json", text.replace("\n", "\r\n").encode(encoding))
    assert is_plan_file(path)
    assert read_plan(path) == FERRIES


def test_a_plan_can_be_gzipped_or_on_standard_input(file, monkeypatch):
    assert read_plan(file("plan.json.gz", gzip.compress(SAMPLE.read_bytes()))) == FERRIES
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(SAMPLE.read_bytes())))
    assert is_plan_file("-")
    assert read_plan("-") == FERRIES


def test_other_json_is_no_plan_file(file, tmp_path):
    assert not is_plan_file(file("graph.json", '{"nodes": [], "links": []}'))
    assert not is_plan_file(tmp_path / "missing.json")
    assert not is_plan_file(tmp_path)


def test_a_plan_file_can_be_read_as_its_graph():
    reading = read_graph(SAMPLE)
    assert reading.labels == ["Tórshavn", "Nólsoy", "3"]
    assert reading.edge_count == 3
    assert reading.graph.edges["tórshavn", "2"]["dir"] == "both"


def test_nodes_that_print_alike_get_distinct_ids():
    vertices = json.loads(to_json(loose(1, "1", "1#2", (1, 2), "(1, 2)", object(), object())))
    assert [(v["id"], v["label"]) for v in vertices["vertices"]] == [
        ("1#3", "1"), ("1", "1"), ("1#2", "1#2"), ("(1, 2)#2", "(1, 2)"), ("(1, 2)", "(1, 2)"),
        ("object", "object"), ("object#2", "object"),
    ]  # fmt: skip


def test_attributes_that_json_lacks_do_not_break_writing():
    circular = []
    circular.append(circular)
    odd = {
        "nan": float("nan"), "array": np.arange(2), "scalar": np.float32(0.5), "set": {"b", "a"},
        (1, 2): Path("x"), "circular": circular, "label": 7,
    }  # fmt: skip
    (vertex,) = json.loads(to_json(loose("v", attributes={"v": odd})))["vertices"]
    assert vertex["label"] == "7"
    assert vertex["attributes"] == {
        "nan": None, "array": [0, 1], "scalar": 0.5, "set": ["a", "b"], "(1, 2)": "x",
        "circular": [None],
    }  # fmt: skip


@pytest.mark.parametrize("name", ["plan.json", "plan.jsonl"])
def test_any_string_survives_as_an_id(tmp_path, name):
    plan = loose("\ud800", "a\nb", "\u2028", "\x1b[0m", "\0", "\ufeff", "", "e\u0301", "é")
    write_plan(plan, tmp_path / name)
    assert read_plan(tmp_path / name) == plan


def test_the_empty_plan_survives(file):
    empty = Plan((), {}, (), (), -1, -1)
    assert read_plan(file("plan.json", to_json(empty))) == empty


def test_each_line_is_an_answer_and_a_bad_one_costs_only_itself(file):
    answers = [FERRIES, Impossible("K5", (1, 2)), Impossible("no", step=4), Undecided("time", 3)]
    lines = [to_json(answer) for answer in answers]
    path = file("all.jsonl", "\n".join([lines[0], "{oops", *lines[1:]]))
    plan, bad, no, at_step, unknown = read_plans(path)
    assert plan == FERRIES
    assert "all.jsonl: line 2: broken JSON" in str(bad)
    assert (no.reason, no.witness, at_step.step, unknown.lower_bound) == ("K5", ("1", "2"), 4, 3)
    assert read_plan(path, pick=1) == FERRIES
    with pytest.raises(InputError, match="holds no plan: its answer is impossible"):
        read_plan(path, pick=3)


def test_several_plans_need_a_pick(file):
    with pytest.raises(InputError, match="--graph N"):
        read_plan(file("all.jsonl", f"{to_json(FERRIES)}\n" * 2))


def test_a_plan_typed_by_hand_needs_only_its_drawing(file):
    text = """{"format": "storyplan", "version": 1, "edges": [{"source": 1, "target": 2}],
        "vertices": [{"id": 1, "x": 0, "y": 0}, {"id": 2, "x": 4.0, "y": 0}]}"""
    expected = replace(loose("1", "2"), positions={"1": (0, 0), "2": (4, 0)}, width=1)
    assert read_plan(file("p.json", text)) == replace(
        expected, edges=(Edge("1", "2"),), scenes=(1, 2)
    )


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"version": 1', '"version": 3', "format version 3.*upgrade storyplan"),
        ('"storyplan"', '"other"', "not a plan file"),
        ('"x": 100', '"x": 100.5', "vertex '2' at step 2: \"x\" must be a whole number, not 100.5"),
        ('"x": 100', '"x": NaN', '"x" must be a whole number'),
        ('"x": 100', '"x": true', '"x" must be a whole number'),
        ('"x": 100', '"x": 1e16', "beyond the limit"),
        ('"x": 100', '"x": ' + "9" * 5000, "too many digits"),
        ('"x": 100,', "", '"x" is missing'),
        ('"id": "3"', '"id": "2"', "step 3: an earlier vertex has the id '2'"),
        ('"target": "3"', '"target": "9"', "edge 2: its end '9' is not among the vertices"),
        ("[[50, -20]]", "[[50]]", r"edge 1: a bend must be \[x, y\]"),
        ('"both"', '"up"', '"arrow" must be one of'),
        ('"crossings": 0', '"crossings": 2', 'the answer is "found", but "crossings" is 2'),
        ('"planar",\n "method"', '"round",\n "method"', '"frames" must be one of'),
        ('"y": 80}', '"y": 80},', "line 17: broken JSON"),
        ("1.5", "[" * 5000, "nested deeper"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_plan_is_refused_with_its_place_and_cause(file, old, new, message):
    with pytest.raises(InputError, match=f"bad.json: .*{message}"):
        read_plan(file("bad.json", SAMPLE.read_text("utf-8").replace(old, new)))
