"""Coordinates as people write them, and latitude and longitude as places on a map."""

import math
import numbers
import re
from collections.abc import Hashable, Iterable, Mapping
from decimal import Decimal

from storyplan.formats.values import number

Place = tuple[float, float]

_MISSING = ("", "na", "n/a", "#n/a", "nan", "null", "none", "-", "?")
_PART = r"([0-9]{1,3}(?:[.,][0-9]{1,20})?)"
_DEGREES = re.compile(
    rf"""([-+NSEW]?)\s*{_PART}\s*(?:[°º]\s*(?:{_PART}\s*['′]\s*(?:{_PART}\s*(?:"|″|''))?)?)?
    \s*([NSEW]?)""",
    re.X | re.I,
)
_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_POLAR = 80.0  # degrees, beyond which the map stretches no further, so that a pole has a place
_MOST_GAPS = 8  # gaps between meridians that are tried as the map's edge
_LARGEST = 1e100


def coordinate(value: object, in_degrees: bool = False) -> float | None:
    """A number, or None for a mark that it is missing. Anything else raises ValueError."""
    if isinstance(value, str):
        text = value.strip().replace("−", "-")
        if text.lower() in _MISSING:
            return None
        value = number(text)
        if value is None and in_degrees:
            value = _degrees(text)
    elif value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, numbers.Real | Decimal):
        raise ValueError
    try:
        size = float(value)
    except OverflowError:
        raise ValueError from None
    if abs(size) > _LARGEST:
        raise ValueError
    return None if math.isnan(size) else size


def _degrees(text: str) -> float | None:
    """`51.5 N`, `0.12°W` or `51°30'26"N`."""
    match = _DEGREES.fullmatch(text)
    if not match or (match[1] and match[5]):
        return None
    size = sum((number(match[2 + at] or "0") or 0) / 60**at for at in range(3))
    return -size if (match[1] or match[5]).upper() in ("-", "S", "W") else size


def doubtful_number(values: list[object]) -> str | None:
    """One such as `1,250`, if the others do not show that its mark is a decimal one."""
    texts = [value for value in values if isinstance(value, str) and number(value) is not None]
    marks = {m for text in texts for m in ".," if m in text and not _GROUPED.fullmatch(text)}
    doubted = (t for t in texts if (m := _GROUPED.fullmatch(t)) and m[1] not in (marks or "."))
    return next(doubted, None)


def projected(
    degrees: Mapping[Hashable, Place], edges: Iterable[tuple[Hashable, Hashable]]
) -> dict[Hashable, Place]:
    """Longitudes and latitudes in Mercator's projection, as on a web map, with y down."""
    east = {vertex: longitude % 360 for vertex, (longitude, _) in degrees.items()}
    spans = [(east[u], east[v]) for u, v in edges if u in east and v in east]
    west = _western_edge(sorted(set(east.values())), spans) if east else 0
    return {v: ((east[v] - west) % 360, -_northing(degrees[v][1])) for v in degrees}


def _western_edge(meridians: list[float], spans: list[tuple[float, float]]) -> float:
    """Cut the globe open in a wide gap between vertices, where the fewest edges pass."""
    before = [meridians[-1] - 360, *meridians]
    gaps = sorted(((b - a, b) for a, b in zip(before, meridians, strict=False)), reverse=True)
    wide = [west for width, west in gaps[:_MOST_GAPS] if 2 * width >= gaps[0][0]]

    def torn(west: float) -> int:
        return sum(abs((a - west) % 360 - (b - west) % 360) > 180 for a, b in spans)

    return min(wide, key=torn) if wide[1:] else wide[0]


def _northing(latitude: float) -> float:
    inner = max(-_POLAR, min(_POLAR, latitude))
    beyond = (latitude - inner) / math.cos(math.radians(_POLAR))
    return math.degrees(math.asinh(math.tan(math.radians(inner)))) + beyond
