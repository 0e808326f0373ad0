"""The room that a figure has on a printed page, and on a slide. Sizes are in pt."""

import math

from storyplan.render.style import PAPERS

MM = 72 / 25.4
CAPTION_SIZE = 7.0
BEAMER_SLIDE = (150 * MM, 80 * MM)  # fits beamer's 16:9 page
POWERPOINT_SLIDE = (960.0, 540.0)

_PLAIN_PAGE = (170.0, 240.0)  # mm: the type area of A4 and Letter
_CAPTION_ROOM = 15.0  # mm under the figure, for two lines of the author's caption

# In em: what a page and each panel need besides the drawing.
_LEGEND = 2.5
_BESIDE = 3.5
_ABOVE = 4.8
_MOST_COLUMNS = 6
_EASY_ASPECT = 1.3  # a drawing with room to spare is not made flatter than this
_MOST_ASPECT = 2.6  # nor is any other: a network in a ribbon has lost its shape
# Against the logarithm of the area that is lacking:
_PAPER_COST = 0.3
_OBLONG_COST = 0.1
_EMPTY_COST = 0.1


def figure_size(paper: str | None) -> tuple[float, float]:
    """The width of a figure, and its greatest height."""
    width, height = PAPERS[paper] if paper else _PLAIN_PAGE
    return width * MM, (height - _CAPTION_ROOM) * MM


def more_room(paper: str | None) -> str:
    """What to try when a figure is short of room."""
    if paper is None:
        return "a larger --size"
    if f"{paper}-wide" in PAPERS:
        return f"--paper {paper}-wide"
    return "an SVG with no --paper" if paper.endswith("-wide") else "a wider --paper"


def panel_aspect(
    page: tuple[float, float], panels: int, area: float, columns: int | None, least: float = 0
) -> float:
    """The best shape for a drawing that wants `area` square em in each of these panels.

    If one page cannot give each the `least` area, they are shared evenly among as few as can.
    """
    for pages in range(1, panels + 1):
        wide, tall = _best_cell(page, math.ceil(panels / pages), area, columns)
        if wide * tall >= least:
            break
    return min(max(wide / tall, 1 / _MOST_ASPECT), _MOST_ASPECT)


def _best_cell(
    page: tuple[float, float], panels: int, area: float, columns: int | None
) -> tuple[float, float]:
    """In em, of the grid that gives most of the area on least of the page."""
    width, height = page[0] / CAPTION_SIZE, page[1] / CAPTION_SIZE - _LEGEND
    options = []
    for across in [min(columns, panels)] if columns else range(1, min(panels, _MOST_COLUMNS) + 1):
        rows = math.ceil(panels / across)
        wide, most = max(width / across - _BESIDE, 1), max(height / rows - _ABOVE, 1)
        tall = min(max(area / wide, wide / _EASY_ASPECT), most)
        cost = max(0.0, math.log(min(area, width * height) / (wide * tall)))
        cost += _PAPER_COST * math.log(rows * (tall + _ABOVE))
        cost += _OBLONG_COST * math.log(wide / tall) ** 2 + _EMPTY_COST * (rows * across - panels)
        options.append((cost, wide, tall))
    return min(options)[1:]
