import sys
import zipfile

import pytest
from pptx import Presentation
from pptx.enum.shapes import MSO_SHAPE

from storyplan.errors import InputError
from storyplan.render.save import save
from storyplan.render.style import Style
from storyplan.render.writers import pptx

NAMES = ["Ann", "Bob", "Cy", "Xanthippe", "Yan", "Zoe"]


def vertices(path, ids):
    return [
        {shape.name: shape for shape in slide.shapes if shape.name in ids}
        for slide in Presentation(path).slides
    ]


@pytest.mark.parametrize("by", ["step", "scene"])
def test_a_vertex_is_one_shape_with_its_text_in_one_place(k33, tmp_path, by):
    plan = k33(NAMES)
    slides = vertices(*save(plan, tmp_path / "talk.pptx", Style(by=by)), plan.order)
    frames = plan.frames if by == "step" else plan.scene_frames
    assert [set(slide) for slide in slides] == [set(frame) for frame in frames]
    for vertex in plan.order:
        shapes = [slide[vertex] for slide in slides if vertex in slide]
        assert {shape.text_frame.text for shape in shapes} == {plan.label(vertex)}
        middles = [(2 * s.left + s.width, 2 * s.top + s.height) for s in shapes]
        assert middles == [pytest.approx(middles[0], abs=2)] * len(shapes)


def test_a_vertex_of_an_edge_story_leaves_and_comes_back(kite, tmp_path):
    slides = vertices(*save(kite, tmp_path / "talk.pptx", Style(by="scene")), kite.order)
    assert ["Bob" in slide for slide in slides] == [True, True, False, True]  # the overview first


def test_boxes_titles_and_scripts_are_powerpoints_own(diagram, tmp_path):
    pptx.write([diagram], tmp_path / "talk.pptx")
    (slide,) = Presentation(tmp_path / "talk.pptx").slides
    shapes = {shape.name: shape for shape in slide.shapes}
    kinds = [shapes[name].auto_shape_type for name in ("cylinder", "diamond", "Front")]
    assert kinds == [MSO_SHAPE.CAN, MSO_SHAPE.DIAMOND, MSO_SHAPE.ROUNDED_RECTANGLE]
    assert slide.shapes.title.text == "Shop"
    assert shapes["edge"].element.xpath(".//a:tailEnd")
    assert slide.element.xpath(".//a:r[a:rPr/@baseline < 0]/a:t/text()") == ["1"]


def test_awkward_labels_stay_text(k33, awkward_labels, tmp_path):
    plan = k33(awkward_labels, name="</a:t>\x00" * 99)
    slides = vertices(*save(plan, tmp_path / "talk.pptx", Style()), plan.order)
    shown = {name: shape.text_frame.text for slide in slides for name, shape in slide.items()}
    assert ["".join(shown[v].split()) for v in plan.order] == [
        "".join(label.split()) for label in awkward_labels
    ]


def test_the_file_holds_no_time_of_day(k33, tmp_path):
    one, other = (save(k33(), tmp_path / name, Style())[0] for name in ("a.pptx", "b.pptx"))
    assert one.read_bytes() == other.read_bytes()
    with zipfile.ZipFile(one) as parts:
        assert {entry.date_time[0] for entry in parts.infolist()} == {1980}


def test_a_missing_library_is_named_in_one_line(k33, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pptx", None)
    with pytest.raises(InputError, match=r"^\.pptx needs python-pptx: .*storyplan\[slides\]'$"):
        save(k33(), tmp_path / "talk.pptx", Style())
