import json
from itertools import combinations

import networkx as nx
import pytest

import storyplan
from storyplan import EdgeStory, InputError, Plan, Undecided
from storyplan.core.layout import clashes
from storyplan.core.verify import verify_and_find_grazes
from storyplan.formats.plan_file import to_json

GRAPHS = {
    "empty": nx.Graph(),
    "one vertex": nx.empty_graph(1),
    "no edge": nx.empty_graph(4),
    "star": nx.star_graph(6),
    "clique": nx.complete_graph(7),
    "parts": nx.disjoint_union_all([nx.complete_graph(5), nx.path_graph(3), nx.empty_graph(2)]),
    "tuples": nx.grid_2d_graph(3, 3),
    "repeats": nx.MultiDiGraph([(0, 1), (0, 1), (1, 0), (1, 1), (1, 2), (2, 0)]),
}


def pairs(edges):
    return {frozenset(edge) for edge in edges if len(set(edge)) == 2}


def ends(edges):
    return [(edge.source, edge.target) for edge in edges]


@pytest.mark.parametrize("graph", GRAPHS.values(), ids=GRAPHS)
def test_every_edge_is_shown_and_a_vertex_wherever_its_edges_are(graph):
    story = storyplan.solve(graph, reveal="edges")
    assert isinstance(story, EdgeStory)
    assert set(story.positions) == set(graph)
    assert pairs(e for scene in story.scene_frames for e in ends(scene.edges)) == pairs(
        graph.edges()
    )
    for number, scene in enumerate(story.scene_frames):
        alone = set() if number else set(nx.isolates(graph))
        assert set(scene.vertices) == alone.union(*ends(scene.edges))
        assert nx.is_planar(nx.Graph(ends(scene.edges)))


@pytest.mark.parametrize(("n", "scenes"), [(4, 1), (5, 2), (7, 2)])
def test_a_small_clique_takes_its_thickness_in_scenes(n, scenes):
    story = storyplan.solve(nx.complete_graph(n), reveal="edges")
    assert story.scene_count == story.least_scenes == scenes


def test_more_panels_are_used_if_allowed_and_too_few_name_the_count_reached():
    assert storyplan.solve(nx.complete_graph(6), reveal="edges", panels=4).scene_count == 4
    with pytest.raises(Undecided, match=r"needs 2 panels; try --panels 2$"):
        storyplan.solve(nx.complete_graph(5), reveal="edges", panels=1)


def test_auto_gives_a_plan_where_there_is_one_and_else_says_why(command):
    assert isinstance(storyplan.solve(nx.cycle_graph(5), reveal="auto"), Plan)
    result = command("solve", "k5", "--reveal", "auto")
    assert (result.code, "edge-story" in result.out) == (0, True)
    assert "This is an edge story, since" in result.err
    assert "--reveal auto" in command("solve", "k5").out


@pytest.mark.parametrize(
    "option",
    [
        {"frames": "forest"},
        {"max_width": 9},
        {"order": "input"},
        {"method": "exact"},
        {"layout": "stage"},
    ],
)
def test_an_option_for_plans_is_refused_with_edges_and_keeps_auto_to_vertices(option):
    with pytest.raises(InputError, match="cannot be combined with --reveal edges"):
        storyplan.solve(nx.complete_graph(5), reveal="edges", **option)
    with pytest.raises(storyplan.Impossible):
        storyplan.solve(nx.complete_graph(5), reveal="auto", **option)


def test_with_no_time_there_is_still_a_story(caplog):
    story = storyplan.solve(nx.complete_graph(9), reveal="edges", time_limit=1e-9)
    assert len(story.edges) == 36
    assert "best story so far" in caplog.text


def test_a_drawing_with_too_many_crossings_to_hold_is_told_in_runs(monkeypatch):
    graph = nx.DiGraph(combinations(range(9), 2))
    options = {"reveal": "edges", "order": "arrows", "positions": nx.circular_layout(graph)}
    at_once = storyplan.solve(graph, **options)
    monkeypatch.setattr(clashes, "_MOST_PAIRS", 150)
    in_runs = storyplan.solve(graph, **options)
    assert len(in_runs.edges) == 36
    assert in_runs.least_scenes <= at_once.scene_count < in_runs.scene_count


def test_the_bytes_do_not_depend_on_jobs():
    graph = nx.gnm_random_graph(10, 30, 1)
    one, two = (to_json(storyplan.solve(graph, reveal="edges", jobs=jobs)) for jobs in (1, 2))
    assert one == two


def test_an_edge_that_crosses_nothing_stays_on():
    graph = nx.complete_graph(4)
    square = dict(enumerate([(0, 0), (1, 0), (1, 1), (0, 1)]))
    story = storyplan.solve(graph, positions=square, reveal="edges")
    during = {frozenset((edge.source, edge.target)): edge.during for edge in story.edges}
    assert {during.pop(frozenset(pair)) for pair in ((0, 2), (1, 3))} == {(1, 1), (2, 2)}
    assert {last for _, last in during.values()} == {2}


@pytest.mark.parametrize("box", [None, "rectangle"])
def test_the_first_scene_has_no_edge_that_passes_a_vertex_with_none(box):
    graph = nx.Graph(["ab", "cd"])
    graph.add_node("z", **({"box": box} if box else {}))
    at = {"a": (0, 0), "b": (1000, 0), "c": (0, 500), "d": (1000, 500), "z": (500, 3)}
    story = storyplan.solve(graph, positions=at, reveal="edges")
    assert [(edge.source, edge.during[0]) for edge in story.edges] == [("c", 1), ("a", 2)]
    assert not verify_and_find_grazes(story)
    assert ("z" in story.boxes) == bool(box)


def test_boxes_shrink_where_the_only_edge_passes_a_vertex_with_none():
    graph = nx.Graph(["ab"])
    graph.add_node("z", box="rectangle")
    at = {"a": (0, 0), "b": (1000, 0), "z": (500, 15)}
    story = storyplan.solve(graph, positions=at, reveal="edges")
    assert 20 < story.boxes["z"].height < 30


def test_many_graphs_get_each_its_own_kind_of_answer(command, tmp_path):
    graphs = [nx.path_graph(3), nx.complete_graph(5), nx.empty_graph(1), nx.complete_graph(6)]
    (tmp_path / "in.g6").write_bytes(b"".join(nx.to_graph6_bytes(g, header=False) for g in graphs))
    assert command("solve", "in.g6", "--reveal", "auto", "--jobs", 1, "-o", "out.jsonl").code == 0
    records = map(json.loads, (tmp_path / "out.jsonl").read_text().splitlines())
    assert [(r["answer"], r["version"]) for r in records] == [("found", 1), ("edge-story", 2)] * 2
    assert command("check", "out.jsonl", "--against", "in.g6").code == 0
    assert storyplan.load("out.jsonl", graph=4).scene_count == 2
