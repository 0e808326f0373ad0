"""From scenes to a story: which comes when, which edges stay on, and how each scene unfolds."""

from collections import deque

import numpy as np

from storyplan.core.edges.scenes import EdgeScenes
from storyplan.core.graph import Ints, ints

_CROWDED = 0.25  # an edge does not stay on where a pair would cost more than this
_ALL_OPENINGS_UP_TO = 30  # scenes; with more, only one is tried as the first


def arrange(scenes: EdgeScenes) -> None:
    """Put the scenes in a row in which each shares many vertices with the one before."""
    if scenes.flow.binds:
        return
    present = scenes.present.astype(np.float32)
    shared = present.T @ present  # whole numbers, so exact in any order of summing
    fixed = scenes.count > _ALL_OPENINGS_UP_TO or not scenes.graph.degrees.all()
    rows = [_nearest_first(shared, first) for first in range(1 if fixed else scenes.count)]
    row = max(rows, key=lambda row: (shared[row[:-1], row[1:]].sum(), shared[row[0], row[0]]))
    scenes.set(np.argsort(row)[scenes.scene])


def _nearest_first(shared: np.ndarray, first: int) -> Ints:
    row, left = [first], np.ones(len(shared), bool)
    for _ in range(len(shared) - 1):
        left[row[-1]] = False
        row.append(int(np.where(left, shared[row[-1]], -1).argmax()))
    return ints(row)


def last_scenes(scenes: EdgeScenes) -> Ints:
    """An edge stays on while it crosses nothing, and crowds nothing more than its scene did.

    After one such scene it must also touch a new edge, or it would only take the labels' room.
    """
    graph, n, (one, other, fault, cost) = scenes.graph, scenes.graph.n, scenes.clashes
    present, last = scenes.present, scenes.scene.copy()
    near = one < n
    tightest = cost[near][present[one[near], scenes.scene[other[near] - n]]].max(initial=0)
    blocking = fault | (cost > np.where(near, min(_CROWDED, tightest), _CROWDED))
    one, other = one[blocking], other[blocking]
    for scene in range(1, scenes.count):
        shown = np.append(present[:, scene], scenes.scene == scene)
        blocked = np.zeros(n + graph.m, bool)
        blocked[one[shown[other]]] = blocked[other[shown[one]]] = True
        blocked &= ~shown
        clear = ~blocked[n:] & ~blocked[graph.edges].any(axis=1)
        relevant = (scenes.scene == scene - 1) | present[graph.edges, scene].any(axis=1)
        last[(last == scene - 1) & clear & relevant] = scene
    return last


def sequence(scenes: EdgeScenes) -> Ints:
    """Scene by scene, the new edges outwards from a vertex that the reader has met."""
    graph, flow = scenes.graph, scenes.flow
    tails = flow.tail.tolist()
    told, met = dict[int, None](), set[int]()
    by_scene = flow.sequence[np.argsort(scenes.scene[flow.sequence], kind="stable")]
    for edges in np.split(by_scene, np.cumsum(scenes.sizes)[:-1]):
        leaving: dict[int, list[int]] = {}
        for edge in edges.tolist():
            for end in (tails[edge],) if flow.binds else graph.pairs[edge]:
                leaving.setdefault(end, []).append(edge)
        seeds = list(leaving)
        if not flow.binds:
            seeds.sort(key=lambda vertex: (vertex not in met, -len(leaving[vertex])))
        # In the flow's own order, each seed has been reached by the time its turn comes.
        for seed in seeds:
            queue = deque([seed])
            while queue:
                for edge in leaving.pop(queue.popleft(), ()):
                    if edge not in told:
                        told[edge] = None
                        met.update(graph.pairs[edge])
                        queue.extend(graph.pairs[edge])
    return ints(list(told))
