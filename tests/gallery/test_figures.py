import networkx as nx
import pytest
from PIL import Image

import storyplan
from storyplan.errors import Impossible
from storyplan.gallery import figures
from storyplan.render.style import Style

pytest.importorskip("pygraphviz", exc_type=ImportError)


def preview(answer, graph, folder):
    whole = figures.tangle(graph, Style(), folder / "tangle.svg")
    figures.preview(answer, whole, Style(), folder)
    return Image.open(folder / "preview.gif")


def test_a_refusal_without_a_witness_is_previewed_by_its_graph(tmp_path):
    with preview(Impossible("not in this order", step=5), nx.complete_graph(5), tmp_path) as gif:
        assert len(gif.convert("RGB").getcolors()) > 1


def test_stricter_frames_are_previewed_by_step(tmp_path):
    graph = nx.petersen_graph()
    with preview(storyplan.solve(graph, frames="forest"), graph, tmp_path) as gif:
        assert gif.n_frames == len(graph)
