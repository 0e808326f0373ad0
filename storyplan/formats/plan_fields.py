"""A plan file's JSON as an answer. Only its shape is checked here; the verifier does the rest."""

from __future__ import annotations

import json
from collections.abc import Hashable
from dataclasses import replace
from typing import Any

from storyplan.core.edge_story import EdgeStory
from storyplan.core.options import FRAME_KINDS
from storyplan.core.plan import Plan
from storyplan.core.story import BOX_SHAPES, Box, Edge, Group, Point, Story
from storyplan.errors import Impossible, Undecided
from storyplan.formats import limits
from storyplan.formats.faults import Fault, quoted
from storyplan.formats.json_text import check_depth

VERSION = 2
Answer = Story | Impossible | Undecided
Record = dict[str, Any]

_KINDS = {
    str: "text",
    int: "a whole number",
    list: "a list",
    dict: "an object",
    bool: "true or false",
}
_REQUIRED: Any = object()
_ANSWERS = ("found", "relaxed", "edge-story", "impossible", "unknown")
_LAYOUTS = ("map", "stage", "grid", "given")


def parse_answer(record: Any) -> Answer:
    if not isinstance(record, dict) or record.get("format") != "storyplan":
        raise Fault('not a plan file: it lacks "format": "storyplan"')
    version = _field(record, "version", int)
    if version > VERSION:
        raise Fault(
            f"the plan is in format version {version}, and this storyplan reads up to version "
            f"{VERSION}: upgrade storyplan"
        )
    if version < 1:
        raise Fault(f"there is no format version {version}")
    if record.get("answer") == "error":
        raise Fault(f"holds an error in place of an answer: {quoted(record.get('reason'), 200)}")
    answer = _choice(record, "answer", _ANSWERS)
    reason, assumes = _field(record, "reason", str, ""), _attributes(record, "assumes")
    if answer == "unknown":
        return Undecided(reason, _field(record, "lower_bound", int, None), assumes=assumes)
    if answer == "impossible":
        witness = tuple(_id(vertex, "witness") for vertex in _field(record, "witness", list, []))
        vertex = None if record.get("vertex") is None else _id(record["vertex"], '"vertex"')
        step = _field(record, "step", int, None)
        return Impossible(reason, witness, step, vertex=vertex, assumes=assumes)
    if answer == "edge-story":
        if version < 2:
            raise Fault('an edge story needs "version": 2')
        return _edge_story(record)
    plan = _plan(record)
    if "answer" in record and plan.answer != answer:
        raise Fault(f'the answer is "{answer}", but "crossings" is {plan.crossings}')
    return plan


def _shared_fields(record: Record) -> Record:
    positions, attributes, boxes = _vertices(_field(record, "vertices", list))
    name = _field(record, "name", str, "")
    limits.check_label(name)
    return {
        "positions": positions,
        "edges": _edges(_field(record, "edges", list), positions),
        "layout": _choice(record, "layout", _LAYOUTS),
        "name": name,
        "attributes": attributes,
        "boxes": boxes,
        "text_size": _coordinate(record.get("text_size") or 0, '"text_size"'),
        "groups": tuple(_group(group, positions) for group in _field(record, "groups", list, [])),
        "figure": _attributes(record, "figure"),
        "assumes": _attributes(record, "assumes"),
        "least_scenes": _field(record, "least_scenes", int, 0),
        "checksum": _field(record, "checksum", str, ""),
    }


def _edge_story(record: Record) -> EdgeStory:
    shared = _shared_fields(record)
    lasts = [edge.during[1] for edge in shared["edges"] if edge.during]
    implied = max(lasts, default=min(1, len(shared["positions"])))
    return EdgeStory(scene_count=_field(record, "scene_count", int, implied), **shared)


def _plan(record: Record) -> Plan:
    shared = _shared_fields(record)
    order = tuple(shared["positions"])
    scenes = _field(record, "scenes", list, range(1, len(order) + 1))
    plan = Plan(
        order=order,
        scenes=tuple(_checked(step, "a step in scenes", int) for step in scenes),
        width=_field(record, "width", int, 0),
        lower_bound=_field(record, "lower_bound", int, 0 if order else -1),
        crossings=_field(record, "crossings", int, 0),
        frame_kind=_choice(record, "frames", FRAME_KINDS),
        method=_field(record, "method", str, "given"),
        by_panels=_field(record, "by_panels", bool, False),
        **shared,
    )
    if record.get("width") is None:
        return replace(plan, width=max(map(len, plan.frames), default=0) - 1)
    return plan


def _vertices(
    records: list[Any],
) -> tuple[dict[Hashable, Point], dict[Hashable, Record], dict[Hashable, Box]]:
    limits.check_vertices(len(records))
    positions: dict[Hashable, Point] = {}
    attributes: dict[Hashable, Record] = {}
    boxes: dict[Hashable, Box] = {}
    for step, record in enumerate(records, 1):
        try:
            vertex = _id(_checked(record, "it", dict).get("id"), '"id"')
            if vertex in positions:
                raise Fault(f"an earlier vertex has the id {quoted(vertex)} too")
            positions[vertex] = (
                _coordinate(record.get("x"), '"x"'),
                _coordinate(record.get("y"), '"y"'),
            )
            own = _attributes(record)
            own.pop("label", None)
            if record.get("label") not in (None, vertex):
                own["label"] = _id(record["label"], '"label"')
            if own:
                attributes[vertex] = own
            if box := _field(record, "box", dict, None):
                sides = (_coordinate(box.get(s), f"its box's {s}") for s in ("width", "height"))
                boxes[vertex] = Box(_choice(box, "shape", BOX_SHAPES), *sides)
        except Fault as fault:
            known = isinstance(record, dict) and isinstance(record.get("id"), str)
            which = f"vertex {quoted(record['id'])}" if known else "the vertex"
            raise Fault(f"{which} at step {step}: {fault.cause}") from None
    return positions, attributes, boxes


def _group(record: Any, vertices: dict[Hashable, Point]) -> Group:
    label = _id(_checked(record, "a group", dict).get("label", ""), "a group's label")
    try:
        members = tuple(_id(member, "a member") for member in _field(record, "members", list))
        if unknown := [member for member in members if member not in vertices]:
            raise Fault(f"its member {quoted(unknown[0])} is not among the vertices")
        bounds = _numbers(record, "bounds", ("left", "top", "right", "bottom"))
        return Group(label, members, bounds, _attributes(record))
    except Fault as fault:
        raise Fault(f"group {quoted(label)}: {fault.cause}") from None


def _edges(records: list[Any], vertices: dict[Hashable, Point]) -> tuple[Edge, ...]:
    limits.check_edges(len(records))
    edges = []
    for number, record in enumerate(records, 1):
        try:
            source = _id(_checked(record, "it", dict).get("source"), '"source"')
            target = _id(record.get("target"), '"target"')
            for end in (source, target):
                if end not in vertices:
                    raise Fault(f"its end {quoted(end)} is not among the vertices")
            if len(record) == 2:
                edges.append(Edge(source, target))
                continue
            bends = tuple(map(_bend, _field(record, "bends", list, [])))
            arrow = _choice(record, "arrow", ("none", "forward", "both"))
            during = _numbers(record, "during", ("first scene", "last scene"))
            label_at = _numbers(record, "label_at", ("x", "y"))
            edges.append(Edge(source, target, bends, arrow, _attributes(record), during, label_at))
        except Fault as fault:
            raise Fault(f"edge {number}: {fault.cause}") from None
    return tuple(edges)


def _numbers(record: Record, key: str, names: tuple[str, ...]) -> Any:
    """A list of so many whole numbers as a tuple, or None where the key is missing."""
    if (values := record.get(key)) is None:
        return None
    if not isinstance(values, list) or len(values) != len(names):
        raise Fault(f'"{key}" must be [{", ".join(names)}], not {_shown(values)}')
    return tuple(_coordinate(value, f'a number in "{key}"') for value in values)


def _attributes(record: Record, key: str = "attributes") -> Record:
    if attributes := _field(record, key, dict, {}):
        check_depth(attributes)
    return attributes


def _bend(value: Any) -> Point:
    if not isinstance(value, list) or len(value) != 2:
        raise Fault(f"a bend must be [x, y], not {_shown(value)}")
    return _coordinate(value[0], "a bend's x"), _coordinate(value[1], "a bend's y")


def _coordinate(value: Any, what: str) -> int:
    number: int = value if type(value) is int else _checked(value, what, int)
    if abs(number) > limits.COORDINATE:
        raise Fault(f"{what} is beyond the limit of {limits.COORDINATE:,} either way")
    return number


def _id(value: Any, what: str) -> str:
    """Someone editing by hand may well leave the quotes off a number."""
    if type(value) is not str:
        value = str(value) if type(value) is int else _checked(value, what, str)
    limits.check_label(value)
    return value


def _choice(record: Record, key: str, choices: tuple[str, ...]) -> Any:
    """One of the choices, or the first where the key is missing."""
    value = _field(record, key, str, choices[0])
    if value not in choices:
        raise Fault(f'"{key}" must be one of {", ".join(choices)}, not {_shown(value)}')
    return value


def _field(record: Record, key: str, kind: type, default: Any = _REQUIRED) -> Any:
    if record.get(key) is None and default is not _REQUIRED:
        return default
    return _checked(record.get(key), f'"{key}"', kind)


def _checked(value: Any, what: str, kind: type) -> Any:
    if type(value) is kind:
        return value
    if kind is int and isinstance(value, float) and value.is_integer():
        return int(value)
    if value is None:
        raise Fault(f"{what} is missing")
    raise Fault(f"{what} must be {_KINDS[kind]}, not {_shown(value)}")


def _shown(value: Any) -> str:
    if isinstance(value, list | dict):
        return f"{_KINDS[type(value)]} of {len(value)}"
    return json.dumps(value, ensure_ascii=False)[:40]
