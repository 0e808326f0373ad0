import xml.etree.ElementTree as ET

import numpy as np
import pytest

from storyplan.formats import read_graph
from storyplan.render.save import save
from storyplan.render.style import Style

SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture
def graphviz(tmp_path):
    """A plan's DOT file, as the real Graphviz reads it."""
    pygraphviz = pytest.importorskip("pygraphviz", exc_type=ImportError)

    def read(plan):
        (path,) = save(plan, tmp_path / "story.gv", Style())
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
