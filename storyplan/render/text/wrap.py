"""Making any string fit to show, and breaking it into lines."""

import re
import unicodedata
from collections.abc import Callable

# Overrides and isolates of direction could turn the text around a label; the rest are invisible.
_DROPPED = re.compile("[\u00ad\u200b\u202a-\u202e\u2066-\u2069\ufeff]")
_CONTROLS = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_BREAKS = re.compile("[\n\r\u2028\u2029]+")
_WIDE = "\u2e80-\u9fff\uf900-\ufaff\U00020000-\U0003ffff"
_CLOSING = "、。，．）」』ー々ゃゅょっャュョッ"
# The pieces between which a line may break: an ideograph, or a word up to a hyphen or the like.
_PIECES = re.compile(
    rf"[{_WIDE}][{_CLOSING}]* ?|[^ {_WIDE}]+?(?:[-_/](?=\w{{3}})| |$|(?=[{_WIDE}]))"
)


def clean(text: str) -> str:
    """One line of plain text. A control character shows as the replacement character."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", _CONTROLS.sub("\ufffd", _DROPPED.sub("", text)))
    return " ".join(text.split())


def clean_lines(text: str) -> tuple[str, ...]:
    """The lines that the text's author made, cleaned, without the empty ones."""
    return tuple(line for line in map(clean, _BREAKS.split(text)) if line)


def wrap(line: str, limit: float, measure: Callable[[str], float]) -> list[str]:
    """As few lines as keep within `limit`, of like lengths. A word may pass it by a half."""
    if measure(line) <= limit:
        return [line]
    pieces = [
        (part, measure(part.rstrip()), measure(part))
        for piece in _PIECES.findall(line)
        for part in _split_word(piece, limit, measure)
    ]
    lines = _fill(pieces, limit)
    for share in (0.9, 0.8, 0.7, 0.6, 0.5):
        if len(tighter := _fill(pieces, share * limit)) > len(lines):
            break
        lines = tighter
    return lines


def shorten(line: str, limit: float, measure: Callable[[str], float]) -> str:
    """The line, cut with an ellipsis if it is wider than `limit`. Never used on a label."""
    if measure(line) <= limit:
        return line
    line = line[: max(0, int(4 * limit))]
    while line and measure(line + "…") > limit:
        line = line[:-1]
    return line.rstrip() + "…" if line else ""


def _fill(pieces: list[tuple[str, float, float]], limit: float) -> list[str]:
    lines, used = [""], 0.0
    for piece, bare, spaced in pieces:
        if lines[-1] and used + bare > limit:
            lines.append("")
            used = 0.0
        lines[-1] += piece
        used += spaced
    return [line.rstrip() for line in lines]


def _split_word(word: str, limit: float, measure: Callable[[str], float]) -> list[str]:
    if measure(word) <= 1.5 * limit:
        return [word]
    parts, used = [""], 0.0
    for char in word:
        if used >= limit and char != " " and not unicodedata.category(char).startswith("M"):
            parts.append("")
            used = 0.0
        parts[-1] += char
        used += measure(char)
    return parts
