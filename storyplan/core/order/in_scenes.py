"""From a scene for each vertex to an order."""

import numpy as np

from storyplan.core.budget import Budget
from storyplan.core.constraints import Constraints, Precedence
from storyplan.core.graph import Graph, Ints
from storyplan.core.order.leaders import grown
from storyplan.core.order.sifting import sift
from storyplan.core.order.width import width_of

_SIFTS_A_VERTEX, _MOST_SIFTS = 3000, 20_000_000  # more make frames narrower, in more time


def postponed(graph: Graph, scene: Ints, precedence: Precedence | None) -> Ints:
    """A vertex with no edge in its scene waits for its first neighbour; it is seen then anyway."""
    scene = scene.copy()
    for vertex, around in enumerate(graph.neighbours):
        if around and not (precedence and vertex == precedence.first):
            scene[vertex] = max(scene[vertex], scene[around].min())
    return scene


def order_in_scenes(
    graph: Graph, guide: Ints, scene: Ints, constraints: Constraints, budget: Budget
) -> Ints:
    """A narrow order that keeps each vertex in its scene, beside what is already there."""
    order = guide[np.argsort(scene[guide], kind="stable")]
    order = sift(graph, order, min(_SIFTS_A_VERTEX * graph.n, _MOST_SIFTS), budget, scene)
    connected = grown(graph, order, scene, constraints.precedence)
    too_wide = width_of(graph, connected) > (constraints.max_width or graph.n)
    return order if too_wide and not constraints.precedence else connected


def scene_ends(scene: Ints) -> Ints:
    """The last step of each scene that has one."""
    return np.unique(np.cumsum(np.bincount(scene))[np.unique(scene)])
