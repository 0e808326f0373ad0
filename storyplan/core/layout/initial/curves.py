"""Graphviz's splines as polylines, with needless crossings taken out.

Curves that leave one vertex in a bundle often cross within it, and no order hides that. Where two
cross at a shallow angle they exchange their parts nearer the vertex, which leaves the same ink on
the page, and the two corners are rounded off so that they part.
"""

import math
from itertools import combinations

import numpy as np

from storyplan.core.geometry import Points, distance_to_segment, segments_cross
from storyplan.core.graph import Graph, Ints

# Between a curve and its polyline: in points, and as a share of a large drawing's side. Either is
# a fraction of a line's width. Less means more bends to verify and to store.
_FLATNESS, _FLATNESS_A_SIDE = 0.2, 1 / 4000
_FINER = 0.25  # of that, for sampling a spline, and for the corners that keep two curves apart
_SHALLOW = math.radians(50)  # after a steeper crossing, an exchange would leave a visible corner
_ROUNDING = 36.0  # points either side of a corner: more parts the curves further, and moves them
_ROUNDING_POINTS = 9
_PARTING = 1.6  # points that each curve steps aside there: more shows a gap, and meets other curves
_PASSES = 4  # over all vertices, since an exchange at one end can undo one at the other
_EXCHANGES = 6  # for each pair of curves in one pass
_MOST_PAIRS = 6000  # of curves with a common end; in a denser drawing it is not worth the time


def points_of(text: str) -> Points:
    """Graphviz's y grows upwards."""
    pairs = (word.split(",")[:2] for word in text.replace("!", "").split())
    return np.array([complex(float(x), -float(y)) for x, y in pairs], complex)


def flatness_for(side: float) -> float:
    return max(_FLATNESS, _FLATNESS_A_SIDE * side)


def polyline(tail: complex, spline: str, head: complex, flatness: float) -> Points:
    """From the centre of one vertex along the spline and its arrowheads to that of the other."""
    words = spline.replace("\\\n", "").split(";")[0].split()
    tips = {word[0]: points_of(word[2:]) for word in words if word[0] in "se"}
    controls = points_of(" ".join(word for word in words if word[0] not in "se"))
    points = [tail, *tips.get("s", ()), *controls[:1]]
    for i in range(0, len(controls) - 3, 3):
        a, b, c, d = controls[i : i + 4]
        bending = max(abs(a - 2 * b + c), abs(b - 2 * c + d))
        t = np.linspace(0, 1, 2 + int(math.sqrt(0.75 * bending / (_FINER * flatness))))[1:]
        points += list((1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d)
    return _simplified(np.array([*points, *tips.get("e", ()), head]), flatness)


def _simplified(line: Points, flatness: float) -> Points:
    """Without the points that add nothing (Douglas and Peucker)."""
    gaps = distance_to_segment(line, line[0], line[-1])
    if gaps.max() <= flatness:
        return line[[0, -1]]
    far = int(gaps.argmax())
    return np.append(_simplified(line[: far + 1], flatness), _simplified(line[far:], flatness)[1:])


def without_loops(line: Points) -> Points:
    """A polyline in whole coordinates that neither repeats a point nor meets itself."""
    line = line[np.append(True, np.diff(line) != 0)]
    while len(line) > 2:
        on = distance_to_segment(line[None, :], line[:-1, None], line[1:, None]) < 0.5
        meeting = np.triu(on[:, 1:] | _crossing(line, line), 1) | np.tril(on[:, :-1], -1).T
        if not meeting.any():
            break
        first, last = np.argwhere(meeting)[0]
        line = np.append(line[: first + 1], line[last + 1 :])
    return line


def untangled(graph: Graph, lines: list[Points], flatness: float) -> list[Points]:
    """The same edges, each from its source to its target."""
    given, lines, incident = lines, lines.copy(), [list[tuple[int, int]]() for _ in range(graph.n)]
    for edge, (source, target) in enumerate(graph.pairs):
        incident[source].append((edge, 1))
        incident[target].append((edge, -1))
    changed = set(range(graph.m)) if (graph.degrees**2).sum() <= 2 * _MOST_PAIRS else set()
    for _ in range(_PASSES):
        stale, changed = changed, set()
        for (one, way), (other, its_way) in (p for own in incident for p in combinations(own, 2)):
            for _ in range(_EXCHANGES if stale & {one, other} else 0):
                if not (both := _exchanged(lines[one][::way], lines[other][::its_way])):
                    break
                lines[one], lines[other] = both[0][::way], both[1][::its_way]
                changed |= {one, other}
    both_ways = zip(lines, given, strict=True)
    return [old if new is old else _simplified(new, _FINER * flatness) for new, old in both_ways]


def _crossing(one: Points, other: Points) -> np.ndarray:
    return segments_cross(one[:-1, None], one[1:, None], other[:-1], other[1:])  # type: ignore[no-any-return]


def _exchanged(one: Points, other: Points) -> tuple[Points, Points] | None:
    """Two lines from one point, after an exchange at their first shallow crossing."""
    crossings: Ints = np.argwhere(_crossing(one, other))
    for i, j in crossings:
        along, across = one[i + 1] - one[i], other[j + 1] - other[j]
        if abs(np.angle(along / across)) < _SHALLOW:
            corner = one[i] + along * ((other[j] - one[i]) / across).imag / (along / across).imag
            heads = np.append(other[: j + 1], corner), np.append(one[: i + 1], corner)
            tails = np.append(corner, one[i + 1 :]), np.append(corner, other[j + 1 :])
            # Each is pushed to the inside of its own turn, and so away from the other.
            middle = along / abs(along) + across / abs(across)
            push = 1j * middle / abs(middle) * _PARTING * np.sign((along / across).imag)
            return _rounded(heads[0], tails[0], push), _rounded(heads[1], tails[1], -push)
    return None


def _rounded(head: Points, tail: Points, push: complex) -> Points:
    """Two lines that meet at a corner, joined by a curve that keeps off it by about `push`."""
    head, corner, tail = _shortened(head[::-1])[::-1], tail[0], _shortened(tail)
    t = np.linspace(0, 1, _ROUNDING_POINTS)[1:-1]
    arc = (1 - t) ** 2 * head[-1] + 2 * t * (1 - t) * corner + t**2 * tail[0]
    room = min(abs(head[-1] - corner), abs(tail[0] - corner)) / _ROUNDING
    return np.concatenate((head, arc + room * push * np.sin(np.pi * t) ** 2, tail))


def _shortened(line: Points) -> Points:
    """Without its beginning. Its last segment, which is inside a box, mostly stays."""
    lengths = np.append(0, np.cumsum(np.abs(np.diff(line))))
    cut = min(_ROUNDING, max(lengths[-2], lengths[-1] / 4))
    start = np.interp(cut, lengths, line.real) + 1j * np.interp(cut, lengths, line.imag)
    return np.append(start, line[lengths > cut + _FLATNESS])
