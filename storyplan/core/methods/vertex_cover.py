"""The kernel in the vertex cover number: rules R.1 to R.3. It keeps existence, not width.

Twins are vertices with the same neighbours. The vertices outside a cover of k fall into at most
2^k classes of twins, whichever cover it is, so none has to be computed. Of a class with two
neighbours one twin is kept, and of one with more, three.

Take the twin that appears last. If all its neighbours came before it, it is visible for one step,
and the removed twins take its place one after the other. Otherwise all kept twins are visible for
as long as it is, so at most two neighbours are visible at once, or a frame would hold K3,3; the
removed twins then stand in a row beside it, and their edges run along its own.
"""

import cmath
import math
from itertools import pairwise

from storyplan.core.methods.kernel import PutBack, Remaining, Sketch, remove, strip_trees

Class = tuple[list[int], list[int]]  # kept and removed twins


def remove_twins(remaining: Remaining) -> PutBack | None:
    """Rules R.2 and R.3, for classes that are not adjacent to each other."""
    by_neighbours: dict[frozenset[int], list[int]] = {}
    for vertex, around in remaining.items():
        if len(around) > 1:
            by_neighbours.setdefault(frozenset(around), []).append(vertex)
    classes, cover = [], set[int]()
    for neighbours, twins in sorted(by_neighbours.items(), key=lambda item: -len(item[1])):
        keep = 1 if len(neighbours) == 2 else 3
        if len(twins) > keep and twins[0] not in cover:
            classes.append((twins[:keep], twins[keep:]))
            cover |= neighbours
    for _, removed in classes:
        remove(remaining, removed)
    return (lambda sketch: _put_back_twins(sketch, classes)) if classes else None


RULES = (strip_trees, remove_twins)


def _put_back_twins(sketch: Sketch, classes: list[Class]) -> None:
    step = {vertex: i for i, vertex in enumerate(sketch.order)}
    copies = {max(kept, key=step.__getitem__): removed for kept, removed in classes}
    gap, rows = sketch.gap(), {}
    for twin in copies:
        around = sorted(sketch.neighbours(twin), key=step.__getitem__)
        if step[around[-1]] > step[twin]:
            rows[twin] = _row_direction(sketch, twin, _partners(sketch, twin, around, step), gap)
    gap = sketch.gap(may_move=False)
    for twin, removed in copies.items():
        _copy(sketch, twin, removed, rows.get(twin, 0), gap / 3)
    sketch.insert(copies)


def _partners(
    sketch: Sketch, twin: int, around: list[int], step: dict[int, int]
) -> dict[int, int | None]:
    """For each neighbour in order, the earlier one whose edge to the twin is seen with its own."""
    last = {u: max(step[v] for v in (u, *sketch.neighbours(u))) for u in around}
    return {
        u: next((v for v in around[:i] if last[v] >= max(step[u], step[twin])), None)
        for i, u in enumerate(around)
    }


def _row_direction(
    sketch: Sketch, twin: int, partners: dict[int, int | None], gap: float
) -> complex:
    """A line through the twin that parts all partners, with bends added if there is none."""
    angles = {u: cmath.phase(sketch.line(twin, u)[1] - sketch.places[twin]) for u in partners}

    def margin(row: float) -> float:
        side = {u: math.sin(angle - row) for u, angle in angles.items()}
        parted = all(v is None or side[u] * side[v] < 0 for u, v in partners.items())
        return min(map(abs, side.values())) if parted else 0.0

    row = max((math.pi * i / 90 for i in range(90)), key=margin)
    if margin(row) > 0.02:
        return cmath.rect(1, row)
    _wind(sketch, twin, partners, angles, gap / 3)
    return 1


def _wind(
    sketch: Sketch,
    twin: int,
    partners: dict[int, int | None],
    angles: dict[int, float],
    reach: float,
) -> None:
    """Let the edges spiral in so that partners arrive from above and below.

    Partners keep their cyclic order on every circle, and the turn between two circles is so small
    that a chord stays between them, so they do not cross.
    """
    targets = {}
    for u, partner in partners.items():
        if partner is None:
            targets[u] = math.copysign(math.pi / 2, angles[u])
        else:
            angles[u] = angles[partner] + (angles[u] - angles[partner]) % math.tau
            targets[u] = targets[partner] + math.pi
    circles = 2 + math.ceil(max((targets[u] - angles[u]) ** 2 for u in partners))
    for u in partners:
        spiral = [
            sketch.places[twin] + cmath.rect(reach / 2**t, angles[u] + t * (targets[u] - angles[u]))
            for t in (i / circles for i in range(circles, -1, -1))
        ]
        sketch.set_bends(twin, u, spiral + sketch.line(twin, u)[1:-1])


def _copy(sketch: Sketch, twin: int, copies: list[int], row: complex, reach: float) -> None:
    """Copy the twin along `row`, its bends along their bisectors. With no row, copy it in place."""
    lines = {u: sketch.line(twin, u) for u in sketch.neighbours(twin)}
    shifts = {}
    for u, line in lines.items():
        ways = [(b - a) / abs(b - a) for a, b in pairwise(line)]
        side = (row / ways[0]).imag
        shifts[u] = [side * 1j * (a + b) / (1 + (b / a).real) for a, b in pairwise(ways)]
    unit = reach / len(copies) / max([1, *(abs(s) for some in shifts.values() for s in some)])
    for i, copy in enumerate(copies, 1):
        sketch.places[copy] = sketch.places[twin] + i * unit * row
        for u, line in lines.items():
            bends = [bend + i * unit * s for bend, s in zip(line[1:-1], shifts[u], strict=True)]
            sketch.set_bends(copy, u, bends)
