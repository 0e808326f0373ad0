import re

import pytest

from storyplan.core.plan import Plan
from storyplan.core.story import Edge
from storyplan.render.save import save
from storyplan.render.style import Style
from storyplan.render.writers.latex import typeset

PDFLATEX = ("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape")
NAMES = ["Ann", "Bob", "Cy", "Xia", "Yan", "Zoe"]


@pytest.fixture
def compiled(tmp_path, tool):
    def build(plan, **options):
        save(plan, tmp_path / "fig.tex", Style(**options))
        tool(*PDFLATEX, "fig.tex")
        log = (tmp_path / "fig.log").read_text(errors="replace")
        assert not re.findall("Missing character.*|Overfull.*|Font Warning.*", log)
        return tmp_path / "fig.pdf"

    return build


def test_each_vertex_has_one_coordinate_and_edges_name_them(k33, tmp_path):
    (path,) = save(k33(NAMES), tmp_path / "fig.tex", Style())
    source = path.read_text()
    declared = re.findall(r"\\coordinate \((\w+)\).*% (\w+)", source)
    assert declared == list(zip("abcxyz", NAMES, strict=True))
    assert "\\path[story new edge] (b) -- (x);" in source
    assert "story new edge/.style=" in source


def test_a_circle_in_a_loop_has_brackets(k33, tmp_path):
    (path,) = save(k33(NAMES), tmp_path / "fig.tex", Style())
    assert set(re.findall(r"\(\\i\) (.*?)\}", path.read_text())) == {"circle[]"}


def test_only_listed_characters_reach_tex():
    assert typeset("\\input{x} 5%") == r"\textbackslash{}input\{x\} 5\%"
    assert typeset("Zoë") == typeset("Zoe\u0308") == r"Zo\"{e}"
    assert typeset("α → 5") == r"$\alpha$ $\rightarrow$ 5"
    assert typeset("Москва") is typeset("αλφα") is None
    assert typeset("a\nb") is None


@pytest.mark.tex
@pytest.mark.parametrize("options", [{}, {"theme": "dark", "color_by": "side", "by": "scene"}])
def test_a_compiled_sheet_looks_like_our_pdf(k33, compiled, unlikeness, tmp_path, options):
    shapes = ["circle", "square", "diamond", "triangle", "hexagon", "circle"]
    plan = k33(side="LLLRRR", shape=shapes)
    options = {"paper": "lncs", "legend": False, "label": "none", **options}
    save(plan, tmp_path / "ours.pdf", Style(**options))
    # What differs is the captions, which TeX sets in its own font.
    assert unlikeness(compiled(plan, **options), tmp_path / "ours.pdf", margin=2) < 0.05


@pytest.mark.tex
@pytest.mark.parametrize("slides", [False, True])
def test_awkward_labels_stay_text(k33, awkward_labels, compiled, pages, slides):
    plan = k33(awkward_labels, name="\\end{document} %\x1b[31m")
    text = "".join("".join(pages(compiled(plan, slides=slides))).split())
    for label in awkward_labels:
        assert label.replace(" ", "") in text


@pytest.mark.tex
def test_every_character_we_typeset_compiles(tmp_path, tool):
    lines = [source for code in range(32, 0x2300) if (source := typeset(chr(code)))]
    assert len(lines) > 300
    (tmp_path / "all.tex").write_text(
        "\\documentclass{article}\\usepackage{amssymb}"
        "\\begin{document}\\usefont{T1}{lmss}{m}{n}\n"
        + "\n".join(f"x{line}" for line in lines)
        + "\n\\end{document}"
    )
    tool(*PDFLATEX, "all.tex")
    assert "Missing character" not in (tmp_path / "all.log").read_text(errors="replace")


@pytest.mark.tex
def test_other_scripts_come_as_outlines(k33, compiled, unlikeness, tmp_path):
    plan = k33(["Москва", "Αθήνα", "ירושלים", "القاهرة", "Київ", "Việt\x07"])
    options = {"paper": "lncs", "legend": False, "by": "scene"}
    save(plan, tmp_path / "ours.pdf", Style(**options))
    assert unlikeness(compiled(plan, **options), tmp_path / "ours.pdf", margin=2) < 0.05


@pytest.mark.tex
def test_an_overlay_shows_exactly_its_frame(k33, compiled, pages):
    plan = k33(NAMES)
    shown = [
        {name for name in NAMES if name in page} for page in pages(compiled(plan, slides=True))
    ]
    assert shown == [set(map(plan.label, frame)) for frame in plan.frames]


@pytest.mark.tex
@pytest.mark.parametrize("kind", ["article", "beamer"])
def test_the_file_can_be_input_twice(k33, tmp_path, tool, pages, kind):
    save(k33(NAMES), tmp_path / "fig.tex", Style(slides=kind == "beamer"))
    figure, after = "\\input{fig}", "\\frame{The end}"
    width = "\\textwidth=122mm" if kind == "article" else ""
    if kind == "article":
        figure, after = f"\\begin{{figure}}{figure}\\caption{{Six}}\\end{{figure}}", "The end"
    (tmp_path / "paper.tex").write_text(
        f"\\documentclass[aspectratio=169]{{{kind}}}\\usepackage{{tikz}}{width}"
        f"\\begin{{document}}{figure}{figure}{after}\\end{{document}}"
    )
    assert "Overfull" not in tool(*PDFLATEX, "paper.tex")
    text = "".join(pages("paper.pdf"))
    assert text.count("Zoe") == 2
    assert "The end" in text


@pytest.mark.tex
def test_a_long_sheet_goes_on_to_more_pages(compiled, pages):
    count = 40
    places = {i: (100 * (i // 7), 100 * (i % 7)) for i in range(count)}
    edges = tuple(Edge(i, i + 1) for i in range(count - 1))
    path = Plan(tuple(range(count)), places, edges, tuple(range(1, count + 1)), 1, 1)
    text = pages(compiled(path, by="step", columns=3))
    assert len(text) > 1
    assert all("step" in page for page in text)
    assert re.findall(r"step (\d+)", "".join(text)) == [str(i + 1) for i in range(count)]


@pytest.mark.tex
@pytest.mark.parametrize("slides", [False, True])
def test_the_empty_graph_compiles(compiled, pages, slides):
    assert len(pages(compiled(Plan((), {}, (), (), -1, -1), slides=slides))) == 1


def test_coordinates_get_distinct_harmless_names(k33, tmp_path):
    plan = k33(ids=["a.b", "a-b", "$v_{1}$", "Zoë", "Москва", "a b);\\input"])
    (path,) = save(plan, tmp_path / "fig.tex", Style())
    names = re.findall(r"\\coordinate \((.*?)\)", path.read_text())
    assert names == ["a-b-1", "a-b", "v_1", "Zoe", "vertex-5", "a-b-input"]


@pytest.mark.tex
def test_mathematics_is_in_the_documents_font_and_runs_no_command(k33, compiled, pages, tool):
    labels = ["$v_{i+1}$", r"$\alpha^2$", r"$\mathbb{R}$", r"$\input{x}$", r"$\sqrt n$", "$x$ y"]
    pdf = compiled(k33(labels, ids=["1", "2.5", "x_1", "cycle", "of", "é"]), math=True)
    assert "CMMI" in tool("pdffonts", pdf.name)
    assert r"$\input{x}$" in "".join("".join(pages(pdf)).split())


@pytest.mark.tex
def test_a_vertex_of_an_edge_story_leaves_its_overlay_and_comes_back(kite, compiled, pages):
    overlays = pages(compiled(kite, slides=True, by="scene"))
    assert ["Bob" in page for page in overlays] == [True, True, False, True]  # the overview first
