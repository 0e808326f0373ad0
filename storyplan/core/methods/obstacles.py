"""Reasons for a no. A plan of a graph gives one of each subgraph, so a small part can refute it."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

from storyplan.core.budget import Budget, OutOfSteps, OutOfTime, Steps
from storyplan.core.graph import Graph
from storyplan.core.methods import exact
from storyplan.core.methods.cliques import FORBIDDEN, find_clique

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
    """Drop vertices, many at a time and then one by one, while the rest stays refuted."""
    witness = sorted(vertices, key=lambda vertex: (graph.degrees[vertex], vertex))
    chunk = max(1, len(witness) // 4 if len(witness) > 20 else 1)
    with suppress(OutOfTime):
        while chunk:
            at = 0
            while at < len(witness) and (most_tests := most_tests - 1) >= 0:
                rest = witness[:at] + witness[at + chunk :]
                try:
                    smaller = bool(rest) and refuted(graph.induced(rest))
                except OutOfSteps:
                    smaller, most_tests = False, most_tests - 20
                witness, at = (rest, at) if smaller else (witness, at + chunk)
            chunk //= 2
    return sorted(witness)
