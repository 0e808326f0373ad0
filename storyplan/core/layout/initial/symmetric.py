"""Drawings of small symmetric graphs as readers know them, the best-looking first.

A symmetry of the graph is drawn as a rotation or a reflection, with its orbits on rings or rows.
Many drawings are handled at once, a row of points each.
"""

from collections.abc import Iterator
from itertools import combinations, islice

import numpy as np
import rustworkx
from numpy.typing import NDArray

from storyplan.core.distances import nearest
from storyplan.core.geometry import Points, distance_to_segment, segments_cross
from storyplan.core.graph import Floats, Graph, Ints, ints
from storyplan.core.layout.anneal.problem import Problem

_SIZES = range(4, 21)  # vertices; in larger graphs the eye no longer finds the symmetry
_MOST_SYMMETRIES, _SYMMETRIES_A_SHAPE = 1200, 4  # more find further drawings, in more time
_SAMPLES = 60  # drawings for each orbit of a symmetry
_RADII = (1.0, 1.0, 0.5, 0.55, 0.4, 0.25)  # of further rings; the outer one is the likeliest
_ROWS_HEIGHT = 1.6  # of a mirrored drawing, whose width is 2
_PATH_STEP = 1 / 3  # between the vertices of a path
_LEAST_GAP, _LEAST_SPACING = 0.11, 0.3  # of a vertex from an edge, and from another vertex
_NEARLY_AS_GOOD = 0.2  # flaws above the best drawing's; more saves panels, and looks less regular
_SHARP = 0.5  # radians; a smaller angle is a flaw
# What each flaw weighs. A planar graph is expected to have no crossing at all.
_STRESS, _LEVEL, _TURNS, _FAULTS, _GRAZE = 3.0, -0.1, -0.09, 0.3, 3
_ANY_FAULT = {True: 0.6, False: 0.25}  # by whether the graph is planar


def symmetric_drawings(problem: Problem, only_the_best: bool = False) -> Points:
    """There are none unless the graph is small and very symmetric."""
    graph, none = problem.graph, np.empty((0, problem.graph.n), np.complex128)
    if graph.n not in _SIZES or len(set(graph.degrees.tolist())) > 2 or len(graph.components) > 1:
        return none
    if graph.m < graph.n and graph.degrees.max() == 2:
        end = ints([graph.degrees.argmin()])
        return (np.argsort(nearest(graph, end, ints([graph.n]))[0])[None] * _PATH_STEP).astype(
            np.complex128
        )
    symmetries, rng = _symmetries(graph), problem.budget.rng(6)
    if len(symmetries) < graph.n:
        return none
    shapes = [shape for orbits in _kinds(symmetries, rng) for shape in _draw(orbits, rng)]
    drawings = np.concatenate([none, *(some for some, _ in shapes)])
    turns = ints([turns for some, turns in shapes for _ in some])
    gaps = np.abs(drawings[:, :, None] - drawings[:, None, :]) + np.eye(graph.n)
    spaced = gaps.min(axis=(1, 2)) > _LEAST_SPACING
    flaws = _flaws(problem, drawings[spaced]) + _TURNS * np.log2(turns[spaced])
    flaws, rising = np.unique(flaws.round(6), return_index=True)
    ranked = drawings[spaced][rising]
    if only_the_best and len(ranked):
        grazed = _clashes(graph, ranked)[1].any(axis=(1, 2))
        return ranked[(flaws <= flaws[0] + _NEARLY_AS_GOOD) & ~grazed]
    return ranked


def _symmetries(graph: Graph) -> list[list[int]]:
    twin: rustworkx.PyGraph = rustworkx.PyGraph()
    twin.extend_from_edge_list(graph.pairs)
    mappings = islice(rustworkx.vf2_mapping(twin, twin, id_order=False), _MOST_SYMMETRIES)
    return sorted([mapping[vertex] for vertex in range(graph.n)] for mapping in mappings)


def _kinds(symmetries: list[list[int]], rng: np.random.Generator) -> Iterator[list[list[int]]]:
    """The orbits of a few symmetries of each shape."""
    seen: dict[tuple[int, ...], int] = {}
    for i in rng.permutation(len(symmetries)):
        symmetry, orbits, left = symmetries[i], [], set(symmetries[i])
        while left:
            orbit = [min(left)]
            while symmetry[orbit[-1]] != orbit[0]:
                orbit.append(symmetry[orbit[-1]])
            left.difference_update(orbit)
            orbits.append(orbit)
        shape = tuple(sorted(map(len, orbits)))
        seen[shape] = seen.get(shape, 0) + 1
        if seen[shape] <= _SYMMETRIES_A_SHAPE:
            yield orbits


def _draw(orbits: list[list[int]], rng: np.random.Generator) -> Iterator[tuple[Points, int]]:
    """Many drawings with these orbits, and how many turns bring them round."""
    n, turns = sum(map(len, orbits)), max(map(len, orbits))
    fixed = sum(len(orbit) == 1 for orbit in orbits)
    count = _SAMPLES * len(orbits)
    if turns > 1 and fixed <= 1 and all(len(orbit) in (1, turns) for orbit in orbits):
        yield _on_rings(orbits, turns, rng, np.zeros((count, n), complex)), turns
    if turns == 2:
        yield _mirrored(orbits, rng, np.zeros((count, n), complex)), 2


def _on_rings(orbits: list[list[int]], turns: int, rng: np.random.Generator, at: Points) -> Points:
    rings = [orbit for orbit in orbits if len(orbit) > 1]
    stride = rng.choice([k for k in range(1, turns) if np.gcd(k, turns) == 1], (len(at), 1))
    slots = rng.choice([2, len(rings)], (len(at), 1)) * turns
    for ring in rings:
        radius = rng.choice(_RADII, (len(at), 1)) if ring is not rings[0] else 1
        phase = rng.integers(slots) / slots if ring is not rings[0] else 0
        at[:, ring] = radius * np.exp(2j * np.pi * (phase + stride * np.arange(turns) / turns))
    # A square stands on a side; other polygons have a level base.
    return at * np.exp(1j * np.pi * (0.5 + 1 / turns))


def _mirrored(orbits: list[list[int]], rng: np.random.Generator, at: Points) -> Points:
    rows = rng.integers(2, 2 + round(at.shape[1] ** 0.5), len(at))
    for orbit in orbits:
        across = (len(orbit) - 1) * rng.choice([-2, -1, 1, 2], len(at)) / 2
        at[:, orbit] = (
            across[:, None] * [1, -1][: len(orbit)]
            + 1j * (rng.integers(rows) * _ROWS_HEIGHT / (rows - 1))[:, None]
        )
    return at


def _flaws(problem: Problem, at: Points) -> Floats:
    """Lower is better: few crossings, even lengths, low stress, level edges, wide angles."""
    graph, springs = problem.graph, problem.springs
    crossings, near = _clashes(graph, at)
    along = at[:, graph.edges[:, 0]] - at[:, graph.edges[:, 1]]
    ratios = np.abs(at[:, springs.point] - at[:, springs.other]) / springs.length
    stress = 1 - ratios.mean(axis=1) ** 2 / (ratios**2).mean(axis=1)
    level = (np.abs(along.real * along.imag) < 1e-9).mean(axis=1)
    faults = crossings.sum(axis=1) + _GRAZE * near.sum(axis=(1, 2))
    sharp = np.maximum(0, _SHARP - _least_angles(graph, at))
    broken = _ANY_FAULT[graph.planar] * (faults > 0) + _FAULTS * faults / graph.m
    return _STRESS * stress + _LEVEL * level + sharp + broken


def _least_angles(graph: Graph, at: Points) -> Floats:
    apex, one, other = ints(
        [(v, *pair) for v in range(graph.n) for pair in combinations(graph.neighbours[v], 2)]
    ).T
    return np.abs(np.angle((at[:, one] - at[:, apex]) / (at[:, other] - at[:, apex]))).min(axis=1)


def _apart(graph: Graph) -> Ints:
    """Each two edges with no common end, as four vertices."""
    return ints([e + f for e, f in combinations(graph.pairs, 2) if len({*e, *f}) == 4]).reshape(
        -1, 4
    )


def _clashes(graph: Graph, at: Points) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """For each drawing: which edges that are apart cross, and which vertex is near which edge."""
    crossings = segments_cross(*(at[:, ends] for ends in _apart(graph).T))
    distance = distance_to_segment(at[:, :, None], *(at[:, None, ends] for ends in graph.edges.T))
    is_end = (np.arange(graph.n)[:, None, None] == graph.edges).any(axis=2)
    return crossings, (distance < _LEAST_GAP) & ~is_end


def clashing_sets(graph: Graph, at: Points) -> Ints:
    """For one drawing, rows of vertices that must not all be seen together."""
    crossings, near = (found[0] for found in _clashes(graph, at[None]))
    vertices, edges = np.nonzero(near)
    grazes = np.column_stack((vertices, vertices, graph.edges[edges]))
    return np.concatenate((_apart(graph)[crossings], grazes))
