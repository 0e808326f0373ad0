"""A story as pictures shown one after another: an animation, slides, or one file a frame."""

from __future__ import annotations

import math
from collections.abc import Iterator

from storyplan.core.plan import Plan
from storyplan.render.pages.legend import Legend
from storyplan.render.panel.scale import Area, price
from storyplan.render.panel.shapes import PanelShapes
from storyplan.render.panel.styled import MM, StyledStory, Unit
from storyplan.render.panel.timeline import MOST_BY_DEFAULT
from storyplan.render.picture import Line, Paint, Picture, Shape
from storyplan.render.style import PAPERS, Style
from storyplan.render.text.wrap import shorten

SLIDE = (150 * MM, 80 * MM)  # fits beamer's 16:9 page
# By default, a picture is this large, and grows in steps only until its labels fit.
_SCREEN = (800, 680)
_GROWTH = (1.0, 1.25, 1.5, 2.0)
_LEAST_SIZE = (480, 270)
_CLEARLY_BETTER = 1.2
_BAR = 12.0  # em


class PictureSequence:
    """One picture a step or a scene, all of one size. Pictures are made when asked for."""

    def __init__(self, plan: Plan, style: Style, unit: Unit = "px") -> None:
        by = "step" if len(plan.order) <= MOST_BY_DEFAULT else "scene"
        self.story = story = StyledStory(plan, style, unit, by)
        self.width, self.height, free_height = self._asked_size()
        self._size = self._caption_size()
        boxes = self._boxes()
        largest = max(area.size for area in boxes)
        fit = story.fitter.best(
            {a: price(box[0] / self.width, largest / a.size) for a, box in boxes.items()}
        )
        self.width, self.height = boxes[fit.area]
        above, below, side = self._margins(self.width, self.height)
        if free_height:
            self._trim(fit.width + 2 * side, fit.height + above + below)
            above, below, side = self._margins(self.width, self.height)
        box = (side, above, self.width - 2 * side, self.height - above - below)
        self.shapes = PanelShapes(story, fit, box)
        legend = self._legend(self.width, self.height)
        top = self.height - below + 0.7 * self._size
        self.legend = legend.shapes(self.width / 2, top) if legend else ()
        self._fixed = self._fixed_captions()
        story.warn_of_crowding(
            fit, "the frames", "a larger --size" if unit == "px" else "SVG frames"
        )

    def __len__(self) -> int:
        return len(self.story.timeline)

    def __iter__(self) -> Iterator[Picture]:
        return (self[index] for index in range(len(self)))

    def __getitem__(self, index: int) -> Picture:
        story = self.story
        panel = self.shapes.panel(index, self.width, self.height)
        words, size = self._progress_words(index), self._size
        counter = story.caption(
            self.width / 2, 1.55 * size, words, size, Paint("caption", story.theme.ink)
        )
        counter = counter._replace(align="center")
        share = panel.last_step / max(1, story.timeline.steps)
        done = self._bar(share, Paint("progress", story.theme.accent))
        panel = panel._replace(captions=(*self._fixed, done, counter))
        title = f"{story.name}: {words}" if story.name else words
        return self._picture(title)._replace(panels=(panel,))

    def whole(self) -> Picture:
        """All vertices and edges at once, for writers that bring their own sense of time."""
        panel = self.shapes.whole(self.width, self.height)
        return self._picture(self.story.name)._replace(panels=(panel,))

    @property
    def last_steps(self) -> list[int]:
        return [self.story.timeline[index][1] for index in range(len(self))]

    @property
    def delay(self) -> int:
        """How long a picture stays, in ms. By default, a long story moves faster."""
        slowest, fastest = (700, 120) if self.story.timeline.by == "step" else (2000, 200)
        return (
            self.story.style.delay
            or round(max(fastest, min(slowest, 40_000 / len(self))) / 10) * 10
        )

    @property
    def hold(self) -> int:
        """How long the last picture stays."""
        return self.delay + max(1500, min(2 * self.delay, 5000))

    def _picture(self, title: str) -> Picture:
        story = self.story
        background, legend = story.theme.background, self.legend
        return Picture(
            self.width, self.height, story.unit, background, (), legend, title, story.font
        )

    def _asked_size(self) -> tuple[float, float, bool]:
        """The picture's size, and whether it may shrink to what the drawing takes."""
        style = self.story.style
        if self.story.unit == "px":
            return (*style.size, False) if style.size else (*_SCREEN, True)
        if style.paper:
            width = PAPERS[style.paper][0] * MM
            return width, min(width, 140 * MM), True
        if style.size:
            return 0.75 * style.size[0], 0.75 * style.size[1], False
        return *SLIDE, False

    def _caption_size(self) -> float:
        if self.story.unit == "pt":
            return round(max(7.0, min(self.width / 64, self.height / 36)), 1)
        return round(
            max(8.0, min(13.0, self.width / 36), min(self.width / 72, self.height / 50)), 1
        )

    def _boxes(self) -> dict[Area, tuple[float, float]]:
        """The areas to try, each with the size of its picture."""
        story = self.story
        count = len(story.geometry)
        sizes = story.sizes(self._size * (1.4 if count <= 30 else 1.15 if count <= 100 else 0.92))
        tries = [(1.0, size) for size in sizes]
        if story.unit == "px" and not story.style.size:
            easy = [size for size in sizes if size >= 11] or sizes
            tries = [(1.0, size) for size in easy] + [(grown, easy[-1]) for grown in _GROWTH[1:]]
            tries += [(_GROWTH[-1], size) for size in sizes[len(easy) :]]
        boxes = {}
        for grown, size in tries:
            width, height = grown * self.width, grown * self.height
            above, below, side = self._margins(width, height)
            flat = Area(width - 2 * side, height - above - below, size)
            upright = flat._replace(turned=True)
            turn = story.fitter.scale(upright) > _CLEARLY_BETTER * story.fitter.scale(flat)
            boxes[upright if turn else flat] = (width, height)
        return boxes

    def _legend(self, width: float, height: float) -> Legend | None:
        size = round(max(0.92 * self._size, min(self._size, self.story.medium.smallest_text)), 1)
        legend = Legend(self.story, size, width - 2 * self._size)
        return legend if 0 < legend.height <= height / 4 else None

    def _margins(self, width: float, height: float) -> tuple[float, float, float]:
        """What is kept free above, below and on each side of the drawing."""
        legend = self._legend(width, height)
        below = 1.1 * self._size + (legend.height if legend else 0)
        return 3.1 * self._size, below, self._size

    def _trim(self, width: float, height: float) -> None:
        if self.story.unit == "pt":
            self.height = round(height, 2)
            return
        rows = self._margins(self.width, self.height)[1]
        # Video needs even sides.
        self.width = min(self.width, max(_LEAST_SIZE[0], 2 * math.ceil(width / 2)))
        height += self._margins(self.width, self.height)[1] - rows
        self.height = max(_LEAST_SIZE[1], 2 * math.ceil(height / 2))
        self.width = 2 * math.ceil(self.width / 2)

    def _progress_words(self, index: int) -> str:
        timeline = self.story.timeline
        if not timeline.steps:
            return "no vertices"
        if timeline.by == "step":
            return f"step {index + 1} of {timeline.steps}"
        scene = f"scene {timeline.shown[index] + 1} of {timeline.total}"
        words = f"{scene}, {self.story.steps(index)}"
        return (
            words if (self.story.labels.face.width(words) + 2) * self._size < self.width else scene
        )

    def _fixed_captions(self) -> tuple[Shape, ...]:
        story, size, measure = self.story, self._size, self.story.labels.face.width
        track = self._bar(1, Paint("progress track", story.theme.faint))
        taken = max(measure(self._progress_words(len(self) - 1)), _BAR)
        name = shorten(story.name, (self.width / size - taken) / 2 - 2.5, measure)
        title = story.caption(size, 1.55 * size, name, size, Paint("title", story.theme.muted))
        return (track, title) if len(name) > 2 or name == story.name != "" else (track,)

    def _bar(self, share: float, paint: Paint) -> Line:
        """Under the counter and in the middle: a GIF pays for the distance between its changes."""
        length = min(_BAR * self._size, 0.8 * self.width)
        left, top = round((self.width - length) / 2), round(2.1 * self._size)
        right, low = round(left + share * length, 2), top + max(2, round(0.27 * self._size))
        return Line(((left, top), (right, top), (right, low), (left, low)), paint, True)
