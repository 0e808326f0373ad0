"""Whatever a file says about looks is kept for drawing, or named in `undrawn`."""

import json

import pytest

from storyplan.formats import read_graph
from storyplan.formats.write import write_graph

LOOKS = ("label", "fill", "stroke", "font_color", "box", "size", "line_width", "dash", "invisible")


def looks(attributes):
    return {key: attributes[key] for key in LOOKS if key in attributes}


@pytest.fixture
def dot(read):
    return lambda body: read("g.gv", f"digraph {{ {body} }}").graph


@pytest.mark.parametrize(
    ("given", "color"),
    [
        ("fillcolor=green", "#00ff00"),
        ("fillcolor=green colorscheme=svg", "#008000"),
        ("fillcolor=Tomato3", "#cd4f39"),
        ('fillcolor="/accent3/2"', "#beaed4"),
        ("fillcolor=3 colorscheme=reds3", "#de2d26"),
        ('fillcolor="#11223380"', "#11223380"),
        ('fillcolor="0.5,1,1"', "#00ffff"),
        ("fillcolor=transparent", "#ffffff00"),
        ("fillcolor=gray0", "#000000"),
        ("color=navy", "#000080"),
    ],
)
def test_dot_colours_are_graphvizs(dot, given, color):
    assert dot(f"a [style=filled {given}]").nodes["a"]["fill"] == color


def test_an_unknown_colour_is_named_and_graphviz_says_nothing(dot, capfd):
    graph = dot("a [color=reddish]")
    assert looks(graph.nodes["a"]) == {}
    assert graph.graph["undrawn"] == ["unknown colours ('reddish')"]
    assert capfd.readouterr().err == ""


def test_a_table_has_the_colours_of_css_and_r(read):
    rows = ["a,b,green", "b,c,SkyBlue2", "c,d,navyblue", "d,e,3", "e,f,team1"]
    graph = read("g.csv", "\n".join(["from,to,colour", *rows])).graph
    strokes = [stroke for *_, stroke in graph.edges(data="stroke")]
    assert strokes == ["#008000", "#7ec0ee", "#000080", None, None]
    assert graph.graph["undrawn"] == ["unknown colours ('team1')"]


def test_named_shapes_hold_their_labels_and_so_do_the_default_ones_beside_them(dot):
    graph = dot(
        "a [shape=box style=rounded]; b [shape=cylinder]; c [shape=plaintext]; d;"
        'e [shape=point]; f [shape=record label="x|y"]; g [shape=box label=""]'
    )
    boxes = [box for _, box in graph.nodes(data="box")]
    assert boxes == ["rounded", "cylinder", "none", "ellipse", None, "rectangle", None]
    assert not any(
        box for _, box in dot("a -> b; c [shape=circle]; d [shape=square]").nodes(data="box")
    )


def test_a_dot_edge_keeps_its_label_and_pen(dot):
    graph = dot(
        r'a -> {b c} [label="to \H" style="dashed,bold" fontcolor=red]; b -> c [style=invis];'
        "c -> d [headlabel=n penwidth=0.5 arrowhead=none]"
    )
    pen = {"font_color": "#ff0000", "line_width": 2, "dash": "dashed"}
    assert [looks(data) for *_, data in graph.edges(data=True)] == [
        {"label": "to b", **pen},
        {"label": "to c", **pen},
        {"invisible": True},
        {"label": "n", "line_width": 0.5},
    ]
    assert graph.edges["c", "d"]["dir"] == "none"


def test_one_edge_carries_the_labels_of_its_repeats(dot):
    graph = dot("a -> b [style=invis]; a -> b [label=0]; a -> b [label=1]; a -> b [label=0]")
    assert looks(graph.edges["a", "b"]) == {"label": "0, 1"}


def test_raised_and_lowered_text_stays_so(dot):
    vertex = dot("a [label=<CO<SUB>2</SUB> e<sup>kt</sup>>]").nodes["a"]
    assert vertex["label"] == "CO₂ e^kt"
    assert vertex["rich_label"] == [["CO", ""], ["2", "sub"], [" e", ""], ["kt", "sup"]]


def test_commands_of_tex_are_no_line_breaks(dot):
    graph = dot(r'a [label="$\nu + \\rho$\nnext"]; b [label="$5\nor $6"]')
    assert [label for _, label in graph.nodes(data="label")] == [
        "$\\nu + \\rho$\nnext",
        "$5\nor $6",
    ]


def test_clusters_are_groups_and_the_graph_has_a_title_and_a_direction(dot):
    graph = dot(
        """label="Farm"; rankdir=lr
        subgraph cluster_barn { label=Barn; style="filled,dashed"; color=tan
            { subgraph loft { cluster=true; graph [label=Loft, style=solid]; hay } } cow }
        subgraph cluster_field { cow -> ewe }
        subgraph cluster_unseen { style=invis; fox }
        subgraph plain { label=Nothing; hen }"""
    )
    assert (graph.graph["title"], graph.graph["direction"]) == ("Farm", "LR")
    barn, field, loft = graph.graph["groups"]
    assert looks(barn) == {
        "label": "Barn",
        "fill": "#d2b48c",
        "stroke": "#d2b48c",
        "dash": "dashed",
    }
    assert [g["members"] for g in (barn, field, loft)] == [["hay", "cow"], ["ewe"], ["hay"]]
    assert (field["label"], loft["label"]) == ("", "Loft")


def test_what_dot_shows_and_we_do_not_is_named_once(dot):
    graph = dot("node [shape=star fontname=Times]; a -> b [arrowhead=crow]; c [label=<<b>x</b>>]")
    assert sorted(graph.graph["undrawn"]) == [
        "arrowhead shapes ('crow')",
        "bold, italic or underlined text",
        "exact shapes ('star')",
        "fonts",
    ]


def test_graphviz_is_given_one_graph_and_no_file_to_open(read):
    text = """graph one { x } graph two { imagepath="/pics"; a ["ima" + "ge" = "a.png", label=image]
        b [label=<<table><tr><td><IMG SRC="b.png"/></td></tr></table>>]; a -- b }"""
    source = read("g.gv", text, pick=2).graph.graph["dot_source"]
    graph = pytest.importorskip("pygraphviz", exc_type=ImportError).AGraph(string=source)
    assert (graph.name, graph.edges()) == ("two", [("a", "b")])
    assert dict(graph.get_node("a").attr) == {"label": "image", "withheld": "a.png"}
    assert "b.png" not in source and "imagepath" not in source


YED = """<graphml xmlns:y="y"><graph edgedefault="directed">
<node id="g" yfiles.foldertype="group"><data key="d"><y:ProxyAutoBoundsNode><y:Realizers>
 <y:GroupNode><y:Fill color="#F5F5F5"/><y:NodeLabel>Open</y:NodeLabel></y:GroupNode>
 <y:GroupNode><y:NodeLabel>Closed</y:NodeLabel></y:GroupNode>
 </y:Realizers></y:ProxyAutoBoundsNode></data><graph>
 <node id="a"><data key="d"><y:GenericNode configuration="com.yworks.flowchart.decision">
  <y:BorderStyle color="#FF0000" type="dotted" width="3.0"/>
  <y:NodeLabel textColor="#0000FF">Ripe?</y:NodeLabel></y:GenericNode></data></node></graph></node>
<node id="b"><data key="d"><y:ShapeNode><y:NodeLabel modelName="sides">Beside</y:NodeLabel>
 <y:Shape type="ellipse"/></y:ShapeNode></data></node>
<edge source="a" target="b"><data key="e"><y:PolyLineEdge><y:Path><y:Point x="1" y="1"/></y:Path>
 <y:LineStyle type="dashed" width="2.0"/><y:Arrows source="none" target="standard"/>
 <y:EdgeLabel>yes</y:EdgeLabel></y:PolyLineEdge></data></edge></graph></graphml>"""
YED_GML = """Creator "yFiles" graph [ directed 1
node [ id 0 label "Open" graphics [ fill "#F5F5F5" ] isGroup 1 ]
node [ id 1 label "Ripe?" gid 0 LabelGraphics [ color "#0000FF" ]
  graphics [ type "diamond" outline "#FF0000" outlineStyle "dotted" outlineWidth 3 ] ]
node [ id 2 label "Beside" graphics [ type "ellipse" ] LabelGraphics [ model "sides" ] ]
edge [ source 1 target 2 label "yes" graphics [ style "dashed" width 2 targetArrow "standard"
  Line [ point [ x 0 y 0 ] point [ x 1 y 1 ] point [ x 2 y 0 ] ] ] ] ]"""


@pytest.mark.parametrize(("name", "text"), [("g.graphml", YED), ("g.gml", YED_GML)])
def test_yed_says_the_same_in_both_its_formats(read, name, text):
    graph = read(name, text).graph
    a, b = graph
    pen = {"stroke": "#ff0000", "font_color": "#0000ff", "line_width": 3, "dash": "dotted"}
    assert looks(graph.nodes[a]) == {"label": "Ripe?", "box": "diamond", **pen}
    assert looks(graph.nodes[b]) == {"label": "Beside"}
    assert looks(graph.edges[a, b]) == {"label": "yes", "line_width": 2, "dash": "dashed"}
    (group,) = graph.graph["groups"]
    assert (looks(group), group["members"]) == ({"label": "Open", "fill": "#f5f5f5"}, [a])
    assert graph.graph["undrawn"] == ["the bends of edges"]


def test_gexf_keeps_sizes_opacity_and_pens(read):
    text = """<gexf xmlns:viz="v"><graph><nodes><node id="a"><viz:size value="7.5"/>
    <viz:color r="255" g="0" b="0" a="0.5"/></node><node id="b"/></nodes><edges>
    <edge source="a" target="b" label="kin"><viz:thickness value="4"/><viz:shape value="dotted"/>
    </edge></edges></graph></gexf>"""
    graph = read("g.gexf", text).graph
    assert looks(graph.nodes["a"]) == {"fill": "#ff000080", "size": 7.5}
    assert looks(graph.edges["a", "b"]) == {"label": "kin", "line_width": 4, "dash": "dotted"}


def test_pajek_has_colours_and_parameters_of_its_own(read):
    text = """*Vertices 2\n1 a 0 0 ic Apricot bc RGB(0,0,1) x_fact 2 y_fact 2 fos 20
    2 b 1 1 ic CMYK(1,0,0,0) lc Gray20\n*Arcs\n1 2 1 c Green w 3 p Dots l "far off" """
    graph = read("g.net", text).graph
    assert [looks(data) for data in graph.nodes.values()] == [
        {"label": "a", "fill": "#ffad7a", "stroke": "#0000ff", "size": 2},
        {"label": "b", "fill": "#00ffff", "font_color": "#cccccc", "size": 1},
    ]
    pen = {"stroke": "#00ff00", "line_width": 3, "dash": "dotted"}
    assert looks(graph.edges["1", "2"]) == {"label": "far off", **pen}
    assert graph.graph["undrawn"] == ["font sizes"]


def test_cytoscape_applies_its_stylesheet_and_groups_by_parent(read, edges):
    elements = [
        {"data": {"id": "cell", "name": "Cell"}},
        {"data": {"id": "a", "parent": "cell", "gene": "TP53"}, "classes": "hot"},
        {"data": {"id": "b"}},
        {"data": {"source": "a", "target": "b", "kind": "binds"}},
    ]
    style = {
        "node": {"background-color": "rgba(0, 0, 255, 0.2)", "label": "data(gene)"},
        "node.hot": {"background-color": "red", "opacity": 0.5},
        "edge": {"target-arrow-shape": "triangle", "width": "3px"},
        'edge[kind = "binds"]': {"line-style": "dashed"},
    }
    rules = [{"selector": selector, "style": rule} for selector, rule in style.items()]
    text = json.dumps({"elements": elements, "style": rules})
    graph = read("g.json", text).graph
    assert [looks(data) for data in graph.nodes.values()] == [
        {"label": "TP53", "fill": "#ff0000"},
        {"fill": "#0000ff33"},
    ]
    assert looks(graph.edges["a", "b"]) == {"line_width": 3, "dash": "dashed"}
    assert edges("g.json", text) == ["a>b"]
    assert [(g["label"], g["members"]) for g in graph.graph["groups"]] == [("Cell", ["a"])]
    assert graph.graph["undrawn"] == ["style properties ('opacity')"]


@pytest.mark.parametrize("suffix", ["gv", "graphml", "gml", "json"])
def test_looks_survive_being_written_and_read_again(dot, tmp_path, suffix):
    graph = dot(
        'node [shape=box style="rounded,filled" fillcolor="#ff000080" fontcolor=blue];'
        "a [label=<x<sup>2</sup>>]; b [label=Bee];"
        'a -> b [label=on penwidth=2 style="dotted,invis" color=red]'
    )
    write_graph(graph, path := tmp_path / f"again.{suffix}")
    again = read_graph(path).graph
    assert list(map(looks, again.nodes.values())) == list(map(looks, graph.nodes.values()))
    assert list(map(looks, again.edges.values())) == list(map(looks, graph.edges.values()))
