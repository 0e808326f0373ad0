"""A line as LaTeX source that sets exactly that line, for the TikZ and Ipe writers.

Only what is listed here and in `text.symbols` gets through, so no label can be a command.
The source is ASCII and means the same to every engine. It assumes a T1 font for text, which the
writers select, and leaves mathematics in the document's font.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator

from storyplan.render.text import symbols
from storyplan.render.text.formula import (
    Compound,
    Formula,
    Node,
    Scripted,
    Space,
    Symbol,
    Words,
    parse,
)
from storyplan.render.text.rich import Part, parts_of

_PLAIN = re.compile(r"[A-Za-z0-9 .,:;!?()\[\]/*+=@-]")
_GREEK_WORD = re.compile("[\u0370-\u03ff]{3}")  # would look like a product of variables
_ESCAPED = "#$%&_{}"
_COMMANDS = {
    "\\": "textbackslash", "^": "textasciicircum", "~": "textasciitilde", "|": "textbar",
    "<": "textless", ">": "textgreater", '"': "textquotedbl", "'": "textquotesingle",
    "`": "textasciigrave", "ß": "ss", "æ": "ae", "Æ": "AE", "œ": "oe", "Œ": "OE", "ø": "o",
    "Ø": "O", "ł": "l", "Ł": "L", "đ": "dj", "Đ": "DJ", "ð": "dh", "Ð": "DH", "þ": "th",
    "Þ": "TH", "ŋ": "ng", "Ŋ": "NG", "ı": "i", "–": "textendash", "—": "textemdash",
    "‘": "textquoteleft", "’": "textquoteright", "“": "textquotedblleft",
    "”": "textquotedblright", "„": "quotedblbase", "«": "guillemotleft", "»": "guillemotright",
    "…": "textellipsis", "·": "textperiodcentered", "•": "textbullet", "°": "textdegree",
    "×": "texttimes", "±": "textpm", "−": "textminus", "¬": "textlnot", "µ": "textmu",
    "§": "textsection", "©": "textcopyright", "£": "textsterling", "€": "texteuro",
    "¡": "textexclamdown", "¿": "textquestiondown", "\u00a0": "nobreakspace",
}  # fmt: skip
_ABOVE = {
    "\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0304": "=", "\u0306": "u",
    "\u0307": ".", "\u0308": '"', "\u030a": "r", "\u030b": "H", "\u030c": "v",
}  # fmt: skip
_BELOW = {"\u0323": "d", "\u0326": "textcommabelow", "\u0327": "c", "\u0328": "k"}


class _Unsettable(Exception):
    """pdflatex lacks a character."""


def typeset(line: str, own_font: bool = False) -> str | None:
    """The LaTeX for a line, or None if it must be drawn as outlines: pdflatex lacks one of its
    characters, or the user's `own_font` is wanted for anything but mathematics."""
    parts = parts_of(line)
    if own_font and any(part.kind != "math" and part.text.strip() for part in parts):
        return None
    try:
        return "".join(map(_part, parts))
    except _Unsettable:
        return None


def stand_ins(source: str) -> Iterator[str]:
    """Definitions of the commands in this source that a document without AMS packages lacks."""
    used = set(re.findall(r"\\([A-Za-z]+)", source))
    for name in sorted(used.intersection(symbols.WITHOUT_AMSSYMB)):
        yield f"\\providecommand{{\\{name}}}{{{symbols.WITHOUT_AMSSYMB[name]}}}%"
    if "binom" in used:
        yield r"\providecommand{\binom}[2]{{#1\choose#2}}%"


def _part(part: Part) -> str:
    if part.kind == "math":
        return f"${_formula(parse(part.text)) or '{}'}$"
    command = {"": "%s", "sup": "\\textsuperscript{%s}", "sub": "\\textsubscript{%s}"}[part.kind]
    return command % _text(part.text)


def _text(text: str) -> str:
    pieces = [_character(char) or _sign(char) for char in unicodedata.normalize("NFC", text)]
    if None in pieces or _GREEK_WORD.search(text):
        raise _Unsettable
    # Doubled hyphens and commas would join into a dash and a quote.
    return re.sub(r"([-,])(?=\1)", r"\1{}", "".join(filter(None, pieces)))


def _sign(char: str) -> str | None:
    """An arrow, a sign or a Greek letter, which TeX has only in mathematics."""
    return f"$\\{symbols.COMMANDS[char]}$" if char in symbols.COMMANDS else None


def _formula(formula: Formula) -> str:
    source = ""
    for piece in map(_node, formula):
        runs_on = piece[:1].isalpha() and re.search(r"\\[A-Za-z]+$", source[-30:])
        source += f" {piece}" if runs_on else piece
    return source


def _node(node: Node) -> str:
    if isinstance(node, Symbol):
        return node.tex
    if isinstance(node, Space):
        return f"\\{node.command}"
    if isinstance(node, Words):
        return _words(node)
    if isinstance(node, Compound):
        return _compound(node)
    return _scripted(node)


def _words(words: Words) -> str:
    if words.kind != "ordinary" and words.text in symbols.FUNCTIONS:
        return "\\bmod" if words.text == "mod" else f"\\{words.text}"
    if re.fullmatch("[A-Za-z0-9 ]*", words.text):  # unlike a box, this shrinks in a script
        source = "\\mathrm{" + words.text.replace(" ", "\\ ") + "}"
    else:
        source = f"\\mbox{{{_text(words.text)}}}"
    return source if words.kind == "ordinary" else f"\\mathop{{{source}}}\\nolimits"


def _compound(node: Compound) -> str:
    name, arguments = node.command, [f"{{{_formula(row)}}}" for row in node.arguments]
    if name == "sqrt" and len(arguments) == 2:
        return f"\\sqrt[{arguments[1]}]{arguments[0]}"
    if name in ("mathcal", "mathbb") and not re.fullmatch(r"\{[A-Z]*\}", arguments[0]):
        name = "mathit" if name == "mathcal" else "mathbf"  # these fonts have only capitals
    return (f"\\{name}" if name else "") + "".join(arguments)


def _scripted(node: Scripted) -> str:
    scripts = (("^", node.above), ("_", node.below))
    written = (f"{sign}{{{_formula(script)}}}" for sign, script in scripts if script)
    base = _node(node.base) + "{}" * isinstance(node.base, Space)
    return base + "'" * node.primes + "".join(written)


def _character(character: str) -> str | None:
    if _PLAIN.match(character):
        return character
    if character in _ESCAPED:
        return "\\" + character
    if character in _COMMANDS:
        return f"\\{_COMMANDS[character]}{{}}"
    letter, *accents = list(unicodedata.normalize("NFD", character))
    if not (letter.isascii() and letter.isalpha() and len(accents) == 1):
        return None
    if accent := _ABOVE.get(accents[0]):
        base = "\\" + letter if letter in "ij" else letter
        return f"\\{accent}{{{base}}}"
    accent = _BELOW.get(accents[0])
    return f"\\{accent}{{{letter}}}" if accent else None


def number(value: float) -> str:
    """A length to a hundredth of a point, never in the exponent form that TeX cannot read."""
    text = f"{value:.2f}".rstrip("0").rstrip(".")
    return "0" if text == "-0" else text
