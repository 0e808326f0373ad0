"""From embeddings to points, by a method that cannot fail.

Keep one connected plane map of everything ever drawn. A new edge is routed from its prescribed
corner to the other across departed edges only, and each crossing becomes a dummy vertex. A route
exists because both corners lie in one face of what is visible. Before an edge splits a face,
each loose piece in it is tied to the new vertex by a temporary wall, on the side where it
belongs; the face is then a disc, where every route gives the prescribed embedding. Last, the map
is drawn on the grid, and the dummies are the bends.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from storyplan.core.budget import Budget
from storyplan.core.draft import Drawing
from storyplan.core.graph import Graph, Ints
from storyplan.core.layout.initial.grid import on_grid
from storyplan.core.methods.exact.embedding import INFINITY, Embedding, corners, merged_face
from storyplan.core.order.width import last_times, steps_of

_SCAFFOLD = -1


class _Spoke(NamedTuple):
    """An edge or a wall from the new vertex. At `end` it follows the edge to `after`, if any."""

    end: int
    after: int | None
    real: bool


class _Map:
    """Darts 2i and 2i + 1 are the two directions of link i. A corner is named by its next dart."""

    def __init__(self, vertices: int) -> None:
        self.infinity, self.vertices = vertices, vertices + 2
        self.origin, self.next, self.previous = [vertices, vertices + 1], [0, 1], [0, 1]
        self.edge, self.until = [_SCAFFOLD], [-1]
        self.any_dart = {vertices: 0, vertices + 1: 1}
        self.now = 0

    def is_visible(self, dart: int) -> bool:
        return self.until[dart // 2] >= self.now

    def around(self, dart: int) -> Iterator[int]:
        """The darts after this one at its vertex, ending with itself."""
        other = dart
        while (other := self.next[other]) != dart:
            yield other
        yield dart

    def corners(self, vertex: int, after: int | None) -> list[int]:
        """The corners between a visible dart and the next one; with none, all at the vertex."""
        found = []
        for dart in self.around(self.any_dart[vertex] if after is None else after):
            found.append(dart)
            if self.is_visible(dart):
                break
        return found

    def _add_dart(self, vertex: int, corner: int | None) -> None:
        dart = self.any_dart[vertex] = len(self.origin)
        self.origin.append(vertex)
        self.next.append(dart if corner is None else corner)
        self.previous.append(dart if corner is None else self.previous[corner])
        self.next[self.previous[dart]] = self.previous[self.next[dart]] = dart

    def link(self, vertex: int, corner: int | None, end: int, edge: int, until: int) -> int:
        """A link from a corner, or a new vertex, to a corner of the same face; its first dart."""
        self._add_dart(vertex, corner)
        self._add_dart(self.origin[end], end)
        self.edge.append(edge)
        self.until.append(until)
        return len(self.origin) - 2

    def subdivide(self, dart: int) -> int:
        """Put a dummy on a link. The dart now ends there, and the one returned goes on."""
        dummy, back, link = self.vertices, dart ^ 1, dart // 2
        self.vertices += 1
        onward = self.link(dummy, None, back, self.edge[link], self.until[link])
        self.next[self.previous[back]] = self.next[back]
        self.previous[self.next[back]] = self.previous[back]
        self.origin[back] = dummy
        self.next[back] = self.previous[back] = onward
        self.next[onward] = self.previous[onward] = back
        return onward

    def _way(self, starts: list[int], ends: list[int]) -> tuple[list[int], int]:
        """A start corner and the fewest departed darts to cross from it; then the end corner."""
        queue, seen = [[start] for start in starts], set[int]()
        for way in queue:
            dart = way[-1] ^ (len(way) > 1)
            while dart not in seen:
                if dart in ends:
                    return way, dart
                seen.add(dart)
                if not self.is_visible(dart):
                    queue.append([*way, dart])
                dart = self.next[dart ^ 1]
        raise AssertionError("the embeddings do not agree")

    def route(self, starts: list[int], ends: list[int], edge: int, until: int) -> tuple[int, int]:
        """Draw a curve; return its darts at its first and at its last vertex."""
        (corner, *crossed), end = self._way(starts, ends)
        darts = []
        for dart in crossed:
            onward = self.subdivide(dart)
            end = onward ^ 1 if end == dart ^ 1 else end
            darts.append(self.link(self.origin[corner], corner, onward, edge, until))
            corner = dart ^ 1
        darts.append(self.link(self.origin[corner], corner, end, edge, until))
        return darts[0], darts[-1] ^ 1


def _spokes(frame: Embedding, vertex: int) -> list[_Spoke]:
    """The edges and walls around the new vertex, in the order in which they must lie."""
    sectors = {}
    faces, _ = merged_face(frame, vertex)
    for face in faces:
        walls = [
            _Spoke(walk[0], walk[-1] if len(walk) > 1 else None, False)
            for walk in sorted(face)
            if vertex not in walk
        ]
        for corner in (corner for walk in face for corner in corners(walk, vertex)):
            if len(corner) == 1:
                return walls[:1]
            after = corner[-2] if corner[-2] != vertex else None
            sectors[corner[-1]] = corner[1], [_Spoke(corner[-1], after, True), *walls]
            walls = []
    spokes, end = [], min(sectors)
    while sectors:
        end, some = sectors.pop(end)
        spokes += some
    return spokes if len(faces) > 1 else [spoke for spoke in spokes if spoke.real]


def _joins_first(frame: Embedding, vertex: int, spokes: list[_Spoke]) -> list[int]:
    walk_of = {other: walk for walk in merged_face(frame, vertex)[1] for other in walk}
    first = {walk_of[spoke.end]: i for i, spoke in enumerate(spokes)}
    return sorted(range(len(spokes)), key=lambda i: first[walk_of[spokes[i].end]] != i)


def route(graph: Graph, order: Ints, frames: Sequence[Embedding], budget: Budget) -> Drawing:
    """A drawing on the grid in which every frame has its given embedding."""
    last = last_times(graph, steps_of(order)).tolist()
    number = {frozenset(pair): edge for edge, pair in enumerate(graph.pairs)}
    plane, dart_of = _Map(graph.n), dict[tuple[int, int], int]()
    for plane.now, (vertex, frame) in enumerate(zip(order.tolist(), frames, strict=True)):
        budget.check()
        spokes, drawn = _spokes(frame, vertex), dict[int, int]()
        if not spokes:
            plane.link(vertex, None, plane.any_dart[plane.infinity], _SCAFFOLD, -1)
        for i in _joins_first(frame, vertex, spokes):
            end, after, real = spokes[i]
            end = plane.infinity if end == INFINITY else end
            ends = plane.corners(end, None if after is None else dart_of[end, after])
            edge = number[frozenset((vertex, end))] if real else _SCAFFOLD
            until = min(last[vertex], last[end]) if real else plane.now
            if drawn:
                before = drawn[max(drawn, key=lambda j: (j < i, j))]
                out, back = plane.route(plane.corners(vertex, before), ends, edge, until)
            else:
                out = plane.link(vertex, None, ends[0], edge, until)
                back = out ^ 1
            drawn[i] = out
            if real:
                dart_of[vertex, end], dart_of[end, vertex] = out, back
    return _draw(graph, plane, marked=any((INFINITY,) in face for face in frames[0]))


def _draw(graph: Graph, plane: _Map, marked: bool) -> Drawing:
    joined = set()
    for dart in range(0, len(plane.origin), 2):
        ends = frozenset(plane.origin[dart : dart + 2])
        if ends in joined:
            plane.subdivide(dart)
        joined.add(ends)
    if marked:
        # The largest face is drawn as the outer one, so make that a face at infinity.
        corner = plane.any_dart[plane.infinity]
        for _ in range(plane.vertices):
            plane.vertices += 1
            corner = plane.link(plane.vertices - 1, None, corner, _SCAFFOLD, -1)
    places = on_grid(
        {
            vertex: [plane.origin[dart ^ 1] for dart in plane.around(plane.any_dart[vertex])]
            for vertex in range(plane.vertices)
        }
    )
    onward = defaultdict(list)
    for dart, vertex in enumerate(plane.origin):
        onward[plane.edge[dart // 2], vertex].append(plane.origin[dart ^ 1])
    bends = {}
    for edge, (source, target) in enumerate(graph.pairs):
        line = [source, *onward[edge, source]]
        while line[-1] != target:
            line.append(sum(onward[edge, line[-1]]) - line[-2])
        if len(line) > 2:
            bends[edge] = places[line[1:-1]]
    return Drawing(places[: graph.n], bends)
