"""The legend: what the marks mean, and what the colours stand for."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from storyplan.render.panel.styled import StyledStory
from storyplan.render.picture import Line, Mark, Paint, Shape
from storyplan.render.style.colors import along
from storyplan.render.text.wrap import shorten

# In em.
_ROW = 1.65
_BETWEEN = 1.3
_RADIUS = 0.42
_RAMP = 7.0
_RAMP_STEPS = 16


class _Entry(NamedTuple):
    """Shapes around the level y = 0, starting at x = 0."""

    shapes: tuple[Shape, ...]
    width: float


class Legend:
    """Entries in centred rows, no wider than `width`. Without `states`, the colours alone."""

    def __init__(self, story: StyledStory, size: float, width: float, states: bool = True) -> None:
        self._story, self._size, self._width = story, size, width
        self._paints = story.paints(size, size)
        groups = [self._states() if states else [], self._colors()] if story.style.legend else []
        self._rows = [row for group in groups for row in self._flow(group)]
        self.height = len(self._rows) * _ROW * size

    def shapes(self, middle: float, top: float) -> tuple[Shape, ...]:
        shapes: list[Shape] = []
        for number, row in enumerate(self._rows):
            x, y = middle - self._row_width(row) / 2, top + (number + 0.5) * _ROW * self._size
            for entry in row:
                shapes += [shape.moved(round(x, 2), round(y, 2)) for shape in entry.shapes]
                x += entry.width + _BETWEEN * self._size
        return tuple(shapes)

    def _row_width(self, row: Sequence[_Entry]) -> float:
        return sum(entry.width for entry in row) + _BETWEEN * self._size * (len(row) - 1)

    def _flow(self, entries: list[_Entry]) -> list[list[_Entry]]:
        """The fewest rows, of like lengths."""
        rows = self._fill(entries, self._width)
        for share in (0.9, 0.8, 0.7, 0.6):
            if len(rows) > 1 and len(even := self._fill(entries, share * self._width)) == len(rows):
                rows = even
        return rows

    def _fill(self, entries: list[_Entry], width: float) -> list[list[_Entry]]:
        rows: list[list[_Entry]] = []
        for entry in entries:
            if not rows or self._row_width([*rows[-1], entry]) > width:
                rows.append([])
            rows[-1].append(entry)
        return rows

    def _states(self) -> list[_Entry]:
        story, paints, entries = self._story, self._paints, []
        scenes = paints.by == "scene"
        if story.timeline.total > 1:
            entries = [self._state("new", True, scenes), self._state("carried over", False, scenes)]
            last = "stays on (all others leave)" if scenes else "about to leave"
            entries.append(self._state(last, False, not scenes, edge=False))
        if story.has_dots:
            radius = round(1.7 * paints.line, 2)
            entries.append(
                self._entry([Mark(radius, 0, radius, paints.absent)], 2 * radius, "absent")
            )
        if story.source.crossings:
            arm, paint = round(0.45 * self._size, 2), paints.edge(False)
            arms = [Line(((0, -y), (2 * arm, y)), paint) for y in (arm, -arm)]
            count = story.source.crossings
            words = f"crossing ({count:,} in all)" if count > 1 else "the one crossing"
            entries.append(self._entry([paints.crossing(arm, 0), *arms], 2 * arm, words))
        return entries

    def _state(self, words: str, new: bool, leaving: bool, edge: bool = True) -> _Entry:
        radius = _RADIUS * self._size
        body, extras = self._paints.vertex(radius, new, leaving)
        reach = max(mark.radius for mark in (body, *extras))
        x = round(radius + (0.85 if edge else 0.1) * self._size, 2)
        stub = [Line(((0, 0), (x, 0)), self._paints.edge(new))] if edge else []
        marks = [mark.moved(x, 0) for mark in (*extras, body)]
        return self._entry([*stub, *marks], x + reach + 0.1 * radius, words)

    def _colors(self) -> list[_Entry]:
        coloring, radius = self._story.coloring, round(_RADIUS * self._size, 2)
        if not coloring.title:
            return []
        entries = [self._entry([], 0, f"{coloring.title}:")]
        if coloring.ends:
            entries.append(self._ramp(*coloring.ends))
        for name, fill, outline in coloring.categories:
            paint = Paint("swatch", fill, self._story.theme.outline, self._paints.width(1))
            entries.append(self._entry([Mark(radius, 0, radius, paint, outline)], 2 * radius, name))
        return entries

    def _ramp(self, low: str, high: str) -> _Entry:
        start, half = self._entry([], 0, low), round(0.35 * self._size, 2)
        left = start.width + 0.4 * self._size
        right = round(left + min(_RAMP * self._size, self._width / 3), 2)
        shapes = list(start.shapes)
        for step in range(_RAMP_STEPS):  # each runs to the end, so no seam shows between two
            x = round(left + (right - left) * step / _RAMP_STEPS, 2)
            paint = Paint("ramp", along(self._story.theme.ramp, step / (_RAMP_STEPS - 1)))
            shapes.append(Line(((x, -half), (right, -half), (right, half), (x, half)), paint, True))
        return self._entry(shapes, right, high)

    def _entry(self, symbol: Sequence[Shape], width: float, words: str) -> _Entry:
        story, size = self._story, self._size
        x = width + 0.4 * size if symbol else 0
        words = shorten(words, (self._width - x) / size, story.labels.face.width)
        text = story.caption(x, 0.36 * size, words, size, Paint("legend", story.theme.muted))
        return _Entry((*symbol, text), x + text.width)
