"""A story as small multiples: lettered panels in rows, on one page or several."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from storyplan.core.plan import Plan
from storyplan.errors import InputError
from storyplan.progress import notices
from storyplan.render.pages.legend import Legend
from storyplan.render.panel.scale import Area, Fit, price
from storyplan.render.panel.shapes import PanelShapes
from storyplan.render.panel.styled import MM, StyledStory, Unit
from storyplan.render.picture import Line, Paint, Panel, Picture, Shape
from storyplan.render.style import PAPERS, Style

BY_STEP_UP_TO = 12
_PAGE = (170.0, 240.0)  # mm: the type area of A4 and Letter
_CAPTION_ROOM = 0.92  # of a page's height, so that the author's caption fits below

# In em of the captions.
_HEAD = 1.9
_PAD = 0.65
_GAP = 0.5
_NARROWEST = 9.0
_PAGES_COST = 1.8  # a figure that runs over a page counts as this much more paper
_TURNING_COST = 1.25  # a turned drawing must save this much paper


class _Grid(NamedTuple):
    columns: int
    width: float  # of a panel


class Sheet:
    """The pages of a sheet. Unless it is `paged`, there is one, as long as it takes."""

    _legend: Legend
    _panel: tuple[float, float]

    def __init__(self, plan: Plan, style: Style, unit: Unit = "px", paged: bool = False) -> None:
        by_step = len(plan.order) <= BY_STEP_UP_TO and not plan.by_panels
        self.story = story = StyledStory(plan, style, unit, "step" if by_step else "scene")
        self._count = len(story.timeline)
        if plan.frame_kind != "planar" and not (by_step or style.by or plan.by_panels):
            notices.warning(
                "a panel of the sheet joins several frames, so need not be "
                f"{'a forest' if plan.frame_kind == 'forest' else plan.frame_kind}; "
                "--by step shows each frame"
            )
        self._size = 7.0 if unit == "pt" else 13.0
        if style.size and not style.paper:
            self._lay_out_in(*(side * (0.75 if unit == "pt" else 1) for side in style.size))
        elif unit == "pt":
            width, height = PAPERS[style.paper] if style.paper else _PAGE
            self._lay_out_on_paper(width * MM, _CAPTION_ROOM * height * MM, paged)
        else:
            self._lay_out_freely()

    def __len__(self) -> int:
        return math.ceil(self._count / self._per_page)

    def __iter__(self) -> Iterator[Picture]:
        return (self[page] for page in range(len(self)))

    def __getitem__(self, page: int) -> Picture:
        story, gap = self.story, _GAP * self._size
        indices = range(self._count)[page * self._per_page :][: self._per_page]
        (width, height), columns = self._panel, self._columns
        left = (self._width - columns * (width + gap) + gap) / 2
        panels = tuple(
            self._lettered(index)._replace(
                x=round(left + k % columns * (width + gap), 2),
                y=round(self._margin + k // columns * (height + gap), 2),
            )
            for k, index in enumerate(indices)
        )
        bottom = panels[-1].y + height + gap / 2
        legend = self._legend.shapes(self._width / 2, bottom)
        total = self._height or round(bottom + self._legend.height + self._margin, 2)
        title = (
            f"{story.name or 'A storyplan'}: steps {panels[0].first_step}–{panels[-1].last_step}"
        )
        background = story.theme.background
        return Picture(
            self._width, total, story.unit, background, panels, legend, title, story.font
        )

    def _lay_out_on_paper(self, width: float, height: float, paged: bool) -> None:
        """The least paper on which the labels fit."""
        story, size = self.story, self._size
        self._start(width, 0.3)
        height -= self._legend.height + 2 * self._margin + _GAP * size
        narrowest = max(_NARROWEST, self._caption_width())
        prices, grids, labels = {}, {}, story.sizes(7.6)
        for grid, turned, label in product(self._grids(narrowest), (False, True), labels):
            rows = math.ceil(self._count / grid.columns)
            for area, paper in self._on_pages(self._area(grid.width, height, label, turned), rows):
                # Up to a quarter of a page is as good as any less, and larger panels then win.
                paper = max(paper, height / 4 + grid.columns) * _overrun(paper / height)
                paper *= _TURNING_COST**turned * rows * grid.columns / self._count
                prices[area], grids[area] = price(paper, labels[0] / label), grid
        self._fill(story.fitter.best(prices), grids)
        if paged:
            gap = _GAP * size
            self._per_page = self._columns * max(
                1, int((height + gap + 0.1) / (self._panel[1] + gap))
            )

    def _on_pages(self, area: Area, rows: int) -> Iterator[tuple[Area, float]]:
        """The area at the drawing's own height, and cut down so that a page holds another row,
        each with the length of paper that it takes."""
        fitter, around = self.story.fitter, (_HEAD + _PAD + _GAP) * self._size
        page = area.height + around
        row = min(page, fitter.extent(area.turned)[1] * fitter.scale(area) + 2 * area.size + around)
        fitting = int(page / row)
        if rows <= fitting:
            yield area._replace(height=page / rows - around), rows * row
            return
        for count in (fitting, fitting + 1):
            yield (
                area._replace(height=page / count - around),
                (page - _GAP * self._size - 1) * rows / count,
            )

    def _lay_out_in(self, width: float, height: float) -> None:
        """The largest panels that fit a sheet of this size."""
        story = self.story
        least = story.medium.smallest_text
        self._size = round(max(least, min(width, 1.5 * height) / 90), 1)
        self._start(width, _GAP * self._size, height)
        gap = _GAP * self._size
        room = height - self._legend.height - 2 * self._margin + gap / 2
        options = [
            (grid, room / math.ceil(self._count / grid.columns) - gap, turned)
            for grid in self._grids(narrowest=3)
            for turned in (False, True)
        ]
        options = [option for option in options if option[1] > (_HEAD + _PAD + 1) * self._size]
        if not options:
            raise InputError(
                f"a sheet of {self._count:,} panels does not fit --size "
                f"{'x'.join(map(str, story.style.size or ()))}: give a larger one, or none"
            )

        def scale(option: tuple[_Grid, float, bool]) -> float:
            area = self._area(option[0].width, option[1], least, option[2])
            filled = min(area[:2] / (story.fitter.extent(area.turned) + 0.01))
            return float(filled / _TURNING_COST**area.turned)

        grid, tall, turned = max(options, key=scale)
        fit = story.best_in(self._area(grid.width, tall, 1.5 * self._size, turned))
        self._fill(fit, {fit.area: grid}, tall)

    def _lay_out_freely(self) -> None:
        """Panels just large enough for the labels, in a sheet about as wide as a screen's shape."""
        story, size = self.story, self._size
        most = max(320, min(1500, 9000 / math.sqrt(self._count)))
        least = min(
            most, max(200, 640 / math.sqrt(self._count), 50 * math.sqrt(len(story.geometry)))
        )
        label = story.style.font_size or 12.0
        least = min(most, max(least, (0.7 * story.fitter.wanted_scale + 2) * label))
        sides = [*(least * 1.2**k for k in range(12) if least * 1.2**k < 0.9 * most), most]
        prices = {Area(side, side, label): price(side, 1) for side in sides}
        prices |= {Area(most, most, s): price(most, label / s) for s in story.sizes(label)}
        fit = story.fitter.best(prices)
        width = math.ceil(max(fit.width + 4 * _PAD * size, self._caption_width() * size))
        height = math.ceil(fit.height + (_HEAD + 2 * _PAD) * size)
        self._columns = min(
            story.style.columns or _pleasing(self._count, width / height), self._count
        )
        gap = _GAP * size
        self._start(math.ceil(max(self._columns * (width + gap) + gap, 20 * size)), gap)
        self._panel = (width, height)
        self._shapes = PanelShapes(
            story, fit, (0, _HEAD * size, width, height - (_HEAD + _PAD) * size)
        )
        story.warn_of_crowding(fit, "the sheet", "an ample --size")

    def _start(self, width: float, margin: float, height: float | None = None) -> None:
        self._width, self._height, self._margin = width, height, margin
        self._per_page = self._count
        size = max(0.92 * self._size, self.story.medium.smallest_text)
        self._legend = Legend(self.story, round(size, 1), width - 2 * margin)

    def _caption_width(self) -> float:
        """In em, of a panel that has room for the longest caption."""
        last = self._count - 1
        return (
            self.story.labels.face.width(f"({letters(last)}) {self.story.steps(last)}") + 3 * _PAD
        )

    def _grids(self, narrowest: float) -> list[_Grid]:
        gap, asked = _GAP * self._size, self.story.style.columns
        room = self._width - 2 * self._margin + gap
        most = max(1, min(self._count, int(room / (narrowest * self._size + gap))))
        counts = [min(asked, self._count)] if asked else range(1, most + 1)
        if room / counts[0] - gap < 3 * self._size:
            raise InputError(f"--columns {asked} leaves no room for a drawing: ask for fewer")
        return [_Grid(columns, room / columns - gap) for columns in counts]

    def _area(self, width: float, height: float, label: float, turned: bool) -> Area:
        size = self._size
        return Area(width - 2 * _PAD * size, height - (_HEAD + _PAD) * size, label, turned)

    def _fill(self, fit: Fit, grids: dict[Area, _Grid], height: float = 0) -> None:
        story, size = self.story, self._size
        self._columns, width = grids[fit.area]
        height = height or max(fit.height, 2 * size) + (_HEAD + _PAD) * size
        self._panel = (round(width, 2), round(height, 2))
        self._shapes = PanelShapes(
            story, fit, (0, _HEAD * size, width, height - (_HEAD + _PAD) * size)
        )
        room = "a wider --paper" if story.style.paper else "a larger --size"
        story.warn_of_crowding(fit, "the sheet", "fewer --columns" if story.style.columns else room)

    def _lettered(self, index: int) -> Panel:
        story, size, (width, height) = self.story, self._size, self._panel
        panel = self._shapes.panel(index, width, height)
        line = round(max(0.06 * size, story.medium.thinnest_line), 2)
        corners = ((0, 0), (width, 0), (width, height), (0, height))
        border = Line(corners, Paint("border", None, story.theme.border, line), True)
        x, y = _PAD * size, 1.3 * size
        letter = story.caption(x, y, f"({letters(index)})", size, Paint("letter", story.theme.ink))
        captions: list[Shape] = [letter]
        x += letter.width + 0.4 * size
        for words in (story.steps(index), story.steps(index).partition(" ")[2]):
            steps = story.caption(x, y, words, size, Paint("caption", story.theme.muted))
            if x + steps.width < width:
                captions.append(steps)
                break
        return panel._replace(backdrop=(border, *panel.backdrop), captions=tuple(captions))


def letters(index: int) -> str:
    """a, b, ... z, aa, ab, ..."""
    return (letters(index // 26 - 1) if index >= 26 else "") + chr(ord("a") + index % 26)


def _overrun(pages: float) -> float:
    """How many times its paper a sheet of this length costs an author. A third and a fourth
    page are dearer still; a longer sheet is no figure for a paper, and its labels come first."""
    return _PAGES_COST * min(max(pages / 2, 1), 2) if pages > 1 else 1.0


def _pleasing(count: int, aspect: float) -> int:
    """The columns that leave few cells empty in a sheet of about 3:2."""

    def cost(columns: int) -> float:
        rows = math.ceil(count / columns)
        return abs(math.log(columns * aspect / rows / 1.5)) + 3 * (rows * columns / count - 1)

    return min(range(1, count + 1), key=cost)
