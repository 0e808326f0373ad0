"""From a valid drawing to a draft: turned, cut into scenes, and polished scene by scene."""

from dataclasses import replace

import numpy as np

from storyplan.core.draft import Draft
from storyplan.core.graph import Ints
from storyplan.core.layout.anneal import ramps, sweeps_for
from storyplan.core.layout.board import Board
from storyplan.core.layout.cost import Prices
from storyplan.core.layout.orient import levelled, oriented
from storyplan.core.layout.relax import ALL_FOR_ROOM, NEVER_CROSS, settle, tightest_first
from storyplan.core.layout.scenes import cut_scenes, scene_times

_LEVEL_UP_TO = 30
_ROOMY = 0.27  # least gap over side, times the square root of the number of vertices


def finish(board: Board, scenes: Ints | None = None, prices: Prices = NEVER_CROSS) -> Draft:
    """Turn the drawing, cut it into scenes unless they are given, and polish those."""
    canvas, graph, order = board.canvas, board.graph, board.order
    steps = board.time
    if canvas.layout == "map":
        board = Board(canvas, oriented(graph, board.drawing, steps), order, board.rng)
    elif prices is NEVER_CROSS and board.gap() < prices.radius / 2:
        prices = ALL_FOR_ROOM
    if canvas.labels is not None:
        prices = _with_labels(board, prices)
        board.set_time(steps if scenes is None else scene_times(steps, scenes))
        settle(board, 12, prices, (0.2, 0.05))
    if scenes is None:
        scenes = _few_scenes(board, steps, prices._replace(label=prices.label / 6))
    board.set_time(scene_times(steps, scenes))
    sweeps = sweeps_for(board, 24)
    prices = prices._replace(springs=prices.springs / 2)
    if prices.label:
        settle(board, 3 * sweeps, prices, (0.1, 0.003))
    else:
        settle(board, sweeps, prices, (0.04, 0.003))
    _make_room(board, prices)
    if graph.n <= _LEVEL_UP_TO:
        _level(board, prices)
    return as_draft(board, order, scenes, count=prices.unseen > 0)


def polishing(prices: Prices) -> Prices:
    """For a drawing with crossings: make room, but bring in no more of them."""
    return prices._replace(
        crossing=1e4, unseen=1e100, softness=1e-9, springs=0.08,
        nearness=5 * prices.nearness, radius=1.4 * prices.radius,
    )  # fmt: skip


def _with_labels(board: Board, prices: Prices) -> Prices:
    """Give each label its size, as in a picture some 36 em across, and a side of its vertex."""
    assert board.canvas.labels is not None
    em = min(0.3, max(board.drawing.side, 3.0) / 36)
    half = (board.canvas.labels + 0.4 * (board.canvas.labels > 0)) * em / 2
    labels = board.pieces.labels[: board.graph.n]
    labels[:, 2:], labels[:, 1] = half, half[:, 1] + 0.15
    return prices._replace(label=8.0)


def _is_worth_reworking(board: Board) -> bool:
    """Tiny graphs need no further passes, and on large or dense ones they take too long."""
    return board.canvas.layout == "map" and board.graph.n > 12 and len(board.ends) <= 520


def _few_scenes(board: Board, steps: Ints, prices: Prices) -> Ints:
    """Where scenes come out short, first move things so that runs of steps can be seen at once."""
    n, xy = board.graph.n, board.pieces.xy
    board.set_time(steps)
    scenes = cut_scenes(board, prices, _tolerance(board, prices))
    if not _is_worth_reworking(board) or 5 * len(scenes) <= n:
        return scenes
    former, crossings, gap = xy.copy(), board.faults()[0], board.gap()
    board.set_time(steps // 6)
    for heat, price in ramps(8, (0.6, 0.1), (1.0, 8.0)):
        # Crossings that only the runs show are cheap, and those in a frame stay forbidden.
        merging = prices._replace(crossing=1e6, unseen=price - 1e6, softness=0.15, label=0.0)
        board.move_points(np.tile(np.arange(board.points), 4), merging, heat, 0.4, persistence=2)
    board.set_time(steps)
    fewer = cut_scenes(board, prices, _tolerance(board, prices))
    if len(fewer) < len(scenes) and board.faults()[0] <= crossings and board.gap() > gap / 2:
        return fewer
    xy[:] = former
    return scenes


def _tolerance(board: Board, prices: Prices) -> float:
    """What a pair may cost in a scene: what the polish can mend, or less than frames have."""
    lack = prices.radius / (1.3 * board.gap()) - 1 if board.canvas.layout == "map" else 0.0
    return max(8 if prices.unseen else 4, lack**2 * (1 + 0.1 * lack**2)) * prices.nearness


def _make_room(board: Board, prices: Prices) -> None:
    """Where a map is still tight, trade some faithfulness for room, within the square it fills."""
    if not _is_worth_reworking(board) or len(board.graph.components) > 1:
        return
    n, xy = board.graph.n, board.pieces.xy
    for strength in (3, 12):
        if board.gap() >= _ROOMY * board.drawing.side / n**0.5:
            return
        xy -= (xy.min(axis=0) + xy.max(axis=0)) / 2
        board.half_side = 0.5 * board.drawing.side
        pushy = prices._replace(nearness=strength * prices.nearness, radius=1.25 * prices.radius)
        tightest_first(board, 30, pushy._replace(angle=2 * prices.angle), (0.4, 0.01))


def _level(board: Board, prices: Prices) -> None:
    """Make edges that are nearly level or upright exactly so, where that costs little."""
    xy, segments = board.pieces.xy, board.pieces.spans[board.points :, :2]
    former, cost = xy.copy(), board.survey(prices).costs.sum()
    for slope in (0.16, 0.07):
        xy[:] = levelled(former, segments, slope)
        if board.survey(prices).costs.sum() <= 1.3 * cost + 1 and not len(board.enclosed()):
            return
    xy[:] = former


def as_draft(board: Board, order: Ints, scenes: Ints, count: bool) -> Draft:
    """The board as it is. Its crossings are taken to be none unless it is to `count` them."""
    layout, ends = board.canvas.layout, tuple(scenes.tolist())
    draft = Draft(board.graph, order, board.drawing, layout=layout, scenes=ends, gap=board.gap())
    return replace(draft, crossings=board.faults()[0]) if count else draft
