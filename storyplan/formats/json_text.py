"""JSON values from a text that holds one or several, with faults that name their line."""

import json
import re
from collections.abc import Iterator
from typing import Any

from storyplan.formats import limits
from storyplan.formats.faults import Fault, line_at

_GAP = re.compile(r"\s*")


def documents(text: str, decoder: json.JSONDecoder | None = None) -> Iterator[tuple[int, Any]]:
    """Each top-level value, with the line on which it starts."""
    decoder = decoder or json.JSONDecoder()
    position, counted_to, line = 0, 0, 1
    while (gap := _GAP.match(text, position)) and gap.end() < len(text):
        line += text.count("\n", counted_to, gap.end())
        counted_to = gap.end()
        try:
            value, position = decoder.raw_decode(text, gap.end())
        except json.JSONDecodeError as error:
            cause = error.msg.removesuffix(" at").removesuffix(" starting")
            cause = "the file ends too soon" if error.pos >= len(text.rstrip()) else cause
            cause = f"broken JSON at column {error.colno}: {cause[0].lower()}{cause[1:]}"
            raise Fault(cause, line_at(text, error.pos)) from None
        except RecursionError:
            limits.check_nesting(limits.NESTING + 1, line)
        except ValueError:
            raise Fault("a number has too many digits", line) from None
        yield line, value


def check_depth(value: Any, line: int | None = None) -> None:
    level, depth = [value], 0
    while level := [item for item in level if isinstance(item, dict | list)]:
        limits.check_nesting(depth := depth + 1, line)
        level = [
            part for item in level for part in (item.values() if isinstance(item, dict) else item)
        ]
