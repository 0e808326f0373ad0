"""Planning for a page or a screen. This joins core and render, which do not know each other.

The number of panels decides their grid, and the grid decides the best shape for the drawing, but
the number is known only after the search. So it is estimated, the search is made once for that
shape, and where the estimate was wrong the drawing is stretched, which makes no crossing.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, Literal

from storyplan.core.constraints import Room
from storyplan.core.options import Options
from storyplan.core.story import Point, Story, checksum_of
from storyplan.errors import Undecided
from storyplan.render.style import Style

if TYPE_CHECKING:
    import networkx as nx

Medium = Literal["sheet", "screen"]

_PAGE_HOLDS = 500  # vertices; beyond that no number of panels has room for labels at 6 pt
_PANELS_A_DENSITY = 1.6  # about how many panels a dense graph needs for each edge a vertex
_SPARSE = 1.6  # edges a vertex
_SKEWNESS_IN_PANELS = (0, 7, 12, 24)  # that 1, 2, 3 and 4 panels mostly hold, in the Rome graphs
_MOST_TESTED = 800  # edges, each with a test of planarity
_SCREEN_ASPECT = 2.0  # of a 16:9 picture, less its title and legend
# The room in a panel: square em for each vertex, and a factor on the area of each long label.
_AT_EASE = (20.0, 3.0)
_AT_LEAST = (5.0, 1.8)
_BESIDE_LABELS = 0.85  # of a panel's width is left to the drawing, where labels stick out
_MOST_STRETCH = Fraction(3, 2)  # more would make distances and angles lie
_LEAST_STRETCH = 1.05


def story_for(
    graph: nx.Graph, options: Options, style: Style, medium: Medium | None = None
) -> Story:
    """A story whose panels and shape suit `style`'s paper or size, and which keeps its looks.

    `medium` says what will be drawn: by default a sheet for paper, and else a screen if it has a
    size. With none, the plan is the narrowest one, in whatever shape comes naturally.
    """
    from storyplan.core.solve import LABELS_UP_TO, solve
    from storyplan.positions import with_places
    from storyplan.render.labels.room import room_for
    from storyplan.render.style.figure import with_style

    def finished(story: Story) -> Story:
        return with_style(replace(story, checksum=checksum_of(story)), style, graph)

    medium = medium or ("sheet" if style.paper else "screen" if style.size else None)
    options = with_places(graph, options)
    boxed = options.positions == "dot" or bool(getattr(options.positions, "boxes", None))
    room = room_for(graph, style, boxed) if boxed or len(graph) <= LABELS_UP_TO else Room()
    room = replace(room, compact=bool(style.paper))
    if style.overview and options.layout == "auto":
        options = replace(options, layout="map")  # on a stage, vertices would hide each other
    on_paper = medium == "sheet" and bool(style.paper)
    if chooses_panels := on_paper and _may_choose_panels(graph, options, style):
        options = replace(options, panels="fewest")
    if medium is None or not _may_choose_shape(graph, options, style, medium):
        return finished(solve(graph, options, room))

    def aspect(scenes: int, edge_story: bool) -> float:
        overview = edge_story and scenes > 1 if style.overview is None else style.overview
        panels = len(graph) if style.by == "step" else scenes
        whole = _aspect(style, medium, max(panels, 1) + overview, len(graph), room)
        return whole * (_BESIDE_LABELS if room.labels else 1)

    scenes, edge_story = _expected(graph, options) if medium == "sheet" else (1, False)
    room = replace(room, aspect=aspect(scenes, edge_story))
    story: Story | None = None
    if chooses_panels and _is_safe_guess(graph, options, scenes):
        with suppress(Undecided):
            story = solve(graph, replace(options, panels=scenes), room)
    story = story or solve(graph, options, room)
    story = stretched(story, aspect(len(story.scenes), story.answer == "edge-story"))
    return finished(story)


def _may_choose_panels(graph: nx.Graph, options: Options, style: Style) -> bool:
    """Not where the user fixed them, or asked for something that fewer panels would undo."""
    from storyplan.render.pages.defaults import BY_STEP_UP_TO

    fixed = options.panels is not None or options.max_width is not None or style.by == "step"
    particular = options.method != "auto" or options.layout == "grid" or options.frames != "planar"
    return BY_STEP_UP_TO < len(graph) <= _PAGE_HOLDS and not (fixed or particular or style.slides)


def _may_choose_shape(graph: nx.Graph, options: Options, style: Style, medium: Medium) -> bool:
    from storyplan.render.pages.defaults import BY_STEP_UP_TO

    if options.positions is not None or options.layout == "grid" or style.rotate == "90":
        return False
    if style.crop and medium == "screen":  # the view has the screen's shape, whatever the drawing's
        return False
    return len(graph) > BY_STEP_UP_TO and (medium == "screen" or len(graph) <= _PAGE_HOLDS)


def _expected(graph: nx.Graph, options: Options) -> tuple[int, bool]:
    """About how many scenes the story will have, and whether it is likely an edge story."""
    import networkx as nx

    simple = nx.Graph(graph)
    vertices, edges = len(simple), simple.size()
    edge_story = options.reveal == "edges" or (options.reveal == "auto" and edges > 2 * vertices)
    if isinstance(options.panels, int):
        return options.panels, edge_story
    by_density = round(_PANELS_A_DENSITY * edges / vertices)
    if edges > _MOST_TESTED:
        return by_density, edge_story
    scenes = 1 + bisect_left(_SKEWNESS_IN_PANELS, _skewness(simple))
    return scenes if scenes <= len(_SKEWNESS_IN_PANELS) else max(scenes - 1, by_density), edge_story


def _skewness(graph: nx.Graph) -> int:
    """The edges left over by a planar subgraph that takes those on short cycles first."""
    import networkx as nx
    import rustworkx

    numbered = nx.convert_node_labels_to_integers(graph)
    numbered.remove_edges_from([*nx.selfloop_edges(numbered), *nx.bridges(numbered)])

    def detour(edge: tuple[int, int]) -> int:
        return int(nx.shortest_path_length(nx.restricted_view(numbered, [], [edge]), *edge))

    planar: rustworkx.PyGraph[int, None] = rustworkx.PyGraph()
    planar.add_nodes_from(list(numbered))
    for u, v in sorted(numbered.edges, key=detour):
        planar.add_edge(u, v, None)
        if not rustworkx.is_planar(planar):
            planar.remove_edge(u, v)
    return int(numbered.size()) - planar.num_edges()


def _is_safe_guess(graph: nx.Graph, options: Options, scenes: int) -> bool:
    """Failing to find a plan in too few panels takes most of the time, so a sparse graph is asked
    at once for as many as it seems to need. A miss costs a second search."""
    plain = replace(Options(), seed=options.seed, jobs=options.jobs, layout=options.layout)
    sparse = graph.size() <= _SPARSE * len(graph)
    return scenes in (3, 4) and sparse and replace(options, panels=None) == plain


def _area_needed(vertices: int, room: Room, ease: tuple[float, float]) -> float:
    """Of one panel, in square em."""
    sizes = [*room.labels.values(), *room.edge_labels.values()]
    sizes += [(box.width, box.height) for box in room.boxes.values()]
    return ease[0] * vertices + ease[1] * sum(width * height for width, height in sizes)


def _aspect(style: Style, medium: Medium, panels: int, vertices: int, room: Room) -> float:
    """The width over the height of the room that the drawing will have."""
    from storyplan.render.pages import paper

    if medium == "screen":
        width, height = style.size or (16, 9)
        return _SCREEN_ASPECT * (width / height) / (16 / 9)
    if style.paper or not style.size:
        area, least = (_area_needed(vertices, room, ease) for ease in (_AT_EASE, _AT_LEAST))
        return paper.panel_aspect(
            paper.figure_size(style.paper), panels, area, style.columns, least
        )
    size = 0.75 * style.size[0], 0.75 * style.size[1]
    return paper.panel_aspect(size, panels, math.inf, style.columns)


def stretched(story: Story, aspect: float) -> Story:
    """The story, made wider or taller towards this shape. No distance shrinks, and whole numbers
    keep it exact. Drawings whose proportions mean something are left alone."""
    from storyplan.core.verify import verify

    regular = story.layout not in ("map", "stage") or getattr(story, "method", "") == "symmetry"
    if regular or story.boxes or any(group.bounds for group in story.groups):
        return story
    points = [*story.positions.values(), *(bend for edge in story.edges for bend in edge.bends)]
    width, height = (max(axis) - min(axis) for axis in zip(*points, strict=True))
    wanted = aspect * height / width if width and height else 1.0
    if max(wanted, 1 / wanted) < _LEAST_STRETCH:
        return story
    ratio = Fraction(min(max(Fraction(wanted), 1 / _MOST_STRETCH), _MOST_STRETCH))
    across, down = ratio.limit_denominator(8).as_integer_ratio()

    def moved(point: Point) -> Point:
        return point[0] * across, point[1] * down

    edges = tuple(
        replace(e, bends=tuple(map(moved, e.bends)), label_at=e.label_at and moved(e.label_at))
        for e in story.edges
    )
    positions = {vertex: moved(point) for vertex, point in story.positions.items()}
    story = replace(story, positions=positions, edges=edges)  # type: ignore[call-arg]
    verify(story)
    return story
