"""The words around a drawing: a page's title, and each panel's letter, steps and caption."""

from __future__ import annotations

from functools import cache
from typing import Literal

from storyplan.progress import notices
from storyplan.render.panel.overview import letters
from storyplan.render.panel.styled import StyledStory
from storyplan.render.picture import ASCENT, LEADING, Paint, Text
from storyplan.render.text.rich import label_lines
from storyplan.render.text.wrap import wrap

OVERVIEW = -1  # stands for the overview where a panel's index is expected

# In em of the captions.
PAD = 0.65  # inside a panel's border
_HEAD = 1.9  # above the drawing, for one line
_BASELINE = 1.3
_WORD_GAP = 0.4
_TITLE = 1.25
_UNDER_TITLE = 0.6


def paragraph(
    styled: StyledStory,
    words: str,
    size: float,
    width: float,
    paint: Paint,
    align: Literal["left", "center"] = "left",
) -> Text | None:
    """The words wrapped to this width, with the top of their first line at y = 0."""
    face = styled.labels.face
    given = label_lines(words, math=bool(styled.style.math))
    limit = max(width / size, 1.0)
    lines = [part for line in given for part in wrap(line, limit, face.width)]
    if max(map(face.width, lines), default=0) > limit:  # wrapping lets a long word pass the limit
        lines = [part for line in given for part in wrap(line, limit / 1.5, face.width)]
    if not lines:
        return None
    face.warn_of_missing(lines)
    widest = round(max(map(face.width, lines)) * size, 2)
    return Text(0, round(ASCENT * size, 2), tuple(lines), size, widest, paint, align)


def title(
    styled: StyledStory, em: float, width: float, top: float
) -> tuple[tuple[Text, ...], float]:
    """The title of a page of this width, if it has one, and the height that it takes."""
    paint, size = Paint("title", styled.theme.ink), round(_TITLE * em, 1)
    text = paragraph(styled, styled.title, size, width - 2 * em, paint, "center")
    if text is None:
        return (), 0.0
    return (placed(text, width / 2, top),), text.bounds[3] + _UNDER_TITLE * em


def placed(text: Text, x: float, y: float) -> Text:
    return text._replace(x=round(text.x + x, 2), y=round(text.y + y, 2))


def check_captions(styled: StyledStory, panels: int) -> None:
    if (given := len(styled.style.caption)) > panels:
        some = "1 panel" if panels == 1 else f"{panels:,} panels"
        notices.warning(f"there are {given:,} captions for {some}: the rest are left out")


class Headings:
    """The line above each panel of a sheet. A long caption takes more lines."""

    def __init__(self, styled: StyledStory, em: float) -> None:
        self._styled, self._em = styled, em
        self._count = len(styled.timeline)
        self._captions = styled.style.caption[: self._count]
        self.height = cache(self._tallest)

    def least_width(self) -> float:
        """Of a panel that has room for its letter and its steps."""
        last = self._count - 1
        words = f"({letters(last)}) {self._styled.steps(last)}"
        return (self._styled.labels.face.width(words) + 3 * PAD) * self._em

    def words(self, index: int) -> str:
        if index == OVERVIEW:
            return "overview"
        caption = self._captions[index] if index < len(self._captions) else ""
        return f"({letters(index)}) {caption or self._styled.steps(index)}"

    def shapes(self, index: int, width: float) -> tuple[Text, ...]:
        styled, em = self._styled, self._em
        muted, y = Paint("caption", styled.theme.muted), _BASELINE * em
        if index == OVERVIEW:
            return (styled.caption(PAD * em, y, "overview", em, muted),)
        texts = [self._letter(index)]
        caption = self._caption(index, width)
        texts += [caption] if caption else []
        x = texts[-1].bounds[2] + _WORD_GAP * em
        for words in _shorter_and_shorter(styled.steps(index)):
            steps = styled.caption(x, y, words, em, muted)
            spare = width - x - steps.width
            if caption and spare > (PAD + 1) * em:
                return (*texts, placed(steps, spare - PAD * em, 0))
            if caption:
                break
            if spare > 0:
                return (*texts, steps)
        return tuple(texts)

    def _tallest(self, width: float) -> float:
        captions = (self._caption(index, width) for index in range(len(self._captions)))
        lines = max((len(caption.lines) for caption in captions if caption), default=1)
        return (_HEAD + LEADING * (lines - 1)) * self._em

    def _letter(self, index: int) -> Text:
        em, paint = self._em, Paint("letter", self._styled.theme.ink)
        return self._styled.caption(PAD * em, _BASELINE * em, f"({letters(index)})", em, paint)

    def _caption(self, index: int, width: float) -> Text | None:
        if index >= len(self._captions):
            return None
        em, paint = self._em, Paint("own caption", self._styled.theme.ink)
        x = self._letter(index).bounds[2] + _WORD_GAP * em
        text = paragraph(self._styled, self._captions[index], em, width - x - PAD * em, paint)
        return text and placed(text, x, (_BASELINE - ASCENT) * em)


def _shorter_and_shorter(steps: str) -> tuple[str, ...]:
    """ "steps 3–9" still reads well as "3–9"."""
    return (steps, steps.partition(" ")[2]) if steps.startswith("step") else (steps,)
