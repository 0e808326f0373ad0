import math
from functools import cache
from itertools import combinations, pairwise

import pytest


def _gap(point, one, other):
    seen_from_edge = (point - one) / (other - one)
    return abs((seen_from_edge - min(1, max(0, seen_from_edge.real))) * (other - one))


@pytest.fixture(scope="session")
def clearance():
    """The least distance from a vertex to a vertex or edge of its scene, over the longer side."""

    def measure(plan):
        least = math.inf
        for scene in plan.scene_frames:
            at = {vertex: complex(*plan.positions[vertex]) for vertex in scene}
            gaps = [abs(one - other) for one, other in combinations(at.values(), 2)]
            for edge in scene.edges:
                others = [at[v] for v in at if v not in (edge.source, edge.target)]
                for ends in pairwise(complex(*point) for point in plan.line(edge)):
                    gaps += [_gap(point, *ends) for point in others]
            least = min([least, *gaps])
        return least / max(max(a) - min(a) for a in zip(*plan.positions.values(), strict=True))

    return measure


@pytest.fixture(scope="session")
def least_width():
    """By trying all orders: the least width of one whose frames pass a test, or infinity."""

    def search(graph, allowed=lambda frame: True):
        @cache
        def rest(done):
            waiting = {vertex for vertex in done if not done.issuperset(graph[vertex])}
            nexts = [v for v in graph if v not in done and allowed(graph.subgraph(waiting | {v}))]
            widths = (max(len(waiting), rest(done | {vertex})) for vertex in nexts)
            return min(widths, default=0 if len(done) == len(graph) else math.inf)

        return rest(frozenset())

    return search
