"""Every schedule of the annealer, and the one function that runs them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from storyplan.core.graph import Graph, Ints
from storyplan.core.layout.anneal.objective import ANY_FAULT, IN_A_FRAME, ONLY_IN_A_SCENE, Weights
from storyplan.core.layout.anneal.problem import SMALL, Problem
from storyplan.core.layout.anneal.state import State

Ramp = tuple[float, float]  # from one value to another, geometrically
Retime = Callable[[Weights, float, int], None]  # the weights, the temperature, and tries for each

# Beyond this many vertices, or edges a vertex, a stage gets fewer sweeps, to end in seconds.
_FULL_SWEEPS_UP_TO, _FULL_SWEEPS_DENSITY = 1000, 3.5
_ROOMY_DENSITY = 2.3  # edges a vertex, up to which a story with crossings can have all its room
_PASSES_A_SURVEY = 6  # finding the tightest points costs about one pass
_EASY_POINT = 0.5  # added to each strain, so that points with none are still visited


@dataclass(frozen=True)
class Stage:
    """So many sweeps over the points, in at most `levels` steps of falling temperature.

    More sweeps find better drawings and take as much longer. A hot start shakes a drawing out of a
    bad arrangement and forgets a good one. `ramps` name weights that change along the way.
    """

    weights: Weights
    temperature: Ramp
    sweeps: int
    levels: int
    ramps: Mapping[str, Ramp] = field(default_factory=dict)
    jumps: float = 0.15  # the share of visits that try far places
    persistence: int = 0  # further visits for a point with a fault
    time_moves: int = 0  # tries for each vertex and sweep to appear at another time
    scaled: bool = True  # whether the sweeps follow the graph's size and --effort
    tightest_first: bool = False  # visit points by their strain, in place of in turn

    def weighing(self, weights: Weights | None = None, **changes: Any) -> Stage:
        return replace(self, weights=(weights or self.weights)._replace(**changes))


# Nearness has no cap here, so that pieces which almost touch push each other away.
NEVER_CROSS = Weights(softness=1e-9, forbidden=ANY_FAULT)
IN_PANELS = NEVER_CROSS._replace(angle=0.35)  # few panels squeeze angles, so those weigh more
ALL_FOR_ROOM = NEVER_CROSS._replace(springs=0.02, radius=1.0, angle=0.1)
# Little is asked for room, so that pieces slip past each other; room is made afterwards.
SLIPPERY = Weights(springs=0.12, nearness=0.18, radius=0.35, angle=0.0)
# For a graph with no plan, faithfulness and room give way to every crossing saved.
FEW_CROSSINGS = Weights(springs=0.04, nearness=0.12, radius=0.5, angle=0.03)
# Its polish. A further crossing in a frame is worth it only to part things that all but touch.
KEEP_CROSSINGS = Weights(springs=0.08, crossing=1e4, nearness=0.6, radius=0.7, softness=1e-9,
                         angle=0.03, forbidden=ONLY_IN_A_SCENE)  # fmt: skip

_COOLING: dict[str, Any] = {"levels": 8, "jumps": 0.2, "persistence": 2}
_REPAIR: dict[str, Any] = {"jumps": 0.4, "persistence": 5, "scaled": False}

# fmt: off
# Places for an order: first with long runs of steps seen at once, then with those cut short.
ROUGH = Stage(Weights(), (0.3, 0.1), 24, ramps={"crossing": (0.5, 3.0)}, **_COOLING)
SEPARATE = Stage(Weights(), (0.2, 0.05), 24, ramps={"crossing": (2.0, 30.0)}, **_COOLING)
# Around the crossings that are left.
UNTANGLE = Stage(Weights(), (0.6, 0.1), 16, 8, {"crossing": (2.0, 40.0), "crowding": (0.33, 6.7)},
                 time_moves=4, **_REPAIR)

# Few panels: scenes and places together, their repair, and places alone for a given order.
CHOOSE_SCENES = Stage(SLIPPERY, (0.8, 0.25), 130, 65, {"crossing": (2.0, 4.5)},
                      jumps=0.7, persistence=2, time_moves=1)
REPAIR_SCENES = Stage(SLIPPERY, (0.6, 0.1), 24, 12, {"crossing": (2.0, 40.0)},
                      time_moves=1, **_REPAIR)
OPEN_SCENES = Stage(IN_PANELS._replace(springs=0.3), (1.0, 0.04), 48, 6)
FIT_SCENES = Stage(Weights(springs=0.3), (1.0, 0.05), 300, ramps={"crossing": (1.0, 30.0)},
                   **_COOLING)
FIT_WHOLE = replace(FIT_SCENES, sweeps=60)

# Stories with crossings: a quick one to have in hand, a good one, and one in few panels.
SKETCH = Stage(FEW_CROSSINGS, (0.1, 0.1), 2, scaled=False, **_COOLING)
REDUCE_CROSSINGS = Stage(FEW_CROSSINGS, (1.0, 0.14), 400, 400, {"crossing": (1.0, 2.5)},
                         jumps=0.4, persistence=1, time_moves=3)
CROSSED_SCENES = replace(REDUCE_CROSSINGS, temperature=(0.7, 0.1), sweeps=300, time_moves=2)
CLEAR_SCENES = Stage(FEW_CROSSINGS, (0.7, 0.1), 24, 8, {"scene_crossing": (3.0, 30.0)},
                     jumps=0.6, persistence=5, scaled=False)

# Valid drawings: opening up a guaranteed one, dropping bends, and the steps of finishing.
RELAX = Stage(NEVER_CROSS._replace(springs=0.3), (10.0, 0.05), 240, 40, tightest_first=True)
LOOSEN = replace(RELAX, sweeps=40)
PULL_TIGHT = Stage(NEVER_CROSS._replace(springs=0.5), (0.5, 0.05), 24, 6, scaled=False)
PLACE_LABELS = Stage(NEVER_CROSS, (0.2, 0.05), 12, 6, scaled=False)
MERGE_SCENES = Stage(Weights(crossing=0.0, forbidden=IN_A_FRAME), (0.6, 0.1), 32, 8,
                     {"scene_crossing": (1.0, 8.0)}, jumps=0.4, persistence=2, scaled=False)
POLISH = Stage(NEVER_CROSS, (0.04, 0.003), 24, 6)
POLISH_LABELS = Stage(NEVER_CROSS, (0.1, 0.003), 72, 6)
FIT_BOXES = Stage(NEVER_CROSS, (1.0, 0.003), 240, 24, {"label": (4.0, 200.0)}, jumps=0.3)
FILL_PANEL = Stage(NEVER_CROSS, (1.5, 0.05), 96, 12, {"overflow": (0.3, 30.0)}, jumps=0.3)
RELIEVE = Stage(NEVER_CROSS, (0.2, 0.01), 16, 4, jumps=0.0, scaled=False)
MAKE_ROOM = Stage(NEVER_CROSS, (0.4, 0.01), 30, 5, scaled=False, tightest_first=True)

# Vertices that have no given place, among those that have.
FILL_IN = Stage(Weights(), (0.5, 0.01), 60, 12, {"crossing": (0.3, 2.0)}, jumps=0.3, scaled=False)

# Edge stories: one try at doing without a scene, and the polish of the last that worked.
DROP_A_SCENE = Stage(Weights(springs=0.6, nearness=0.25, radius=0.5, angle=0.02), (0.35, 0.1), 60,
                     30, {"crossing": (1.0, 6.0)}, jumps=0.25, persistence=1, scaled=False)
REPAIR_EDGES = Stage(DROP_A_SCENE.weights, (0.6, 0.1), 24, 8, {"crossing": (3.0, 40.0)}, **_REPAIR)
POLISH_EDGES = Stage(NEVER_CROSS._replace(springs=2.0, nearness=1.5, angle=0.1), (1.0, 0.05), 120,
                     30, {"nearness": (0.2, 1.5)}, jumps=0.3, scaled=False)
# fmt: on


def thinned(weights: Weights, graph: Graph) -> Weights:
    """The denser the graph, the less room there is to ask for."""
    density = max(1.0, graph.m / graph.n / _ROOMY_DENSITY)
    return weights._replace(
        nearness=weights.nearness / density,
        radius=weights.radius / density**2,
        angle=weights.angle / density**2,
    )


def sweeps_for(problem: Problem, stage: Stage) -> int:
    """Tiny graphs settle sooner, and large or dense ones must."""
    if not stage.scaled:
        return stage.sweeps
    n, m = problem.graph.n, problem.graph.m
    share = min(
        1.0,
        (n / SMALL) ** 2,
        (_FULL_SWEEPS_UP_TO / n) ** 0.5,
        (_FULL_SWEEPS_DENSITY * n / (m + 1)) ** 2,
    )
    return max(2, round(stage.sweeps * share * problem.budget.depth))


def run(
    state: State,
    stage: Stage,
    points: Ints | None = None,
    retime: Retime | None = None,
) -> None:
    """Anneal some points, or all. After each level, `retime` may move things in time."""
    points = np.arange(state.points) if points is None else points
    sweeps = sweeps_for(state.problem, stage)
    if not sweeps:
        return
    passes = max(1, round(sweeps / stage.levels), _PASSES_A_SURVEY * stage.tightest_first)
    levels = max(1, min(stage.levels, round(sweeps / passes)))
    in_turn = np.tile(points, passes)
    for level in range(levels):
        share = level / max(1, levels - 1)
        changed: dict[str, Any] = {name: _along(ramp, share) for name, ramp in stage.ramps.items()}
        weights = stage.weights._replace(**changed) if changed else stage.weights
        temperature, visits = _along(stage.temperature, share), in_turn
        if stage.tightest_first:
            chances = np.sqrt(state.strain(weights)[points] + _EASY_POINT)
            visits = state.rng.choice(points, len(visits), p=chances / chances.sum())
        state.move_points(visits, weights, temperature, stage.jumps, stage.persistence)
        if retime:
            retime(weights, temperature, stage.time_moves * passes)


def moving_in_time(state: State, reach: int, movers: Callable[[], Ints]) -> Retime | None:
    """For `run`: let some vertices appear up to `reach` times earlier or later."""

    def retime(weights: Weights, temperature: float, tries: int) -> None:
        state.move_times(np.tile(movers(), tries), weights, temperature, reach)

    return retime if reach else None


def _along(ramp: Ramp, share: float) -> float:
    return float(ramp[0] * (ramp[1] / ramp[0]) ** share)
