"""The cells of a row as attributes."""

import ast
import re
from functools import lru_cache

from storyplan.formats import plain
from storyplan.formats.looks import Attributes
from storyplan.formats.values import typed


@lru_cache(maxsize=4096)
def cell_value(cell: str, separator: str) -> str | int | float:
    """Where semicolons part the cells, a comma is the decimal point."""
    if separator == ";" and re.fullmatch(r"-?(?:0|[1-9][0-9]{0,15}),[0-9]+", cell):
        return float(cell.replace(",", "."))
    return typed(cell)


def dictionary(cell: str) -> Attributes:
    """networkx ends each line with a Python dictionary."""
    try:
        value = ast.literal_eval(cell) if 2 < len(cell) < 5000 else {}
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        return {"data": cell}
    return dict(plain.json_value(value)) if isinstance(value, dict) else {"data": cell}


def vertex_attributes(
    names: list[str], cells: list[str], column: int, separator: str
) -> Attributes:
    """All the named cells but the id, which is in `column`."""
    attributes: Attributes = {}
    for at, (name, cell) in enumerate(zip(names, cells, strict=False)):
        if name and cell and at != column:
            if name.lower() in ("label", "name"):
                attributes["label" if name.lower() == "label" else name] = cell
            else:
                attributes[name] = cell_value(cell, separator)
    return attributes
