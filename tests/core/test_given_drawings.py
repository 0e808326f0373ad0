import json
import math
from dataclasses import replace
from itertools import combinations

import networkx as nx
import pytest

import storyplan
from storyplan import EdgeStory, Impossible, InputError, Undecided
from storyplan.core.border import Source
from storyplan.core.budget import Budget
from storyplan.core.constraints import Room
from storyplan.core.layout.initial import graphviz
from storyplan.core.options import PROGRAMS, Options
from storyplan.core.story import Box
from storyplan.core.verify import verify_and_find_grazes

SQUARE = {0: (0, 0), 1: (1000, 0), 2: (1000, 1000), 3: (0, 1000)}
BAKERY = """digraph {
  subgraph cluster_wet { label="Wet"; water; yeast }
  water -> dough; yeast -> dough; flour -> dough; dough -> proof -> bake -> loaf
  flour -> bake [label="dusting"]; water -> loaf; yeast -> proof; oven -> bake
  oven [shape=box]
}"""


def shape_of(places):
    """What moving and scaling leave the same."""
    at = {vertex: complex(*place) for vertex, place in places.items()}
    centre = sum(at.values()) / len(at)
    size = max(abs(point - centre) for point in at.values())
    return pytest.approx({v: (point - centre) / size for v, point in at.items()}, abs=1e-3)


def curves(story):
    return {(edge.source, edge.target): edge.bends for edge in story.edges if edge.bends}


def moved(story, vertex, x, y):
    return replace(story, positions={**story.positions, vertex: (x, y)})


@pytest.fixture(scope="module")
def bakery(tmp_path_factory):
    path = tmp_path_factory.mktemp("bakery") / "bakery.gv"
    path.write_text(BAKERY)
    graph = storyplan.read_graph(path)
    return graph, storyplan.solve(graph, positions="dot")


@pytest.mark.parametrize("scale", [1e-12, 1, 1e12])
def test_places_are_only_moved_and_scaled_with_y_turned_down(scale):
    at = {0: (0, 0), 1: (3, 1), 2: (1, 2), 3: (-2, 5)}
    given = {vertex: (x * scale, y * scale) for vertex, (x, y) in at.items()}
    plan = storyplan.solve(nx.path_graph(4), positions=given)
    assert plan.layout == "given"
    assert shape_of(plan.positions).expected == shape_of({v: (x, -y) for v, (x, y) in at.items()})


def test_a_dict_attributes_and_a_table_give_the_same_places(tmp_path):
    graph = nx.cycle_graph(4)
    nx.set_node_attributes(graph, SQUARE, "pos")
    table = tmp_path / "places.csv"
    table.write_text("id,x,y\n" + "".join(f"{v},{x},{y}\n" for v, (x, y) in SQUARE.items()))
    for source in (SQUARE, "input", table):
        found = storyplan.solve(graph, positions=source).positions
        assert found == {vertex: (x, -y) for vertex, (x, y) in SQUARE.items()}


def test_a_vertex_with_no_place_is_put_among_its_neighbours(caplog):
    graph = nx.cycle_graph(4)
    graph.add_edges_from(("hub", vertex) for vertex in range(4))
    plan = storyplan.solve(graph, positions=SQUARE)
    assert plan.positions[2] == (1000, -1000)
    assert math.dist(plan.positions["hub"], (500, -500)) < 250
    assert "1 vertex has no place" in caplog.text


def test_vertices_that_share_a_place_are_drawn_just_apart(caplog):
    plan = storyplan.solve(nx.path_graph(6), positions=SQUARE | {4: (0, 0), 5: (0, 0)})
    for one, other in combinations((0, 4, 5), 2):
        assert 0 < math.dist(plan.positions[one], plan.positions[other]) < 40
    assert "2 vertices share a place" in caplog.text


def test_a_vertex_with_no_edge_that_must_step_aside_steps_clear_of_the_edges():
    graph = nx.Graph(["ab"])
    graph.add_nodes_from("xyz")
    at = {"a": (0, 0), "b": (1000, 0)} | dict.fromkeys("xyz", (500, 0))
    story = storyplan.solve(graph, positions=at, reveal="edges")
    assert all(4 < abs(story.positions[vertex][1]) < 40 for vertex in "xyz")


def test_no_edge_is_seen_with_a_vertex_that_it_grazes():
    at = {"a": (0, 0), "b": (1000, 0), "c": (500, 3), "d": (500, 600)}
    plan = storyplan.solve(nx.Graph(["ab", "cd"]), positions=at)
    assert (len(plan.scenes), verify_and_find_grazes(plan)) == (2, [])
    assert len(storyplan.solve(nx.Graph(["ab", "cd"]), positions=at | {"c": (500, 5)}).scenes) == 1


def test_where_no_order_will_do_there_is_an_edge_story_on_the_same_places():
    story = storyplan.solve(nx.complete_graph(4), positions=SQUARE)
    assert isinstance(story, EdgeStory)
    assert story.positions[2] == (1000, -1000)
    with pytest.raises(Impossible, match="for these places only") as caught:
        storyplan.solve(nx.complete_graph(4), positions=SQUARE, reveal="vertices")
    assert caught.value.assumes["places"] == {v: [x, -y] for v, (x, y) in SQUARE.items()}


def test_a_refusal_names_no_edge_story_where_the_options_rule_one_out():
    with pytest.raises(Impossible, match=r"; try --allow-crossings$"):
        storyplan.solve(nx.complete_graph(4), positions=SQUARE, max_width=3)


def test_crossings_may_be_allowed_but_not_an_edge_through_a_vertex():
    plan = storyplan.solve(nx.complete_graph(4), positions=SQUARE, allow_crossings=True)
    assert (plan.answer, plan.crossings) == ("relaxed", 1)
    for slope in (0, 7 / 3):
        in_line = {v: (3 * x, round(3 * x * slope)) for v, x in enumerate((0, 371, 1009))}
        with pytest.raises(Undecided, match="an edge runs through a vertex"):
            storyplan.solve(nx.complete_graph(3), positions=in_line, allow_crossings=True)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"positions": "input"}, "no vertex has a place"),
        ({"positions": "nowhere.csv"}, "no such file, and not one of input, dot"),
        ({"positions": {0: (0, "left")}}, "is not a number"),
        ({"positions": [(0, 0)]}, "not list"),
        ({"positions": "dot", "layout": "grid"}, "cannot be combined with --positions"),
    ],
)
def test_bad_places_get_one_line(options, cause):
    with pytest.raises(InputError, match=cause):
        storyplan.solve(nx.path_graph(3), **options)


@pytest.mark.parametrize("program", PROGRAMS)
def test_each_program_draws_any_kind_of_graph(program):
    graph = nx.MultiDiGraph([((0, 0), "b"), ("b", (0, 0)), ("b", 3), (3, 3), (3, (0, 0))])
    graph.add_node("alone")
    one = storyplan.solve(graph, positions=program)
    assert (set(one.positions), len(one.edges), one.layout) == (set(graph), 3, "given")


@pytest.mark.parametrize("program", ["fdp", "sfdp"])
def test_a_drawing_does_not_depend_on_those_made_before_it(program):
    graph = nx.gnm_random_graph(12, 42, 1)
    room = Room(boxes=dict.fromkeys(graph, Box("rectangle", 5, 2)))
    source = Source(graph, Options(positions=program))
    drawings = [source.constraints(room, Budget()).given.drawing for _ in range(4)]
    assert len({drawing.places.tobytes() for drawing in drawings}) == 1


def test_circo_is_given_fewer_edges_of_a_dense_block_and_still_draws_one_circle(
    monkeypatch, caplog
):
    monkeypatch.setattr(graphviz, "_CIRCO_BLOCK", 20)
    monkeypatch.setattr(graphviz, "_CIRCO_THINNED", 12)
    story = storyplan.solve(nx.complete_graph(8), positions="circo")
    assert [abs(p) for p in shape_of(story.positions).expected.values()] == pytest.approx(
        [1] * 8, abs=0.01
    )
    assert len(story.edges) == 28
    assert "of the 28 edges" in caplog.text


def test_dot_gives_ranks_boxes_curves_and_clusters(bakery):
    graph, story = bakery
    assert all(story.positions[u][1] < story.positions[v][1] for u, v in graph.edges())
    assert (story.boxes["oven"].shape, story.boxes["loaf"].shape) == ("rectangle", "ellipse")
    assert len(curves(story)["water", "loaf"]) > 3
    left, top, right, bottom = story.groups[0].bounds
    inside = {v for v, (x, y) in story.positions.items() if left < x < right and top < y < bottom}
    assert inside == {"water", "yeast"}


def test_a_diagram_with_a_direction_is_told_of_dot(command):
    assert "--positions dot" in command("solve", "-", stdin="digraph { rankdir=LR; a -> b }").err


@pytest.mark.parametrize("saved", [False, True])
def test_an_earlier_plan_gives_its_whole_drawing(bakery, tmp_path, saved):
    graph, story = bakery
    storyplan.save(story, tmp_path / "plan.json")
    again = storyplan.solve(graph, positions=tmp_path / "plan.json" if saved else story)
    for part in ("positions", "boxes", "text_size", "groups"):
        assert getattr(again, part) == getattr(story, part)
    assert curves(again) == curves(story)
    assert {e.label_at for e in again.edges} == {e.label_at for e in story.edges} != {None}


def test_moving_a_vertex_in_the_file_straightens_only_curves_of_its_own(command, bakery, tmp_path):
    _, story = bakery
    (tmp_path / "bakery.gv").write_text(BAKERY)
    x, y = story.positions["loaf"]
    storyplan.save(story, "plan.json")
    record = json.loads((tmp_path / "plan.json").read_text())
    next(v for v in record["vertices"] if v["id"] == "loaf").update(x=x - 40_000, y=y - 30_000)
    (tmp_path / "plan.json").write_text(json.dumps(record))
    assert command("solve", "bakery.gv", "--positions", "plan.json", "-o", "new.json").code == 0
    new = storyplan.load("new.json")
    assert new.positions == story.positions | {"loaf": (x - 40_000, y - 30_000)}
    assert curves(new) == {
        ends: bends for ends, bends in curves(story).items() if "loaf" not in ends
    }
    assert curves(new)
    assert new.boxes == story.boxes


def test_a_curve_follows_its_edge_when_that_is_turned_round(bakery):
    graph, story = bakery
    turned = storyplan.solve(graph.reverse(), positions=story)
    assert curves(turned) == {(v, u): bends[::-1] for (u, v), bends in curves(story).items()}


@pytest.mark.parametrize("reveal", ["auto", "edges"])
def test_boxes_that_are_moved_onto_each_other_shrink_or_go(bakery, caplog, reveal):
    graph, story = bakery
    x, y = story.positions["bake"]
    near = storyplan.solve(graph, positions=moved(story, "loaf", x, y + 2000), reveal=reveal)
    assert 0 < near.boxes["loaf"].height < 2000 < story.boxes["loaf"].height
    assert near.text_size < story.text_size
    assert "boxes are drawn smaller" in caplog.text
    on_top = storyplan.solve(graph, positions=moved(story, "loaf", x, y + 20), reveal=reveal)
    assert not on_top.boxes


def test_a_cluster_loses_its_outline_when_a_member_leaves_it(bakery):
    graph, story = bakery
    left, top, _, _ = story.groups[0].bounds
    again = storyplan.solve(graph, positions=moved(story, "water", left - 20_000, top))
    assert [(group.label, group.bounds) for group in again.groups] == [("Wet", None)]


def test_a_graph_may_have_grown_since_the_earlier_plan(bakery):
    graph, story = bakery
    grown = graph.copy()
    grown.add_edge("loaf", "toast")
    grown.remove_node("oven")
    again = storyplan.solve(grown, positions=story)
    assert set(again.positions) == set(grown)
    assert curves(again)["water", "loaf"] == curves(story)["water", "loaf"]
