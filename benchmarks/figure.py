"""From a file to an LNCS figure on one core, beside matplotlib. Takes further graph files."""

import sys
import tempfile
from pathlib import Path

import networkx as nx
from graphs import sparse_graph
from measure import heading, row, run, sized
from peers import networkx_draw
from pypdf import PdfReader

import storyplan


def measure(name, path, folder):
    pdf, copy = folder / "figure.pdf", folder / "copy.graphml"
    options = ("--reveal", "auto", "--paper", "lncs", "-o", pdf)
    cost = run("storyplan", "draw", path, *options, one_core=True)
    nx.write_graphml(nx.Graph(list(storyplan.read_graph(path).edges())), copy)
    peer = networkx_draw(copy, folder / "peer.pdf", one_core=True)
    row(name, len(PdfReader(pdf).pages), cost, cost.beside(peer))


def main():
    heading("Graph", "Pages", "`draw`", "Beside one picture by `networkx.draw`")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        run("storyplan", "draw", "davis", "--paper", "lncs", "-o", folder / "compiled.pdf")
        for file in sys.argv[1:]:
            measure(Path(file).name, file, folder)
        for seed in () if sys.argv[1:] else sized([1], [1, 2, 3]):
            nx.write_graphml(sparse_graph(100, seed), folder / "graph.graphml")
            measure(f"100 vertices, seed {seed}", folder / "graph.graphml", folder)


if __name__ == "__main__":
    main()
