import sys

import pytest

from storyplan.formats import read_graphs

TRICKY = [
    "graph { a -- b -- c; d }",
    '/* c */ STRICT DiGraph 7 { a -> {b; c d} -> e // x\n# 12 "file"\n f -> a [x=1][y=2;z=3,] }',
    'digraph { a:p:n -> "b":"q"; "c" + "d" -> -1.5 -> .5; 007 -> 7; <h> -> "node" }',
    "digraph { subgraph s { a b } subgraph s { c } x -> subgraph s {} ; {rank=same; {y} z} -> x }",
    'graph { size="1,2"; graph [k=v] node [shape=box] edge [w=1] a, b -- c, d; é -- 山 }',
    'graph { "a\\"b" -- "long\\\nname" -- "back\\\\" -- "x;y{}"; 1a }',
]


@pytest.mark.parametrize("text", TRICKY)
def test_vertices_and_edges_are_those_that_graphviz_finds(read, text):
    graphviz = pytest.importorskip("pygraphviz", exc_type=ImportError).AGraph(string=text)
    graph = read("g.gv", text).graph
    assert list(graph) == graphviz.nodes()
    assert set(map(frozenset, graph.edges)) == set(map(frozenset, graphviz.edges()))


def test_dot_is_read_where_pygraphviz_cannot_be_imported(edges, monkeypatch):
    monkeypatch.setitem(sys.modules, "pygraphviz", None)
    assert edges("g", TRICKY[1]) == ["a>b", "a>c", "a>d", "b>e", "c>e", "d>e", "f>a"]


@pytest.mark.parametrize(
    ("attributes", "label"),
    [
        (r'label="\N of \G"', "a of net"),
        (r'label="one\ntwo\l"', "one\ntwo"),
        (r'label="C:\\new"', r"C:\new"),
        ('label="R&D &amp; &eacute;"', "R&D & é"),
        ("label=<<b>x</b> &lt; y<br/>z>", "x < y\nz"),
        ("label=<<table><tr><td>p</td><td>q</td></tr><tr><td>r</td></tr></table>>", "p q\nr"),
        (r'shape=record label="<f0> left|{<f1> a\|b| |c\l}"', "left | a|b | c"),
        ('label="" xlabel="beside"', "beside"),
        ('label="<script>"', "<script>"),
        ("name=other", "a"),
    ],
)
def test_a_label_is_the_text_that_graphviz_shows(read, attributes, label):
    assert read("g.gv", f"graph net {{ a [{attributes}] }}").labels == [label]


def test_defaults_hold_within_their_subgraph_from_there_on(read):
    text = """graph { a; node [shape=box]; b
        subgraph cluster { node [style=filled, color="0 1 1"]; c; a; d [fillcolor=gray50] }
        e [color=blue4, shape=star] }"""
    nodes = read("g.gv", text).graph.nodes
    assert [tuple(nodes[v].get(key) for key in ("shape", "fill", "stroke")) for v in "abcde"] == [
        (None, None, None),
        ("square", None, None),
        ("square", "#ff0000", "#ff0000"),
        ("square", "#7f7f7f", "#ff0000"),
        ("square", None, "#00008b"),
    ]


def test_direction_follows_dir(read, edges):
    text = "digraph { a -> b; b -> a; c -> d [dir=back]; e -> f [dir=none]; g -> h [dir=both] }"
    assert edges("g.gv", text) == ["a>b", "b>a", "d>c", "e-f", "g>h"]
    reading = read("g.gv", text)
    assert (reading.edge_count, reading.repeats) == (4, 0)
    assert reading.graph.edges["g", "h"] == {"dir": "both"}


def test_every_graph_of_a_file_is_read(file, read, refusal):
    text = "graph one { a }\ndigraph G { a b }\ngraph { -- }"
    one, two, error = read_graphs(file("all.gv", text))
    assert (one.name, two.name) == ("one", "all-2")
    assert "all.gv: line 3: expected a name" in str(error)
    assert len(read("all.gv", text, pick=2).graph) == 2
    assert "--graph N" in refusal("all.gv", text)
    assert refusal("all.gv", text, pick=9) == "has no graph number 9"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("graph {\n a -- b", "line 1: this '{' is never closed"),
        ('graph {\n a -- "b\n}', "line 2: this quote is never closed"),
        ("graph {\n\n a -- ;\n}", "line 3: expected a name, but found ';'"),
        ("graph {\n my-name }", "line 2: '-' can stand in DOT only inside double quotes"),
        ("graph {\n a [label=<<b>x] }", "line 2: this '<' is never closed"),
        ("graph { \x1b[31m }", r"line 1: '\x1b' can stand"),
    ],
)
def test_a_syntax_error_names_its_line(refusal, text, message):
    assert refusal("g.gv", text).startswith(message)
