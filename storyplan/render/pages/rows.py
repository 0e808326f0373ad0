"""Laying a sheet out as rows of cropped panels, each of its own size and all at one scale."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from storyplan.render.pages.crop import Contents
from storyplan.render.pages.grid import GAP, Cell, Layout
from storyplan.render.pages.headings import OVERVIEW, PAD, Headings
from storyplan.render.picture import Point

LOCATOR = (4.2, 2.1)  # em: the room for it, right of a panel's heading
_HEAD = 2.9  # em: at least this much is kept above the drawing, for the locator
_TRIES = 5  # fits of the labels; each one that overflows is followed by a smaller scale
_SHRINKING = 0.95
_OVERVIEW_SHARE = 0.3  # of the page's width, at least
_SCALE_STEP, _SCALES, _NEAR_THE_TOP = 0.98, 150, 12  # finer steps fill a page better, but slowly
_LONGEST_SPACING = 6.0  # em between neighbours; beyond it a larger scale only spends paper

Row = list[Cell]


def head_height(headings: Headings, width: float, em: float) -> float:
    return max(_HEAD * em, headings.height(width - LOCATOR[0] * em))


class Rows:
    """Packs panels, in their order, into rows of this width."""

    def __init__(self, headings: Headings, em: float, overview: bool, width: float) -> None:
        self._headings, self._em, self._gap = headings, em, GAP * em
        self._overview, self._width = overview, width
        self._narrowest = min(width, headings.least_width() + LOCATOR[0] * em)

    def enlarged(
        self, contents: Contents, height: float, text: float, least: float
    ) -> Layout | None:
        """The largest scale above `least` at which all panels fit one page. `text` is the size
        of the largest labels."""
        scale = math.inf
        for _ in range(_TRIES):
            scale = min(_SHRINKING * scale, self._largest_scale(contents, height, text))
            if scale <= least:
                return None
            contents = contents.at_scale(scale, text)
            layout = self.as_fitted(contents, height)
            if len(layout.pages) == 1 and self._length(contents, contents.fit.scale) <= height:
                return layout
        return None

    def as_fitted(self, contents: Contents, height: float) -> Layout:
        """At the scale that the drawing has, on as many pages as that takes."""
        pages: list[list[Cell]] = []
        top = math.inf
        for row in self._rows(self._sizes(contents, contents.fit.scale), contents):
            if not pages or top + row[0].height > height:
                pages.append([])
                top = 0.0
            pages[-1] += [cell._replace(y=top) for cell in row]
            top += row[0].height + self._gap
        return Layout(contents.fit, pages, cropped=True)

    def holds(self, contents: Contents, height: float) -> bool:
        """Whether each panel fits a page, at the scale that the drawing has."""
        sizes = self._sizes(contents, contents.fit.scale)
        return all(wide <= self._width + 0.01 and tall <= height for wide, tall in sizes)

    def _largest_scale(self, contents: Contents, height: float, text: float) -> float:
        """A larger scale can pack better than a smaller one, so all are tried from the top."""
        room = self._width - 2 * PAD * self._em - contents.margins[:, 0]
        widest = float((room / np.maximum(contents.spans[:, 0], 1e-9)).min())
        wanted = max(_LONGEST_SPACING / contents.styled.geometry.spacing, 1.0)
        top = min(widest, max(wanted, contents.styled.fitter.wanted_scale) * text)
        scales = [top * _SCALE_STEP**k for k in range(_SCALES)]
        if self._length(contents, top) <= height:  # room to spare, so take the tightest packing
            return min(scales[:_NEAR_THE_TOP], key=lambda s: self._length(contents, s) / s)
        return next((scale for scale in scales if self._length(contents, scale) <= height), 0.0)

    def _length(self, contents: Contents, scale: float) -> float:
        sizes = self._sizes(contents, scale)
        if max(width for width, _ in sizes) > self._width + 0.01:
            return math.inf
        return sum(row[0].height + self._gap for row in self._rows(sizes, contents)) - self._gap

    def _sizes(self, contents: Contents, scale: float) -> list[Point]:
        """Of the panels, with their borders and headings."""
        em, drawn = self._em, contents.spans * scale + contents.margins
        if self._overview:  # as large as the largest panel
            shape = np.maximum([contents.fit.width, contents.fit.height], 1)
            wide = math.sqrt(drawn.prod(axis=1).max() * shape[0] / shape[1])
            wide = min(max(wide, _OVERVIEW_SHARE * self._width), self._width - 2 * PAD * em)
            drawn = np.vstack([shape * wide / shape[0], drawn])
        widths = np.maximum(drawn[:, 0] + 2 * PAD * em, self._narrowest).tolist()
        return [
            (width, tall + head_height(self._headings, math.floor(width), em) + PAD * em)
            for width, tall in zip(widths, drawn[:, 1].tolist(), strict=True)
        ]

    def _rows(self, sizes: Sequence[Point], contents: Contents) -> list[Row]:
        """The breaks that take the least height, found as a typesetter breaks lines."""
        most = contents.styled.style.columns or len(sizes)
        best = [(0.0, 0)]  # for each number of panels: their height, and where the last row starts
        for end in range(1, len(sizes) + 1):
            options, wide, tall = list[tuple[float, int]](), -self._gap, 0.0
            for start in reversed(range(max(0, end - most), end)):
                wide, tall = wide + sizes[start][0] + self._gap, max(tall, sizes[start][1])
                if options and wide > self._width:
                    break
                options.append((best[start][0] + tall + self._gap, start))
            best.append(min(options, key=lambda option: option[0]))
        rows, end = [], len(sizes)
        while end:
            rows.append(self._justified(sizes, range(best[end][1], end)))
            end = best[end][1]
        return rows[::-1]

    def _justified(self, sizes: Sequence[Point], members: range) -> Row:
        taken = sum(sizes[k][0] + self._gap for k in members) - self._gap
        spare, tall = (self._width - taken) / len(members), max(sizes[k][1] for k in members)
        row, x = [], 0.0
        for k in members:
            row.append(Cell(k + OVERVIEW * self._overview, x, 0.0, sizes[k][0] + spare, tall))
            x += row[-1].width + self._gap
        return row
