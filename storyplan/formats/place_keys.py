"""Which attributes, or which columns, hold a place."""

from collections.abc import Hashable
from functools import lru_cache
from typing import NamedTuple

from storyplan.formats.tables.headings import words

_PAIRS = ("pos", "position", "coords", "coordinates", "xy")
_AXES = {"x": "x", "y": "y", "easting": "x", "northing": "y", "xcoord": "x", "ycoord": "y"}
_AXES |= {"xpos": "x", "ypos": "y", "posx": "x", "posy": "y"}
_AXES |= dict.fromkeys(("longitude", "lon", "lng", "long"), "longitude")
_AXES |= dict.fromkeys(("latitude", "lat"), "latitude")
# Words that may stand beside the axis, as in `x_coord`, `stop_lat` and `Latitude (deg)`.
_BESIDE = {"pos", "position", "coord", "coordinate", "location", "layout", "node", "center"}
_BESIDE |= {"centre", "m", "km", "mm", "cm", "px", "pt"}


class PlaceKeys(NamedTuple):
    """One key that holds a pair, or a key for each of x and y, or of longitude and latitude."""

    keys: tuple[str, ...]
    in_degrees: bool = False


@lru_cache(maxsize=256)
def place_keys(keys: tuple[Hashable, ...]) -> list[PlaceKeys]:
    """Every way in which these keys give a place. A drawing comes before geography."""
    names = sorted((key for key in keys if isinstance(key, str)), key=len)
    axes: dict[str | None, str] = {}
    for name in names:
        axes.setdefault(_axis(name), name)
    found = [PlaceKeys((name,)) for name in names if name.lower() in _PAIRS]
    for one, other in (("x", "y"), ("longitude", "latitude")):
        if one in axes and other in axes:
            found.append(PlaceKeys((axes[one], axes[other]), one == "longitude"))
    return found


def _axis(name: str) -> str | None:
    parts = words(name)
    axes = [_AXES[word] for word in parts if word in _AXES]
    rest = {word for word in parts if word not in _AXES}
    if len(axes) != 1 or len(rest) > 2 or ("long" in parts and rest):
        return None
    return axes[0] if len(axes[0]) > 1 or rest <= _BESIDE else None
