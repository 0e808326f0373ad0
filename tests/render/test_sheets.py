import re

import pypdf
import pytest
from PIL import Image

from storyplan.errors import InputError
from storyplan.render.pages.sheet import Sheet
from storyplan.render.panel.overview import letters
from storyplan.render.picture import Dots, Line, Mark, Text
from storyplan.render.save import save
from storyplan.render.style import PAPERS, Style


def words(shapes):
    return [" ".join(shape.lines) for shape in shapes if isinstance(shape, Text)]


def test_small_graphs_go_by_step_and_others_by_scene(grid):
    def panels(plan, **options):
        return len(Sheet(plan, Style(**options))[0].panels)

    assert panels(grid(4, 3)) == 12
    assert panels(grid(13, 1)) == panels(grid(4, 3, by_panels=True)) == 3
    assert panels(grid(4, 3), by="scene") == 3
    assert panels(grid(13, 1), by="step") == 13


def test_panels_are_lettered_and_say_their_steps_above_a_legend(grid):
    (page,) = Sheet(grid(scenes=2), Style())
    captions = [words(panel.captions) for panel in page.panels]
    assert captions == [["(a)", "steps 1–10"], ["(b)", "steps 11–20"]]
    assert words(page.legend)[:2] == ["new", "carried over"]
    assert not Sheet(grid(), Style(legend=False))[0].legend
    assert [letters(i) for i in (25, 26, 27, 702)] == ["z", "aa", "ab", "aaa"]


@pytest.mark.parametrize("options", [{}, {"paper": "lncs"}, {"size": (900, 900)}])
def test_columns_are_as_asked(grid, options):
    (page,) = Sheet(grid(scenes=6), Style(columns=2, **options), "pt" if options else "px")
    assert len({panel.x for panel in page.panels}) == 2
    assert all(p.x + p.width <= page.width and p.y + p.height <= page.height for p in page.panels)


@pytest.mark.parametrize("paper", PAPERS)
def test_on_paper_the_width_is_exact_and_nothing_is_too_fine(grid, tmp_path, paper):
    plan = grid(12, 8, scenes=5, arrow="forward")
    (path,) = save(plan, tmp_path / "figure.pdf", Style(paper=paper))
    for page in pypdf.PdfReader(path).pages:
        assert float(page.mediabox.width) * 25.4 / 72 == pytest.approx(PAPERS[paper][0], abs=0.01)
        assert float(page.mediabox.height) * 25.4 / 72 <= PAPERS[paper][1]
        assert not page.images
        for font in page["/Resources"]["/Font"].values():
            assert "/FontFile2" in font["/FontDescriptor"]
        content = page.get_contents().get_data().decode("latin-1")
        assert min(map(float, re.findall(r"([\d.]+) Tf", content))) >= 6
        assert min(map(float, re.findall(r"([\d.]+) w\b", content))) >= 0.3


def test_a_long_pdf_goes_on_to_more_pages_and_loses_no_panel(grid, tmp_path):
    (path,) = save(grid(8, 8), tmp_path / "long.pdf", Style(paper="lncs", by="step"))
    texts = [page.extract_text() for page in pypdf.PdfReader(path).pages]
    assert len(texts) > 1
    assert all("carried over" in text for text in texts)
    assert re.findall(r"step (\d+)", " ".join(texts)) == [str(step) for step in range(1, 65)]


def test_slides_have_one_page_a_step(grid, tmp_path):
    (path,) = save(grid(), tmp_path / "talk.pdf", Style(slides=True))
    pages = pypdf.PdfReader(path).pages
    assert len(pages) == 20
    assert len({tuple(page.mediabox) for page in pages}) == 1
    assert "step 7 of 20" in pages[6].extract_text()


def test_png_follows_dpi_paper_and_size(grid, tmp_path):
    def written(**options):
        with Image.open(*save(grid(), tmp_path / "sheet.png", Style(**options))) as image:
            return image.size, round(image.info["dpi"][0])

    (width, _), dpi = written(paper="lncs", dpi=200)
    assert (width, dpi) == (round(122 / 25.4 * 200), 200)
    assert written(size=(700, 500)) == ((700, 500), 96)
    assert written(size=(700, 500), dpi=192) == ((1400, 1000), 192)


def test_an_svg_for_paper_has_its_width_in_mm(grid, tmp_path):
    (path,) = save(grid(), tmp_path / "sheet.svg", Style(paper="ieee"))
    assert 'width="88.6mm"' in path.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("a.png", {"dpi": 4800}, "too large"),
        ("a.png", {"size": (100, 100), "by": "step"}, "does not fit --size 100x100"),
        ("a.pdf", {"columns": 40, "by": "step", "paper": "acm"}, "--columns 40"),
        ("a.jpeg", {}, "unknown output"),
        ("a{}.gif", {}, "one file a frame"),
        ("{}/a.svg", {}, "file's name"),
    ],
)
def test_what_cannot_be_written_is_refused_and_leaves_no_file(
    grid, tmp_path, name, options, message
):
    with pytest.raises(InputError, match=message):
        save(grid(8, 8), tmp_path / name, Style(**options))
    assert not list(tmp_path.iterdir())


def test_a_large_sheet_grows_with_the_graph_and_not_with_its_square(grid):
    def marks(columns):
        (page,) = Sheet(grid(columns, 10, scenes=columns), Style())
        shapes = list(page.shapes())
        dots = sum(len(shape.points) for shape in shapes if isinstance(shape, Dots))
        return dots, sum(isinstance(shape, Line) for shape in shapes)

    dots, lines = marks(500)
    assert dots <= 400_000  # of 2,500,000 absences
    assert lines < 11 * marks(50)[1]


def test_a_second_page_is_not_spent_on_a_little_more_room(grid):
    sheet = Sheet(grid(6, 5, scenes=20), Style(paper="lncs"), "pt", paged=True)
    assert len(sheet) == 1
    assert all(v.label for page in sheet for panel in page.panels for v in panel.vertices)


def test_scenes_of_stricter_frames_come_with_a_warning(grid, caplog):
    plan = grid(13, 1, frame_kind="forest")
    Sheet(plan, Style(by="step"))
    Sheet(plan, Style(by="scene"))
    assert not caplog.text
    Sheet(plan, Style())
    assert "need not be a forest; --by step" in caplog.text


def test_the_ring_in_the_legend_stands_clear_of_its_word(grid):
    plan = grid(attributes=lambda i: {"side": i % 2})
    legend = Sheet(plan, Style(color_by="side"))[0].legend
    ring = next(s for s in legend if isinstance(s, Mark) and s.paint.role == "new ring")
    word = next(s for s in legend if isinstance(s, Text))
    assert word.x - (ring.x + ring.radius) >= 0.35 * word.size


def test_a_lone_panel_in_colour_has_no_rings(grid):
    plan = grid(scenes=1, attributes=lambda i: {"side": i % 2})
    (panel,) = Sheet(plan, Style(color_by="side"))[0].panels
    assert not any(vertex.extras for vertex in panel.vertices)
