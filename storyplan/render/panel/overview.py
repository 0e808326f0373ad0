"""The overview's key: how an edge tells which panel first holds it.

Colours run from dark to light, so their order survives greyscale. Where edges are few each also
bears its panel's letter, and where they are many, panels differ in their dashes.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from storyplan.render.labels.measure import MeasuredLabels, edge_wordings
from storyplan.render.picture import Paint
from storyplan.render.style.appearance import DASHES, PLAIN_EDGE, EdgeStyle
from storyplan.render.style.colors import along, contrast
from storyplan.render.style.paints import Paints
from storyplan.render.style.theme import Theme

if TYPE_CHECKING:
    from storyplan.render.panel.styled import StyledStory

# Edges that bear letters: where dashes would do as well, and where they would not.
_FEW_LETTERED, _MOST_LETTERED = 25, 70
MOST_TOLD_APART = 12  # panels: with more, the colours tell only early from late
_LEAST_CONTRAST = 3.2  # more prints better, and leaves the panels' colours closer
_THINNEST = 1.6  # times the medium's thinnest line: less, and a colour cannot be told
_BROKEN = {"dashed": 1.15, "dotted": 1.5}  # a line with gaps is widened to weigh as much


class OverviewKey:
    """`lettered` is for a sheet, whose panels have letters. Otherwise scenes are numbered."""

    def __init__(self, story: StyledStory, lettered: bool) -> None:
        self._story, timeline, edges = story, story.timeline, story.appearance.edges
        lasts = [timeline[i][1] for i in range(len(timeline))] if lettered else story.source.scenes
        self.names = [letters(i) if lettered else str(i + 1) for i in range(len(lasts))]
        self.unit = "panel" if lettered else "scene"
        self.part_of: list[int] = np.searchsorted(lasts, story.geometry.edge_steps[:, 0]).tolist()
        self.used = sorted(set(self.part_of))
        several = len(self.used) > 1
        self.colored = several and not any(own.stroke for own in edges)
        may_dash = not any(own.dash for own in edges) and len(self.used) <= MOST_TOLD_APART
        # A number on an edge would pass for a weight, and a letter beside a label is clutter.
        letters_read = lettered and not story.content.texts.edges.given.any()
        most = _MOST_LETTERED if len(self.used) > len(DASHES) else _FEW_LETTERED
        needed = not (may_dash or self.colored) and len(edges) <= _MOST_LETTERED
        self.named = several and (needed or (letters_read and len(edges) <= most))
        self.dashed = several and may_dash and not self.named
        self._colors = dict(zip(self.used, _spread(story.theme, len(self.used)), strict=True))

    def paint(self, part: int, paints: Paints, own: EdgeStyle = PLAIN_EDGE) -> Paint:
        paint = paints.edge("plain", own)
        if own.invisible or own.highlighted:
            return paint
        if self.colored:
            least = 0 if paints.cues.weighted else round(_THINNEST * paints.thinnest, 2)
            paint = paint._replace(stroke=self._colors[part], width=max(paint.width, least))
        if self.dashed:
            dash = DASHES[self.used.index(part) % len(DASHES)]
            factor = 1 if paints.cues.weighted else _BROKEN.get(dash or "", 1)
            width = round(paint.width * factor, 2)
            paint = paint._replace(width=width, dash=paints.dash(dash, width))
        return paint._replace(role="overview edge")

    def edge_labels(self) -> MeasuredLabels:
        """The edges' own labels, each with its panel's name."""
        story = self._story
        if not self.named:
            return story.content.texts.edges
        labels = MeasuredLabels(edge_wordings(story.elements, story.style), story.style)
        for i, (part, own) in enumerate(zip(self.part_of, story.appearance.edges, strict=True)):
            if not own.invisible:
                labels.append(
                    i,
                    f"({self.names[part]})"
                    if labels.given[i] or self.unit == "scene"
                    else self.names[part],
                )
        return labels


def letters(index: int) -> str:
    """a, b, ... z, aa, ab, ..."""
    return (letters(index // 26 - 1) if index >= 26 else "") + chr(ord("a") + index % 26)


def _spread(theme: Theme, count: int) -> list[str]:
    """Colours of the theme's ramp that show as lines, from the strongest to the faintest."""
    ramp = [along(theme.ramp, step / 48) for step in range(49)]
    ramp.sort(key=lambda color: -contrast(color, theme.background))
    usable = [c for c in ramp if contrast(c, theme.background) >= _LEAST_CONTRAST] or [theme.edge]
    return [usable[round(k * (len(usable) - 1) / max(1, count - 1))] for k in range(count)]
