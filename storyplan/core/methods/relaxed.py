"""Stories with crossings, for graphs that have no plan: the same annealer, counting them.

It runs hotter and with weaker springs, and vertices move in time throughout.
"""

from functools import partial

import numpy as np

from storyplan.core.draft import Draft, Drawing
from storyplan.core.graph import Graph, Ints
from storyplan.core.layout.anneal import cool, ramps, spread_in_time, sweeps_for
from storyplan.core.layout.board import Board
from storyplan.core.layout.canvas import Canvas
from storyplan.core.layout.cost import Prices
from storyplan.core.layout.crossed_panels import in_crossed_panels
from storyplan.core.layout.finish import as_draft, finish, polishing
from storyplan.core.order.width import width_of
from storyplan.core.search import Search
from storyplan.progress import report


def tell_with_crossings(search: Search, order: Ints, fixed: bool) -> None:
    width = width_of(search.graph, order)
    canvas, most = search.canvas(width), min(search.most_width, 2 * width + 2)
    # A plain story first, so that a time limit finds one in hand.
    rng = search.budget.rng(5)
    plain = Board(canvas, Drawing(canvas.first_places(rng)), order, rng)
    cool(plain, 2, prices_for(canvas), (0.1, 0.1), (1.0, 1.0))
    search.offer(as_draft(plain, order, np.arange(1, len(order) + 1), count=True))
    if isinstance(search.options.panels, int) and 6 * search.options.panels < search.graph.n:
        return  # So few panels need a search of their own.
    report("Removing crossings", 0, None)
    tries = 4 if search.graph.m <= 200 else 2 if search.graph.m <= 1000 else 1
    tasks = [partial(_attempt, canvas, order, None if fixed else most, i) for i in range(tries)]
    for first in range(0, tries, 2):
        for draft in search.budget.each(tasks[first : first + 2]):
            search.offer(draft)


def prices_for(canvas: Canvas) -> Prices:
    """The denser the graph, the less room there is to ask for."""
    density = max(1.0, canvas.graph.m / canvas.graph.n / 2.3)
    return Prices(
        springs=0.04, nearness=0.12 / density, radius=0.5 / density**2, angle=0.03 / density**2
    )


def _attempt(canvas: Canvas, order: Ints, width: int | None, number: int) -> Draft:
    rng = canvas.budget.rng(5, number)
    board = Board(canvas, Drawing(canvas.first_places(rng)), order, rng)
    reach = 0 if width is None else spread_in_time(board)
    prices = prices_for(canvas)._replace(crowd=1.0, crowd_from=(width or 0) + 1.0)
    everyone = np.arange(board.points)
    sweeps = sweeps_for(board, _sweeps(canvas.graph, 400))
    for heat, price in ramps(sweeps, (1.0, 0.14), (1.0, 2.5)):
        prices = prices._replace(crossing=price)
        board.move_points(everyone, prices, heat, 0.4, persistence=1)
        if reach:
            board.move_times(
                np.tile(everyone, 3 if board.points <= 1000 else 2), prices, heat, reach
            )
    board.set_order(board.order)
    return finish(board, prices=polishing(prices))


def crossed_panels(search: Search, canvas: Canvas, guide: Ints, panels: int) -> Draft | None:
    """The draft with the fewest crossings that some tries find in that many scenes."""
    free, prices = search.options.order is None, prices_for(canvas)
    sweeps = _sweeps(canvas.graph, 300)
    tasks = [
        partial(in_crossed_panels, canvas, guide, panels, i, prices, sweeps, free) for i in range(2)
    ]
    drafts = [d for d in search.budget.each(tasks) if d and d.width <= search.most_width]
    return min(drafts, key=lambda draft: (draft.crossings, -draft.clearance), default=None)


def _sweeps(graph: Graph, usual: int) -> int:
    return round(usual * min(1.0, max(0.2, (160 / graph.m) ** 1.3)))
