"""Schedules for the annealer: from a layout of low stress to one with no crossing on show."""

from collections.abc import Iterator

import numpy as np

from storyplan.core.draft import Drawing
from storyplan.core.graph import Ints
from storyplan.core.layout.board import Board
from storyplan.core.layout.canvas import Canvas
from storyplan.core.layout.cost import Prices
from storyplan.core.layout.scenes import cut_scenes, scene_times
from storyplan.core.order.width import steps_of

Ramp = tuple[float, float]
_SLOTS_A_STEP = 3
_STAGES = 8
_HUB = 20  # a vertex of higher degree is dear to move in time, and nearly always refused


def sweeps_for(board: Board, usual: int) -> int:
    """Tiny graphs settle sooner, and large or dense ones must."""
    n, m = board.graph.n, board.graph.m
    return max(
        2, round(usual * min(1.0, (n / 12) ** 2, (1000 / n) ** 0.5, (3.5 * n / (m + 1)) ** 2))
    )


def ramps(stages: int, *ends: Ramp) -> Iterator[list[float]]:
    """Values that go geometrically from the first of each pair to the second."""
    for stage in range(stages):
        yield [start * (stop / start) ** (stage / max(1, stages - 1)) for start, stop in ends]


def cool(board: Board, sweeps: int, prices: Prices, heat: Ramp, crossing: Ramp) -> None:
    """Visit every point so many times, ever colder, and at a rising price for a crossing."""
    stages = min(sweeps, _STAGES)
    points = np.tile(np.arange(board.points), round(sweeps / stages))
    for warmth, price in ramps(stages, heat, crossing):
        board.move_points(points, prices._replace(crossing=price), warmth, 0.2, persistence=2)


def in_order(canvas: Canvas, order: Ints, rng: np.random.Generator) -> Board:
    """Anneal places for a fixed order. Crossings may remain.

    It starts with runs of steps shown at once, and cuts those only where a crossing will not
    yield, so that what comes out needs few scenes.
    """
    steps = steps_of(order)
    board = Board(canvas, Drawing(canvas.first_places(rng)), order, rng)
    prices, sweeps = Prices(), sweeps_for(board, 24)
    if canvas.graph.n > 12:
        board.set_time(steps // max(16, int(board.crowd.max())))
        cool(board, sweeps, prices, (0.3, 0.1), (0.5, 3.0))
        board.set_time(steps)
        board.set_time(scene_times(steps, cut_scenes(board, prices, np.inf)))
    cool(board, sweeps, prices, (0.2, 0.05), (2.0, 30.0))
    board.set_time(steps)
    return board


def spread_in_time(board: Board) -> int:
    """Leave free times between the steps; return how far a vertex may move at once."""
    n = board.graph.n
    board.set_time(steps_of(board.order) * _SLOTS_A_STEP + 1, n * _SLOTS_A_STEP)
    return _SLOTS_A_STEP * (n if n <= 200 else 60)


def is_hopeless(board: Board, crossings: int) -> bool:
    """Are so many left that more of the same is most unlikely to remove them?"""
    return crossings > 10 + board.graph.n / 12


def untangle(board: Board, patience: int, width: int | None = None) -> bool:
    """Heat and cool the points near crossings until none is left; True if that works.

    With a `width`, vertices also move in time, and wider frames are priced out. It gives up after
    `patience` rounds that bring no clear gain.
    """
    reach = 0 if width is None else spread_in_time(board)
    most = board.graph.n if width is None else width + 1
    fewest, rounds, failures = np.inf, 0, 0
    while True:
        count, faulty = board.faults()
        count += int(np.maximum(board.crowd - most, 0).max())
        failures += (count > 0.8 * fewest) + (rounds > 0 and is_hopeless(board, count))
        fewest = min(fewest, count)
        if not count or failures >= patience:
            board.set_order(board.order)
            return not count
        points = board.points_around(faulty, 1 + rounds % 3)
        vertices = points[points < board.graph.n]
        prices = Prices(springs=0.7 ** min(rounds, 8), crowd_from=float(most))
        for heat, price in ramps(_STAGES, (0.6, 0.1), (2.0, 40.0)):
            prices = prices._replace(crossing=price, crowd=price / 6)
            board.move_points(np.tile(points, 2), prices, heat, 0.4, persistence=5)
            if reach:
                movers = np.union1d(vertices, board.crowding(most))
                movers = movers[board.graph.degrees[movers] <= _HUB]
                board.move_times(np.tile(movers, 8), prices, heat, reach)
        rounds += 1
