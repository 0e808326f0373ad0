"""That nothing seen with a box reaches into it, but for its own edges.

Each outline stands for the convex polygon inscribed in it. Two convex figures are apart exactly
when a line along a side of one of them parts them.
"""

from itertools import pairwise

import numpy as np

from storyplan.core.story import CORNERS, Box, Point, Story
from storyplan.core.verify.contacts import Parts, neighbouring
from storyplan.core.verify.faults import fault_between

_FINE = 200  # `CORNERS` are in hundredths of half a side


def check_boxes(story: Story, parts: Parts) -> None:
    n, point = len(story.order), Box("none", 0, 0)
    boxes = [story.boxes.get(vertex, point) for vertex in story.order] + [point]
    halves = np.array([(box.width, box.height) for box in boxes], np.int64) // 2 + 1
    faults = []
    for ones, others in neighbouring(parts, *halves[np.minimum(parts.owner, n)].T):
        ones, others = np.sort((ones, others), axis=0)
        boxed = parts.owner[ones] < n
        for one, other in zip(ones[boxed].tolist(), others[boxed].tolist(), strict=True):
            vertex, owner = int(parts.owner[one]), int(parts.owner[other])
            edge = story.edges[owner - n] if owner >= n else None
            if edge and story.order[vertex] in (edge.source, edge.target):
                continue
            figures = (
                _figure(parts, part, boxes[min(parts.owner[part], n)]) for part in (one, other)
            )
            if _overlap(*figures):
                faults.append((int(max(parts.steps[0][one], parts.steps[0][other])), owner, vertex))
    if faults:
        step, owner, vertex = min(faults)
        verb = "overlaps the box of" if owner < n else "passes through the box of"
        raise fault_between(story, step, owner, verb, vertex)


def _figure(parts: Parts, part: int, box: Box) -> list[Point]:
    ends = [
        (_FINE * int(parts.x[end[part]]), _FINE * int(parts.y[end[part]]))
        for end in (parts.head, parts.tail)
    ]
    if not box.width:
        return ends
    (x, y), width, height = ends[0], int(box.width), int(box.height)
    return [(x + dx * width, y + dy * height) for dx, dy in CORNERS[box.shape]]


def _overlap(one: list[Point], other: list[Point]) -> bool:
    if len(one) == len(other) == 2:
        return False
    for figure in (one, other):
        for (ax, ay), (bx, by) in pairwise([*figure, figure[0]]):
            mine, theirs = ([(by - ay) * x - (bx - ax) * y for x, y in f] for f in (one, other))
            if (ax, ay) != (bx, by) and (max(mine) <= min(theirs) or max(theirs) <= min(mine)):
                return False
    return True
