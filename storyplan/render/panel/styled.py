"""What all pictures of one story start from, before any size is chosen."""

from __future__ import annotations

from typing import Literal, NamedTuple

import numpy as np

from storyplan.core.edge_story import EdgeStory
from storyplan.core.story import Story
from storyplan.progress import notices
from storyplan.render.labels.labelling import Texts
from storyplan.render.labels.measure import MeasuredLabels, Wording, edge_wordings, vertex_wordings
from storyplan.render.panel.boxes import BoxSizes
from storyplan.render.panel.fit import Content
from storyplan.render.panel.geometry import Geometry
from storyplan.render.panel.regions import islands
from storyplan.render.panel.scale import MOST_BESIDE, Area, Fit, Fitter, Priorities, price
from storyplan.render.panel.timeline import Timeline
from storyplan.render.picture import POLYGONS, Paint, Text
from storyplan.render.style import Style
from storyplan.render.style.appearance import Appearance
from storyplan.render.style.figure import merged, warn_of_undrawn
from storyplan.render.style.paints import Cues, Paints, line_width, ring_gap
from storyplan.render.style.theme import load_theme
from storyplan.render.style.values import Elements
from storyplan.render.text.cleaning import clean
from storyplan.render.text.rich import RichText, one_line

Unit = Literal["px", "pt"]
MM = 72 / 25.4
_MOST_PARTLY_NAMED = 400  # vertices: among more, the few names that fit tell little


class Medium(NamedTuple):
    """The least sizes that can be read on a screen, or on paper."""

    smallest_text: float
    thinnest_line: float


MEDIA = {"px": Medium(9.0, 0.5), "pt": Medium(6.1, 0.31)}


class StyledStory:
    """A plan or an edge story with its style applied, cut by step or by scene.

    `style` has the story's own choices merged in. A `partial` story is a piece of the user's
    graph, which may lack what the options name.
    """

    def __init__(
        self, source: Story, style: Style, unit: Unit, by: str, partial: bool = False
    ) -> None:
        self.source, self.unit, self.medium = source, unit, MEDIA[unit]
        self.style = style = merged(style, source)
        self.theme = load_theme(style.theme)
        self.font = None if style.font is None else str(style.font)
        self.name = clean(str(source.name))
        self.title = "" if style.bare else one_line(style.title or "", bool(style.math))
        self.elements = Elements.of_story(source, partial)
        self.appearance = Appearance(self.elements, style, self.theme, source.groups)
        parts = islands(source)
        self._groups = [part for _, part in parts]
        self.region_styles = [self.appearance.groups[k] for k, _ in parts]
        self.labels = MeasuredLabels(vertex_wordings(self.elements, style), style)
        self.timeline = Timeline(source, style.by or by, asked=style.by is not None)
        self.geometry = Geometry(source, self.timeline, self._groups)
        self._boxed = bool(source.boxes) or self.appearance.has_boxes
        self.cues = self._cues()
        self.content = self._content()
        self.fitter = Fitter(self.content, self._priorities())
        self._warn_of_what_is_lost()

    @property
    def has_dots(self) -> bool:
        return self.source.layout != "stage" and self.timeline.total > 1

    def sizes(self, largest: float) -> list[float]:
        """The sizes of labels to try, from the largest down to the least that can be read."""
        if self.style.font_size:
            return [self.style.font_size]
        least = self.medium.smallest_text
        count = max(1, round(np.log(max(largest, least) / least) / np.log(1.13)))
        sizes = np.geomspace(max(largest, least), least, count + 1).round(1)
        return list(dict.fromkeys(sizes.tolist()))

    def best_in(self, area: Area) -> Fit:
        """The best fit in this area, with labels of its size or smaller."""
        sizes = self.sizes(area.size)
        return self.fitter.best({area._replace(size=s): price(1, sizes[0] / s) for s in sizes})

    def paints(self, size: float, radius: float) -> Paints:
        """The paints that suit labels of this size and vertices of this radius."""
        line, thinnest = line_width(size, radius) * self.theme.line_width, self.medium.thinnest_line
        return Paints(
            self.theme, self.timeline.by, self.cues, line, thinnest, ring_gap(size, radius)
        )

    def caption(self, x: float, y: float, text: str, size: float, paint: Paint) -> Text:
        if self.style.math and not isinstance(text, RichText):
            text = one_line(text, math=True)
        width = round(self.labels.face.width(text) * size, 2)
        return Text(round(x, 2), round(y, 2), (text,), size, width, paint)

    def steps(self, index: int) -> str:
        """What a panel holds, in a few words."""
        first, last = self.timeline[index]
        if self.cues.edges_lead and self.timeline.by == "scene":
            arrivals = self.geometry.edge_steps[:, 0]
            count = int(((first <= arrivals) & (arrivals <= last)).sum())
            return f"{count:,} {'new ' * bool(index)}edge{'s' * (count != 1)}"
        if first > last:
            return "no steps"
        return f"step {first}" if first == last else f"steps {first}–{last}"

    def warn_of_crowding(self, fit: Fit, where: str, room: str) -> None:
        """Say what did not fit. `room` is the option that gives more of it."""
        least = min(self.medium.smallest_text, fit.area.size)
        if fit.size < 0.98 * least:
            notices.warning(
                f"the labels in {where} are only {fit.size:.1f} {self.unit}, so that their boxes "
                f"stay apart: try {room}"
            )
        if self.appearance.has_boxes and not fit.boxed:
            notices.warning(f"the boxes do not fit {where} and are drawn as markers: try {room}")
        if not fit.missing:
            return
        count, options = len(self.geometry), [room]
        if count > MOST_BESIDE and self.style.label is None and not self.has_dots:
            options.insert(0, "--label label")
        if self.cues.edges_lead or self.source.layout == "given":
            options += ["--crop"] * (not self.style.crop and not self.style.paper)
        else:
            options += ["--by step"] * (self.timeline.by == "scene" and count <= 1_000)
            options += ["--layout stage"] * (self.source.layout != "stage")
        options.append("a smaller --font-size")
        placed = sum(label < count for label in fit.spots) + fit.inside.sum()
        edges_only = placed == self.labels.given.sum()
        some = f"{fit.missing:,} of the" if placed else "the"
        notices.warning(
            f"{some} {'edge ' * bool(edges_only)}labels do not fit {where} and are left out: try "
            f"{', '.join(options)}, or say --{'edge-' * bool(edges_only)}label none"
        )

    def _priorities(self) -> Priorities:
        style, count = self.style, len(self.geometry)
        named = not any(self.labels.short) and count <= _MOST_PARTLY_NAMED
        return Priorities(
            growth=self.theme.vertex_size,
            all_labels=style.label is not None,
            some_labels=named and (self.source.layout == "given" or self.cues.edges_lead),
            exact_size=bool(style.font_size),
            own_boxes=self.appearance.has_boxes,
            in_print=style.paper is not None and self.unit == "pt",
        )

    def _cues(self) -> Cues:
        vertices, edges = set(self.appearance.vertices), set(self.appearance.edges)
        edges_lead = isinstance(self.source, EdgeStory)
        steps = self.timeline.by == "step" and not edges_lead
        filled = any(own.fill for own in vertices)
        # In an edge story's scene, or a diagram's, rings would stand around nearly every vertex.
        rings_help = self.timeline.total > 1 and (steps or not (edges_lead or self._boxed))
        dashed = any(own.dash for own in vertices) or any(own.dash for own in edges)
        return Cues(
            steps=steps,
            tinted=not filled,
            ringed=filled and rings_help,
            badges=dashed if steps else any(own.width != 1 for own in vertices),
            inked=any(own.stroke for own in edges) or (filled and (edges_lead or self._boxed)),
            weighted=len({own.width for own in edges}) > 1,
            edges_lead=edges_lead,
        )

    def _content(self) -> Content:
        source, style, own = self.source, self.style, self.appearance.vertices
        names = [Wording(group.label) for group in self._groups]
        edge_labels = MeasuredLabels(edge_wordings(self.elements, style), style)
        return Content(
            self.geometry,
            Texts(self.labels, edge_labels, MeasuredLabels(names, style)),
            BoxSizes(source, self.geometry, self.labels, own) if self._boxed else None,
            np.array([each.size for each in own]),
            np.array([POLYGONS[e.outline][2] if e.outline in POLYGONS else 1.0 for e in own]),
            self.cues.ringed or any(each.highlighted for each in own),
            source.layout != "stage",
            self.medium.smallest_text,
        )

    def _warn_of_what_is_lost(self) -> None:
        scales = (self.appearance.fills, self.appearance.strokes)
        names = [name for scale in scales if scale for name, _ in scale.categories]
        lines = (line for labels in self.content.texts for own in labels.lines for line in own)
        self.labels.face.warn_of_missing([*lines, *names, self.title, *self.style.caption])
        warn_of_undrawn(self.source, list(self.appearance.unread))
