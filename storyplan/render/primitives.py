"""The shapes that every writer can paint, and their paints. Import them from `picture`."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Literal, NamedTuple

from storyplan.render import outlines
from storyplan.render.outlines import Bounds, Command, Point, around

# For each outline with corners: how many, the first one's angle, and their distance over the
# radius, chosen so that all outlines look about as large as the circle.
POLYGONS = {
    "square": (4, 45, 1.27),
    "diamond": (4, 0, 1.27),
    "triangle": (3, -90, 1.45),
    "hexagon": (6, 0, 1.1),
}
OUTLINES = ("circle", *POLYGONS)


def opacity(color: str) -> float:
    return round(int(color[7:], 16) / 255, 3) if len(color) > 7 else 1.0


def over(color: str, background: str) -> str:
    """The opaque colour that a translucent one makes on this background."""
    share = opacity(color)
    pairs = zip(bytes.fromhex(color[1:7]), bytes.fromhex(background[1:7]), strict=True)
    return "#" + bytes(round(share * own + (1 - share) * under) for own, under in pairs).hex()


class Paint(NamedTuple):
    """How a shape is filled and stroked.

    `role` is a few lower-case words, such as "new edge" or "carried leaving vertex", fit to name
    a style. Paints of one role differ only where a vertex or an edge has colours of its own.
    """

    role: str
    fill: str | None = None
    stroke: str | None = None
    width: float = 0.0
    dash: tuple[float, ...] = ()  # on, off

    @property
    def dotted(self) -> bool:
        return bool(self.dash) and self.dash[0] <= min(self.dash[1], 2 * self.width)


class Mark(NamedTuple):
    """A circle or a regular polygon around a point."""

    x: float
    y: float
    radius: float
    paint: Paint
    outline: str = "circle"

    def corners(self) -> tuple[Point, ...]:
        """The corners of any outline but a circle."""
        count, start, reach = POLYGONS[self.outline]
        angles = (math.radians(start + 360 * i / count) for i in range(count))
        far = reach * self.radius
        return tuple((self.x + far * math.cos(a), self.y + far * math.sin(a)) for a in angles)

    @property
    def bounds(self) -> Bounds:
        if self.outline == "circle":
            x, y, radius = self.x, self.y, self.radius
            return x - radius, y - radius, x + radius, y + radius
        return around(self.corners())

    def moved(self, dx: float, dy: float) -> Mark:
        return Mark(self.x + dx, self.y + dy, self.radius, self.paint, self.outline)


class BoxShape(NamedTuple):
    """One of `outlines.BOX_OUTLINES`, centred on a point. "none" is a rectangle with no stroke.

    `corner` is the radius of a rounded box's corners, where the default will not do.
    """

    x: float
    y: float
    width: float
    height: float
    paint: Paint
    outline: str = "rectangle"
    corner: float | None = None

    @property
    def radius(self) -> float:
        return max(self.width, self.height) / 2

    @property
    def rounding(self) -> float:
        default = outlines.corner_radius(self.width, self.height)
        return default if self.corner is None else min(self.corner, 2 * default)

    @property
    def ink(self) -> Paint:
        """The paint, less the stroke that a box without an outline never shows."""
        return self.paint._replace(stroke=None, dash=()) if self.outline == "none" else self.paint

    @property
    def bounds(self) -> Bounds:
        across, down = self.width / 2, self.height / 2
        return self.x - across, self.y - down, self.x + across, self.y + down

    def path(self) -> list[Command]:
        path = outlines.box_path(self.outline, self.width, self.height, self.rounding)
        return outlines.placed(path, self.x, self.y)

    def lid(self) -> list[Command]:
        """What is stroked inside the outline: the near rim of a cylinder's top."""
        if self.outline != "cylinder" or not self.paint.stroke:
            return []
        return outlines.placed(outlines.lid_path(self.width, self.height), self.x, self.y)

    def corners(self) -> tuple[Point, ...]:
        """The outline as a polygon."""
        return tuple((self.x + x, self.y + y) for x, y in self._polygon())

    def reach(self, dx: float, dy: float) -> float:
        """How far it is from the centre to the outline, along a vector of length 1."""
        return outlines.reach(self._polygon(), dx, dy)

    def contains(self, x: float, y: float) -> bool:
        return (x, y) == (self.x, self.y) or self.reach(x - self.x, y - self.y) >= 1

    def grown(self, margin: float) -> BoxShape:
        """The box whose outline runs about this far outside this one's."""
        width, height = max(self.width, 0.01), max(self.height, 0.01)
        across = down = 2 * margin
        if self.outline == "diamond":
            across, down = (across * math.hypot(width, height) / side for side in (height, width))
        elif self.outline == "hexagon":
            across *= math.hypot(width / 2, height) / height
        corner = max(0.0, round(self.rounding + margin, 2)) if self.outline == "rounded" else None
        return self._replace(
            width=round(width + across, 2), height=round(height + down, 2), corner=corner
        )

    def moved(self, dx: float, dy: float) -> BoxShape:
        return self._replace(x=self.x + dx, y=self.y + dy)

    def _polygon(self) -> tuple[Point, ...]:
        return outlines.box_polygon(self.outline, self.width, self.height, self.rounding)


class Line(NamedTuple):
    """A polyline, or with `closed` a polygon: an arrowhead, a border, a progress bar."""

    points: tuple[Point, ...]
    paint: Paint
    closed: bool = False

    @property
    def bounds(self) -> Bounds:
        return around(self.points)

    def moved(self, dx: float, dy: float) -> Line:
        return Line(tuple((x + dx, y + dy) for x, y in self.points), self.paint, self.closed)


class Dots(NamedTuple):
    """Many small filled circles: the places of absent vertices, from left to right."""

    points: tuple[Point, ...]
    radius: float
    paint: Paint

    @property
    def bounds(self) -> Bounds:
        return around(self.points or [(0, 0)], self.radius)

    def moved(self, dx: float, dy: float) -> Dots:
        return Dots(tuple((x + dx, y + dy) for x, y in self.points), self.radius, self.paint)


class Text(NamedTuple):
    """Lines of text, in reading order and free of control characters. Some may be `RichText`.

    `y` is the first line's baseline and `x` each line's left end, middle or right end, whichever
    way the script runs. `width` is the widest line's, as measured. The paint's fill is the ink;
    its stroke, if any, is a rim painted under the ink to keep edges off the letters.
    """

    x: float
    y: float
    lines: tuple[str, ...]
    size: float
    width: float
    paint: Paint
    align: Literal["left", "center", "right"] = "left"

    @property
    def leading(self) -> float:
        return LEADING * self.size

    @property
    def bounds(self) -> Bounds:
        left = self.x - self.width * ALIGNMENTS[self.align]
        top = self.y - ASCENT * self.size
        return left, top, left + self.width, top + self.leading * len(self.lines)

    def baselines(self) -> Iterator[tuple[str, float]]:
        return ((line, self.y + i * self.leading) for i, line in enumerate(self.lines))

    def moved(self, dx: float, dy: float) -> Text:
        return self._replace(x=self.x + dx, y=self.y + dy)


# In em. A line's box is centred on its digits and capitals.
LEADING = 1.16
ASCENT = 0.94
ALIGNMENTS = {"left": 0.0, "center": 0.5, "right": 1.0}  # the share of a line left of its x

Shape = Mark | BoxShape | Line | Dots | Text
