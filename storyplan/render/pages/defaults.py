"""The choices about a page that are made for a user who leaves them open."""

from __future__ import annotations

from storyplan.core.story import Story
from storyplan.progress import notices
from storyplan.render.panel.scale import Fit
from storyplan.render.panel.styled import StyledStory
from storyplan.render.panel.timeline import MOST_BY_DEFAULT

BY_STEP_UP_TO = 12  # vertices; a sheet of more steps is a wall of near copies
# How long a picture stays, in ms: at most and at least, to keep a story near its usual length.
_DELAYS = {"step": (700, 120), "scene": (2000, 200)}
_USUAL_LENGTH = 40_000
_HOLD = (1500, 5000)  # ms more for a picture that should be studied: at least and at most


def is_edge_story(story: Story) -> bool:
    return story.answer == "edge-story"


def sheet_by(story: Story) -> str:
    """What a panel of a sheet holds."""
    small = len(story.order) <= BY_STEP_UP_TO
    return "step" if small and not (story.by_panels or is_edge_story(story)) else "scene"


def sequence_by(story: Story) -> str:
    """What a picture of an animation holds."""
    return "step" if max(len(story.order), story.step_count) <= MOST_BY_DEFAULT else "scene"


def delay(styled: StyledStory) -> int:
    """How long a picture stays, in ms. A long story moves faster."""
    slowest, fastest = _DELAYS[styled.timeline.by]
    paced = max(fastest, min(slowest, _USUAL_LENGTH / len(styled.timeline)))
    return styled.style.delay or round(paced / 10) * 10


def hold(delay: int) -> int:
    """How long the overview and the last picture stay."""
    return delay + max(_HOLD[0], min(2 * delay, _HOLD[1]))


def shows_overview(styled: StyledStory) -> bool:
    """By default for edge stories and given places, unless one picture shows everything."""
    story, asked = styled.source, styled.style.overview
    if asked is None:
        wanted = is_edge_story(story) or story.layout == "given"
        return wanted and story.layout != "stage" and styled.timeline.total > 1
    if asked and story.layout == "stage":
        notices.warning(
            "this drawing reuses places, so vertices hide each other in the overview; "
            "plan it with --layout map"
        )
    return asked and bool(story.order)


def turns(styled: StyledStory) -> tuple[bool, ...]:
    """The ways in which the drawing may lie: as it is, turned by a quarter, or either."""
    story, asked = styled.source, styled.style.rotate
    if asked in ("0", "90"):
        return (asked == "90",)
    # Boxes keep their own direction, so the room made for them would not turn with the drawing.
    fixed = story.layout == "given" or story.boxes or story.edited
    return (False,) if fixed else (False, True)


def say_if_turned(styled: StyledStory, fit: Fit) -> None:
    if fit.area.turned and styled.style.rotate != "90":
        notices.info("the drawing is turned by a quarter to fit; --rotate 0 keeps it as it is")
