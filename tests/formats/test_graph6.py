import io
import os
import pickle
import random

import networkx as nx
import pytest

from storyplan.errors import InputError
from storyplan.formats import read_graphs


@pytest.mark.parametrize("write", [nx.to_graph6_bytes, nx.to_sparse6_bytes])
def test_graphs_of_every_awkward_size_keep_their_numbering(file, write):
    rng = random.Random(1)
    sizes = [*range(10), 15, 16, 17, 32, 62, 63, 64, 65, 130] * 4
    graphs = [nx.gnp_random_graph(n, rng.random() / 2, seed=rng) for n in sizes]
    readings = read_graphs(file("all", b"".join(map(write, graphs))))
    for graph, reading in zip(graphs, readings, strict=True):
        assert list(reading.graph) == [str(vertex) for vertex in graph]
        assert nx.utils.edges_equal(reading.graph.edges, nx.relabel_nodes(graph, str).edges)


def test_sparse6_loops_and_repeats_are_counted(read):
    reading = read("g.s6", nx.to_sparse6_bytes(nx.MultiGraph([(0, 1), (0, 1), (2, 2)])))
    assert (reading.edge_count, reading.loops, reading.repeats) == (1, 1, 1)


def test_digraph6_keeps_its_arcs(edges):
    assert edges("g.d6", "&BP_\n") == ["0>1", "1>2", "2>0"]


@pytest.mark.parametrize(
    "content", [b"Bw\r\n\r\nBg", b"\xef\xbb\xbfBw\rBg", "Bw\nBg".encode("utf-16")]
)
def test_any_line_end_or_mark_will_do(file, content):
    assert [reading.edge_count for reading in read_graphs(file("g", content))] == [3, 2]


def test_a_bad_line_costs_only_itself(file):
    first, short, odd, last = read_graphs(file("g.g6", "Bw\nDq\nB w\nBg"))
    assert (first.name, last.name) == ("Bw", "Bg")
    assert "g.g6: line 2: graph6 for 5 vertices has 3 characters, not 2" in str(short)
    assert isinstance(pickle.loads(pickle.dumps(odd)), InputError)


def test_a_lone_graph_is_named_after_its_file(read):
    assert read("triangle.g6", "Bw\n").graph.name == "triangle"


def test_a_reading_travels_as_its_line(read):
    sent = pickle.dumps(read("k.g6", nx.to_graph6_bytes(nx.complete_graph(20))))
    assert len(sent) < 400
    assert pickle.loads(sent).edge_count == 190


def test_a_graph_on_a_pipe_is_given_before_the_next_has_come(monkeypatch):
    out, into = os.pipe()
    with open(out, "rb") as pipe, open(into, "wb", buffering=0) as feed:
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(pipe))
        os.set_blocking(out, False)
        readings = read_graphs("-")
        for line, count in ((b"Bw\n", 3), (b"Bg\n", 2), (b"B?\n", 0)):
            feed.write(line)
            assert next(readings).edge_count == count
