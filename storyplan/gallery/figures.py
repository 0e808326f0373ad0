"""The pictures that only a gallery has: the whole graph at once, and the index's previews."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import networkx as nx
import numpy as np

from storyplan.api import Answer
from storyplan.core.plan import Edge, Plan, Point
from storyplan.errors import Impossible
from storyplan.gallery import graphviz
from storyplan.progress import notices
from storyplan.render.cast import Cast
from storyplan.render.film import Film
from storyplan.render.fit import Area
from storyplan.render.movie import Movie, movie_of, still
from storyplan.render.picture import Picture
from storyplan.render.save import write_movie, write_pages
from storyplan.render.story import Story
from storyplan.render.style import Style

_WHOLE = (720, 600)
_PREVIEW = (560, 420)
_MARGIN = 20
_GRID = 100  # plan coordinates to one of Graphviz's points
_MOST_MARKED = 2_000  # crossings
_PREVIEW_STEPS = 120  # a longer story's preview goes by scene
_PREVIEW_PICTURES = 150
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
    write_pages([_whole(_at_once(planar, positions), plain, (1080, 600), [])], path, style)


def preview(answer: Answer, whole: Tangle, style: Style, folder: Path) -> None:
    """A small animation without captions, and its first picture for those who want no motion."""
    drawing = whole.drawing
    if isinstance(answer, Impossible) and answer.subgraph is not None:
        from storyplan.render.witness import as_plan

        drawing = as_plan(answer)
    small = replace(style, size=_PREVIEW, paper=None, font_size=None, legend=False, once=False)
    if isinstance(answer, Plan):
        with _unheard():
            movie = _short_movie(answer, small)
    else:
        movie = still(_whole(drawing, replace(small, label="none", color_by=None), _PREVIEW, []))
    write_movie(movie, folder / "preview.gif", small)
    write_pages([movie.picture(0)], folder / "preview.png", small)


def _short_movie(plan: Plan, style: Style) -> Movie:
    """It starts at the fullest picture, so that the index is not a page of single vertices."""
    long = len(plan.order) > _PREVIEW_STEPS or (plan.by_panels and len(plan.scenes) > 1)
    label = style.label if len(plan.order) <= _PREVIEW_LABELS else "none"
    by = "scene" if long else "step"
    film = Film(replace(plan, name=""), replace(style, by=by, label=label, fade=0, delay=None))
    shown = np.linspace(0, len(film) - 1, min(len(film), _PREVIEW_PICTURES)).round().astype(int)
    pictures = [film[index] for index in shown.tolist()]
    start = max(range(len(pictures)), key=lambda i: len(pictures[i].panels[0].edges))
    pictures = pictures[start:] + pictures[:start]
    delay = max(film.delay, 200)
    return replace(
        movie_of(film), picture=pictures.__getitem__, count=len(pictures), delay=delay, hold=delay
    )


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
    drawing: Plan, style: Style, size: tuple[int, int], crossings: list[tuple[float, float]]
) -> Picture:
    with _unheard():
        story = Story(drawing, replace(style, by="scene", font_size=None), "px", "scene")
    room = (size[0] - 2 * _MARGIN, size[1] - 2 * _MARGIN)
    fit = story.best_in(Area(*room, 17.0 if len(drawing.order) <= 30 else 14.0))
    cast = Cast(story, fit, (_MARGIN, _MARGIN, *room))
    corner = (size[0] - fit.width) / 2, (size[1] - fit.height) / 2
    spots = (fit.place(story.drawing.scaled(crossings)) + corner).round(2).tolist()
    marks = tuple(cast.looks.crossing(x, y, len(spots) > 40) for x, y in spots)
    panel = cast.whole(*size)._replace(crossings=marks)
    return Picture(*size, "px", story.theme.background, (panel,), (), "The whole graph", story.font)


@contextmanager
def _unheard() -> Iterator[None]:
    """No option of the user's would mend a warning about these pictures."""
    notices.disabled = True
    try:
        yield
    finally:
        notices.disabled = False
