"""The drawing of an earlier story, perhaps edited: its places, and whatever still fits them."""

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from storyplan.core.budget import Budget
from storyplan.core.constraints import GivenDrawing, Labels
from storyplan.core.draft import Drawing
from storyplan.core.geometry import Points, as_points, as_xy, distance_to_segment
from storyplan.core.graph import Floats, Graph, ints
from storyplan.core.layout.boxes import Boxes, scale_that_parts
from storyplan.core.layout.initial.curves import without_loops
from storyplan.core.layout.initial.given import KEPT_SIDES, CompletedDrawing, completed
from storyplan.core.story import Box, Edge, Group, Point
from storyplan.progress import notices

# A curve is smooth outside its boxes, so a sharper turn at its first bend shows that its end has
# moved. A lower limit would straighten tight curves too, and a higher one would leave corners.
_CORNER = math.radians(25)
_BESIDE_A_BOX = 1.0  # em; an arrowhead's length, within which a curve may turn as it likes
_BESIDE_A_LINE = 2.5  # em; a label that is further from its edge is given a new place


@dataclass(frozen=True)
class EarlierDrawing:
    """By the caller's own vertices. `has_curves_to_check` says that an end may have moved."""

    positions: Mapping[Hashable, Point]
    edges: Sequence[Edge]
    boxes: Mapping[Hashable, Box]
    text_size: float
    groups: Sequence[Group]
    has_curves_to_check: bool

    def with_boxes(self, labels: Labels | None, nodes: Sequence[Hashable], m: int) -> Labels | None:
        """The labels with the earlier boxes, which grow where a label has."""
        if not self.boxes:
            return labels
        labels = labels or Labels(np.zeros((len(nodes), 2)), np.zeros((m, 2)), [""] * len(nodes))
        sizes, shapes = labels.of_vertices.copy(), list(labels.shapes)
        for vertex, node in enumerate(nodes):
            if (box := self.boxes.get(node)) and shapes[vertex] in ("", box.shape):
                kept = (np.array(box[1:]) + 0.5) / self.text_size  # rounded down again later
                sizes[vertex] = np.maximum(kept, labels.box_sizes[vertex])
                shapes[vertex] = box.shape
        return Labels(sizes, labels.of_edges, shapes)


def from_earlier(
    earlier: EarlierDrawing,
    graph: Graph,
    nodes: Sequence[Hashable],
    groups: Sequence[Group],
    labels: Labels | None,
    budget: Budget,
) -> GivenDrawing:
    places = np.array([earlier.positions.get(node, (np.nan, np.nan)) for node in nodes], float)
    side = np.ptp(list(earlier.positions.values()), axis=0).max() + earlier.text_size
    scale = math.ceil(KEPT_SIDES[0] / max(1, side))
    places, chosen = completed(graph, places * scale, budget)
    text_size = earlier.text_size * scale
    sizes = np.floor(labels.box_sizes * text_size) if labels else np.zeros((graph.n, 2))
    number = {node: i for i, node in enumerate(nodes)}
    drawn = {(number[edge.source], number[edge.target]): edge for edge in earlier.edges}
    bends, label_places = {}, {}
    for i, (u, v) in enumerate(graph.pairs):
        if not (edge := drawn.get((u, v)) or drawn.get((v, u))):
            continue
        inner = np.array(edge.bends, float).reshape(-1, 2)[:: 1 if (u, v) in drawn else -1]
        line = without_loops(as_points(np.vstack((places[u], inner * scale, places[v]))))
        ends = (line, sizes[u]), (line[::-1], sizes[v])
        if earlier.has_curves_to_check and any(_has_left(*end, text_size) for end in ends):
            line = line[[0, -1]]
        if len(line) > 2:
            bends[i] = as_xy(line[1:-1])
        if edge.label_at and labels and labels.of_edges[i].any():
            x, y = (scale * value for value in edge.label_at)
            reach = (np.hypot(*labels.of_edges[i]) / 2 + _BESIDE_A_LINE) * text_size
            if distance_to_segment(complex(x, y), line[:-1], line[1:]).min() < reach:
                label_places[i] = x, y
    drawing, bounds = Drawing(places, bends), _bounds(earlier, groups, number, places, scale)
    if not (labels and earlier.boxes):
        return CompletedDrawing(drawing, 0.0, None, label_places, bounds, chosen)
    if (share := scale_that_parts(Boxes(sizes, labels.shapes), drawing, text_size)) < 1:
        what = "are drawn smaller" if share else "are left out"
        notices.warning("On these places two boxes would overlap, so the boxes %s.", what)
    kept = np.floor(sizes * share) if share else None
    return CompletedDrawing(
        drawing, math.floor(text_size * share), kept, label_places, bounds, chosen
    )


def _has_left(line: Points, size: Floats, text_size: float) -> bool:
    """Has the vertex at the start of a curve, which has a box of this size, been moved off it?"""
    if len(line) < 3 or not size.all():
        return False
    first, second = np.diff(line[:3])
    offset = np.abs((first.real, first.imag))
    # An edge that is routed in right angles has corners of its own.
    square = not (first.real or second.imag) or not (first.imag or second.real)
    if square or (offset <= size / 2 + _BESIDE_A_BOX * text_size).all():
        return False
    return bool(abs(np.angle(second / first)) > _CORNER)


def _bounds(
    earlier: EarlierDrawing,
    groups: Sequence[Group],
    number: Mapping[Hashable, int],
    places: Floats,
    scale: int,
) -> dict[int, tuple[int, int, int, int]]:
    """The outlines that still hold just the members of their groups."""
    outlines = {(g.label, frozenset(g.members)): g.bounds for g in earlier.groups if g.bounds}
    kept = {}
    for i, group in enumerate(groups):
        if outline := outlines.get((group.label, frozenset(group.members))):
            corners = ints(outline) * scale
            inside = ((corners[:2] <= places) & (places <= corners[2:])).all(axis=1)
            if set(np.flatnonzero(inside)) == {number[member] for member in group.members}:
                kept[i] = tuple(corners.tolist())
    return kept
