"""The plan file: one JSON object an answer, alone in `.json` or one a line in `.jsonl`."""

from __future__ import annotations

import json
import re
from collections.abc import Hashable, Iterator, Mapping
from itertools import chain
from pathlib import Path
from typing import Any

from storyplan.core.edge_story import EdgeStory
from storyplan.core.plan import Plan
from storyplan.core.story import Edge, Group, Story
from storyplan.errors import Impossible, InputError, Undecided
from storyplan.files import atomic
from storyplan.formats import plain, source
from storyplan.formats.faults import Fault, at_line, blaming
from storyplan.formats.json_text import documents
from storyplan.formats.plan_fields import Answer, parse_answer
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
        if key in ("vertices", "edges", "groups") and value:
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
        name = answer.name if isinstance(answer, Story) else _subgraph_name(answer)
    version = 2 if isinstance(answer, EdgeStory) else 1
    record: dict[str, Any] = {"format": "storyplan", "version": version, "name": str(name)}
    assumes = {"assumes": plain.json_value(answer.assumes)} if answer.assumes else {}
    if isinstance(answer, Story):
        return record | _claims(answer) | assumes | _drawing(answer)
    if isinstance(answer, Undecided):
        bound = {} if answer.lower_bound is None else {"lower_bound": int(answer.lower_bound)}
        return record | {"answer": "unknown", "reason": answer.reason} | bound | assumes
    record |= {"answer": "impossible", "reason": answer.reason}
    ids = plain.ids(answer.witness)
    if answer.witness or answer.step is None:
        record["witness"] = [ids[vertex] for vertex in answer.witness]
    if answer.step is not None:
        record["step"] = int(answer.step)
    if answer.vertex is not None:
        record["vertex"] = ids.get(answer.vertex, plain.text_of(answer.vertex))
    return record | assumes


def _subgraph_name(answer: Impossible | Undecided) -> str:
    subgraph = getattr(answer, "subgraph", None)
    return "" if subgraph is None else subgraph.graph.get("name", "")


def _claims(story: Story) -> dict[str, Any]:
    record: dict[str, Any] = {"answer": story.answer}
    if isinstance(story, Plan):
        record |= {
            "frames": story.frame_kind,
            "method": story.method,
            "layout": story.layout,
            "by_panels": bool(story.by_panels),
            "width": int(story.width),
            "lower_bound": int(story.lower_bound),
            "crossings": int(story.crossings),
        }
    else:
        record |= {"layout": story.layout, "scene_count": len(story.scenes)}
    return record | ({"least_scenes": int(story.least_scenes)} if story.least_scenes else {})


def _drawing(story: Story) -> dict[str, Any]:
    ids = plain.ids(story.order)
    looks = {
        "checksum": story.checksum,
        "text_size": round(story.text_size),
        "figure": plain.json_value(story.figure),
        "groups": [_group(group, ids) for group in story.groups],
    }
    record = {key: value for key, value in looks.items() if value}
    record["vertices"] = [_vertex(story, vertex, ids[vertex]) for vertex in story.order]
    record["edges"] = [_edge(edge, ids) for edge in story.edges]
    if isinstance(story, Plan):
        record["scenes"] = [int(step) for step in story.scenes]
    return record


def _group(group: Group, ids: Mapping[Hashable, str]) -> dict[str, Any]:
    record: dict[str, Any] = {"label": group.label, "members": [ids[v] for v in group.members]}
    if group.bounds:
        record["bounds"] = list(map(int, group.bounds))
    if group.attributes:
        record["attributes"] = plain.json_value(group.attributes)
    return record


def _vertex(story: Story, vertex: Hashable, id_: str) -> dict[str, Any]:
    x, y = story.positions[vertex]
    attributes = story.attributes.get(vertex) or {}
    label = attributes.get("label", vertex)
    label = label if isinstance(label, str) else plain.text_of(label)
    record = {"id": id_, "label": label, "x": int(x), "y": int(y)}
    if box := story.boxes.get(vertex):
        record["box"] = {"shape": box.shape, "width": int(box.width), "height": int(box.height)}
    if len(attributes) > ("label" in attributes):
        others = {key: value for key, value in attributes.items() if key != "label"}
        record["attributes"] = plain.json_value(others)
    return record


def _edge(edge: Edge, ids: Mapping[Hashable, str]) -> dict[str, Any]:
    record: dict[str, Any] = {"source": ids[edge.source], "target": ids[edge.target]}
    if edge.during:
        record["during"] = list(map(int, edge.during))
    if edge.label_at:
        record["label_at"] = list(map(int, edge.label_at))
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


def read_plan(path: str | Path, pick: int | None = None) -> Story:
    """The one story in a file, or answer number `pick`, from 1. It is not yet verified."""
    answer: Answer = source.only(read_plans(path), path, pick, "answer")
    if isinstance(answer, Story):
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
