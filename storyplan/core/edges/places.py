"""Places that need few scenes. By turns, vertices move and edges change their scenes."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from storyplan.core.budget import OutOfTime
from storyplan.core.draft import Drawing
from storyplan.core.edges.colouring import SceneWeights
from storyplan.core.edges.fewest import WHILE_DROPPING, drop_scenes
from storyplan.core.edges.scenes import EdgeScenes
from storyplan.core.graph import Floats, Ints
from storyplan.core.layout.anneal import stages
from storyplan.core.layout.anneal.objective import Weights
from storyplan.core.layout.anneal.problem import Problem
from storyplan.core.layout.anneal.stages import Retime, Stage, run
from storyplan.core.layout.anneal.state import State
from storyplan.core.layout.clashes import clashes_of
from storyplan.core.layout.orient import shaped
from storyplan.core.layout.room import fill_panel, with_labels
from storyplan.progress import report

_LONGER = (1, 2, 5)  # a failed drop is tried again, with so many times the sweeps
_HOPELESS = 0.04  # the share of the edges at fault, beyond which a longer try is not made
_REPAIRS = 3
_EDGE_TRIES = 2  # for each edge, to one visit of each vertex
# Sweeps times the square of the edges: for all drops, and for the polish. Larger graphs get fewer.
_DROP_WORK, _POLISH_WORK = 4e9, 1.5e9
_LEAST_SWEEPS = 6


def can_afford_moves(problem: Problem) -> bool:
    graph = problem.graph
    return _LEAST_SWEEPS * (graph.m + graph.n) ** 2 <= _POLISH_WORK * problem.budget.depth


class EdgeLayout:
    """`places` and `scene` are the best story so far, whatever has stopped the search."""

    def __init__(self, problem: Problem, scenes: EdgeScenes, places: Floats) -> None:
        self._problem, self._scenes = problem, scenes
        self._state = State(problem, Drawing(places), np.arange(len(places)), scenes.rng)
        self._a_sweep = (problem.graph.m + problem.graph.n) ** 2 / problem.budget.depth**2
        self._work = _DROP_WORK
        self.text_size = 0.0
        scenes.use(clashes_of(self._state, stages.DROP_A_SCENE.weights), places)
        scenes.first_fit()
        self._keep()

    def improve(self, wanted: int) -> None:
        with suppress(OutOfTime):
            drop_scenes(self._scenes, wanted, quick=True)
            self._keep()
            while self._scenes.count > wanted and self._drop_a_scene():
                self._keep()
            self._state.xy[:] = self.places
            self._scenes.set(self.scene)
            self._scenes.split(wanted)
            self._keep()
            self._polish()

    def _keep(self) -> None:
        self.places, self.scene = self._state.xy.copy(), self._scenes.scene.copy()

    def _drop_a_scene(self) -> bool:
        scenes, state = self._scenes, self._state
        report(f"Fitting {scenes.count - 1} panels", 0, None)
        scenes.merge()
        for longer in _LONGER:
            sweeps = int(stages.DROP_A_SCENE.sweeps * longer * self._problem.budget.depth)
            sweeps = min(sweeps, int(self._work / self._a_sweep / 2))
            if sweeps < _LEAST_SWEEPS:
                break
            self._work -= sweeps * self._a_sweep
            self._run(replace(stages.DROP_A_SCENE, sweeps=sweeps), WHILE_DROPPING)
            for _ in range(_REPAIRS):
                count, faulty = state.faults()
                if not count or len(faulty) > _HOPELESS * scenes.graph.m + 4:
                    break
                self._run(stages.REPAIR_EDGES, WHILE_DROPPING, state.points_around(faulty, 0))
            if not state.faults()[0]:
                return True
            if len(state.faults()[1]) > 2 * _HOPELESS * scenes.graph.m + 4:
                break
        return False

    def _polish(self) -> None:
        report("Making room", 0, None)
        problem, scenes = self._problem, self._scenes
        drawing, stretch = shaped(problem, Drawing(self.places), scenes.present.argmax(axis=1))
        self._state = state = State(
            problem, drawing, np.arange(len(self.places)), scenes.rng, stretch
        )
        state.set_edge_times(scenes.scene, scenes.count)
        stage, labels = stages.POLISH_EDGES, problem.constraints.labels
        weights = stage.weights
        sweeps = min(stage.sweeps * problem.budget.depth, _POLISH_WORK / self._a_sweep)
        if sweeps >= stage.sweeps:
            weights = fill_panel(state, weights, self._changing_scenes(SceneWeights()))
        self._run(replace(stage, sweeps=int(sweeps)).weighing(weights), SceneWeights())
        self._keep()
        if labels:
            stage = stages.FIT_BOXES if labels.boxed else stages.POLISH_LABELS
            self._run(stage.weighing(with_labels(state, weights, all_apart=True)), SceneWeights())
            self.text_size = state.text_size
            self._keep()

    def _run(self, stage: Stage, terms: SceneWeights, points: Ints | None = None) -> None:
        retime = self._changing_scenes(terms, stage.sweeps // stage.levels)
        first: dict[str, Any] = {name: ramp[0] for name, ramp in stage.ramps.items()}
        retime(stage.weighing(**first).weights, stage.temperature[0], 0)
        run(self._state, stage, points, retime)

    def _changing_scenes(self, terms: SceneWeights, passes: int = 1) -> Retime:
        scenes, state = self._scenes, self._state
        edges = np.tile(scenes.movable, _EDGE_TRIES * max(1, passes))

        def retime(weights: Weights, temperature: float, _: int) -> None:
            scenes.use(clashes_of(state, weights), state.xy)
            fault = 0.0 if weights.forbidden else weights.crossing
            scenes.visit(terms._replace(fault=fault), temperature, edges)
            state.set_edge_times(scenes.scene, scenes.count)

        return retime
