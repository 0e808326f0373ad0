"""The legend: what the marks mean, and what colours, sizes and widths stand for."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from storyplan.render.panel.overview import MOST_TOLD_APART, OverviewKey
from storyplan.render.panel.styled import StyledStory
from storyplan.render.picture import OUTLINES, BoxShape, Line, Mark, Paint, Shape
from storyplan.render.style.appearance import DASHES, PLAIN_VERTEX, THINNEST_BY_DATA, EdgeStyle
from storyplan.render.style.colors import along, contrast
from storyplan.render.style.marks import VertexMarks
from storyplan.render.style.paints import Age, Body
from storyplan.render.style.scales import ColorScale, Swatch
from storyplan.render.text.rich import RichText, one_line
from storyplan.render.text.wrap import shorten

# In em.
_ROW = 1.65
_BETWEEN = 1.3
_RADIUS = 0.42
_LEAST_RADIUS = 0.34  # of the sample of the smallest size
_STUB = 1.9  # the length of a sample edge
_RAMP = 7.0
_RAMP_STEPS = 16
_STRONG_FILL = 1.5  # contrast with the background: a weaker fill looks hollow
_MOST_GROUPS = 24


class _Item(NamedTuple):
    """Shapes around the level y = 0, starting at x = 0.

    One whose sample is a box has a narrower form, `unboxed`, for where markers are drawn instead.
    """

    shapes: tuple[Shape, ...]
    width: float
    unboxed: _Item | None = None


class Legend:
    """Entries in centred rows, no wider than `width`.

    `states` explains the marks of time, and `overview` the key to an overview's edges.
    """

    def __init__(
        self,
        story: StyledStory,
        size: float,
        width: float,
        states: bool = True,
        overview: bool = False,
        lettered: bool = True,
    ) -> None:
        self._story, self._size, self._width = story, size, width
        self._paints, own = story.paints(size, size), story.appearance
        self._rows: list[list[_Item]] = []
        if story.style.legend and not story.style.bare:
            self._add(self._states() if states else [])
            self._add(self._key(OverviewKey(story, lettered)) if overview else [])
            scales = [self._colors(own.fills, self._fill_sample, "colour"), self._sizes()]
            scales += [
                self._colors(own.strokes, self._stroke_sample, "edge colour"),
                self._widths(),
            ]
            for entries in (*scales, self._groups()):
                self._add(entries)
        self.height = sum(map(self._row_height, self._rows))

    def shapes(self, middle: float, top: float, boxed: bool = True) -> tuple[Shape, ...]:
        """`boxed` is false where the drawing has no room for its boxes."""
        shapes: list[Shape] = []
        for entries in self._rows:
            row = entries if boxed else [entry.unboxed or entry for entry in entries]
            x, y = middle - self._row_width(row) / 2, top + self._row_height(row) / 2
            top += self._row_height(row)
            for entry in row:
                shapes += [shape.moved(round(x, 2), round(y, 2)) for shape in entry.shapes]
                x += entry.width + _BETWEEN * self._size
        return tuple(shapes)

    def _add(self, entries: list[_Item]) -> None:
        """On rows of their own, unless all fit beside the last ones."""
        beside = [*self._rows[-1], self._divider(), *entries] if self._rows and entries else []
        if beside and self._row_width(beside) <= self._width:
            self._rows[-1] = beside
        else:
            self._rows += self._flow(entries)

    def _divider(self) -> _Item:
        half = round(0.55 * self._size, 2)
        paint = Paint("legend divider", None, self._story.theme.faint, self._paints.width(0.9))
        return _Item((Line(((0, -half), (0, half)), paint),), 0)

    def _row_height(self, row: Sequence[_Item]) -> float:
        marks = (shape.radius for entry in row for shape in entry.shapes if isinstance(shape, Mark))
        return max(_ROW * self._size, 2.2 * max(marks, default=0))

    def _row_width(self, row: Sequence[_Item]) -> float:
        return sum(entry.width for entry in row) + _BETWEEN * self._size * (len(row) - 1)

    def _flow(self, entries: list[_Item]) -> list[list[_Item]]:
        """The fewest rows, of like lengths."""
        rows = self._fill(entries, self._width)
        for share in (0.9, 0.8, 0.7, 0.6):
            if len(rows) > 1 and len(even := self._fill(entries, share * self._width)) == len(rows):
                rows = even
        return rows

    def _fill(self, entries: list[_Item], width: float) -> list[list[_Item]]:
        rows: list[list[_Item]] = []
        for entry in entries:
            if not rows or self._row_width([*rows[-1], entry]) > width:
                rows.append([])
            rows[-1].append(entry)
        return rows

    def _states(self) -> list[_Item]:
        story, paints, entries = self._story, self._paints, []
        steps = story.cues.steps
        if story.timeline.total > 1:
            entries = [
                self._state("new", "new", not steps),
                self._state("carried over", "carried", not steps),
            ]
            last = "about to leave" if steps else "stays on (all others leave)"
            if story.cues.edges_lead:
                entries.append(self._state("more edges to come", "new", False, edge=False))
            else:
                entries.append(self._state(last, "carried", steps, edge=False))
        if story.has_dots:
            radius = round(1.7 * paints.line, 2)
            entries.append(
                self._entry([Mark(radius, 0, radius, paints.absent)], 2 * radius, "absent")
            )
        if story.source.crossings:
            arm, paint = round(0.45 * self._size, 2), paints.edge("plain")
            arms = [Line(((0, -y), (2 * arm, y)), paint) for y in (arm, -arm)]
            count = story.source.crossings
            words = f"crossing ({count:,} in all)" if count > 1 else "the one crossing"
            entries.append(self._entry([paints.crossing(arm, 0), *arms], 2 * arm, words))
        return entries

    def _state(self, words: str, age: Age, leaving: bool, edge: bool = True) -> _Item:
        radius, blank = round(_RADIUS * self._size, 2), Paint("")
        marker = self._sample(Mark(0, 0, radius, blank), words, age, leaving, edge)
        if not self._story.appearance.has_boxes:
            return marker
        box = BoxShape(0, 0, 3.2 * radius, 2 * radius, blank, "rounded")
        return self._sample(box, words, age, leaving, edge)._replace(unboxed=marker)

    def _sample(self, body: Body, words: str, age: Age, leaving: bool, edge: bool) -> _Item:
        paints, own = self._paints, PLAIN_VERTEX
        fills = self._story.appearance.vertex_fills
        strong = any(contrast(fill, paints.theme.background) > _STRONG_FILL for fill in fills)
        if strong and paints.recedes("carried") and isinstance(body, Mark):
            own = own._replace(fill=paints.theme.edge)  # a fill must be there to be seen to fade
        body, extras = VertexMarks(paints).vertex(body, age, leaving, own)
        x = round(body.radius + (0.85 if edge else 0.1) * self._size, 2)
        stub = [Line(((0, 0), (x, 0)), self._paints.edge(age))] if edge else []
        marks = [mark.moved(x, 0) for mark in (*extras, body)]
        width = max(mark.bounds[2] for mark in marks) + 0.1 * _RADIUS * self._size
        return self._entry([*stub, *marks], width, words)

    def _key(self, key: OverviewKey) -> list[_Item]:
        if len(key.used) < 2:
            return []
        note = [self._words("(only the overview has crossings)")] * (
            not self._story.source.crossings
        )
        names = [key.names[part] for part in key.used]
        paints = [key.paint(part, self._paints) for part in key.used]
        if not (key.colored or key.dashed):
            told = f"overview: {names[0]}, {names[1]}… name an edge's {key.unit}"
            return [self._words(told), *note] if key.named else note
        if len(names) > MOST_TOLD_APART:
            samples = [self._ramp([p.stroke or "" for p in paints], names[0], names[-1])]
        else:
            samples = [self._stub(paint, name) for paint, name in zip(paints, names, strict=True)]
        return [*self._titled(f"overview, edges of {key.unit}", samples), *note]

    def _colors(
        self, scale: ColorScale | None, sample: Callable[[str, Swatch | None], _Item], untitled: str
    ) -> list[_Item]:
        if scale is None:
            return []
        ramp = [self._ramp(scale.ramp, *scale.ends)] if scale.ramp else []
        samples = ramp + [sample(*each) for each in scale.categories]
        return self._titled(scale.title or untitled, samples)

    def _fill_sample(self, name: str, swatch: Swatch | None) -> _Item:
        fill, variant = swatch or (self._story.theme.vertex, 0)
        return self._dot(_RADIUS, fill, OUTLINES[variant], name)

    def _stroke_sample(self, name: str, swatch: Swatch | None) -> _Item:
        stroke, variant = swatch or (self._story.theme.edge, 0)
        own = EdgeStyle(stroke, width=1.6, dash=DASHES[variant])
        return self._stub(self._paints.edge("plain", own), name)

    def _sizes(self) -> list[_Item]:
        if (scale := self._story.appearance.sizes) is None:
            return []
        fill = self._story.theme.vertex
        dots = [
            self._dot(_LEAST_RADIUS * size, fill, "circle", name) for name, size in scale.samples
        ]
        return self._titled(scale.title or "size", dots)

    def _widths(self) -> list[_Item]:
        if (scale := self._story.appearance.widths) is None:
            return []
        stubs = [
            self._stub(self._paints.edge("new", EdgeStyle(width=THINNEST_BY_DATA * factor)), name)
            for name, factor in scale.samples
        ]
        return self._titled(scale.title or "width", stubs)

    def _groups(self) -> list[_Item]:
        """On a stage, where a group has no one place for its name."""
        story, side = self._story, round(2.2 * _RADIUS * self._size, 2)
        names = story.content.texts.groups.lines
        if story.content.regions or len(names) > _MOST_GROUPS:
            return []
        return [
            self._entry(
                [BoxShape(side / 2, 0, side, side, self._paints.region(own), "rounded")],
                side,
                lines[0],
            )
            for own, lines in zip(story.region_styles, names, strict=True)
            if lines
        ]

    def _titled(self, title: str, entries: list[_Item]) -> list[_Item]:
        return [self._words(f"{title}:"), *entries] if entries else []

    def _dot(self, radius: float, fill: str, outline: str, words: str) -> _Item:
        radius = round(radius * self._size, 2)
        paint = Paint("swatch", fill, self._story.theme.outline, self._paints.width(1))
        return self._entry([Mark(radius, 0, radius, paint, outline)], 2 * radius, words)

    def _stub(self, paint: Paint, words: str) -> _Item:
        length = round(_STUB * self._size, 2)
        return self._entry([Line(((0, 0), (length, 0)), paint)], length + paint.width / 2, words)

    def _ramp(self, colors: Sequence[str], low: str, high: str) -> _Item:
        start, half = self._words(low), round(0.35 * self._size, 2)
        left = start.width + 0.4 * self._size
        right = round(left + min(_RAMP * self._size, self._width / 3), 2)
        shapes = list(start.shapes)
        for step in range(_RAMP_STEPS):  # each runs to the end, so no seam shows between two
            x = round(left + (right - left) * step / _RAMP_STEPS, 2)
            paint = Paint("ramp", along(colors, step / (_RAMP_STEPS - 1)))
            shapes.append(Line(((x, -half), (right, -half), (right, half), (x, half)), paint, True))
        return self._entry(shapes, right, high)

    def _words(self, words: str) -> _Item:
        return self._entry([], 0, words)

    def _entry(self, symbol: Sequence[Shape], width: float, words: str) -> _Item:
        story, size = self._story, self._size
        x = width + 0.4 * size if symbol else 0
        if not isinstance(words, RichText):
            words = one_line(words, bool(story.style.math))
        words = shorten(words, (self._width - x) / size, story.labels.face.width)
        text = story.caption(x, 0.36 * size, words, size, Paint("legend", story.theme.muted))
        return _Item((*symbol, text), x + text.width)
