"""Mermaid's labels, shapes and styles, as our attributes."""

import re

from storyplan.formats.looks import Attributes, Looks, measure
from storyplan.formats.markup import html_label

# For each opening bracket, the closing ones and the shapes that they make; longest first.
BRACKETS = {
    "(((": {")))": "doublecircle"},
    "((": {"))": "circle"},
    "([": {"])": "stadium"},
    "(-": {"-)": "ellipse"},
    "[[": {"]]": "subroutine"},
    "[(": {")]": "cylinder"},
    "[/": {"/]": "parallelogram", "\\]": "trapezoid"},
    "[\\": {"\\]": "parallelogram", "/]": "trapezoid"},
    "{{": {"}}": "hexagon"},
    "[": {"]": "rectangle"},
    "(": {")": "rounded"},
    "{": {"}": "diamond"},
    ">": {"]": "flag"},
}
_SHAPE_NAMES = {
    "rectangle": "proc process",
    "rounded": "event pill terminal",
    "cylinder": "cyl db",
    "circle": "circ sm-circ small-circle start f-circ filled-circle junction",
    "doublecircle": "dbl-circ fr-circ framed-circle stop",
    "diamond": "diam decision question",
    "hexagon": "hex prepare",
    "triangle": "tri extract",
}
_SHAPE_OF = {name: shape for shape, names in _SHAPE_NAMES.items() for name in names.split()}
_PROPERTIES = {"fill": "fill", "stroke": "stroke", "color": "font_color"}
_PROPERTIES["stroke-width"] = "line_width"
_ICON = re.compile(r"\bfa[bklrs]?:fa-[\w-]+")
_EMPHASIS = re.compile(r"(?<!\w)(\*\*|__|\*|_)(?=\S)(.{1,500}?)(?<=\S)\1(?!\w)")
_NOT_A_TAG = re.compile(
    r"<(?!/?(?:br|b|i|u|s|em|strong|su[bp]|span|div|p|font|small|big|code|a|img|hr|h[1-6]|center"
    r"|ul|ol|li|table|t[rdh])(?:\s[^<>]*=[^<>]*)?\s*/?>)",
    re.I,
)


def label(text: str, looks: Looks) -> Attributes:
    """The text between a pair of brackets, or on a link."""
    text = text.strip()
    if len(text) > 1 and text[0] == text[-1] == '"':
        text = text[1:-1]
    if len(text) > 1 and text[0] == text[-1] == "`":
        text = _EMPHASIS.sub(r"<b>\2</b>", text[1:-1])
    if _ICON.search(text):
        looks.omit("icons")
        text = _ICON.sub("", text)
    text = re.sub(r"(?<!&)#(\w+);", lambda code: f"&{'#' * code[1].isdigit()}{code[1]};", text)
    # Mermaid's mathematics stands between two dollars, ours between one.
    pieces = re.split(r"\$\$(.+?)\$\$", text)
    text = "".join(f"${p}$" if at % 2 else p.replace("\\n", "\n") for at, p in enumerate(pieces))
    return html_label(_NOT_A_TAG.sub("&lt;", text).replace("\n", "<br>"), looks)


def set_shape(attributes: Attributes, name: str, looks: Looks) -> None:
    looks.set(attributes, True, shape=_SHAPE_OF.get(name, name))
    # No box is a triangle, and a flowchart's label is never beside its shape.
    attributes.setdefault("box", "rectangle")


def set_styles(attributes: Attributes, styles: list[str], is_edge: bool, looks: Looks) -> None:
    """Apply lists such as `fill:#f9f,stroke-width:2px`; later ones win."""
    given: Attributes = {}
    for style in styles:
        for key, value in re.findall(r"([\w-]+)\s*:\s*((?:\([^()]*\)|[^,;])*)", style):
            value = value.replace("!important", "").strip()
            if key == "stroke-dasharray":
                given["dash"] = _dash(value)
            elif key not in _PROPERTIES:
                looks.omit("style properties", key)
            elif not (is_edge and key == "fill"):
                given[_PROPERTIES[key]] = value
    if "dash" in given:
        attributes.pop("dash", None)
    looks.set(attributes, False, **given)


def _dash(lengths: str) -> str | None:
    first = measure(re.split(r"[\s\\]", lengths)[0])
    return None if not first else "dotted" if first <= 2 else "dashed"
