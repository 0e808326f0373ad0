"""Reading the objective without moving anything: piece by piece, or pair by pair."""

import numpy as np
from numpy.typing import NDArray

from storyplan.core.compiled import compiled, wide
from storyplan.core.graph import Floats, Ints
from storyplan.core.layout.anneal.objective import Anchors, Weights, enclosures, pair_cost
from storyplan.core.layout.anneal.pieces import (
    FIRST,
    LAST,
    Pieces,
    TimeIndex,
    bounds_of,
    collect,
)


@compiled
def survey(
    pieces: Pieces,
    index: TimeIndex,
    weights: Weights,
    margin: float,
    look_back: int,
    tolerance: float,
    chosen: Ints,
    found: Ints,
    results: Floats,
) -> None:
    """For each chosen piece: its crossings, its cost, the square of its distance to the nearest
    piece, and the last time of any departed piece that would cost too much beside it."""
    for piece in chosen:
        first, last = pieces.spans[piece, FIRST], wide(pieces.spans[piece, LAST])
        area = bounds_of(pieces, piece, margin)
        crossings, total, nearest, barrier = 0, 0.0, margin * margin, -1
        for slot in range(collect(pieces, index, max(0, first - look_back), last, area, found)):
            other = found[slot]
            if other != piece:
                cost, fault, squared = pair_cost(pieces, weights, piece, other)
                if pieces.spans[other, LAST] >= first:
                    crossings += fault > 0
                    total += cost
                    nearest = min(nearest, squared)
                elif fault or cost > tolerance:
                    barrier = max(barrier, pieces.spans[other, LAST])
        results[0, piece], results[1, piece] = crossings, total
        results[2, piece], results[3, piece] = nearest, barrier


@compiled
def count_enclosures(xy: Floats, anchors: Anchors, counts: Ints) -> None:
    for point in range(len(counts)):
        counts[point] = enclosures(xy, anchors, point)


@compiled
def list_pairs(
    pieces: Pieces,
    weights: Weights,
    rising: Ints,
    bounds: Floats,
    start: int,
    stop: int,
    pairs: NDArray[np.int32],
    costs: NDArray[np.float32],
) -> tuple[int, int]:
    """The pairs that would cost anything if seen together, each with whether it crosses.

    `rising` lists pieces by their left ends, and `bounds` has a row for each of those. It goes on
    from `start` until `stop` or until `pairs` is full, and returns how far it came and the count.
    """
    count = 0
    for i in range(start, stop):
        if count + len(rising) > len(pairs):
            return i, count
        for j in range(i + 1, len(rising)):
            if bounds[j, 0] > bounds[i, 2]:
                break
            if (bounds[j, 1] <= bounds[i, 3]) & (bounds[i, 1] <= bounds[j, 3]):
                cost, fault, _ = pair_cost(pieces, weights, rising[i], rising[j])
                pairs[count, 0], pairs[count, 1], pairs[count, 2] = rising[i], rising[j], fault > 0
                costs[count] = min(cost, 1e30)
                count += (cost > 0) | (fault > 0)
    return stop, count
