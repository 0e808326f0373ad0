import xml.etree.ElementTree as ET

import pytest

from storyplan.core.plan import Plan
from storyplan.render.save import save
from storyplan.render.style import Style

NAMES = ["Ann", "Bob", "Cy", "Xia", "Yan", "Zoe"]


@pytest.fixture
def exported(tmp_path, tool, monkeypatch):
    """A plan's Ipe file, loaded by Ipe and saved by it as a PDF with a page a view."""
    monkeypatch.setenv("IPELATEXDIR", str(tmp_path / "latex"))

    def export(plan, **options):
        save(plan, tmp_path / "story.ipe", Style(**options))
        tool("ipetoipe", "-pdf", "story.ipe", "story.pdf")
        return tmp_path / "story.pdf"

    return export


def test_an_element_is_written_once_for_all_its_views(k33, tmp_path):
    (path,) = save(k33(NAMES), tmp_path / "story.ipe", Style())
    page = ET.parse(path).getroot().find("page")
    assert len(page.findall("view")) == 6
    holders = [group for group in page.iter("group") if group.findtext("text") == "Ann"]
    assert [group.get("layer") for group in holders] == ["views_1", "views_2-5", "views_6"]


@pytest.mark.tex
def test_a_view_shows_exactly_its_frame(k33, exported, pages):
    plan = k33(NAMES)
    shown = [{name for name in NAMES if name in page} for page in pages(exported(plan))]
    assert shown == [set(map(plan.label, frame)) for frame in plan.frames]


@pytest.mark.tex
@pytest.mark.parametrize("theme", ["light", "dark"])
def test_a_view_looks_like_our_slide(k33, exported, unlikeness, tmp_path, theme):
    plan = k33(["Москва", "Αθήνα", "ירושלים", "القاهرة", "Київ", "Việt\x07"], shape=["square"] * 6)
    save(plan, tmp_path / "ours.pdf", Style(slides=True, legend=False, theme=theme))
    pdf = exported(plan, legend=False, theme=theme)
    assert unlikeness(pdf, tmp_path / "ours.pdf", page=4) < 0.05


@pytest.mark.tex
def test_awkward_labels_stay_text(k33, awkward_labels, exported, pages):
    text = "".join("".join(pages(exported(k33(awkward_labels, name="</text>\x1b[0m")))).split())
    for label in awkward_labels:
        assert label.replace(" ", "") in text


@pytest.mark.tex
def test_the_empty_graph_loads(exported, pages):
    assert len(pages(exported(Plan((), {}, (), (), -1, -1)))) == 1


@pytest.mark.tex
def test_a_vertex_of_an_edge_story_leaves_its_view_and_comes_back(kite, exported, pages):
    views = pages(exported(kite, by="scene"))
    assert ["Bob" in page for page in views] == [True, True, False, True]  # the overview first
