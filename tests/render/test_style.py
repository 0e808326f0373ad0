import pytest

from storyplan.errors import InputError
from storyplan.render.pages.sequence import PictureSequence
from storyplan.render.picture import Text
from storyplan.render.style import Style
from storyplan.render.style.theme import load_theme


def legend(sequence):
    return [shape.lines[0] for shape in sequence.legend if isinstance(shape, Text)]


def bodies(sequence):
    return [vertex.body for vertex in sequence.whole().panels[0].vertices]


@pytest.mark.parametrize(
    "options",
    [
        {"size": "800"}, {"size": "axb"}, {"size": (20, 600)}, {"size": "99999x600"},
        {"size": "15000x15000"}, {"delay": 0}, {"delay": 1.5}, {"fade": -1}, {"columns": 0},
        {"paper": "a4"}, {"by": "frame"}, {"dpi": 10**6}, {"font_size": float("nan")},
    ],
)  # fmt: skip
def test_a_bad_option_is_named(options):
    with pytest.raises(InputError, match="--" + next(iter(options)).replace("_", "-")):
        Style(**options)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "latin-1"])
def test_a_theme_file_overrides_its_base(grid, tmp_path, encoding):
    path = tmp_path / "mine.toml"
    path.write_text('# café\nbase = "dark"\naccent = "orange"\n', encoding=encoding)
    picture = PictureSequence(grid(), Style(theme=path))[0]
    assert picture.background == load_theme("dark").background
    assert picture.panels[0].vertices[0].body.paint.fill == "#ffa500"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('ink = "red"\nacent = "red"', "line 2: unknown key 'acent'; did you mean 'accent'"),
        ('\n\nink = "url(#x)"', "line 3: ink needs a colour"),
        ("ink = #123456", "not a TOML theme.*line 1"),
        ('base = "sepia"', "line 1: base must be one of"),
        ("line_width = 0", "line 1: line_width must be"),
        ('palette = "red"', "line 1: palette must be a list"),
        ('[colors]\nink = "red"', "line 1: unknown key 'colors'"),
        ("#" * 200_000, "too large"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_theme_names_the_file_the_line_and_the_cause(tmp_path, text, message):
    (tmp_path / "bad.toml").write_text(text)
    with pytest.raises(InputError, match=rf"bad\.toml.*{message}"):
        Style(theme=tmp_path / "bad.toml").check_files()


def test_a_missing_theme_and_a_bad_font_are_refused(tmp_path):
    (tmp_path / "fake.ttf").write_text("not a font")
    for options, message in (
        ({"theme": "drak"}, "light, dark, print"),
        ({"font": tmp_path / "none.ttf"}, "no such font"),
        ({"font": tmp_path / "fake.ttf"}, "not a TrueType"),
    ):
        with pytest.raises(InputError, match=message):
            Style(**options).check_files()


def test_categories_get_a_colour_each_and_a_legend(grid):
    plan = grid(attributes=lambda i: {"team": f"team {(2, 10, 1)[i % 3]}"} if i else {})
    sequence = PictureSequence(plan, Style(color_by="team"))
    fills = [body.paint.fill for body in bodies(sequence)]
    assert fills[1:4] == fills[4:7]
    assert len(set(fills)) == 4
    assert legend(sequence)[-5:] == ["team:", "team 1", "team 2", "team 10", "no value"]


def test_many_categories_stay_apart_in_grey(grid):
    sequence = PictureSequence(
        grid(attributes=lambda i: {"k": f"k{i % 9}"}), Style(color_by="k", theme="print")
    )
    assert len({(body.paint.fill, body.outline) for body in bodies(sequence)}) == 9


def test_numbers_run_along_a_ramp_even_when_read_as_text(grid):
    plan = grid(attributes=lambda i: {"mass": "NA" if i == 3 else str(i / 2)})
    sequence, theme = PictureSequence(plan, Style(color_by="mass")), load_theme("light")
    fills = [body.paint.fill for body in bodies(sequence)]
    assert (fills[0], fills[3], fills[-1]) == (theme.ramp[0], theme.vertex, theme.ramp[-1])
    assert legend(sequence)[-4:] == ["mass:", "0", "9.5", "no value"]


def test_the_files_own_colours_and_shapes_are_kept_in_every_state(grid):
    own = {"fill": "#ff0000", "stroke": "#00aa00", "shape": "diamond"}
    shapes = PictureSequence(grid(attributes=lambda i: own), Style()).shapes
    for new in (False, True):
        body = shapes.vertex("3", new).body
        assert (body.paint.fill, body.paint.stroke, body.outline) == tuple(own.values())


def test_odd_values_of_own_colours_and_shapes_are_ignored(grid):
    odd = {"fill": '"/><script>', "stroke": [1], "shape": {"a": 1}}
    assert bodies(PictureSequence(grid(attributes=lambda i: odd), Style())) == bodies(
        PictureSequence(grid(), Style())
    )


@pytest.mark.parametrize("option", ["label", "color_by"])
def test_an_unknown_attribute_lists_the_known_ones(grid, option):
    with pytest.raises(InputError, match="'size'; choose from mass"):
        PictureSequence(grid(attributes=lambda i: {"mass": i}), Style(**{option: "size"}))
