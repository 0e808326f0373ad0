import pickle
import random
import re

import pytest

from storyplan.render.save import save
from storyplan.render.style import Style
from storyplan.render.text import rich, symbols
from storyplan.render.text.fonts import typeface
from storyplan.render.text.rich import RichText, label_lines, one_line
from storyplan.render.text.wrap import shorten, wrap
from storyplan.render.writers.latex import stand_ins, typeset

FACE = typeface()
PIECES = [
    *"xyA12+-=(),'_^{}{}[] ~#%&é", r"\alpha", r"\frac", r"\sqrt", r"\hat", r"\not", r"\text",
    r"\mathbb", r"\mathcal", r"\mathbf", r"\binom", r"\log", r"\bmod", r"\,", r"\ ", r"\left",
    r"\sum", r"\overline", r"\operatorname", r"\{", r"\input", r"\\", r"\prime", r"\vec", r"\$",
]  # fmt: skip


@pytest.fixture(autouse=True)
def _notices_are_new():
    rich._warn_once.cache_clear()


def random_labels(count):
    rng = random.Random(1)
    return [f"${''.join(rng.choices(PIECES, k=rng.randint(1, 7)))}$" for _ in range(count)]


@pytest.mark.parametrize(
    ("label", "reading", "latex"),
    [
        ("$v_{i+1}$", "v_(i+1)", "$v_{i+1}$"),
        (r"$\alpha^2$ or $α x$", "α^2 or αx", r"$\alpha^{2}$ or $\alpha x$"),
        (r"\(a\le-b\)", "a ≤ −b", r"$a\le-b$"),
        (r"$\tfrac{n+1}2$", "(n + 1)/2", r"$\frac{n+1}{2}$"),
        (r"$x_1^\prime$", "x′_1", "$x'_{1}$"),
        (r"$\mathbb R\not\in\mathcal P$", "ℝ ∉ 𝒫", r"$\mathbb{R}\not\in\mathcal{P}$"),
        (r"$\text{50% #1}$", "50% #1", r"$\mbox{50\% \#1}$"),
        (r"$5 to $10", "$5 to $10", r"\$5 to \$10"),
        (r"\$x$y$", "$xy", r"\$x$y$"),
    ],
)
def test_a_label_reads_plainly_and_is_written_anew_for_tex(label, reading, latex):
    line = one_line(label, math=True)
    assert (str(line), typeset(line)) == (reading, latex)


def test_without_the_option_a_dollar_is_a_dollar():
    assert label_lines("$v_1$\n$x$") == ("$v_1$", "$x$")


@pytest.mark.parametrize(
    "label", [r"$\input{x}$", "$x^^5cinput$", "$a_1_2$", "${x$", r"$\frac1$", f"${'{' * 999}$"]
)
def test_a_faulty_formula_stays_as_typed_with_one_notice(label, caplog):
    assert label_lines(label, math=True) == label_lines(label, math=True) == (label,)
    assert ["shown as it was typed" in message for message in caplog.messages] == [True]


def test_any_label_can_be_set_and_names_only_harmless_commands():
    harmless = {*symbols.SYMBOLS, *symbols.ALPHABETS, *symbols.ACCENTS, *symbols.FUNCTIONS}
    harmless |= {"frac", "binom", "sqrt", "not", "mbox", "bmod", "mathop", "nolimits"}
    lines = [one_line(label, math=True) for label in random_labels(3000)]
    assert sum(isinstance(line, RichText) for line in lines) > 500
    for line in lines:
        assert FACE.width(line) >= 0
        used = set(re.findall(r"\\([A-Za-z]+)", typeset(line) or "")) - harmless
        assert all(name.startswith("text") for name in used), line


def test_scripts_are_smaller_and_off_the_line():
    (line,) = label_lines("10^2 H_2", [["10", ""], ["2", "sup"], [" H", ""], ["2", "sub"]])
    ten, raised, hydrogen, lowered = FACE.setting(line).runs
    assert raised.y < ten.y == hydrogen.y < lowered.y
    assert raised.scale == lowered.scale < 1
    assert FACE.width("10 H") < FACE.width(line) < FACE.width("102 H2")
    assert typeset(line) == r"10\textsuperscript{2} H\textsubscript{2}"


@pytest.mark.parametrize("parts", ["x", [["x"]], [["x", "math"]], [[1, ""]], []])
def test_a_malformed_rich_label_gives_way_to_the_plain_one(parts):
    assert label_lines("plain", parts) == ("plain",)


def test_a_rich_line_is_not_mistaken_for_its_reading():
    line = one_line("$v_1$", math=True)
    assert len({line, "v_1", pickle.loads(pickle.dumps(line))}) == 2


def test_a_title_keeps_its_mathematics(k33, tmp_path):
    (path,) = save(k33(), tmp_path / "fig.tex", Style(title=r"$\chi(G) = 2$", math=True))
    assert r"{$\chi(G)=2$}" in path.read_text()


def test_a_line_breaks_between_formulas_and_never_inside_one():
    line = one_line("the path from $u_1 + u_2$ to the vertex $v_{n-1}$", math=True)
    rows = wrap(line, 8, FACE.width)
    assert len(rows) > 1
    assert max(map(FACE.width, rows)) <= 8
    assert rich.joined(rows) == line
    assert typeset(shorten(line, 12.5, FACE.width)).startswith("the path from $u_{1}+u_{2}$")


def test_a_label_with_no_drawable_glyph_falls_back_to_the_id(caplog):
    assert label_lines("\U000e0100\U0010fffd", fallback="n7", face=FACE) == ("n7",)
    assert "shown as its id" in caplog.text
    assert label_lines("a\U0010fffd", fallback="n7", face=FACE) == ("a\U0010fffd",)


def test_the_bundled_fonts_have_every_symbol_and_alphabet():
    sources = [f"\\{name}" for name in symbols.SYMBOLS]
    sources += [f"\\{name}{{ABCEHINPRZabeglz}}" for name in symbols.ALPHABETS]
    shown = "".join(one_line(f"${source}$", math=True) for source in sources)
    assert [c for c in shown if not any(font.has(c) for font in FACE.fonts)] == []


@pytest.mark.tex
@pytest.mark.parametrize("packages", ["", r"\usepackage{amsmath,amssymb}"])
def test_every_formula_we_write_compiles(tmp_path, tool, packages):
    names = [*symbols.SYMBOLS, *symbols.FUNCTIONS, *symbols.SPACES, *symbols.SYNONYMS]
    labels = [f"$a\\{name}{{B}}{{c}}$" for name in (*names, *symbols.ALPHABETS, *symbols.ACCENTS)]
    lines = [one_line(label, math=True) for label in labels]
    assert all(isinstance(line, RichText) for line in lines)
    lines += [one_line(label, math=True) for label in random_labels(3000)]
    body = "\n\n".join(filter(None, map(typeset, lines)))
    (tmp_path / "all.tex").write_text(
        f"\\documentclass{{article}}{packages}\\begin{{document}}\\usefont{{T1}}{{lmss}}{{m}}{{n}}\n"
        + "\n".join((*stand_ins(body), body, "\\end{document}"))
    )
    tool("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "all.tex")
    assert "Missing character" not in (tmp_path / "all.log").read_text(errors="replace")
