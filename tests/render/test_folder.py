import networkx as nx
import pytest
from PIL import Image

from storyplan.errors import Impossible, InputError
from storyplan.render.folder import clear_story, save_folder, save_witness_folder
from storyplan.render.pages.witness import save_witness, witness_picture
from storyplan.render.panel import timeline
from storyplan.render.picture import Text
from storyplan.render.save import EXTENSIONS, save
from storyplan.render.style import Style

JSON = '{"format": "storyplan"}'


def listing(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def refusal(graph=None, **more):
    graph = graph or nx.complete_graph(["Ann", "Bo", "Cy & Di", "Ed", "Flo"])
    return Impossible("it contains K5", tuple(graph), subgraph=graph, **more)


def test_a_folder_holds_the_plan_frames_an_animation_and_a_sheet(grid, tmp_path):
    written = save_folder(grid(2, 1), tmp_path, Style(), JSON)
    expected = {"plan.json", "frames/001.svg", "frames/002.svg", "story.gif", "sheet.svg"}
    assert listing(tmp_path) == expected == {p.relative_to(tmp_path).as_posix() for p in written}


def test_drawing_again_leaves_no_stale_frame_and_touches_no_other_file(grid, tmp_path):
    save_folder(grid(), tmp_path, Style(), JSON)
    kept = (tmp_path / "frames/015.svg").read_bytes()
    theirs = {"notes.txt": b"1", "frames/999.svg": b"<svg/>", "frames/best.svg": kept}
    theirs |= {"frames/012.svg": b"<svg>redrawn</svg>", "witness.svg": b"<svg/>"}
    for name, content in theirs.items():
        (tmp_path / name).write_bytes(content)
    written = save_folder(grid(2, 1), tmp_path, Style(), JSON)
    assert listing(tmp_path) == {p.relative_to(tmp_path).as_posix() for p in written} | set(theirs)
    clear_story(tmp_path)
    assert {name: (tmp_path / name).read_bytes() for name in listing(tmp_path)} == theirs


@pytest.mark.parametrize("extension", [".svg", ".png", ".pdf", ".tex"])
def test_numbered_files_of_a_longer_story_are_removed(grid, tmp_path, extension):
    save(grid(2, 2), tmp_path / f"f{{}}{extension}", Style())
    save(grid(2, 1), tmp_path / f"f{{}}{extension}", Style())
    assert listing(tmp_path) == {f"f001{extension}", f"f002{extension}"}


def test_a_bad_option_leaves_the_older_story_whole(grid, tmp_path):
    save_folder(grid(), tmp_path, Style(), JSON)
    before = {name: (tmp_path / name).read_bytes() for name in listing(tmp_path)}
    with pytest.raises(InputError):
        save_folder(grid(2, 1), tmp_path, Style(color_by="nothing"), "{}")
    assert before == {name: (tmp_path / name).read_bytes() for name in listing(tmp_path)}


def test_a_file_in_the_folders_place_is_refused(grid, tmp_path):
    (tmp_path / "story").write_text("mine")
    with pytest.raises(InputError, match="is a file"):
        save_folder(grid(), tmp_path / "story", Style(), JSON)


def test_a_large_graph_goes_by_scene_and_says_so(grid, tmp_path, caplog):
    caplog.set_level("INFO", "storyplan")
    save_folder(grid(50, 21, scenes=9), tmp_path, Style(label="none"), JSON)
    assert len(list(tmp_path.glob("frames/*"))) == 9
    assert "by scene" in caplog.text


def test_frames_are_capped_unless_asked_for(grid, tmp_path, caplog, monkeypatch):
    monkeypatch.setattr(timeline, "MOST_BY_DEFAULT", 4)
    plan = grid(50, 21, scenes=9)
    files = save(plan, tmp_path / "{}.svg", Style(label="none"))
    assert len(files) == 4
    assert "scene 9 of 9" in files[-1].read_text(encoding="utf-8")
    assert "--by scene" in caplog.text
    assert len(save(plan, tmp_path / "{}.svg", Style(label="none", by="scene"))) == 9


def test_a_witness_and_a_story_replace_each_other(grid, tmp_path):
    save_folder(grid(), tmp_path, Style(), JSON)
    save_witness_folder(refusal(), tmp_path, Style(), JSON)
    assert {path.name for path in tmp_path.iterdir()} == {"plan.json", "witness.svg"}
    save_folder(grid(), tmp_path, Style(), JSON)
    assert "witness.svg" not in listing(tmp_path)


@pytest.mark.parametrize("graph", [None, nx.complete_multipartite_graph(5, 5, 5)])
def test_the_witness_shows_its_whole_subgraph_and_the_reason(graph):
    impossible = refusal(graph)
    picture = witness_picture(impossible, Style(color_by="absent here"))
    (panel,) = picture.panels
    assert {" ".join(v.label.lines) for v in panel.vertices} == set(map(str, impossible.witness))
    assert len(panel.edges) == impossible.subgraph.size()
    assert ("It contains K5",) in [s.lines for s in picture.shapes() if isinstance(s, Text)]


def test_a_witness_takes_the_place_of_any_output(grid, tmp_path):
    for extension in EXTENSIONS:
        path = tmp_path / f"out{extension}"
        path.write_text("an older story")
        assert save_witness(refusal(), path, Style()) == [path]
        assert path.stat().st_size > 200
    with Image.open(tmp_path / "out.gif") as still:
        assert still.n_frames == 1


def test_a_refused_order_without_a_witness_still_has_a_picture():
    picture = witness_picture(Impossible("step 7 cannot be drawn", step=7), Style())
    assert ("Step 7 cannot be drawn",) in [shape.lines for shape in picture.shapes()]
