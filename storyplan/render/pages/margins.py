"""What stands around the drawing in an animation or on a slide: its words and its legend."""

from __future__ import annotations

from functools import cached_property

from storyplan.render.pages import defaults, headings
from storyplan.render.pages.crop import rectangle
from storyplan.render.pages.headings import OVERVIEW
from storyplan.render.pages.legend import Legend
from storyplan.render.panel.styled import StyledStory
from storyplan.render.picture import Line, Paint, Shape
from storyplan.render.text.wrap import shorten

# In em.
_SIDE = 1.0
_ABOVE_TITLE = 0.6
_COUNTER = 1.55  # its baseline
_BAR_TOP = 2.1
_BAR = (12.0, 0.27)
_PROGRESS = 3.1  # the height of the counter and the bar
_CAPTION = 1.2  # the size of the author's caption
_BETWEEN = 0.55  # the drawing, the caption, the legend and the bottom
_LEGEND_SHARE = 0.25  # of the height; a taller legend is left out
_LEAST_DRAWING = 0.2  # of the height


class Margins:
    """For pictures of one size. `box` is the left, top, width and height left for the drawing."""

    def __init__(
        self, styled: StyledStory, em: float, width: float, height: float, overview: bool
    ) -> None:
        self._styled, self._em, self.width, self.height = styled, em, width, height
        style, story = styled.style, styled.source
        self.title, title = headings.title(styled, em, width, _ABOVE_TITLE * em)
        self._top = title - em / 4 if title else 0.0
        size = round(max(0.92 * em, min(em, styled.medium.smallest_text)), 1)
        self._legends = {}
        for whole in {False, overview}:
            legend = Legend(styled, size, width - 2 * em, not whole, overview=whole, lettered=False)
            if legend.height <= _LEGEND_SHARE * height:
                self._legends[whole] = legend
        legend_height = max((legend.height for legend in self._legends.values()), default=0.0)
        self._legend_top = height - legend_height - 0.4 * em

        # A caption belongs to a panel of the sheet, so that one list serves every output.
        self._by_step = (style.by or defaults.sheet_by(story)) == "step" == styled.timeline.by
        self.captioned = story.step_count if self._by_step else len(story.scenes)
        paint, large = Paint("own caption", styled.theme.ink), round(_CAPTION * em, 1)
        self._captions = [
            headings.paragraph(styled, words, large, width - 2 * em, paint, "center")
            for words in style.caption
        ]
        tallest = max(
            (text.bounds[3] + _BETWEEN * em for text in self._captions if text), default=0
        )
        self._caption_top = self._legend_top - tallest

        top = self._top + (_SIDE if style.bare else _PROGRESS) * em
        tall = max(self._caption_top - 0.7 * em - top, _LEAST_DRAWING * height)
        self.box = (_SIDE * em, top, width - 2 * _SIDE * em, tall)

    def legend(self, overview: bool = False, boxed: bool = True) -> tuple[Shape, ...]:
        legend = self._legends.get(overview)
        return legend.shapes(self.width / 2, self._legend_top, boxed) if legend else ()

    def around(self, index: int) -> tuple[Shape, ...]:
        """The counter, the progress bar and the caption of a picture, or of the overview."""
        styled, shapes = self._styled, list[Shape]()
        if not styled.style.bare:
            words, paint = self.progress_words(index), Paint("caption", styled.theme.ink)
            y = self._top + _COUNTER * self._em
            shapes += self._fixed
            if index != OVERVIEW:
                share = styled.timeline[index][1] / max(1, styled.source.step_count)
                shapes.append(self._bar(share, Paint("progress", styled.theme.accent)))
            counter = styled.caption(self.width / 2, y, words, self._em, paint)
            shapes.append(counter._replace(align="center"))
        if (number := self._caption_number(index)) is not None and (text := self._captions[number]):
            shapes.append(headings.placed(text, self.width / 2, self._caption_top))
        return tuple(shapes)

    def words(self, index: int) -> str:
        number = self._caption_number(index)
        return self.progress_words(index) if number is None else self._styled.style.caption[number]

    def progress_words(self, index: int) -> str:
        styled, timeline, story = self._styled, self._styled.timeline, self._styled.source
        if index == OVERVIEW:
            return "overview"
        if not story.order:
            return "no vertices"
        if timeline.by == "step" and not defaults.is_edge_story(story):
            return f"step {timeline[index][1]} of {story.step_count}"
        scene = f"scene {timeline.scene(index) + 1} of {len(story.scenes)}"
        if timeline.by == "step":
            return scene
        words = f"{scene}, {styled.steps(index)}"
        return words if (styled.labels.face.width(words) + 2) * self._em < self.width else scene

    def _caption_number(self, index: int) -> int | None:
        if index == OVERVIEW or not self._captions:
            return None
        timeline = self._styled.timeline
        number = timeline[index][1] - 1 if self._by_step else timeline.scene(index)
        return number if 0 <= number < len(self._captions) else None

    @cached_property
    def _fixed(self) -> tuple[Shape, ...]:
        """The bar's track, and the graph's name where it has no title."""
        styled, em, measure = self._styled, self._em, self._styled.labels.face.width
        track = self._bar(1, Paint("progress track", styled.theme.faint))
        taken = max(measure(self.progress_words(len(styled.timeline) - 1)), _BAR[0])
        name = shorten(styled.name, (self.width / em - taken) / 2 - 2.5, measure)
        if (
            self.title
            or styled.style.title == ""
            or not (len(name) > 2 or name == styled.name != "")
        ):
            return (track,)
        return track, styled.caption(em, _COUNTER * em, name, em, Paint("name", styled.theme.muted))

    def _bar(self, share: float, paint: Paint) -> Line:
        """Under the counter and in the middle: a GIF pays for the distance between its changes."""
        length = min(_BAR[0] * self._em, 0.8 * self.width)
        left, top = round((self.width - length) / 2), round(self._top + _BAR_TOP * self._em)
        bottom = top + max(2, round(_BAR[1] * self._em))
        return rectangle((left, top, left + share * length, bottom), paint)
