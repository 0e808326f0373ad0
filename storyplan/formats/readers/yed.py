"""What yEd's GraphML says about the looks and the place of a node or an edge."""

import re

from storyplan.formats.looks import Attributes, Looks
from storyplan.formats.markup import yed_label
from storyplan.formats.readers.xml_tree import Element
from storyplan.formats.values import number, typed

# Label models that put the label beside its node.
OUTSIDE = ("sides", "corners", "sandwich", "sandwhich", "eight_pos")
PLAIN_ARROWS = ("none", "standard", "delta", "plain", "short", "first", "last", "both")
_FLOWCHART = {
    "start1": "ellipse", "start2": "ellipse", "terminator": "rounded", "process": "rectangle",
    "decision": "diamond", "dataBase": "cylinder", "preparation": "hexagon",
    "onPageReference": "ellipse", "small_entity": "rectangle", "big_entity": "rectangle",
    "relationship": "diamond", "attribute": "ellipse",
}  # fmt: skip
_LABELS = ("NodeLabel", "EdgeLabel", "Label", "Label.Text")


def graphics(element: Element, looks: Looks) -> Attributes:
    """Empty unless yEd, or a tool that writes as it does, drew this element."""
    parts: dict[str, Element] = {}
    labels: list[Element] = []
    for part in element.all_below("data"):
        if part.tag not in _LABELS:
            parts.setdefault(part.tag, part)
        elif part.get("visible") != "false" or not labels:
            labels += [part] if (part.text or part.get("Text")).strip() else []
    if not parts and not labels:
        return {}
    # A group has one set of graphics for when it is open, and one for when it is closed.
    labels = labels[:1] if "ProxyAutoBoundsNode" in parts else labels
    found = _label(labels, looks) | _place(parts)
    given: Attributes = {"font_color": labels[0].get("textColor") if labels else None}
    if (fill := parts.get("Fill")) and fill.get("transparent") != "true":
        given["fill"] = fill.get("color")
        if fill.get("color2") not in ("", fill.get("color")):
            looks.omit("gradients")
    if line := parts.get("BorderStyle") or parts.get("LineStyle"):
        given |= {"stroke": line.get("color"), "line_width": line.get("width")}
        given["dash"] = line.get("type")
    if element.tag == "node":
        given["shape"] = _shape(parts)
    _omit_undrawn(parts, looks)
    boxed = bool(labels) and labels[0].get("modelName") not in OUTSIDE
    return looks.set(found, boxed, **given)


def _label(labels: list[Element], looks: Looks) -> Attributes:
    for label in labels:
        omit_font(label.get("fontFamily"), label.get("fontSize"), label.get("fontStyle"), looks)
    texts = [yed_label(label.text or label.get("Text"), looks) for label in labels]
    lines = list(dict.fromkeys(text["label"] for text in texts if text))
    return {"label": "\n".join(lines)} if lines[1:] else next(filter(None, texts), {})


def omit_font(family: object, size: object, style: object, looks: Looks) -> None:
    """yEd's own choices, for nodes and for groups, are not the author's."""
    if family and family != "Dialog":
        looks.omit("fonts")
    if size and str(size) not in ("12", "15"):
        looks.omit("font sizes")
    if style and style != "plain":
        looks.omit("bold, italic or underlined text")


def _place(parts: dict[str, Element]) -> Attributes:
    """yEd gives the top left corner; yEd Live spells its attributes with capitals."""
    bounds = parts.get("Geometry") or parts.get("RectD")
    given = {key.lower(): text for key, text in bounds.attributes.items()} if bounds else {}
    found: Attributes = {}
    for axis, side in (("x", "width"), ("y", "height")):
        if axis in given:
            corner, length = number(given[axis]), number(given.get(side, "0")) or 0
            found[axis] = typed(given[axis]) if corner is None else corner + length / 2
            found[side] = length
    return found


def _shape(parts: dict[str, Element]) -> str | None:
    if shape := parts.get("Shape"):
        return shape.get("type")
    if style := parts.get("ShapeNodeStyle"):
        return style.get("shape", "rectangle")
    if node := parts.get("GenericNode"):
        name = node.get("configuration").rpartition(".")[2]
        return "rounded" if re.match("Bevel|Shiny", name) else _FLOWCHART.get(name, name)
    return "rectangle" if "UMLClassNode" in parts else None


def _omit_undrawn(parts: dict[str, Element], looks: Looks) -> None:
    if "Point" in parts or "Bend" in parts:
        looks.omit("the bends of edges")
    if "ImageNode" in parts or "SVGNode" in parts:
        looks.omit("images")
    if "UML" in parts:
        looks.omit("the members of UML classes")
    for end in ("source", "target") if "Arrows" in parts else ():
        if (shape := parts["Arrows"].get(end, "none")) not in PLAIN_ARROWS:
            looks.omit("arrowhead shapes", shape)
