"""A story as small multiples: lettered panels in rows, on one page or several."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from storyplan.core.story import Story
from storyplan.progress import notices
from storyplan.render.pages import defaults, headings
from storyplan.render.pages.crop import Contents, middle_of, rectangle, view_at
from storyplan.render.pages.grid import GAP, Cell, Layout
from storyplan.render.pages.headings import OVERVIEW, PAD
from storyplan.render.pages.layouts import lay_out, shortfall, would_fit
from storyplan.render.pages.paper import more_room
from storyplan.render.pages.rows import LOCATOR, head_height
from storyplan.render.panel.scale import Area
from storyplan.render.panel.shapes import PanelShapes
from storyplan.render.panel.styled import StyledStory, Unit
from storyplan.render.picture import Paint, Panel, Picture, Shape
from storyplan.render.style import Style


class Sheet:
    """The pages of a sheet. Unless it is `paged`, there is one, as long as it takes.

    `shortfall` is 0 if everything can be read, and else says how much cannot.
    """

    def __init__(self, story: Story, style: Style, unit: Unit = "px", paged: bool = False) -> None:
        self.story = styled = StyledStory(story, style, unit, defaults.sheet_by(story))
        self._page, self.layout = lay_out(styled)
        self._em, self._headings = self._page.em, self._page.headings
        self.shortfall = shortfall(styled, self.layout.fit)
        self._tell()
        if not paged:
            self.layout = _joined(self.layout, GAP * self._em)

    def __len__(self) -> int:
        return len(self.layout.pages)

    def __iter__(self) -> Iterator[Picture]:
        return (self[page] for page in range(len(self)))

    def __getitem__(self, number: int) -> Picture:
        styled, page, cells = self.story, self._page, self.layout.pages[number]
        left, top = (page.width - self._block_width) / 2, page.margin + page.title_height
        panels = tuple(
            self._panel(cell)._replace(x=round(left + cell.x, 2), y=round(top + cell.y, 2))
            for cell in cells
        )
        bottom = top + cells[-1].y + cells[-1].height + bool(page.legend.height) * page.em / 4
        fixed = styled.style.size and not styled.style.paper
        return Picture(
            page.width,
            page.height if fixed else round(bottom + page.legend.height + page.margin, 2),
            styled.unit,
            styled.theme.background,
            panels,
            page.legend.shapes(page.width / 2, bottom, self.layout.fit.boxed),
            self._description(cells),
            styled.font,
            page.title,
        )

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
        narrowed = style.columns and style.columns > 1 and (style.paper or style.size)
        room = "fewer --columns" if narrowed else more_room(style.paper)
        styled.warn_of_crowding(self.layout.fit, "the sheet", room)
        headings.check_captions(styled, len(styled.timeline))
        defaults.say_if_turned(styled, self.layout.fit)

    def _shorter_ways(self) -> Iterator[str]:
        styled, style = self.story, self.story.style
        if styled.timeline.by == "step":
            yield "--by scene"
        elif not (styled.source.by_panels or defaults.is_edge_story(styled.source)):
            yield "--panels fewest"
        if style.columns and would_fit(styled, bool(style.overview), None):
            yield "leaving out --columns"
        # An overview that was not asked for has given way already, if that helps.
        if style.overview and would_fit(styled, False, style.columns):
            yield "--no-overview"
        yield more_room(style.paper)
        if style.label != "none":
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


def _joined(layout: Layout, gap: float) -> Layout:
    cells: list[Cell] = []
    for page in layout.pages:
        top = cells[-1].y + cells[-1].height + gap if cells else 0.0
        cells += [cell._replace(y=top + cell.y) for cell in page]
    return replace(layout, pages=[cells])
