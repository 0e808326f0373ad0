"""Where a Mermaid flowchart stands in a file, and what kind of diagram a Mermaid text is."""

import re
from collections.abc import Iterator

from storyplan.formats.faults import Fault, line_at, quoted

_GAP = r"(?:\s|%%\{.*?\}%%|%%[^\n]*+)*+"
# Front matter, comments and directives, and then the word that names the kind of diagram.
OPENING = re.compile(
    rf"{_GAP}(?:---[ \t]*\n(?P<front>.*?)^[ \t]*---[ \t]*\n)?{_GAP}(?P<kind>[A-Za-z][\w-]*+)",
    re.S | re.M,
)
_FLOWCHARTS = ("graph", "flowchart", "flowchart-elk", "flowchart-v2")
_AFTER_KIND = re.compile(r"[ \t]+(?:TB|TD|BT|LR|RL)\b|[ \t]*[;\n].*?(?:--|==|-\.)", re.I | re.S)
# Other kinds, by names that no list of edges would start with.
_OTHER_KIND = re.compile(
    r"(?:[a-z]+Diagram(?:-v2)?|[a-z]+-beta|gitGraph|quadrantChart|C4[A-Z][a-z]+|zenuml)\b"
    r"|(?:gantt|mindmap|kanban)[ \t]*\n|(?:pie|journey|timeline)\s+(?:title|showData|section)\b"
)
_FENCE = re.compile(
    r"^(?P<margin>[ \t>]*)(?P<fence>`{3,}|~{3,}|:{3,}(?= ?\{?mermaid))(?P<info>[^`\n]*)$", re.M
)


def is_fenced(text: str) -> bool:
    """Is this Markdown with a block of Mermaid?"""
    return "mermaid" in text and any(_blocks(text))


def resembles(text: str) -> bool:
    if not (opening := OPENING.match(text)):
        return False
    if opening["kind"].lower() in _FLOWCHARTS:
        return bool(_AFTER_KIND.match(text, opening.end()))
    return bool(_OTHER_KIND.match(text, opening.start("kind")))


def first_flowchart(text: str) -> tuple[str, int]:
    """The flowchart, on the lines where it stood, and how many the file holds."""
    blocks = list(_blocks(text)) or [text]
    kinds = [OPENING.match(block) for block in blocks]
    charts = [kind.string for kind in kinds if kind and kind["kind"].lower() in _FLOWCHARTS]
    if charts:
        return charts[0], len(charts)
    if (first := kinds[0]) and (len(first.string) < len(text) or _names_a_kind(first)):
        cause = f"a Mermaid {quoted(first['kind'])} is not read: only flowcharts are"
        raise Fault(cause, line_at(first.string, first.start("kind")))
    line = line_at(blocks[0], len(blocks[0]) - len(blocks[0].lstrip()))
    raise Fault("a Mermaid flowchart starts with a line such as 'flowchart TD'", line)


def _names_a_kind(opening: re.Match[str]) -> bool:
    plain = ("pie", "journey", "timeline", "sankey", "block", "packet", "xychart", "treemap")
    return opening["kind"] in plain or resembles(opening.string)


def _blocks(text: str) -> Iterator[str]:
    """Each block of Mermaid. One inside a longer fence is only quoted, and is passed over."""
    position = 0
    while opening := _FENCE.search(text, position):
        closing = re.compile(rf"^[ \t>]*{opening['fence']}+[ \t]*$", re.M).search(
            text, opening.end()
        )
        end, position = closing.span() if closing else (len(text), len(text))
        if re.match(r"\s*\{?\.?mermaid", opening["info"], re.I):
            block = text[opening.end() : end]
            if ">" in opening["margin"]:
                block = re.sub(r"(?m)^[ \t>]*", "", block)
            yield "\n" * text.count("\n", 0, opening.end()) + block
