"""From numbered drafts and refusals to the answers that they claim, in the caller's own nodes."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from storyplan.core.border import Source
from storyplan.core.constraints import Constraints
from storyplan.core.draft import Draft, Drawing, EdgeDraft
from storyplan.core.edge_story import EdgeStory
from storyplan.core.graph import ints
from storyplan.core.layout.boxes import fitted_text_size
from storyplan.core.plan import Plan
from storyplan.core.story import Box, Edge, Point
from storyplan.core.verify.contacts import MAX_COORDINATE
from storyplan.errors import Impossible

_MOST_NAMED = 6  # vertices of a witness, in its reason
_UNIT = 100
_FINE_UNIT = 1000  # with boxes, whose sizes are rounded too
# Rounding moves no point by more than 0.71, which a gap of this many units hardly feels.
_LEAST_GAP = 30
_USUAL_TEXT = 1 / 30  # of the side, for boxes in a drawing that made no room for them


def rounded(draft: Draft, fine: bool = False) -> Draft:
    """With whole coordinates, scaled so that rounding is harmless. A grid drawing stays."""
    drawing, points = draft.drawing, draft.drawing.points
    if not draft.graph.n or (draft.layout in ("grid", "given") and not (points % 1).any()):
        return draft
    scale = max(_FINE_UNIT if fine else _UNIT, _LEAST_GAP / draft.gap) if draft.gap else np.inf
    scale = min(scale, MAX_COORDINATE / drawing.side)
    drawing = drawing.moved_to(np.rint((points - points.min(axis=0)) * scale))
    return replace(draft, drawing=drawing, gap=draft.gap * scale, text_size=draft.text_size * scale)


def whole_points(drawing: Drawing) -> tuple[list[Point], dict[int, tuple[Point, ...]]]:
    bends = {edge: tuple(map(tuple, ints(some).tolist())) for edge, some in drawing.bends.items()}
    return list(map(tuple, ints(drawing.places).tolist())), bends


def assumptions(source: Source, constraints: Constraints) -> dict[str, Any]:
    """What every bound for these constraints takes for granted, but for the kind of frame."""
    assumed: dict[str, Any] = {}
    if constraints.order is not None or source.options.order == "arrows":
        assumed["order"] = "arrows" if constraints.order is None else "given"
    if constraints.precedence and constraints.precedence.first is not None:
        assumed["start"] = source.nodes[constraints.precedence.first]
    return assumed | ({"places": "given"} if constraints.given else {})


def plan_of(source: Source, constraints: Constraints, draft: Draft, lower_bound: int) -> Plan:
    """The plan that a rounded draft claims to be. It has yet to be verified."""
    if constraints.labels and constraints.labels.boxed and not constraints.given:
        draft = _with_clear_boxes(draft, constraints)
    order = draft.order.tolist()
    shared = _shared(source, constraints, draft, order)
    shared["assumes"] |= {"crossings": "allowed"} if draft.crossings else {}
    return Plan(
        order=tuple(source.nodes[vertex] for vertex in order),
        scenes=draft.scenes or tuple(range(1, len(order) + 1)),
        width=draft.width,
        lower_bound=lower_bound,
        crossings=draft.crossings,
        frame_kind=constraints.frames,
        method=draft.method,
        by_panels=bool(constraints.panels),
        **shared,
    )


def edge_story_of(source: Source, constraints: Constraints, draft: EdgeDraft) -> EdgeStory:
    shared = _shared(source, constraints, draft, list(range(draft.graph.n)))
    during = (draft.during + 1).tolist()
    shared["edges"] = tuple(
        replace(shared["edges"][edge], during=tuple(during[edge]))
        for edge in draft.sequence.tolist()
    )
    return EdgeStory(scene_count=draft.scene_count, **shared)


def _with_clear_boxes(draft: Draft, constraints: Constraints) -> Draft:
    assert constraints.labels is not None
    n, (first, last) = draft.graph.n, draft.spans.T
    seen = (first[:n, None] <= last) & (first <= last[:n, None])
    wanted = draft.text_size or _USUAL_TEXT * draft.drawing.side
    # On a map all boxes keep apart, since an overview shows them all.
    vertices = None if draft.layout == "map" and draft.text_size else seen[:, :n]
    size = fitted_text_size(
        draft.graph, draft.drawing, constraints.labels, wanted, seen[:, n:], vertices
    )
    return replace(draft, text_size=size)


def _shared(
    source: Source, constraints: Constraints, draft: Draft | EdgeDraft, order: list[int]
) -> dict[str, Any]:
    (places, bends), given, labels = (
        whole_points(draft.drawing),
        constraints.given,
        constraints.labels,
    )
    label_places, bounds = (given.label_places, given.group_bounds) if given else ({}, {})
    edges: list[Edge] = [
        source.edge(edge, bends=bends.get(edge, ()), label_at=label_places.get(edge))
        for edge in range(draft.graph.m)
    ]
    boxes = {}
    if labels and labels.boxed and draft.text_size:
        sizes = labels.box_sizes * draft.text_size
        if given and given.boxes is not None:
            sizes = given.boxes * (draft.text_size / given.text_size)
        rows = zip(source.nodes, labels.shapes, ints(sizes).tolist(), strict=True)
        boxes = {node: Box(shape, *size) for node, shape, size in rows if shape and min(size)}
    return {
        "positions": {source.nodes[vertex]: places[vertex] for vertex in order},
        "edges": tuple(edges),
        "layout": draft.layout,
        "name": source.name,
        "attributes": {node: dict(data) for node, data in source.original.nodes(data=True) if data},
        "boxes": boxes,
        "text_size": round(draft.text_size) if boxes else 0,
        "groups": tuple(replace(g, bounds=bounds.get(i)) for i, g in enumerate(source.groups)),
        "assumes": assumptions(source, constraints),
        "least_scenes": draft.least_scenes,
    }


def refusal_of(source: Source, refusal: Impossible) -> Impossible:
    """The same refusal, with nodes in place of numbers."""
    nodes: Any = source.nodes
    part = source.subgraph(refusal.witness)  # type: ignore[arg-type]
    vertex = None if refusal.vertex is None else nodes[refusal.vertex]
    assumes = {"frames": source.options.frames} | ({"order": "given"} if refusal.step else {})
    for key, value in refusal.assumes.items():
        if isinstance(value, Mapping):
            value = {nodes[number]: entry for number, entry in value.items()}
        elif key == "bends":
            value = [[str(nodes[u]), str(nodes[v]), at] for u, v, at in value]
        assumes[key] = value
    name = source.original.nodes[vertex].get("label", vertex) if refusal.step else None
    labels = [repr(label or v) for v, label in part.nodes(data="label")]
    few = f"{', '.join(labels[:-1])} and {''.join(labels[-1:])}"
    listed = few if len(labels) <= _MOST_NAMED else f"{len(labels)} vertices"
    reason = refusal.reason.replace("{vertex}", repr(name)).replace("{vertices}", listed)
    return Impossible(reason, tuple(part), refusal.step, part, vertex=vertex, assumes=assumes)
