"""Breaking a line of text into several, or cutting it short."""

import re
import unicodedata
from collections.abc import Callable
from itertools import count

from storyplan.render.text.cleaning import clean as clean
from storyplan.render.text.cleaning import clean_lines as clean_lines
from storyplan.render.text.rich import Part, RichText, line_of

_PRIVATE_USE = 0xF0000
_WIDE = "\u2e80-\u9fff\uf900-\ufaff\U00020000-\U0003ffff"
_CLOSING = "、。，．）」』ー々ゃゅょっャュョッ"
# The pieces between which a line may break: an ideograph, or a word up to a hyphen or the like.
_PIECES = re.compile(
    rf"[{_WIDE}][{_CLOSING}]* ?|[^ {_WIDE}]+?(?:[-_/](?=\w{{3}})| |$|(?=[{_WIDE}]))"
)


def wrap(line: str, limit: float, measure: Callable[[str], float]) -> list[str]:
    """As few lines as keep within `limit`, of like lengths. A word may pass it by a half."""
    if measure(line) <= limit:
        return [line]
    if isinstance(line, RichText):
        masked, restored = _masked(line)
        return [restored(row) for row in wrap(masked, limit, _through(restored, measure))]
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
    if isinstance(line, RichText):
        masked, restored = _masked(line)
        return restored(shorten(masked, limit, _through(restored, measure)))
    line = line[: max(0, int(4 * limit))]
    while line and measure(line + "…") > limit:
        line = line[:-1]
    return line.rstrip() + "…" if line else ""


def _masked(line: RichText) -> tuple[str, Callable[[str], str]]:
    """The line with one character for each part that must stay whole, and the way back."""
    free = (char for char in map(chr, count(_PRIVATE_USE)) if char not in line)
    masks = {part: next(free) for part in line.parts if part.kind}
    parts = {mask: part for part, mask in masks.items()}
    masked = "".join(masks.get(part, part.text) for part in line.parts)
    return masked, lambda text: line_of(parts.get(char, Part(char)) for char in text)


def _through(
    restored: Callable[[str], str], measure: Callable[[str], float]
) -> Callable[[str], float]:
    return lambda text: measure(restored(text)) + measure(" ") * text.endswith(" ")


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
