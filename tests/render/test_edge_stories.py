"""The panels of an edge story, in which a vertex may leave and come back, and the overview."""

from dataclasses import replace
from itertools import combinations

import pytest

from storyplan.core.edge_story import EdgeStory
from storyplan.core.story import Edge
from storyplan.core.verify import verify
from storyplan.render.pages.legend import Legend
from storyplan.render.panel.scale import Area
from storyplan.render.panel.shapes import PanelShapes
from storyplan.render.panel.styled import StyledStory
from storyplan.render.picture import Text
from storyplan.render.style import THEMES, Style
from storyplan.render.style.colors import contrast

PLACES = {"Arles": (0, 0), "Basel": (400, 0), "Ceuta": (400, 300), "Derry": (0, 300)}
PLACES |= {"Essen": (200, -150), "Faro": (700, 150)}
RUNS = [
    ("Arles", "Ceuta", 1, 1), ("Arles", "Essen", 1, 1), ("Ceuta", "Faro", 1, 2),
    ("Basel", "Derry", 2, 2), ("Basel", "Faro", 2, 3), ("Arles", "Basel", 3, 3),
    ("Arles", "Derry", 3, 3),
]  # fmt: skip
STORY = EdgeStory(PLACES, tuple(Edge(u, v, during=(a, b)) for u, v, a, b in RUNS), 3)


def drawn(story=STORY, by="scene", **options):
    styled = StyledStory(story, Style(**options), "px", by)
    return PanelShapes(styled, styled.best_in(Area(700, 500, 14)), (0, 0, 700, 500))


def panels(shapes):
    return [shapes.panel(i, 700, 500) for i in range(len(shapes.story.timeline))]


def ends(edge, story=STORY):
    return story.order[edge.source - 1], story.order[edge.target - 1]


@pytest.mark.parametrize("by", ["step", "scene"])
def test_panels_show_what_the_storys_frames_hold(by):
    verify(STORY)
    frames = STORY.frames if by == "step" else STORY.scene_frames
    for panel, frame in zip(panels(drawn(by=by)), frames, strict=True):
        assert {v.id for v in panel.vertices} == set(frame)
        assert {v.id for v in panel.vertices if v.new} == set(frame.new)
        assert {v.id for v in panel.vertices if v.leaving} == set(frame.leaving)
        assert set(map(ends, panel.edges)) == {(e.source, e.target) for e in frame.edges}
        new = {(e.source, e.target) for e in frame.new_edges}
        assert {ends(edge) for edge in panel.edges if edge.new} == new


def test_a_vertex_that_comes_back_finds_its_label_where_it_was():
    seen = [{v.id: v for v in panel.vertices}.get("Arles") for panel in panels(drawn())]
    first, absent, back = seen
    assert absent is None
    assert (first.x, first.y, first.label.bounds) == (back.x, back.y, back.label.bounds)


def test_a_vertex_is_marked_while_it_has_edges_to_come():
    first, _, last = ({v.id: v.body.paint.width for v in p.vertices} for p in panels(drawn()))
    assert first["Arles"] > 1.5 * first["Essen"]
    assert last["Arles"] == first["Essen"]


@pytest.mark.parametrize("theme", THEMES)
@pytest.mark.parametrize("color_by", [None, "degree"])
def test_carried_edges_are_paler_and_thinner_than_new_ones(theme, color_by):
    shapes = drawn(theme=theme, color_by=color_by)
    paints = {edge.new: edge.line.paint for edge in panels(shapes)[1].edges}
    new, carried = (contrast(paints[age].stroke, shapes.theme.background) for age in (True, False))
    assert new > 2 * carried > 2.6
    assert paints[True].width > paints[False].width


@pytest.mark.parametrize("theme", THEMES)
@pytest.mark.parametrize("lettered", [True, False])
def test_the_overview_tells_each_edges_panel_without_hue(theme, lettered):
    shapes = drawn(theme=theme)
    overview = shapes.overview(700, 500, lettered)
    assert {(v.id, v.x, v.y) for v in overview.vertices} == {
        (v.id, v.x, v.y) for panel in panels(shapes) for v in panel.vertices
    }
    scene = {(u, v): first for u, v, first, _ in RUNS}
    for one, other in combinations(overview.edges, 2):
        forms = [(edge.line.paint.dash, edge.label and edge.label.lines) for edge in (one, other)]
        assert (forms[0] == forms[1]) == (scene[ends(one)] == scene[ends(other)])
        if forms[0] != forms[1]:
            assert contrast(one.line.paint.stroke, other.line.paint.stroke) > 1.2


def test_the_overview_keeps_the_authors_colours_and_dashes_and_uses_letters():
    own = {"stroke": "#aa0000", "dash": "dashed"}
    story = replace(STORY, edges=tuple(replace(edge, attributes=own) for edge in STORY.edges))
    edges = drawn(story).overview(700, 500).edges
    assert {(e.line.paint.stroke, bool(e.line.paint.dash)) for e in edges} == {("#aa0000", True)}
    assert {ends(e): e.label.lines[0] for e in edges} == {(u, v): " abc"[k] for u, v, k, _ in RUNS}


def test_the_legend_has_the_overviews_key_and_bare_has_no_legend():
    def words(**options):
        legend = Legend(drawn(**options).story, 12, 900, overview=True)
        return [shape.lines[0] for shape in legend.shapes(450, 0) if isinstance(shape, Text)]

    assert {"more edges to come", "a", "b", "c"} < set(words())
    assert words(bare=True) == []


def test_a_carried_vertex_is_pale_where_fills_show_data():
    second = panels(drawn(color_by=lambda _: "#0072b2"))[1]
    fills = {v.body.paint.role.split()[0]: v.body.paint.fill for v in second.vertices}
    assert fills["new"] == "#0072b2"
    assert contrast(fills["new"], fills["carried"]) > 3
