"""Boxes drawn around vertices, as the list that `graph.graph["groups"]` holds."""

from collections.abc import Iterable, Mapping

from storyplan.formats import limits
from storyplan.formats.looks import Attributes

_LOOKS = ("fill", "stroke", "dash", "line_width", "font_color")


def nested_groups(
    boxes: Mapping[str, Attributes],
    parents: Mapping[str, str],
    homes: Iterable[tuple[str, str]],
) -> list[Attributes]:
    """Outer before inner, less the empty ones.

    `parents` has the box that each inner box lies in; `homes` each vertex with its innermost box.
    """
    chains = {box: _outwards(box, boxes, parents) for box in boxes}
    members: dict[str, list[str]] = {box: [] for box in boxes}
    for vertex, home in homes:
        for box in chains.get(home, ()):
            members[box].append(vertex)
    return [
        {"id": box, "label": boxes[box].get("label", ""), "members": members[box]}
        | {key: boxes[box][key] for key in _LOOKS if key in boxes[box]}
        for box in sorted(boxes, key=lambda box: len(chains[box]))
        if members[box]
    ]


def _outwards(box: str, boxes: Mapping[str, Attributes], parents: Mapping[str, str]) -> list[str]:
    chain = [box]
    while (outer := parents.get(chain[-1])) in boxes and outer not in chain:
        chain.append(str(outer))
        limits.check_nesting(len(chain))
    return chain
