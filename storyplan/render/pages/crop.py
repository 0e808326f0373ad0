"""Cutting a panel to what it shows, and the locator that says where in the whole that is."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from storyplan.render.outlines import around
from storyplan.render.panel.scale import Area, Fit
from storyplan.render.panel.shapes import PanelShapes
from storyplan.render.panel.styled import StyledStory
from storyplan.render.picture import Bounds, Dots, Line, Paint, Panel, Point, Shape

_LOCATOR_DOTS = 150  # more would be a smudge at this size


def rectangle(bounds: Bounds, paint: Paint) -> Line:
    left, top, right, bottom = (round(side, 2) for side in bounds)
    return Line(((left, top), (right, top), (right, bottom), (left, bottom)), paint, True)


def union(some: Iterable[Bounds]) -> Bounds:
    return around([corner for bounds in some for corner in (bounds[:2], bounds[2:])] or [(0, 0)])


def size_of(bounds: Bounds) -> Point:
    return bounds[2] - bounds[0], bounds[3] - bounds[1]


def middle_of(bounds: Bounds) -> Point:
    return (bounds[0] + bounds[2]) / 2, (bounds[1] + bounds[3]) / 2


def view_at(middle: Point, width: float, height: float) -> Bounds:
    left, top = round(middle[0] - width / 2, 2), round(middle[1] - height / 2, 2)
    return left, top, left + width, top + height


class Contents:
    """A fitted drawing at the origin, and what each of its panels takes of it.

    `ink` has each panel's bounds. Of their sizes, `spans` is the part that grows with the scale,
    at scale 1, and `margins` the part that does not: vertices and labels.
    """

    def __init__(self, styled: StyledStory, fit: Fit) -> None:
        self.styled, self.fit = styled, fit
        self.whole: Bounds = (0, 0, fit.width, fit.height)
        self.shapes = PanelShapes(styled, fit, self.whole)
        self.ink: list[Bounds] = []
        spans = []
        for index in range(len(styled.timeline)):
            panel = self.shapes.panel(index, fit.width, fit.height)
            self.ink.append(_ink(panel))
            spans.append(size_of(self.ink[-1] if styled.source.boxes else _skeleton(panel)))
        self.spans = np.array(spans) / fit.scale
        self.margins = np.array([size_of(bounds) for bounds in self.ink]) - np.array(spans)
        places = fit.place(styled.geometry.places)
        self._places = places[:: len(places) // _LOCATOR_DOTS + 1]

    def at_scale(self, scale: float, largest_text: float) -> Contents:
        """The same drawing fitted again, at about this scale."""
        styled, turned = self.styled, self.fit.area.turned
        room = styled.fitter.extent(turned) * scale + np.maximum(self.margins.max(axis=0), 1)
        area = Area(float(room[0]), float(room[1]), largest_text, turned)
        return Contents(styled, styled.best_in(area))

    def locator(self, view: Bounds, right: float, top: float, room: Point) -> tuple[Shape, ...]:
        """The whole drawing in miniature, with a frame around the part in view."""
        theme, line = self.styled.theme, self.styled.medium.thinnest_line
        width, height = max(self.fit.width, 1), max(self.fit.height, 1)
        scale = min(room[0] / width, room[1] / height)
        corner = np.array([right - width * scale, top])
        seen = np.clip(np.reshape(view, (2, 2)), 0, (width, height)) * scale + corner
        frame = Paint("locator view", None, theme.accent, round(1.6 * line, 2))
        points = sorted((x, y) for x, y in (self._places * scale + corner).round(2).tolist())
        return (
            Dots(tuple(points), round(1.1 * line, 2), Paint("locator", theme.edge)),
            rectangle(tuple(seen.ravel().tolist()), frame),
        )


def _ink(panel: Panel) -> Bounds:
    """Without the faint dots and the groups' regions, which may be cut."""
    shown = panel._replace(backdrop=(), groups=())
    names = [group.label.bounds for group in panel.groups if group.label]
    return union([*(shape.bounds for shape in shown.shapes()), *names])


def _skeleton(panel: Panel) -> Bounds:
    places = [(vertex.x, vertex.y, vertex.x, vertex.y) for vertex in panel.vertices]
    return union([*places, *(edge.line.bounds for edge in panel.edges)])
