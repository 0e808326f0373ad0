"""Seeded properties: what networkx or we write is read back equal, and damage is survived."""

import json
import os
import random
from pathlib import Path

import networkx as nx
import pytest
import scipy.io

from storyplan.errors import InputError
from storyplan.formats import read_graph, read_graphs
from storyplan.formats.order_file import read_order
from storyplan.formats.plan_file import read_plans
from storyplan.formats.write import write_graph

ROUNDS = int(os.environ.get("STORYPLAN_FUZZ_ROUNDS", "150"))
WORDS = ["007", "1.0", "NA", "null", "Zürich", "東京", "node", "x_1", "-3", "e", "p", "c"]
PHRASES = ["New York", "a,b", "R&D", "<b>", "it's", "50%", "a;b", "[x]", "{y}", '12" pipe', "C:\\d"]


def as_json(convert):
    return lambda graph, path: Path(path).write_text(json.dumps(convert(graph)))


def as_matrix_market(graph, path):
    with open(path, "wb") as file:
        scipy.io.mmwrite(file, nx.to_scipy_sparse_array(graph))


# For each writer: whether it keeps direction, lone vertices, and names with spaces and signs.
WRITERS = {
    "graphml": (nx.write_graphml, True, True, True),
    "gexf": (nx.write_gexf, True, True, True),
    "gml": (nx.write_gml, True, True, True),
    "net": (nx.write_pajek, True, True, False),
    "json": (as_json(lambda graph: nx.node_link_data(graph, edges="edges")), True, True, True),
    "adjacency.json": (as_json(nx.adjacency_data), True, True, True),
    "cyjs": (as_json(nx.cytoscape_data), True, True, True),
    "edgelist": (nx.write_edgelist, False, False, False),
    "weighted.txt": (nx.write_weighted_edgelist, False, False, False),
    "adjlist": (nx.write_adjlist, False, True, False),
}


def random_graph(seed, directed=False, lone=True, phrases=True):
    rng = random.Random(seed)
    names = rng.sample(WORDS + PHRASES * phrases, rng.randint(2, 12))
    graph = nx.gnp_random_graph(len(names), rng.random(), rng, directed and seed % 2 == 1)
    graph.add_edge(0, 1)
    graph.remove_nodes_from([] if lone else list(nx.isolates(graph)))
    for _, _, data in graph.edges(data=True):
        data["weight"] = rng.randint(1, 99) / 4
    return nx.relabel_nodes(graph, dict(enumerate(names)))


def edge_set(graph, weights=True):
    pair = tuple if graph.is_directed() else frozenset
    return {(pair((u, v)), weights and weight) for u, v, weight in graph.edges(data="weight")}


def by_label(reading):
    return nx.relabel_nodes(reading.graph, dict(zip(reading.graph, reading.labels, strict=True)))


@pytest.mark.parametrize("suffix", WRITERS)
def test_what_networkx_writes_is_read_back_equal(tmp_path, suffix):
    write, *keeps = WRITERS[suffix]
    for seed in range(40):
        graph = random_graph(seed, *keeps)
        write(graph, tmp_path / f"g.{suffix}")
        found = by_label(read_graph(tmp_path / f"g.{suffix}"))
        assert set(found) == set(graph), seed
        assert edge_set(found, suffix != "adjlist") == edge_set(graph, suffix != "adjlist"), seed


def test_what_scipy_writes_is_read_back_equal(tmp_path):
    for seed in range(40):
        graph = nx.convert_node_labels_to_integers(random_graph(seed), first_label=1)
        as_matrix_market(graph, tmp_path / "g.mtx")
        found = nx.relabel_nodes(read_graph(tmp_path / "g.mtx").graph, int)
        assert (list(found), edge_set(found)) == (list(graph), edge_set(graph))


@pytest.mark.parametrize("suffix", ["gv", "graphml", "gml", "json", "gv.gz"])
def test_what_we_write_keeps_order_direction_and_attributes(tmp_path, suffix):
    for seed in range(30):
        graph = random_graph(seed, directed=True)
        nx.set_node_attributes(graph, {v: {"label": v, "gadget": f"g {v}"} for v in graph})
        write_graph(graph, tmp_path / f"g.{suffix}")
        found = by_label(read_graph(tmp_path / f"g.{suffix}"))
        assert list(found.nodes(data="gadget")) == list(graph.nodes(data="gadget"))
        assert edge_set(found) == edge_set(graph)


@pytest.mark.parametrize("suffix", ["g6", "s6", "col", "csv", "tsv", "txt"])
def test_what_we_write_in_a_bare_format_is_the_same_graph(tmp_path, suffix):
    for seed in range(30):
        graph = random_graph(seed, phrases=suffix != "txt")
        write_graph(graph, tmp_path / f"g.{suffix}")
        assert nx.is_isomorphic(read_graph(tmp_path / f"g.{suffix}").graph, graph), seed


def test_with_no_path_a_graph_goes_to_standard_output_as_dot(capsys):
    write_graph(nx.Graph([((0, 0), "b")], name="pair"), None)
    assert capsys.readouterr().out == 'graph pair {\n  "(0, 0)";\n  b;\n  "(0, 0)" -- b;\n}\n'


def test_an_extension_that_cannot_be_written_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"g\.png: a graph is written as"):
        write_graph(nx.path_graph(2), tmp_path / "g.png")
    assert not list(tmp_path.iterdir())


SPLICES = [
    *(bytes([byte]) for byte in b"\0\n\r\t \"',;:#%*<>[]{}\\&=-.09\xff\xc3"),
    *(b"null", b"[]", b"{}", b"-1", b"1e999", b"true", b'""', b"\\ud800", b"\xc2\xb2", b"&#0;"),
]


def damaged(data, rng):
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(data) + 1)
        end = start + rng.choice((0, 1, 1, 3, 10, 40, len(data)))
        borrowed = data[(at := rng.randrange(len(data) + 1)) : at + rng.randrange(30)]
        data = data[:start] + rng.choice((b"", borrowed, rng.choice(SPLICES))) + data[end:]
    return data


TYPED = {
    "mmd": "graph TD\na[x] -- y --> b{z} & c:::k\nsubgraph s [t]\nd\nend\nclassDef k fill:#f00",
    "survey.csv": "name,age,friend1,friend2\na,9,b,c\nb,8,c,d\nc,9,d,\nd,7,b,NA",
    "phrases.txt": "Elm Row Quay {}\nQuay Far End {}\n(0, 1) Elm Row {}",
    "matrix.csv": "Title\n,a,b,c\na,0,1,0\nb,1,0,x\nc,0,1,0\n",
    "bare.txt": "0 1 0 1\n1 0 1 0\n0 1 0 1\n1 0 1 0\n",
    "out.konect": "% bip unweighted\n% 3 2 2\n1 1\n1 2 5\n2 2\n",
    "g.sif": "a pp b c\nb pd d\ne\n",
    "g.metis": "4 2 11\n1 2 9\n1 1 9 3 8\n1 2 8\n1\n",
    "g.paj": '*Network n\n*Vertices 3 1\n1 "a" 0 0 box ic Red\n*Matrix :1 "r"\n1 1\n*Arcslist\n'
    "1 2 3\n*Partition p\n*Vertices 3\n1\n2\n3\n",
    "array.mtx": "%%MatrixMarket matrix array real general\n2 2\n0\n1\n1.5\n0\n",
    "plan.json": (Path(__file__).parent / "samples/version-1.json").read_text("utf-8"),
}


@pytest.mark.parametrize("name", [*WRITERS, *TYPED, "gv", "g6", "s6", "col", "csv", "mtx", "gv.gz"])
def test_a_damaged_file_gives_a_graph_or_our_own_error(tmp_path, name):
    path, graph = tmp_path / f"g.{name}", nx.subgraph(random_graph(8), WORDS + PHRASES[:5]).copy()
    if name in TYPED:
        path.write_text(TYPED[name], "utf-8")
    else:
        write = WRITERS[name][0] if name in WRITERS else write_graph
        (as_matrix_market if name == "mtx" else write)(graph, path)
    whole, rng, outcomes = path.read_bytes(), random.Random(name), set()
    readers = [read_graphs, read_plans, read_order] if name == "plan.json" else [read_graphs]
    for _ in range(ROUNDS):
        path.write_bytes(damaged(whole, rng))
        for reader in readers:
            try:
                found = list(reader(path))
            except InputError as error:
                found = [error]
            for item in found:
                outcomes.add(isinstance(item, InputError))
                check_sound(item, path)
    assert True in outcomes or name == "adjlist"


def check_sound(item, path):
    if isinstance(item, InputError):
        assert str(item).startswith(f"{path}: ") and str(item).isprintable()
    elif graph := getattr(item, "graph", None):
        assert all(isinstance(name, str) for name in (*graph, *item.labels))
        assert nx.number_of_selfloops(graph) == 0
        json.dumps([list(graph.nodes(data=True)), list(graph.edges(data=True))], allow_nan=False)
