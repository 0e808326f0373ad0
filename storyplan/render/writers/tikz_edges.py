"""The names of vertices in TikZ, and edges that follow a vertex which is moved by hand."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from storyplan.render.picture import Line, Point, VertexShape
from storyplan.render.writers.latex import number

_LONGEST_NAME = 40
_IN_LINE = 0.05  # bp: a point this near to a line is on it, given the rounding of both


class Coordinate(NamedTuple):
    """A named place. What lies within `reach` of it belongs to its vertex."""

    name: str
    at: Point
    reach: float


def pair(x: float, y: float) -> str:
    return f"({number(x)},{number(y)})"


def coordinate_names(vertices: Iterable[VertexShape]) -> dict[int, str]:
    """A distinct name for each vertex's number: its id, less what TikZ would misread."""
    ids = {vertex.number: vertex.id for vertex in vertices}
    wanted = {place: _name(ids[place]) or f"vertex-{place}" for place in sorted(ids)}
    names: dict[int, str] = {}
    taken: set[str] = set()
    for place in sorted(wanted, key=lambda place: wanted[place] != ids[place]):
        name = wanted[place]
        while name in taken:
            name += f"-{place}"
        taken.add(name)
        names[place] = name
    return names


def _name(text: str) -> str:
    bare = (c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    words = re.findall(r"\w+", re.sub(r"[{}]", "", "".join(bare)), re.ASCII)
    return "-".join(words)[:_LONGEST_NAME]


def route_end(
    points: tuple[Point, ...], head: Line | None, vertex: Coordinate | None
) -> tuple[list[str], float]:
    """What to write for the last of an edge's points, and by how much TikZ must then shorten it.

    An edge that aims at its vertex ends on the name. TikZ puts an arrowhead's tip at the end.
    """
    before, last = points[-2:]
    tip = head.points[0] if head else last
    if vertex is None or math.dist(tip, vertex.at) > vertex.reach:
        return [pair(*point) for point in dict.fromkeys((last, tip))], 0.0
    gap = math.dist(tip, vertex.at)
    if gap < _IN_LINE or _aims(before, tip, vertex.at):
        return [f"({vertex.name})"], gap
    offsets = (pair(x - vertex.at[0], y - vertex.at[1]) for x, y in dict.fromkeys((last, tip)))
    return [f"([shift={{{offset}}}]{vertex.name})" for offset in offsets], 0.0


def _aims(start: Point, through: Point, goal: Point) -> bool:
    length, part = math.dist(start, goal), math.dist(start, through)
    if part >= length:
        return False
    on_the_way = (a + (b - a) * part / length for a, b in zip(start, goal, strict=True))
    return math.dist(tuple(on_the_way), through) < _IN_LINE


def head_size(head: Line) -> tuple[float, float]:
    """The length and the width of an arrowhead, whose first point is its tip."""
    tip, left, right = head.points[0], head.points[1], head.points[-1]
    back = ((left[0] + right[0]) / 2, (left[1] + right[1]) / 2)
    return math.dist(tip, back), math.dist(left, right)
