"""Labels that files hold as HTML: their plain text, and which parts are raised or lowered."""

import html
import re

from storyplan.formats.looks import Attributes, Looks

_ENTITY = re.compile(r"&(?:#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|[A-Za-z][A-Za-z0-9]{1,30});")
_LINE_END = re.compile(r"<(?:br|/tr|/p|/div|/li|hr)\b[^<>]*>", re.I)
_CELL_END = re.compile(r"</t[dh]\s*>", re.I)
_TAG = re.compile(r"<[^<>]*>")
_SHIFT_TAG = re.compile(r"<(/?)(sup|sub)\s*>", re.I)
# Characters that no text holds stand for these tags while the others are taken out.
_SHIFT_MARKS = {"sup": "\ufdd0", "sub": "\ufdd1", "": "\ufdd2"}
_SHIFTS = {mark: shift for shift, mark in _SHIFT_MARKS.items()}
_SHIFTED = {
    "sup": dict(zip("0123456789+-−=()ni", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾ⁿⁱ", strict=True)),
    "sub": dict(zip("0123456789+-−=()", "₀₁₂₃₄₅₆₇₈₉₊₋₋₌₍₎", strict=True)),
}
_UNDRAWN = {
    "bold, italic or underlined text": re.compile(r"<(?:[biuos]|em|strong)\s*>", re.I),
    "fonts and colours within a label": re.compile(r"<font\b|<\w+\s[^<>]*\bstyle\s*=", re.I),
    "the cells of tables and records": re.compile(r"</td\s*>.*?<td\b", re.I | re.S),
    "images": re.compile(r"<img\b", re.I),
}


def unescape(text: str) -> str:
    """Resolve whole entities only: in `R&D` or `cut&copy` the ampersand is just text."""
    return _ENTITY.sub(lambda match: html.unescape(match[0]), text) if "&" in text else text


def tidy(label: str) -> str:
    """Without blank lines, and spaces at the ends of lines."""
    if "\n" not in label:
        return label.strip()
    return "\n".join(filter(None, map(str.strip, label.split("\n"))))


def html_label(markup: str, looks: Looks) -> Attributes:
    """The attribute `label`, and `rich_label` if a part is raised or lowered."""
    for what, sign in _UNDRAWN.items():
        if sign.search(markup[:20_000]):
            looks.omit(what)
    text = _LINE_END.sub("\n", " ".join(markup.split()))
    text = _SHIFT_TAG.sub(lambda tag: _SHIFT_MARKS["" if tag[1] else tag[2].lower()], text)
    text = _TAG.sub("", _CELL_END.sub(" ", text))
    text = tidy(unescape(re.sub(" +", " ", text)))
    first, *rest = re.split(f"([{''.join(_SHIFTS)}])", text)
    parts = [[first, ""], *([t, _SHIFTS[m]] for m, t in zip(rest[::2], rest[1::2], strict=True))]
    parts = [part for part in parts if part[0]]
    label = {"label": "".join(_in_plain_text(*part) for part in parts)}
    return label | {"rich_label": parts} if any(shift for _, shift in parts) else label


def _in_plain_text(text: str, shift: str) -> str:
    """10² and H₂O where Unicode has the characters, else x^k and v_(i+1)."""
    if not shift:
        return text
    if _SHIFTED[shift].keys() >= set(text):
        return "".join(map(_SHIFTED[shift].__getitem__, text))
    return ("^" if shift == "sup" else "_") + (text if text.isalnum() else f"({text})")


def yed_label(text: str, looks: Looks) -> Attributes:
    """A label of yEd is markup when it starts with `<html>`. An empty one is no label."""
    is_html = text.lstrip()[:6].lower() == "<html>"
    found = html_label(text, looks) if is_html else {"label": tidy(text)}
    return found if found["label"] else {}
