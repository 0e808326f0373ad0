"""Every writer paints the same picture."""

import io
import subprocess
import sys
import xml.etree.ElementTree as ET

import numpy as np
import pytest
import resvg_py
from PIL import Image
from pypdf import PdfReader

from storyplan.render.outlines import BOX_OUTLINES
from storyplan.render.picture import BoxShape, Paint, Text, over
from storyplan.render.text.fonts import BUNDLED
from storyplan.render.writers import ipe, pdf, plain_canvas, raster, svg, tikz
from storyplan.render.writers.screen import Screen

WORDS = ["Shop", "Front", "calls", *BOX_OUTLINES]
SVG = "{http://www.w3.org/2000/svg}"


def pixels(picture, box=None):
    return raster.Painter(picture).paint(picture.shapes(), box)[..., :3].astype(int)


def with_panel(picture, **changes):
    return picture._replace(panels=(picture.panels[0]._replace(**changes),))


def cropped(picture, left):
    return picture._replace(
        panels=(picture.panels[0].cropped((left, 30, left + 200, 190), (5, 9)),)
    )


@pytest.fixture(params=["aggdraw", "numpy"])
def _either_canvas(request, monkeypatch):
    caches = (raster._letter, raster._ring, raster._brush, raster._pen)
    if request.param == "numpy":
        monkeypatch.setattr(raster, "aggdraw", plain_canvas)
        monkeypatch.setattr(raster, "_NO_PEN", plain_canvas.Pen((0, 0, 0), 0, 0))
    for cache in caches:
        cache.cache_clear()
    yield
    for cache in caches:
        cache.cache_clear()


@pytest.mark.parametrize("outline", BOX_OUTLINES)
def test_a_box_reaches_as_far_as_its_outline(outline):
    box = BoxShape(10, 20, 80, 40, Paint("vertex"), outline)
    assert (box.reach(1, 0), box.reach(0, -1)) == pytest.approx((40, 20))
    far = box.reach(0.8, 0.6)
    inside, outside = ((10 + 0.8 * way, 20 + 0.6 * way) for way in (far - 0.5, far + 0.5))
    assert box.contains(*inside)
    assert not box.contains(*outside)
    assert box.grown(1).contains(*outside)


def test_a_crop_keeps_only_what_is_in_view_and_moves_it(diagram):
    (panel,) = cropped(diagram, 90).panels
    assert [(vertex.id, vertex.x) for vertex in panel.vertices] == [
        ("rounded", 130), ("ellipse", 210), ("diamond", 290)
    ]  # fmt: skip
    assert panel.shift == (-85, -21)
    assert panel.groups[0].region.bounds[0] == panel.edges[0].line.bounds[0] == 90
    assert (panel.backdrop, panel.groups[0].label) == ((), None)


@pytest.mark.usefixtures("_either_canvas")
def test_pixels_agree_with_an_independent_painting_of_the_svg(diagram):
    picture = diagram._replace(unit="px")
    png = resvg_py.svg_to_bytes(svg_string=svg.document(picture), font_files=[str(BUNDLED)])
    theirs = np.array(Image.open(io.BytesIO(bytes(png))).convert("RGB"), dtype=int)
    ours = pixels(picture)
    assert (abs(ours - theirs).max(axis=2) > 100).mean() < 0.003
    blended = over("#ffcc0080", over("#0000ff40", "#ffffff"))
    assert ours[55, 30] == pytest.approx(list(bytes.fromhex(blended[1:])), abs=2)


@pytest.mark.usefixtures("_either_canvas")
def test_repainting_only_the_changes_gives_the_whole_picture(diagram):
    (edge,) = diagram.panels[0].edges
    screen = Screen(diagram)
    for picture in (
        with_panel(diagram, edges=(edge._replace(label=None),), backdrop=()),
        with_panel(diagram, groups=())._replace(heading=()),
        cropped(diagram, 0),
        cropped(diagram, 40),
        diagram,
    ):
        list(screen.show(picture))
        assert abs(screen.pixels[..., :3] - pixels(picture)).max() <= 2


def test_pictures_are_painted_without_aggdraw():
    script = (
        "import sys; sys.modules['aggdraw'] = None\n"
        "from storyplan.render.picture import *\n"
        "from storyplan.render.writers.raster import Painter\n"
        "spot = Mark(5, 5, 4, Paint('spot', '#ff0000'))\n"
        "print(*Painter(Picture(9, 9, 'px', '#ffffff', ())).paint([spot])[5, 5])"
    )
    assert subprocess.check_output([sys.executable, "-c", script]).split() == b"255 0 0 255".split()


def test_svg_keeps_words_as_text_and_names_its_groups(diagram):
    root = ET.fromstring(svg.document(diagram))
    texts = ["".join(text.itertext()) for text in root.iter(f"{SVG}text")]
    assert sorted(texts) == sorted([*WORDS[:2], "w1calls", *BOX_OUTLINES])
    (group,) = root.iterfind(f".//{SVG}g[@data-group='Front']")
    assert (group[0].get("fill"), group[0].get("fill-opacity")) == ("#0000ff", "0.251")


def test_pdf_keeps_words_and_formulas_as_text(diagram, words, tmp_path):
    pdf.write([diagram._replace(legend=(words(400, 180, r"$\alpha\leq x$"),))], tmp_path / "a.pdf")
    text = PdfReader(tmp_path / "a.pdf").pages[0].extract_text()
    assert [word for word in (*WORDS, "α", "≤") if word not in text] == []


@pytest.mark.tex
@pytest.mark.parametrize("crop", [False, True])
@pytest.mark.parametrize("kind", ["tex", "ipe"])
def test_tex_and_ipe_paint_what_the_pdf_does(
    diagram, kind, crop, tool, pages, unlikeness, tmp_path, monkeypatch
):
    monkeypatch.setenv("IPELATEXDIR", str(tmp_path / "latex"))
    picture = cropped(diagram, 0) if crop else diagram
    pdf.write([picture], tmp_path / "ours.pdf")
    if kind == "tex":
        (tmp_path / "fig.tex").write_text(tikz.sheet([picture]))
        tool("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "fig.tex")
    else:
        (tmp_path / "fig.ipe").write_text(ipe.document([picture]))
        tool("ipetoipe", "-pdf", "fig.ipe", "fig.pdf")
    assert unlikeness("fig.pdf", "ours.pdf", margin=2 * (kind == "tex")) < 0.03
    shown = [shape.lines[0].split()[-1] for shape in picture.shapes() if isinstance(shape, Text)]
    assert [word for word in shown if word not in pages("fig.pdf")[0]] == []
