"""A story as small multiples: lettered panels in rows, on one page or several."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from storyplan.core.story import Story
from storyplan.errors import InputError
from storyplan.progress import notices
from storyplan.render.pages import defaults, headings
from storyplan.render.pages.crop import Contents, middle_of, rectangle, view_at
from storyplan.render.pages.grid import GAP, Cell, Grids, Layout
from storyplan.render.pages.headings import OVERVIEW, PAD, Headings
from storyplan.render.pages.legend import Legend
from storyplan.render.pages.paper import CAPTION_SIZE, figure_size
from storyplan.render.pages.rows import LOCATOR, Rows, head_height
from storyplan.render.panel.scale import Area, Fit
from storyplan.render.panel.shapes import PanelShapes
from storyplan.render.panel.styled import StyledStory, Unit
from storyplan.render.picture import Paint, Panel, Picture, Shape
from storyplan.render.style import Style

_SCREEN_CAPTIONS = 13.0  # px
_CAPTIONS_ACROSS = 90  # em in the width of a sheet of a given size
_NARROWEST_SHEET = 20  # em, so that the legend takes few rows
_PAPER_MARGIN = 0.3  # pt: just enough for a panel's border
_LEAST_TEXT = 6.0  # pt
_LEAST_SPACING = 0.8  # em between neighbours; closer vertices cannot be told apart
_WORTH_CROPPING = 1.1  # times the scale
_MOST_CROPPED = 40  # panels, by default; a longer sheet is easier to follow in a regular grid
_WORTH_PAGES = 0.5  # more pages must leave at most this share of what one page loses


class Sheet:
    """The pages of a sheet. Unless it is `paged`, there is one, as long as it takes.

    `shortfall` is 0 if everything can be read, and else says how much cannot.
    """

    def __init__(self, story: Story, style: Style, unit: Unit = "px", paged: bool = False) -> None:
        self.story = styled = StyledStory(story, style, unit, defaults.sheet_by(story))
        style = styled.style
        self._overview = defaults.shows_overview(styled)
        self._fixed_height: float | None = None
        if style.size and not style.paper:
            self.layout = self._in_size(*(s * (0.75 if unit == "pt" else 1) for s in style.size))
        elif unit == "pt":
            self.layout = self._on_paper(*figure_size(style.paper))
        else:
            self.layout = self._freely()
        self.shortfall = self._shortfall(self.layout.fit)
        self._tell()
        if not paged:
            self.layout = _on_one_page(self.layout, GAP * self._em)

    def __len__(self) -> int:
        return len(self.layout.pages)

    def __iter__(self) -> Iterator[Picture]:
        return (self[page] for page in range(len(self)))

    def __getitem__(self, page: int) -> Picture:
        styled, cells = self.story, self.layout.pages[page]
        left = (self._width - self._block_width) / 2
        top = self._margin + self._title_height
        panels = tuple(
            self._panel(cell)._replace(x=round(left + cell.x, 2), y=round(top + cell.y, 2))
            for cell in cells
        )
        bottom = top + cells[-1].y + cells[-1].height + bool(self._legend.height) * self._em / 4
        return Picture(
            self._width,
            self._fixed_height or round(bottom + self._legend.height + self._margin, 2),
            styled.unit,
            styled.theme.background,
            panels,
            self._legend.shapes(self._width / 2, bottom),
            self._description(cells),
            styled.font,
            self._title,
        )

    def _on_paper(self, width: float, height: float) -> Layout:
        """One page if the story can be read on it: as a grid, or else cropped."""
        style, grids = self.story.style, self._start(CAPTION_SIZE)
        room = self._frame(width, _PAPER_MARGIN, height)
        single = grids.on_paper(*room, one_page=True) if style.paper else None
        if single and (style.crop or (style.crop is None and self._shortfall(single.fit))):
            cropped = self._enlarged(single, *room)
            if style.crop or (cropped and self._is_better(cropped, single, 1.0)):
                single = cropped
        if single and not self._shortfall(single.fit):
            return single
        longer = grids.on_paper(*room, one_page=False if single else None)
        if single and not (longer and self._is_better(longer, single, _WORTH_PAGES)):
            return single
        if longer is None:
            raise InputError("the title, the captions and the legend leave no room on the page")
        if style.crop or (style.crop is None and style.paper and self._is_worth_packing()):
            cropped = self._rows(room[0]).as_fitted(Contents(self.story, longer.fit), room[1])
            if style.crop or len(cropped.pages) < len(longer.pages):
                return cropped
        return longer

    def _is_worth_packing(self) -> bool:
        return len(self.story.timeline) <= _MOST_CROPPED

    def _in_size(self, width: float, height: float) -> Layout:
        em = max(self.story.medium.smallest_text, min(width, 1.5 * height) / _CAPTIONS_ACROSS)
        grids, self._fixed_height = self._start(round(em, 1)), height
        room = self._frame(width, GAP * self._em, height)
        layout = grids.in_size(*room)
        return (self._enlarged(layout, *room) if self.story.style.crop else None) or layout

    def _freely(self) -> Layout:
        layout = self._start(_SCREEN_CAPTIONS).freely()
        wide, gap = max(cell.x + cell.width for cell in layout.pages[0]), GAP * self._em
        room, _ = self._frame(math.ceil(max(wide + 2 * gap, _NARROWEST_SHEET * self._em)), gap, 0)
        if self.story.style.crop:
            return self._rows(room).as_fitted(Contents(self.story, layout.fit), math.inf)
        return layout

    def _start(self, em: float) -> Grids:
        self._em, self._headings = em, Headings(self.story, em)
        return Grids(self.story, self._headings, em, self._overview)

    def _frame(self, width: float, margin: float, height: float) -> tuple[float, float]:
        """Set the title and the legend of a page of this size, and return the room left."""
        styled, em = self.story, self._em
        self._width, self._margin = width, margin
        size = round(max(0.92 * em, styled.medium.smallest_text), 1)
        self._legend = Legend(styled, size, width - 2 * margin, overview=self._overview)
        self._title, self._title_height = headings.title(styled, em, width, margin)
        taken = self._legend.height + self._title_height + em / 4
        return width - 2 * margin, height - 2 * margin - taken

    def _rows(self, width: float) -> Rows:
        return Rows(self._headings, self._em, self._overview, width)

    def _enlarged(self, layout: Layout, width: float, height: float) -> Layout | None:
        styled, fit = self.story, layout.fit
        text, least = max(fit.area.size, self._em), 0.0
        if not styled.style.crop:  # a last resort, so the smallest type and a clear gain
            text, least = styled.sizes(text)[-1], _WORTH_CROPPING * fit.scale
        return self._rows(width).enlarged(Contents(styled, fit), height, text, least)

    def _shortfall(self, fit: Fit) -> float:
        """The share of the labels that is lost, and as much for small text and for crowding."""
        styled = self.story
        lost = fit.missing / max(1, int(styled.labels.given.sum()))
        small = 0.0 if styled.style.font_size else max(0.0, _LEAST_TEXT / fit.size - 1)
        small += bool(styled.source.boxes) and not fit.bodies.halves.any()  # drawn as markers
        spacing = styled.geometry.spacing * fit.scale / fit.size
        return lost + small + max(0.0, 1 - spacing / _LEAST_SPACING)

    def _is_better(self, one: Layout, other: Layout, share: float) -> bool:
        return self._shortfall(one.fit) < share * self._shortfall(other.fit)

    def _tell(self) -> None:
        styled, style, story = self.story, self.story.style, self.story.source
        kind = getattr(story, "frame_kind", "planar")
        if kind != "planar" and styled.timeline.by == "scene" and not (style.by or story.by_panels):
            notices.warning(
                "a panel of the sheet joins several frames, so need not be "
                f"{'a forest' if kind == 'forest' else kind}; --by step shows each frame"
            )
        if style.paper and len(self) > 1:
            notices.warning(
                f"the figure does not fit one {style.paper} page at 6 pt, and takes {len(self):,}: "
                f"try {', '.join(self._shorter_ways())}"
            )
        if self.layout.cropped and not style.crop:
            notices.info("the panels are cropped to fit the page; --no-crop shows them whole")
        room = "a wider --paper" if style.paper else "a larger --size"
        room = "fewer --columns" if style.columns else room
        styled.warn_of_crowding(self.layout.fit, "the sheet", room)
        headings.check_captions(styled, len(styled.timeline))
        defaults.say_if_turned(styled, self.layout.fit)

    def _shorter_ways(self) -> Iterator[str]:
        styled, style = self.story, self.story.style
        if styled.timeline.by == "step":
            yield "--by scene"
        elif not styled.source.by_panels:
            yield "--panels fewest"
        if style.columns:
            yield "other --columns"
        if self._overview:
            yield "--no-overview"
        yield "shorter labels or --label none"

    def _description(self, cells: list[Cell]) -> str:
        styled = self.story
        name, first, last = styled.title or styled.name, max(cells[0].panel, 0), cells[-1].panel
        if last == OVERVIEW:
            return f"{name or 'A graph'}: overview"
        if defaults.is_edge_story(styled.source):
            scenes = styled.timeline.scene(first) + 1, styled.timeline.scene(last) + 1
            return f"{name or 'An edge story'}: scenes {scenes[0]}–{scenes[1]}"
        steps = styled.timeline[first][0], styled.timeline[last][1]
        return f"{name or 'A storyplan'}: steps {steps[0]}–{steps[1]}"

    @cached_property
    def _block_width(self) -> float:
        return max(cell.x + cell.width for cell in self.layout.pages[0])

    @cached_property
    def _whole_shapes(self) -> PanelShapes:
        cell = self.layout.pages[0][0]
        return PanelShapes(self.story, self.layout.fit, self._box(cell))

    @cached_property
    def _contents(self) -> Contents:
        return Contents(self.story, self.layout.fit)

    def _box(self, cell: Cell) -> tuple[float, float, float, float]:
        """The left, top, width and height of a panel's room for the drawing."""
        head, pad = self._headings.height(cell.width), PAD * self._em
        if self.layout.cropped and cell.panel != OVERVIEW:
            head = head_height(self._headings, cell.width, self._em)
        return pad, head, cell.width - 2 * pad, cell.height - head - pad

    def _panel(self, cell: Cell) -> Panel:
        styled, width, height = self.story, round(cell.width, 2), round(cell.height, 2)
        line = round(max(0.06 * self._em, styled.medium.thinnest_line), 2)
        border = rectangle((0, 0, width, height), Paint("border", None, styled.theme.border, line))
        words = self._headings.words(cell.panel)
        if self.layout.cropped and cell.panel != OVERVIEW:
            panel, locator = self._cropped(cell)
            heading = self._headings.shapes(cell.panel, width - LOCATOR[0] * self._em)
            captions = (border, *locator, *heading)
            return panel._replace(width=width, height=height, captions=captions, caption=words)
        if cell.panel != OVERVIEW:
            panel = self._whole_shapes.panel(cell.panel, width, height)
        else:
            panel = self._overview_shapes(cell).overview(width, height)
        heading = self._headings.shapes(cell.panel, width)
        return panel._replace(backdrop=(border, *panel.backdrop), captions=heading, caption=words)

    def _overview_shapes(self, cell: Cell) -> PanelShapes:
        if not self.layout.cropped:
            return self._whole_shapes
        box, area = self._box(cell), self.layout.fit.area
        fit = self.story.best_in(Area(box[2], box[3], area.size, area.turned))
        return PanelShapes(self.story, fit, box)

    def _cropped(self, cell: Cell) -> tuple[Panel, tuple[Shape, ...]]:
        contents, em, (left, top, width, height) = self._contents, self._em, self._box(cell)
        view = view_at(middle_of(contents.ink[cell.panel]), width, height)
        panel = contents.shapes.panel(cell.panel, cell.width, cell.height)
        room = (LOCATOR[0] - PAD) * em, LOCATOR[1] * em
        locator = contents.locator(view, left + width, PAD * em * 0.7, room)
        return panel.cropped(view, (left, top)), locator


def _on_one_page(layout: Layout, gap: float) -> Layout:
    cells: list[Cell] = []
    for page in layout.pages:
        top = cells[-1].y + cells[-1].height + gap if cells else 0.0
        cells += [cell._replace(y=top + cell.y) for cell in page]
    return replace(layout, pages=[cells])
