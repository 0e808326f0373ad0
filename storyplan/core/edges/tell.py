"""An edge story for any graph. It never fails: an edge that fits nowhere gets a scene of its own.

The last step works on whole coordinates, so rounding cannot spoil a scene. A graph with too many
crossings to hold is cut into runs of edges, each with scenes of its own.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from storyplan.core.budget import Budget, OutOfTime
from storyplan.core.constraints import Constraints
from storyplan.core.draft import Drawing, EdgeDraft
from storyplan.core.edges import telling
from storyplan.core.edges.fewest import fewest_scenes, polish_scenes
from storyplan.core.edges.flow import Flow, flow_of, opening_clear_of, part_of
from storyplan.core.edges.places import EdgeLayout, can_afford_moves
from storyplan.core.edges.scenes import EdgeScenes
from storyplan.core.graph import Floats, Graph, Ints
from storyplan.core.layout.anneal.objective import Weights
from storyplan.core.layout.anneal.problem import Problem
from storyplan.core.layout.anneal.stages import POLISH_EDGES
from storyplan.core.layout.boxes import Boxes, fitted_text_size, scale_that_clears
from storyplan.core.layout.clashes import TooManyClashes, fixed_clashes
from storyplan.core.layout.initial.given import chosen_in, made_distinct
from storyplan.core.layout.orient import shaped
from storyplan.errors import Undecided
from storyplan.progress import report

_UNIT = 10_000  # whole units to one of the annealer's
_ROOM = 0.25  # asked around a vertex that cannot move, over the side for each vertex's square
_EDGES_A_SCENE = 2  # at least, when more panels are allowed than are needed
_PROVED_AGAIN_UP_TO = 500  # edges; a bound that leaves some places open takes a second search
_SHARE_OF_TIME = 0.8  # of a time limit; the rest is for telling and verifying


class _Task(NamedTuple):
    """A drawing in whole coordinates, or a part of one, whose edges need scenes."""

    graph: Graph
    drawing: Drawing
    flow: Flow
    groups: Ints | None
    boxes: Boxes | None
    weights: Weights
    side: float = 0.0  # if grazing is a fault
    scene: Ints | None = None  # if they are already chosen


def tell_by_edges(graph: Graph, constraints: Constraints, budget: Budget) -> EdgeDraft:
    given, labels = constraints.given, constraints.labels
    wanted = max(1, min(constraints.most_panels or 1, graph.m // _EDGES_A_SCENE))
    if given:
        drawing, text_size, scene = given.drawing, given.text_size, None
    else:
        drawing, text_size, scene = _own_drawing(Problem(graph, budget, constraints), wanted)
    layout = "given" if given else "map"
    if not graph.m:
        return EdgeDraft(graph, drawing, np.empty((0, 2), int), np.arange(0), layout, text_size)
    sizes = given.boxes if given else labels and labels.box_sizes * text_size
    boxes = Boxes(sizes, labels.shapes) if labels and labels.boxed and text_size else None  # type: ignore[arg-type]
    radius = POLISH_EDGES.weights.radius * _UNIT
    if scene is None:
        radius = _ROOM * drawing.side / graph.n**0.5 * min(1.0, graph.n / graph.m)
    weights = Weights(radius=radius, angle=POLISH_EDGES.weights.angle)
    flow, side = flow_of(graph, constraints), drawing.side if given else 0.0
    task = _Task(graph, drawing, flow, constraints.groups, boxes, weights, side, scene)
    during, sequences, count, least = np.empty((graph.m, 2), np.int64), [], 0, 1
    for edges, scenes in _in_runs(task, np.arange(graph.m), wanted, budget):
        telling.arrange(scenes)
        during[edges] = count + np.column_stack((scenes.scene, telling.last_scenes(scenes)))
        sequences.append(edges[telling.sequence(scenes)])
        count += scenes.count
        if given:
            least = max(least, _needed(scenes, chosen_in(given), drawing, len(edges) == graph.m))
    least = max(least, 1 if count < 2 or graph.planar else 2)
    if (most := constraints.most_panels) and count > most:
        if least > most:
            needs = f"{count} panels"
            if least < count:
                needs = f"at least {least} panels, and the fewest reached is {count}"
            where = " on these places" * bool(given)
            raise Undecided(f"an edge story{where} needs {needs}; try --panels {count}")
        raise Undecided(
            f"no edge story in {most} panel{'s' * (most > 1)} was found; the fewest reached is "
            f"{count}: try --panels {count}, or more --effort"
        )
    if boxes and len(alone := np.flatnonzero(graph.degrees == 0)):
        lines = [drawing.line(graph, int(edge)) for edge in np.flatnonzero(during[:, 0] == 0)]
        text_size = int(text_size * scale_that_clears(boxes, drawing, text_size, alone, lines))
    return EdgeDraft(graph, drawing, during, np.concatenate(sequences), layout, text_size, least)


def _needed(scenes: EdgeScenes, chosen: tuple[int, ...], drawing: Drawing, whole: bool) -> int:
    """The scenes that are needed wherever the vertices go whose places were chosen by us."""
    graph, faults = scenes.graph, scenes.clashes.faults()
    if not chosen:
        return scenes.least
    if not whole or graph.m > _PROVED_AGAIN_UP_TO:
        return 1
    own = faults.where(~np.isin(faults.ends(graph), chosen).any(axis=1))
    if len(own.one) == len(faults.one):
        return scenes.least
    fewer = EdgeScenes(graph, scenes.flow, None, scenes.budget)
    fewer.use(own, drawing.places)
    fewer.first_fit()
    with suppress(OutOfTime):
        return min(scenes.least, fewest_scenes(fewer, 1))
    return 1


def _own_drawing(problem: Problem, wanted: int) -> tuple[Drawing, float, Ints | None]:
    graph, budget, labels = problem.graph, problem.budget, problem.constraints.labels
    report("Placing vertices", 0, None)
    if not graph.n:
        return Drawing(np.empty((0, 2))), 0.0, None
    with budget.unhurried():
        places, layout = problem.first_places(budget.rng(11)), None
        if graph.m and can_afford_moves(problem):
            flow = flow_of(graph, problem.constraints)
            scenes = EdgeScenes(graph, flow, problem.constraints.groups, budget)
            with suppress(TooManyClashes):
                layout = EdgeLayout(problem, scenes, places)
    if layout is None:
        turned, _ = shaped(problem, Drawing(places), np.arange(graph.n))
        return _rounded(turned.places, graph), 0.0, None
    with budget.only(_SHARE_OF_TIME), suppress(TooManyClashes):
        layout.improve(wanted)
    drawing, text_size = _rounded(layout.places, graph), layout.text_size * _UNIT
    if labels and labels.boxed and text_size:
        scenes.set(layout.scene)
        seen = scenes.present[:, layout.scene]
        text_size = fitted_text_size(graph, drawing, labels, text_size, seen)
    return drawing, text_size, layout.scene


def _rounded(places: Floats, graph: Graph) -> Drawing:
    return Drawing(made_distinct(graph, np.rint((places - places.min(axis=0)) * _UNIT)))


def _in_runs(
    task: _Task, edges: Ints, wanted: int, budget: Budget
) -> Iterator[tuple[Ints, EdgeScenes]]:
    """Scenes for these edges, which are the task's under their numbers in the whole graph."""
    with suppress(TooManyClashes):
        yield edges, _scenes_for(task, wanted, budget)
        return
    for first, half in zip((True, False), np.array_split(task.flow.sequence, 2), strict=True):
        yield from _in_runs(_part(task, half, first), edges[half], 1, budget)


def _scenes_for(task: _Task, wanted: int, budget: Budget) -> EdgeScenes:
    report("Choosing scenes", 0, None)
    graph = task.graph
    with budget.unhurried():
        clashes = fixed_clashes(graph, task.drawing, task.weights, budget, task.side, task.boxes)
        # A vertex with no edge is in the first scene, so the first edge should not pass it.
        passing = clashes.fault & np.isin(clashes.one, np.flatnonzero(graph.degrees == 0))
        flow = opening_clear_of(task.flow, clashes.other[passing] - graph.n)
        scenes = EdgeScenes(graph, flow, task.groups, budget)
        scenes.use(clashes, task.drawing.places)
        del clashes
    if task.scene is not None:
        scenes.set(task.scene)
        if not len(scenes.at_fault()):
            return scenes
    scenes.first_fit()
    with suppress(OutOfTime), budget.only(_SHARE_OF_TIME):
        scenes.least = fewest_scenes(scenes, wanted)
        scenes.split(wanted)
        polish_scenes(scenes)
    return scenes


def _part(task: _Task, edges: Ints, first: bool) -> _Task:
    graph, drawing = task.graph, task.drawing
    vertices = np.union1d(graph.edges[edges], np.flatnonzero((graph.degrees == 0) & first))
    number = np.zeros(graph.n, np.int64)
    number[vertices] = np.arange(len(vertices))
    bends = {
        i: drawing.bends[edge] for i, edge in enumerate(edges.tolist()) if edge in drawing.bends
    }
    boxes = task.boxes and Boxes(
        task.boxes.sizes[vertices], [task.boxes.shapes[v] for v in vertices]
    )
    return task._replace(
        graph=Graph(len(vertices), number[graph.edges[edges]]),
        drawing=Drawing(drawing.places[vertices], bends),
        flow=part_of(task.flow, edges, number, first),
        groups=None if task.groups is None else task.groups[vertices],
        boxes=boxes,
        scene=None,
    )
