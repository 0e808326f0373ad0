"""The order in which a line of mixed left-to-right and right-to-left text is shown."""

import unicodedata
from itertools import groupby
from typing import Any

_BRACKETS = {")": "(", "]": "[", "}": "{"}
_STRONG = {"L": "L", "R": "R", "EN": "R", "AN": "R"}
# The bidi algorithm drops joiners, which shaping needs, so rare marks stand in for them.
_HIDE_JOINERS = str.maketrans("\u200c\u200d", "\u20ee\u20ef")
_SHOW_JOINERS = str.maketrans("\u20ee\u20ef", "\u200c\u200d")


def runs_backwards(line: str) -> bool:
    """Is the first letter one of a right-to-left script?"""
    kinds = (kind for kind in map(unicodedata.bidirectional, line) if kind in ("L", "R", "AL"))
    return next(kinds, "L") != "L"


def directions(line: str) -> list[tuple[str, bool]]:
    """The stretches of one direction from left to right, each in reading order."""
    if not any(unicodedata.bidirectional(char) in ("R", "AL") for char in line):
        return [(line, False)]
    from bidi import algorithm

    known = "".join(c if unicodedata.bidirectional(c) else "\ufffd" for c in line)
    storage = algorithm.get_empty_storage()
    storage["base_level"] = int(runs_backwards(line))
    storage["base_dir"] = "LR"[storage["base_level"]]
    algorithm.get_embedding_levels(known.translate(_HIDE_JOINERS), storage)
    algorithm.explicit_embed_and_overrides(storage, False)
    algorithm.resolve_weak_types(storage, False)
    _pair_brackets(storage["chars"], storage["base_dir"])
    algorithm.resolve_neutral_types(storage, False)
    algorithm.resolve_implicit_levels(storage, False)
    algorithm.reorder_resolved_levels(storage, False)
    stretches = []
    for odd, chars in groupby(storage["chars"], key=lambda char: char["level"] % 2 == 1):
        visual = "".join(char["ch"] for char in chars).translate(_SHOW_JOINERS)
        stretches.append((visual[::-1] if odd else visual, odd))
    return stretches


def _pair_brackets(chars: list[dict[str, Any]], base: str) -> None:
    """Give both brackets of a pair one direction: rule N0 of Unicode's bidirectional algorithm,
    which python-bidi leaves out of the steps that it exposes."""
    opened, pairs = [], []
    for i, char in enumerate(chars):
        if char["ch"] in _BRACKETS.values():
            opened.append(i)
        elif opened and _BRACKETS.get(char["ch"]) == chars[opened[-1]]["ch"]:
            pairs.append((opened.pop(), i))
    for start, end in sorted(pairs):
        strong = [_STRONG.get(char["type"]) for char in chars[:end]]
        if any(strong[start:]):
            before = next(filter(None, reversed(strong[:start])), base)
            chars[start]["type"] = chars[end]["type"] = base if base in strong[start:] else before
