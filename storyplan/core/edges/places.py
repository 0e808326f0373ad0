"""Places that need few scenes. By turns, vertices move and edges change their scenes."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from storyplan.core.budget import OutOfTime
from storyplan.core.draft import Drawing
from storyplan.core.edges.colouring import SceneWeights
from storyplan.core.edges.fewest import WHILE_DROPPING, drop_scenes
from storyplan.core.edges.scenes import EdgeScenes
from storyplan.core.graph import Floats, Graph, Ints
from storyplan.core.layout.anneal import stages
from storyplan.core.layout.anneal.objective import Weights
from storyplan.core.layout.anneal.problem import Problem
from storyplan.core.layout.anneal.stages import Retime, Stage, run
from storyplan.core.layout.anneal.state import State
from storyplan.core.layout.clashes import clashes_of
from storyplan.core.layout.orient import shaped
from storyplan.core.layout.room import fill_panel, relieve_tightest, with_labels
from storyplan.progress import report

_LONGER = (1, 2, 4)  # a failed drop is tried again, with so many times the sweeps
_REPAIRS = 2
_REPAIRABLE, _REPAIRABLE_SHARE = 4, 0.04  # edges at fault; with more, repairs seldom succeed
_NEAR_MISS = 1.2  # times that, and less each time: with more at fault, no longer try is made
_EDGE_TRIES = 2  # for each edge, to one visit of each vertex
# Work is in units of about a microsecond: for all drops, for each edge besides, and at most.
_DROP_WORK, _WORK_AN_EDGE, _MOST_WORK = 3e6, 5000, 2e7
_POLISH_SHARE = 0.4  # of that, for the polish
_A_SWEEP = (20, 1 / 800, 0.15)  # for each edge, each pair of pieces, and each clash, as measured
_LEAST_SWEEPS = 20
_ONE_BY_ONE_FROM = 300  # sweeps; with fewer, many scenes are dropped at once
_KEPT_SHARE = 0.4  # of the scenes, in such a drop


def _work_for(problem: Problem) -> float:
    work = min(_MOST_WORK, _DROP_WORK + _WORK_AN_EDGE * problem.graph.m)
    return work * problem.budget.depth**2


def _a_sweep(graph: Graph, clashes: int) -> float:
    return float(np.dot(_A_SWEEP, (graph.m, (graph.m + graph.n) ** 2, clashes)))


def can_afford_moves(problem: Problem) -> bool:
    return _LEAST_SWEEPS * _a_sweep(problem.graph, 0) <= _work_for(problem)


class EdgeLayout:
    """`places` and `scene` are the best story so far, whatever has stopped the search."""

    def __init__(self, problem: Problem, scenes: EdgeScenes, places: Floats) -> None:
        self._problem, self._scenes = problem, scenes
        self._state = State(problem, Drawing(places), np.arange(len(places)), scenes.rng)
        self.text_size = 0.0
        scenes.use(clashes_of(self._state, stages.DROP_A_SCENE.weights), places)
        scenes.first_fit()
        self._keep()
        self._sweeps = int(_work_for(problem) / _a_sweep(problem.graph, len(scenes.lists.other)))

    def improve(self, wanted: int) -> None:
        scenes, polish = self._scenes, int(_POLISH_SHARE * self._sweeps)
        with suppress(OutOfTime):
            drop_scenes(scenes, wanted, quick=True)
            self._keep()
            if self._sweeps < _ONE_BY_ONE_FROM:
                self._drop_many(wanted)
            while scenes.count > wanted and self._drop_a_scene():
                self._keep()
            self._state.xy[:] = self.places
            scenes.set(self.scene)
            scenes.split(wanted)
            self._keep()
            self._polish(polish)

    def _keep(self) -> None:
        self.places, self.scene = self._state.xy.copy(), self._scenes.scene.copy()

    def _drop_many(self, wanted: int) -> None:
        """Aim at far fewer scenes, and then colour the drawing that comes of it anew."""
        scenes, state, before = self._scenes, self._state, self._scenes.count
        if before > wanted and self._sweeps >= _LEAST_SWEEPS:
            report("Removing crossings", 0, None)
            scenes.merge(before - max(wanted, math.ceil(_KEPT_SHARE * before)))
            self._run(replace(stages.DROP_A_SCENE, sweeps=self._sweeps), WHILE_DROPPING)
            scenes.use(clashes_of(state, stages.DROP_A_SCENE.weights), state.xy)
            scenes.first_fit()
            drop_scenes(scenes, wanted)
            if scenes.count <= before:
                self._keep()
        self._sweeps = 0

    def _drop_a_scene(self) -> bool:
        scenes, state = self._scenes, self._state
        report(f"Fitting {scenes.count - 1} panels", 0, None)
        scenes.merge()
        few = _REPAIRABLE_SHARE * scenes.graph.m + _REPAIRABLE
        for longer in _LONGER:
            sweeps = int(stages.DROP_A_SCENE.sweeps * longer * self._problem.budget.depth)
            sweeps = min(sweeps, self._sweeps)
            if sweeps < _LEAST_SWEEPS:
                break
            self._sweeps -= sweeps
            self._run(replace(stages.DROP_A_SCENE, sweeps=sweeps), WHILE_DROPPING)
            count, faulty = state.faults()
            for _ in range(_REPAIRS):
                if count and len(faulty) <= few:
                    self._run(stages.REPAIR_EDGES, WHILE_DROPPING, state.points_around(faulty, 0))
                    count, faulty = state.faults()
            if not count or len(faulty) > _NEAR_MISS * few / longer:
                return not count
        return False

    def _polish(self, affordable: int) -> None:
        report("Making room", 0, None)
        problem, scenes = self._problem, self._scenes
        drawing, stretch = shaped(problem, Drawing(self.places), scenes.present.argmax(axis=1))
        self._state = state = State(
            problem, drawing, np.arange(len(self.places)), scenes.rng, stretch
        )
        state.set_edge_times(scenes.scene, scenes.count)
        stage, labels = stages.POLISH_EDGES, problem.constraints.labels
        weights = stage.weights
        sweeps = min(stage.sweeps * problem.budget.depth, affordable)
        if sweeps >= stage.sweeps:
            weights = fill_panel(
                state, weights, state.points, self._changing_scenes(SceneWeights())
            )
        self._run(replace(stage, sweeps=int(sweeps)).weighing(weights), SceneWeights())
        self._keep()
        if sweeps >= stage.sweeps:
            relieve_tightest(state, weights)
            self._keep()
        if labels:
            stage = stages.FIT_BOXES if labels.boxed else stages.POLISH_LABELS
            labelled = with_labels(state, weights, all_apart=True)
            self._run(stage.weighing(labelled), SceneWeights())
            if not labels.boxed:
                relieve_tightest(state, labelled)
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
