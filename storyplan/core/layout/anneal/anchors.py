"""What holds the points of a drawing: springs, homes, and for outerplanar frames fences.

Every cycle is the sum of chordless cycles on its own vertices, and a point inside it is inside an
odd number of those. So it is enough to fence vertices out of the chordless cycles.
"""

from collections.abc import Iterator, Mapping
from itertools import pairwise

import networkx as nx
import numpy as np

from storyplan.core.graph import Floats, Graph, Ints, grouped, ints
from storyplan.core.layout.anneal.objective import Anchors
from storyplan.core.layout.anneal.problem import Problem
from storyplan.core.layout.initial.stress import between, group_radius, joined
from storyplan.core.order.width import last_times, steps_of

Lines = Mapping[int, list[int]]  # the points of each bent edge

_BEND_SPRINGS = (0.3, 0.3)  # length and weight; short, so that they pull a bent edge tight
# Nothing else keeps a map's components from drifting into each other. It is shared by their points.
_COMPONENT_HOME = 3.0
# Keeps a vertex in its group's disc: more keeps groups apart, and needs more panels.
_GROUP_HOME = 8.0


def anchors_for(problem: Problem, xy: Floats, lines: Lines, order: Ints, stretch: float) -> Anchors:
    springs = problem.springs
    if lines:
        links = ints([link for line in lines.values() for link in pairwise(line)])
        springs = joined(springs, between(links, *_BEND_SPRINGS))
    start, rows = grouped(springs.point, np.arange(len(springs.point)), len(xy))
    outerplanar = problem.constraints.frames == "outerplanar"
    fences = _fences(_cycles(problem.graph, order) if outerplanar else iter(()), lines, len(xy))
    columns = (column[rows] for column in springs[1:])
    return Anchors(start, *columns, stretch, _homes(problem, xy), *fences)  # type: ignore[call-arg,arg-type]


def _homes(problem: Problem, xy: Floats) -> Floats:
    homes = np.column_stack((xy, np.zeros((len(xy), 2))))
    if problem.layout == "map":
        for component in problem.stress.components[1:]:
            homes[component, 2] = _COMPONENT_HOME / len(component) ** 2
        for members in problem.stress.groups:
            homes[members] = *xy[members].mean(axis=0), _GROUP_HOME, group_radius(len(members))
    return homes


def _fences(
    cycles: Iterator[tuple[list[int], list[int]]], lines: Lines, points: int
) -> tuple[Ints, Ints, Ints]:
    bends = {(line[0], line[-1]): line[1:-1] for line in lines.values()}
    bends |= {(v, u): some[::-1] for (u, v), some in bends.items()}
    rings, rows = list[int](), []
    for cycle, others in cycles:
        ring = [p for u, v in pairwise(cycle + cycle[:1]) for p in (u, *bends.get((u, v), ()))]
        span = len(rings), len(rings) + len(ring)
        rows += [(point, other, *span) for other in others for point in (other, *ring)]
        rings += ring
    table = ints(rows).reshape(-1, 4)
    return *grouped(table[:, 0], table[:, 1:].copy(), points), ints(rings)


def _cycles(graph: Graph, order: Ints) -> Iterator[tuple[list[int], list[int]]]:
    """Each chordless cycle of any frame, with the other vertices that are seen with it."""
    step = steps_of(order)
    last = last_times(graph, step)
    frame = nx.Graph()
    for now, vertex in enumerate(order.tolist()):
        frame.remove_nodes_from([other for other in frame if last[other] < now])
        frame.add_node(vertex)
        frame.add_edges_from(
            (vertex, other) for other in graph.neighbours[vertex] if other in frame
        )
        if frame.degree(vertex) < 2:
            continue
        for cycle in nx.chordless_cycles(nx.k_core(frame, 2)):
            if vertex in cycle:
                later = order[now + 1 : np.min(last[cycle]) + 1].tolist()
                yield cycle, [other for other in frame if other not in cycle] + later
