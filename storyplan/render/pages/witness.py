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
from storyplan.render.pages.headings import paragraph, placed
from storyplan.render.pages.legend import Legend
from storyplan.render.pages.paper import MM, figure_size
from storyplan.render.panel.scale import Area
from storyplan.render.panel.shapes import PanelShapes
from storyplan.render.panel.styled import StyledStory, Unit
from storyplan.render.picture import Paint, Picture, Text
from storyplan.render.style import Style
from storyplan.render.text.wrap import clean

_ON_A_CIRCLE = 12  # up to so many vertices; no edge can then pass through one
_BY_STRESS = 300
_GRID = 10_000
_LONGEST_REASON = 400  # characters
_LARGER = 1.2  # the title and the labels, over the reason
# The picture's size for up to so many vertices; it grows with their root, up to a limit.
_USUAL_VERTICES = 20
_ON_PAPER = (100 * MM, 80 * MM)
_ON_SCREEN = (560, 540)
_MOST_GROWTH = 2.5


def save_witness(impossible: Impossible, path: str | os.PathLike[str], style: Style) -> list[Path]:
    """Write the witness where the story would have gone, in the same format."""
    path = Path(path)
    save.check_output(path, style)
    kind = path.suffix.lower()
    picture = witness_picture(impossible, style, save.unit_of(kind, style))
    if "{}" in path.name:
        save.remove_old_frames(path)
        path = path.with_name(path.name.replace("{}", "witness"))
    if kind in (*save.SHEETS, ".ipe", ".pptx"):
        save.write_pages([picture], path, style)
    elif kind in save.ANIMATIONS:
        save.write_animation(still(picture), path, style)
    else:
        save.write_text([_as_text(impossible, picture, kind)], path)
    return [path]


def witness_picture(impossible: Impossible, style: Style, unit: Unit = "px") -> Picture:
    """With a given order, the vertex that cannot be drawn is highlighted."""
    plan = as_plan(impossible)
    stuck = (impossible.vertex,) if impossible.vertex in plan.positions else ()
    style = replace(style, by="scene", highlight=stuck or style.highlight)
    styled = StyledStory(plan, style, unit, "scene", partial=True)
    width, height, em = _measures(styled)
    heading = _heading(styled, impossible, width - 2 * em, em)
    legend = Legend(styled, em, width - 2 * em, states=False)
    top = heading[-1].bounds[3] + em
    room = (width - 2 * em, max(height - top - legend.height - em, 2 * em))
    fit = styled.best_in(Area(*room, _LARGER * em))
    styled.warn_of_crowding(fit, "the witness's picture", "a larger --size")
    tall = room[1] if style.size else fit.height
    height = height if style.size else math.ceil(top + tall + legend.height + em)
    panel = PanelShapes(styled, fit, (em, top, room[0], tall)).panel(0, width, height)
    return Picture(
        width,
        height,
        unit,
        styled.theme.background,
        (panel._replace(captions=heading),),
        legend.shapes(width / 2, top + tall + em / 2),
        f"No storyplan: {clean(impossible.reason)}",
        styled.font,
    )


def _measures(styled: StyledStory) -> tuple[float, float, float]:
    """The picture's width, its greatest height, and the size of its captions."""
    style = styled.style
    grown = min(_MOST_GROWTH, max(1.0, math.sqrt(len(styled.geometry) / _USUAL_VERTICES)))
    if styled.unit == "pt":
        width, height = figure_size(style.paper)
        return width if style.paper else _ON_PAPER[0], min(_ON_PAPER[1] * grown, height), 8.0
    width, height = style.size or (round(_ON_SCREEN[0] * grown), round(_ON_SCREEN[1] * grown))
    return width, height, max(8.0, min(14.0, round(min(width, height) / 30)))


def _heading(
    styled: StyledStory, impossible: Impossible, width: float, em: float
) -> tuple[Text, ...]:
    ink, muted = styled.theme.ink, styled.theme.muted
    given = impossible.step is not None
    reason = clean(impossible.reason).removeprefix("in this order, ")
    parts = [
        ("No storyplan in this order" if given else "No storyplan", _LARGER, Paint("title", ink)),
        (_cut(reason[:1].upper() + reason[1:]), 1.0, Paint("caption", muted)),
    ]
    if given and impossible.witness:
        parts.append((_order_words(styled, impossible), 1.0, Paint("caption", ink)))
    texts: list[Text] = []
    for words, size, paint in parts:
        top = texts[-1].bounds[3] + 0.4 * em if texts else em
        if text := paragraph(styled, words, round(size * em, 1), width, paint):
            texts.append(placed(text, em, top))
    return tuple(texts)


def _order_words(styled: StyledStory, impossible: Impossible) -> str:
    names = {v: styled.labels.name(i) or clean(str(v)) for i, v in enumerate(styled.source.order)}
    words = _cut(f"These alone, in the order {', '.join(names[v] for v in impossible.witness)}")
    if impossible.vertex not in names:
        return f"{words}, have no plan."
    return f"{words}, leave no place for {names[impossible.vertex]} (marked)."


def _cut(words: str) -> str:
    return words if len(words) <= _LONGEST_REASON else words[:_LONGEST_REASON] + "…"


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
