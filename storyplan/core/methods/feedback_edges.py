"""The kernel in the number of feedback edges: rules R.A and R.B. It keeps existence, not width.

Trees can be told beside their root. A chain of three or more inner vertices can wait: its first
and last inner vertex appear beside its ends and stay as loose points, which are in nobody's way,
and the rest is drawn when nothing lies between them, at worst after everything else has left.
What remains has a size linear in the number of feedback edges.
"""

import cmath
import math
from itertools import pairwise

from storyplan.core.geometry import segments_cross
from storyplan.core.methods.kernel import PutBack, Remaining, Sketch, remove, strip_trees

Chain = list[int]  # an end, the inner vertices, and the other end, which may be the same vertex


def remove_chains(remaining: Remaining) -> PutBack | None:
    """Rule R.B."""
    chains, seen = [], set()
    for vertex, around in remaining.items():
        if len(around) == 2 and vertex not in seen:
            chain = _chain_through(remaining, vertex)
            seen.update(chain)
            if len(chain) >= 5:
                chains.append(chain)
    for chain in chains:
        remove(remaining, chain[1:-1])
    return (lambda sketch: _put_back_chains(sketch, chains)) if chains else None


RULES = (strip_trees, remove_chains)


def _chain_through(remaining: Remaining, vertex: int) -> Chain:
    halves = []
    for first in sorted(remaining[vertex]):
        half = [vertex, first]
        while len(remaining[half[-1]]) == 2 and half[-1] != vertex:
            half.append(sum(remaining[half[-1]]) - half[-2])
        if half[-1] == vertex:
            return half
        halves.append(half)
    return halves[0][::-1] + halves[1][1:]


def _put_back_chains(sketch: Sketch, chains: list[Chain]) -> None:
    reach = sketch.gap() / 3
    stubs: dict[int, list[int]] = {}
    for chain in chains:
        for end, stub in ((chain[0], chain[1]), (chain[-1], chain[-2])):
            stubs.setdefault(end, []).append(stub)
            turn = math.tau * sketch.rng.random()
            sketch.places[stub] = sketch.places[end] + cmath.rect(reach, turn)
    sketch.insert(stubs)
    sketch.insert(_closings(sketch, chains))
    for chain in chains:
        start, stop = sketch.places[chain[1]], sketch.places[chain[-2]]
        for i, vertex in enumerate(chain[2:-2], 1):
            sketch.places[vertex] = start + (stop - start) * i / (len(chain) - 3)


def _closings(sketch: Sketch, chains: list[Chain]) -> dict[int, list[int]]:
    """After which vertex the middle of each chain comes: as soon as its stubs see each other."""
    step = {vertex: i for i, vertex in enumerate(sketch.order)}
    last = {vertex: max(step[v] for v in (vertex, *sketch.neighbours(vertex))) for vertex in step}
    ready: dict[int, list[Chain]] = {}
    for chain in chains:
        last[chain[1]] = last[chain[-2]] = len(step)
        ready.setdefault(max(step[chain[1]], step[chain[-2]]), []).append(chain)
    closings: dict[int, list[int]] = {}
    visible: list[tuple[int, int]] = []
    waiting: list[Chain] = []
    for now, vertex in enumerate(sketch.order):
        sketch.budget.check()
        visible += [(vertex, other) for other in sketch.neighbours(vertex) if step[other] < now]
        visible = [(u, v) for u, v in visible if min(last[u], last[v]) > now]
        blocked = []
        for chain in waiting + ready.get(now, []):
            if _is_blocked(sketch, chain[1], chain[-2], visible):
                blocked.append(chain)
            else:
                closings.setdefault(vertex, []).extend(chain[2:-2])
        waiting = blocked
    return closings


def _is_blocked(sketch: Sketch, one: int, other: int, edges: list[tuple[int, int]]) -> bool:
    return any(
        segments_cross(sketch.places[one], sketch.places[other], *segment)
        for edge in edges
        if one not in edge and other not in edge
        for segment in pairwise(sketch.line(*edge))
    )
