"""What Graphviz would show for a vertex or an edge: the text of its label, and its colours."""

import re

from storyplan.formats.builder import Attributes
from storyplan.formats.looks import set_looks
from storyplan.formats.markup import html_text, tidy, unescape
from storyplan.formats.readers.dot_tokens import Html
from storyplan.formats.values import typed

_ESCAPE = re.compile(r"\\(.)", re.S)
_RECORD_PART = re.compile(r"\\.|<[^<>]*>|[{}|]", re.S)


def vertex_attributes(vertex: str, given: Attributes, graph_name: str) -> Attributes:
    attributes = _plain(given)
    label = given.get("label", r"\N")
    if isinstance(label, Html):
        label = html_text(label)
    else:
        if given.get("shape", "").lower() in ("record", "mrecord"):
            label = _record_text(label)
        label = _label_text(label, {"N": vertex, "G": graph_name})
    if not label:
        label = _label_text(given.get("xlabel", ""), {"N": vertex})
    if label != vertex or "name" in given or "title" in given:
        attributes["label"] = label
    fill = given.get("fillcolor", given.get("color", "lightgrey"))
    filled = "filled" in given.get("style", "")
    return set_looks(attributes, fill if filled else None, given.get("color"), given.get("shape"))


def edge_attributes(given: Attributes) -> Attributes:
    attributes = _plain(given)
    if attributes.get("dir") != "both":
        attributes.pop("dir", None)
    if label := given.get("label"):
        attributes["label"] = (
            html_text(label) if isinstance(label, Html) else _label_text(label, {})
        )
    return set_looks(attributes, stroke=given.get("color"))


def _plain(given: Attributes) -> Attributes:
    """All but the label, and xdot's drawing instructions such as `_draw_`."""
    return {
        key: typed(str(value))
        for key, value in given.items()
        if value and key != "label" and not key.endswith("draw_")
    }


def _label_text(label: str, names: dict[str, str]) -> str:
    if "\\" in label:
        label = _ESCAPE.sub(lambda match: names.get(match[1], match[0]), label)
        label = _ESCAPE.sub(lambda match: "\n" if match[1] in "nlr" else match[1], label)
    return tidy(unescape(label))


def _record_text(label: str) -> str:
    """The fields of a record with bars between them, less its ports and braces."""
    marked = _RECORD_PART.sub(lambda m: m[0] if m[0][0] == "\\" else "\0" * (m[0] == "|"), label)
    fields = (re.sub(r"\\[nlr]$", "", field.strip()) for field in marked.split("\0"))
    return " | ".join(field for field in fields if field)
