"""The fewest scenes for a drawing that does not move, and then the ones that read best."""

import numpy as np

from storyplan.core.edges.colouring import SceneWeights
from storyplan.core.edges.scenes import EdgeScenes

# The story's terms, weakened: they give scenes a shape early, and cost few of them.
WHILE_DROPPING = SceneWeights(returning=0.3, uneven=0.3, straying=0.15, grouping=1.0)
_DROP_TEMPERATURE, _DROP_FAULT = (0.5, 0.25), (1.5, 6.0)
_POLISH_TEMPERATURE = (0.6, 0.03)
_LEVELS = 30
_FOCUSED_VISITS = 4  # to the edges at fault, after each sweep over all
_LONGER = (1, 4, 16)  # a failed drop is tried again with so many sweeps a level
# Visits to clashes for one drop, and for all: about a third of a second, and half a minute.
_WORK_A_DROP, _MOST_WORK = 100_000_000, 4_000_000_000
_DROPPED_SHARE = 0.1  # of the scenes at once, until that fails
_POLISH_SWEEPS = 8  # a level
_SEEDS = 30  # edges from which a bound is grown


def work_of_a_sweep(scenes: EdgeScenes) -> int:
    return len(scenes.lists.other) + 4 * scenes.count * scenes.graph.m


def drop_scenes(scenes: EdgeScenes, enough: int, quick: bool = False) -> None:
    """Do without one scene after another. Whatever stops it, the scenes are left with no fault."""
    work, share = _MOST_WORK * scenes.budget.depth**2, _DROPPED_SHARE
    while scenes.count > enough and work > 0:
        before, sweep = scenes.scene.copy(), work_of_a_sweep(scenes)
        fewer, worked = max(1, min(int(share * scenes.count), scenes.count - enough)), False
        affordable = _WORK_A_DROP * scenes.budget.depth**2 / _LEVELS / sweep
        try:
            scenes.merge(fewer)
            for sweeps in _LONGER[: 1 if quick else None]:
                if not worked and sweeps <= max(1, affordable):
                    worked = _remove_faults(scenes, round(sweeps * scenes.budget.depth))
                    work -= _LEVELS * sweeps * sweep
        finally:
            if not worked:
                scenes.set(before)
        if not worked and fewer == 1:
            return
        share /= 1 if worked else 3


def _remove_faults(scenes: EdgeScenes, sweeps: int) -> bool:
    ramps = (np.geomspace(*ramp, _LEVELS) for ramp in (_DROP_TEMPERATURE, _DROP_FAULT))
    for temperature, fault in zip(*ramps, strict=True):
        weights = WHILE_DROPPING._replace(fault=fault)
        scenes.visit(weights, temperature, np.tile(scenes.movable, sweeps))
        if not len(faulty := scenes.at_fault()):
            return True
        faulty = np.intersect1d(faulty, scenes.movable)
        scenes.visit(weights, temperature, np.tile(faulty, _FOCUSED_VISITS))
    return not len(scenes.at_fault())


def polish_scenes(scenes: EdgeScenes) -> None:
    affordable = 4 * _WORK_A_DROP // _LEVELS // work_of_a_sweep(scenes)
    sweeps = round(max(1, min(_POLISH_SWEEPS, affordable)) * scenes.budget.depth)
    for temperature in np.geomspace(*_POLISH_TEMPERATURE, _LEVELS):
        scenes.visit(SceneWeights(), temperature, np.tile(scenes.movable, sweeps))


def least_scenes(scenes: EdgeScenes) -> int:
    """Edges that all cross each other need a scene each. Such a set is grown greedily."""
    lists, n = scenes.lists, scenes.graph.n

    def crossed_by(item: int) -> np.ndarray:
        own = slice(lists.start[item], lists.start[item + 1])
        return np.unique(lists.other[own][lists.fault[own] & (lists.other[own] >= n)])

    one, other, fault, _ = scenes.clashes
    degrees = np.bincount(np.append(one[fault], other[fault]), minlength=n + scenes.graph.m)
    best = 1
    for seed in n + np.argsort(-degrees[n:], kind="stable")[:_SEEDS]:
        size, common = 1, crossed_by(seed)
        while len(common):
            size += 1
            common = np.intersect1d(common, crossed_by(common[degrees[common].argmax()]))
        best = max(best, size)
    return best
