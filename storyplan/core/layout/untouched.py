"""The gap and the scenes of a drawing that is to stay exactly as it is."""

from dataclasses import replace

from storyplan.core.budget import Budget
from storyplan.core.draft import Draft
from storyplan.core.layout.anneal.objective import Weights
from storyplan.core.layout.anneal.problem import Problem
from storyplan.core.layout.anneal.state import State
from storyplan.core.layout.scenes import cut_scenes

_LONGEST_SCENE = 30  # steps; an untouched drawing is too cramped to show more at once
_SAFE_SHARE = 0.999  # of a measured gap, so that the pair which has it is not counted as nearer


def measured(draft: Draft, budget: Budget) -> tuple[Draft, State]:
    """An untouched draft with its gap, and its state."""
    stage = Problem(draft.graph, budget, stage_width=draft.width)
    state = State(stage, draft.drawing, draft.order, budget.rng())
    gap = state.gap(reach=draft.drawing.side / draft.graph.n**0.5)
    return replace(draft, gap=_SAFE_SHARE * gap), state


def as_it_stands(draft: Draft, budget: Budget) -> Draft:
    """A draft of an untouched drawing, in scenes that are no more cramped than its frames."""
    draft, state = measured(draft, budget)
    scenes = cut_scenes(state, Weights(radius=draft.gap, angle=0.0), 0.0, _LONGEST_SCENE)
    return replace(draft, scenes=tuple(scenes.tolist()))
