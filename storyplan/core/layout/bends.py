"""Giving bends to edges that will not untangle, and taking away those that are not needed."""

import math

import numpy as np

from storyplan.core.draft import Drawing
from storyplan.core.graph import Ints
from storyplan.core.layout.anneal import untangle
from storyplan.core.layout.board import Board
from storyplan.core.layout.canvas import Canvas
from storyplan.core.layout.relax import NEVER_CROSS, settle

_MOST_STUBBORN = 40


def bend_stubborn_edges(board: Board) -> Board | None:
    """A board with no crossing and up to three bends an edge, if the annealer finds one."""
    for _ in range(3):
        count, faulty = board.faults()
        if count > _MOST_STUBBORN + board.graph.n // 20:
            return None
        drawing = board.drawing
        bends = dict(drawing.bends)
        for edge in set(board.edge_of[faulty].tolist()) - {-1}:
            line = drawing.line(board.graph, edge)
            longest = int(np.hypot(*np.diff(line, axis=0).T).argmax())
            middle = line[longest : longest + 2].mean(axis=0) + board.rng.normal(0, 0.01, 2)
            bends[edge] = np.insert(line, longest + 1, middle, axis=0)[1:-1]
        board = Board(board.canvas, Drawing(drawing.places, bends), board.order, board.rng)
        if untangle(board, patience=3):
            return straighten(board)
    return None


def with_shortcuts(canvas: Canvas, drawing: Drawing, order: Ints) -> Drawing:
    """A routed drawing can have thousands of bends, and most can go before anything is moved."""
    count = math.inf
    while 10 * canvas.graph.n < len(drawing.points) < 0.9 * count and drawing.bends:
        count, fitted = len(drawing.points), drawing.moved_to(canvas.fitted(drawing.points))
        drawing = _without_needless_bends(Board(canvas, fitted, order, canvas.budget.rng()))
    return drawing


def straighten(board: Board, patience: int = 4) -> Board:
    """Pull edges tight and drop bends by turns, until that brings nothing more."""
    idle = 0
    while board.points > board.graph.n and idle < patience:
        before = board.points
        board = Board(board.canvas, _without_needless_bends(board), board.order, board.rng)
        idle = idle + 1 if board.points > before - 1 - before // 100 else 0
        if idle or board.points < 3 * board.graph.n:
            sweeps = 24 if board.points < 2000 else 6
            settle(board, sweeps, NEVER_CROSS._replace(springs=0.5), (0.5, 0.05))
    return board


def _without_needless_bends(board: Board) -> Drawing:
    """A bend is needless if it can stand midway between its neighbours at little cost."""
    xy, kept = board.pieces.xy, {}
    for edge, line in board.lines.items():
        staying, dropped_last = [], False
        for before, bend, after in zip(line, line[1:], line[2:], strict=False):
            dropped_last = not dropped_last and _can_stand_at(
                board, bend, (xy[before] + xy[after]) / 2
            )
            if not dropped_last:
                staying.append(bend)
        if staying:
            kept[edge] = xy[staying]
    return Drawing(xy[: board.graph.n], kept)


def _can_stand_at(board: Board, bend: int, place: np.ndarray) -> bool:
    xy, pieces = board.pieces.xy, board.pieces_at(bend)
    former, cost = xy[bend].copy(), board.survey(NEVER_CROSS, chosen=pieces).costs.sum()
    xy[bend] = place
    cheap = board.survey(NEVER_CROSS, chosen=pieces).costs.sum() < 2 * cost + 30
    if cheap and not len(board.enclosed()):
        return True
    xy[bend] = former
    return False
