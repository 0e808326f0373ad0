"""The pictures that only a gallery has: the whole graph at once, and the index's previews."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import networkx as nx
import numpy as np

from storyplan.api import Answer
from storyplan.core.plan import Plan
from storyplan.core.story import Edge, Point
from storyplan.errors import Impossible
from storyplan.gallery import graphviz
from storyplan.progress import notices
from storyplan.render.pages.animation import Animation, animation_of, still
from storyplan.render.pages.sequence import PictureSequence
from storyplan.render.pages.witness import as_plan
from storyplan.render.panel.scale import Area
from storyplan.render.panel.shapes import PanelShapes
from storyplan.render.panel.styled import StyledStory
from storyplan.render.picture import Picture, Text
from storyplan.render.save import write_animation, write_pages
from storyplan.render.style import Style

_WHOLE = (720, 600)
_PREVIEW = (560, 420)
_MARGIN = 20
_GRID = 100  # plan coordinates to one of Graphviz's points
_MOST_MARKED = 2_000  # crossings
_PREVIEW_DELAYS = {"step": 700, "scene": 1400}  # ms
_PREVIEW_PICTURES = 100
_PREVIEW_LABELS = 30  # vertices


class Tangle(NamedTuple):
    """The whole graph as a story of one scene, which is no plan: it may have crossings."""

    drawing: Plan
    program: str
    crossings: int


def tangle(graph: nx.Graph, style: Style, path: Path) -> Tangle:
    """Graphviz's layout, painted as our stories are, so that the two differ in nothing else."""
    index = {vertex: i for i, vertex in enumerate(graph)}
    ends = [(index[u], index[v]) for u, v in nx.Graph(graph).edges if u != v]
    points = (graphviz.places(len(index), ends) * _GRID).round()
    count = 0
    marked: list[tuple[float, float]] = []
    for found in graphviz.crossings(points, ends):
        count += len(found)
        marked += found.tolist() if count <= _MOST_MARKED else []
    positions = {v: (int(x), int(y)) for v, (x, y) in zip(graph, points.tolist(), strict=True)}
    drawing = _at_once(graph, positions)
    picture = _whole(drawing, style, _WHOLE, marked if count <= _MOST_MARKED else [])
    write_pages([picture], path, style)
    return Tangle(drawing, graphviz.program_for(len(index)), count)


def supergraph(graph: nx.Graph, style: Style, path: Path) -> None:
    """The planar graph of representatives behind a partial 3-tree's plan, on its grid."""
    from storyplan.core.methods.three_tree import planar_supergraph

    planar = planar_supergraph(graph)
    positions = {vertex: (data["x"], data["y"]) for vertex, data in planar.nodes(data=True)}
    plain = replace(style, label=None, color_by=None)
    write_pages([_whole(_at_once(planar, positions), plain, (1080, 600))], path, style)


def preview(answer: Answer, whole: Tangle, style: Style, folder: Path) -> None:
    """A small animation without words, and its first picture for those who want no motion."""
    small = replace(style, size=_PREVIEW, paper=None, font_size=None, legend=False, once=False)
    if isinstance(answer, Plan):
        with _unheard():
            animation = _short_animation(answer, small)
    else:
        drawing = whole.drawing
        if isinstance(answer, Impossible) and answer.subgraph:
            drawing = as_plan(answer)
        plain = replace(small, label="none", color_by=None)
        animation = still(_whole(drawing, plain, _PREVIEW, new=True))
    write_animation(animation, folder / "preview.gif", small)
    write_pages([animation.picture(0)], folder / "preview.png", small)


def _short_animation(plan: Plan, style: Style) -> Animation:
    """By scene and from the fullest one on, so that the index is not a page of lone vertices."""
    # A scene of forests may hold a cycle, which would belie the entry.
    by = "scene" if len(plan.scenes) > 1 and plan.frame_kind == "planar" else "step"
    label = style.label if len(plan.order) <= _PREVIEW_LABELS else "none"
    sequence = PictureSequence(plan, replace(style, by=by, label=label, fade=0))
    shown = (
        np.linspace(0, len(sequence) - 1, min(len(sequence), _PREVIEW_PICTURES)).round().astype(int)
    )
    pictures = [_wordless(sequence[index]) for index in shown.tolist()]
    start = max(range(len(pictures)), key=lambda i: len(pictures[i].panels[0].edges))
    pictures = pictures[start:] + pictures[:start]
    delay = _PREVIEW_DELAYS[by]
    return replace(
        animation_of(sequence),
        picture=pictures.__getitem__,
        count=len(pictures),
        delay=delay,
        hold=delay,
    )


def _wordless(picture: Picture) -> Picture:
    (panel,) = picture.panels
    bars = tuple(shape for shape in panel.captions if not isinstance(shape, Text))
    return picture._replace(panels=(panel._replace(captions=bars),))


def _at_once(graph: nx.Graph, positions: Mapping[Hashable, Point]) -> Plan:
    edges = []
    for u, v, data in nx.Graph(graph).edges(data=True):
        ends = (u, v) if graph.has_edge(u, v) else (v, u)
        if not graph.is_directed() or data.get("dir") == "none":
            edges.append(Edge(*ends, attributes=data))
        else:
            both = graph.has_edge(*ends[::-1]) or data.get("dir") == "both"
            edges.append(Edge(*ends, arrow="both" if both else "forward", attributes=data))
    count, loopless = len(graph), tuple(edge for edge in edges if edge.source != edge.target)
    scenes, attributes = (count,) if count else (), dict(graph.nodes)
    return Plan(tuple(graph), positions, loopless, scenes, count - 1, 0, attributes=attributes)


def _whole(
    drawing: Plan,
    style: Style,
    size: tuple[int, int],
    crossings: Sequence[tuple[float, float]] = (),
    new: bool = False,
) -> Picture:
    """Everything at once, in the quiet look or, if `new`, in the bold one."""
    style = replace(style, by="scene", font_size=None)
    with _unheard():
        story = StyledStory(drawing, style, "px", "scene")
        edgeless = StyledStory(replace(drawing, edges=()), style, "px", "scene")
    room = (size[0] - 2 * _MARGIN, size[1] - 2 * _MARGIN)
    # Here edges run through vertices, which would shrink to nothing if they gave way.
    fit = edgeless.best_in(Area(*room, 17.0 if len(drawing.order) <= 30 else 14.0))
    fit = replace(fit, spots={i: spot._replace(struck=True) for i, spot in fit.spots.items()})
    shapes = PanelShapes(story, fit, (_MARGIN, _MARGIN, *room))
    corner = (size[0] - fit.width) / 2, (size[1] - fit.height) / 2
    spots = (fit.place(story.geometry.scaled(list(crossings))) + corner).round(2).tolist()
    marks = tuple(shapes.paints.crossing(x, y, len(spots) > 40) for x, y in spots)
    panel = (shapes.panel(0, *size) if new else shapes.whole(*size))._replace(crossings=marks)
    return Picture(*size, "px", story.theme.background, (panel,), (), "The whole graph", story.font)


@contextmanager
def _unheard() -> Iterator[None]:
    """No option of the user's would mend a warning about these pictures."""
    notices.disabled = True
    try:
        yield
    finally:
        notices.disabled = False
