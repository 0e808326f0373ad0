import xml.etree.ElementTree as ET

import numpy as np
import pygraphviz
import pytest

from storyplan.core.plan import Edge, Plan
from storyplan.formats import read_graph
from storyplan.render.outlines import BOX_OUTLINES
from storyplan.render.save import save
from storyplan.render.style import Style
from storyplan.render.writers import dot, dot_syntax

SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture
def graphviz(tmp_path):
    """A plan's DOT file, as the real Graphviz reads it."""

    def read(plan, **options):
        (path,) = save(plan, tmp_path / "story.gv", Style(**options))
        return pygraphviz.AGraph(str(path))

    return read


def test_graphviz_keeps_the_places_and_the_bends(k33, graphviz):
    plan = k33()
    graph = graphviz(plan)
    graph.layout("nop2")
    drawn = np.array([graph.get_node(v).attr["pos"].split(",") for v in plan.order], dtype=float)
    places = np.array([plan.positions[v] for v in plan.order]) * (1, -1)
    scale = np.ptp(drawn[:, 0]) / np.ptp(places[:, 0])
    assert drawn - drawn[0] == pytest.approx(scale * places, abs=0.1)
    bend = np.array(graph.get_edge("c", "x").attr["pos"].split()[3].split(","), dtype=float)
    assert bend - drawn[0] == pytest.approx(scale * np.array([450, -200]), abs=0.1)


def test_lifespans_and_directions_are_stated(k33, graphviz):
    graph = graphviz(k33())
    steps = {v: (v.attr["first_step"], v.attr["last_step"]) for v in graph}
    assert (steps["b"], steps["y"]) == (("2", "6"), ("5", "5"))
    directions = [graph.get_edge(*ends).attr["dir"] for ends in ("ax", "by", "cz")]
    assert directions == ["forward", "both", "none"]


def test_awkward_labels_stay_text(k33, awkward_labels, graphviz):
    labels = ["&lt; end\\", *awkward_labels[1:]]
    drawing = ET.fromstring(graphviz(k33(labels, name='x" {')).draw(format="svg", prog="nop2"))
    text = "".join(element.text for element in drawing.iter(f"{SVG}text"))
    assert "".join(text.split()) == "".join("".join(labels).split())


def test_awkward_ids_stay_distinct(k33, graphviz):
    graph = graphviz(k33(ids=["a\\", "a\\ ", 'b\\"];', "c\x00", "c\x01", "node"]))
    assert (graph.number_of_nodes(), graph.number_of_edges()) == (6, 9)


def test_we_read_back_the_same_graph(k33, tmp_path):
    plan = k33(["A", "B", "C", "Xanthippe of Athens", "Y", "Z"])
    (path,) = save(plan, tmp_path / "story.gv", Style())
    reading = read_graph(path)
    assert list(reading.graph) == list(plan.order)
    assert reading.edge_count == 9
    assert [" ".join(label.split()) for label in reading.labels] == list(
        map(plan.label, plan.order)
    )


@pytest.mark.parametrize(
    "long", ["é" * 20_000, "\\\\" * 9_000, 'a"' * 9_000, "x" + "😀" * 5_000], ids=range(4)
)
def test_long_ids_and_ids_that_end_in_backslashes_come_back_whole(long):
    ids = [long, "a\\", "a\\\\", "a\\\\\\", 'b\\"c', 'b\\\\"c']
    source = f"graph {{ {'; '.join(dot_syntax.names(ids).values())} }}"
    assert pygraphviz.AGraph(string=source).nodes() == ids


def test_graphviz_reads_thousands_of_scenes(graphviz):
    count = 4_000
    places = {i: (10 * (i // 60), 10 * (i % 60)) for i in range(count)}
    scenes = tuple(range(1, count + 1))
    graph = graphviz(Plan(tuple(places), places, (), scenes, 0, 0), label="none")
    assert tuple(map(int, graph.graph_attr["scenes"].split())) == scenes


def test_graphviz_draws_the_groups_labels_and_title_where_we_do(diagram):
    places = {outline: (i, i * i) for i, outline in enumerate(BOX_OUTLINES)}
    plan = Plan(BOX_OUTLINES, places, (Edge("rectangle", "ellipse", arrow="forward"),), (7,), 2, 1)
    graph = pygraphviz.AGraph(string=dot.document(plan, diagram, ["Shop"]))
    drawing = ET.fromstring(graph.draw(format="svg", prog="nop2"))
    at = {text.text.strip(): float(text.get("y")) for text in drawing.iter(f"{SVG}text")}
    assert at["Shop"] < at["Front"] < at["cylinder"] < at["calls"]
    assert at["calls"] - at["cylinder"] == pytest.approx(102, abs=4)
    assert graph.get_subgraph("cluster_1").nodes() == ["rectangle", "rounded"]
    assert graph.get_node("cylinder").attr["shape"] == "cylinder"
    assert graph.get_edge("rectangle", "ellipse").attr["style"] == "dashed"


def test_an_edge_story_states_when_a_vertex_comes_back(kite, graphviz):
    graph = graphviz(kite)
    assert graph.get_node("Bob").attr["steps"] == "1 3"
    assert graph.get_edge("Bob", "Dee").attr["during"] == "3"
