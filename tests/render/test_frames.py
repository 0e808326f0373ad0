import math
import xml.etree.ElementTree as ET
from dataclasses import replace

import numpy as np
import pytest

from storyplan.core.plan import Plan
from storyplan.core.story import Edge
from storyplan.render.pages.sequence import PictureSequence
from storyplan.render.panel.timeline import Spans
from storyplan.render.picture import Dots
from storyplan.render.save import EXTENSIONS, save
from storyplan.render.style import THEMES, Style
from storyplan.render.style.colors import contrast


def test_each_svg_frame_shows_its_own_vertices_and_none_moves(grid, tmp_path):
    plan = grid()
    files = save(plan, tmp_path / "f{}.svg", Style())
    assert [file.name for file in files] == [f"f{step:03}.svg" for step in range(1, 21)]
    places = set()
    for file, frame in zip(files, plan.frames, strict=True):
        root = ET.parse(file).getroot()
        groups = [g for g in root.iter() if "data-vertex" in g.attrib]
        assert {g.get("data-vertex") for g in groups} == set(frame)
        places |= {(g.get("data-vertex"), g.get("transform"), root.get("viewBox")) for g in groups}
    assert len(places) == 20


@pytest.mark.parametrize("by", ["step", "scene"])
def test_panels_agree_with_the_plans_frames(grid, by):
    plan = grid(40, 8, scenes=7)
    frames = plan.frames if by == "step" else plan.scene_frames
    for picture, frame in zip(PictureSequence(plan, Style(by=by)), frames, strict=True):
        (panel,) = picture.panels
        assert {v.id for v in panel.vertices} == set(frame)
        assert {v.id for v in panel.vertices if v.new} == set(frame.new)
        assert {v.id for v in panel.vertices if v.leaving} == set(frame.leaving)
        drawn = {(plan.order[e.source - 1], plan.order[e.target - 1]) for e in panel.edges}
        assert drawn == {(e.source, e.target) for e in frame.edges}
        for edge in panel.edges:
            assert edge.new == (max(edge.source, edge.target) >= frame.first_step)


def test_spans_find_exactly_the_intervals_that_meet_a_run():
    rng = np.random.default_rng(1)
    first = rng.integers(1, 2000, 1500)
    last = first + rng.geometric(0.004, 1500) - 1
    spans = Spans(first, last)
    for start in [*rng.integers(1, 4000, 200), 255, 256, 257, 512]:
        stop = start + int(rng.integers(0, 300))
        expected = np.flatnonzero((first <= stop) & (last >= start))
        assert sorted(spans.during(start, stop)) == list(expected)


@pytest.mark.parametrize("theme", THEMES)
@pytest.mark.parametrize("by", ["step", "scene"])
@pytest.mark.parametrize("color_by", [None, "kind"])
def test_the_four_states_differ_in_more_than_hue(grid, theme, by, color_by):
    plan = grid(attributes=lambda i: {"kind": i % 3})
    shapes = PictureSequence(plan, Style(theme=theme, by=by, color_by=color_by)).shapes
    states = [shapes.vertex("5", new, leaving) for new in (0, 1) for leaving in (0, 1)]

    def form(vertex):
        return [(mark.paint.width, mark.paint.dash) for mark in (*vertex.extras, vertex.body)]

    for i, one in enumerate(states):
        assert contrast(one.label.paint.fill, one.body.paint.fill) >= 4.5
        for other in states[:i]:
            lighter = contrast(one.body.paint.fill, other.body.paint.fill) > 1.35
            assert lighter or form(one) != form(other)
    edge = plan.edges[0]
    assert shapes.edge(edge, True).line.paint.width > 1.4 * shapes.edge(edge).line.paint.width


def dots_of(picture):
    return {p for shape in picture.shapes() if isinstance(shape, Dots) for p in shape.points}


def test_a_map_has_dots_for_exactly_the_absent_vertices_and_a_stage_has_none(grid):
    sequence = PictureSequence(grid(), Style())
    places = {(v.x, v.y) for v in sequence.whole().panels[0].vertices}
    for picture in sequence:
        assert dots_of(picture) == places - {(v.x, v.y) for v in picture.panels[0].vertices}
    assert not any(dots_of(picture) for picture in PictureSequence(grid(layout="stage"), Style()))


def test_a_dot_that_could_pass_for_a_bend_is_left_out():
    positions = {"a": (0, 0), "b": (100, 0), "under": (50, 0), "clear": (50, 40)}
    plan = Plan(tuple(positions), positions, (Edge("a", "b"),), (2, 4), 1, 1)
    assert [len(dots_of(picture)) for picture in PictureSequence(plan, Style())] == [3, 1, 3, 3]


def test_bends_are_drawn_inside_the_picture_and_arrows_end_at_the_rim():
    positions = {"a": (0, 0), "b": (100, 0)}
    edge = Edge("a", "b", bends=((-40, 300), (150, 300)), arrow="both")
    picture = PictureSequence(Plan(("a", "b"), positions, (edge,), (2,), 1, 1), Style())[1]
    ((shape,), (a, b)) = picture.panels[0].edges, picture.panels[0].vertices
    assert len(shape.line.points) == 4
    assert all(0 < x < picture.width and 0 < y < picture.height for x, y in shape.line.points)
    for head, vertex in zip(shape.heads, (b, a), strict=True):
        reach = math.dist(head.points[0], (vertex.x, vertex.y))
        assert vertex.body.radius < reach < 1.3 * vertex.body.radius


def test_a_crossing_is_marked_where_and_while_it_is_seen():
    positions = {"a": (0, 0), "b": (100, 100), "c": (0, 100), "d": (100, 0), "e": (200, 50)}
    pairs = ("ab", "cd", "ad", "bd", "de")
    plan = Plan(tuple(positions), positions, tuple(Edge(*p) for p in pairs), (4, 5), 3, 0, 1)
    sequence = PictureSequence(plan, Style())
    assert [len(picture.panels[0].crossings) for picture in sequence] == [0, 0, 0, 1, 0]
    (mark,), (a, b, *_) = sequence[3].panels[0].crossings, sequence[3].panels[0].vertices
    assert (mark.x, mark.y) == pytest.approx(((a.x + b.x) / 2, (a.y + b.y) / 2), abs=0.05)


def test_a_drawing_is_turned_only_when_that_clearly_fills_the_picture(grid):
    def first_column_is_upright(plan, size):
        first, second = PictureSequence(plan, Style(size=size)).whole().panels[0].vertices[:2]
        return abs(first.y - second.y) > abs(first.x - second.x)

    assert first_column_is_upright(grid(12, 3), (800, 600))
    assert not first_column_is_upright(grid(12, 3), (400, 900))
    assert first_column_is_upright(grid(5, 5), (600, 700))


def test_a_drawing_far_from_the_origin_looks_the_same(grid):
    plan = grid()
    far = replace(plan, positions={v: (x + 10**17, y) for v, (x, y) in plan.positions.items()})
    assert PictureSequence(far, Style())[9] == PictureSequence(plan, Style())[9]


@pytest.mark.parametrize("shape", [(0, 0), (1, 1), (3, 1)])
def test_no_vertex_one_vertex_and_a_line_give_every_output(grid, tmp_path, shape):
    for extension in EXTENSIONS:
        (file,) = save(grid(*shape), tmp_path / f"out{extension}", Style())
        assert file.stat().st_size > 20


def test_every_output_is_the_same_twice(grid, tmp_path):
    plan = grid(3, 2, labels=["a long label", "x", "שלום"], arrow="forward")
    for extension in EXTENSIONS:
        one, other = (save(plan, tmp_path / f"{n}{extension}", Style())[0] for n in "ab")
        assert one.read_bytes() == other.read_bytes(), extension
