import re

import pytest
from typer.main import get_command

from storyplan.cli.app import app
from storyplan.errors import InputError
from storyplan.gallery.catalogue import read_catalogue
from storyplan.gallery.settings import PICTURE, PLANNING, READING, command


@pytest.fixture
def read(tmp_path):
    def catalogue(text, encoding="utf-8"):
        (tmp_path / "gallery.toml").write_text(text, encoding=encoding)
        return read_catalogue(tmp_path, tmp_path / "site")

    return catalogue


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("title = \n", r"not valid TOML.*line 1"),
        ("version = 2\nnews = 1", "version 2 needs a later storyplan"),
        ("titel = 'x'", "unknown key 'titel': did you mean 'title'"),
        ("title = 'x'", "has no entries"),
        ("entry = 3", "entry must be a list"),
        ("options = {colour-by = 'x'}\n[[entry]]", "did you mean 'color-by'"),
    ],
)
def test_a_bad_file_gets_one_line(read, text, cause):
    with pytest.raises(InputError, match=f"gallery.toml: .*{cause}") as raised:
        read(text)
    assert "\n" not in str(raised.value)


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ("title = 'x'", "needs a graph"),
        ("graph = 'k4'\nframes = 'forest'", "put it in the `options` table"),
        ("graph = 'k4'\noptions = {seed = '1'}", "seed must be a whole number"),
        ("graph = 'k4'\noptions = {caption = [[]]}", "caption must be a list of texts"),
        ("graph = 'k4'\nbeside = [1]", "expected a table"),
    ],
)
def test_a_bad_entry_is_set_aside_with_its_number(read, lines, cause):
    catalogue = read(f"[[entry]]\ngraph = 'c4'\n[[entry]]\n{lines}")
    assert [entry.name for entry in catalogue.entries] == ["c4"]
    (fault,) = catalogue.faults.values()
    assert re.search(f"gallery.toml: entry 2: .*{cause}", fault)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_by_notepad_is_read(read, encoding):
    assert read("title = 'Zoë'\n[[entry]]\ngraph = 'k4'", encoding).title == "Zoë"


def test_names_are_distinct_plain_folder_names(read):
    wishes = ["../../up", "/etc/x", "..", "Москва", "Zoë", "ZOE", "index.html", "con", "a" * 300]
    catalogue = read("".join(f"[[entry]]\ngraph = 'k4'\nname = '{wish}'\n" for wish in wishes))
    assert [entry.name for entry in catalogue.entries] == [
        "up", "etc-x", "graph", "graph-2", "zoe", "zoe-2", "index-html", "con-2", "a" * 60,
    ]  # fmt: skip


def test_options_are_inherited_and_may_be_overridden(read):
    (entry,) = read(
        "options = {seed = 1, delay = 50}\n[[entry]]\ngraph = 'k4'\n"
        "options = {seed = 2, max_width = 3}\nbeside = [{options = {delay = 90, seed = false}}]"
    ).entries
    assert entry.settings == {"seed": 2, "delay": 50, "max-width": 3}
    assert entry.beside[0].settings == {"delay": 90, "max-width": 3}


def test_a_folder_gives_its_graphs_in_natural_order(tmp_path):
    others = ["README.md", "LICENSE", ".hidden.gml", "photo.png", "site/a/plan.json"]
    drawn = ["net-story/plan.json", "net-story/sheet.svg"]
    for name in ["net10.gml", "net2.gml.gz", "out.roads", "sub/net2.gv", *others, *drawn]:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text("")
    (tmp_path / "pair.g6").write_text("C~\nBw\n")
    entries = read_catalogue(tmp_path, tmp_path / "site").entries
    assert [(entry.name, entry.section, entry.settings) for entry in entries] == [
        ("net2", "", {}),
        ("net10", "", {}),
        ("roads", "", {}),
        ("pair-1", "", {"graph": 1}),
        ("pair-2", "", {"graph": 2}),
        ("sub-net2", "sub", {}),
    ]


def test_a_source_with_nothing_in_it_is_refused(tmp_path):
    with pytest.raises(InputError, match="holds no graph files"):
        read_catalogue(tmp_path, tmp_path / "site")
    with pytest.raises(InputError, match="missing: cannot read"):
        read_catalogue(tmp_path / "missing", tmp_path / "site")


def test_an_entry_takes_every_option_of_draw():
    flags = {flag for option in get_command(app).commands["draw"].params for flag in option.opts}
    spelled = {flag[2:].removeprefix("no-") for flag in flags if flag.startswith("--")}
    assert spelled - {"output", "slides", "dpi", "jobs"} == {"graph", *READING, *PLANNING, *PICTURE}


def test_a_list_repeats_its_option_and_a_number_may_be_an_id(read):
    options = "highlight = [0, '1,2'], start = 3, overview = false, math = false"
    (entry,) = read(f"[[entry]]\ngraph = 'k4'\noptions = {{{options}}}").entries
    assert entry.settings["start"] == "3"
    assert command("k4", entry.settings, []) == (
        "storyplan draw k4 --highlight 0 --highlight 1,2 --start 3 --no-overview"
    )


def test_a_command_is_quoted_for_the_shell():
    settings = {"label": "a b; c", "once": True, "allow-crossings": False, "legend": False}
    assert command("-x.gv", settings, ["a.gif"]) == (
        "storyplan draw ./-x.gv --label 'a b; c' --once --no-legend -o a.gif"
    )
