"""The fewest scenes for a drawing that does not move, and then the ones that read best."""

from contextlib import suppress

import numpy as np

from storyplan.core.budget import OutOfSteps
from storyplan.core.edges.colouring import SceneWeights
from storyplan.core.edges.sat import edge_scenes_by_sat
from storyplan.core.edges.scenes import EdgeScenes
from storyplan.core.graph import Ints, ints

# The story's terms, weakened: they give scenes a shape early, and cost few of them.
WHILE_DROPPING = SceneWeights(returning=0.3, uneven=0.3, straying=0.15, mistiming=0.5, grouping=1.0)
_DROP_TEMPERATURE, _DROP_FAULT = (0.5, 0.25), (1.5, 6.0)
_POLISH_TEMPERATURE = (0.6, 0.03)
_LEVELS = 30
_FOCUSED_VISITS = 4  # to the edges at fault, after each sweep over all
_LONGER = (1, 4, 16)  # a failed drop is tried again with so many sweeps a level
# Visits to clashes for one drop, and for all: about a third of a second, and half a minute.
_WORK_A_DROP, _MOST_WORK = 100_000_000, 4_000_000_000
_DROPPED_SHARE = 0.1  # of the scenes at once, until that fails
_POLISH_SWEEPS = 8  # a level
_SAT_UP_TO = 3000  # edges times scenes; beyond, a solver seldom decides in time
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


def fewest_scenes(scenes: EdgeScenes, wanted: int) -> int:
    """Drop scenes down to `wanted` or as far as can be. Return how many are proved to be needed."""
    rivals = _rivals(scenes)
    drop_scenes(scenes, max(wanted, len(rivals)))
    with suppress(OutOfSteps):
        small = scenes.graph.m * scenes.count <= _SAT_UP_TO * scenes.budget.depth
        while small and scenes.count > max(wanted, len(rivals)):
            if (scene := edge_scenes_by_sat(scenes, scenes.count - 1, rivals)) is None:
                return scenes.count if scenes.flow.is_whole else len(rivals)
            scenes.set(scene)
    return len(rivals)


def _rivals(scenes: EdgeScenes) -> Ints:
    """Edges that all cross each other, and so need a scene each. The set is grown greedily."""
    lists, n = scenes.lists, scenes.graph.n

    def crossed_by(item: int) -> np.ndarray:
        own = slice(lists.start[item], lists.start[item + 1])
        return np.unique(lists.other[own][lists.fault[own] & (lists.other[own] >= n)])

    one, other, fault, _ = scenes.clashes
    degrees = np.bincount(np.append(one[fault], other[fault]), minlength=n + scenes.graph.m)
    best: list[int] = []
    for seed in n + np.argsort(-degrees[n:], kind="stable")[:_SEEDS]:
        members, common = [seed], crossed_by(seed)
        while len(common):
            members.append(common[degrees[common].argmax()])
            common = np.intersect1d(common, crossed_by(members[-1]))
        best = max(best, members, key=len)
    return ints(best) - n
