"""Composed plans: the best-looking symmetric drawing for which there is a story.

A story suits a drawing if it never shows two crossing edges together, or an edge and a vertex too
near it. The drawing is fixed, so that is a search over orders or scenes alone.
"""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from storyplan.core.budget import OutOfSteps, Steps
from storyplan.core.draft import Draft, Drawing
from storyplan.core.graph import Graph, Ints, ints
from storyplan.core.layout.board import Board
from storyplan.core.layout.canvas import Canvas
from storyplan.core.layout.finish import as_draft
from storyplan.core.layout.panels import narrow_within, scene_ends
from storyplan.core.layout.symmetric import clashing_sets, symmetric_drawings
from storyplan.core.layout.untouched import as_it_stands
from storyplan.core.order.frames import Allowed, Prefixes

_MOST_TRIED = 60


def compose(canvas: Canvas, width: int) -> Draft | None:
    """A symmetric draft of at most that width, if the graph has one."""
    graph = canvas.graph
    found = _first_with(
        canvas, lambda allowed, steps: Prefixes(graph, allowed, width, steps).any_order()
    )
    return found and as_it_stands(Draft(graph, found[1], found[0], "symmetry"), canvas.budget)


def compose_in_panels(canvas: Canvas, panels: int) -> Draft | None:
    """A symmetric draft in at most that many scenes, if the graph has one."""
    graph = canvas.graph
    found = _first_with(canvas, lambda allowed, steps: _scenes(graph, allowed, panels, steps))
    if not found:
        return None
    drawing, scene = found
    vertices = np.arange(graph.n)
    board = Board(canvas, drawing, vertices, canvas.budget.rng())
    board.set_time(scene)
    order = narrow_within(board, vertices)
    return as_draft(board, order, scene_ends(scene), count=False).by("symmetry")


def _first_with(
    canvas: Canvas, story: Callable[[Allowed, Steps], Ints | None]
) -> tuple[Drawing, Ints] | None:
    if canvas.frames != "planar" or canvas.layout != "map":
        return None
    steps = canvas.budget.steps(60 * canvas.graph.n**3)
    with suppress(OutOfSteps):
        for at in symmetric_drawings(canvas)[:_MOST_TRIED]:
            if (times := story(_avoiding(clashing_sets(canvas.graph, at)), steps)) is not None:
                return Drawing(np.column_stack((at.real, at.imag)) * 5), times
    return None


def _avoiding(clashes: list[int]) -> Allowed:
    return lambda visible: all(clash & ~visible for clash in clashes)


def _scenes(graph: Graph, allowed: Allowed, panels: int, steps: Steps) -> Ints | None:
    """A scene for each vertex, by backtracking that tries the emptiest scene first."""
    scene: dict[int, int] = {}

    def extend(shown: list[int]) -> bool:
        if len(scene) == graph.n:
            return True
        vertex = graph.components[0][len(scene)]
        for now in sorted(range(panels), key=lambda panel: shown[panel].bit_count()):
            steps.spend(2)
            more = shown.copy()
            for other in (vertex, *graph.neighbours[vertex]):
                then = scene.get(other, now)
                for panel in range(min(now, then), max(now, then) + 1):
                    more[panel] |= 1 << (other if then < now else vertex)
            scene[vertex] = now
            if all(map(allowed, more)) and extend(more):
                return True
            del scene[vertex]
        return False

    return ints([scene[vertex] for vertex in range(graph.n)]) if extend([0] * panels) else None
