"""What Graphviz would show for a vertex, an edge, a cluster and the graph."""

import re

from storyplan.formats.looks import Attributes, Looks, keep_sizes, measure
from storyplan.formats.markup import html_label, tidy, unescape
from storyplan.formats.readers.dot_tokens import Html
from storyplan.formats.values import typed

EDGE_LABELS = ("taillabel", "label", "xlabel", "headlabel")
_ESCAPE = re.compile(r"\\(.)", re.S)
_RECORD_PART = re.compile(r"\\.|<[^<>]*>|[{}|]", re.S)
_MATH = re.compile(r"\$(?=\S)[^$]+(?<=\S)\$(?![0-9])")
_COMMAND = re.compile(r"(\\\\)|\\(?:[A-Za-z]{2,}|[{},;!|])")
_TABLE = re.compile(r"\s*<table\b([^<>]*)>", re.I)
# Shapes that are plain markers while their labels are short, and the box that each is otherwise.
_MARKERS = dict.fromkeys(("", "circle", "doublecircle", "mcircle"), "ellipse")
_MARKERS["square"] = "rectangle"
_SHORT_LABEL = 3  # characters that fit a marker, which then needs no box
_BOLD_WIDTH = 2
_DEFAULT_WIDTH, _POINT_WIDTH = 0.75, 0.05  # inches, as Graphviz has them
_UNDRAWN = {
    "fonts": "fontname labelfontname",
    "font sizes": "fontsize labelfontsize",
    "images": "image shapefile",
    "links and tooltips": "URL href tooltip",
    "arrowhead sizes": "arrowsize",
    "ports": "headport tailport samehead sametail",
    "edges that end at a cluster": "lhead ltail",
    "skewed or turned shapes": "skew distortion orientation",
    "lines from labels to their edges": "decorate",
}
_UNDRAWN_KEYS = {key: what for what, keys in _UNDRAWN.items() for key in keys.split()}
_DRAWN_STYLES = {"filled", "rounded", "solid", "dashed", "dotted", "bold", "invis", "invisible"}


def vertices_of(
    vertices: dict[str, Attributes], graph_name: str, looks: Looks
) -> dict[str, Attributes]:
    """Our attributes for each vertex, from Graphviz's."""
    found = {v: _vertex(v, given, graph_name, looks) for v, given in vertices.items()}
    is_diagram = any("box" in attributes for attributes in found.values())
    sizes = {}
    for vertex, given in vertices.items():
        attributes, shape = found[vertex], given.get("shape", "").lower()
        # Among boxes, Graphviz's default ellipse holds its label too.
        if is_diagram and shape in _MARKERS and attributes.get("label", vertex):
            attributes.setdefault("box", _MARKERS[shape])
        elif "box" not in attributes:
            usual = _POINT_WIDTH if shape == "point" else _DEFAULT_WIDTH
            # In Graphviz's own output a width is what the label needed, and no wish.
            is_wish = "width" in given and ("pos" not in given or "fixedsize" in given)
            sizes[vertex] = (is_wish and measure(given["width"])) or usual
    keep_sizes(found, sizes)
    return found


def _vertex(vertex: str, given: Attributes, graph_name: str, looks: Looks) -> Attributes:
    if not given:
        return _own_label(vertex, given, graph_name, looks) if _needs_care(vertex) else {}
    attributes = _plain(given) | _own_label(vertex, given, graph_name, looks)
    styles, shape = _styles(given, looks), given.get("shape", "").lower()
    fill = None
    if "filled" in styles or (shape == "point" and "color" in given):
        fill = _color(given, looks, "fillcolor", "color") or "lightgrey"
    if isinstance(given.get("label"), Html) and (table := _TABLE.match(given["label"])):
        shape = "box" if shape in ("none", "plain", "plaintext") else shape
        fill = next(iter(re.findall(r'(?i)bgcolor="([^":]+)', table[1])), fill)
    label = attributes.get("label", vertex)
    boxed = bool(label) and shape != "point"
    boxed &= shape not in _MARKERS or len(label) > _SHORT_LABEL
    if shape == "polygon" and given.get("sides", "4") in ("3", "4", "6"):
        shape = {"3": "triangle", "4": "box", "6": "hexagon"}[given.get("sides", "4")]
    looks.set(attributes, boxed, fill=fill, shape=shape, **_pen(given, styles, looks))
    if "rounded" in styles and attributes.get("box") == "rectangle":
        attributes["box"] = "rounded"
    if (measure(given.get("peripheries")) or 0) > 1:
        looks.omit("double outlines")
    return _finished(attributes, styles)


def _needs_care(name: str) -> bool:
    return "\\" in name or "&" in name or name != tidy(name)


def _own_label(vertex: str, given: Attributes, graph_name: str, looks: Looks) -> Attributes:
    """The label, unless it is just the id. An external label joins it."""
    text = given.get("label", r"\N")
    if not isinstance(text, Html) and given.get("shape", "").lower() in ("record", "mrecord"):
        text = _record_text(text)
        if " | " in text:
            looks.omit("the cells of tables and records")
    names = {"N": vertex, "G": graph_name}
    label = _joined([text, given.get("xlabel", "")], "\n", names, looks)
    return label if label["label"] != vertex or "name" in given or "title" in given else {}


def arrowheads(given: Attributes, directed: bool, looks: Looks) -> tuple[bool, bool]:
    """Whether an edge has an arrowhead at its tail, and at its head."""
    direction = given.get("dir", "forward" if directed else "none")
    tail = given.get("arrowtail") or "normal" if direction in ("back", "both") else "none"
    head = given.get("arrowhead") or "normal" if direction not in ("back", "none") else "none"
    for shape in (tail, head):
        if shape not in ("none", "normal"):
            looks.omit("arrowhead shapes", shape)
    return tail != "none", head != "none"


def edge_style(given: Attributes, looks: Looks) -> Attributes:
    """All but the direction and the labels."""
    attributes, styles = _plain(given), _styles(given, looks)
    attributes.pop("dir", None)
    return _finished(looks.set(attributes, **_pen(given, styles, looks)), styles)


def edge_text(given: Attributes, names: dict[str, str], looks: Looks) -> Attributes:
    """An edge's labels as one. `names` are what `\\T`, `\\H` and the like stand for."""
    attributes = _plain(given)
    texts = [given[key] for key in EDGE_LABELS if key in given]
    if texts and (label := _joined(texts, " ", names, looks))["label"]:
        attributes |= label
    if "taillabel" in attributes or "headlabel" in attributes:
        looks.omit("the places of head and tail labels")
    return attributes


def cluster_attributes(name: str, given: Attributes, looks: Looks) -> Attributes | None:
    """A group's label and looks; None for an invisible cluster."""
    styles = _styles(given, looks)
    if styles & {"invis", "invisible"}:
        return None
    fill = _color(given, looks, "bgcolor")
    if "filled" in styles:
        fill = _color(given, looks, "fillcolor", "color") or fill or "lightgrey"
    pen = _pen(given, styles, looks) | {"stroke": _color(given, looks, "pencolor", "color")}
    label = _label(given.get("label", ""), {"G": name}, looks)["label"]
    return looks.set({"id": name, "label": label}, False, fill=fill, **pen)


def graph_attributes(name: str, given: Attributes, looks: Looks) -> Attributes:
    _omit_undrawn({key: value for key, value in given.items() if key != "orientation"}, looks)
    if given.get("bgcolor", "").lower() not in ("", "white", "#ffffff", "transparent", "none"):
        looks.omit("the background colour")
    found = {}
    if title := _label(given.get("label", ""), {"G": name}, looks)["label"]:
        found["title"] = title
        if given.get("fontcolor", "black") != "black":
            looks.omit("the title's colour")
    if (direction := given.get("rankdir", "").upper()) in ("TB", "LR", "BT", "RL"):
        found["direction"] = direction
    return found


def _plain(given: Attributes) -> Attributes:
    """All but the label, and xdot's drawing instructions such as `_draw_`."""
    return {
        key: typed(str(value))
        for key, value in given.items()
        if value and key != "label" and not key.endswith("draw_")
    }


def _finished(attributes: Attributes, styles: set[str]) -> Attributes:
    if styles & {"invis", "invisible"}:
        attributes["invisible"] = True
    # A `color` with no stroke beside it would be taken for a colour to draw.
    if "color" in attributes and "stroke" not in attributes:
        attributes["file_color"] = attributes.pop("color")
    return attributes


def _omit_undrawn(given: Attributes, looks: Looks) -> None:
    for key, value in given.items():
        if value and key in _UNDRAWN_KEYS:
            looks.omit(_UNDRAWN_KEYS[key])


def _styles(given: Attributes, looks: Looks) -> set[str]:
    """The words of `style`. Notes those, and the other attributes, that are not drawn."""
    _omit_undrawn(given, looks)
    styles = re.findall(r"[a-z]+(?:\([^()]*\))?", given.get("style", "").lower())
    for style in styles:
        if style not in _DRAWN_STYLES and not style.startswith("setlinewidth"):
            looks.omit("styles", style)
    return {*styles, "filled"} if {"radial", "striped", "wedged"} & set(styles) else set(styles)


def _pen(given: Attributes, styles: set[str], looks: Looks) -> Attributes:
    old_width = re.search(r"setlinewidth\(([^()]*)\)", given.get("style", ""))
    usual = old_width[1] if old_width else _BOLD_WIDTH if "bold" in styles else None
    return {
        "stroke": _color(given, looks, "color"),
        "font_color": _color(given, looks, "fontcolor"),
        "line_width": given.get("penwidth") or usual,
        "dash": min(styles & {"dashed", "dotted"}, default=None),
    }


def _color(given: Attributes, looks: Looks, *keys: str) -> str | None:
    """The first colour of the first of these attributes, with its scheme if it is a number."""
    listed = next((given[key] for key in keys if given.get(key)), "")
    colors = [part.partition(";")[0].strip() for part in listed.split(":") if part]
    if colors[1:]:
        looks.omit("gradients and parallel colours")
    if not colors:
        return None
    scheme = given.get("colorscheme", "").lower()
    if scheme and (colors[0].isdigit() or (scheme == "svg" and colors[0].isalpha())):
        return f"/{scheme}/{colors[0]}"
    return str(colors[0])


def _joined(texts: list[str], gap: str, names: dict[str, str], looks: Looks) -> Attributes:
    if len(texts) == 1:
        return _label(texts[0], names, looks)
    labels = [label for text in texts if text and (label := _label(text, names, looks))["label"]]
    if len(labels) == 1:
        return labels[0]
    return {"label": gap.join(label["label"] for label in labels)}


def _label(text: str, names: dict[str, str], looks: Looks) -> Attributes:
    if isinstance(text, Html):
        return html_label(text, looks)
    if "\\" in text:
        text = _MATH.sub(lambda math: _COMMAND.sub(_protected, math[0]), text)
        text = _ESCAPE.sub(lambda match: names.get(match[1], match[0]), text)
        text = _ESCAPE.sub(lambda match: "\n" if match[1] in "nlr" else match[1], text)
    return {"label": tidy(unescape(text))}


def _protected(escape: re.Match[str]) -> str:
    """In `$\\nu$` the backslash starts a command of TeX, and no line break."""
    return escape[0] if escape[1] else "\\" + escape[0]


def _record_text(label: str) -> str:
    """The fields of a record with bars between them, less its ports and braces."""
    marked = _RECORD_PART.sub(lambda m: m[0] if m[0][0] == "\\" else "\0" * (m[0] == "|"), label)
    fields = (re.sub(r"\\[nlr]$", "", field.strip()) for field in marked.split("\0"))
    return " | ".join(field for field in fields if field)
