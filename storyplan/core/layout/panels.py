"""Choosing scenes and places together, so that a story needs only a few panels.

Each vertex gets the number of a scene in place of a step, and scene numbers and places are
annealed by turns. The price of crowding grows with the square of a panel's vertices, which evens
the panels out and carries few vertices over, so that each tends to hang together.
"""

import numpy as np

from storyplan.core.draft import Draft, Drawing
from storyplan.core.graph import Ints
from storyplan.core.layout.anneal import cool, ramps, sweeps_for
from storyplan.core.layout.board import Board
from storyplan.core.layout.canvas import Canvas
from storyplan.core.layout.cost import Prices
from storyplan.core.layout.finish import finish
from storyplan.core.layout.relax import NEVER_CROSS, settle
from storyplan.core.layout.scenes import cut_scenes
from storyplan.core.order.sifting import sift
from storyplan.core.order.width import steps_of


def in_panels(canvas: Canvas, guide: Ints, panels: int, number: int) -> Draft | int:
    """One try at a straight draft in at most that many scenes; else the crossings that are left."""
    board = cut_evenly(canvas, guide, panels, number)
    if crossings := _anneal_scenes(board, sweeps_for(board, 130)):
        return crossings
    postpone_loners(board)
    scene = board.time
    settle(board, sweeps_for(board, 48), NEVER_CROSS._replace(springs=0.3), (1.0, 0.04))
    board.set_order(narrow_within(board, guide))
    return finish(board, scene_ends(scene))


def in_panels_in_order(
    canvas: Canvas, order: Ints, panels: int, number: int, sweeps: int = 300
) -> Draft | None:
    """The same where the order must stay."""
    board = cut_evenly(canvas, order, panels, number)
    cool(board, sweeps_for(board, sweeps), Prices(springs=0.3), (1.0, 0.05), (1.0, 30.0))
    board.set_order(order)
    if board.faults()[0]:
        return None
    scenes = cut_scenes(board, Prices(), 50.0)
    return finish(board, scenes) if len(scenes) <= panels else None


def cut_evenly(canvas: Canvas, order: Ints, panels: int, number: int) -> Board:
    rng = canvas.budget.rng(4, panels, number)
    board = Board(canvas, Drawing(canvas.first_places(rng)), order, rng)
    board.set_time(steps_of(order) * panels // len(order), panels)
    return board


def _anneal_scenes(board: Board, sweeps: int) -> int:
    """Return how many crossings the scenes are left with."""
    n, panels = board.graph.n, len(board.crowd)
    everyone, reach = np.arange(n), min(panels - 1, 4)
    # Little is asked for room, so that pieces slip past each other; room is made afterwards.
    prices = Prices(springs=0.12, nearness=0.18, radius=0.35, angle=0.0, crowd=0.1 * panels / n)
    for heat, price in ramps(max(2, sweeps // 2), (0.8, 0.25), (2.0, 4.5)):
        prices = prices._replace(crossing=price)
        board.move_points(np.tile(everyone, 2), prices, heat, 0.7, persistence=2)
        if reach:
            board.move_times(np.tile(everyone, 2), prices, heat, reach)
    for rounds in range(8):
        count, faulty = board.faults()
        if not count or count > 3 + n // 30:
            break
        points = board.points_around(faulty, 1 + rounds % 2)
        for heat, price in ramps(12, (0.6, 0.1), (2.0, 40.0)):
            prices = prices._replace(crossing=price)
            board.move_points(np.tile(points, 2), prices, heat, 0.4, persistence=5)
            if reach:
                board.move_times(np.tile(points, 2), prices, heat, reach)
    return board.faults()[0]


def postpone_loners(board: Board) -> None:
    """A vertex with no edge in its scene waits for its first neighbour; it is seen then anyway."""
    scene = board.time
    for vertex, around in enumerate(board.graph.neighbours):
        if around:
            scene[vertex] = max(scene[vertex], scene[around].min())
    board.set_time(scene, len(board.crowd))


def narrow_within(board: Board, guide: Ints) -> Ints:
    """A narrow order that keeps each vertex in its scene."""
    scene = board.time
    order = guide[np.argsort(scene[guide], kind="stable")]
    return sift(board.graph, order, 3000 * board.graph.n, board.canvas.budget, scene)


def scene_ends(scene: Ints) -> Ints:
    return np.unique(np.cumsum(np.bincount(scene))[np.unique(scene)])
