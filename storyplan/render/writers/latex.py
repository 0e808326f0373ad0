"""Plain text as LaTeX source that sets exactly that text, for the TikZ and Ipe writers.

Only what is listed here gets through, so no label can be a command. The source is ASCII and
means the same to every engine. It assumes a T1 font, which the writers select.
"""

from __future__ import annotations

import re
import unicodedata

_PLAIN = re.compile(r"[A-Za-z0-9 .,:;!?()\[\]/*+=@-]")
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


def typeset(line: str) -> str | None:
    """The LaTeX for a line, or None if pdflatex lacks one of its characters."""
    pieces = []
    for character in unicodedata.normalize("NFC", line):
        piece = _character(character)
        if piece is None:
            return None
        pieces.append(piece)
    # Doubled hyphens and commas would join into a dash and a quote.
    return re.sub(r"([-,])(?=\1)", r"\1{}", "".join(pieces))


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
