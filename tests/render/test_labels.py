import math
import random
import xml.etree.ElementTree as ET
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import networkx as nx
import numpy as np
import pypdf
import pytest
import reportlab

import storyplan
from storyplan.render.labels.room import room_for
from storyplan.render.pages.sequence import PictureSequence
from storyplan.render.pages.sheet import Sheet
from storyplan.render.save import save
from storyplan.render.style import Style
from storyplan.render.text import fonts, system_fonts
from storyplan.render.text.fonts import typeface
from storyplan.render.text.wrap import clean, wrap
from storyplan.render.writers.raster import Painter

SYSTEMS = [
    f"{a} {b}" for a in ("Atlas", "7th", "Mini Orbit", "TS") for b in ("4.1", "Edition", "II+")
]
LONG = ["hub", *(f"{side} municipal archive of letters, deeds and maps" for side in ("Old", "New"))]
SCRIPTS = ["森林", "ひまわり", "Берёза", "하늘", "Ångström", "שלום עולם", "مرحبا بالعالم", "Ωμέγα"]
HOSTILE = ["<script>alert(1)</script>", "a & b", "\"q\" 'r'", r"\input{x}", "5% a_b"]
HOSTILE += ["\x1b[31mred", "nul\x00", "lone\ud800", "]]><!--", "\u202eevil"]


def ink_box(vertex):
    """Around the glyphs' own outlines, and so independent of the sizes that placed the label."""
    label, face, xs, ys = vertex.label, typeface(), [], []
    for line, y in label.baselines():
        x = (
            label.x
            - face.width(line) * label.size * {"left": 0, "center": 0.5, "right": 1}[label.align]
        )
        ends = [command[-2:] for command in face.outline(line) if command[0] != "Z"] or [(0, 0)]
        xs += [vertex.x + x + across * label.size for across, _ in ends]
        ys += [vertex.y + y + down * label.size for _, down in ends]
    return min(xs), min(ys), max(xs), max(ys)


def check_labels(pictures, whole=True):
    places = {}
    for panel in (panel for picture in pictures for panel in picture.panels):
        boxes = {vertex: ink_box(vertex) for vertex in panel.vertices if vertex.label}
        assert len(boxes) == len(panel.vertices) or not whole
        for vertex, (left, top, right, bottom) in boxes.items():
            assert "".join(vertex.label.lines).replace(" ", "") == vertex.name.replace(" ", "")
            dx, dy = panel.shift
            assert -dx <= left <= right <= panel.width - dx
            assert -dy <= top <= bottom <= panel.height - dy
            assert places.setdefault(vertex.id, boxes[vertex]) == boxes[vertex]
            for other in panel.vertices:
                gap = math.hypot(
                    max(left - other.x, other.x - right, 0), max(top - other.y, other.y - bottom, 0)
                )
                assert gap > other.body.radius or (other is vertex and vertex.inside)
            if vertex.inside:
                assert right - left < 2 * vertex.body.radius
        for one, other in combinations(boxes.values(), 2):
            assert min(one[2], other[2]) < max(one[0], other[0]) or (
                min(one[3], other[3]) < max(one[1], other[1])
            )
    return places


def resolved(plan):
    yield PictureSequence(plan, Style())
    yield PictureSequence(plan, Style(), "pt")
    yield Sheet(plan, Style())
    yield Sheet(plan, Style(paper="lncs"), "pt", paged=True)


@pytest.mark.parametrize("labels", [None, SYSTEMS, LONG, SCRIPTS, HOSTILE, ["x" * 90, "7", "8"]])
def test_labels_are_whole_inside_clear_and_still(grid, labels):
    for pictures in resolved(grid(labels=labels)):
        assert len(check_labels(pictures)) == 20


def test_labels_are_clear_on_a_solved_graph():
    graph = nx.random_labeled_tree(40, seed=3)
    rng = random.Random(3)
    graph.add_edges_from(rng.sample(range(40), 2) for _ in range(9))
    nx.set_node_attributes(graph, {v: SYSTEMS[v % len(SYSTEMS)] for v in graph}, "label")
    for pictures in resolved(storyplan.solve(graph)):
        assert len(check_labels(pictures)) == 40


@pytest.mark.parametrize("seed", range(6))
def test_however_crowded_no_label_that_is_shown_overlaps(grid, seed):
    rng, plan = random.Random(seed), grid(8, 5, labels=[SYSTEMS, None, LONG][seed % 3])
    places = {vertex: (rng.randrange(900), rng.randrange(600)) for vertex in plan.order}
    style = Style(size=(500, 400), by=["step", "scene"][seed % 2])
    check_labels(PictureSequence(replace(plan, positions=places), style), whole=False)


def test_short_labels_sit_inside_and_long_ones_wrap_beside(grid):
    vertices = PictureSequence(grid(3, 1, ["12", *LONG[1:]]), Style()).whole().panels[0].vertices
    assert [vertex.inside for vertex in vertices] == [True, False, False]
    assert len(vertices[1].label.lines) > 1


def test_labels_that_cannot_fit_are_reported_with_the_option_that_helps(grid, caplog):
    PictureSequence(grid(12, 12, LONG), Style(size=(300, 200)))
    assert "labels do not fit" in caplog.text
    assert "--size" in caplog.text
    caplog.clear()
    PictureSequence(grid(12, 12, LONG), Style(size=(300, 200), label="none"))
    assert not caplog.text


def test_label_picks_an_attribute_or_the_id(grid):
    plan = grid(2, 1, ["a", "b"], attributes=lambda i: {"year": 1990} if i else {})
    for key, names in ((None, ["a", "b"]), ("year", ["0", "1990"]), ("id", ["0", "1"])):
        assert [
            v.name for v in PictureSequence(plan, Style(label=key))[1].panels[0].vertices
        ] == names


def test_the_layout_is_told_only_of_labels_beside_their_vertex():
    def beside(labels):
        graph = nx.Graph()
        graph.add_nodes_from((vertex, {"label": label}) for vertex, label in labels.items())
        return room_for(graph, Style()).labels

    assert beside({1: "1", 2: "250"}) == {}
    sizes = beside({1: "ab", 2: "Lisbon", 3: LONG[1]})
    assert list(sizes) == [2, 3]
    assert sizes[2][0] == typeface().width("Lisbon")
    assert sizes[3][1] >= 2 * sizes[2][1]


@pytest.mark.parametrize("text", [LONG[1], "a-b/c_d " * 9, "w" * 200, "森林、" * 20, "x 森y" * 9])
def test_wrapping_loses_nothing(text):
    lines = wrap(clean(text), 9, typeface().width)
    assert "".join(lines).replace(" ", "") == text.replace(" ", "")
    assert max(map(typeface().width, lines)) <= 13.5


def test_hostile_labels_and_ids_stay_text(grid, tmp_path):
    plan = grid(5, 2, HOSTILE, scenes=1, by_panels=True)
    plan = replace(plan, name=HOSTILE[0], order=(*plan.order, "\x01<id>"), scenes=(11,))
    plan = replace(plan, positions={**plan.positions, "\x01<id>": (200, 200)})
    root = ET.parse(*save(plan, tmp_path / "a.svg", Style())).getroot()
    assert not [element for element in root.iter() if "script" in element.tag]
    in_svg = "".join(t for e in root.iter() if e.tag.endswith("text") for t in e.itertext())
    in_pdf = pypdf.PdfReader(*save(plan, tmp_path / "a.pdf", Style())).pages[0].extract_text()
    for text in (in_svg, in_pdf):
        assert not set(text) & set("\x00\x01\x1b\u202e")
        for label in HOSTILE:
            assert "".join(clean(label).split()) in "".join(text.split())


def glyphs(line):
    return [glyph for _, glyph, _, _ in typeface().glyphs(line)]


def test_right_to_left_text_is_reordered_mirrored_and_joined():
    assert glyphs("אב") == glyphs("ב") + glyphs("א")
    assert glyphs("א 12") == glyphs("12 ") + glyphs("א")
    assert glyphs("א(ב)") == [*glyphs("("), *glyphs("ב"), *glyphs(")"), *glyphs("א")]
    assert glyphs("א (ab) 12") == glyphs("12 (ab) ") + glyphs("א")
    assert not set(glyphs("ببب")) & set(glyphs("ب"))
    assert glyphs("ب\u200cب").count(*glyphs("ب")) == 2


@pytest.fixture
def no_machine_fonts(monkeypatch):
    monkeypatch.setattr(system_fonts, "font_files", list)
    fonts._typeface.cache_clear()
    yield
    fonts._typeface.cache_clear()


def test_a_glyph_that_no_font_has_is_a_warning_and_not_a_box(grid, caplog, no_machine_fonts):
    picture = PictureSequence(grid(1, 1, ["a森"]), Style())[0]
    assert "U+68EE" in caplog.text
    assert "Noto Sans CJK" in caplog.text
    label = picture.panels[0].vertices[0].label.moved(50, 50)._replace(lines=("森",))
    painter = Painter(picture._replace(background="#808080"))
    assert np.array_equal(painter.paint([label]), painter.paint([]))


def test_a_label_with_no_drawable_glyph_shows_the_id(grid, no_machine_fonts):
    (vertex,) = PictureSequence(grid(1, 1, ["森"]), Style())[0].panels[0].vertices
    assert vertex.label.lines == ("0",)


def test_a_chosen_font_is_embedded_and_falls_back_for_what_it_lacks(grid, tmp_path, caplog):
    font = Path(reportlab.__file__).parent / "fonts" / "VeraBd.ttf"
    plan, style = grid(2, 1, ["Lake", "Озеро"]), Style(font=font)
    assert typeface(font).width("Lake") > typeface().width("Lake")
    assert typeface(font).width("Озеро") == pytest.approx(typeface().width("Озеро"), rel=0.05)
    assert "@font-face" in save(plan, tmp_path / "a.svg", style)[0].read_text(encoding="utf-8")
    page = pypdf.PdfReader(*save(plan, tmp_path / "a.pdf", style)).pages[0]
    assert any("Vera" in f["/BaseFont"] for f in page["/Resources"]["/Font"].values())
    assert not caplog.text
