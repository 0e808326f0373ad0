"""Cutting a story into the fewest scenes that its drawing allows, of like length."""

import numpy as np

from storyplan.core.graph import Ints, ints
from storyplan.core.layout.anneal.objective import Weights
from storyplan.core.layout.anneal.pieces import FIRST
from storyplan.core.layout.anneal.state import State

# Longer scenes would not be read as one picture, and would make look-ups quadratic.
_LONGEST = 200


def cut_scenes(state: State, weights: Weights, tolerance: float, longest: int = _LONGEST) -> Ints:
    """The last step of each scene, from 1, for a state whose times are steps.

    No scene shows a crossing that no frame has, nor a pair that costs more than `tolerance`.
    """
    n = state.graph.n
    longest = max(longest, 2 * int(state.crowd.max()))
    barriers = state.survey(weights, longest, tolerance).barriers
    # A scene that holds step s (from 0) starts at `earliest[s]` or later.
    earliest = np.maximum(np.arange(n) - longest + 1, 0)
    np.maximum.at(earliest, state.pieces.spans[:, FIRST], ints(barriers) + 1)
    earliest = np.maximum.accumulate(earliest)
    soonest_ends = [n]
    while earliest[soonest_ends[-1] - 1]:
        soonest_ends.append(int(earliest[soonest_ends[-1] - 1]))
    ends = [0]
    for left, soonest in zip(range(len(soonest_ends), 0, -1), soonest_ends[::-1], strict=True):
        latest = int(np.searchsorted(earliest, ends[-1], "right"))
        even = ends[-1] + round((n - ends[-1]) / left)
        ends.append(min(latest, max(soonest, even)))
    return ints(ends[1:])


def scene_times(steps: Ints, scenes: Ints) -> Ints:
    """For each vertex, the number of its scene."""
    return np.searchsorted(scenes, steps, "right")
