"""GML, Pajek, Matrix Market, DIMACS, METIS, LGL, TGF and SIF, each told by its content alone."""

import pytest

from storyplan.formats import read_graphs

BANNER = "%%MatrixMarket matrix"


@pytest.mark.parametrize(
    ("format", "text"),
    [
        ("gml", 'Creator "me"\ngraph\n[\nnode [id 1] node [id 2] node [id 3] node [id 4]\n'
                "edge [source 01 target 2] #\nedge [target 2 source 3] edge [source 1 target 2]]"),
        ("gml", 'Graph [ edge [ source 1 target "2" ] Node [ ID 2 ] node [ id 3 ] node [ id 4 ]\n'
                "node [ id 1 ] edge [ source 2.0 target 3 ] ]"),
        ("pajek", "% note\n*Vertices 4\n*Arcs\n*Edges\n1 2\n\n2 3 0.5 c Red"),
        ("pajek", '*Network n\n*vertices 4\n1 "a"\n3 c\n*Edgeslist :1 "knows"\n2 1 3'),
        ("pajek", '*Vertices 4\n1 "a b"\n2 "c"\n*Edges\n"a b" c\n2: 2 3'),
        ("pajek", "*Vertices 4\n*Matrix\n0 1 0 0 1 0\n1 0\n0 1 0 0\n0 0 0 0"),
        ("mtx", f"{BANNER} coordinate real symmetric\n% c\n4 4 3\n2 1 -1\n3 2 1d0\n4 4 5"),
        ("mtx", f"{BANNER} coordinate pattern general\n4 4 4\n1 2\n2 1\n2 3\n3 2"),
        ("mtx", "%MatrixMarket matrix coordinate pattern symmetric\n% 4 4 2\n2 1\n3 2"),
        ("mtx", f"{BANNER} coordinate integer symmetric\n% 2 4 4\n2 1 7\n3 2 7"),
        ("mtx", f"{BANNER} array real symmetric\n4 4\n" + "\n".join("0100010000")),
        ("mtx", f"{BANNER} array integer skew-symmetric\n4 4\n" + "\n".join("100100")),
        ("dimacs", "c made up\np edge 4 4\nn 1 5\ne 1 2\ne 2 1\ne 2 3\ne 3 2"),
        ("dimacs", "p tw 4 2\nc between\n1 2\n2 3"),
        ("dimacs", "p sp 4 4\na 1 2 9\na 2 1 9\na 2 3 9\na 3 2 9"),
        ("dimacs", "SECTION Graph\nNodes 4\nEdges 2\nE 1 2 1\nE 2 3 1\nEND\n"
                   "SECTION Terminals\nTerminals 1\nT 1\nEND\nEOF"),
        ("metis", "% c\n4 2\n2\n1 3\n2\n\n"),
        ("metis", "4 2 1\n2 9\n1 9 3 8\n2 8\n\n"),
        ("lgl", "# 2\n1 0.5\n3\n# 4"),
        ("tgf", "1 Old Mill\n2\n3 Quay\n4 Ford\n#\n1 2 lane\n2 3"),
        ("sif", "2 pp 1 3\n4"),
    ],
)  # fmt: skip
def test_each_dialect_gives_a_path_and_a_lone_vertex(read, edges, format, text):
    reading = read("nameless", text)
    assert (reading.format, sorted(reading.graph), reading.notes) == (format, list("1234"), ())
    assert edges("nameless", text) == (["1>2", "2>3"] if format == "tgf" else ["1-2", "2-3"])


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("g.gml", "graph [ edge [ source 1 target 2 ] directed 1 ]", ["1>2"]),
        ("g.net", "*Vertices 3\n*Arcslist\n1 2 -3\n*Edges\n2 3", ["1>2", "1>3", "2-3"]),
        ("g.net", "*Vertices 3 2\n*Matrix\n1\n1", ["1-3", "2-3"]),
        ("g.net", '*Vertices 2\n0 "a"\n1 "b"\n*Edges\n0 1', ["0-1"]),
        ("g.net", "a b\nb c", ["a-b", "b-c"]),
        ("g.mtx", f"{BANNER} coordinate real general\n2 3 2\n1 1 5\n2 3 5", ["c1-r1", "c3-r2"]),
        ("g.mtx", f"{BANNER} coordinate complex general\n2 2 1\n1 2 0 1", ["1>2"]),
        ("g.mtx", "1 2\n2 3\n3 2\n2 1", ["1-2", "2-3"]),
        ("g.gr", "p ocr 2 1 2\n1 3\n2 3", ["1-3", "2-3"]),
        ("g.col", "p edge 2 1\ne 0 1", ["0-1"]),
        ("g.sif", "big cat\teats\tsmall rat\tmouse", ["big cat-mouse", "big cat-small rat"]),
        ("g.adjlist", "a: b, c\nb: a", ["a-b", "a-c"]),
        ("wrong.csv", "graph { a -- b }", ["a-b"]),
    ],
)
def test_edges_and_their_direction(edges, name, text, expected):
    assert edges(name, text) == expected


def test_gml_labels_may_repeat_and_hold_anything(read):
    labels = ['"Li"', '"Li"', "007", '"é &amp; &#233;"', '"5"x] #"', r'"a \"b\" c"', r'"C:\"']
    text = "".join(f"node [ id {i} label {label}\n]" for i, label in enumerate(labels))
    reading = read("g.gml", f"graph [ {text} ]")
    assert reading.labels == ["Li", "Li", "007", "é & é", '5"x] #', 'a "b" c', "C:\\"]


def test_gml_from_yed(read):
    text = """Creator "yFiles" graph [ directed 1 node [ id 0 isGroup 1 ]
        node [ id 1 gid 0 graphics [ type "hexagon" fill "#FFCC00" ] LabelGraphics [ text "A" ] ]
        node [ id 2 ] edge [ source 1 target 2 graphics [ fill "#0000FF" ] ] ]"""
    graph = read("g.gml", text).graph
    assert graph.nodes["1"] == {
        "gid": "0",
        "label": "A",
        "fill": "#ffcc00",
        "shape": "hexagon",
        "box": "hexagon",
    }
    assert list(graph.edges(data=True)) == [("1", "2", {"stroke": "#0000ff"})]
    assert len(graph) == 2 and not graph.is_directed()


def test_a_pajek_project_has_several_networks_and_partitions(file):
    text = """*Network first\n*Vertices 2\n1 "12 pipe" 0.1 0.2 box ic LightYellow\n2 Old Mill 0 0
        *Edges\n1 2\n*Partition side.clu\n*Vertices 2\n7\n8\n*Permutation p\n*Vertices 2\n2\n1
        *Network second\n*Vertices 3"""
    first, second = read_graphs(file("all.paj", text))
    assert (first.name, first.labels, second.name) == ("first", ["12 pipe", "Old Mill"], "second")
    assert first.graph.nodes["1"] == {
        "x": 0.1, "y": 0.2, "fill": "#ffffb3", "shape": "square", "label": "12 pipe", "side": 7,
    }  # fmt: skip


@pytest.mark.parametrize(
    "text", ["p edge 3 3\ne 1 2", f"{BANNER} coordinate pattern symmetric\n3 3 3\n2 1"]
)
def test_a_file_with_fewer_edges_than_it_declares_is_told(read, text):
    assert "but the file holds 1: check that it is whole" in read("g", text).notes[0]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("g.gml", "graph [\nnode [ id 1 ]\nnode [ id 2", "line 3: the '[' of this 'node' is never"),
        ("g.gml", "graph [\nedge [ source 1 ] ]", "line 2: this edge has no target"),
        ("g.gml", 'graph [\nnode [ label "a ] ]', "line 2: 'label' has an unclosed quote"),
        ("g.net", "*Vertices 2\n*Edges\n1 3", "line 3: vertex 3 is not among the 2 declared"),
        ("g.net", "*Vertices 2\n*Matrix\n0 1 1", "line 2: this matrix should be 2 by 2"),
        ("g.net", "*Vertices 2\n*Edgez\n1 2", "line 2: '*edgez' is no Pajek section"),
        ("g.mtx", f"{BANNER} coordinate real general\n2 2 1\n1 x 1", "line 3: expected a vertex"),
        ("g.mtx", f"{BANNER} array real general\n2 2\n1", "line 3: the file ends before"),
        ("g.col", "c no problem line\ne 1 2", "line 2: an edge comes before the problem line"),
        ("f.cnf", "p cnf 3 1\n1 2 3 0", "line 1: a formula, not a graph"),
        ("g.sif", "a pp b\nb c", "line 2: expected a source, a kind of interaction and a target"),
        ("g.gml", "version https://git-lfs.github.com/spec/v1\noid sha256:0", "a Git LFS pointer"),
    ],
)
def test_a_bad_file_is_refused_at_its_line(refusal, name, text, message):
    assert refusal(name, text).startswith(message)
