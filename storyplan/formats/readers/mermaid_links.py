"""The links of a Mermaid flowchart: `-->`, `-. text .->`, `<==>|text|`, `~~~` and the like."""

import re
from typing import NamedTuple

from storyplan.formats.looks import Attributes, Looks
from storyplan.formats.readers import mermaid_looks

_TEXT = r'[^\S\n]*+"[^"]*+"[^\S\n]*+|.{1,2000}?'
_LINK = re.compile(
    rf"""\s*+ (?:(?P<name>\w++)@)? (?P<tail>[xo<]?)
    (?: (?P<whole>--+[-xo>] | ==+[=xo>] | -?\.+-[xo>]? | ~~~+)
      | -- (?P<thin>{_TEXT}) (?P<thin_end>--+[-xo>])
      | == (?P<thick>{_TEXT}) (?P<thick_end>==+[=xo>])
      | -\. (?P<dotted>{_TEXT}) (?P<dotted_end>-?\.+-[xo>]?) )
    (?: [^\S\n]*+ \| (?P<barred>[^\S\n]*+"[^"]*+"[^\S\n]*+ | [^|\n]*+) \| )? \s*+""",
    re.X,
)
_THICK = 2.5  # times the usual width


class Link(NamedTuple):
    """`stroke` is the link less its text, and `end` where the text goes on after it."""

    name: str
    stroke: str
    text: str
    end: int

    @property
    def arrowheads(self) -> tuple[bool, bool]:
        return self.stroke[0] in "<xo", self.stroke[-1] in ">xo"

    def attributes(self, looks: Looks) -> Attributes:
        found = mermaid_looks.label(self.text, looks) if self.text else {}
        found = found if found.get("label") else {}
        for mark, name in (("x", "cross"), ("o", "circle")):
            if mark in self.stroke:
                looks.omit("arrowhead shapes", name)
        if "=" in self.stroke:
            found["line_width"] = _THICK
        elif "." in self.stroke:
            found["dash"] = "dotted"
        elif "~" in self.stroke:
            found["invisible"] = True
        return found


def link_at(text: str, position: int) -> Link | None:
    if not (link := _LINK.match(text, position)):
        return None
    # At the start of a line, the x of `x-->y` is a vertex.
    if link["tail"].isalpha() and "\n" in text[position : link.start("tail")]:
        return None
    stroke = link["whole"] or link["thin_end"] or link["thick_end"] or link["dotted_end"]
    words = link["barred"] or link["thin"] or link["thick"] or link["dotted"] or ""
    return Link(link["name"] or "", link["tail"] + stroke, words, link.end())
