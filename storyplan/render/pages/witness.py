"""The picture of a refusal: the witness's subgraph, crossings and all, under the reason."""

from __future__ import annotations

import math
import os
from collections.abc import Hashable
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import networkx as nx

from storyplan.core.plan import Plan
from storyplan.core.story import Edge, Point
from storyplan.errors import Impossible
from storyplan.render import save
from storyplan.render.pages.animation import still
from storyplan.render.pages.legend import Legend
from storyplan.render.panel.scale import Area
from storyplan.render.panel.shapes import PanelShapes
from storyplan.render.panel.styled import MM, StyledStory, Unit
from storyplan.render.picture import LEADING, Paint, Picture, Text
from storyplan.render.style import PAPERS, Style
from storyplan.render.text.wrap import clean, wrap

_ON_A_CIRCLE = 12  # up to so many vertices; no edge can then pass through one
_BY_STRESS = 300
_GRID = 10_000
_LONGEST_REASON = 400


def save_witness(impossible: Impossible, path: str | os.PathLike[str], style: Style) -> list[Path]:
    """Write the witness where the story would have gone, in the same format."""
    path = Path(path)
    save.check_output(path, style)
    kind = path.suffix.lower()
    picture = witness_picture(impossible, style, save.unit_of(kind, style))
    if "{}" in path.name:
        save.remove_old_frames(path)
        path = path.with_name(path.name.replace("{}", "witness"))
    if kind in save.SHEETS:
        save.write_pages([picture], path, style)
    elif kind in save.ANIMATIONS:
        save.write_animation(still(picture), path, style)
    else:
        save.write_text([_as_text(impossible, picture, kind)], path)
    return [path]


def witness_picture(impossible: Impossible, style: Style, unit: Unit = "px") -> Picture:
    plan = as_plan(impossible)
    if not any(style.color_by in values for values in plan.attributes.values()):
        style = replace(style, color_by=None)  # the rest of the graph may have it
    if not any(style.label in values for values in plan.attributes.values()):
        style = style if style.label in ("id", "none") else replace(style, label=None)
    story = StyledStory(plan, replace(style, by="scene"), unit, "scene")
    width, height, size = _measures(story)
    heading = _heading(story, impossible, width, size)
    legend = Legend(story, size, width - 2 * size, states=False)
    top = heading[-1].bounds[3] + size
    room = (width - 2 * size, max(height - top - legend.height - size, 2 * size))
    fit = story.best_in(Area(*room, 1.2 * size))
    story.warn_of_crowding(fit, "the witness's picture", "a larger --size")
    tall = room[1] if style.size else fit.height
    height = height if style.size else math.ceil(top + tall + legend.height + size)
    panel = PanelShapes(story, fit, (size, top, room[0], tall)).panel(0, width, height)
    return Picture(
        width,
        height,
        unit,
        story.theme.background,
        (panel._replace(captions=heading),),
        legend.shapes(width / 2, top + tall + size / 2),
        f"No storyplan: {clean(impossible.reason)}",
        story.font,
    )


def _measures(story: StyledStory) -> tuple[float, float, float]:
    """The picture's width, its greatest height, and the size of its captions."""
    style, grown = story.style, min(2.5, max(1.0, (len(story.geometry) / 20) ** 0.5))
    if story.unit == "pt":
        width = (PAPERS[style.paper][0] if style.paper else 100) * MM
        return width, min(80 * grown, 180) * MM, 8.0
    width, height = style.size or (round(560 * grown), round(540 * grown))
    return width, height, max(8.0, min(14.0, round(min(width, height) / 30)))


def _heading(
    story: StyledStory, impossible: Impossible, width: float, size: float
) -> tuple[Text, Text]:
    theme, measure = story.theme, story.labels.face.width
    words = "No storyplan" if impossible.step is None else "No storyplan in this order"
    large = min(1.2 * size, (width - 2 * size) / measure(words))
    title = story.caption(size, 2 * size, words, large, Paint("title", theme.ink))
    reason = clean(impossible.reason)
    reason = reason if len(reason) <= _LONGEST_REASON else reason[:_LONGEST_REASON] + "…"
    lines = tuple(wrap(reason, width / size - 2, measure))
    wide, paint = max(map(measure, lines)) * size, Paint("caption", theme.muted)
    return title, Text(size, (2.4 + LEADING) * size, lines, size, wide, paint)


def as_plan(impossible: Impossible) -> Plan:
    """The witness as a story of one scene, which is not verified: it has crossings."""
    whole = impossible.subgraph or nx.empty_graph(impossible.witness)
    graph = nx.Graph(whole)
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    order = tuple(graph)
    return Plan(
        order,
        _on_a_circle(graph) if len(order) <= _ON_A_CIRCLE else _spread(graph),
        tuple(Edge(u, v) for u, v in graph.edges),
        (len(order),) if order else (),
        width=len(order) - 1,
        lower_bound=0,
        attributes=dict(graph.nodes),
    )


def _on_a_circle(graph: nx.Graph) -> dict[Hashable, Point]:
    """Evenly spaced with a level base, in an order that no swap gives fewer crossings."""
    slot = {vertex: i for i, vertex in enumerate(graph)}

    def crossings() -> int:
        chords = sorted(sorted((slot[u], slot[v])) for u, v in graph.edges)
        return sum(a < c < b < d for (a, b), (c, d) in combinations(chords, 2))

    least, improved = crossings(), True
    while improved:
        improved = False
        for u, v in combinations(graph, 2):
            slot[u], slot[v] = slot[v], slot[u]
            if (count := crossings()) < least:
                least, improved = count, True
            else:
                slot[u], slot[v] = slot[v], slot[u]
    start = 0.0 if len(slot) % 2 else -0.5
    angles = {vertex: 2 * math.pi * (i + start) / len(slot) for vertex, i in slot.items()}
    return {v: (round(_GRID * math.sin(a)), round(-_GRID * math.cos(a))) for v, a in angles.items()}


def _spread(graph: nx.Graph) -> dict[Hashable, Point]:
    numbered = nx.convert_node_labels_to_integers(graph)
    if len(graph) <= _BY_STRESS and nx.is_connected(graph):
        places = nx.kamada_kawai_layout(numbered, weight=None)
    else:
        places = nx.circular_layout(numbered)
    return {
        v: (round(_GRID * places[i][0]), round(_GRID * places[i][1])) for i, v in enumerate(graph)
    }


def _as_text(impossible: Impossible, picture: Picture, kind: str) -> str:
    if kind == ".ipe":
        from storyplan.render.writers import ipe

        return ipe.document([picture])
    if kind == ".html":
        from storyplan.render.writers import svg

        head = '<meta charset="utf-8"><meta name="viewport" content="width=device-width">'
        look = f"body{{background:{picture.background}}}svg{{max-width:100%;height:auto}}"
        page = f"<title>No storyplan</title><style>{look}</style>\n{svg.document(picture)}"
        return f'<!doctype html>\n<html lang="en">{head}{page}</html>\n'
    from storyplan.render.writers import dot

    plan, (panel,) = as_plan(impossible), picture.panels
    edges = {(edge.source, edge.target): edge for edge in panel.edges}
    ends = ((plan.lifespans[e.source][0], plan.lifespans[e.target][0]) for e in plan.edges)
    panel = panel._replace(edges=tuple(edges[pair] for pair in ends))
    return dot.document(plan, picture._replace(panels=(panel,)))
