"""igraph's LGL: `# vertex`, then a neighbour and perhaps a weight on each line."""

import re
from collections.abc import Iterator
from itertools import islice

from storyplan.formats.builder import Builder
from storyplan.formats.faults import Fault
from storyplan.formats.text import lines
from storyplan.formats.values import typed


def resembles(text: str) -> bool:
    """An edge list has its comments at the top, and more to say in them than one word."""
    rows = [content.split() for _, content in islice(lines(text), 1000)]
    kinds = "".join("#" if words[0] == "#" else "e" for words in rows)
    short = all(len(words) == 2 or (len(words) == 1 and words != ["#"]) for words in rows)
    return short and bool(re.match("#+e+#", kinds))


def read(text: str) -> Iterator[Builder]:
    builder, source = Builder(), None
    for line, content in lines(text):
        if content.startswith("#"):
            builder.vertex(source := content[1:].strip(), line=line)
        elif source is None:
            raise Fault("expected '#' and a vertex", line)
        else:
            target, *weight = content.split()
            attributes = {"weight": typed(weight[0])} if weight else None
            builder.edge(source, target, attributes=attributes, line=line)
    yield builder
