"""One self-contained HTML page that plays a story, and the same inside a notebook.

Each element is stored once with the pictures that show it, so the page grows with the graph and
not with the sum of its frames. The page's policy lets only its own script run and nothing load.
"""

from __future__ import annotations

import base64
import hashlib
import json
from collections.abc import Iterable
from dataclasses import replace
from html import escape
from importlib.resources import files
from string import Template
from typing import Any

from storyplan.core.plan import Plan
from storyplan.render.pages.sequence import PictureSequence
from storyplan.render.panel.timeline import MOST_BY_DEFAULT
from storyplan.render.picture import Bounds, Dots, Line, Picture, Shape, Text, VertexShape
from storyplan.render.style import Style
from storyplan.render.text.wrap import clean
from storyplan.render.writers import svg
from storyplan.render.writers.layers import Element, layered

_COLORS = ("background", "ink", "muted", "accent")
_SCRIPTS = ("stage.js", "timeline.js", "player.js")


def player(plan: Plan, style: Style) -> str:
    # Once `by` is given, no scene of a long story is skipped.
    by = style.by or ("step" if len(plan.order) <= MOST_BY_DEFAULT else "scene")
    sequence = PictureSequence(plan, replace(style, by=by))
    story = _story(plan, sequence)
    script = '"use strict";\n' + "\n".join(map(_asset, _SCRIPTS)) + "\nstart();\n"
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    colors = "".join(f" --{name}: {color};" for name, color in story["colors"].items())
    return Template(_asset("page.html")).substitute(
        title=escape(_title(plan)),
        summary=_summary(plan),
        family=escape(svg.CHOSEN_FAMILY if style.font else svg.FAMILY),
        style=f":root {{{colors} }}\n{_asset('player.css')}{_font_rule(sequence)}",
        story=json.dumps(story, separators=(",", ":")).replace("<", "\\u003c"),
        script=script,
        script_hash=f"sha256-{digest}",
    )


def notebook_html(plan: Plan) -> str:
    """The player in a frame of its own, so that several can share a notebook."""
    page = escape(player(plan, Style()))
    return (
        f'<iframe title="{escape(_title(plan))}" sandbox="allow-scripts" srcdoc="{page}" '
        'style="width:100%;max-width:900px;height:640px;border:1px solid #8884;border-radius:8px">'
        f"{_summary(plan)}</iframe>"
    )


def _asset(name: str) -> str:
    return (files("storyplan.render.writers") / "player" / name).read_text(encoding="utf-8")


def _font_rule(sequence: PictureSequence) -> str:
    if not sequence.story.font:
        return ""
    texts = (shape for shape in sequence.whole().shapes() if isinstance(shape, Text))
    return svg.font_rule(
        sequence.story.font, "".join(line for text in texts for line in text.lines)
    )


def _title(plan: Plan) -> str:
    return clean(str(plan.name)) or "A storyplan"


def _summary(plan: Plan) -> str:
    def counted(count: int, one: str, many: str) -> str:
        return f"{count:,} {one if count == 1 else many}"

    facts = [
        counted(len(plan.order), "vertex", "vertices"),
        counted(len(plan.edges), "edge", "edges"),
    ]
    if plan.order:
        facts.append(f"width {plan.width}")
    if plan.crossings:
        facts.append(counted(plan.crossings, "crossing", "crossings"))
    return " · ".join(facts)


def _story(plan: Plan, sequence: PictureSequence) -> dict[str, Any]:
    whole = sequence.whole()
    (panel,) = whole.panels
    parts: dict[Element, int] = {}
    elements = []
    for element, runs in layered(map(_bare, sequence)).elements:
        step, shapes = 0, [element]
        if isinstance(element, VertexShape):
            step, shapes = element.number, list(element.parts())
        elements.append((runs, [parts.setdefault(s, len(parts)) for s in shapes], step))
    return {
        "vertices": [
            _vertex(shape, plan.lifespans[vertex][1])
            for vertex, shape in zip(plan.order, panel.vertices, strict=True)
        ],
        "elements": elements,
        "parts": [svg.element(part) for part in parts],
        "ends": sequence.last_steps,
        "scenes": plan.scenes,
        "view": _view(panel.shapes(), margin=12, least=(whole.width / 2, whole.height / 2)),
        "legend": "".join(map(svg.element, whole.legend)),
        "legendView": _view(whole.legend, margin=3, least=(1, 1)),
        "delay": sequence.delay,
        "hold": sequence.hold,
        "once": sequence.story.style.once,
        "colors": {name: getattr(sequence.shapes.theme, name) for name in _COLORS},
    }


def _bare(picture: Picture) -> Picture:
    """Without captions and legend, which the page sets outside the part that zooms."""
    return picture._replace(panels=(picture.panels[0]._replace(captions=()),), legend=())


def _vertex(shape: VertexShape, last_step: int) -> dict[str, Any]:
    place = {"x": shape.x, "y": shape.y, "radius": shape.body.radius}
    name = shape.name or clean(shape.id)
    return {"id": shape.id, "name": name, "first": shape.number, "last": last_step, **place}


def _view(shapes: Iterable[Shape], margin: float, least: tuple[float, float]) -> list[float]:
    """An SVG viewBox around the shapes."""
    lefts, tops, rights, bottoms = zip(*(list(map(_bounds, shapes)) or [(0, 0, 0, 0)]), strict=True)
    x, y = (min(lefts) + max(rights)) / 2, (min(tops) + max(bottoms)) / 2
    width = max(least[0], max(rights) - min(lefts) + 2 * margin)
    height = max(least[1], max(bottoms) - min(tops) + 2 * margin)
    return [round(value, 2) for value in (x - width / 2, y - height / 2, width, height)]


def _bounds(shape: Shape) -> Bounds:
    if isinstance(shape, Text):
        return shape.bounds
    if isinstance(shape, Line | Dots):
        xs, ys = zip(*shape.points, strict=True)
        return min(xs), min(ys), max(xs), max(ys)
    reach = shape.radius * (1 if shape.outline == "circle" else 1.45)
    return shape.x - reach, shape.y - reach, shape.x + reach, shape.y + reach
