"""Making a valid drawing readable, by moves that never bring in a crossing."""

from dataclasses import replace

import numpy as np

from storyplan.core.draft import Draft, Drawing
from storyplan.core.effort import Effort
from storyplan.core.graph import Ints
from storyplan.core.layout.anneal import Ramp, ramps, sweeps_for
from storyplan.core.layout.board import Board
from storyplan.core.layout.canvas import Canvas
from storyplan.core.layout.cost import Prices
from storyplan.core.layout.orient import levelled, oriented
from storyplan.core.layout.scenes import cut_scenes, scene_times

# Nearness has no cap here, so that pieces which almost touch push each other away.
NEVER_CROSS = Prices(crossing=1e100, softness=1e-9)
_ALL_FOR_ROOM = NEVER_CROSS._replace(springs=0.02, radius=1.0, angle=0.1)
_MOST_WORK = 25_000_000  # sweeps times points times the vertices in a frame
_SNAP_UP_TO = 30
_ROOM_UP_TO = 300
_ROOMY = 0.27  # least gap over side, times the square root of the number of vertices


def polishing(prices: Prices) -> Prices:
    """For a drawing with crossings: make room, but bring in no more of them."""
    return prices._replace(
        crossing=1e4, unseen=1e100, softness=1e-9, springs=0.08,
        nearness=5 * prices.nearness, radius=1.4 * prices.radius,
    )  # fmt: skip


def settle(board: Board, sweeps: int, prices: Prices, heat: Ramp) -> None:
    stages = min(sweeps, 6)
    points = np.tile(np.arange(board.points), round(sweeps / stages))
    for (warmth,) in ramps(stages, heat):
        board.move_points(points, prices, warmth, 0.15)


def _tightest_first(board: Board, sweeps: int, prices: Prices, heat: Ramp) -> None:
    for (warmth,) in ramps(max(1, sweeps // 6), heat):
        chances = np.sqrt(board.strain(prices) + 0.5)
        points = board.rng.choice(board.points, 6 * board.points, p=chances / chances.sum())
        board.move_points(points, prices, warmth, 0.15)


def _make_room(board: Board, prices: Prices) -> None:
    """Where a map is still tight, trade some faithfulness for room, within the square it fills."""
    n, xy = board.graph.n, board.pieces.xy
    for strength in (3, 12) if 12 < n <= _ROOM_UP_TO and len(board.graph.components) == 1 else ():
        if board.gap() >= _ROOMY * board.drawing.side / n**0.5:
            return
        xy -= (xy.min(axis=0) + xy.max(axis=0)) / 2
        board.half_side = 0.5 * board.drawing.side
        pushy = prices._replace(nearness=strength * prices.nearness, radius=1.25 * prices.radius)
        _tightest_first(board, 30, pushy._replace(angle=2 * prices.angle), (0.4, 0.01))


def _level(board: Board, prices: Prices) -> None:
    """Make edges that are nearly level or upright exactly so, where that costs little."""
    xy, segments = board.pieces.xy, board.pieces.spans[board.points :, :2]
    former, cost = xy.copy(), board.survey(prices).costs.sum()
    for slope in (0.16, 0.07):
        xy[:] = levelled(former, segments, slope)
        if board.survey(prices).costs.sum() <= 1.3 * cost + 1 and not len(board.enclosed()):
            return
    xy[:] = former


def relax(
    canvas: Canvas, drawing: Drawing, order: Ints, together: int = 1, sweeps: int = 240
) -> Board:
    """Open up a guaranteed drawing, whose gaps may be any size above zero.

    Runs of `together` steps, which must be free of crossings, are kept so.
    """
    rng = canvas.effort.rng(len(order))
    board = Board(canvas, drawing.moved_to(canvas.fitted(drawing.points)), order, rng)
    board.set_time(board.time // together)
    prices = NEVER_CROSS._replace(springs=0.3) if canvas.layout == "map" else _ALL_FOR_ROOM
    affordable = _MOST_WORK // int(board.crowd.mean() * board.points)
    _tightest_first(board, min(sweeps_for(board, sweeps), affordable), prices, (10.0, 0.05))
    board.set_order(order)
    return board


def finish(board: Board, scenes: Ints | None = None, prices: Prices = NEVER_CROSS) -> Draft:
    """Turn the drawing, cut it into scenes unless they are given, and polish those."""
    canvas, graph, order = board.canvas, board.graph, board.order
    steps = board.time
    if canvas.layout == "map":
        board = Board(canvas, oriented(graph, board.drawing, steps), order, board.rng)
    elif prices is NEVER_CROSS and board.gap() < prices.radius / 2:
        prices = _ALL_FOR_ROOM
    if canvas.labels is not None:
        prices = _with_labels(board, prices)
        board.set_time(steps if scenes is None else scene_times(steps, scenes))
        settle(board, 12, prices, (0.2, 0.05))
    if scenes is None:
        scenes = cut_scenes(board, prices, _tolerance(board, prices))
    board.set_time(scene_times(steps, scenes))
    sweeps = sweeps_for(board, 24)
    prices = prices._replace(springs=prices.springs / 2)
    if prices.label:
        settle(board, 3 * sweeps, prices, (0.1, 0.003))
    else:
        settle(board, sweeps, prices, (0.04, 0.003))
    if canvas.layout == "map":
        _make_room(board, prices)
    if graph.n <= _SNAP_UP_TO:
        _level(board, prices)
    return _draft(board, order, scenes, count=prices.unseen > 0)


def measured(draft: Draft, effort: Effort) -> tuple[Draft, Board]:
    """An untouched draft with its gap, and its board."""
    stage = Canvas(draft.graph, effort, stage_width=draft.width)
    board = Board(stage, draft.drawing, draft.order, effort.rng())
    gap = board.gap(reach=draft.drawing.side / draft.graph.n**0.5)
    return replace(draft, gap=0.999 * gap), board


def as_it_stands(draft: Draft, effort: Effort) -> Draft:
    """A draft of an untouched drawing, in scenes that are no more cramped than its frames."""
    draft, board = measured(draft, effort)
    scenes = cut_scenes(board, Prices(radius=draft.gap, angle=0.0), 0.0, longest=30)
    return replace(draft, scenes=tuple(scenes.tolist()))


def _tolerance(board: Board, prices: Prices) -> float:
    """What a pair may cost in a scene: what the polish can mend, or less than frames have."""
    lack = prices.radius / (1.3 * board.gap()) - 1 if board.canvas.layout == "map" else 0.0
    return max(8 if prices.unseen else 4, lack**2 * (1 + 0.1 * lack**2)) * prices.nearness


def _with_labels(board: Board, prices: Prices) -> Prices:
    """Give each label its size, as in a picture some 36 em across, and a side of its vertex."""
    assert board.canvas.labels is not None
    em = min(0.3, max(board.drawing.side, 3.0) / 36)
    half = (board.canvas.labels + 0.4 * (board.canvas.labels > 0)) * em / 2
    labels = board.pieces.labels[: board.graph.n]
    labels[:, 2:], labels[:, 1] = half, half[:, 1] + 0.15
    return prices._replace(label=8.0)


def _draft(board: Board, order: Ints, scenes: Ints, count: bool) -> Draft:
    layout, ends = board.canvas.layout, tuple(scenes.tolist())
    draft = Draft(board.graph, order, board.drawing, layout=layout, scenes=ends, gap=board.gap())
    return replace(draft, crossings=board.faults()[0]) if count else draft
