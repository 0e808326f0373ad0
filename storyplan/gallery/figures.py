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
from storyplan.core.story import Edge, Point, Story
from storyplan.errors import Impossible
from storyplan.gallery import graphviz
from storyplan.progress import notices
from storyplan.render.pages.animation import Animation, still
from storyplan.render.pages.sequence import PictureSequence
from storyplan.render.pages.witness import as_plan
from storyplan.render.panel.scale import Area, Fit
from storyplan.render.panel.shapes import PanelShapes
from storyplan.render.panel.styled import StyledStory
from storyplan.render.picture import Dots, Picture
from storyplan.render.save import write_animation, write_pages
from storyplan.render.style import Style
from storyplan.render.style.figure import merged

_WHOLE = (720, 600)
_PREVIEW = (560, 420)
_MARGIN = 20
_GRID = 100  # plan coordinates to one of Graphviz's points
# Crossings get marks that avoid what would hide them; then plain dots; then, as one blot, none.
_MOST_MARKED, _MOST_DOTTED = 2_000, 100_000
_PREVIEW_DELAYS = {"step": 700, "scene": 1400}  # ms
_PREVIEW_PICTURES = 100
_PREVIEW_LABELS = 30  # vertices


class Tangle(NamedTuple):
    """The whole graph in one picture. `program` laid it out, unless its places are the story's."""

    drawing: Plan
    program: str | None
    crossings: int
    marked: bool


def tangle(graph: nx.Graph, answer: Answer, style: Style, path: Path) -> Tangle:
    """The author's drawing or else Graphviz's, painted as the story is, with its crossings."""
    if isinstance(answer, Story) and answer.layout == "given":
        drawing, program = _in_one_scene(answer), None
    else:
        index = {vertex: i for i, vertex in enumerate(graph)}
        ends = [(index[u], index[v]) for u, v in nx.Graph(graph).edges if u != v]
        points = (graphviz.places(len(index), ends) * _GRID).round().astype(int).tolist()
        drawing = _at_once(graph, dict(zip(graph, map(tuple, points), strict=True)))
        program = graphviz.program_for(len(index))
    count = 0
    marked: list[tuple[float, float]] = []
    for found in graphviz.crossings([drawing.line(edge) for edge in drawing.edges]):
        count += len(found)
        marked += found.tolist() if count <= _MOST_DOTTED else []
    looks = merged(style, answer) if isinstance(answer, Story) else style
    picture = _whole(drawing, looks, _WHOLE, marked if count <= _MOST_DOTTED else [])
    write_pages([picture], path, style)
    return Tangle(drawing, program, count, count <= _MOST_DOTTED)


def supergraph(graph: nx.Graph, style: Style, path: Path) -> None:
    """The planar graph of representatives behind a partial 3-tree's plan, on its grid."""
    from storyplan.core.methods.three_tree import planar_supergraph

    planar = planar_supergraph(graph)
    positions = {vertex: (data["x"], data["y"]) for vertex, data in planar.nodes(data=True)}
    plain = Style(theme=style.theme, font=style.font)
    write_pages([_whole(_at_once(planar, positions), plain, (1080, 600))], path, style)


def preview(answer: Answer, whole: Tangle, style: Style, folder: Path) -> None:
    """A small animation without words, and its first picture for those who want no motion."""
    small = replace(style, size=_PREVIEW, paper=None, font_size=None, legend=False, once=False)
    small = replace(small, bare=True, overview=False, crop=False)
    if isinstance(answer, Story):
        with unheard():
            animation = _short_animation(answer, small)
    else:
        drawing = whole.drawing
        if isinstance(answer, Impossible) and answer.subgraph:
            drawing = as_plan(answer)
        plain = Style(theme=style.theme, label="none", edge_label="none")
        animation = still(_whole(drawing, plain, _PREVIEW, new=True))
    write_animation(animation, folder / "preview.gif", small)
    write_pages([animation.picture(0)], folder / "preview.png", small)


def _short_animation(story: Story, style: Style) -> Animation:
    """By scene and from the fullest one on, so that the index is not a page of lone vertices."""
    # A scene of forests may hold a cycle, which would belie the entry.
    strict = isinstance(story, Plan) and (len(story.scenes) == 1 or story.frame_kind != "planar")
    by = "step" if strict else "scene"
    label = style.label if len(story.order) <= _PREVIEW_LABELS else "none"
    style = replace(style, by=by, label=label, edge_label="none", fade=0)
    sequence = PictureSequence(story, style)
    shown = np.linspace(0, len(sequence) - 1, min(len(sequence), _PREVIEW_PICTURES)).round()
    pictures = [_wordless(sequence[int(index)]) for index in shown]
    start = max(range(len(pictures)), key=lambda i: len(pictures[i].panels[0].edges))
    pictures = pictures[start:] + pictures[:start]
    colors, delay = sequence.shapes.colors(), _PREVIEW_DELAYS[by]
    return Animation(pictures.__getitem__, len(pictures), colors, delay, delay, once=False)


def _wordless(picture: Picture) -> Picture:
    (panel,) = picture.panels
    return picture._replace(panels=(panel._replace(captions=()),))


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


def _in_one_scene(story: Story) -> Plan:
    count, edges = len(story.order), tuple(replace(edge, during=None) for edge in story.edges)
    plan = Plan(story.order, story.positions, edges, (count,) if count else (), count - 1, 0)
    boxed = replace(plan, boxes=story.boxes, text_size=story.text_size, groups=story.groups)
    return replace(boxed if story.boxes else plan, layout="given", attributes=story.attributes)


def _whole(
    drawing: Plan,
    style: Style,
    size: tuple[int, int],
    crossings: Sequence[tuple[float, float]] = (),
    new: bool = False,
) -> Picture:
    """Everything at once, in the quiet look or, if `new`, in the bold one."""
    style = replace(style, by="scene", font_size=None)
    room = (size[0] - 2 * _MARGIN, size[1] - 2 * _MARGIN)
    area = Area(*room, 17.0 if len(drawing.order) <= _PREVIEW_LABELS else 14.0)
    with unheard():
        story = StyledStory(drawing, style, "px", "scene", partial=True)
        fit = story.best_in(area) if drawing.boxes else _fit_over_edges(drawing, style, area)
    shapes = PanelShapes(story, fit, (_MARGIN, _MARGIN, *room))
    panel = shapes.panel(0, *size) if new else shapes.whole(*size)
    if len(crossings) <= _MOST_MARKED:
        panel = panel._replace(crossings=tuple(shapes.crossing_marks(crossings)))
    else:
        corner = (size[0] - fit.width) / 2, (size[1] - fit.height) / 2
        points = (fit.place(story.geometry.scaled(crossings)) + corner).round(1).tolist()
        dots = Dots(tuple(sorted(map(tuple, points))), 1.0, shapes.paints.crossing(0, 0).paint)
        panel = panel._replace(captions=(dots,))
    return Picture(*size, "px", story.theme.background, (panel,), (), "The whole graph", story.font)


def _fit_over_edges(drawing: Plan, style: Style, area: Area) -> Fit:
    """Here edges run through vertices, which would shrink to nothing if they gave way."""
    style = replace(style, highlight=(), edge_color_by=None, width_by=None, edge_label=None)
    edgeless = StyledStory(replace(drawing, edges=()), style, "px", "scene", partial=True)
    fit = edgeless.best_in(area)
    return replace(fit, spots={i: spot._replace(struck=True) for i, spot in fit.spots.items()})


@contextmanager
def unheard() -> Iterator[None]:
    """No option of the user's would mend a warning about these pictures."""
    notices.disabled = True
    try:
        yield
    finally:
        notices.disabled = False
