"""Laying a sheet out as a grid of equal panels: on paper, in a given size, or as it needs."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from storyplan.errors import InputError
from storyplan.render.pages.defaults import turns
from storyplan.render.pages.headings import OVERVIEW, PAD, Headings
from storyplan.render.panel.scale import Area, Fit, price
from storyplan.render.panel.styled import StyledStory

# In em of the captions.
GAP = 0.5  # between panels
NARROWEST = 9.0  # panel on paper
_LOWEST = 4.0  # drawing on paper
_LEAST_ROOM = 3.0  # a panel that the user's options make narrower holds no drawing

_LABELS_ON_PAPER = 7.6  # pt, at most: larger ones would outshout the paper's own text
_LABELS_ON_SCREEN = 12.0  # px
_SMALL_FIGURE = 0.25  # of a page; less paper than this is no gain, so larger panels win
_PAPER_WEIGHT = 0.6  # within one page, room for the labels matters more than paper saved
_SCREEN_WEIGHT = 2.5  # a viewer shrinks a large sheet to its screen, and the labels with it
_SECOND_PAGE = 1.8  # a figure that runs over a page counts as this much more paper
_TURNING = 1.25  # a turned drawing must save this much paper
_ENOUGH_ROOM = 0.85  # of the scale at which all labels are at ease
_SAFE_ROOM = 1.3  # the same, where there are so many labels that they are placed only once
_MANY_LABELS = 400
_NEARLY = 0.95
_SCREEN_SHAPE = 1.5  # of a sheet whose size is free
_EMPTY_CELLS = 3.0  # what their share costs, against the logarithm of a worse shape


class Cell(NamedTuple):
    """Where a panel stands, from the top left corner of its page's panels."""

    panel: int
    x: float
    y: float
    width: float
    height: float


@dataclass(frozen=True)
class Layout:
    """The drawing's fit, and the cells of each page."""

    fit: Fit
    pages: list[list[Cell]]
    cropped: bool = False


class Grids:
    """The grids for a story's panels. `width` and `height` are the room for them on one page."""

    def __init__(self, styled: StyledStory, headings: Headings, em: float, overview: bool) -> None:
        self._styled, self._headings, self._em, self._gap = styled, headings, em, GAP * em
        self._panels = [OVERVIEW] * overview + list(range(len(styled.timeline)))
        self._count = len(self._panels)

    def on_paper(self, width: float, height: float, one_page: bool | None) -> Layout | None:
        """The least paper on which the labels fit: on one page, on several, or on either."""
        styled, em = self._styled, self._em
        sizes = styled.sizes(_LABELS_ON_PAPER)
        narrowest = max(NARROWEST * em, self._headings.least_width())
        prices, columns_of = {}, {}
        for columns, turned, size in product(self._columns(width, narrowest), turns(styled), sizes):
            wide, rows = self._panel_width(width, columns), math.ceil(self._count / columns)
            for per_page, length in self._pagings(wide, height, rows, size, turned):
                area = self._area(wide, (height + self._gap) / per_page - self._gap, size, turned)
                if one_page not in (None, per_page == rows) or area.height < _LOWEST * em:
                    continue
                paper = max(length, _SMALL_FIGURE * height + columns) * _overrun(length / height)
                paper **= _PAPER_WEIGHT if one_page else 1.0
                paper *= _TURNING**turned * rows * columns / self._count
                prices[area], columns_of[area] = price(paper, sizes[0] / size), columns
        if not prices:
            return None
        if one_page or len(styled.geometry) > _MANY_LABELS:
            prices = self._promising(prices, _ENOUGH_ROOM if one_page else _SAFE_ROOM)
        fit = styled.fitter.best(prices)
        columns = columns_of[fit.area]
        wide = self._panel_width(width, columns)
        # A label may pass its area by a hair, which the padding takes and a page must not pay for.
        tall = max(min(fit.height, fit.area.height), 2 * em) + self._around(wide)
        return self._layout(fit, columns, wide, tall, height)

    def in_size(self, width: float, height: float, text: float) -> Layout:
        """The largest panels that fit, with labels up to the size `text`."""
        styled, em = self._styled, self._em
        options = []
        for columns, turned in product(self._columns(width, _LEAST_ROOM * em), turns(styled)):
            wide = self._panel_width(width, columns)
            tall = (height + self._gap) / math.ceil(self._count / columns) - self._gap
            area = self._area(wide, tall, text, turned)
            if area.height > em:
                scale = min(area[:2] / (styled.fitter.extent(turned) + 0.01)) / _TURNING**turned
                options.append((float(scale), -columns, wide, tall, area))
        if not options:
            raise InputError(
                f"a sheet of {self._count:,} panels does not fit --size "
                f"{'x'.join(map(str, styled.style.size or ()))}: give a larger one, or none"
            )
        _, columns, wide, tall, area = max(options)
        return self._layout(styled.best_in(area), -columns, wide, tall)

    def freely(self) -> Layout:
        """Panels just large enough for the labels, in a sheet about as wide as a screen's shape."""
        styled, em = self._styled, self._em
        size, turned = styled.style.font_size or _LABELS_ON_SCREEN, turns(styled)[0]
        sides = self._free_sides(size)
        tries = [(side, size) for side in sides] + [(sides[-1], s) for s in styled.sizes(size)]
        prices = {
            Area(side, side, text, turned): price(side**_SCREEN_WEIGHT, size / text)
            for side, text in tries
        }
        fit = styled.fitter.best(prices)
        wide = math.ceil(max(fit.width + 4 * PAD * em, self._headings.least_width()))
        tall = math.ceil(fit.height + self._around(wide) + PAD * em)
        columns = styled.style.columns or _screen_columns(self._count, wide / tall)
        return self._layout(fit, min(columns, self._count), wide, tall)

    def _promising(self, prices: dict[Area, float], enough: float) -> dict[Area, float]:
        """Placing labels is slow, so where room is short only the roomiest areas are tried."""
        fitter = self._styled.fitter
        ease = {area: fitter.scale(area) / area.size for area in prices}
        least = _NEARLY * min(max(ease.values()), enough * fitter.wanted_scale)
        return {area: cost for area, cost in prices.items() if ease[area] >= least}

    def _free_sides(self, size: float) -> list[float]:
        """The sides to try for a drawing, in px. Many panels must each be smaller."""
        styled, root = self._styled, math.sqrt(self._count)
        for_labels = (0.7 * styled.fitter.wanted_scale + 2) * size
        most = max(320, min(1500, 9000 / root))
        if styled.source.boxes:  # their text shrinks with the drawing, so no label can give way
            most = max(most, min(for_labels / 0.7, 12_000 / root))
        least = min(most, max(200, 640 / root, 50 * math.sqrt(len(styled.geometry)), for_labels))
        return [*(least * 1.2**k for k in range(12) if least * 1.2**k < 0.9 * most), most]

    def _pagings(
        self, wide: float, height: float, rows: int, size: float, turned: bool
    ) -> Iterator[tuple[int, float]]:
        """The rows that a page may hold, each with the length of paper that all rows then take:
        all on one page, at the drawing's own height, and cut down so that one more fits."""
        fitter, page = self._styled.fitter, height + self._gap
        scale = fitter.scale(self._area(wide, height, size, turned))
        own = fitter.extent(turned)[1] * scale + 2 * size + self._around(wide) + self._gap
        yield rows, min(rows * own, height)
        fitting = max(1, int(page / own))
        for count in range(max(1, fitting), min(rows, fitting + 2)):
            yield count, height * rows / count

    def _columns(self, width: float, narrowest: float) -> range:
        asked = self._styled.style.columns
        if not asked:
            most = int((width + self._gap) / (narrowest + self._gap))
            return range(1, max(1, min(self._count, most)) + 1)
        columns = min(asked, self._count)
        if self._panel_width(width, columns) < _LEAST_ROOM * self._em:
            raise InputError(f"--columns {asked} leaves no room for a drawing: ask for fewer")
        return range(columns, columns + 1)

    def _panel_width(self, width: float, columns: int) -> float:
        return (width + self._gap) / columns - self._gap

    def _around(self, wide: float) -> float:
        """The height of a panel that is not the drawing's."""
        return self._headings.height(wide) + PAD * self._em

    def _area(self, wide: float, tall: float, size: float, turned: bool) -> Area:
        return Area(wide - 2 * PAD * self._em, tall - self._around(wide), size, turned)

    def _layout(
        self, fit: Fit, columns: int, wide: float, tall: float, page: float | None = None
    ) -> Layout:
        across, down = wide + self._gap, tall + self._gap
        rows = max(1, int((page + self._gap + 0.1) / down)) if page else self._count
        pages = [
            [
                Cell(panel, k % columns * across, k // columns * down, wide, tall)
                for k, panel in enumerate(self._panels[start : start + rows * columns])
            ]
            for start in range(0, self._count, rows * columns)
        ]
        return Layout(fit, pages)


def _overrun(pages: float) -> float:
    """How many times its paper a sheet of this length costs an author. A third and a fourth
    page cost more still; a longer sheet is no figure for a paper, and its labels come first."""
    return _SECOND_PAGE * min(max(pages / 2, 1), 2) if pages > 1 else 1.0


def _screen_columns(count: int, aspect: float) -> int:
    """The columns that leave few cells empty in a sheet of a screen's shape."""

    def cost(columns: int) -> float:
        rows = math.ceil(count / columns)
        shape = abs(math.log(columns * aspect / rows / _SCREEN_SHAPE))
        return shape + _EMPTY_CELLS * (rows * columns / count - 1)

    return min(range(1, count + 1), key=cost)
