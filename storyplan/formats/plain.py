"""The caller's own Python objects, as the strings and JSON values that a file can hold."""

import math
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

_DEEPEST = 20


def ids(vertices: Iterable[Hashable]) -> dict[Hashable, str]:
    """A distinct string for each vertex. A string keeps itself, so beside "1", 1 becomes "1#2"."""
    vertices = list(vertices)
    named: dict[Hashable, str] = {v: v for v in vertices if isinstance(v, str)}
    spelled = {v: text_of(v) for v in vertices if v not in named}
    used = set(named.values())
    reserved = set(spelled.values())
    copies: dict[str, int] = {}
    for vertex, text in spelled.items():
        name = text
        while name in used or (name != text and name in reserved):
            copies[text] = copies.get(text, 1) + 1
            name = f"{text}#{copies[text]}"
        used.add(name)
        named[vertex] = name
    return named


def text_of(value: object) -> str:
    """`str`, less what differs between runs: addresses, and the order of sets."""
    if isinstance(value, set | frozenset):
        return "{" + ", ".join(sorted(map(text_of, value))) + "}"
    kind: Any = type(value)
    if kind.__str__ is object.__str__ and kind.__repr__ is object.__repr__:
        return str(kind.__name__)
    return str(value)


def json_value(value: Any, within: tuple[int, ...] = ()) -> Any:
    """Numbers that JSON lacks become null, and objects that it lacks become text."""
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, int):
        return int(value) if value.bit_length() < 10_000 else None
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if id(value) in within or len(within) > _DEEPEST:
        return None
    within = (*within, id(value))
    if isinstance(value, Mapping):
        return {text_of(key): json_value(part, within) for key, part in value.items()}
    if isinstance(value, list | tuple):
        return [json_value(part, within) for part in value]
    if isinstance(value, set | frozenset):
        return [json_value(part, within) for part in sorted(value, key=text_of)]
    if type(value).__module__ == "numpy" and hasattr(value, "tolist"):
        return json_value(value.tolist(), within)
    return text_of(value)
