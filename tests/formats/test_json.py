import json

import pytest

A, B, C = ({"id": name} for name in "abc")
LINKS = [{"source": "a", "target": "b"}, {"source": "b", "target": "c"}]
BY_POSITION = [{"source": 0, "target": 1}, {"source": 1, "target": 2}]


@pytest.mark.parametrize(
    "value",
    [
        {"nodes": [A, B, C], "links": LINKS},
        {"Nodes": ["a", "b", "c"], "Edges": [["a", "b"], ["b", "c", 2]]},
        {"nodes": [A, B, C], "links": BY_POSITION},
        {"nodes": [{"name": name} for name in "abc"], "links": BY_POSITION},
        {"nodes": [{"name": name} for name in "abc"], "links": LINKS},
        {"nodes": [A, B, C], "links": [{"source": A, "target": B}, {"source": B, "target": C}]},
        {"nodes": [A, B, C], "edges": [{"from": "a", "to": "b"}, {"from": "b", "to": "c"}]},
        {"nodes": [{"key": k, "attributes": {"id": 1}} for k in "abc"], "edges": LINKS},
        {"graph": {"nodes": {"a": {}, "b": {}, "c": {}}, "edges": LINKS}},
        {"graphs": [{"edges": LINKS}]},
        {"nodes": {"name": ["a", "b", "c"]}, "links": {"source": [0, 1], "target": [1, 2]}},
        {
            "elements": {
                "nodes": [{"data": v} for v in (A, B, C)],
                "edges": [{"data": e} for e in LINKS],
            }
        },
        [{"data": item} for item in ({"id": "box"}, A | {"parent": "box"}, B, C, *LINKS)],
        LINKS,
        [["a", "b"], ["b", "c"]],
        {"a": ["b"], "b": ["a", "c"], "c": ["b"]},
    ],
)
def test_each_tool_s_json_gives_the_same_path(read, value):
    reading = read("g", json.dumps(value))
    label = dict(zip(reading.graph, reading.labels, strict=True))
    assert reading.labels == ["a", "b", "c"]
    assert [label[u] + label[v] for u, v in reading.graph.edges] == ["ab", "bc"]
    assert not reading.graph.is_directed()


def test_json_lines_with_an_edge_on_each_are_one_graph(edges):
    assert edges("g.jsonl", "\n".join(map(json.dumps, LINKS))) == ["a-b", "b-c"]


def test_ids_stay_as_typed_and_apart(read):
    text = """{"nodes": [{"id": 1}, {"id": "1"}, {"id": 1.10}, {"id": 2, "w": NaN}], "links":
        [[1, "1"], [1.10, "2"], {"source": 2.0, "target": 1}]}"""
    graph = read("g.json", text).graph
    assert list(graph) == ["1#2", "1", "1.10", "2"]
    assert list(graph.edges) == [("1#2", "1"), ("1#2", "2"), ("1.10", "2")]
    assert graph.nodes["2"] == {"w": None}


def test_numbers_mean_ids_where_there_are_such_and_else_positions(edges):
    by_id = {"nodes": [{"id": 2}, {"id": 0}, {"id": 1}], "links": BY_POSITION[:1]}
    by_position = {"nodes": [{"name": "1"}, {"name": "1"}, {"name": "0"}], "links": BY_POSITION[:1]}
    assert edges("g.json", json.dumps(by_id)) == edges("g.json", json.dumps(by_position)) == ["0-1"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"nodes": [],\n"links": [,]}', "line 2: broken JSON at column 11"),
        ('{"nodes": [\n{"id": 1}', "line 2: broken JSON at column 10: the file ends too soon"),
        ('{"name": "settings", "tags": ["x"]}', "JSON with no graph in it"),
        ('{"nodes": [1, 2]}', 'has "nodes" but no "edges"'),
        ('{"links": [{"source": 1}]}', 'edge 1 needs a "source" and a "target"'),
        ('{"nodes": [{"id": 1}, {}], "links": []}', 'node 2 has no "id"'),
        ('{"nodes": [{"name": "a"}, {"name": "a"}], "links": [["a", "a"]]}', "edges go by name"),
    ],
)
def test_bad_json_is_refused(refusal, text, message):
    assert refusal("g.json", text).startswith(message)
