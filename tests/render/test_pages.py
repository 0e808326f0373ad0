"""One page, the overview, cropping, turning, titles and captions."""

import io
from dataclasses import replace
from itertools import combinations, pairwise

import networkx as nx
import pypdf
import pytest
from PIL import Image

from storyplan.core.edge_story import EdgeStory
from storyplan.core.story import Edge
from storyplan.errors import Impossible, InputError
from storyplan.render.pages.animation import animation_of
from storyplan.render.pages.sequence import PictureSequence
from storyplan.render.pages.sheet import Sheet
from storyplan.render.pages.witness import witness_picture
from storyplan.render.picture import Line, Text
from storyplan.render.save import copy_output, save
from storyplan.render.style import PAPERS, Style

KITE = EdgeStory(
    {"a": (0, 0), "b": (90, 0), "c": (90, 90), "d": (0, 90)},
    (
        Edge("a", "b", during=(1, 2)),
        Edge("a", "c", during=(1, 1)),
        Edge("c", "d", during=(1, 1)),
        Edge("b", "d", during=(2, 2)),
    ),
    2,
)


def texts(picture):
    return [shape for shape in picture.shapes() if isinstance(shape, Text)]


def words(picture):
    return [" ".join(text.lines) for text in texts(picture)]


def roles(picture):
    return {shape.paint.role for shape in picture.shapes()}


def is_inside(shapes, width, height):
    return all(
        left >= -0.01 and top >= -0.01 and right <= width + 0.01 and bottom <= height + 0.01
        for left, top, right, bottom in (shape.bounds for shape in shapes)
    )


def on_paper(story, **options):
    return Sheet(story, Style(**{"paper": "lncs"} | options), "pt", paged=True)


@pytest.mark.parametrize("paper", PAPERS)
def test_a_figure_is_one_page_with_every_label_and_room_for_a_caption(grid, paper):
    plan = grid(9, 7, scenes=4)
    (page,) = on_paper(plan, paper=paper, overview=True, title="Streets")
    assert page.height * 25.4 / 72 <= PAPERS[paper][1] - 13
    assert set(plan.order) <= set(words(page))
    assert min(text.size for text in texts(page)) >= 6
    assert is_inside(page.shapes(), page.width, page.height)


def test_a_figure_is_cropped_before_it_takes_a_second_page_and_each_is_said(grid, caplog):
    caplog.set_level("INFO", "storyplan")
    plan = grid(40, 6, scenes=8, layout="given")
    (page,) = on_paper(plan, overview=False)
    assert "cropped to fit the page" in caplog.text
    assert set(plan.order) <= set(words(page))
    assert "locator view" not in roles(on_paper(plan, crop=False)[0])
    assert "locator view" not in roles(on_paper(grid())[0])
    assert "does not fit" not in caplog.text.partition("cropped")[0]
    assert len(on_paper(grid(8, 8), by="step", crop=False)) > 1
    assert "does not fit one lncs page" in caplog.text


@pytest.mark.parametrize(
    ("unit", "options"), [("pt", {"paper": "acm"}), ("px", {}), ("px", {"size": (900, 700)})]
)
def test_cropped_panels_lose_nothing_share_a_scale_and_do_not_overlap(grid, unit, options):
    plan = grid(12, 3, ["Mill", "Ford", "Quay Street"], scenes=4)
    (page,) = Sheet(plan, Style(crop=True, **options), unit)
    lengths = set()
    for panel, frame in zip(page.panels, plan.scene_frames, strict=True):
        assert {vertex.id for vertex in panel.vertices} == set(frame.vertices)
        assert len(panel.edges) == len(frame.edges)
        assert is_inside(panel.shapes(), panel.width, panel.height)
        lengths.add(round(max(abs(a.y - b.y) for a, b in combinations(panel.vertices, 2))))
    assert len(lengths) == 1 or options.get("paper")  # which may turn the drawing
    for one, other in pairwise(page.panels):
        assert other.x >= one.x + one.width or other.y >= one.y + one.height
    assert is_inside(page.shapes(), page.width, page.height)


def test_the_overview_comes_first_where_it_is_asked_for_or_is_the_default(grid):
    def overviews(story, **options):
        return [panel.overview for panel in Sheet(story, Style(**options))[0].panels]

    assert overviews(grid()) == [False] * 3
    assert overviews(grid(), overview=True) == [True, False, False, False]
    assert overviews(grid(layout="given")) == [True, False, False, False]
    assert overviews(grid(layout="given", scenes=1)) == [False]
    assert overviews(KITE) == [True, False, False]
    assert overviews(KITE, overview=False) == [False, False]
    assert len(Sheet(KITE, Style(crop=True))[0].panels[0].edges) == 4


def test_an_overview_that_was_not_asked_for_gives_way_to_one_page(grid, caplog):
    caplog.set_level("INFO", "storyplan")
    plan = grid(10, 8, ["Mill Lane"], scenes=2, layout="given")
    (page,) = on_paper(plan, crop=False)
    assert not page.panels[0].overview and "--overview keeps it" in caplog.text
    assert on_paper(plan, crop=False, overview=True)[0].panels[0].overview


def test_an_animation_opens_and_closes_on_the_overview_and_frames_do_not(tmp_path):
    animation = animation_of(PictureSequence(KITE, Style()))
    shown = [animation.picture(index).panels[0].overview for index in range(animation.count)]
    assert shown == [True, *[False] * KITE.step_count, True]
    assert animation.stay(0) > animation.delay
    assert len(save(KITE, tmp_path / "{}.svg", Style())) == KITE.step_count
    (slides,) = save(KITE, tmp_path / "talk.pdf", Style(slides=True))
    assert len(pypdf.PdfReader(slides).pages) == KITE.step_count + 1


def test_an_edge_story_speaks_of_scenes_and_never_of_a_plan():
    pictures = [*Sheet(KITE, Style()), *PictureSequence(KITE, Style())]
    said = " ".join(word for picture in pictures for word in [picture.title, *words(picture)])
    assert "scene 2 of 2" in said
    assert "plan" not in said and "step" not in said


def test_an_animation_of_a_plan_opens_on_more_than_one_dot(grid):
    def lines(index, **options):
        picture = animation_of(PictureSequence(grid(), Style(**options))).picture(index)
        return sum(isinstance(shape, Line) for shape in picture.panels[0].backdrop)

    assert (lines(0), lines(1), lines(0, overview=False)) == (len(grid().edges), 0, 0)


def test_a_cropped_animation_comes_closer_and_glides_with_every_frame_in_sight(grid):
    plan, style = grid(30, 3, scenes=5), Style(size=(640, 360), crop=True, by="scene")
    sequence = PictureSequence(plan, style, may_crop=True)
    for picture, frame in zip(sequence, plan.scene_frames, strict=True):
        assert {vertex.id for vertex in picture.panels[0].vertices} == set(frame.vertices)
        assert is_inside(picture.shapes(), 640, 360)
    assert sequence.camera.contents.fit.scale > 2 * sequence.shapes.fit.scale
    animation = animation_of(sequence)
    shifts = [animation.picture(i).panels[0].shift[0] for i in range(animation.count)]
    assert shifts == sorted(shifts, reverse=True)
    assert max(a - b for a, b in pairwise(shifts)) < (shifts[0] - shifts[-1]) / 20
    assert animation.durations().count(animation.delay) == 4


def test_a_drawing_is_turned_only_where_allowed_and_that_is_said(grid, caplog):
    def is_upright(plan, **options):
        style = Style(size=(300, 900), by="scene", overview=False, **options)
        first, *_, last = PictureSequence(plan, style).whole().panels[0].vertices
        return abs(last.y - first.y) > abs(last.x - first.x)

    caplog.set_level("INFO", "storyplan")
    assert not is_upright(grid(9, 2), rotate=0)
    assert not is_upright(grid(9, 2, layout="given"))
    assert not is_upright(grid(9, 2, checksum="of other places"))
    assert is_upright(grid(9, 2, layout="given"), rotate=90)
    assert "turned" not in caplog.text
    assert is_upright(grid(9, 2))
    assert "turned by a quarter" in caplog.text


def test_a_title_and_captions_are_whole_and_above_the_drawing(grid, caplog):
    title, long = "The streets of the old town " * 3 + "at night", "and then a long way on " * 4
    style = {"title": title, "caption": ("We set out", long + "home", "", "one too many")}
    (page,) = on_paper(grid(), **style)
    assert {title, "We set out", long + "home"} <= set(words(page))
    assert max(shape.bounds[3] for shape in page.heading) <= page.panels[0].y
    for panel in page.panels:
        assert is_inside(panel.captions, panel.width, panel.height)
        lowest = max(shape.bounds[3] for shape in panel.captions)
        assert lowest <= min(vertex.y - vertex.body.radius for vertex in panel.vertices)
    assert "4 captions for 3 panels" in caplog.text


def test_in_an_animation_a_caption_lasts_as_long_as_its_scene(grid):
    pictures = PictureSequence(grid(scenes=2), Style(caption=("Out", "Home"), title="A walk"))
    assert ["Out" in words(p) for p in pictures] == [True] * 10 + [False] * 10
    assert {"A walk", "Home"} <= set(words(pictures[-1]))


def test_bare_leaves_only_the_drawing_and_a_sheets_headings(grid):
    plan = replace(grid(), figure={"title": "Streets"})
    assert "Streets" in words(Sheet(plan, Style())[0])
    (page,), picture = Sheet(plan, Style(bare=True)), PictureSequence(plan, Style(bare=True))[3]
    assert not page.heading and not page.legend and "(a)" in words(page)
    assert set(words(picture)) <= set(plan.order) and "progress" not in roles(picture)


def test_a_refused_order_shows_its_witness_in_order_and_marks_the_vertex():
    graph = nx.complete_graph(["Cy", "Ann", "Bo", "Ed", "Di"])
    refusal = Impossible("step 9 cannot be drawn", tuple(graph), 9, graph, vertex="Di")
    picture = witness_picture(refusal, Style())
    assert "order Cy, Ann, Bo, Ed, Di, leave no place for Di" in " ".join(words(picture))
    vertices = picture.panels[0].vertices
    assert max(vertices, key=lambda vertex: len(vertex.extras)).id == "Di"


def test_an_output_can_be_copied_into_an_open_binary_file(grid):
    def write(path):
        save(grid(2, 2), path, Style())

    copy_output(write, file := io.BytesIO(), "GIF")
    assert Image.open(file).n_frames == 4
    with pytest.raises(InputError, match="format="):
        copy_output(write, io.BytesIO(), None)
    with pytest.raises(InputError, match="binary"):
        copy_output(write, io.StringIO(), "svg")


@pytest.mark.parametrize(("columns", "boxed"), [(10, False), (12, True)])
def test_a_diagram_takes_more_pages_rather_than_lose_labels(grid, columns, boxed):
    def box(i):
        return {"box": "rectangle", "label": f"Warehouse{i}"}

    rows = 4 if boxed else 8
    plan = grid(columns, rows, scenes=6, attributes=box, layout="given")
    sheet = Sheet(plan, Style(paper="lncs", crop=None if boxed else False), "pt", paged=True)
    assert len(sheet) > 1
    assert (sheet.layout.fit.missing, sheet.layout.fit.boxed) == (0, boxed)
    assert all(is_inside(page.shapes(), page.width, page.height) for page in sheet)


def test_advice_leaves_out_what_cannot_help(grid, caplog):
    plan = grid(8, 8, ["A rather long name for a vertex"], layout="given")
    Sheet(plan, Style(paper="ieee-wide", by="step", columns=1, crop=False), "pt", paged=True)
    assert "does not fit one ieee-wide page" in caplog.text
    assert not any(way in caplog.text for way in ("--columns", "--no-overview", "wider --paper"))
