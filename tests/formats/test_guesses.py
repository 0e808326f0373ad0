"""Tables whose first, obvious reading is wrong: they are read rightly, or the doubt is told."""

import networkx as nx
import pytest

STREETS = ["Elm Row", "Quay", "North Gate", "Old Town Hall", "Elm Court", "Ford"]
NAMINGS = {
    "pairs": lambda v: divmod(v, 3),
    "nested": lambda v: ((v, 0), "a"),
    "texts": lambda v: (f"n {v}", "x,y"),
    "sets": lambda v: frozenset({v, 9}),
}
WRITERS = {
    "bare": lambda graph, gap: nx.generate_edgelist(graph, gap, data=False),
    "dictionary": lambda graph, gap: nx.generate_edgelist(graph, gap),
    "weights": lambda graph, gap: nx.generate_edgelist(graph, gap, data=["weight"]),
    "multiline": nx.generate_multiline_adjlist,
}


def wheel(name):
    graph = nx.relabel_nodes(nx.wheel_graph(6), name)
    nx.set_edge_attributes(graph, 1.5, "weight")
    nx.set_edge_attributes(graph, "a b", "kind")
    return graph


def same(reading, graph):
    ends = {frozenset(map(str, edge)) for edge in graph.edges}
    found = reading.graph
    return (set(found), set(map(frozenset, found.edges))) == (set(map(str, graph)), ends)


@pytest.mark.parametrize("gap", " ,\t;")
@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize("naming", NAMINGS)
def test_tuples_stay_whole_in_what_networkx_writes(read, naming, writer, gap):
    graph = wheel(NAMINGS[naming])
    assert same(read("g.txt", "\n".join(WRITERS[writer](graph, gap))), graph)


@pytest.mark.parametrize("name", ["g.adjlist", "g.txt"])
@pytest.mark.parametrize("gap", " ,")
@pytest.mark.parametrize("naming", NAMINGS)
def test_tuples_stay_whole_in_an_adjacency_list(read, naming, gap, name):
    graph = wheel(NAMINGS[naming])
    assert same(read(name, "\n".join(nx.generate_adjlist(graph, gap))), graph)


@pytest.mark.parametrize("writer", ["bare", "dictionary", "weights"])
@pytest.mark.parametrize("name", [STREETS.__getitem__, "Room {}".format, "Ann{0} Lee{0}".format])
def test_names_of_several_words_are_found_and_told(read, name, writer):
    graph = wheel(name)
    reading = read("g.txt", "\n".join(WRITERS[writer](graph, " ")))
    assert same(reading, graph)
    assert "--ends 1,2" in reading.notes[0]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("'a b' 'c d'\n'c d' e", ["a b-c d", "c d-e"]),
        ("'Lee, A','Bo'\n'Bo','Cy, D'", ["Bo-Cy, D", "Bo-Lee, A"]),
        ("O'Neil d'Arc\nd'Arc Bo", ["Bo-d'Arc", "O'Neil-d'Arc"]),
        ("[0, 1] [1, 1]\n[1, 1] [2, 1]", ["[0, 1]-[1, 1]", "[1, 1]-[2, 1]"]),
        ("(0, 1)\n(1, 2)", ["0-1", "1-2"]),
        ("[('a', 'b'), ('b', 'c')]", ["a-b", "b-c"]),
        ("Elm Row  Quay\nQuay  Mid Rd\nAy  Elm Row", ["Ay-Elm Row", "Elm Row-Quay", "Mid Rd-Quay"]),
        ("a -> b -> c\nc -> d -> a", ["a>b", "b>c", "c>d", "d>a"]),
        ("a: b c\nb: c\nc:", ["a-b", "a-c", "b-c"]),
        ("ann bo likes much\nbo cy likes less\ncy ann likes much", ["ann-bo", "ann-cy", "bo-cy"]),
    ],
)  # fmt: skip
def test_names_are_cut_where_their_author_meant(edges, text, expected):
    assert edges("g.txt", text) == expected


KITE = ["a-b", "a-c", "b-c", "b-d", "c-d"]


@pytest.mark.parametrize(
    "text",
    [
        "pupil,friend 1,friend 2\na,b,c\nb,c,d\nc,d,\nd,b,NA",
        "name,age,best,second\na,9,b,c\nb,8,c,d\nc,9,d,a\nd,7,b,",
        "id,name,pick1,pick2\n1,a,b,c\n2,b,c,d\n3,c,d,a\n4,d,b,",
        "who,choice1,choice2\na,b,c\nb,c,d\nc,d,",
        "node,neighbours\na,b,c\nb,c,d\nc,d\nd,b",
        'name,knows\na,"b; c"\nb,"c; d"\nc,d\nd,',
        "a,b,c\nb,c,d\nc,d,a\nd,b,c",
        "a;b;0.5;c;2\nb;c;1;d;0.25\nc;d;3",
        "a b 1 c 2\nb c 1 d 2\nc d 3 a 1",
    ],
)
@pytest.mark.parametrize("options", [{}, {"format": "adjlist"}])
def test_rows_of_neighbours_are_read_as_such(read, edges, text, options):
    assert edges("g.csv", text, **options) == KITE
    assert len(read("g.csv", text, **options).graph) == 4
    assert options or "its neighbours" in read("g.csv", text).notes[-1]


def test_numbered_vertices_list_neighbours_by_their_headings_or_by_symmetry(edges):
    path = ["1-2", "1-3", "2-3", "3-4"]
    assert edges("g.csv", "id,friend1,friend2\n1,2,3\n2,3,0\n3,4,1\n4,3,0") == path
    assert edges("g.csv", "id,node1,node2\n1,1,2\n2,1,3\n3,2,3\n4,3,4") == path
    assert edges("g.txt", "1 2 4\n2 1 3\n3 2 4\n4 3 1") == ["1-2", "1-4", "2-3", "3-4"]


def test_the_other_columns_of_a_survey_describe_its_vertices(read):
    graph = read("g.csv", "name,age,friend1,friend2\na,9,b,c\nb,8,c,\nc,7,a,").graph
    assert dict(graph.nodes(data="age")) == {"a": 9, "b": 8, "c": 7}


def test_an_adjacency_list_obeys_the_header_and_separator_options(edges):
    text = "top|bottom\na|b|c\nb|c"
    options = {"format": "adjlist", "separator": "|"}
    assert edges("g.txt", text, header=True, **options) == ["a-b", "a-c", "b-c"]
    assert "bottom-top" in edges("g.txt", text, header=False, **options)


@pytest.mark.parametrize("text", ["a;b;0.5;c;2\nb;c;1", "a b:0.5 c:2\nb c:1"])
def test_weights_in_an_adjacency_list_are_weights(read, text):
    found = read("g.adjlist", text).graph.edges(data="weight")
    assert list(found) == [("a", "b", 0.5), ("a", "c", 2), ("b", "c", 1)]


def test_an_adjacency_list_is_not_advised_where_it_would_make_vertices_of_weights(refusal):
    assert "adjlist" not in refusal("g.csv", "a,b,0.5\nb,c,0.25,d\nb,d,0.1")


@pytest.mark.parametrize(
    ("text", "counts"),
    [
        ("1 0 1\n1 1 0\n0 1 0\n0 1 1\n1 0 0", (8, 8)),
        ("1,0\n1,1\n0,1", (5, 4)),
        ("1 1 0\n0 1 1", (5, 4)),
        ("ann 1 0\nbo 1 1\ncy 0 1", (5, 4)),
        ("who,gala,fair\nann,1,0\nbo,1,1\ncy,0,1", (5, 4)),
        ("0 1 1\n1 0 1", (2, 1)),
    ],
)
def test_a_narrow_table_of_zeros_and_ones_is_a_two_mode_matrix(read, text, counts):
    reading = read("g.txt", text)
    assert (len(reading.graph), reading.edge_count) == counts


@pytest.mark.parametrize(
    ("text", "option"),
    [
        ("Ann Lee Chess Club\nBo Day Film Club", "quotes"),
        ("a,b,c\na,c,d\nb,c,d\nd,a,b", "--format adjlist"),
        ("2 0 1\n0 3 0\n0 0 2\n1 0 0", "--format matrix"),
        ("5 1 3 1 0\n3 2 2 0 1\n4 3 1 0 0\n6 3 4 1 1\n2 4 3 0 1", "--format edgelist"),
        ("100 1 2\n120 2 3\n120 3 1\n140 1 4", "--ends 2,3"),
        ("(a b,(c d\n(c d,(e f", "--separator"),
    ],
)
def test_a_reading_in_doubt_names_the_option(read, text, option):
    assert option in " ".join(read("g.txt", text).notes)


@pytest.mark.parametrize(
    "text",
    [
        "0 1 1\n0 2 1\n1 2 3\n2 3 1\n3 0 2",
        "a b friend\nb c kin\nc a kin\na d kin",
        "source,target,via\na,b,c\nb,c,a\nc,d,a\nd,a,b",
        "1 2 1 1 0.5\n2 3 1 0 0.9\n3 4 1 1 0.6",
        "hub a kin\nhub b foe\nhub c kin",
        "1 2 5\n2 1 5\n2 3 1\n3 2 1",
    ],
)
def test_a_plain_list_of_edges_raises_no_doubt(read, text):
    assert read("g.txt", text).notes == ()


NEO4J = {
    "all.csv": "_id,_labels,name,_start,_end,_type\n7,:Town,Ayr,,,\n8,:Town,Oban,,,\n"
    "9,:Isle,Coll,,,\n,,,8,7,ROAD\n",
    "all.json": '{"type":"node","id":"7","properties":{"name":"Ayr"}}\n'
    '{"type":"node","id":"8","properties":{"name":"Oban"}}\n'
    '{"type":"node","id":"9","properties":{"name":"Coll"}}\n'
    '{"type":"relationship","id":"0","label":"ROAD","start":{"id":"8"},"end":{"id":"7"}}\n',
}


@pytest.mark.parametrize("name", NEO4J)
def test_vertices_and_edges_may_share_a_table(read, edges, name):
    reading = read(name, NEO4J[name])
    assert (reading.labels, reading.notes) == (["Ayr", "Oban", "Coll"], ())
    assert edges(name, NEO4J[name]) == ["8>7"]


def test_the_edges_of_a_shared_table_may_come_after_many_vertices(read):
    rows = [f"{n},v{n},," for n in range(1500)]
    reading = read("all.csv", "\n".join(["_id,name,_start,_end", *rows, ",,3,1499"]))
    assert (len(reading.graph), list(reading.graph.edges)) == (1500, [("3", "1499")])
