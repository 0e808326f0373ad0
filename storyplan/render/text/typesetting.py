"""Setting a line with raised, lowered or mathematical parts as plain runs of text, and rules.

Lengths are in em of the line, from the left end of its baseline, with y growing downwards.
Formulas are set in TeX's text style, so they keep close to the height of a plain line.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

from storyplan.render.outlines import Bounds, Point
from storyplan.render.text import symbols
from storyplan.render.text.bidi import runs_backwards
from storyplan.render.text.formula import (
    Compound,
    Formula,
    Node,
    Scripted,
    Space,
    Symbol,
    Words,
    gaps,
    parse,
    styled,
)
from storyplan.render.text.rich import parts_of

SLANT = 0.194  # of DejaVu Sans Oblique, whose letters are as wide as the upright ones
SLANT_PIVOT = 0.27  # the height at which a slanted letter stays in place
BOLD = 0.05  # the width of the stroke that makes a letter bold
_SCALES = (1.0, 0.72, 0.58)  # of text, scripts and their scripts: larger than TeX's, to be read
_RAISE, _LOWER = 0.38, 0.19  # of a lone script
_AXIS = 0.31  # the height of a minus sign and of a fraction's rule
_RULE = 0.06
_CLEAR = 0.07  # between a rule or an accent and what it belongs to
# For each of TeX's spaces, less what DejaVu's signs have at their sides already.
_GAPS = {0: 0.0, 3: 0.16, 4: 0.14, 5: 0.2}


class Run(NamedTuple):
    """Plain text in one style, `scale` times the line's size, whose baseline starts at (x, y)."""

    text: str
    x: float = 0.0
    y: float = 0.0
    scale: float = 1.0
    italic: bool = False
    bold: bool = False


class Setting(NamedTuple):
    """`rules` are polygons to fill. `top` and `bottom` are the reach of the ink."""

    runs: tuple[Run, ...] = ()
    rules: tuple[tuple[Point, ...], ...] = ()
    width: float = 0.0
    top: float = 0.0
    bottom: float = 0.0

    def beside(self, other: Setting, x: float, y: float = 0.0) -> Setting:
        """This with `other` added at (x, y)."""
        runs = (run._replace(x=run.x + x, y=run.y + y) for run in other.runs)
        rules = (tuple((a + x, b + y) for a, b in rule) for rule in other.rules)
        return Setting(
            (*self.runs, *runs),
            (*self.rules, *rules),
            max(self.width, x + other.width),
            min(self.top, y + other.top),
            max(self.bottom, y + other.bottom),
        )


class Typesetter:
    """`width` measures plain text, and `ink` gives the bounds of its glyphs."""

    def __init__(self, width: Callable[[str], float], ink: Callable[[str], Bounds]) -> None:
        self._width, self._ink = width, ink

    def line(self, line: str) -> Setting:
        settings = []
        for text, kind in parts_of(line)[:: -1 if runs_backwards(line) else 1]:
            if kind == "math":
                settings.append(self._row(parse(text), 0, ""))
            else:
                drop = {"": 0.0, "sup": -_RAISE, "sub": _LOWER}[kind]
                settings.append(Setting().beside(self._text(text, bool(kind)), 0, drop))
        whole = _in_a_row((0, setting) for setting in settings)
        return whole._replace(runs=self._merged(whole.runs))

    def _merged(self, runs: Iterable[Run]) -> tuple[Run, ...]:
        """Letters that follow one another are one run, and so one word to a search."""
        merged: list[Run] = []
        for run in runs:
            last = merged[-1] if merged else None
            if last and last[2:] == run[2:] and (last.text + run.text).isascii():
                gap = run.x - last.x - self._width(last.text) * last.scale
                if abs(gap) < 1e-6:
                    merged[-1] = last._replace(text=last.text + run.text)
                    continue
            merged.append(run)
        return tuple(merged)

    def _text(self, text: str, depth: int, italic: bool = False, bold: bool = False) -> Setting:
        scale, word = _scale(depth), text.strip()
        _, top, _, bottom = self._ink(word)
        spaces = len(text) - len(text.rstrip() if runs_backwards(text) else text.lstrip())
        run = Run(word, spaces * self._width(" ") * scale, 0.0, scale, italic, bold)
        width = self._width(text) * scale
        return Setting((run,) if word else (), (), width, top * scale, bottom * scale)

    def _row(self, formula: Formula, depth: int, alphabet: str) -> Setting:
        spaces = (_GAPS[gap] * _scale(depth) * (gap == 3 or not depth) for gap in gaps(formula))
        return _in_a_row(
            zip(spaces, (self._node(node, depth, alphabet) for node in formula), strict=True)
        )

    def _node(self, node: Node, depth: int, alphabet: str) -> Setting:
        if isinstance(node, Symbol):
            char, italic, bold = styled(node.char, alphabet)
            return self._text(char, depth, italic, bold)
        if isinstance(node, Words):
            return self._text(node.text, depth)
        if isinstance(node, Space):
            return Setting(width=symbols.SPACES[node.command] / 18 * _scale(depth))
        if isinstance(node, Scripted):
            return self._scripted(node, depth, alphabet)
        return self._compound(node, depth, alphabet)

    def _compound(self, node: Compound, depth: int, alphabet: str) -> Setting:
        command, (first, *others) = node.command, node.arguments
        if command in ("frac", "binom"):
            top, bottom = (self._row(row, depth + 1, alphabet) for row in node.arguments)
            stack = _stacked(top, bottom, _scale(depth), ruled=command == "frac")
            if command == "frac":
                return stack
            opening, closing = self._text("(", depth), self._text(")", depth)
            return _in_a_row((0, part) for part in (opening, stack, closing))
        if command == "sqrt":
            index = self._row(others[0], 2, alphabet) if others else Setting()
            return _rooted(self._row(first, depth, alphabet), index, _scale(depth))
        if command in symbols.ACCENTS:
            return self._accented(self._row(first, depth, alphabet), command, depth)
        return self._row(first, depth, command or alphabet)

    def _scripted(self, node: Scripted, depth: int, alphabet: str) -> Setting:
        base, scale = self._node(node.base, depth, alphabet), _scale(depth)
        below, above = (
            self._row(row or (), depth + 1, alphabet) for row in (node.below, node.above)
        )
        up = max(_RAISE * scale, -base.top - 0.4 * scale)
        down = max(_LOWER * scale, base.bottom - 0.1 * scale)
        if node.below and (node.above or node.primes):
            overlap = max(0.0, (above.bottom - up) - (down + below.top) + 1.5 * _CLEAR * scale)
            up, down = up + overlap / 2, down + overlap / 2
        right = base.width + SLANT * max(0.0, -base.top - 0.4 * scale) * _slanted(base)
        whole = base.beside(below, base.width, down) if node.below else base
        if node.primes:
            primes = self._text("′" * node.primes, depth)
            whole, right = whole.beside(primes, right), right + primes.width
        return whole.beside(above, right, -up) if node.above else whole

    def _accented(self, body: Setting, command: str, depth: int) -> Setting:
        scale, char = _scale(depth), symbols.ACCENTS[command][0]
        clear, rule = _CLEAR * scale, _RULE * scale
        if command == "underline":
            return body.beside(_rule(body.width, rule), 0, body.bottom + clear)
        lean = SLANT * (-body.top - 0.2 * scale) * _slanted(body)
        if not char:
            inset = (0.1 if command == "bar" else 0.03) * scale
            mark = _rule(max(body.width - 2 * inset, rule), rule)
            low = rule
        else:
            mark = self._text(char, depth + 2 * (command == "vec"))
            low = mark.bottom
        x = (body.width - mark.width) / 2 + lean
        mark = mark._replace(bottom=mark.top)
        return body.beside(mark, x, body.top - clear - low)._replace(width=body.width)


def _scale(depth: int) -> float:
    return _SCALES[min(depth, len(_SCALES) - 1)]


def _slanted(setting: Setting) -> bool:
    return bool(setting.runs) and setting.runs[-1].italic


def _in_a_row(spaced: Iterable[tuple[float, Setting]]) -> Setting:
    row, x = Setting(), 0.0
    for gap, setting in spaced:
        row, x = row.beside(setting, x + gap), x + gap + setting.width
    return row._replace(width=max(x, 0.0))


def _rule(width: float, height: float) -> Setting:
    return Setting((), (((0, 0), (width, 0), (width, height), (0, height)),), width, 0, height)


def _stacked(top: Setting, bottom: Setting, scale: float, ruled: bool) -> Setting:
    side, axis, rule = 0.08 * scale * ruled, -_AXIS * scale, _RULE * scale
    clear = rule / 2 + _CLEAR * scale
    width = max(top.width, bottom.width) + 2 * side
    stack = Setting(width=width)
    stack = stack.beside(top, (width - top.width) / 2, axis - clear - max(top.bottom, 0))
    stack = stack.beside(bottom, (width - bottom.width) / 2, axis + clear - bottom.top)
    return stack.beside(_rule(width - side, rule), side / 2, axis - rule / 2) if ruled else stack


def _rooted(body: Setting, index: Setting, scale: float) -> Setting:
    rule, foot = _RULE * scale, max(body.bottom, 0.02 * scale)
    top = min(body.top, -0.6 * scale) - _CLEAR * scale - rule
    hook, end = foot - 0.42 * scale, 0.68 * scale + body.width
    sign = (
        (0.03 * scale, hook + rule), (0.19 * scale, hook), (0.31 * scale, foot - 2 * rule),
        (0.55 * scale, top), (end, top), (end, top + rule), (0.59 * scale, top + rule),
        (0.33 * scale, foot), (0.26 * scale, foot), (0.13 * scale, hook + 1.4 * rule),
    )  # fmt: skip
    root = Setting((), (sign,), end, top, foot).beside(body, 0.62 * scale)
    raised = Setting().beside(index, 0, hook - 2 * rule)
    return raised.beside(root, max(0.0, index.width - 0.35 * scale))
