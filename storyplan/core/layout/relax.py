"""Making a valid drawing readable, by moves that never bring in a crossing."""

import numpy as np

from storyplan.core.draft import Drawing
from storyplan.core.graph import Ints
from storyplan.core.layout.anneal import Ramp, ramps, sweeps_for
from storyplan.core.layout.board import Board
from storyplan.core.layout.canvas import Canvas
from storyplan.core.layout.cost import Prices

# Nearness has no cap here, so that pieces which almost touch push each other away.
NEVER_CROSS = Prices(crossing=1e100, softness=1e-9)
ALL_FOR_ROOM = NEVER_CROSS._replace(springs=0.02, radius=1.0, angle=0.1)
_MOST_WORK = 25_000_000  # sweeps times points times the points in a frame


def settle(board: Board, sweeps: int, prices: Prices, heat: Ramp) -> None:
    stages = min(sweeps, 6)
    points = np.tile(np.arange(board.points), round(sweeps / stages))
    for (warmth,) in ramps(stages, heat):
        board.move_points(points, prices, warmth, 0.15)


def tightest_first(board: Board, sweeps: int, prices: Prices, heat: Ramp) -> None:
    for (warmth,) in ramps(max(1, sweeps // 6), heat):
        chances = np.sqrt(board.strain(prices) + 0.5)
        points = board.rng.choice(board.points, 6 * board.points, p=chances / chances.sum())
        board.move_points(points, prices, warmth, 0.15)


def relax(
    canvas: Canvas, drawing: Drawing, order: Ints, together: int = 1, sweeps: int = 240
) -> Board:
    """Open up a guaranteed drawing, whose gaps may be any size above zero.

    Runs of `together` steps, which must be free of crossings, are kept so.
    """
    rng = canvas.budget.rng(len(order))
    board = Board(canvas, drawing.moved_to(canvas.fitted(drawing.points)), order, rng)
    board.set_time(board.time // together)
    prices = NEVER_CROSS._replace(springs=0.3) if canvas.layout == "map" else ALL_FOR_ROOM
    affordable = _MOST_WORK // int(board.crowd.mean() * board.points**2 / board.graph.n)
    tightest_first(board, min(sweeps_for(board, sweeps), affordable), prices, (10.0, 0.05))
    board.set_order(order)
    return board
