"""Where Graphviz puts the vertices of a whole graph, and where its edges then cross."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from storyplan.errors import InputError
from storyplan.files import silenced_stderr

Floats = NDArray[np.float64]
Ends = Sequence[tuple[int, int]]

_NEATO_UP_TO = 1_000  # vertices; its time is cubic


def program_for(count: int) -> str:
    return "neato" if count <= _NEATO_UP_TO else "sfdp"


def places(count: int, ends: Ends) -> Floats:
    """Graphviz sees only numbers, so nothing that the graph's file names is ever opened."""
    try:
        import pygraphviz
    except ImportError as error:
        raise InputError(
            f"a gallery needs pygraphviz, which does not load ({error}): on Debian, "
            "install libglib2.0-0, libx11-6, libxext6 and libxrender1"
        ) from error
    statements = [*map(str, range(count)), *(f"{u}--{v}" for u, v in ends)]
    text = f"graph {{ overlap=true; splines=none; node [shape=point]; {';'.join(statements)} }}"
    with silenced_stderr():
        graph = pygraphviz.AGraph(string=text)
        graph.layout(program_for(count))
    found = [graph.get_node(i).attr["pos"].split(",") for i in range(count)]
    return np.array(found, dtype=float).reshape(-1, 2) * (1, -1)


def crossings(lines: Sequence[Sequence[tuple[float, float]]]) -> Iterator[Floats]:
    """The points at which two segments of these polylines cross, a few at a time."""
    pairs = [pair for line in lines for pair in pairwise(line)]
    segments = np.array(pairs, dtype=float).reshape(-1, 2, 2)
    segments = segments[np.argsort(segments[:, :, 0].min(axis=1), kind="stable")]
    lefts, rights = segments[:, :, 0].min(axis=1), segments[:, :, 0].max(axis=1)
    for i, stop in enumerate(np.searchsorted(lefts, rights, side="right").tolist()):
        (a, b), c, d = segments[i], segments[i + 1 : stop, 0], segments[i + 1 : stop, 1]
        at_a, at_b = _side(c, d, a), _side(c, d, b)
        crossed = (at_a * at_b < 0) & (_side(a, b, c) * _side(a, b, d) < 0)
        share = at_a[crossed] / (at_a[crossed] - at_b[crossed])
        yield a + share[:, None] * (b - a)


def _side(start: Floats, end: Floats, point: Floats) -> Floats:
    along, across = end - start, point - start
    return along[..., 0] * across[..., 1] - along[..., 1] * across[..., 0]
