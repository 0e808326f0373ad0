"""Choosing a sheet's layout: for a printed page, for a given size, or as large as it needs."""

from __future__ import annotations

import math
from copy import copy
from dataclasses import replace

from storyplan.errors import InputError
from storyplan.progress import notices
from storyplan.render.pages import defaults, headings
from storyplan.render.pages.crop import Contents
from storyplan.render.pages.grid import GAP, Grids, Layout
from storyplan.render.pages.headings import Headings
from storyplan.render.pages.legend import Legend
from storyplan.render.pages.paper import CAPTION_SIZE, figure_size
from storyplan.render.pages.rows import Rows
from storyplan.render.panel.scale import Area, Fit
from storyplan.render.panel.styled import StyledStory

_SCREEN_CAPTIONS = 13.0  # px
_CAPTIONS_ACROSS = 90  # em in the width of a sheet of a given size
_LARGEST_LABELS = 1.5  # over the captions, in such a sheet
_LARGEST_CAPTIONS = 1.3  # over the labels
_NARROWEST_SHEET = 20  # em, so that the legend takes few rows
_PAPER_MARGIN = 0.3  # pt: just enough for a panel's border
_LEAST_TEXT = 6.0  # pt
_LEAST_SPACING = 0.8  # em between neighbours; closer vertices cannot be told apart
# Cropping and more pages are last resorts, which must earn their place.
_CROPPING_ENLARGES = 1.1  # at least
_CROPPING_LEAVES = 0.75  # at most this share of the grid's shortfall
_PAGES_LEAVE = 0.5  # at most this share of one page's
_OVERVIEW_WORTH = 0.22  # in flaws: about a fifth of the labels struck, or far from their vertices
_AROUND_BOXES = 2.0  # em, so that what stands around the boxes does not shrink their text
_MOST_CROPPED = 40  # panels, by default; a longer sheet is easier to follow in a regular grid


class Page:
    """What all pages of a sheet share. `room` is the width and height left for the panels."""

    def __init__(
        self,
        styled: StyledStory,
        em: float,
        size: tuple[float, float],
        margin: float,
        overview: bool,
    ) -> None:
        self.styled, self.em, self.margin, self.overview = styled, em, margin, overview
        self.width, self.height = width, height = size
        self.headings = Headings(styled, em)
        small = round(max(0.92 * em, styled.medium.smallest_text), 1)
        self.legend = Legend(styled, small, width - 2 * margin, overview=overview)
        self.title, self.title_height = headings.title(styled, em, width, margin)
        taken = self.legend.height + self.title_height + em / 4
        self.room = width - 2 * margin, height - 2 * margin - taken
        self.grids = Grids(styled, self.headings, em, overview)
        self._rows = Rows(self.headings, em, overview, self.room[0])

    def cropped(self, layout: Layout) -> Layout:
        """The same drawing in cropped panels, which take less room."""
        return self._rows.as_fitted(Contents(self.styled, layout.fit), self.room[1])

    def enlarged(self, layout: Layout) -> Layout | None:
        """A larger drawing in cropped panels, on one page."""
        styled, fit = self.styled, layout.fit
        text, least = max(fit.area.size, self.em), 0.0
        if not styled.style.crop:
            text, least = styled.sizes(text)[-1], _CROPPING_ENLARGES * fit.scale
        return self._rows.enlarged(Contents(styled, fit), self.room[1], text, least)

    def with_boxes(self) -> Layout | None:
        """Cropped panels of a drawing just large enough for its boxes, if each fits a page."""
        styled, text = self.styled, self.styled.sizes(self.em)[-1]
        assert styled.content.boxes is not None
        turned = defaults.turns(styled)[0]
        scale = text / styled.content.boxes.largest_text(turned, True)
        width, height = (styled.fitter.extent(turned) * scale + _AROUND_BOXES * text).tolist()
        contents = Contents(styled, styled.best_in(Area(width, height, text, turned)))
        layout = self._rows.as_fitted(contents, self.room[1])
        return layout if self._rows.holds(contents, self.room[1]) else None


def lay_out(styled: StyledStory) -> tuple[Page, Layout]:
    style, overview = styled.style, defaults.shows_overview(styled)
    if style.size and not style.paper:
        unit = 0.75 if styled.unit == "pt" else 1
        return _in_size(styled, overview, style.size[0] * unit, style.size[1] * unit)
    return _on_paper(styled, overview) if styled.unit == "pt" else _freely(styled, overview)


def shortfall(styled: StyledStory, fit: Fit) -> float:
    """0 if all can be read. Else the share of the labels that is lost, and as much again for
    small text, for boxes drawn as markers, and for crowding."""
    small = 0.0 if styled.style.font_size else max(0.0, _LEAST_TEXT / fit.size - 1)
    spacing = styled.geometry.spacing * fit.scale / fit.size
    crowded = max(0.0, 1 - spacing / _LEAST_SPACING)
    lost = fit.missing / max(1, int(styled.labels.given.sum()))
    return lost + small + _unboxed(styled, fit) + crowded


def would_fit(styled: StyledStory, overview: bool, columns: int | None) -> bool:
    """Whether all could be read on one page, with these choices in place of the user's."""
    styled = copy(styled)
    styled.style = replace(styled.style, columns=columns)
    size = figure_size(styled.style.paper)
    layout = _on_one_page(Page(styled, CAPTION_SIZE, size, _PAPER_MARGIN, overview))
    return layout is not None and not shortfall(styled, layout.fit)


def _unboxed(styled: StyledStory, fit: Fit) -> bool:
    return not fit.boxed and styled.appearance.has_boxes


def _on_paper(styled: StyledStory, overview: bool) -> tuple[Page, Layout]:
    """One page if the story can be read on it, and else as few as will help."""
    style, size = styled.style, figure_size(styled.style.paper)
    page = Page(styled, CAPTION_SIZE, size, _PAPER_MARGIN, overview)
    single = _on_one_page(page) if style.paper else None
    fits = single is not None and not shortfall(styled, single.fit)
    flaws = single.fit.flaws if single and fits else math.inf
    if style.paper and overview and style.overview is None and flaws > _OVERVIEW_WORTH:
        plain = Page(styled, CAPTION_SIZE, size, _PAPER_MARGIN, overview=False)
        without = _on_one_page(plain)
        clearer = without and without.fit.flaws < flaws - _OVERVIEW_WORTH
        if without and clearer and not shortfall(styled, without.fit):
            notices.info("the overview is left out to give the labels room; --overview keeps it")
            return plain, without
    if single and fits:
        return page, single
    longer = page.grids.on_paper(*page.room, one_page=False if single else None)
    may_crop = style.crop is None and style.paper and len(styled.timeline) <= _MOST_CROPPED
    if (style.crop or may_crop) and (best := longer or single) and _unboxed(styled, best.fit):
        boxed = page.with_boxes()
        if boxed and boxed.fit.boxed and _pages_help(styled, boxed, best):
            return page, boxed
    if single and not (longer and _pages_help(styled, longer, single)):
        return page, single
    if longer is None:
        raise InputError("the title, the captions and the legend leave no room on the page")
    if style.crop or may_crop:
        cropped = page.cropped(longer)
        if style.crop or len(cropped.pages) < len(longer.pages):
            return page, cropped
    return page, longer


def _on_one_page(page: Page) -> Layout | None:
    """As a grid, or cropped where that is asked for or clearly helps."""
    styled, crop = page.styled, page.styled.style.crop
    grid = page.grids.on_paper(*page.room, one_page=True)
    if grid and (crop or (crop is None and shortfall(styled, grid.fit))):
        cropped = page.enlarged(grid)
        if crop or (cropped and _leaves(styled, cropped, _CROPPING_LEAVES, grid)):
            return cropped
    return grid


def _pages_help(styled: StyledStory, longer: Layout, other: Layout) -> bool:
    """Boxes that neither layout can keep are no reason to give up labels as well."""
    shared = _unboxed(styled, longer.fit) and _unboxed(styled, other.fit)
    left, before = (shortfall(styled, each.fit) - shared for each in (longer, other))
    return left < _PAGES_LEAVE * before


def _leaves(styled: StyledStory, one: Layout, share: float, other: Layout) -> bool:
    return shortfall(styled, one.fit) < share * shortfall(styled, other.fit)


def _in_size(
    styled: StyledStory, overview: bool, width: float, height: float
) -> tuple[Page, Layout]:
    em = round(max(styled.medium.smallest_text, min(width, 1.5 * height) / _CAPTIONS_ACROSS), 1)
    page = Page(styled, em, (width, height), GAP * em, overview)
    layout = page.grids.in_size(*page.room, _LARGEST_LABELS * em)
    if em > (modest := max(_LARGEST_CAPTIONS * layout.fit.size, _SCREEN_CAPTIONS)):
        page = Page(styled, round(modest, 1), (width, height), GAP * modest, overview)
        layout = page.grids.in_size(*page.room, modest)
    return page, (page.enlarged(layout) if styled.style.crop else None) or layout


def _freely(styled: StyledStory, overview: bool) -> tuple[Page, Layout]:
    em = _SCREEN_CAPTIONS
    layout = Grids(styled, Headings(styled, em), em, overview).freely()
    panels = max(cell.x + cell.width for cell in layout.pages[0])
    width = math.ceil(max(panels + 2 * GAP * em, _NARROWEST_SHEET * em))
    page = Page(styled, em, (width, math.inf), GAP * em, overview)
    return page, page.cropped(layout) if styled.style.crop else layout
