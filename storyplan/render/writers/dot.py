"""DOT with positions: the plan's one drawing, whole, with each element's lifespan.

`layout=nop2` tells Graphviz to keep the places and the bends, whichever of its commands is run.
"""

from __future__ import annotations

import math
import re
from collections.abc import Hashable, Iterable, Iterator
from itertools import pairwise

from storyplan.core.plan import Plan
from storyplan.render.picture import POLYGONS, EdgeShape, Paint, Picture, Point, VertexShape
from storyplan.render.text.wrap import clean

Attributes = dict[str, object]

_FONT = "DejaVu Sans"
_POINTS_AN_INCH = 72


def document(plan: Plan, picture: Picture) -> str:
    """`picture` has one panel with every vertex and edge, in the plan's order."""
    (panel,) = picture.panels
    names = _names(plan.order)
    directed = any(edge.arrow != "none" for edge in plan.edges)
    kind, link = ("digraph", "->") if directed else ("graph", "--")
    whole: Attributes = {"layout": "nop2", "bgcolor": picture.background, "pad": 0.1}
    whole |= {"outputorder": "edgesfirst", "scenes": " ".join(map(str, plan.scenes))}
    lines = [
        f"{kind} {_quoted(_id(plan.name))} {{",
        f"  graph {_listed(whole)}",
        f"  node {_listed({'fontname': _FONT, 'fixedsize': 'shape', 'regular': 'true'})}",
    ]
    for vertex, shape in zip(plan.order, panel.vertices, strict=True):
        look = _vertex(shape, picture.height) | _lifespan(plan.lifespans[vertex])
        lines.append(f"  {names[vertex]} {_listed(look)}")
    for edge, line in zip(plan.edges, panel.edges, strict=True):
        look = _edge(line, picture.height, directed) | _lifespan(plan.edge_lifespan(edge))
        lines.append(f"  {names[edge.source]} {link} {names[edge.target]} {_listed(look)}")
    return "\n".join((*lines, "}\n"))


def _vertex(shape: VertexShape, height: float) -> Attributes:
    body, label = shape.body, shape.label
    # Graphviz sizes a square by its side, and the other outlines by their corners.
    reach = {name: corners[2] for name, corners in POLYGONS.items()} | {"square": 0.9}
    across = 2 * body.radius * reach.get(body.outline, 1) / _POINTS_AN_INCH
    look: Attributes = {"pos": _at((shape.x, shape.y), height) + "!", "shape": body.outline}
    look |= {"width": round(across, 3), "height": round(across, 3), **_stroke(body.paint)}
    if body.paint.fill:
        look |= {"style": "filled", "fillcolor": body.paint.fill}
    if label is None:
        return look | {"label": "", "tooltip": _label([shape.name])}
    look |= {"fontsize": round(label.size, 2), "fontcolor": label.paint.fill or "#000000"}
    if shape.inside:
        return look | {"label": _label(label.lines)}
    left, top, right, bottom = label.moved(shape.x, shape.y).bounds
    middle = _at(((left + right) / 2, (top + bottom) / 2), height)
    return look | {"label": "", "xlabel": _label(label.lines), "xlp": middle}


def _edge(shape: EdgeShape, height: float, directed: bool) -> Attributes:
    points = [_at(point, height) for point in shape.line.points]
    # A cubic curve whose control points are its ends is a straight segment.
    route = [points[0], *(point for a, b in pairwise(points) for point in (a, b, b))]
    look = _stroke(shape.line.paint)
    if directed:
        look["dir"] = shape.arrow
    if shape.heads:
        look["arrowsize"] = 0.5
    route[:0] = _tips(shape, height)
    return {"pos": " ".join(route)} | look


def _tips(shape: EdgeShape, height: float) -> Iterator[str]:
    """Graphviz draws an arrowhead from the line's end to a tip, marked s(tart) or e(nd)."""
    for end, point in (("s", shape.line.points[0]), ("e", shape.line.points[-1])):
        if shape.heads and (end == "e" or shape.arrow == "both"):
            tip = min((head.points[0] for head in shape.heads), key=lambda p: math.dist(p, point))
            yield f"{end},{_at(tip, height)}"


def _stroke(paint: Paint) -> Attributes:
    return {"color": paint.stroke or "transparent", "penwidth": round(paint.width, 2)}


def _lifespan(steps: tuple[int, int]) -> Attributes:
    return {"first_step": steps[0], "last_step": steps[1]}


def _at(point: Point, height: float) -> str:
    return f"{point[0]:.2f},{height - point[1]:.2f}"


def _names(vertices: Iterable[Hashable]) -> dict[Hashable, str]:
    """A distinct quoted name for each vertex: its id, wherever DOT can spell that."""
    ids = {vertex: _id(str(vertex)) for vertex in vertices}
    taken: set[str] = set()
    for vertex in sorted(ids, key=lambda vertex: ids[vertex] != str(vertex)):
        while ids[vertex] in taken:
            ids[vertex] += "'"
        taken.add(ids[vertex])
    return {vertex: _quoted(name) for vertex, name in ids.items()}


def _id(text: str) -> str:
    """DOT has no way to write a lone backslash before a quote, so one gets a space after it."""
    return re.sub(r'\\(?="|$)', r"\\ ", text if text.isprintable() else clean(text))


def _label(lines: Iterable[str]) -> str:
    """In a label, Graphviz would expand backslash sequences and character entities."""
    return "\\n".join(line.replace("\\", "\\\\").replace("&", "&amp;") for line in lines)


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '\\"') + '"'


def _listed(attributes: Attributes) -> str:
    values = (_quoted(v) if isinstance(v, str) else v for v in attributes.values())
    return "[" + ", ".join(f"{k}={v}" for k, v in zip(attributes, values, strict=True)) + "]"
