"""A scene for each edge: a colouring of the graph of crossings that also reads as a story.

A visit takes one edge out, costs it in every scene, and puts it into one of the cheapest, with
noise. A vertex is present in the scenes of its edges, and one with none in the first scene.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from storyplan.core.compiled import RandomState, compiled, inner, uniform
from storyplan.core.graph import Floats, Ints

_NO_CHANCE = 12  # temperatures above the best cost, beyond which a scene draws no noise


class SceneWeights(NamedTuple):
    fault: float = 0.0  # 0 forbids a further fault
    returning: float = 1.0  # for each further scene of a vertex: keeps neighbourhoods whole
    uneven: float = 3.0  # for a scene's edges, over their mean
    straying: float = 0.6  # for the squared distance from a scene's centre, over its mean
    mistiming: float = (
        1.5  # for the share of the story between a scene and an edge's turn in a flow
    )
    grouping: float = 2.5  # taken off for the share of an edge's group that a scene holds


class Colouring(NamedTuple):
    ends: Ints
    scene: Ints  # -1 until an edge has one
    sizes: Ints
    present: NDArray[np.int32]  # the edges of each vertex in each scene
    group: Ints  # of each edge; the last row of `grouped` stands for none
    grouped: Floats  # the share of each group's edges in each scene
    group_share: Floats  # that of one edge
    middles: Floats
    centres: Floats
    edge_start: Ints
    edges: Ints  # of each vertex
    needs: Ints
    reaches: Ints
    turns: Floats  # how far along the flow each edge is, from 0 to 1; empty where none binds


class ClashLists(NamedTuple):
    start: Ints
    other: NDArray[np.int32]
    fault: NDArray[np.bool_]
    cost: NDArray[np.float32]


@compiled
def colour(
    state: Colouring,
    clashes: ClashLists,
    weights: SceneWeights,
    temperature: float,
    edges: Ints,
    totals: Floats,
    random: RandomState,
) -> int:
    """Visit the edges in turn. One with no scene yet takes the first in which it has no fault.

    Return how many were visited: it stops at an edge for which there is no such scene.
    """
    count = len(state.sizes)
    for i in range(len(edges)):
        edge = edges[i]
        former = state.scene[edge]
        if former >= 0 and state.sizes[former] == 1:
            continue
        best, least = -1, 1e300
        _add(state, edge, former, -1)
        first, last = _allowed(state, edge, count)
        _total_clashes(state, clashes, edge, totals)
        for scene in range(first, last + 1):
            faults = totals[scene, 1]
            if former < 0:
                cost = scene if faults == 0 else 1e301
            elif weights.fault == 0 and faults > totals[former, 1]:
                continue
            else:
                cost = totals[scene, 0] + weights.fault * faults
                cost += _story_cost(state, weights, edge, scene)
                if cost < least + _NO_CHANCE * temperature:
                    cost += temperature * math.log(-math.log(uniform(random)))
            if cost < least:
                best, least = scene, cost
        if best < 0 and former < 0:
            return i
        _add(state, edge, best if best >= 0 else former, 1)
    return len(edges)


@inner
def _add(state: Colouring, edge: int, scene: int, change: int) -> None:
    if scene >= 0:
        state.scene[edge] = scene if change > 0 else -1
        state.sizes[scene] += change
        state.present[state.ends[edge, 0], scene] += change
        state.present[state.ends[edge, 1], scene] += change
        state.grouped[state.group[edge], scene] += change * state.group_share[state.group[edge]]


@inner
def _allowed(state: Colouring, edge: int, count: int) -> tuple[int, int]:
    """Not before the edge's tail is reached, nor so late that its head is needed sooner."""
    first, last = 0, count - 1
    for side in range(2):
        vertex = state.reaches[edge] if side else state.needs[edge]
        if vertex >= 0:
            reached, needed = count - 1, count - 1
            for slot in range(state.edge_start[vertex], state.edge_start[vertex + 1]):
                other = state.edges[slot]
                if state.scene[other] >= 0 and state.reaches[other] == vertex:
                    reached = min(reached, state.scene[other])
                if state.scene[other] >= 0 and state.needs[other] == vertex:
                    needed = min(needed, state.scene[other])
            if not side:
                first = reached
            elif reached > needed:
                last = needed
    return first, last


@inner
def _total_clashes(state: Colouring, clashes: ClashLists, edge: int, totals: Floats) -> None:
    """For each scene, the cost and the faults of the edge, and of its ends if they are new."""
    n = len(state.present)
    for scene in range(len(state.sizes)):
        totals[scene, 0] = totals[scene, 1] = 0.0
    for part in range(3):
        item = n + edge if part == 2 else state.ends[edge, part]
        for slot in range(clashes.start[item], clashes.start[item + 1]):
            other = clashes.other[slot]
            if other < n:
                for scene in range(len(state.sizes)):
                    if state.present[other, scene]:
                        totals[scene, 0] += clashes.cost[slot]
                        totals[scene, 1] += clashes.fault[slot]
                continue
            scene = state.scene[other - n]
            if scene >= 0 and (part == 2 or not state.present[item, scene]):
                totals[scene, 0] += clashes.cost[slot]
                totals[scene, 1] += clashes.fault[slot]


@inner
def _story_cost(state: Colouring, weights: SceneWeights, edge: int, scene: int) -> float:
    # An end's second and third edge in a scene still cost a little, so that edges gather.
    one = 1 + state.present[state.ends[edge, 0], scene]
    other = 1 + state.present[state.ends[edge, 1], scene]
    dx = state.middles[edge, 0] - state.centres[scene, 0]
    dy = state.middles[edge, 1] - state.centres[scene, 1]
    turn = (scene + 0.5) / len(state.sizes)
    return (
        weights.mistiming * (abs(turn - state.turns[edge]) if len(state.turns) else 0.0)
        + weights.returning * (1 / (one * one) + 1 / (other * other))
        + weights.uneven * state.sizes[scene] * len(state.sizes) / len(state.scene)
        + weights.straying * (dx * dx + dy * dy)
        - weights.grouping * state.grouped[state.group[edge], scene]
    )
