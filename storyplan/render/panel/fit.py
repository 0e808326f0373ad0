"""What is to be fitted into an area, and the result."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from storyplan.render.labels.labelling import Spot, Texts
from storyplan.render.panel.boxes import BoxSizes
from storyplan.render.panel.geometry import Floats, Geometry, Mask, turn
from storyplan.render.panel.regions import paddings, wrapped
from storyplan.render.style.paints import ring_gap


class Area(NamedTuple):
    """The room for a drawing, the size of its labels, and whether it is turned by a quarter."""

    width: float
    height: float
    size: float
    turned: bool = False


class Content(NamedTuple):
    """All that takes room in a panel.

    For each vertex, `factors` is its size from the data and `corners` its reach over its radius.
    With `ringed` a ring may stand around any. `regions` says that groups keep one place.
    """

    geometry: Geometry
    texts: Texts
    boxes: BoxSizes | None
    factors: Floats
    corners: Floats
    ringed: bool
    regions: bool
    smallest_text: float

    def reach(self, radii: Floats, size: float) -> Floats:
        return (radii + self.ringed * ring_gap(size, radii.max(initial=0))) * self.corners


class Bodies(NamedTuple):
    """The vertices around labels of one `size`: a marker has a radius, and a box `halves`."""

    size: float
    radii: Floats
    inside: Mask
    halves: Floats


@dataclass(frozen=True)
class Fit:
    """A drawing in an area, with its top left corner at the origin.

    `width` and `height` are what it takes, labels included. `radius` is the usual vertex's.
    """

    area: Area
    scale: float
    offset: Floats
    width: float
    height: float
    radius: float
    bodies: Bodies
    spots: dict[int, Spot]
    missing: int  # labels
    flaws: float = 0.0

    @property
    def size(self) -> float:
        """Of the labels. It is the area's, unless boxes tie it to the scale."""
        return self.bodies.size

    @property
    def radii(self) -> Floats:
        return self.bodies.radii

    @property
    def inside(self) -> Mask:
        return self.bodies.inside

    @property
    def boxed(self) -> bool:
        return bool(self.bodies.halves.any())

    def place(self, points: Floats) -> Floats:
        return turn(points, self.area.turned) * self.scale + self.offset


def borders(content: Content, points: Floats, bodies: Bodies) -> list[Floats]:
    """The outline of each group, among points and bodies in the same units."""
    geometry = content.geometry
    if not content.regions:
        return []
    return [
        points[own] if framed else border_around(own, points, bodies, padding)
        for own, framed, padding in zip(
            geometry.group_points, geometry.framed, paddings(geometry), strict=True
        )
    ]


def border_around(members: np.ndarray, points: Floats, bodies: Bodies, padding: float) -> Floats:
    reach = padding * bodies.size + bodies.radii[members].max(initial=0)
    return wrapped(members, points, bodies.halves, reach)
