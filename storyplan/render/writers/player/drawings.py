"""The pictures of a player: for a wide screen and, where it helps, again for a phone.

Each element is stored once with the pictures that show it, so the page grows with the graph and
not with the sum of its frames.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from storyplan.render.pages import defaults
from storyplan.render.pages.legend import Legend
from storyplan.render.panel.scale import Area, Fit, price
from storyplan.render.panel.shapes import PanelShapes
from storyplan.render.panel.styled import StyledStory
from storyplan.render.picture import EdgeShape, Element, Panel, Picture, Shape, Text, VertexShape
from storyplan.render.text.fonts import typeface
from storyplan.render.writers import svg
from storyplan.render.writers.layers import layered

# In pixels: about the room that the page leaves for the drawing.
_WIDE, _PHONE = (1200, 600), (350, 470)
# A drawing grows beyond the screen until its labels fit, and is then shown smaller. A phone zooms
# in and follows the story, so there it may grow further.
_WIDE_GROWTH, _PHONE_GROWTH = (1.2, 1.45), (1.2, 1.45, 1.75, 2.1, 2.6, 3.2)
_ZOOM_PRICE = 4  # growth costs the reader a zoom, so it is priced well above paper
_MOST_FOR_PHONE = 300  # vertices; a second drawing doubles the page and the time to make it
_CLEARLY_BETTER = 1.2  # the gain in scale for which a drawing is turned
_LEGEND_SIZE = 12.0
_MARGIN = 10


class Drawings:
    def __init__(self, styled: StyledStory, overview: bool) -> None:
        self._styled, self._overview = styled, overview
        self.words: set[str] = set()  # all that is written, for the font to embed

    def data(self) -> dict[str, Any]:
        styled, count = self._styled, len(self._styled.source.order)
        screen = styled.style.size or _WIDE
        wide = self._fit(
            screen, _WIDE_GROWTH, 17.0 if count <= 30 else 14.0 if count <= 100 else 12.0
        )
        styled.warn_of_crowding(wide, "the player", "a larger --size")
        drawings = [self._drawing(wide, screen)]
        if 0 < count <= _MOST_FOR_PHONE:
            drawings.append(self._drawing(self._fit(_PHONE, _PHONE_GROWTH, 13.0), _PHONE))
        return {"drawings": drawings, "overview": self._overview, "dots": styled.has_dots}

    def _fit(self, screen: tuple[int, int], growth: Iterable[float], largest: float) -> Fit:
        styled = self._styled
        sizes = styled.sizes(largest)
        tries = [(1.0, size) for size in sizes] + [(grown, sizes[-1]) for grown in growth]
        prices = {}
        for grown, size in tries:
            ways = [
                Area(grown * screen[0], grown * screen[1], size, turned)
                for turned in defaults.turns(styled)
            ]
            area = max(ways, key=lambda a: styled.fitter.scale(a) / _CLEARLY_BETTER**a.turned)
            prices[area] = price(grown**_ZOOM_PRICE, sizes[0] / size)
        return styled.fitter.best(prices)

    def _drawing(self, fit: Fit, screen: tuple[int, int]) -> dict[str, Any]:
        styled = self._styled
        shapes = PanelShapes(styled, fit, (0, 0, fit.width, fit.height))
        whole = shapes.whole(fit.width, fit.height)
        parts: dict[Element, int] = {}
        elements = []
        edge_of = self._edge_indices(whole)
        for element, runs in layered(self._pictures(shapes)).elements:
            own: Iterable[Element] = [element]
            vertex, edge = -1, -1
            if isinstance(element, VertexShape):
                vertex, own = element.number - 1, element.parts()
            elif isinstance(element, EdgeShape | Text):
                edge = edge_of.get(_key(element), -1)
            elements.append((runs, [parts.setdefault(p, len(parts)) for p in own], vertex, edge))
        legends = self._legends(screen[0], fit.boxed)
        labelled = any(vertex.label for vertex in whole.vertices)
        by_edges = defaults.is_edge_story(styled.source)
        return {
            "elements": elements,
            "parts": [self._markup(part) for part in parts],
            "places": [_place(vertex) for vertex in whole.vertices],
            "lines": [_points(edge) for edge in whole.edges] if by_edges else [],
            "view": _view(whole.shapes(), _MARGIN, least=(screen[0] / 2, screen[1] / 2)),
            "textSize": fit.size if labelled else 0,
            "legends": ["".join(map(self._markup, legend)) for legend in legends],
            "legendView": _view((shape for some in legends for shape in some), 3, least=(1, 1)),
        }

    def _pictures(self, shapes: PanelShapes) -> Iterator[Picture]:
        """The overview comes last, so that it does not decide what lies on top in the story."""
        size = shapes.fit.width, shapes.fit.height
        for index in range(len(self._styled.timeline)):
            yield Picture(*size, "px", "", (shapes.panel(index, *size),))
        if self._overview:
            yield Picture(*size, "px", "", (shapes.overview(*size, lettered=False),))

    def _legends(self, width: float, boxed: bool) -> list[tuple[Shape, ...]]:
        """Under the story, and under the overview."""
        legends = [Legend(self._styled, _LEGEND_SIZE, width)]
        if self._overview:
            legends.append(
                Legend(self._styled, _LEGEND_SIZE, width, False, overview=True, lettered=False)
            )
        return [legend.shapes(0, 0, boxed) for legend in legends]

    @staticmethod
    def _edge_indices(whole: Panel) -> dict[object, int]:
        """The index of an edge, from its shape or its label's in any state."""
        return {
            _key(shape): i
            for i, edge in enumerate(whole.edges)
            for shape in (edge, edge.label)
            if shape
        }

    def _markup(self, part: Element) -> str:
        font = self._styled.font
        if font and isinstance(part, Text):
            settings = map(typeface(font).setting, part.lines)
            self.words.update(run.text for setting in settings for run in setting.runs)
        return svg.element(part, font)


def _key(shape: EdgeShape | Text) -> object:
    if isinstance(shape, EdgeShape):
        return shape.source, shape.target
    return shape.x, shape.y, shape.lines


def _place(vertex: VertexShape) -> list[float]:
    """Its centre, and half its width and height."""
    left, top, right, bottom = vertex.body.bounds
    return [vertex.x, vertex.y, round((right - left) / 2, 2), round((bottom - top) / 2, 2)]


def _points(edge: EdgeShape) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in edge.line.points)


def _view(shapes: Iterable[Shape], margin: float, least: tuple[float, float]) -> list[float]:
    """An SVG viewBox around the shapes."""
    bounds = [shape.bounds for shape in shapes] or [(0, 0, 0, 0)]
    lefts, tops, rights, bottoms = zip(*bounds, strict=True)
    x, y = (min(lefts) + max(rights)) / 2, (min(tops) + max(bottoms)) / 2
    width = max(least[0], max(rights) - min(lefts) + 2 * margin)
    height = max(least[1], max(bottoms) - min(tops) + 2 * margin)
    return [round(value, 2) for value in (x - width / 2, y - height / 2, width, height)]
