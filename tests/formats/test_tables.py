"""Edge lists, edge tables and matrices, as people save and type them."""

import pytest

from storyplan.errors import InputError

PATH = ["Ann-Bo", "Bo-Cy", "Cy-Di"]
NUMBERS = ["1-2", "2-3", "3-4"]


@pytest.mark.parametrize(
    "text",
    [
        "source,target\nAnn,Bo\nBo,Cy\nCy,Di",
        "Ann,Bo\nBo,Cy\nCy,Di\n",
        "TARGET ; Weight ; SOURCE\nBo;1,5;Ann\nCy;2;Bo\nDi;3;Cy",
        "Ann;Bo;1,5\nBo;Cy;2,5\nCy;Di;3,5",
        "id\tFrom Node\tTo Node\n1\tAnn\tBo\n2\tBo\tCy\n3\tCy\tDi",
        "sourceName,sourceId2,targetName\nAnn,1,Bo\nBo,2,Cy\nCy,3,Di",
        "Person 1,Person 2\nAnn,Bo\nBo,Cy\nCy,Di",
        "Employee,Manager\nAnn,Bo\nBo,Cy\nCy,Di",
        "wer,wen,wie oft\nAnn,Bo,1\nBo,Cy,2\nCy,Di,3",
        "A,B\nAnn,Bo\nBo,Cy\nCy,Di",
        "Who knows whom\n\nsource,target\nAnn,Bo\n\n,\nBo,Cy\n  \nCy,Di\n,,",
        "Calls from home to work\nExported:,Monday\nfrom,to\nAnn,Bo\nBo,Cy\nCy,Di",
        "Who knows whom\nAnn,Bo\nBo,Cy\nCy,Di",
        "Who knows whom here\n\nAnn Bo\nBo Cy\nCy Di",
        "source,target,n\nAnn,Bo,1\nsource,target,n\nBo,Cy,1\nCy,Di,1\nTotal,,3",
        'sep=|\nsource|target\n"Ann"|"Bo"\nBo|Cy\nCy|Di',
        '"","from","to"\n"1","Ann","Bo"\n"2","Bo","Cy"\n"3","Cy","Di"',
        '"from" "to"\n"1" "Ann" "Bo"\n"2" "Bo" "Cy"\n"3" "Cy" "Di"',
        ",0,1\n0,Ann,Bo\n1,Bo,Cy\n2,Cy,Di",
        "# it's a \"comment\nAnn, Bo\n#Ann,Di\nBo ,Cy\n% more\nCy,Di",
        "#node1\tnode2\tscore\nAnn\tBo\t0.5\nBo\tCy\t0.5\nCy\tDi\t0.5",
        "# target, source\nBo,Ann\nCy,Bo\nDi,Cy",
        "Ann   Bo  # friends\n  Bo\tCy\nCy Di 0.5",
        "Ann Bo {'weight': 1, 'kind': 'a b'}\nBo Cy {}\nCy Di {}",
        "Ann -- Bo\nBo--Cy\nCy - Di",
        "| source | target |\n|---|---|\n| Ann | Bo |\n| Bo | Cy |\n| Cy | Di |",
        "```csv\nAnn,Bo\nBo,Cy\nCy,Di\n```\n",
        ",Ann,Bo,Cy,Di\nAnn,0,1,0,0\nBo,1,0,1,0\nCy,0,1,0,1\nDi,0,0,1,0",
        "name;Di;Cy;Bo;Ann\nAnn;;;x;\nBo;;x;;x\nCy;x;;x\nDi;;x",
        "Ann Bo Cy Di\nAnn 0 2.5 0 0\nBo 0 0 1 0\nCy 0 0 0 1\nDi 0 0 0 0",
        "Ann,Bo,Cy,Di\n0,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0",
        "Ann,0,1,0,0\nBo,1,0,1,0\nCy,0,1,0,1\nDi,0,0,1,0",
        "Ties\n,V1,V2,V3,V4\nAnn,0,1,0,0\nBo,1,0,1,0\nCy,0,1,0,1\nDi,0,0,1,0",
        ",Ann,Bo,Cy,Di,Total\nAnn,0,1,0,0,1\nBo,1,0,1,0,2\nCy,0,1,0,1,2\nDi,0,0,1,0,1",
    ],
)
@pytest.mark.parametrize("name", ["g.csv", "g"])
def test_every_way_of_typing_a_path_gives_that_path(read, edges, name, text):
    assert edges(name, text) == PATH
    assert sorted(read(name, text).graph) == ["Ann", "Bo", "Cy", "Di"]


@pytest.mark.parametrize(
    "text",
    [
        "1 2\n2 3\n3 4",
        "u,v\n1,2\n2,3\n3,4",
        "node_1,node_2\n1,2\n2,3\n3,4",
        "1 2\t7\n2 3\t7\n3 4\t7",
        "1 2 0,5\n2 3 0,5\n3 4 0,5",
        "1 2 5\n2 3 6\n3 4 7",
        "4\n1 2\n2 3\n3 4",
        "4\n3\n1 2\n2 3\n3 4",
        "4 4 3\n1 2\n2 3\n3 4",
        ",0,1,2\n0,1,2,9\n1,2,3,9\n2,3,4,9\n3,3,4,9",
        "# Undirected graph\n# Nodes: 4 Edges: 3\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n3\t4",
        "# Directed graph\n1 2\n2 1\n2 3\n3 2\n3 4\n4 3",
        "0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0",
        "0.0e+00 2.0e+00 0 0\n2 0 3 0\n0 3 0 4\n0 0 4 0",
        ",1,2,3,4\n1,0,1,0,0\n2,1,0,1,0\n3,0,1,0,1\n4,0,0,1,0",
    ],
)
def test_so_does_every_way_of_numbering_one(edges, text):
    assert edges("g.txt", text) == NUMBERS


def test_names_stay_as_typed(read):
    text = 'source,target\n007,7\n7,7.0\n1.0,NA\nNA,null\n"a, ""b""\nc",#tag\n#tag,1e3'
    assert list(read("g.csv", text).graph) == [
        "007", "7", "7.0", "1.0", "NA", "null", 'a, "b"\nc', "#tag", "1e3",
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a,b\nc,d\nd,e", ["a-b", "c-d", "d-e"]),
        ("node1,node2\nnode3,node4\nnode4,node5", ["node1-node2", "node3-node4", "node4-node5"]),
        ("e p\ne 3\np 3", ["3-e", "3-p", "e-p"]),
        ("start,end\nend,x", ["end-start", "end-x"]),
        ("go,to\nto,go\nfrom,to\nto,go", ["from-to", "go-to"]),
        ("#py #js\n#js #go", ["#go-#js", "#js-#py"]),
        ("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}", ["(0, 0)-(0, 1)", "(0, 1)-(1, 1)"]),
        ("Doe, J;Roe, A\nRoe, A;Poe, E", ["Doe, J-Roe, A", "Poe, E-Roe, A"]),
        ("New York\tSan Jose\nSan Jose\tReno", ["New York-San Jose", "Reno-San Jose"]),
        ("a -> b\nb -> c", ["a>b", "b>c"]),
        ("a;b\nb;c;d\ne\nf;a;g;h", ["a-b", "a-f", "b-c", "b-d", "f-g", "f-h"]),
        ("Source,Target,Type\na,b,Directed\nb,c,Undirected", ["a>b", "b-c"]),
        (",a,b,c\na,0,1,0\nb,0,0,1\nc,1,0,0", ["a>b", "b>c", "c>a"]),
        (",e1,e2\np,1,0\nq,1,1\nr,0,1", ["e1-p", "e1-q", "e2-q", "e2-r"]),
        ("% asym unweighted\n1 2\n2 3", ["1>2", "2>3"]),
        ("% bip unweighted\n% 2 2 1\n1 1\n2 1", ["c1-r1", "c1-r2"]),
    ],
)
def test_tables_that_look_like_something_else(edges, text, expected):
    assert edges("g.csv", text) == expected


def test_other_columns_become_attributes(read):
    reading = read("g.csv", "From;To;Weight;Code;Color\na;b;1,5;007;red")
    assert reading.columns == ("From", "To")
    assert reading.graph.edges["a", "b"] == {
        "weight": 1.5, "Code": "007", "color": "red", "stroke": "#ff0000",
    }  # fmt: skip


def test_what_is_dropped_or_skipped_is_told(read):
    reading = read("g.csv", "My net\nsource,target\na,a\na,b\nb,a\na,b\nc,")
    assert (reading.loops, reading.repeats, list(reading.graph)) == (1, 2, ["a", "b", "c"])
    title, lone, dropped = reading.notices
    assert "'My net'" in title and "first row 7" in lone
    assert dropped == "dropped 1 loop and 2 repeated edges"


def test_konect_declares_vertices_that_no_edge_names(read):
    assert list(read("out.net1", "% sym unweighted\n% 1 3 3\n1 3").graph) == ["1", "3", "2"]
    assert "declares 5 edges" in read("out.net1", "% sym unweighted\n% 5 3 3\n1 3").notes[0]


def test_two_rows_of_a_matrix_with_one_name_stay_two(read):
    reading = read("g.csv", ",Li,Li,Wu\nLi,0,1,0\nLi,1,0,1\nWu,0,1,0")
    assert (reading.labels, reading.edge_count) == (["Li", "Li", "Wu"], 2)


@pytest.mark.parametrize(
    ("text", "option", "settled", "expected"),
    [
        ("Eve,Flo\nAnn,Bo\nBo,Cy\nCy,Di", "--header or --no-header", {"header": True}, PATH),
        ("Eve,Flo\nAnn,Bo\nBo,Cy\nCy,Di", "--no-header", {"header": False}, [*PATH, "Eve-Flo"]),
        ("4 3\n1 2\n2 3\n3 4", "--header", {"header": True}, NUMBERS),
        ("Ann,met,Bo\nBo,met,Cy\nCy,saw,Di", "--ends 1,3", {"ends": "1,3"}, PATH),
        ("e1,Ann,Bo\ne2,Bo,Cy\ne3,Cy,Di", "--ends 2,3", {"ends": "2,3"}, PATH),
        ("source,goal\nAnn,Bo\nBo,Cy\nCy,Di", "--ends", {"ends": "Source,goal"}, PATH),
        ("Ann/Bo\nBo/Cy\nCy/Di", "--separator", {"separator": "/"}, PATH),
        ("Ann,Bo,x;y\nBo,Cy,x;y\nCy,Di,x;z", "--separator", {"separator": ","}, PATH),
        ("Bo Ann Cy\nCy Di", "--format adjlist", {"format": "adjlist"}, PATH),
        ("1 2 9\n2 3\n3 4", "--format edgelist", {"format": "edgelist"}, NUMBERS),
        ("0 5 0\n0 0 2\n7 0 0", "--format matrix", {"format": "matrix"}, ["1>2", "2>3", "3>1"]),
    ],
)
def test_an_ambiguous_table_names_the_option_that_settles_it(
    refusal, edges, text, option, settled, expected
):
    assert option in refusal("g.csv", text)
    assert edges("g.csv", text, **settled) == expected


@pytest.mark.parametrize(
    "text",
    [
        "Id,Label\n1,Ann\n2,Bo",
        "Id,Label,Group\nAnn,Ann,1\nBo,Bo,1\nCy,Cy,2",
        "id,group\n1,1\n2,1\n3,2",
        "Id,Label,Start,End\n1,Ann,1990,1995\n2,Bo,1991,1999",
        "name,age\nAnn,31\nBo,45",
        "City,Country\nOslo,Norway\nBergen,Norway\nLund,Sweden",
        "town,lat,lon\nBath,51.4,-2.4\nWells,51.2,-2.6\nYork,54.0,-1.1",
        "1,Ann\n2,Bo\n3,Cy",
    ],
)
def test_a_table_of_vertices_is_not_taken_for_edges(refusal, text):
    message = refusal("nodes.csv", text)
    assert "table of vertices" in message and "--nodes" in message


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("source,target\na,b\nParis, TX,b", "line 3: 3 cells, but the header has 2"),
        ('source,target\na,b\n"c,d\ne,f', "line 3: this quote is never closed"),
        ("source,target\n,b\n,c", "line 2: the column 'source' is empty"),
        ("Reno Waco\nWaco Ely\nNew York Reno", "line 3: 3 cells, where most rows have 2"),
        (",a,b,c\na,0,1,0\nb,1,0,?\nc,0,1,0", "line 3: expected a number in the matrix"),
        ("# nothing", "has no rows"),
    ],
)
def test_a_broken_table_is_refused_at_its_line(refusal, text, message):
    assert refusal("g.csv", text).startswith(message)


@pytest.mark.parametrize(
    "table",
    [
        "Id,Label,colour\n1,Ann,red\n2,Ann,\n3,007,",
        "People\n\nname;colour;node\n007;;3\nAnn;red;1\nAnn;;2",
        "# index, name, colour\n1,Ann,red\n2,Ann,\n3,007,",
    ],
)
def test_a_table_of_vertices_adds_labels_and_attributes(read, file, table):
    reading = read("g.txt", "1 2", nodes=file("nodes.csv", table))
    assert reading.labels == ["Ann", "Ann", "007"]
    assert reading.graph.nodes["1"]["fill"] == "#ff0000"
    assert reading.notes == ("the table of vertices adds 1 vertex with no edge, such as '3'",)


def test_a_table_of_vertices_needs_no_header_but_must_fit_the_graph(read, file):
    assert read("g.txt", "1 2", nodes=file("n.tsv", "1\tA a\n2\tB b")).labels == ["A a", "B b"]
    with pytest.raises(InputError, match=r"n\.csv: no column holds the ids"):
        read("g.txt", "1 2", nodes=file("n.csv", "id,label\nx,X"))
    with pytest.raises(InputError, match=r"n\.csv: line 3: two different vertices"):
        read("g.txt", "1 2", nodes=file("n.csv", "id,label\n1,X\n1,Y"))


@pytest.mark.parametrize("other", ["BOB", "Bob.", "\uff22\uff4f\uff42"])
def test_a_name_spelled_in_two_ways_is_pointed_out(read, other):
    reading = read("g.csv", f"from,to\nBob,Ann\n{other},Eve\na1,A1")
    assert len(reading.graph) == 6
    (note,) = reading.notes
    assert note.startswith(f"'Bob' and '{other}' are read as two vertices:")
