"""A story as pictures shown one after another: an animation, slides, or one file a frame."""

from __future__ import annotations

import math
from collections.abc import Iterator

from storyplan.core.story import Story
from storyplan.render.pages import defaults, headings
from storyplan.render.pages.camera import Camera
from storyplan.render.pages.margins import Margins
from storyplan.render.pages.paper import BEAMER_SLIDE, MM, figure_size, more_room
from storyplan.render.panel.scale import Area, Fit, price
from storyplan.render.panel.shapes import PanelShapes
from storyplan.render.panel.styled import StyledStory, Unit
from storyplan.render.picture import Line, Paint, Panel, Picture, Point
from storyplan.render.style import Style

# By default a picture is at most this large, and grows in steps only until its labels fit.
_SCREEN = (1120, 630)
_GROWTH = (1.25, 1.5, 2.0)
_LEAST_SIZE = (480, 270)
_EASY_TEXT = 11  # px; a picture grows before its labels get smaller than this
_TALLEST_ON_PAPER = 140 * MM
_TURNING = 1.2  # a turned drawing must be this much larger
_MOST_SKETCHED = 2_000  # edges; more would make the first picture a grey cloud


class PictureSequence:
    """One picture a step or a scene, all of one size. Pictures are made when asked for.

    `by` and `slide` (a size in pt) replace the defaults. Only if it `may_crop` does the view move.
    """

    def __init__(
        self,
        story: Story,
        style: Style,
        unit: Unit = "px",
        *,
        by: str | None = None,
        slide: Point = BEAMER_SLIDE,
        may_crop: bool = False,
    ) -> None:
        self.story = styled = StyledStory(story, style, unit, by or defaults.sequence_by(story))
        self.has_overview = defaults.shows_overview(styled)
        self.delay = defaults.delay(styled)
        self.hold = defaults.hold(self.delay)
        width, height, may_shrink = self._asked_size(slide)
        self._em = self._caption_size(width, height)
        fit, margins = self._best_fit(width, height)
        cropped = may_crop and styled.style.crop
        self._margins = margins = self._trimmed(margins, fit) if may_shrink else margins
        self.width, self.height = margins.width, margins.height
        self.legend = margins.legend(boxed=fit.boxed)
        self.shapes = PanelShapes(styled, fit, margins.box)
        self.camera = Camera(styled, fit, margins.box, self._em) if cropped else None
        self._shown = self.camera.contents.shapes if self.camera else self.shapes
        room = more_room(style.paper if unit == "pt" else None)
        styled.warn_of_crowding(self._shown.fit, "the frames", room)
        headings.check_captions(styled, margins.captioned)
        defaults.say_if_turned(styled, fit)

    def __len__(self) -> int:
        return len(self.story.timeline)

    def __iter__(self) -> Iterator[Picture]:
        return (self[index] for index in range(len(self)))

    def __getitem__(self, index: int) -> Picture:
        return self.gliding(range(len(self))[index], 0.0)

    def gliding(self, index: int, share: float) -> Picture:
        """A picture, with the view this share of the way to where the next picture has it."""
        return self._framed(self._shown.panel(index, self.width, self.height), index, share)

    def _framed(self, panel: Panel, index: int, share: float) -> Picture:
        panel = self.camera.view(panel, index, share) if self.camera else panel
        margins = self._margins
        captions = (*panel.captions, *margins.around(index))
        panel = panel._replace(captions=captions, caption=margins.words(index))
        return self._picture(panel, margins.progress_words(index))

    def overview(self) -> Picture:
        panel = self.shapes.overview(self.width, self.height, lettered=False)
        panel = panel._replace(captions=self._margins.around(headings.OVERVIEW), caption="overview")
        return self._picture(panel, "overview")._replace(legend=self._margins.legend(overview=True))

    def opening(self) -> Picture:
        """The first picture, over a faint sketch of the edges to come. A viewer that does not
        play shows this one alone, and a lone vertex would say nothing."""
        styled, panel = self.story, self._shown.panel(0, self.width, self.height)
        wanted = styled.style.overview is None and styled.timeline.by == "step" and styled.has_dots
        if wanted and len(styled.source.edges) <= _MOST_SKETCHED:
            lines = (edge.line for edge in self._shown.whole(self.width, self.height).edges)
            sketch = (
                Line(line.points, Paint("sketch", None, styled.theme.faint, line.paint.width))
                for line in lines
                if line.paint.stroke
            )
            panel = panel._replace(backdrop=(*panel.backdrop, *sketch))
        return self._framed(panel, 0, 0.0)

    def whole(self) -> Picture:
        """All vertices and edges at once, for writers that bring their own sense of time."""
        return self._picture(self.shapes.whole(self.width, self.height), "")._replace(heading=())

    @property
    def last_steps(self) -> list[int]:
        return [self.story.timeline[index][1] for index in range(len(self))]

    def _picture(self, panel: Panel, words: str) -> Picture:
        styled = self.story
        return Picture(
            self.width,
            self.height,
            styled.unit,
            styled.theme.background,
            (panel,),
            self.legend,
            ": ".join(filter(None, (styled.title or styled.name, words))),
            styled.font,
            self._margins.title,
        )

    def _asked_size(self, slide: Point) -> tuple[float, float, bool]:
        """The picture's size, and whether it may shrink to what the drawing takes."""
        style = self.story.style
        if self.story.unit == "px":
            return (*style.size, False) if style.size else (*_SCREEN, not style.crop)
        if style.paper:
            width, _ = figure_size(style.paper)
            return width, min(width, _TALLEST_ON_PAPER), not style.crop
        if style.size:
            return 0.75 * style.size[0], 0.75 * style.size[1], False
        return *slide, False

    def _caption_size(self, width: float, height: float) -> float:
        """About 36 lines fill a slide, and 50 a screen; a small picture gets larger type."""
        if self.story.unit == "pt":
            return round(max(7.0, min(width / 64, height / 36)), 1)
        return round(max(8.0, min(13.0, width / 36), min(width / 72, height / 50)), 1)

    def _best_fit(self, width: float, height: float) -> tuple[Fit, Margins]:
        styled, count = self.story, len(self.story.geometry)
        # The fewer the vertices, the larger their labels may be.
        sizes = styled.sizes(self._em * (1.4 if count <= 30 else 1.15 if count <= 100 else 0.92))
        tries = [(1.0, size) for size in sizes]
        if styled.unit == "px" and not styled.style.size:
            easy = [size for size in sizes if size >= _EASY_TEXT] or sizes
            tries = [(1.0, size) for size in easy] + [(grown, easy[-1]) for grown in _GROWTH]
            tries += [(_GROWTH[-1], size) for size in sizes[len(easy) :]]
        prices, margins_of = {}, {}
        for grown, size in tries:
            margins = self._margins_for(grown * width, grown * height)
            ways = (Area(*margins.box[2:], size, turned) for turned in defaults.turns(styled))
            area = max(ways, key=lambda way: styled.fitter.scale(way) / _TURNING**way.turned)
            prices[area], margins_of[area] = price(grown, sizes[0] / size), margins
        fit = styled.fitter.best(prices)
        return fit, margins_of[fit.area]

    def _margins_for(self, width: float, height: float) -> Margins:
        return Margins(self.story, self._em, width, height, self.has_overview)

    def _trimmed(self, margins: Margins, fit: Fit) -> Margins:
        """Without the room that the drawing does not use. Video needs even sides."""
        if self.story.unit == "pt":
            height = round(margins.height - margins.box[3] + fit.height, 2)
            return self._margins_for(margins.width, height)
        width = _even(max(_LEAST_SIZE[0], margins.width - margins.box[2] + fit.width))
        narrower = self._margins_for(width, margins.height)  # its words may take more lines
        height = _even(max(_LEAST_SIZE[1], narrower.height - narrower.box[3] + fit.height))
        return self._margins_for(width, height)


def _even(side: float) -> int:
    return 2 * math.ceil(side / 2 - 1e-6)
