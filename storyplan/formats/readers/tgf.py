"""yEd's trivial graph format: `id label` lines, a lone `#`, then `source target label` lines."""

import re
from collections.abc import Iterator

from storyplan.formats.builder import Builder
from storyplan.formats.faults import Fault
from storyplan.formats.text import lines


def resembles(text: str) -> bool:
    """Are the ends of the edges below the `#` all declared above it, each once?"""
    above, *below = re.split(r"^#[ \t]*$", text, maxsplit=2, flags=re.M)
    if len(below) != 1 or above.lstrip().startswith("#"):
        return False
    ids = [content.split()[0] for _, content in lines(above)]
    ends = {end for _, content in lines(below[0]) for end in content.split()[:2]}
    return bool(ends) and len(set(ids)) == len(ids) and ends <= set(ids)


def read(text: str) -> Iterator[Builder]:
    builder, in_edges = Builder(), False
    for line, content in lines(text):
        words = content.split(None, 2 if in_edges else 1)
        if content == "#":
            in_edges = True
        elif not in_edges:
            builder.declare(words[0], {"label": words[1]} if words[1:] else {}, line)
        elif len(words) < 2:
            raise Fault("expected two vertices", line)
        else:
            builder.link(words[0], words[1], True, {"label": words[2]} if words[2:] else {}, line)
    yield builder
