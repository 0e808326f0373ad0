"""Reasons for a no. A plan of a graph gives one of each subgraph, so a small part can refute it."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

from storyplan.core.budget import Budget, OutOfSteps, Steps
from storyplan.core.graph import Graph
from storyplan.core.methods import exact
from storyplan.core.methods.cliques import FORBIDDEN, find_clique
from storyplan.core.methods.exact.shrinking import shrunk

_PART_SIZES = (7, 9, 11, 13, 15, 17, 20)
_MOST_SEEDS = 60


def is_refuted(graph: Graph, kind: str, width: int | None, steps: Steps) -> bool:
    """True only with a proof. Raises `OutOfSteps`."""
    steps.spend(graph.n + graph.m)
    if width is None:
        graph = graph.induced(graph.core(2))
        if kind == "planar" and graph.planar:
            return False
    return bool(find_clique(graph, FORBIDDEN[kind])) or not exact.search(graph, kind, width, steps)


def impossible_part(graph: Graph, kind: str, budget: Budget, work: int) -> list[int] | None:
    """A small dense set of vertices whose subgraph has no plan, if one turns up."""
    total = budget.steps(work)
    for part in _dense_parts(graph):
        allowance = min(total.left, max(work // 12, total.left // 6))
        steps = Steps(allowance, budget)
        with suppress(OutOfSteps):
            if is_refuted(graph.induced(part), kind, None, steps):
                return part
        total.left -= allowance - steps.left
        if total.left <= 0:
            break
    return None


def _dense_parts(graph: Graph) -> Iterator[list[int]]:
    """Sets grown greedily from the vertices in most triangles: small ones first, densest first."""
    core = set(graph.core(3) or graph.core(2))
    around = {vertex: core.intersection(graph.neighbours[vertex]) for vertex in sorted(core)}
    triangles = {v: sum(len(around[v] & around[u]) for u in around[v]) for v in around}
    seeds = sorted(around, key=lambda v: (-triangles[v], -len(around[v])))[:_MOST_SEEDS]
    grown = [_grow(around, seed) for seed in seeds]
    seen = set[frozenset[int]]()
    for size in _PART_SIZES:
        parts = {frozenset(vertices[:size]) for vertices in grown} - seen
        seen |= parts
        edges = {part: sum(len(around[vertex] & part) for vertex in part) for part in parts}
        ranked = sorted((-edges[part], sorted(part)) for part in parts)
        yield from (part for _, part in ranked[: 400 // size])


def _grow(around: dict[int, set[int]], seed: int) -> list[int]:
    part, links = [seed], dict.fromkeys(around[seed], 1)
    while links and len(part) < _PART_SIZES[-1]:
        part.append(max(links, key=lambda v: (links[v], len(links.keys() & around[v]), -v)))
        del links[part[-1]]
        for other in around[part[-1]].difference(part):
            links[other] = links.get(other, 0) + 1
    return part


def shrink(
    graph: Graph, vertices: Sequence[int], refuted: Callable[[Graph], bool], most_tests: int = 400
) -> list[int]:
    """As few of the vertices as stay refuted. Those of low degree are dropped first."""
    rising = sorted(vertices, key=lambda vertex: (graph.degrees[vertex], vertex))
    return sorted(shrunk(rising, lambda rest: refuted(graph.induced(rest)), most_tests))
