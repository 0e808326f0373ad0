"""A given order: the ids of the vertices, first to last."""

import csv
import re
from collections.abc import Container
from pathlib import Path
from typing import Any

from storyplan.formats import limits, source
from storyplan.formats.faults import Fault, blaming
from storyplan.formats.json_text import documents
from storyplan.formats.text import composed, lines, read_text

_JSON = re.compile(r'\s*(?:\{\s*"|\[\s*(?:"|\]|[0-9]+\s*[,\]]))')
_HEADINGS = ("id", "ids", "vertex", "vertices", "node", "nodes", "order", "name")


def read_order(
    path: str | Path, ids: Container[str] = (), encoding: str | None = None
) -> list[str]:
    """Ids one a line, or with commas or spaces between; a JSON list; or a plan file's order.

    `ids` are the graph's own, if known. They tell `New York` from `a b`, and a heading from an id.
    """
    with blaming(source.display_name(path)):
        text = composed(read_text(path, encoding).text)
        if _JSON.match(text) and text.strip().partition("\n")[0] not in ids:
            order = _from_json(text)
        else:
            order = _from_lines(text, ids)
        if not order and ids:
            raise Fault("holds no ids")
        limits.check_vertices(len(order))
        limits.check_label(max(order, key=len, default=""))
        return order


def _from_lines(text: str, ids: Container[str]) -> list[str]:
    rows = [(n, line) for n, line in lines(text) if line in ids or not line.startswith("#")]
    order = []
    for number, line in rows:
        if line in ids:
            order.append(line)
        else:
            order += _split(line, number, ids, alone=len(rows) == 1)
    if ids and order and order[0].lower() in _HEADINGS and order[0] not in ids:
        del order[0]
    return order


def _split(line: str, number: int, ids: Container[str], alone: bool) -> list[str]:
    """Spaces part ids on a lone line, between numbers, or where the graph has those ids."""
    bare = re.sub('"[^"]*"', "", line)
    separator = next((sign for sign in "\t,;" if sign in bare), "")
    if not separator:
        words = line.split()
        spaced = any(word in ids for word in words) if ids else alone or "".join(words).isdigit()
        separator = " " if spaced or line.startswith('"') else "\t"
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        raise Fault("a quote is not closed, or an id is too long", number) from None
    return [cell.strip() for cell in cells if cell.strip()]


def _from_json(text: str) -> list[str]:
    (line, value), *more = documents(text)
    if isinstance(value, dict):
        value = value.get("order", value.get("vertices"))
    if more or not isinstance(value, list):
        raise Fault("expected one JSON list of ids, or one plan", line)
    return [_json_id(item, step) for step, item in enumerate(value, 1)]


def _json_id(item: Any, step: int) -> str:
    vertex = item.get("id") if isinstance(item, dict) else item
    if type(vertex) not in (str, int):
        raise Fault(f"the id at step {step} must be text or a whole number")
    return str(vertex)
