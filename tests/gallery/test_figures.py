import networkx as nx
import pytest
from PIL import Image

import storyplan
from storyplan.core.edge_story import EdgeStory
from storyplan.core.story import Edge
from storyplan.errors import Impossible
from storyplan.gallery import figures
from storyplan.render.style import Style
from storyplan.render.style.colors import rgb
from storyplan.render.style.theme import load_theme

pytest.importorskip("pygraphviz", exc_type=ImportError)


def preview(answer, graph, folder):
    whole = figures.tangle(graph, answer, Style(), folder / "tangle.svg")
    figures.preview(answer, whole, Style(), folder)
    return Image.open(folder / "preview.gif")


def test_a_refusal_without_a_witness_is_previewed_by_its_graph(tmp_path):
    with preview(Impossible("not in this order", step=5), nx.complete_graph(5), tmp_path) as gif:
        assert len(gif.convert("RGB").getcolors()) > 1


def test_a_crossing_under_a_vertex_has_a_mark_that_shows(tmp_path):
    places = {"a": (0, 0), "b": (900, 900), "c": (0, 900), "d": (900, 0), "over": (451, 450)}
    edges = (Edge("a", "b", during=(1, 1)), Edge("c", "d", during=(2, 2)))
    story = EdgeStory(places, edges, 2, layout="given")
    whole = figures.tangle(nx.empty_graph(places), story, Style(), tmp_path / "tangle.png")
    assert (whole.program, whole.crossings) == (None, 1)
    with Image.open(tmp_path / "tangle.png") as image:
        colors = {color: count for count, color in image.convert("RGB").getcolors(1 << 24)}
    assert colors[rgb(load_theme("light").crossing)] > 20


def test_stricter_frames_are_previewed_by_step(tmp_path):
    graph = nx.petersen_graph()
    with preview(storyplan.solve(graph, frames="forest"), graph, tmp_path) as gif:
        assert gif.n_frames == len(graph)
