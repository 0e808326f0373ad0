import json
import math

import networkx as nx
import numpy as np
import pytest

from storyplan.errors import InputError
from storyplan.formats.places import has_places, places_from, places_in, read_places

YED = """<graphml xmlns:y="y"><graph>
<node id="a"><data key="d"><y:ShapeNode><y:Geometry x="-5" y="-9" width="10" height="18"/>
</y:ShapeNode></data></node>
<node id="b"><data key="d"><y:ShapeNode><y:Geometry x="2" y="-6" width="2" height="4"/>
</y:ShapeNode></data></node></graph></graphml>"""
GML = "graph [ node [ id 1 graphics [ x 0 y 0 ] ] node [ id 2 graphics [ x 3 y %d ] ] ]"
GEXF = """<gexf xmlns:viz="v"><graph><nodes><node id="a"><viz:position x="0" y="0"/></node>
<node id="b"><viz:position x="3.0" y="4.0" z="1"/></node></nodes></graph></gexf>"""
NODES = '"nodes": [{"id": "a", "x": 0, "y": 0}, {"id": "b", "x": 3, "y": %d}], "links": []'
CYTOSCAPE = [
    {"data": {"id": "a"}, "position": {"x": 0, "y": 0}},
    {"data": {"id": "b"}, "position": {"x": 3, "y": -4}},
]
# In its own tool, each file shows its second vertex above and to the right of its first.
UP_AND_RIGHT = {
    "g.gv": 'graph { a [pos="0,0"]; b [pos="3,4!"] }',
    "yed.graphml": YED,
    "yed.gml": 'Creator "yFiles"\n' + GML % -4,
    "gephi.gml": (GML % 4).replace("graph [", 'graph [ Creator "Gephi"'),
    "g.gexf": GEXF,
    "g.net": '*Vertices 2\n1 "a" 0 0\n2 "b" 3 -4 0.5 box',
    "d3.json": "{" + NODES % -4 + "}",
    "networkx.json": '{"multigraph": false, ' + NODES % 4 + "}",
    "g.cyjs": json.dumps({"elements": {"nodes": CYTOSCAPE, "edges": []}}),
}


@pytest.mark.parametrize("name", UP_AND_RIGHT)
def test_every_format_keeps_its_places_the_way_up_that_its_tool_shows(read, file, name):
    graph = read(name, UP_AND_RIGHT[name]).graph
    assert has_places(graph)
    assert list(places_in(graph).values()) == [(0, 0), (3, -4)]
    bare = nx.empty_graph(list(graph))
    assert read_places(file(name, UP_AND_RIGHT[name]), bare) == places_in(graph)


def placed(edges=(), **vertices):
    graph = nx.Graph(edges)
    graph.add_nodes_from(vertices.items())
    return graph


def towns(edges=(), **degrees):
    attributes = {name: {"lat": lat, "lon": lon} for name, (lat, lon) in degrees.items()}
    return places_in(placed(edges, **attributes))


def test_a_map_has_north_up_and_keeps_small_shapes():
    at = towns(home=(60, 10), north=(60.01, 10), east=(60, 10.02))
    assert at["north"][1] < at["home"][1] and at["east"][0] > at["home"][0]
    up, right = (math.dist(at["home"], at[town]) for town in ("north", "east"))
    assert up == pytest.approx(right, rel=0.001)


def test_a_network_across_the_date_line_is_not_torn():
    at = towns(sydney=(-34, 151), suva=(-18, 178), apia=(-14, -172))
    assert [x for x, _ in at.values()] == [0, 27, 37]


def test_the_globe_is_cut_where_no_edge_passes():
    cities = {"london": (51, 0), "tokyo": (36, 140), "denver": (40, -105)}
    at = towns([("london", "tokyo"), ("tokyo", "denver")], **cities)
    assert at["london"][0] < at["tokyo"][0] < at["denver"][0]


def test_poles_and_degrees_in_words_have_places():
    at = towns(pole=(90, 0), near=(89, 0), a=("51°30'N", "0.5 W"), b=(51.5, -0.5))
    assert at["pole"][1] < at["near"][1] < at["a"][1]
    assert at["a"] == at["b"]


def test_longitude_and_latitude_may_be_called_x_and_y():
    graph = placed(a={"x": 10, "y": 60}, b={"x": 10.02, "y": 60.01})
    graph.graph["crs"] = "epsg:4326"
    assert places_in(graph) == towns(a=(60, 10), b=(60.01, 10.02))


def test_places_may_be_partial():
    graph = placed(a={"X": 1, "Y": "2"}, b={"X": "NA", "Y": 1}, c={}, d={"X": math.nan, "Y": 0})
    assert places_in(graph) == {"a": (1, -2)}


def test_zeros_for_all_and_other_uses_of_the_words_are_no_places(read):
    zeros = read("g.net", "*Vertices 2\n1 a 0.0 0.0 ellipse\n2 b 0.0 0.0 ellipse").graph
    assert (has_places(zeros), places_in(zeros)) == (False, {})
    staff = placed(a={"position": "cook", "x": 0, "y": 0}, b={"position": "maid", "x": 1, "y": 0})
    assert places_in(staff) == {"a": (0, 0), "b": (1, 0)}
    assert not has_places(placed(a={"pos": "noun"}, b={"pos": "verb"}))


@pytest.mark.parametrize(
    ("attributes", "cause"),
    [
        ({"x": "left", "y": 1}, "its x, 'left', is not a number"),
        ({"x": 1, "y": math.inf}, "its y, 'inf', is not a number"),
        ({"pos": (1, 2, 3, 4)}, r"its pos, '\(1, 2, 3, 4\)', is not two numbers"),
        ({"lat": 151, "lon": -34}, "its lat, '151', is no latitude"),
        ({"x": "2,500", "y": 0.5}, "its x, '2,500', could be in thousands"),
    ],
)
def test_a_bad_place_is_named_only_when_places_are_asked_for(attributes, cause):
    graph = placed(a=attributes)
    assert not has_places(graph)
    with pytest.raises(InputError, match=f"vertex 'a': {cause}"):
        places_in(graph)


def test_a_table_of_vertices_replaces_the_places_of_the_file(read, file):
    nodes = file("n.csv", "id,x,y\nb,5,6\na,1,1")
    graph = read("g.graphml", YED, nodes=nodes).graph
    assert places_in(graph) == {"a": (1, -1), "b": (5, -6)}


@pytest.mark.parametrize(
    "text",
    [
        "id,x,y\n1,0.5,2\n2,3,4",
        "1 0.5 2\n2 3 4",
        "Survey of 2020\n\nY;Node;X\n2;1;0,5\n4;2;3\n",
        "# node x_coord y_coord\n1 0.5 2\n2 3 4",
        '"x","y"\n"1",0.5,2\n"2",3,4',
        ",x,y\n1,0.5,2\n2,3,4\n3,,",
        "label,easting,northing\nMill,0.5,2\nFord,3,4",
        'id,pos\n1,"(0.5, 2)"\n2,"(3, 4)"',
        '{"1": [0.5, 2], "2": [3, 4]}',
        '[{"id": 1, "x": 0.5, "y": -2}, {"id": 2, "x": 3, "y": -4}]',
        '{"format": "storyplan", "vertices": [{"id": "1", "x": 0.5, "y": -2},'
        '{"id": "2", "x": 3, "y": -4}]}',
    ],
)
def test_a_file_of_places_is_matched_to_the_callers_own_vertices(file, text):
    graph = nx.path_graph([1, 2, 3])
    nx.set_node_attributes(graph, {1: "Mill", 2: "Ford"}, "label")
    assert read_places(file("places", text), graph) == {1: (0.5, -2), 2: (3, -4)}


def test_rows_about_other_vertices_are_counted(file, caplog):
    found = read_places(file("p.csv", "id,x,y\na,1,2\nz,3,4"), nx.empty_graph("ab"))
    assert found == {"a": (1, -2)}
    assert "passed over 1 vertex that the graph lacks" in caplog.text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,x,y\na,1,2\nb,far,4", "line 3: vertex 'b': its x, 'far', is not a number"),
        ("id,x,y\na,1,2\na,3,4", "line 3: 'a' has another place on line 2"),
        ("id,x,y\na,1,2,5", "line 2: 4 cells, where 3 are expected"),
        ("id,x,y\nq,1,2", "no column holds the ids"),
        ("id,age\na,1", "line 1: expected the columns id, x and y"),
        ("graph { a -- b }", "holds no places"),
        ('{"format": "storyplan", "answer": "impossible"}', "this answer has no drawing"),
    ],
)
def test_a_bad_file_of_places_gets_one_line(file, text, message):
    with pytest.raises(InputError, match=f"p.txt: {message}"):
        read_places(file("p.txt", text), nx.empty_graph("ab"))


def test_a_mapping_counts_y_upwards_as_networkx_does():
    graph = nx.grid_2d_graph(1, 2)
    found = places_from({(0, 0): np.array([1, 2], np.float32), "other": (0, 0)}, graph)
    assert found == {(0, 0): (1, -2)}
    with pytest.raises(InputError, match="must map vertices"):
        places_from([(1, 2)], graph)


def test_info_tells_of_places_and_groups(command, file):
    path = file("g.gv", 'graph { subgraph cluster { label=Yard; a [pos="0,0"] } b [pos="1,1"]; c }')
    record = json.loads(command("info", path, "--json").out)
    assert (record["places"], record["groups"]) == (2, ["Yard"])
    assert "--positions input" in command("info", path).out
