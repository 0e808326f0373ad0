"""The gap and the scenes of a drawing that is to stay exactly as it is."""

from dataclasses import replace

from storyplan.core.budget import Budget
from storyplan.core.draft import Draft
from storyplan.core.layout.board import Board
from storyplan.core.layout.canvas import Canvas
from storyplan.core.layout.cost import Prices
from storyplan.core.layout.scenes import cut_scenes


def measured(draft: Draft, budget: Budget) -> tuple[Draft, Board]:
    """An untouched draft with its gap, and its board."""
    stage = Canvas(draft.graph, budget, stage_width=draft.width)
    board = Board(stage, draft.drawing, draft.order, budget.rng())
    gap = board.gap(reach=draft.drawing.side / draft.graph.n**0.5)
    return replace(draft, gap=0.999 * gap), board


def as_it_stands(draft: Draft, budget: Budget) -> Draft:
    """A draft of an untouched drawing, in scenes that are no more cramped than its frames."""
    draft, board = measured(draft, budget)
    scenes = cut_scenes(board, Prices(radius=draft.gap, angle=0.0), 0.0, longest=30)
    return replace(draft, scenes=tuple(scenes.tolist()))
