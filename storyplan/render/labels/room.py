"""What a layout must leave room for: labels, boxes and edge labels, measured in em."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from storyplan.core.constraints import Room
from storyplan.render.labels.boxes import box_around
from storyplan.render.labels.measure import MeasuredLabels, edge_wordings, vertex_wordings
from storyplan.render.style import Style
from storyplan.render.style.appearance import Appearance, VertexStyle
from storyplan.render.style.theme import load_theme
from storyplan.render.style.values import Elements

if TYPE_CHECKING:
    import networkx as nx

# Where this share of the vertices have boxes, the rest get them too, as in Graphviz.
_DIAGRAM_SHARE = 0.1
_BOX_OF_MARKER = {"square": "rectangle", "diamond": "diamond", "hexagon": "hexagon"}


def room_for(graph: nx.Graph, style: Style, boxed: bool = False) -> Room:
    """The room that the graph needs in this style. `boxed` gives every vertex a box."""
    elements = Elements.of_graph(graph)
    words, edge_words = vertex_wordings(elements, style), edge_wordings(elements, style)
    boxed_by_file = any("box" in own for own in elements.vertices.values())
    short = all(len(w.text) <= 1 or (len(w.text) <= 4 and w.text.isdecimal()) for w in words)
    if short and not (boxed or boxed_by_file or any(w.text for w in edge_words)):
        return Room()  # without loading a font
    labels, edge_labels = MeasuredLabels(words, style), MeasuredLabels(edge_words, style)
    styles = Appearance(elements, style, load_theme(style.theme)).vertices
    beside, boxes = {}, {}
    shapes = box_shapes(styles, labels, boxed)
    for i, (vertex, shape) in enumerate(zip(elements.vertices, shapes, strict=True)):
        if shape:
            boxes[vertex] = box_around(labels.in_a_box(i), shape, styles[i].size)
        elif labels.lines[i] and not labels.short[i]:
            beside[vertex] = _size(labels, i)
    on_edges = {
        (u, v): _size(edge_labels, i)
        for i, (u, v, _) in enumerate(elements.edges)
        if edge_labels.lines[i]
    }
    return Room(labels=beside, boxes=boxes, edge_labels=on_edges)


def box_shapes(
    styles: Sequence[VertexStyle], labels: MeasuredLabels, boxed: bool
) -> list[str | None]:
    """The shape of each vertex's box, or None for a marker."""
    diagram = sum(bool(own.box) for own in styles) >= _DIAGRAM_SHARE * len(styles)
    return [
        own.box
        or (_BOX_OF_MARKER.get(own.outline, "ellipse") if boxed or (diagram and lines) else None)
        for own, lines in zip(styles, labels.lines, strict=True)
    ]


def _size(labels: MeasuredLabels, index: int) -> tuple[float, float]:
    block = labels.blocks(index)[0]
    return block.width, block.height
