"""Numbers and truth values, as files spell them. Names never pass through here."""

import math
import re

from storyplan.formats.faults import Fault, quoted

NUMBER = re.compile(r"[-+]?(?:\d{1,30}(?:[.,]\d{0,60})?|[.,]\d{1,60})(?:[eEdD][-+]?\d{1,3})?", re.A)
_PLAIN = re.compile(r"-?(?:0|[1-9]\d{0,17})(\.\d+)?([eE][-+]?\d{1,2})?", re.A)
TRUTHS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def number(text: str) -> float | None:
    """The finite number that a cell holds, with a decimal point or comma."""
    if not NUMBER.fullmatch(text):
        return None
    value = float(text.replace(",", ".").lower().replace("d", "e"))
    return value if math.isfinite(value) else None


def typed(text: str) -> str | int | float:
    """An attribute of no declared type: a number if written as one, so `007` stays text."""
    if match := _PLAIN.fullmatch(text):
        return float(text) if match.lastindex else int(text)
    return text


def declared(text: str, kind: str) -> str | int | float | bool | None:
    """An attribute of a declared XML type. One that does not fit its type stays text."""
    if kind == "boolean":
        return TRUTHS.get(text.strip().lower(), text)
    if kind not in ("int", "integer", "long", "short", "byte", "float", "double"):
        return text
    if text.strip().lower().lstrip("+-") in ("", "nan", "inf", "infinity"):
        return None
    value = typed(text.strip())
    return float(value) if kind in ("float", "double") and isinstance(value, int) else value


def is_whole(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) <= 30


def whole(text: str, what: str, line: int | None) -> int:
    if not is_whole(text):
        raise Fault(f"expected {what}, a whole number, but found {quoted(text)}", line)
    return int(text)


def numbered_vertex(text: str, ids: list[str], line: int, first: int = 1) -> str:
    """The id that a vertex number stands for, among those that the file declared."""
    index = whole(text, "a vertex", line) - first
    if not 0 <= index < len(ids):
        raise Fault(f"vertex {text} is not among the {len(ids):,} declared, from {first} on", line)
    return ids[index]
