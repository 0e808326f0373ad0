"""DOT with positions: the story's one drawing, whole, with the steps that show each element.

`layout=nop2` tells Graphviz to keep the places and the bends, whichever of its commands is run.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import dist

from storyplan.core.story import Story
from storyplan.render.picture import (
    POLYGONS,
    BoxShape,
    EdgeShape,
    GroupShape,
    Mark,
    Paint,
    Picture,
    Point,
    Text,
    VertexShape,
)
from storyplan.render.writers.dot_syntax import Attributes, label, listed, name, names
from storyplan.render.writers.layers import spell

_FONT = "DejaVu Sans"
_POINTS_AN_INCH = 72
_ARROW_LENGTH = 10  # points, at Graphviz's arrowsize 1
_HIDDEN: Attributes = {"style": "invis"}
_BOXES = {"rectangle": "box", "rounded": "box", "none": "plaintext"}
# Graphviz sizes a square by its side, and the other marks by their corners.
_REACH = {outline: corners[2] for outline, corners in POLYGONS.items()} | {"square": 0.9}


def document(story: Story, picture: Picture, title: Sequence[str] = ()) -> str:
    """`picture` has one panel with every vertex and edge. `title` is the lines of the title."""
    (panel,) = picture.panels
    named, height = names(story.order), picture.height
    directed = any(edge.arrow != "none" for edge in story.edges)
    kind, link = ("digraph", "->") if directed else ("graph", "--")
    whole: Attributes = {"layout": "nop2", "bgcolor": picture.background, "pad": 0.1}
    whole |= {"outputorder": "edgesfirst", "scenes": " ".join(map(str, story.scenes))}
    whole |= {"fontname": _FONT} | (_title(title, picture) if title else {})
    lines = [
        f"{kind} {name(story.name)} {{",
        f"  graph {listed(whole)}",
        f"  node {listed({'fontname': _FONT, 'fixedsize': 'shape', 'margin': 0})}",
        f"  edge {listed({'fontname': _FONT})}",
    ]
    vertices = {shape.number: shape for shape in panel.vertices}
    for place, vertex in enumerate(story.order, 1):
        look = _vertex(vertices[place], height) if place in vertices else _HIDDEN
        lines.append(f"  {named[vertex]} {listed(look | _steps(story.appearances[vertex]))}")
    lines += _clusters(panel.groups, list(named.values()), height)
    places = {vertex: place for place, vertex in enumerate(story.order, 1)}
    edges = {(shape.source, shape.target): shape for shape in panel.edges}
    for edge in story.edges:
        shape = edges.get((places[edge.source], places[edge.target]))
        look = (_edge(shape, height) if shape else _HIDDEN) | _steps([story.edge_lifespan(edge)])
        look |= {"dir": edge.arrow} if directed else {}
        look |= {"during": spell((edge.during,), "")} if edge.during else {}
        lines.append(f"  {named[edge.source]} {link} {named[edge.target]} {listed(look)}")
    return "\n".join((*lines, "}\n"))


def _title(lines: Sequence[str], picture: Picture) -> Attributes:
    dark = sum(bytes.fromhex(picture.background[1:7])) < 3 * 128
    return {"label": label(lines), "labelloc": "t", "fontcolor": "white" if dark else "black"}


def _vertex(shape: VertexShape, height: float) -> Attributes:
    look: Attributes = {"pos": _at((shape.x, shape.y), height) + "!", **_body(shape.body)}
    if shape.label is None:
        return look | {"label": "", "tooltip": label([str(shape.name)])}
    if shape.inside:
        return look | _font(shape.label) | {"label": label(shape.label.lines)}
    middle = _middle(shape.label.moved(shape.x, shape.y), height)
    beside = {"label": "", "xlabel": label(shape.label.lines), "xlp": middle}
    return look | _font(shape.label) | beside


def _body(body: Mark | BoxShape) -> Attributes:
    if isinstance(body, BoxShape):
        outline, sides = _BOXES.get(body.outline, body.outline), (body.width, body.height)
    else:
        outline, sides = body.outline, (2 * body.radius * _REACH.get(body.outline, 1),) * 2
    width, height = (round(side / _POINTS_AN_INCH, 3) for side in sides)
    look: Attributes = {"shape": outline, "width": width, "height": height}
    look |= {"regular": "true"} if isinstance(body, Mark) else {}
    return look | _painted(body.paint, rounded=body.outline == "rounded")


def _clusters(groups: Sequence[GroupShape], named: list[str], height: float) -> Iterator[str]:
    """Each group inside the last one before it that holds all its members."""
    inner: dict[int | None, list[int]] = {None: []}
    members = [set(group.members) for group in groups]
    for i in range(len(groups)):
        outer = next((k for k in reversed(range(i)) if members[i] <= members[k]), None)
        inner[outer].append(i)
        inner[i] = []

    def written(i: int, indent: str) -> Iterator[str]:
        yield f"{indent}subgraph cluster_{i + 1} {{"
        yield f"{indent}  graph {listed(_cluster(groups[i], height))}"
        yield from (f"{indent}  {named[place - 1]}" for place in groups[i].members)
        yield from (line for k in inner[i] for line in written(k, indent + "  "))
        yield f"{indent}}}"

    return (line for i in inner[None] for line in written(i, "  "))


def _cluster(group: GroupShape, height: float) -> Attributes:
    region = group.region
    left, top, right, bottom = region.bounds
    look: Attributes = {"bb": f"{_at((left, bottom), height)},{_at((right, top), height)}"}
    rounded = not isinstance(region, BoxShape) or region.outline != "rectangle"
    look |= {"style": "solid"} | _painted(region.paint, rounded)
    if group.label is None:
        return look | {"label": ""}
    return look | _labelled(group.label, height)


def _edge(shape: EdgeShape, height: float) -> Attributes:
    points = [_at(point, height) for point in shape.line.points]
    # A cubic curve whose control points are its ends is a straight segment.
    route = [points[0], *(point for a, b in pairwise(points) for point in (a, b, b))]
    # Graphviz draws an arrowhead from the line's end towards a tip, marked s(tart) or e(nd).
    ends = zip("se", shape.end_heads(), strict=True)
    tips = [f"{end},{_at(head.points[0], height)}" for end, head in ends if head]
    look: Attributes = {"pos": " ".join((*tips, *route)), **_painted(shape.line.paint)}
    if shape.heads:
        gap = min(dist(shape.heads[0].points[0], end) for end in shape.line.points)
        look["arrowsize"] = round(gap / _ARROW_LENGTH, 2)
    return look | (_labelled(shape.label, height) if shape.label else {})


def _painted(paint: Paint, rounded: bool = False) -> Attributes:
    look: Attributes = {"color": paint.stroke or "transparent", "penwidth": round(paint.width, 2)}
    styles = ["rounded"] * rounded
    if paint.fill:
        look["fillcolor"] = paint.fill
        styles.append("filled")
    if paint.dash:
        styles.append("dotted" if paint.dotted else "dashed")
    return look | ({"style": ",".join(styles)} if styles else {})


def _labelled(text: Text, height: float) -> Attributes:
    return {"label": label(text.lines), "lp": _middle(text, height), **_font(text)}


def _font(text: Text) -> Attributes:
    return {"fontsize": round(text.size, 2), "fontcolor": text.paint.fill or "transparent"}


def _steps(runs: Sequence[tuple[int, int]]) -> Attributes:
    look: Attributes = {"first_step": runs[0][0], "last_step": runs[-1][1]}
    return look | ({"steps": spell(tuple(runs), " ")} if len(runs) > 1 else {})


def _middle(text: Text, height: float) -> str:
    left, top, right, bottom = text.bounds
    return _at(((left + right) / 2, (top + bottom) / 2), height)


def _at(point: Point, height: float) -> str:
    return f"{point[0]:.2f},{height - point[1]:.2f}"
