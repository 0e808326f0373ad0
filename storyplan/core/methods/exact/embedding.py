"""Embeddings of a frame on the sphere, and how a vertex joins or leaves one.

An embedding is a set of faces, and a face is the set of closed walks that bound it, one for each
loose piece. So it also says which face holds each piece. A vertex without edges is a walk by
itself. Equal embeddings are equal values, so they can be remembered in a set.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product

Walk = tuple[int, ...]
Face = frozenset[Walk]
Embedding = frozenset[Face]

# A point that is always visible and marks the outer face, where that matters.
INFINITY = -1


def empty(kind: str) -> Embedding:
    return frozenset([frozenset([(INFINITY,)] if kind == "outerplanar" else [])])


def _closed(walk: Walk) -> Walk:
    """The one spelling of a closed walk."""
    least = min(walk)
    return min(walk[i:] + walk[:i] for i, vertex in enumerate(walk) if vertex == least)


def corners(walk: Walk, vertex: int) -> list[Walk]:
    """The walk, started at each of its visits to the vertex."""
    return [walk[i:] + walk[:i] for i, other in enumerate(walk) if other == vertex]


def vertices_of(face: Iterable[Walk]) -> set[int]:
    return {vertex for walk in face for vertex in walk}


def mirrored(embedding: Embedding) -> Embedding:
    return frozenset(frozenset(_closed(walk[::-1]) for walk in face) for face in embedding)


def merged_face(embedding: Embedding, vertex: int) -> tuple[list[Face], Face]:
    """The faces at a vertex, and the one face that they become when it leaves."""
    faces = [face for face in embedding if any(vertex in walk for walk in face)]
    walks, paths = [], {}
    for walk in (walk for face in faces for walk in face):
        if vertex not in walk:
            walks.append(walk)
        elif len(walk) > 1:
            for corner in corners(walk, vertex):
                paths[corner[1]] = corner[1 : (*corner, vertex).index(vertex, 1)]
    while paths:
        start, path = paths.popitem()
        while path[-1] != start:
            path = path[:-1] + paths.pop(path[-1])
        walks.append(_closed(path[:-1] or path))
    return faces, frozenset(walks)


def without(embedding: Embedding, vertices: Iterable[int]) -> Embedding:
    for vertex in vertices:
        faces, merged = merged_face(embedding, vertex)
        embedding = embedding.difference(faces) | {merged}
    return embedding


def insertions(
    embedding: Embedding, vertex: int, neighbours: Sequence[int], kind: str
) -> Iterator[Embedding]:
    """Every way to add a vertex with edges to these visible neighbours."""
    outer = kind == "outerplanar"
    for face in sorted(embedding, key=sorted):
        inside = vertices_of(face)
        if not inside.issuperset(neighbours) or (outer and INFINITY not in inside):
            continue
        # The first edge to each walk joins it to the vertex's own; later edges split a face.
        walks = sorted(face)
        joins = {walk: u for u in neighbours for walk in walks if u in walk}
        splits = [u for u in neighbours if u not in joins.values()]
        loose = [walk for walk in walks if walk not in joins]
        for joined in _joined((vertex,), list(joins.items())):
            for parts in _split([joined], vertex, splits):
                for sides in _sharings(parts, loose, outer):
                    new = [[_closed(part)] for part in parts]
                    for walk, side in zip(loose, sides, strict=True):
                        new[side].append(walk)
                    yield embedding - {face} | set(map(frozenset, new))


def _sharings(parts: list[Walk], loose: list[Walk], outer: bool) -> Iterator[Sequence[int]]:
    """For each loose walk, the new face that holds it. If `outer`, one face must keep all."""
    on_parts = vertices_of(parts)
    for side, part in enumerate(parts):
        if not outer or on_parts == set(part):
            yield [side] * len(loose)
        if not loose:
            return
    if not outer:
        yield from (s for s in product(range(len(parts)), repeat=len(loose)) if len(set(s)) > 1)


def _joined(own: Walk, joins: list[tuple[Walk, int]]) -> Iterator[Walk]:
    vertex, stack = own[0], [(own, 0)]
    while stack:
        own, done = stack.pop()
        if done == len(joins):
            yield own
            continue
        for mine, theirs in product(corners(own, vertex), corners(*joins[done])):
            stack.append((_round_trip(mine) + _round_trip(theirs), done + 1))


def _round_trip(walk: Walk) -> Walk:
    return walk + walk[:1] if len(walk) > 1 else walk


def _split(parts: list[Walk], vertex: int, ends: list[int]) -> Iterator[list[Walk]]:
    stack = [(parts, 0)]
    while stack:
        parts, done = stack.pop()
        if done == len(ends):
            yield parts
            continue
        for i, part in enumerate(parts):
            for walk in corners(part, vertex) if ends[done] in part else ():
                for at in (at for at, other in enumerate(walk) if other == ends[done]):
                    halves = [walk[: at + 1], (*walk[at:], vertex)]
                    stack.append((parts[:i] + halves + parts[i + 1 :], done + 1))
