"""A plan file's JSON as an answer. Only its shape is checked here; the verifier does the rest."""

from __future__ import annotations

import json
from collections.abc import Hashable
from dataclasses import replace
from typing import Any

from storyplan.core.options import FRAME_KINDS, LAYOUTS
from storyplan.core.plan import Edge, Plan, Point
from storyplan.errors import Impossible, Undecided
from storyplan.formats import limits
from storyplan.formats.faults import Fault, quoted
from storyplan.formats.json_text import check_depth

VERSION = 1
Answer = Plan | Impossible | Undecided
Record = dict[str, Any]

_KINDS = {
    str: "text",
    int: "a whole number",
    list: "a list",
    dict: "an object",
    bool: "true or false",
}
_REQUIRED: Any = object()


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
    answer = _choice(record, "answer", ("found", "relaxed", "impossible", "unknown"))
    reason = _field(record, "reason", str, "")
    if answer == "unknown":
        return Undecided(reason, _field(record, "lower_bound", int, None))
    if answer == "impossible":
        witness = tuple(_id(vertex, "witness") for vertex in _field(record, "witness", list, []))
        return Impossible(reason, witness, _field(record, "step", int, None))
    plan = _plan(record)
    if "answer" in record and plan.answer != answer:
        raise Fault(f'the answer is "{answer}", but "crossings" is {plan.crossings}')
    return plan


def _plan(record: Record) -> Plan:
    positions, attributes = _vertices(_field(record, "vertices", list))
    scenes = _field(record, "scenes", list, range(1, len(positions) + 1))
    plan = Plan(
        order=tuple(positions),
        positions=positions,
        edges=_edges(_field(record, "edges", list), positions),
        scenes=tuple(_checked(step, "a step in scenes", int) for step in scenes),
        width=_field(record, "width", int, 0),
        lower_bound=_field(record, "lower_bound", int, 0 if positions else -1),
        crossings=_field(record, "crossings", int, 0),
        frame_kind=_choice(record, "frames", FRAME_KINDS),
        method=_field(record, "method", str, "given"),
        layout=_choice(record, "layout", LAYOUTS[1:]),
        by_panels=_field(record, "by_panels", bool, False),
        name=_field(record, "name", str, ""),
        attributes=attributes,
    )
    limits.check_label(plan.name)
    if record.get("width") is None:
        return replace(plan, width=max(map(len, plan.frames), default=0) - 1)
    return plan


def _vertices(records: list[Any]) -> tuple[dict[Hashable, Point], dict[Hashable, Record]]:
    limits.check_vertices(len(records))
    positions: dict[Hashable, Point] = {}
    attributes: dict[Hashable, Record] = {}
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
        except Fault as fault:
            known = isinstance(record, dict) and isinstance(record.get("id"), str)
            which = f"vertex {quoted(record['id'])}" if known else "the vertex"
            raise Fault(f"{which} at step {step}: {fault.cause}") from None
    return positions, attributes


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
            edges.append(Edge(source, target, bends, arrow, _attributes(record)))
        except Fault as fault:
            raise Fault(f"edge {number}: {fault.cause}") from None
    return tuple(edges)


def _attributes(record: Record) -> Record:
    if attributes := _field(record, "attributes", dict, {}):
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
