"""Boxes, edge labels, groups and the author's own styles."""

import math
from dataclasses import replace
from itertools import combinations, pairwise
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest

from storyplan.core.plan import Edge, Plan
from storyplan.core.story import BOX_SHAPES, Group
from storyplan.render.labels import candidates
from storyplan.render.labels.placement import Place, place_labels
from storyplan.render.labels.room import room_for
from storyplan.render.pages.sheet import Sheet
from storyplan.render.panel.edges import smoothed
from storyplan.render.panel.fit import borders
from storyplan.render.panel.geometry import inside
from storyplan.render.panel.scale import Area
from storyplan.render.panel.shapes import PanelShapes
from storyplan.render.panel.styled import StyledStory
from storyplan.render.picture import BoxShape, Line
from storyplan.render.style import Style
from storyplan.render.style.colors import contrast, rgb

NAMES = ["Mill", "Grain store", "Bakery\nand shop", "S3", "Harbour master's office"]
SIZE = (900, 620)


def drawn(plan, by="scene", size=SIZE, turned=False, **options):
    styled = StyledStory(plan, Style(**options), "px", by)
    fit = styled.best_in(Area(*size, 14, turned))
    styled.warn_of_crowding(fit, "the sheet", "a larger --size")
    return PanelShapes(styled, fit, (0, 0, *size))


def panels(plan, **options):
    shapes = drawn(plan, **options)
    return [shapes.panel(i, *SIZE) for i in range(len(shapes.story.timeline))]


def with_edges(plan, own):
    edges = (replace(edge, attributes=own(i)) for i, edge in enumerate(plan.edges))
    return replace(plan, edges=tuple(edges))


def along(line):
    return [
        point for a, b in pairwise(line.points) for point in np.linspace(a, b, 60).tolist()
    ]  # fmt: skip


def overlap(one, other):
    return min(one[2], other[2]) > max(one[0], other[0]) and (
        min(one[3], other[3]) > max(one[1], other[1])
    )


def within(point, bounds):
    return bounds[0] < point[0] < bounds[2] and bounds[1] < point[1] < bounds[3]


def bodies(panel):
    return {v.number: v.body.moved(v.x, v.y) for v in panel.vertices}


def laid_out(plan, text_size):
    graph = nx.Graph()
    graph.add_nodes_from(plan.attributes.items())
    boxes = {
        vertex: box._replace(width=box.width * text_size, height=box.height * text_size)
        for vertex, box in room_for(graph, Style()).boxes.items()
    }
    return replace(plan, boxes=boxes, text_size=text_size, layout="given")


@pytest.mark.parametrize("shape", BOX_SHAPES)
@pytest.mark.parametrize("source", ["attribute", "layout", "turned"])
def test_a_box_holds_its_label_and_meets_only_its_own_edges(grid, shape, source):
    plan = grid(3, 3, NAMES, arrow="forward", attributes=lambda i: {"box": shape})
    plan = plan if source == "attribute" else laid_out(plan, 4.0)
    for panel in panels(plan, size=(1400, 1200), turned=source == "turned"):
        boxes = bodies(panel)
        for vertex in panel.vertices:
            left, top, right, bottom = vertex.label.bounds
            inset = 0.2 * vertex.label.size  # a line's box is taller than its letters
            assert vertex.body.outline == shape
            assert all(
                vertex.body.contains(x, y)
                for x in (left, right)
                for y in (top + inset, bottom - inset)
            )
        assert not any(overlap(a.bounds, b.bounds) for a, b in combinations(boxes.values(), 2))
        for edge in panel.edges:
            assert not any(box.contains(*p) for box in boxes.values() for p in along(edge.line))
            (tip,), target = (head.points[0] for head in edge.heads), boxes[edge.target]
            assert target.grown(2).contains(*tip)
            assert not target.contains(*tip)


def test_a_curve_is_cut_where_it_leaves_a_box_and_its_arrow_follows_it():
    arc = [
        (round(200 - 200 * math.cos(t)), round(-150 * math.sin(t)))
        for t in np.linspace(0, math.pi, 40)
    ]
    own = {name: {"box": "rectangle"} for name in ("Source", "Target")}
    edge = Edge("Source", "Target", tuple(arc[1:-1]), "forward")
    plan = Plan(
        tuple(own), {"Source": arc[0], "Target": arc[-1]}, (edge,), (2,), 1, 1, attributes=own
    )
    (panel,) = panels(plan)
    (shape,), boxes = panel.edges, bodies(panel)
    assert not any(box.contains(*p) for box in boxes.values() for p in shape.line.points)
    tip, _, notch, _ = shape.heads[0].points
    assert tip[1] == pytest.approx(boxes[2].bounds[1], abs=1.5)
    assert tip[1] - notch[1] > 3 * abs(tip[0] - notch[0])


def test_boxes_that_cannot_be_read_give_way_with_a_notice(grid, caplog):
    plan = grid(6, 5, NAMES, attributes=lambda i: {"box": "rounded"})
    panel, *_ = panels(plan, size=(260, 200))
    assert not any(isinstance(v.body, BoxShape) for v in panel.vertices)
    assert "the boxes do not fit" in caplog.text


@pytest.mark.parametrize("box", [None, "rounded"])
def test_edge_labels_are_clear_of_all_else_and_keep_their_place(grid, box):
    plan = grid(4, 3, ["Mill", "Ford", "Quay"], attributes=lambda i: {"box": box})
    places = {}
    for panel in panels(with_edges(plan, lambda i: {"label": f"route {i}"}), by="step"):
        labels = [edge.label.bounds for edge in panel.edges]
        labels += [v.label.moved(v.x, v.y).bounds for v in panel.vertices if not v.inside]
        assert not any(overlap(*pair) for pair in combinations(labels, 2))
        for edge in panel.edges:
            bounds = edge.label.bounds
            assert places.setdefault(edge.label.lines, bounds) == bounds
            assert not any(overlap(bounds, body.bounds) for body in bodies(panel).values())
            others = (point for e in panel.edges if e != edge for point in along(e.line))
            assert not any(within(point, bounds) for point in others)
    assert len(places) == len(plan.edges)


@pytest.mark.parametrize("bounds", [None, (-45, -60, 190, 345)])
def test_a_group_is_a_named_region_behind_its_own_vertices(grid, bounds):
    group = Group("West bank", tuple(map(str, range(8))), bounds)
    for panel in panels(grid(groups=(group,))):
        (shape,) = panel.groups
        assert shape.label.lines == ("West bank",)
        assert within(shape.label.bounds[:2], (0, 0, *SIZE))
        for number, body in bodies(panel).items():
            assert within(body[:2], shape.region.bounds) == (number <= 8)
            assert not overlap(body.bounds, shape.label.bounds)


def test_on_a_stage_a_region_holds_only_what_is_visible(grid):
    first, *_, last = panels(grid(groups=(Group("West", ("0", "1")),), layout="stage"))
    assert [group.members for group in first.groups] == [(1, 2)]
    assert last.groups == ()


def test_marks_of_time_never_look_like_the_authors_dashes(grid):
    plan = grid(attributes=lambda i: {"dash": "dashed"} if i == 3 else {})
    vertices = [v for panel in panels(plan, by="step") for v in panel.vertices]
    assert {v.id for v in vertices if any(part.paint.dash for part in v.parts())} == {"3"}
    assert all(bool(v.extras) == v.leaving for v in vertices)


@pytest.mark.parametrize("by", ["step", "scene"])
def test_marks_of_time_cover_none_of_a_small_vertexs_colour(grid, by):
    plan = grid(labels=NAMES, attributes=lambda i: {"fill": "#224488"})
    seen = {
        (v.body.paint.fill, round(v.body.radius - v.body.paint.width / 2, 2))
        for panel in panels(plan, by=by)
        for v in panel.vertices
    }
    assert [fill for fill, _ in seen] == ["#224488"]


def test_the_authors_widths_hold_for_life_and_paleness_tells_the_age(grid):
    plan = with_edges(grid(), lambda i: {"line_width": 1 + 2 * (i % 2), "stroke": "#0000ff"})
    paints = {}
    for edge in (edge for panel in panels(plan, by="step") for edge in panel.edges):
        paints.setdefault(edge[:2], {})[edge.new] = edge.line.paint
    both = [ages for ages in paints.values() if len(ages) == 2]
    assert len({ages[True].width for ages in both}) == 2
    for ages in both:
        assert ages[True].width == ages[False].width
        assert ages[True].stroke == "#0000ff"
        assert contrast(ages[True].stroke, ages[False].stroke) > 2


def test_a_highlight_stays_for_life(grid):
    shown = panels(grid(), by="step", highlight=["5", "1,2"])
    edges = [edge for panel in shown for edge in panel.edges]
    marked = [edge for edge in edges if edge.extras]
    assert {edge[:2] for edge in marked} == {(2, 3)}
    assert {edge.new for edge in marked} == {True, False}
    assert min(e.line.paint.width for e in marked) >= max(e.line.paint.width for e in edges)
    halos = {
        (v.id, any(x.paint.role == "highlight" for x in v.extras))
        for p in shown
        for v in p.vertices
    }
    assert {vertex for vertex, halo in halos if halo} == {"5"}
    assert ("5", False) not in halos


def test_what_is_invisible_is_in_no_panel(grid):
    plan = grid(attributes=lambda i: {"invisible": i == 0})
    shown = panels(with_edges(plan, lambda i: {"invisible": i < 2, "label": "x" * (i < 2)}))
    assert {v.id for panel in shown for v in panel.vertices} == set(plan.order[1:])
    assert len({edge[:2] for panel in shown for edge in panel.edges}) == len(plan.edges) - 2


@pytest.mark.parametrize("labels", [None, NAMES])
def test_a_theme_enlarges_all_vertices_alike(grid, tmp_path, labels):
    (tmp_path / "big.toml").write_text("vertex_size = 4")
    plan = grid(labels=labels)
    plan = replace(plan, positions={**plan.positions, "0": (50, 30)})
    plain, large = (
        {v.body.radius for v in drawn(plan, theme=theme).whole(*SIZE).vertices}
        for theme in ("light", tmp_path / "big.toml")
    )
    assert len(plain) == len(large) == 1
    assert max(large) > max(plain)


def test_the_print_theme_is_grey_throughout(grid):
    own = {"fill": "#ff000080", "stroke": "green", "font_color": "navy"}
    plan = with_edges(grid(attributes=lambda i: own), lambda i: {**own, "label": "x"})
    shapes = drawn(
        replace(plan, groups=(Group("G", ("0",), None, own),)), theme="print", highlight="3"
    )
    used = [s.paint for p in (shapes.panel(0, *SIZE), shapes.overview(*SIZE)) for s in p.shapes()]
    colors = {color for paint in used for color in (paint.fill, paint.stroke) if color}
    assert len(colors) > 4
    assert all(len(set(rgb(color))) == 1 for color in colors)


def test_a_leader_is_a_wedge_that_no_edge_looks_like():
    star = nx.star_graph(9)
    turns = {v: 2 * math.pi * v / 9 for v in star}
    places = {v: (round(900 * math.cos(a)), round(900 * math.sin(a))) for v, a in turns.items()}
    own = {v: {"label": f"Quay {v}"} for v in star}
    edges = tuple(Edge(*edge) for edge in star.edges)
    plan = Plan(tuple(star), places | {0: (0, 0)}, edges, (10,), 1, 1, attributes=own)
    (leader,) = (x for x in panels(plan)[0].vertices[0].extras if isinstance(x, Line))
    assert leader.closed
    assert leader.paint.stroke is None


def test_no_crossings_mark_is_hidden_by_a_vertex_or_by_another_mark(grid):
    plan = grid()
    shapes = drawn(plan)
    under, *together = shapes.crossing_marks([plan.positions["0"], (60, 50), (60, 50), (60, 50)])
    assert under.radius > shapes.vertex("0").body.radius + 2
    assert len({mark.radius for mark in together}) == 3
    assert [bool(mark.paint.fill) for mark in together] == [True, False, False]


def test_a_scattered_group_gets_islands_that_hold_no_strangers(grid):
    panel, *_ = panels(grid(groups=(Group("Ports", ("0", "1", "18", "19")),)))
    assert [(group.label.lines, group.members) for group in panel.groups] == [
        (("Ports",), (1, 2)),
        (("Ports",), (19, 20)),
    ]


def test_a_crowded_map_keeps_the_names_that_plainly_fit(grid, caplog):
    plan = grid(12, 12, ["Harbour"], layout="given")
    plan = replace(plan, positions={**plan.positions, "0": (-6000, 0)})
    vertices = drawn(plan, size=(500, 300)).whole(*SIZE).vertices
    assert vertices[0].label
    assert sum(bool(v.label) for v in vertices) < 20
    assert not any(v.extras for v in vertices)
    assert "of the labels do not fit" in caplog.text


def test_in_print_a_layouts_default_boxes_yield_to_legible_type(grid):
    boxed = laid_out(grid(7, 6, ["Mill"], attributes=lambda i: {"box": "ellipse"}), 18.0)
    plain = replace(boxed, attributes={v: {"label": "Mill"} for v in boxed.order})
    fit = StyledStory(plain, Style(paper="lncs"), "pt", "scene").best_in(Area(130, 100, 7))
    assert fit.size >= 6
    assert not fit.missing


def test_smoothing_brings_bends_back_to_their_curve_and_keeps_corners():
    arc = [(400 * math.cos(t), 400 * math.sin(t)) for t in np.linspace(0, 1.2, 9)]
    curve = smoothed(arc, 2.0)
    assert len(curve) == 25
    assert [math.hypot(*point) for point in curve[3:-3]] == pytest.approx([400] * 19, abs=0.05)
    stairs = [(0, 0), (50, 0), (50, 50), (100, 50)]
    assert smoothed(stairs, 2.0) == stairs


@pytest.mark.parametrize("labels", [None, NAMES])
def test_a_crowded_marker_is_as_large_as_the_others(grid, labels):
    plan = grid(labels=labels)
    (x, y), (far_x, _) = plan.positions["0"], plan.positions["1"]
    plan = replace(plan, positions={**plan.positions, "0": (x + (far_x - x) * 9 // 10, y)})
    vertices = drawn(plan).whole(*SIZE).vertices
    assert len({v.body.radius for v in vertices}) == 1
    assert all(v.label for v in vertices)


def test_a_marker_with_a_wider_number_is_as_large_as_the_others(grid):
    plan = grid(attributes=lambda i: {"label": "1234" if i == 3 else str(i % 10)})
    assert len({v.body.radius for v in drawn(plan, size=(420, 300)).whole(*SIZE).vertices}) == 1


def test_short_words_stand_beside_their_markers_like_the_long_ones(grid):
    plan = grid(attributes=lambda i: {"label": "Porch and yard" if i % 3 == 0 else "Hall"})
    assert not any(v.inside for v in drawn(plan).whole(*SIZE).vertices)


def test_the_legend_shows_markers_where_boxes_gave_way_to_them(grid):
    plan = grid(labels=NAMES, attributes=lambda i: {"box": "rectangle"})
    for size, boxed in (((2400, 1600), True), ((330, 300), False)):
        picture = Sheet(plan, Style(size=size))[0]
        assert isinstance(picture.panels[-1].vertices[0].body, BoxShape) == boxed
        assert any(isinstance(shape, BoxShape) for shape in picture.legend) == boxed


def test_in_an_overview_too_close_for_numbered_markers_all_become_dots(grid):
    plan = grid()
    x, y = plan.positions[plan.order[0]]
    last = plan.order[-1]  # is never seen with the first
    edges = tuple(edge for edge in plan.edges if last not in (edge.source, edge.target))
    shapes = drawn(replace(plan, positions={**plan.positions, last: (x - 10, y)}, edges=edges))
    assert all(v.inside for v in shapes.whole(*SIZE).vertices)
    vertices = shapes.overview(*SIZE).vertices
    assert len({v.body.radius for v in vertices}) == 1
    assert not any(v.inside for v in vertices)
    assert all(v.label for v in vertices[1:-1])  # the close pair may have no room


def test_a_group_among_others_is_not_named_inside_one_of_them(grid):
    blocks = [(x, y) for x in (0, 2, 4) for y in (0, 2, 4)]
    members = [[str(6 * (x + a) + y + b) for a in (0, 1) for b in (0, 1)] for x, y in blocks]
    groups = tuple(Group(f"Quarter {k}", tuple(own)) for k, own in enumerate(members))
    styled = StyledStory(grid(6, 6, groups=groups), Style(label="none"), "px", "scene")
    fit = styled.best_in(Area(240, 240, 12))
    points = fit.place(styled.geometry.points)
    names = list(fit.spots.values())
    middles = np.array([points[s.anchor] + fit.size * np.array([s.x, s.y]) for s in names])
    assert len(names) == len(groups)
    first = min(fit.spots)
    for k, border in enumerate(borders(styled.content, points, fit.bodies)):
        held = {
            label for label, is_in in zip(fit.spots, inside(middles, border), strict=True) if is_in
        }
        assert held <= {first + k}


def test_a_groups_name_displaces_an_edges_label_before_it_covers_a_vertex():
    free = Place(0.0, 0, 0, 4, 1, None, None, False)
    on_a_vertex = free._replace(cost=candidates._ON_A_VERTEX, top=5, bottom=6)
    places = {"group": [free, on_a_vertex], "edge": [free]}
    choices = SimpleNamespace(
        places=lambda label, far, below: () if far else places[label],
        rivals=lambda label: [other for other in places if other != label],
    )
    assert place_labels(["group", "edge"], choices) == {"group": free}
