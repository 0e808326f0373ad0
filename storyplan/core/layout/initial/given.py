"""The author's places as a drawing: whole coordinates, all distinct, and none missing."""

import math
from dataclasses import dataclass, replace

import numpy as np

from storyplan.core.budget import Budget
from storyplan.core.constraints import GivenDrawing, Labels
from storyplan.core.draft import Drawing
from storyplan.core.geometry import Points, as_points, as_xy, distance_to_segment
from storyplan.core.graph import Floats, Graph, Ints, ints
from storyplan.core.layout.anneal.problem import Problem
from storyplan.core.layout.anneal.stages import FILL_IN, run
from storyplan.core.layout.anneal.state import State
from storyplan.core.layout.boxes import fitted_text_size
from storyplan.core.layout.initial.stress import side_by_side
from storyplan.core.story import GRAZING
from storyplan.progress import notices

# Whole coordinates with a side in this range are kept. Others are scaled to its geometric middle.
KEPT_SIDES = (1_000, 10_000_000)
_APART = 0.012  # of the side, between vertices that share a place: enough to see both
_APART_UP_TO = 400  # vertices; in a larger drawing the distance shrinks
_GOLDEN_TURN = np.exp(2j * np.pi * (3 - 5**0.5) / 2)  # spreads any number of points evenly
_LARGEST_TEXT = 1 / 30  # of the side
_LEAST_UNIT = 0.1  # the length of a new edge, over the side for each vertex's square, at least
_JITTER = 0.3  # units; parts new vertices that have the same neighbours
_SMOOTHINGS = 100  # rounds of putting new vertices at the centre of their neighbours
_FILL_WORK = 2e9  # sweeps times new vertices times pieces: a few seconds
_STEPS_OFF_EDGES = 12  # places that a lone vertex tries, ever further off, to be clear of edges
_LONE_CHECKS = 50_000_000  # of a lone vertex against an edge


@dataclass(frozen=True)
class CompletedDrawing(GivenDrawing):
    """`chosen` lists the vertices whose places are ours, so that no proof may rest on them."""

    chosen: tuple[int, ...] = ()


def chosen_in(given: GivenDrawing | None) -> tuple[int, ...]:
    return given.chosen if isinstance(given, CompletedDrawing) else ()


def from_places(
    graph: Graph, places: Floats, labels: Labels | None, budget: Budget
) -> GivenDrawing:
    """`places` has a row a vertex, with y downwards, and NaN where there is none."""
    places, chosen = completed(graph, _whole(places), budget)
    drawing = Drawing(places)
    if not (labels and labels.boxed):
        return CompletedDrawing(drawing, chosen=chosen)
    text_size = fitted_text_size(graph, drawing, labels, _LARGEST_TEXT * drawing.side)
    sizes = np.floor(labels.box_sizes * text_size)
    return CompletedDrawing(drawing, text_size, sizes, chosen=chosen)


def completed(graph: Graph, places: Floats, budget: Budget) -> tuple[Floats, tuple[int, ...]]:
    """A whole place of its own for each vertex, and those for which one had to be chosen."""
    known, given = ~np.isnan(places[:, 0]), places.copy()
    distinct = len(np.unique(places[known], axis=0))
    if shared := int(known.sum()) - distinct:
        verb = (
            "vertex shares its place, and is" if shared == 1 else "vertices share a place, and are"
        )
        notices.warning("%s %s drawn just apart.", f"{shared:,}", verb)
    if missing := graph.n - int(known.sum()):
        verb = "vertex has no place, and is" if missing == 1 else "vertices have no place, and are"
        notices.warning("%s %s put among the neighbours.", f"{missing:,}", verb)
        with budget.unhurried():
            places[~known] = np.rint(_filled_in(graph, places, known, budget)[~known])
    places = made_distinct(graph, places)
    return places, tuple(np.flatnonzero((places != given).any(axis=1)).tolist())


def _whole(places: Floats) -> Floats:
    known = ~np.isnan(places[:, 0])
    given, (least, most) = places[known], KEPT_SIDES
    if (
        not (given % 1).any()
        and np.abs(given).max() <= most
        and np.ptp(given, axis=0).max() >= least
    ):
        return places.copy()
    places = places / (np.abs(given).max() or 1.0)  # so that no difference overflows
    low, side = places[known].min(axis=0), np.ptp(places[known], axis=0).max() or 1.0
    size = math.sqrt(least * most) * max(1.0, len(places) / least) ** 0.5
    return np.rint((places - low) / side * size)


def made_distinct(graph: Graph, places: Floats) -> Floats:
    """Each vertex that has an earlier one's place, or is alone and on an edge, steps aside."""
    at, side = as_points(places), float(np.ptp(places, axis=0).max()) or KEPT_SIDES[0]
    step = max(2.0, _APART * side * min(1.0, _APART_UP_TO / graph.n) ** 0.5)
    taken, sharers = set(at.tolist()), dict[complex, int]()
    on_edges = _lone_on_edges(graph, at)
    for vertex, place in enumerate(at.tolist()):
        nth = sharers[place] = sharers.get(place, -1) + 1
        if nth or vertex in on_edges:
            # The first to step aside does so towards its own neighbours.
            towards = (at[graph.neighbours[vertex]] - place).sum() if nth == 1 else 0
            way = (towards / abs(towards) if towards else 1) * _GOLDEN_TURN ** (nth - 0.9)
            moved = place
            alone = graph.m and not graph.degrees[vertex]
            while moved in taken or (
                alone and nth < _STEPS_OFF_EDGES and _is_grazed(moved, at[graph.edges], side)
            ):
                way *= _GOLDEN_TURN if moved != place else 1
                moved, nth = complex(np.round(place + step * max(1, nth) ** 0.5 * way)), nth + 1
            at[vertex] = moved
            taken.add(moved)
    return as_xy(at)


def _is_grazed(place: complex, ends: Points, side: float) -> bool:
    return bool(distance_to_segment(place, *ends.T).min() < 2 * GRAZING * side)


def _lone_on_edges(graph: Graph, at: Points) -> set[int]:
    """A vertex with no edge is shown in the first scene, which some edge must share."""
    alone, ends = np.flatnonzero(graph.degrees == 0), at[graph.edges].T
    if not graph.m or len(alone) * graph.m > _LONE_CHECKS:
        return set()
    return {int(v) for v in alone if distance_to_segment(at[v], *ends).min() < 1}


def _filled_in(graph: Graph, places: Floats, known: np.ndarray, budget: Budget) -> Floats:
    """With most places given, only edges pull on the rest; else all distances do."""
    rng, at = budget.rng(12), as_points(places)
    sparse = 2 * known.sum() < graph.n
    problem = Problem(graph, budget, stage_width=None if sparse else 0)
    anchored = ints([v for some in graph.components if known[some].any() for v in some])
    if sparse:
        layout, unit = _aligned(as_points(problem.first_places(rng)), at, known)
    else:
        layout, unit = _among_neighbours(graph, at, known, anchored)
        layout[~known] += as_points(rng.normal(0, _JITTER, (graph.n, 2)))[~known]
    layout[known] = at[known] / unit
    xy = as_xy(layout)
    if len(loose := np.setdiff1d(np.arange(graph.n), anchored)):
        part = Problem(graph.induced(loose), budget)
        below = side_by_side(part.graph.components, part.first_places(rng), len(loose))
        xy[loose] = below - below.min(axis=0) + (xy[anchored, 0].min(), xy[anchored, 1].max() + 1)
    state = State(problem, Drawing(xy), np.arange(graph.n), rng)
    state.half_side, free = math.inf, np.flatnonzero(~known)
    state.set_time(np.zeros(graph.n, np.int64))
    affordable = int(_FILL_WORK / len(free) / (graph.n + graph.m))
    run(state, replace(FILL_IN, sweeps=min(FILL_IN.sweeps * (1 + 3 * sparse), affordable)), free)
    return state.xy * unit


def _aligned(layout: Points, at: Points, known: np.ndarray) -> tuple[Points, float]:
    """The layout turned, and perhaps mirrored, onto the given places; and its unit among those."""
    given = at[known] - at[known].mean()
    if not given.any():
        unit = float(KEPT_SIDES[0])
        return layout - layout[known].mean() + at[known].mean() / unit, unit
    layout = layout - layout[known].mean()
    layout = max(layout, layout.conj(), key=lambda some: abs(np.vdot(some[known], given)))
    unit = float(np.linalg.norm(given)) / max(1.0, float(np.linalg.norm(layout[known])))
    turn = np.exp(1j * np.angle(np.vdot(layout[known], given)))
    return layout * turn + at[known].mean() / unit, unit


def _among_neighbours(
    graph: Graph, at: Points, known: np.ndarray, anchored: Ints
) -> tuple[Points, float]:
    lengths = np.abs(np.diff(at[graph.edges[known[graph.edges].all(axis=1)]]))
    side = max(np.ptp(at[known].real), np.ptp(at[known].imag), KEPT_SIDES[0])
    unit = _LEAST_UNIT * side / graph.n**0.5
    unit = max(unit, float(np.median(lengths)) / 2 if len(lengths) else 0.0)
    at, placed = np.where(known, at, 0), known.copy()
    vertex, other = np.concatenate((graph.edges, graph.edges[:, ::-1])).T
    vertex, other = vertex[~known[vertex]], other[~known[vertex]]
    rounds = 0
    while (rounds := rounds + 1) < _SMOOTHINGS or not placed[anchored].all():
        counts = np.bincount(vertex, placed[other], graph.n)
        sums = (np.bincount(vertex, part[other], graph.n) for part in (at.real, at.imag))
        at = np.where(
            counts > 0, as_points(np.column_stack(list(sums))) / np.maximum(counts, 1), at
        )
        placed |= counts > 0
    return at / unit, unit
