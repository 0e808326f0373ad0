"""Few panels for a story that has crossings.

Scenes and places are annealed as for a plan, but some crossings stay. A scene may show only
crossings that one of its frames shows, so each scene is then ordered to have the four ends of every
crossing visible at once, and the crossings that no frame can show are priced out.
"""

import numpy as np

from storyplan.core.draft import Draft
from storyplan.core.graph import Ints, ints
from storyplan.core.layout.anneal import ramps, sweeps_for
from storyplan.core.layout.board import Board
from storyplan.core.layout.canvas import Canvas
from storyplan.core.layout.cost import FIRST, LAST, Prices
from storyplan.core.layout.finish import finish, polishing
from storyplan.core.layout.panels import cut_evenly, narrow_within, postpone_loners, scene_ends
from storyplan.core.order.width import last_times, steps_of

_ROUNDS, _REORDERINGS = 8, 2000
_ONLY_UNSEEN = Prices(crossing=0.0, unseen=1.0, radius=0.0, angle=0.0)


def in_crossed_panels(
    canvas: Canvas, guide: Ints, panels: int, number: int, prices: Prices, sweeps: int, free: bool
) -> Draft | None:
    """One try. Unless the order is `free`, it stays `guide`."""
    board = cut_evenly(canvas, guide, panels, number)
    everyone, reach = np.arange(board.points), min(panels - 1, 4) * free
    prices = prices._replace(crowd=0.1 * panels / board.graph.n)
    for heat, price in ramps(sweeps_for(board, sweeps), (0.7, 0.1), (1.0, 2.5)):
        prices = prices._replace(crossing=price)
        board.move_points(everyone, prices, heat, 0.4, persistence=1)
        if reach:
            board.move_times(np.tile(everyone, 2), prices, heat, reach)
    if free:
        postpone_loners(board)
    scene, order = board.time, narrow_within(board, guide) if free else guide
    for rounds in range(_ROUNDS):
        if free:
            order = _showing_crossings(board, order, scene)
        board.set_order(order)
        board.set_time(scene, panels)
        unseen = board.survey(_ONLY_UNSEEN).costs
        if not unseen.any():
            board.set_order(order)
            return finish(board, scene_ends(scene), polishing(prices))
        points = np.tile(board.points_around(np.flatnonzero(unseen), rounds % 2), 3)
        for heat, price in ramps(8, (0.7, 0.1), (3.0 * 2**rounds, 30.0 * 2**rounds)):
            board.move_points(points, prices._replace(unseen=price), heat, 0.6, persistence=5)
    return None


def _crossing_ends(board: Board) -> Ints:
    """Four vertices for each crossing that a scene shows."""
    segments = board.faults()[1]
    spans, at = board.pieces.spans[segments], board.pieces.xy[:, 0] + 1j * board.pieces.xy[:, 1]
    sources, targets, found = at[spans[:, 0]], at[spans[:, 1]], []
    for i, (one, other, first, last, *_) in enumerate(spans.tolist()):
        c, d = ((ends[:i] - at[one]) / (at[other] - at[one]) for ends in (sources, targets))
        crossed = (c.imag * d.imag < 0) & (
            (d.conj() * c).imag * ((d - 1).conj() * (c - 1)).imag < 0
        )
        together = (spans[:i, FIRST] <= last) & (spans[:i, LAST] >= first)
        found += [(one, other, *ends) for ends in spans[:i, :2][crossed & together].tolist()]
    return ints([four for four in found if len(set(four)) == 4]).reshape(-1, 4)


def _showing_crossings(board: Board, order: Ints, scene: Ints) -> Ints:
    """An order with the same scenes in which as many crossings as can be found have a frame."""
    graph, rng, fours = board.graph, board.rng, _crossing_ends(board)

    def lateness(step: Ints) -> tuple[Ints, Ints]:
        last = last_times(graph, step)
        return np.maximum(step[fours].max(axis=1) - last[fours].min(axis=1), 0), last

    step = steps_of(order)
    late, last = lateness(step)
    for _ in range(_REORDERINGS):
        if not late.any():
            break
        board.canvas.budget.check()
        # Either the last of the four comes sooner, or the first to leave has longer to wait.
        four = fours[rng.choice(np.flatnonzero(late))]
        latecomer, leaver = four[step[four].argmax()], four[last[four].argmin()]
        time = step.astype(float)
        if rng.random() < 0.5:
            time[latecomer] = last[leaver] - 0.5 - rng.integers(4)
        else:
            time[rng.choice(graph.neighbours[leaver])] = step[latecomer] + 0.5 + rng.integers(8)
        moved = steps_of(np.lexsort((time, scene)))
        tried = lateness(moved)
        if np.count_nonzero(tried[0]) <= np.count_nonzero(late) + (rng.random() < 0.05):
            step, (late, last) = moved, tried
    return np.argsort(step)
