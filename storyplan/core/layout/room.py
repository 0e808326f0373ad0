"""Making a drawing fit its picture: room for labels and boxes, and the shape of the panel."""

import numpy as np

from storyplan.core.layout.anneal.objective import VERTEX_RADIUS, Weights
from storyplan.core.layout.anneal.pieces import HALF_HEIGHT, HALF_WIDTH, OFFSET_Y
from storyplan.core.layout.anneal.stages import FILL_PANEL, RELIEVE, Retime, run
from storyplan.core.layout.anneal.state import State

_LABEL_WEIGHT = 8.0  # more clears labels of edges, at the cost of stress
_STRAYING = 3.0  # times its weight so far, so that labels push no vertex out of its group
_EM_ACROSS = 36  # the side of a picture in em: fewer leave more room for labels, and less else
_LARGEST_EM, _LEAST_SIDE = 0.3, 3.0  # keep the labels of a tiny graph in proportion
_LABEL_PADDING, _BOX_PADDING = 0.4, 1.6  # em; between boxes an arrowhead must fit
# The share of a drawing's area that its labels may take, when all of them must keep apart.
# Boxes, and a panel of a set shape, need more.
_LABEL_COVER, _TIGHT_COVER = 0.25, 0.42
# A panel is filled by pressing the drawing into this share of its bounding box's area.
_FILLED_SHARE = 0.7
# Relieving the tightest pairs: rounds, a radius in least gaps, and the weight of nearness. More of
# each gives more clearance and more stress, which only a map minds.
_RELIEF = {"stage": (6, 1.4, 200.0), "map": (2, 1.25, 40.0)}
_RELIEF_WORK = 30_000  # rounds times points; the first round gains most, and later ones cost more
_FILLING_SPRINGS = 0.12  # of their usual weight
# How far points are drawn towards an even spread along each axis, by what weight, and the weight
# that then holds them. More fills the panel, and bends the graph's own shape.
_EVENNESS, _PULL, _HOLD = 0.85, 1.5, 0.15
_SPREAD = 0.6  # the room asked around a vertex, over the side of its share of the panel


def with_labels(state: State, weights: Weights, all_apart: bool = False) -> Weights:
    """Give each label its size, and a side of its vertex unless it is in a box."""
    labels = state.problem.constraints.labels
    if labels is None:
        return weights
    boxed = np.array(list(map(bool, labels.shapes)))
    padding = np.where(boxed, _BOX_PADDING, _LABEL_PADDING)[:, None]
    of_vertices = labels.of_vertices + padding * (labels.of_vertices > 0)
    of_edges = labels.of_edges + _LABEL_PADDING * (labels.of_edges > 0)
    em = min(_LARGEST_EM, max(state.drawing.side, _LEAST_SIDE) / _EM_ACROSS)
    if all_apart or labels.boxed:
        area = np.concatenate((of_vertices, of_edges)).prod(axis=1).sum()
        tight = boxed.any() or state.problem.constraints.aspect
        room = (np.ptp(state.xy, axis=0) + 1).prod() * (_TIGHT_COVER if tight else _LABEL_COVER)
        em = min(em, (room / area) ** 0.5)
    rows, state.text_size = state.pieces.labels, em
    rows[: len(boxed), HALF_WIDTH:] = of_vertices * em / 2
    beside = np.flatnonzero(~boxed & (of_vertices[:, 0] > 0))
    rows[beside, OFFSET_Y] = rows[beside, HALF_HEIGHT] + VERTEX_RADIUS
    edges, first = np.unique(state.edge_of[state.segments], return_index=True)
    rows[state.segments[first], HALF_WIDTH:] = of_edges[edges] * em / 2
    return weights._replace(label=_LABEL_WEIGHT, straying=_STRAYING * weights.straying)


def relieve_tightest(state: State, weights: Weights) -> None:
    """A few pairs decide the clearance. With a radius just above their gap, only they push."""
    rounds, radius, nearness = _RELIEF[state.problem.layout]
    affordable = int(_RELIEF_WORK * state.problem.budget.depth / state.points)
    for _ in range(min(rounds, max(1, affordable))):
        near = weights._replace(radius=radius * state.gap(), nearness=nearness)
        tight = np.flatnonzero(state.survey(near._replace(label=0.0, angle=0.0)).costs)
        run(state, RELIEVE.weighing(near), state.points_around(tight, 0))


def fill_panel(
    state: State, weights: Weights, visible: int, retime: Retime | None = None
) -> Weights:
    """Fold in what sticks out of a map, and spread out the vertices that one panel shows.

    Return weights that keep it so.
    """
    aspect = state.problem.constraints.aspect
    if not aspect or state.problem.layout != "map" or state.graph.m < state.graph.n:
        return weights
    width, height = np.ptp(state.xy, axis=0)
    share = 1.0 if state.problem.stress.groups else _FILLED_SHARE  # groups leave no tendrils
    half_side = float(max(share * width * height, state.graph.n) ** 0.5 / 2)
    weights = weights._replace(
        springs=_FILLING_SPRINGS * weights.springs,
        radius=max(weights.radius, _SPREAD * 2 * half_side / visible**0.5),
        half_width=half_side * aspect**0.5,
        half_height=half_side / aspect**0.5,
    )
    homes, former = state.anchors.homes, state.anchors.homes.copy()
    if not state.problem.stress.groups:
        # Points pushed one by one cannot open a dense middle, so all are drawn outwards together.
        ranks = np.argsort(np.argsort(state.xy, axis=0, kind="stable"), axis=0)
        even = (2 * ranks / (state.points - 1) - 1) * (weights.half_width, weights.half_height)
        homes[:, :2], homes[:, 2] = _EVENNESS * even + (1 - _EVENNESS) * state.xy, _PULL
    run(state, FILL_PANEL.weighing(weights), retime=retime)
    homes[:, :2], homes[:, 2] = state.xy, _HOLD
    homes[former[:, 3] > 0] = former[former[:, 3] > 0]
    return weights._replace(overflow=FILL_PANEL.ramps["overflow"][1])
