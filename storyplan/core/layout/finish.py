"""From a valid drawing to a draft: shaped, cut into scenes, and polished scene by scene."""

from dataclasses import replace

import numpy as np

from storyplan.core.draft import Draft
from storyplan.core.graph import Ints
from storyplan.core.layout.anneal import stages
from storyplan.core.layout.anneal.objective import IN_A_FRAME, Weights, nearness
from storyplan.core.layout.anneal.problem import SMALL
from storyplan.core.layout.anneal.stages import ALL_FOR_ROOM, NEVER_CROSS, run
from storyplan.core.layout.anneal.state import State
from storyplan.core.layout.orient import LEVEL_UP_TO, levelled, shaped
from storyplan.core.layout.room import fill_panel, relieve_tightest, with_labels
from storyplan.core.layout.scenes import cut_scenes, scene_times

_REWORKED_UP_TO = 520  # pieces; on more, the further passes take too long
_POLISHING_SPRINGS = 0.5  # of their weight so far: the polish is for room
_LABELS_IN_CUTS = 1 / 6  # of their weight: a crowded label is a weak reason for another scene
_SHORT_SCENE, _MERGED_RUN = 5, 6  # steps: shorter scenes are merged, by showing such runs at once
_MERGED_GAP = 0.5  # the share of the least gap that merging must keep
# What a pair may cost in a scene, in weights of nearness, for the polish to mend it: with and
# without crossings to keep. A pair this much further apart than the frames' nearest also passes.
_MENDABLE, _MENDABLE_AMID_CROSSINGS, _NO_TIGHTER = 4, 8, 1.3
_TIGHT, _VERY_TIGHT = 0.5, 0.25  # gaps, in radii, below which a stage is worked on for room alone
_ROOMY = 0.27  # least gap over side, times the square root of the number of vertices
_PUSHES, _PUSH_RADIUS, _PUSH_ANGLE = (3, 12), 1.25, 2  # factors on weights, where a map is tight
_SLOPES = (0.16, 0.07)  # edges flatter than these are made level, if that costs at most
_LEVELLING_COST = 1.3  # so many times as much


def finish(state: State, scenes: Ints | None = None, weights: Weights = NEVER_CROSS) -> Draft:
    """Shape the drawing, cut it into scenes unless they are given, and polish those."""
    problem, order, steps = state.problem, state.order, state.time
    labels, crossed = problem.constraints.labels, not weights.forbidden & IN_A_FRAME
    drawing, stretch = shaped(problem, state.drawing, steps)
    state = State(problem, drawing, order, state.rng, stretch)
    if problem.layout == "stage" and not crossed and state.gap() < _TIGHT * weights.radius:
        weights = ALL_FOR_ROOM
    if scenes is not None:
        state.set_time(scene_times(steps, scenes))
    visible = state.graph.n if scenes is None else int(state.crowd.max())
    weights = with_labels(state, fill_panel(state, weights, visible))
    if labels:
        run(state, stages.PLACE_LABELS.weighing(weights))
    if scenes is None:
        scenes = _few_scenes(state, steps, weights._replace(label=weights.label * _LABELS_IN_CUTS))
    boxed = bool(labels and labels.boxed)
    state.set_time(scene_times(steps, scenes), overview=boxed and problem.layout == "map")
    weights = weights._replace(springs=weights.springs * _POLISHING_SPRINGS)
    polish = stages.FIT_BOXES if boxed else stages.POLISH_LABELS if labels else stages.POLISH
    run(state, polish.weighing(weights))
    if boxed:
        weights = weights._replace(label=polish.ramps["label"][1])
    _make_room(state, weights)
    if problem.layout == "stage" and state.gap() < _VERY_TIGHT * weights.radius:
        relieve_tightest(state, weights)
    if state.graph.n <= LEVEL_UP_TO:
        _level(state, weights)
    return as_draft(state, order, scenes, count=crossed)


def _is_worth_reworking(state: State) -> bool:
    small = state.points + len(state.segments) <= _REWORKED_UP_TO * state.problem.budget.depth
    return state.problem.layout == "map" and state.graph.n > SMALL and small


def _few_scenes(state: State, steps: Ints, weights: Weights) -> Ints:
    """Where scenes come out short, first move things so that runs of steps can be seen at once."""
    scenes = _cut(state, steps, weights)
    if not _is_worth_reworking(state) or _SHORT_SCENE * len(scenes) <= state.graph.n:
        return scenes
    former, crossings, gap = state.xy.copy(), state.faults()[0], state.gap()
    state.set_time(steps // _MERGED_RUN)
    merging = stages.MERGE_SCENES.weights
    loose = {
        name: getattr(merging, name) for name in ("crossing", "softness", "label", "forbidden")
    }
    run(state, stages.MERGE_SCENES.weighing(weights, **loose))
    fewer = _cut(state, steps, weights)
    roomy = state.gap() > _MERGED_GAP * gap
    if len(fewer) < len(scenes) and state.faults()[0] <= crossings and roomy:
        return fewer
    state.xy[:] = former
    return scenes


def _cut(state: State, steps: Ints, weights: Weights) -> Ints:
    """Scenes in which no pair costs more than the polish can mend, or than the frames have."""
    state.set_time(steps)
    tolerance: float = _MENDABLE if weights.forbidden & IN_A_FRAME else _MENDABLE_AMID_CROSSINGS
    if state.problem.layout == "map":
        tolerance = max(tolerance, nearness(_NO_TIGHTER * state.gap(), weights.radius, 1e-9))
    return cut_scenes(state, weights, tolerance * weights.nearness)


def _make_room(state: State, weights: Weights) -> None:
    """Where a map is still tight, trade some faithfulness for room, within the square it fills."""
    if not _is_worth_reworking(state) or len(state.graph.components) > 1:
        return
    for push in _PUSHES:
        if state.gap() >= _ROOMY * state.drawing.side / state.graph.n**0.5:
            return
        state.half_side = float((np.abs(state.xy) / (state.stretch, 1 / state.stretch)).max())
        stage = stages.MAKE_ROOM.weighing(
            weights,
            nearness=push * weights.nearness,
            radius=_PUSH_RADIUS * weights.radius,
            angle=_PUSH_ANGLE * weights.angle,
        )
        run(state, stage)


def _level(state: State, weights: Weights) -> None:
    """Make edges that are nearly level or upright exactly so, where that costs little."""
    segments, former = state.pieces.spans[state.segments, :2], state.xy.copy()
    before = state.survey(weights)
    for slope in _SLOPES:
        state.xy[:] = levelled(former, segments, slope)
        after = state.survey(weights)
        cheap = after.costs.sum() <= _LEVELLING_COST * before.costs.sum() + 1
        if cheap and (after.crossings <= before.crossings).all() and not len(state.enclosed()):
            return
    state.xy[:] = former


def as_draft(state: State, order: Ints, scenes: Ints, count: bool) -> Draft:
    """The state as it is. Its crossings are taken to be none unless it is to `count` them."""
    draft = Draft(
        state.graph,
        order,
        state.drawing,
        layout=state.problem.layout,
        scenes=tuple(scenes.tolist()),
        gap=state.gap(),
        text_size=state.text_size,
    )
    return replace(draft, crossings=state.faults()[0]) if count else draft
