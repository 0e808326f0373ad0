import html
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote

import pytest

import storyplan
from storyplan.errors import InputError
from storyplan.gallery import build, making, store

pytest.importorskip("pygraphviz", exc_type=ImportError)

SAMPLE = Path(__file__).with_name("version-1")


def contents(folder):
    files = (path for path in sorted(folder.rglob("*")) if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def broken_links(site):
    return [
        (page, link)
        for page in site.rglob("index.html")
        for link in re.findall(r'\b(?:href|src|srcset)="(?!data:)([^"]*)"', page.read_text("utf-8"))
        if not (target := (page.parent / unquote(link)).resolve()).is_file()
        or not target.is_relative_to(site.resolve())
    ]


def words(page):
    text = re.sub(r"<style>.*</style>|<[^>]*>", " ", page.read_text("utf-8"), flags=re.S)
    return " ".join(html.unescape(text).split())


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    site = tmp_path_factory.mktemp("built")
    report = build(SAMPLE / "gallery.toml", site, jobs=1)
    assert (report.built, report.kept, report.failed) == (["fan", "k3-3", "k5"], [], {})
    return site


@pytest.fixture
def source(tmp_path):
    return Path(shutil.copytree(SAMPLE, tmp_path / "source"))


@pytest.fixture
def site(built, tmp_path):
    return Path(shutil.copytree(built, tmp_path / "site"))


def run_command_on(folder):
    code = re.findall("<code>(.*)</code>", (folder / "index.html").read_text("utf-8"))[-1]
    command = shlex.split(html.unescape(re.sub("</?span>", "", code)))
    (folder / "story.gif").unlink()
    subprocess.run([sys.executable, "-m", *command], cwd=folder, check=True)


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def test_a_page_states_the_plan_and_offers_its_files(built):
    assert broken_links(built) == []
    plan, said = storyplan.load(built / "fan/plan.json"), words(built / "fan/index.html")
    assert f"Width {plan.width} lower bound {plan.lower_bound}" in said
    assert "Method 3-tree" in said
    assert re.search(r"Graphviz neato: [1-9]\d* crossing", said)
    offered = re.findall(
        r'href="./([^"]*)" download', (built / "fan/index.html").read_text("utf-8")
    )
    assert offered == [
        "story.gif", "sheet.svg", "sheet.pdf", "sheet.tex", "plan.json", "fan.csv", "fan-nodes.csv",
    ]  # fmt: skip


def test_a_page_explains_its_words_and_gives_no_advice_on_options(built):
    assert "width is the number of vertices in the fullest frame" in words(built / "fan/index.html")
    prose, _, _ = words(built / "k5/index.html").partition("The command that made this")
    assert "adjacent" in prose
    assert "--" not in prose + words(built / "k5/witness.svg")


def test_an_edge_story_on_given_places_has_a_page_whose_command_makes_it(tmp_path):
    corners = "id,x,y\n0,0,0\n1,40,0\n2,50,30\n3,20,50\n4,-10,30\n"
    (tmp_path / "corners.csv").write_text(corners)
    options = "positions = 'corners.csv', highlight = ['0', '1,2'], title = 'Five', caption = 'One'"
    (tmp_path / "gallery.toml").write_text(f"[[entry]]\ngraph = 'k5'\noptions = {{{options}}}")
    assert build(tmp_path / "gallery.toml", tmp_path / "site", jobs=1).failed == {}
    folder = tmp_path / "site/k5"
    said, before = words(folder / "index.html"), contents(folder)
    assert "the same drawing: 5 crossings" in said
    assert "Answer edge story" in said
    assert "Width" not in said
    assert (folder / "tangle.svg").read_text().count('class="crossing"') == 5
    run_command_on(folder)
    assert contents(folder) == before


def test_an_impossible_graph_shows_its_witness(built):
    assert "Witness: 0, 1, 2, 3, 4" in words(built / "k5/index.html")
    assert (built / "k5/witness.svg").read_text().count("data-vertex") == 5
    assert not (built / "k5/story.gif").exists()


@pytest.mark.parametrize("name", ["fan", "k3-3"])
def test_the_command_on_a_page_makes_its_files(built, site, name):
    run_command_on(site / name)
    assert contents(site) == contents(built)


def test_two_workers_elsewhere_give_the_same_bytes(built, source, tmp_path):
    build(source, tmp_path / "other", jobs=2)
    assert contents(tmp_path / "other") == contents(built)


def test_an_unchanged_build_writes_nothing(source, site):
    dates = {path: path.stat().st_mtime_ns for path in site.rglob("*")}
    assert build(source, site).kept == ["fan", "k3-3", "k5"]
    assert {path: path.stat().st_mtime_ns for path in site.rglob("*")} == dates


def test_new_words_need_no_new_pictures(source, site):
    edit(source / "gallery.toml", "A fan", "A peacock")
    assert build(source, site).built == []
    assert all("A peacock" in words(site / page / "index.html") for page in (".", "fan", "k3-3"))


def test_only_what_changed_or_went_missing_is_made_again(source, site):
    (source / "k33.order").write_text("0\n1\n2\n3\n4\n5\n")
    (site / "k5/witness.pdf").unlink()
    assert build(source, site, jobs=1).built == ["k3-3", "k5"]
    assert storyplan.load(site / "k3-3/plan.json").order[0] == "0"


def test_what_is_no_longer_wanted_goes_and_other_files_stay(source, site):
    (site / "fan/notes.txt").write_text("mine")
    (site / "CNAME").write_text("mine")
    (source / "gallery.toml").write_text('[[entry]]\ngraph = "k5"\nname = "k3-3"')
    build(source, site)
    assert sorted(os.listdir(site)) == ["CNAME", "fan", "index.html", "k3-3"]
    assert os.listdir(site / "fan") == ["notes.txt"]
    assert not (site / "k3-3/story.gif").exists()
    assert broken_links(site) == []


def test_bad_entries_are_reported_and_stop_no_other(source, site):
    (source / "torn.gml").write_text("graph [ node [ id")
    with (source / "gallery.toml").open("a") as file:
        file.write('[[entry]]\ngraph = "torn.gml"\n[[entry]]\ngraph = "gone.gv"\n')
        file.write('[[entry]]\ngraph = "c5"\noptions = {frames = "round"}\n[[entry]]\ngraph = "p2"')
    report = build(source, site, jobs=1)
    assert (report.built, list(report.failed)) == (["p2"], ["torn", "gone", "c5"])
    assert "torn.gml" in report.failed["torn"]
    assert "--frames" in report.failed["c5"]
    assert sorted(os.listdir(site)) == ["fan", "index.html", "k3-3", "k5", "p2"]
    done = subprocess.run(
        [sys.executable, "-m", "storyplan", "gallery", source, "-o", site], capture_output=True
    )
    assert (done.returncode, b"gone.gv" in done.stderr) == (2, True)


class Fatal(str):
    """Ends the worker that unpickles it."""

    def __reduce__(self):
        return os._exit, (1,)


def test_a_worker_that_dies_costs_only_its_own_entry(tmp_path):
    from storyplan.gallery.catalogue import Entry

    entries = [Entry("a", "k5", tmp_path, "a"), Entry("b", "k5", tmp_path, Fatal("b"))]
    made = making.make_all([(entry, tmp_path / entry.name) for entry in entries], jobs=2)
    faults = {entry.name: outcome.fault for entry, outcome in made}
    assert faults["a"] is None
    assert "worker died" in faults["b"]


def test_a_build_stopped_at_any_moment_leaves_a_usable_site(source, site, tmp_path, monkeypatch):
    """One entry turns from a story into a refusal, and two others are dropped."""
    (source / "gallery.toml").write_text('[[entry]]\ngraph = "k5"\nname = "k3-3"')
    build(source, tmp_path / "fresh")
    moments = []

    def watched(change):
        def call(*arguments, **options):
            change(*arguments, **options)
            if not Path(arguments[0]).parent.name.startswith(store.SCRATCH) or len(arguments) > 1:
                moments.append(shutil.copytree(site, tmp_path / f"moment-{len(moments)}"))

        return call

    with monkeypatch.context() as patch:
        patch.setattr(os, "replace", watched(os.replace))
        patch.setattr(Path, "unlink", watched(Path.unlink))
        build(source, site)
    assert len(moments) > 30
    for moment in moments:
        linked = re.findall(
            r'href="([\w-]+)/index.html"', (moment / "index.html").read_text("utf-8")
        )
        assert [p for p, _ in broken_links(moment) if p.parent.name in (moment.name, *linked)] == []
    for moment in moments[:: len(moments) // 4]:
        build(source, moment)
        assert contents(moment) == contents(tmp_path / "fresh")


def test_names_and_captions_stay_text_and_inside_the_site(tmp_path):
    text = json.dumps('../"><script>alert(1)</script>{{ 7 * 7 }}\x1b')
    keys = "".join(f"{key} = {text}\n" for key in ("title", "caption", "credit"))
    (tmp_path / "gallery.toml").write_text(
        f'{keys}[[entry]]\ngraph = "p2"\nname = {text}\nsection = {text}\n{keys}'
    )
    site = tmp_path / "deep/site"
    (name,) = build(tmp_path / "gallery.toml", site).built
    assert os.listdir(tmp_path / "deep") == ["site"]
    for page in (site / "index.html", site / name / "index.html"):
        assert "<script>alert" not in page.read_text("utf-8")
        assert "\x1b" not in page.read_text("utf-8")
        assert '"><script>alert(1)</script>{{ 7 * 7 }}' in words(page)
    assert broken_links(site) == []


def test_files_of_others_are_never_replaced(source, site, tmp_path):
    shutil.rmtree(site / "k5")
    (site / "k5").mkdir()
    (site / "k5/plan.json").write_text("mine")
    assert "not the gallery's own" in build(source, site).failed["k5"]
    assert contents(site / "k5") == {"plan.json": b"mine"}
    (site / "index.html").write_text("my home page")
    with pytest.raises(InputError, match=r"index\.html: is not a gallery's"):
        build(source, site)


def test_an_edited_record_cannot_delete_outside_its_folder(source, site, tmp_path):
    (tmp_path / "precious").write_text("mine")
    (site / "old").mkdir()
    (site / "old" / store.RECORD).write_text(json.dumps({"files": {"../../precious": 4}}))
    build(source, site)
    assert (tmp_path / "precious").exists()


def test_a_folder_may_hold_plans_and_graphs_with_no_edges(built, tmp_path):
    (tmp_path / "graphs").mkdir()
    shutil.copy(built / "fan/plan.json", tmp_path / "graphs")
    (tmp_path / "graphs/tiny.g6").write_text("?\n@\n")
    report = build(tmp_path / "graphs", tmp_path / "graphs/site", jobs=1)
    assert (report.built, report.failed) == (["plan", "tiny-1", "tiny-2"], {})
    again = storyplan.load(tmp_path / "graphs/site/plan/plan.json")
    assert again.positions == storyplan.load(built / "fan/plan.json").positions
