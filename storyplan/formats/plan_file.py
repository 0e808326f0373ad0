"""The plan file: one JSON object an answer, alone in `.json` or one a line in `.jsonl`."""

from __future__ import annotations

import json
import re
from collections.abc import Hashable, Iterator, Mapping
from itertools import chain
from pathlib import Path
from typing import Any

from storyplan.core.plan import Edge, Plan
from storyplan.errors import Impossible, InputError, Undecided
from storyplan.files import atomic
from storyplan.formats import plain, source
from storyplan.formats.faults import Fault, at_line, blaming
from storyplan.formats.json_text import documents
from storyplan.formats.plan_fields import VERSION, Answer, parse_answer
from storyplan.formats.text import decode, marked_encoding, wide_encoding

_SIGN = re.compile(r'"format"\s*:\s*"storyplan"')
# What a line-splitter, a terminal or UTF-8 itself would stumble over.
_UNSAFE = re.compile("[\x7f-\x9f\u2028\u2029\ufeff\ud800-\udfff]")


def to_json(answer: Answer, name: str | None = None) -> str:
    """The answer on one line of ASCII, with no line end."""
    return json.dumps(_record(answer, name), allow_nan=False, check_circular=False)


def to_text(answer: Answer, name: str | None = None) -> str:
    """The answer laid out for editing by hand: one vertex or edge a line."""
    encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False, check_circular=False).encode
    fields = []
    for key, value in _record(answer, name).items():
        if key in ("vertices", "edges") and value:
            fields.append(f' "{key}": [\n  ' + ",\n  ".join(map(encode, value)) + "\n ]")
        else:
            fields.append(f' "{key}": {encode(value)}')
    text = "{\n" + ",\n".join(fields) + "\n}\n"
    return _UNSAFE.sub(lambda match: f"\\u{ord(match[0]):04x}", text)


def write_plan(answer: Answer, path: str | Path, name: str | None = None) -> None:
    path = Path(path)
    text = to_json(answer, name) + "\n" if path.suffix == ".jsonl" else to_text(answer, name)
    with atomic(path) as scratch:
        scratch.write_bytes(text.encode())


def _record(answer: Answer, name: str | None) -> dict[str, Any]:
    if name is None:
        name = answer.name if isinstance(answer, Plan) else _subgraph_name(answer)
    record: dict[str, Any] = {"format": "storyplan", "version": VERSION, "name": str(name)}
    if isinstance(answer, Plan):
        return record | _plan_fields(answer)
    if isinstance(answer, Undecided):
        bound = {} if answer.lower_bound is None else {"lower_bound": int(answer.lower_bound)}
        return record | {"answer": "unknown", "reason": answer.reason} | bound
    record |= {"answer": "impossible", "reason": answer.reason}
    if answer.witness or answer.step is None:
        ids = plain.ids(answer.witness)
        record["witness"] = [ids[vertex] for vertex in answer.witness]
    if answer.step is not None:
        record["step"] = int(answer.step)
    return record


def _subgraph_name(answer: Impossible | Undecided) -> str:
    subgraph = getattr(answer, "subgraph", None)
    return "" if subgraph is None else subgraph.graph.get("name", "")


def _plan_fields(plan: Plan) -> dict[str, Any]:
    ids = plain.ids(plan.order)
    return {
        "answer": plan.answer,
        "frames": plan.frame_kind,
        "method": plan.method,
        "layout": plan.layout,
        "by_panels": bool(plan.by_panels),
        "width": int(plan.width),
        "lower_bound": int(plan.lower_bound),
        "crossings": int(plan.crossings),
        "vertices": [_vertex(plan, vertex, ids[vertex]) for vertex in plan.order],
        "edges": [_edge(edge, ids) for edge in plan.edges],
        "scenes": [int(step) for step in plan.scenes],
    }


def _vertex(plan: Plan, vertex: Hashable, id_: str) -> dict[str, Any]:
    x, y = plan.positions[vertex]
    attributes = plan.attributes.get(vertex) or {}
    label = attributes.get("label", vertex)
    label = label if isinstance(label, str) else plain.text_of(label)
    record = {"id": id_, "label": label, "x": int(x), "y": int(y)}
    if len(attributes) > ("label" in attributes):
        others = {key: value for key, value in attributes.items() if key != "label"}
        record["attributes"] = plain.json_value(others)
    return record


def _edge(edge: Edge, ids: Mapping[Hashable, str]) -> dict[str, Any]:
    record: dict[str, Any] = {"source": ids[edge.source], "target": ids[edge.target]}
    if edge.bends:
        record["bends"] = [[int(x), int(y)] for x, y in edge.bends]
    if edge.arrow != "none":
        record["arrow"] = edge.arrow
    if edge.attributes:
        record["attributes"] = plain.json_value(edge.attributes)
    return record


def is_plan_file(path: str | Path) -> bool:
    """Does the file call itself a plan? Standard input, `-`, is looked at but left unread."""
    try:
        if str(path) == "-" or not Path(path).is_file():
            start = source.stdin_head() if str(path) == "-" else b""
        else:
            with source.opened(path) as stream:
                start = stream.read(source.HEAD)
                # A tool that sorts keys leaves "format" behind all the edges.
                if b'"answer"' in start:
                    start += source.read_all(stream) if b'"format"' not in start else b""
    except (Fault, OSError, ValueError):
        return False
    text = start.decode(marked_encoding(start) or wide_encoding(start) or "utf-8", "replace")
    return text.lstrip("\ufeff \t\r\n").startswith("{") and bool(_SIGN.search(text))


def read_plan(path: str | Path, pick: int | None = None) -> Plan:
    """The one plan in a file, or answer number `pick`, from 1. It is not yet verified."""
    answer: Answer = source.only(read_plans(path), path, pick, "answer")
    if isinstance(answer, Plan):
        return answer
    kind = "impossible" if isinstance(answer, Impossible) else "unknown"
    cause = f"holds no plan: its answer is {kind} ({answer.reason[:300]})"
    raise Fault(cause).in_file(source.display_name(path))


def read_plans(path: str | Path) -> Iterator[Answer | InputError]:
    """Every answer in a file, unverified. A bad line among many is yielded as its error."""
    name = source.display_name(path)
    with blaming(name):
        empty = True
        for line, text in _pieces(path):
            try:
                for offset, record in documents(text):
                    empty = False
                    with at_line(offset if line else None):
                        answer = parse_answer(record)
                    yield answer
            except Fault as fault:
                if not line:
                    raise
                empty = False
                yield Fault(fault.cause, line).in_file(name)
        if empty:
            raise Fault("is empty")


def _pieces(path: str | Path) -> Iterator[tuple[int, str]]:
    """The numbered lines of a file with one answer a line, or else all of its text as line 0."""
    with source.opened(path) as stream:
        first = source.read_line(stream)
        if not (first.startswith(b'{"') and first.rstrip().endswith(b"}") and _is_json(first)):
            yield 0, decode(first + source.read_all(stream)).text
            return
        rest = iter(lambda: source.read_line(stream), b"")
        for number, line in enumerate(chain([first], rest), 1):
            if line.strip():
                yield number, line.decode(errors="replace")


def _is_json(line: bytes) -> bool:
    """A first line can also be the start of a longer object that happens to end in a brace."""
    return line.count(b"{") <= line.count(b"}") and b"\r" not in line.rstrip() and _is_utf8(line)


def _is_utf8(line: bytes) -> bool:
    return line.isascii() or line.decode(errors="ignore").encode() == line
