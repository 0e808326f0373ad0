"""Lifespans and width of an order, with steps counted from 0."""

import numpy as np

from storyplan.core.graph import Graph, Ints


def steps_of(order: Ints) -> Ints:
    """For each vertex, its place in the order."""
    step = np.empty(len(order), np.int64)
    step[order] = np.arange(len(order))
    return step


def last_times(graph: Graph, time: Ints) -> Ints:
    """When each vertex is last visible, if vertex v appears at `time[v]`. Times may be equal."""
    last = time.copy()
    np.maximum.at(last, graph.edges.ravel(), time[graph.edges[:, ::-1].ravel()])
    return last


def visible_counts(first: Ints, last: Ints, times: int) -> Ints:
    """How many of the lifespans cover each of the times."""
    change = np.bincount(first, minlength=times + 1) - np.bincount(last + 1, minlength=times + 1)
    return np.cumsum(change[:times])


def frame_sizes(graph: Graph, order: Ints) -> Ints:
    step = steps_of(order)
    return visible_counts(step, last_times(graph, step), graph.n)


def width_of(graph: Graph, order: Ints) -> int:
    return int(frame_sizes(graph, order).max(initial=0)) - 1
