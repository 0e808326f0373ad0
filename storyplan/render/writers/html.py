"""One self-contained HTML page that plays a story, and the same inside a notebook.

The page's policy lets only its own script run and nothing load.
"""

from __future__ import annotations

import base64
import hashlib
import json
from bisect import bisect_left
from dataclasses import replace
from html import escape
from importlib.resources import files
from string import Template
from typing import Any

from storyplan.core.story import Story
from storyplan.render.pages import defaults, headings
from storyplan.render.panel.styled import StyledStory
from storyplan.render.picture import ASCENT, LEADING, Paint, Text
from storyplan.render.style import Style
from storyplan.render.text.rich import RichText, one_line
from storyplan.render.text.wrap import wrap
from storyplan.render.writers import svg
from storyplan.render.writers.player.drawings import Drawings

_COLORS = ("background", "ink", "muted", "accent")
_SCRIPTS = ("view.js", "stage.js", "timeline.js", "player.js")
_MOST_IN_OVERVIEW = 20_000  # vertices and edges; more would make the page slow to open
_FORMULA_WIDTH = 16  # em; a line with mathematics is cut into pieces that a phone can hold
_FORMULA_SIZE = 100  # any size will do: a formula is scaled to the text around it


def player(story: Story, style: Style) -> str:
    # Once `by` is given, no scene of a long story is skipped.
    by = style.by or ("scene" if defaults.is_edge_story(story) else defaults.sequence_by(story))
    styled = StyledStory(story, replace(style, by=by), "px", by)
    drawings = Drawings(styled, _has_overview(styled))
    data = _time(styled) | _captions(styled, style.by) | drawings.data()
    data["colors"] = {name: getattr(styled.theme, name) for name in _COLORS}
    script = '"use strict";\n' + "\n".join(map(_asset, _SCRIPTS)) + "\nstart();\n"
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    family = svg.CHOSEN_FAMILY if styled.font else svg.FAMILY
    colors = "".join(f" --{name}: {color};" for name, color in data["colors"].items())
    title = styled.title or styled.name or _kind(story)
    words = "".join([title, *styled.style.caption, *drawings.words])
    font = svg.font_rule(styled.font, words) if styled.font else ""
    return Template(_asset("page.html")).substitute(
        title=escape(title),
        heading="" if styled.style.bare else _markup(styled, title),
        summary="" if styled.style.bare else _summary(story),
        style=f":root {{{colors} --family: {family}; }}\n{_asset('player.css')}{font}",
        story=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
        script=script,
        script_hash=f"sha256-{digest}",
    )


def notebook_html(story: Story) -> str:
    """The player in a frame of its own, so that several can share a notebook."""
    page, title = escape(player(story, Style())), escape(one_line(story.name or _kind(story)))
    return (
        f'<iframe title="{title}" sandbox="allow-scripts" srcdoc="{page}" '
        'style="width:100%;max-width:900px;height:640px;border:1px solid #8884;border-radius:8px">'
        f"{_summary(story)}</iframe>"
    )


def _asset(name: str) -> str:
    return (files("storyplan.render.writers") / "player" / name).read_text(encoding="utf-8")


def _has_overview(styled: StyledStory) -> bool:
    story = styled.source
    if styled.style.overview is not None:
        return defaults.shows_overview(styled)
    small = len(story.order) + len(story.edges) <= _MOST_IN_OVERVIEW
    return small and story.layout != "stage" and len(styled.timeline) > 1


def _kind(story: Story) -> str:
    return "An edge story" if defaults.is_edge_story(story) else "A storyplan"


def _summary(story: Story) -> str:
    def counted(count: int, one: str, many: str) -> str:
        return f"{count:,} {one if count == 1 else many}"

    facts = [
        counted(len(story.order), "vertex", "vertices"),
        counted(len(story.edges), "edge", "edges"),
    ]
    if story.order:
        facts.append(counted(len(story.scenes), "scene", "scenes"))
    if story.crossings:
        facts.append(counted(story.crossings, "crossing", "crossings"))
    return " · ".join(facts)


def _time(styled: StyledStory) -> dict[str, Any]:
    """When each vertex and edge is shown, and how long a picture stays."""
    story, timeline = styled.source, styled.timeline
    index = {vertex: i for i, vertex in enumerate(story.order)}
    edges = []
    for edge in story.edges:
        first, last = story.edge_lifespan(edge)
        scene = bisect_left(story.scenes, first) + 1
        edges.append((index[edge.source], index[edge.target], scene, first, last))
    delay = defaults.delay(styled)
    return {
        "vertices": [
            (str(vertex), styled.labels.name(i) or one_line(str(vertex)), story.appearances[vertex])
            for vertex, i in index.items()
        ],
        "edges": edges,
        "steps": story.step_count,
        "scenes": story.scenes,
        "ends": [timeline[i][1] for i in range(len(timeline))],
        "byScene": timeline.by == "scene",
        "byEdges": defaults.is_edge_story(story),
        "delay": delay,
        "hold": defaults.hold(delay),
        "once": styled.style.once,
    }


def _captions(styled: StyledStory, asked_by: str | None) -> dict[str, Any]:
    """Each caption is for a panel of the sheet, and so for every picture within that panel."""
    story, timeline, captions = styled.source, styled.timeline, styled.style.caption
    by_step = (asked_by or defaults.sheet_by(story)) == "step"
    lasts = (timeline[i][1] for i in range(len(timeline) if captions else 0))
    if captions:
        headings.check_captions(styled, story.step_count if by_step else len(story.scenes))
    return {
        "captions": [_markup(styled, one_line(text, bool(styled.style.math))) for text in captions],
        "captionOf": [last - 1 if by_step else bisect_left(story.scenes, last) for last in lasts],
    }


def _markup(styled: StyledStory, line: str) -> str:
    """Text as text, which the browser wraps; mathematics as small pictures among it."""
    if not isinstance(line, RichText):
        return escape(line)
    pieces = []
    for piece in wrap(line, _FORMULA_WIDTH, styled.labels.face.width):
        width = styled.labels.face.width(piece)
        paint, size = Paint("formula", styled.theme.ink), _FORMULA_SIZE
        text = Text(0, ASCENT * size, (piece,), size, width * size, paint)
        pieces.append(
            f'<svg class="drawn formula" role="img" aria-label="{escape(piece)}" '
            f'width="{width:.2f}em" height="{LEADING}em" '
            f'viewBox="0 0 {width * size:.0f} {LEADING * size:.0f}">'
            f"{svg.element(text, styled.font)}</svg>"
        )
    return " ".join(pieces)
