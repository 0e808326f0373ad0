"""Names that hold the separator inside brackets or quotes, as Python prints tuples and text."""

import re
from functools import lru_cache

_DEEPEST = 4
_PLAIN = r"[^()\[\]{}\n]++"


def _group(depth: int) -> str:
    inside = f"{_PLAIN}|{_group(depth - 1)}" if depth > 1 else _PLAIN
    return rf"[(\[{{](?:{inside})*+[)\]}}]"


GROUP = _group(_DEEPEST)
# Stands for a separator that parts nothing while a line is cut. No text holds this character.
HIDDEN = "\ufdd0"
_ONE_GROUP = re.compile(rf"\s*({GROUP})\s*[,;]?\s*")
_LIST_OF_TUPLES = re.compile(r"\s*\w*\(?[\[{]\s*(\(.*\)),?\s*[\]}]\)?\s*", re.S)


def hide(content: str, separator: str) -> str:
    """The line with `HIDDEN` for each separator inside brackets or single quotes."""

    def hidden(match: re.Match[str]) -> str:
        if match[0][0] == '"':
            return match[0]
        return (match[0] if match[1] is None else match[1]).replace(separator, HIDDEN)

    return _enclosed(separator).sub(hidden, content) if len(content) < 50_000 else content


@lru_cache
def _enclosed(separator: str) -> re.Pattern[str]:
    sign = re.escape(separator)
    return re.compile(rf""""[^"]*+"|{GROUP}|(?<![^{sign}]) *'([^'\n]*+)'(?= *(?:{sign}|$))""")


def is_unbalanced(name: str) -> bool:
    return sum(map(name.count, "([{")) != sum(map(name.count, ")]}"))


def unwrapped(text: str, sample: list[str]) -> str:
    """Edges that Python printed as tuples, one a line or all in a list, as plain rows."""
    if sample and (listed := _LIST_OF_TUPLES.fullmatch(text)):
        return "\n".join(edge[1:-1] for edge in re.findall(GROUP, listed[1]))
    if not all(_ONE_GROUP.fullmatch(content) and "," in content for content in sample):
        return text
    return "\n".join(
        group[1][1:-1] if (group := _ONE_GROUP.fullmatch(content)) else content
        for content in text.split("\n")
    )
