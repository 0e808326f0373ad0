"""GraphML and GEXF."""

import pytest

from storyplan.formats import read_graphs

BODY = '<node id="a"/><node id="b"/><edge source="a" target="b"/>'
YED = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
<key for="node" id="d6" yfiles.type="nodegraphics"/><key for="edge" id="d9" yfiles.type="edgegraphics"/>
<graph edgedefault="directed">
 <node id="n0" yfiles.foldertype="group">
  <data key="d6"><y:GroupNode><y:NodeLabel>Upstairs</y:NodeLabel></y:GroupNode></data>
  <graph edgedefault="directed">
   <node id="n0::n0"><data key="d6"><y:ShapeNode>
    <y:Fill color="#FFCC00" transparent="false"/><y:BorderStyle color="#000080"/>
    <y:NodeLabel hasText="false"/><y:NodeLabel>Loft<y:LabelModel/>
    </y:NodeLabel><y:Shape type="roundrectangle"/></y:ShapeNode></data></node>
  </graph></node>
 <node id="n1"><data key="d6"><y:NodeLabel>&lt;html&gt;&lt;b&gt;Hall&lt;/b&gt;</y:NodeLabel></data></node>
 <node id="n2" yfiles.foldertype="folder"><graph/></node>
 <edge source="n0::n0" target="n1"><data key="d9"><y:PolyLineEdge>
  <y:LineStyle color="#FF0000"/><y:Arrows source="standard" target="none"/></y:PolyLineEdge></data></edge>
</graph></graphml>"""  # noqa: E501
GEXF = """<gexf xmlns="{}" xmlns:viz="v"><graph defaultedgetype="directed" mode="dynamic">
<attributes class="node"><attribute id="0" title="age" type="integer"><default>1</default>
</attribute></attributes><nodes>
<node id="a" label="Ann"><attvalues><attvalue for="0" value="30"/></attvalues>
<viz:color r="255" g="0" b="16"/><viz:shape value="diamond"/></node>
<node id="b" label="Ann"><viz:color hex="#00FF00"/></node><node id="c"/></nodes>
<edges><edge source="a" target="b" weight="2.5"/><edge source="c" target="b" type="undirected"/>
</edges></graph></gexf>"""


@pytest.mark.parametrize(
    "text",
    [
        f'<graphml xmlns="other"><graph>{BODY}</graph></graphml>',
        f'\n <?xml version="1.0" encoding="UTF-16"?><graphml><graph>{BODY}</graph></graphml>',
        f'<!-- <gexf> --><!DOCTYPE graphml SYSTEM "g.dtd"><graphml><graph>{BODY}</graph></graphml>',
        f"<g:graphml xmlns:g='x'><g:graph>{BODY.replace('<', '<g:')}</g:graph></g:graphml>",
        '<graphml><graph><edge source="a" target="b"/><node id="a"/><node id="b"/></graph>'
        "</graphml>",
    ],
)
def test_graphml_is_read_in_any_namespace_or_none(read, edges, text):
    assert edges("g.xml", text) == ["a-b"]
    assert read("g.xml", text).notices == ()


def test_data_is_typed_by_its_key_but_names_are_text(read):
    text = """<graphml><key id="n" for="node" attr.name="name" attr.type="string"/>
    <key id="w" for="node" attr.name="w" attr.type="double"><default>2</default></key>
    <key id="b" for="all" attr.name="ok" attr.type="boolean"/><graph>
    <node id="a"><data key="n">007</data><data key="b">True</data></node>
    <node id="b"><data key="w">oops</data><data key="loose"><![CDATA[<&>]]></data></node>
    </graph></graphml>"""
    nodes = read("g.graphml", text).graph.nodes
    assert nodes["a"] == {"name": "007", "label": "007", "w": 2.0, "ok": True}
    assert nodes["b"] == {"w": "oops", "loose": "<&>"}


def test_yed_keeps_its_labels_and_looks_and_a_group_box_is_no_vertex(read):
    reading = read("g.graphml", YED)
    assert reading.labels == ["Loft", "Hall"]
    assert reading.graph.nodes["n0::n0"] == {
        "box": "rounded",
        "label": "Loft", "fill": "#ffcc00", "stroke": "#000080", "shape": "square",
        "group": "Upstairs",
    }  # fmt: skip
    assert list(reading.graph.edges(data=True)) == [("n1", "n0::n0", {"stroke": "#ff0000"})]
    assert reading.notes == ("left out 1 empty group",)


def test_a_group_box_stays_where_an_edge_ends_at_it(read):
    reading = read("g.graphml", YED.replace('source="n0::n0"', 'source="n0"'))
    assert reading.labels == ["Loft", "Upstairs", "Hall"]
    assert "edges end there" in reading.notes[1]


def test_each_top_level_graph_is_read(file):
    text = f'<graphml><graph id="x">{BODY}</graph><graph id="y"/></graphml>'
    assert [(r.name, len(r.graph)) for r in read_graphs(file("g", text))] == [("x", 2), ("y", 0)]


def test_an_end_that_is_not_declared_is_added_and_told(read):
    reading = read("g", f'<graphml><graph>{BODY}\n<edge source="a" target="z"/></graph></graphml>')
    assert reading.notes == ("added 1 vertex that only edges name, such as 'z' on line 2",)


@pytest.mark.parametrize("namespace", ["http://www.gexf.net/1.1draft", "http://gexf.net/1.3"])
def test_gexf_of_any_version(read, edges, namespace):
    text = GEXF.format(namespace)
    graph = read("g", text).graph
    assert edges("g", text) == ["a>b", "b-c"]
    assert graph.nodes["a"] == {"age": 30, "label": "Ann", "fill": "#ff0010", "shape": "diamond"}
    assert graph.nodes["b"] == {"age": 1, "label": "Ann", "fill": "#00ff00"}
    assert graph.edges["a", "b"] == {"weight": 2.5}


def test_a_dtd_that_a_file_names_is_not_opened(file, refusal):
    dtd = file("names.dtd", '<!ENTITY name "secret">')
    graph = '<graphml><graph><node id="&name;"/></graph></graphml>'
    for doctype in (
        f'SYSTEM "{dtd}"',
        f'[<!ENTITY % p SYSTEM "{dtd}"> %p;]',
        '[<!ENTITY name "x">]',
    ):
        assert "never expanded" in refusal("g.graphml", f"<!DOCTYPE graphml {doctype}>{graph}")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("<graphml><graph>\n<node id='a'/>", "line 2: broken XML: the file ends inside <graph>"),
        ("<graphml>\n<graph>\n<node/></graph></graphml>", "line 3: <node> has no id"),
        ("<graphml><graph>\n<node id='R&D'/></graph></graphml>", "line 2: broken XML"),
        ("<graphml><graph><hyperedge/></graph></graphml>", "line 1: a hyperedge with 0 ends"),
        (
            "<gexf><graph><node id='a' label='x'/>\n<node id='a' label='y'/></graph></gexf>",
            "line 2: two",
        ),
        ("<gexf><graph><edge source='' target='a'/></graph></gexf>", "line 1: <edge> has no"),
        ("<graphml/>", "holds no graph"),
        ("<!DOCTYPE html><html></html>", "a web page"),
        ("<?xml version='1.0'?><svg/>", "XML with the root 'svg'"),
    ],
)
def test_bad_xml_is_refused_at_its_line(refusal, text, message):
    assert refusal("g.graphml", text).startswith(message)
