"""Options that take an attribute's name, a dict or a function, and what a story keeps of them."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import storyplan
from storyplan.errors import InputError
from storyplan.render.labels.room import room_for
from storyplan.render.pages.sequence import PictureSequence
from storyplan.render.picture import Text
from storyplan.render.style import Style
from storyplan.render.style.colors import parse_color
from storyplan.render.style.figure import check_style, with_style


@pytest.fixture(scope="module")
def plan(grid):
    plan = grid(3, 2, attributes=lambda i: {"mass": i + 1})
    edges = (replace(e, attributes={"weight": k + 1}) for k, e in enumerate(plan.edges))
    return replace(plan, edges=tuple(edges))


def whole(plan, **options):
    return PictureSequence(plan, Style(**options)).whole().panels[0]


def legend(plan, **options):
    shapes = PictureSequence(plan, Style(**options)).legend
    return [shape.lines[0] for shape in shapes if isinstance(shape, Text)]


def test_a_legend_for_a_dict_or_a_function_says_what_it_explains(plan):
    sizes = {vertex: int(vertex) + 1 for vertex in plan.order}
    words = legend(plan, color_by=lambda v: v < "3", size_by=sizes, width_by=lambda u, v: int(v))
    assert {"colour:", "size:", "width:"} <= set(words)
    assert "colour:" not in legend(plan, color_by=lambda v: "red")


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ("tab:red", "#d62728"), ("C1", "#ff7f0e"), ("k", "#000000"), ("0.5", "#808080"),
        ("Navy", "#000080"), ("#0F08", "#00ff0088"), ((1, 0, 0), "#ff0000"),
        ([0.0, 0.0, 1.0, 0.5], "#0000ff80"), ((255, 128, 0), "#ff8000"),
        (np.array([0, 1.0, 0, 1]), "#00ff00"), ("tab:mauve", None), ((1, 2), None), (3, None),
        ((float("nan"), 0, 0), None), (("a", "b", "c"), None),
    ],
)  # fmt: skip
def test_colours_are_read_as_python_users_write_them(value, expected):
    assert parse_color(value) == expected


def test_a_color_attribute_is_drawn_and_an_unreadable_one_is_named(grid, caplog):
    plan = grid(3, 1, attributes=lambda i: {"color": ["tab:red", (0, 0, 1, 0.5), "mauvish"][i]})
    assert [v.body.paint.fill for v in whole(plan).vertices] == ["#d62728", "#0000ff80", "#ffffff"]
    assert "not drawn: unknown colours ('mauvish')" in caplog.text


@pytest.mark.parametrize("option", ["label", "color_by", "size_by"])
def test_a_name_a_dict_and_a_function_give_vertices_the_same_looks(plan, option):
    ways = ["mass", {i: i + 1 for i in range(6)}, lambda v: int(v) + 1, lambda v, own: own["mass"]]
    drawn = [whole(plan, legend=False, **{option: way}).vertices for way in ways]
    assert drawn.count(drawn[0]) == len(ways)
    assert drawn[0] != whole(plan, legend=False).vertices


@pytest.mark.parametrize("option", ["edge_label", "edge_color_by", "width_by"])
def test_a_name_a_dict_and_a_function_give_edges_the_same_looks(plan, option):
    weights = {(e.source, e.target): e.attributes["weight"] for e in plan.edges}
    ways = ["weight", weights, {pair[::-1]: w for pair, w in weights.items()}]
    ways += [lambda u, v: weights[u, v], lambda u, v, own: own["weight"], lambda e: weights[e]]
    drawn = [whole(plan, legend=False, **{option: way}).edges for way in ways]
    assert drawn.count(drawn[0]) == len(ways)
    assert drawn[0] != whole(plan, legend=False).edges


def test_areas_and_widths_are_proportional_and_the_legend_gives_their_ends(plan):
    options = {"size_by": "mass", "width_by": "weight"}
    panel = whole(plan, **options)
    areas = [v.body.radius**2 / panel.vertices[0].body.radius ** 2 for v in panel.vertices]
    widths = [e.line.paint.width / panel.edges[0].line.paint.width for e in panel.edges]
    assert areas == pytest.approx(range(1, 7), rel=0.02)
    assert widths == pytest.approx(range(1, 8), rel=0.02)
    assert legend(plan, **options)[-8:] == ["mass:", "1", "3", "6", "weight:", "1", "3", "7"]


def test_values_that_are_colours_stand_for_themselves(plan):
    fills = [v.body.paint.fill for v in whole(plan, color_by={"0": "r", "1": "teal"}).vertices]
    assert fills[:3] == ["#ff0000", "#008080", "#ffffff"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"color_by": [1, 2]}, "color_by must be an attribute's name, a dict or a function"),
        ({"size_by": {"nobody": 1}}, "size_by: the dict's keys must be vertices"),
        ({"width_by": {"0": 1}}, "width_by: the dict's keys must be edges"),
        ({"size_by": lambda: 1}, "size_by: the function must take a vertex"),
        ({"size_by": lambda v: "large"}, "--size-by needs numbers, not 'large'"),
        ({"width_by": "wait"}, "no edge has the attribute 'wait'; choose from weight"),
        ({"highlight": ["0,5"]}, "no vertex or edge '0,5'"),
        ({"caption": [1]}, "caption must be a list of texts"),
        ({"math": "yes"}, "math must be True or False"),
    ],
)
def test_a_wrong_value_is_refused_in_one_line_before_any_search(plan, options, message):
    graph = nx.Graph((e.source, e.target, e.attributes) for e in plan.edges)
    with pytest.raises(InputError, match=message):
        check_style(graph, Style(**options))


def test_a_saved_plan_draws_the_same_again_and_a_later_option_wins(plan, tmp_path):
    options = {
        "color_by": lambda v: (int(v) / 9, 0.5, 0.5), "width_by": "weight", "title": "Of $x_1$",
        "edge_label": {("0", "1"): "ferry"}, "highlight": [2, ("0", "1")], "math": True,
        "caption": ["First"],
    }  # fmt: skip
    storyplan.save(with_style(plan, Style(**options)), tmp_path / "plan.json")
    loaded = storyplan.load(tmp_path / "plan.json")
    assert PictureSequence(loaded, Style())[3] == PictureSequence(plan, Style(**options))[3]
    assert len({v.body.paint.fill for v in whole(loaded, color_by="none").vertices}) == 1


def test_a_plain_style_adds_nothing_to_a_story_and_a_bad_figure_is_refused(plan):
    assert with_style(plan, Style(paper="lncs")) is plan
    with pytest.raises(InputError, match=r'"figure": title must be a text'):
        whole(replace(plan, figure={"title": 3}))


def test_the_files_title_is_kept_and_what_is_not_drawn_is_told_once(plan, caplog):
    graph = nx.Graph(title="Ferries", undrawn=["fonts", "ports"])
    assert PictureSequence(with_style(plan, Style(), graph), Style()).story.title == "Ferries"
    assert caplog.messages == ["not drawn: fonts, ports"]


def test_room_has_a_box_or_a_label_for_each_vertex_and_the_edges_labels():
    graph = nx.Graph([("Harbour", "M1", {"label": "ferry"}), ("M1", "7")])
    room = room_for(graph, Style())
    assert (set(room.labels), room.boxes) == ({"Harbour"}, {})
    assert list(room.edge_labels) == [("Harbour", "M1")]
    boxes = room_for(graph, Style(), boxed=True).boxes
    assert boxes["Harbour"].width > room.labels["Harbour"][0]
    assert boxes["7"].width == boxes["7"].height
