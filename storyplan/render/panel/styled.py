"""What all pictures of one plan start from, before any size is chosen."""

from __future__ import annotations

from typing import Literal, NamedTuple

import numpy as np

from storyplan.core.plan import Plan
from storyplan.progress import notices
from storyplan.render.labels.measure import Labels, vertex_wordings
from storyplan.render.panel.arrange import VertexReach
from storyplan.render.panel.geometry import Geometry
from storyplan.render.panel.scale import MOST_BESIDE, Area, Fit, Fitter, price
from storyplan.render.panel.timeline import Timeline
from storyplan.render.picture import POLYGONS, Paint, Text
from storyplan.render.style import Style
from storyplan.render.style.coloring import color
from storyplan.render.style.paints import Paints, line_width, ring_gap
from storyplan.render.style.theme import load_theme
from storyplan.render.style.values import Elements
from storyplan.render.text.wrap import clean

Unit = Literal["px", "pt"]
MM = 72 / 25.4


class Medium(NamedTuple):
    """The least sizes that can be read on a screen, or on paper."""

    smallest_text: float
    thinnest_line: float


MEDIA = {"px": Medium(9.0, 0.5), "pt": Medium(6.1, 0.31)}


class StyledStory:
    """A plan with its style applied, cut by step or by scene."""

    def __init__(self, plan: Plan, style: Style, unit: Unit, by: str) -> None:
        self.source, self.style, self.unit, self.medium = plan, style, unit, MEDIA[unit]
        self.theme = load_theme(style.theme)
        self.font = None if style.font is None else str(style.font)
        self.name = clean(str(plan.name))
        attributes = {vertex: plan.attributes.get(vertex, {}) for vertex in plan.order}
        self.coloring = color(attributes, style.color_by, self.theme)
        self.labels = Labels(vertex_wordings(Elements.of_story(plan), style), style)
        self.timeline = Timeline(plan, style.by or by, asked=style.by is not None)
        # A ring marks what is new in place of the tint. A lone panel in colour needs neither.
        fills = self.coloring.fills
        self._ringed = any(fills) and (self.timeline.total > 1 or not all(fills))
        self.geometry = Geometry(plan, self.timeline)
        reach = [POLYGONS[o][2] if o in POLYGONS else 1.0 for o in self.coloring.outlines]
        marks, insist = VertexReach(np.array(reach), self._ringed), style.label is not None
        self.fitter = Fitter(self.geometry, self.labels, marks, self.theme.vertex_size, insist)
        names = [name for name, _, _ in self.coloring.categories]
        self.labels.face.warn_of_missing([*map("".join, self.labels.lines), *names])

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
        line = line_width(size, radius) * self.theme.line_width
        gap = ring_gap(size, radius) if self._ringed else 0.0
        return Paints(self.theme, self.timeline.by, line, self.medium.thinnest_line, gap)

    def caption(self, x: float, y: float, text: str, size: float, paint: Paint) -> Text:
        width = round(self.labels.face.width(text) * size, 2)
        return Text(round(x, 2), round(y, 2), (text,), size, width, paint)

    def steps(self, index: int) -> str:
        first, last = self.timeline[index]
        if first > last:
            return "no steps"
        return f"step {first}" if first == last else f"steps {first}–{last}"

    def warn_of_crowding(self, fit: Fit, where: str, room: str) -> None:
        """Say which labels were left out. `room` is the option that gives more of it."""
        if not fit.missing:
            return
        options = [room]
        if len(self.geometry) > MOST_BESIDE and self.style.label is None and not self.has_dots:
            options.insert(0, "--label label")
        if self.timeline.by == "scene" and len(self.geometry) <= 1_000:
            options.append("--by step")
        if self.source.layout != "stage":
            options.append("--layout stage")
        options.append("a smaller --font-size")
        some = "the" if not fit.spots and not fit.inside.any() else f"{fit.missing:,} of the"
        notices.warning(
            f"{some} labels do not fit {where} and are left out: try {', '.join(options)}, "
            "or say --label none"
        )
