"""TikZ that a person can edit, as a sheet or as beamer overlays.

The file compiles on its own and can be `\\input`: it opens a document only if none is open.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby

from storyplan.render.picture import SIGNATURE, Panel, Picture, VertexShape
from storyplan.render.writers.latex import number
from storyplan.render.writers.layers import layered, spell
from storyplan.render.writers.tikz_edges import pair
from storyplan.render.writers.tikz_paths import Figure, TikzPath
from storyplan.render.writers.tikz_syntax import remark

_HEAD = rf"""% {SIGNATURE}. Compile this file with pdflatex, or \input it in a document
% that loads tikz. Change a style to restyle, and a coordinate to move a vertex throughout.
% Coordinates are named after the vertices. Lengths are in bp, and y grows downwards.
"""
# The two commands differ until a class is loaded.
_OPEN = r"""\ifx\usepackage\RequirePackage \let\storyplanend\relax \else
%s
  \def\storyplanend{\end{document}}
  \begin{document}
\fi
\begingroup"""
_ARTICLE = r"""  \documentclass{article}
  \usepackage{amsmath,amssymb,tikz}
  \usepackage[papersize={%sbp,%sbp},margin=2bp]{geometry}
  \pagestyle{empty}"""
_BEAMER = r"""  \documentclass[aspectratio=169]{beamer}
  \usepackage{lmodern,tikz}
  \setbeamertemplate{navigation symbols}{}
  \definecolor{storyslide}{HTML}{%s}
  \setbeamercolor{background canvas}{bg=storyslide}"""
_CLOSE = ("\\endgroup", "\\storyplanend", "")


def sheet(pages: Sequence[Picture]) -> str:
    """One tikzpicture a page."""
    pages = list(pages)
    figure = Figure(pages[0].font, (v for page in pages for v in _vertices(page.panels)))
    panels = sorted((p for page in pages for p in page.panels), key=lambda p: not p.overview)
    usual = list(_vertices(panels))
    body = [part for i, page in enumerate(pages) for part in _page(figure, page, i, usual)]
    width, height = max(page.width for page in pages), max(page.height for page in pages)
    return _file(_ARTICLE % (number(width + 5), number(height + 5)), figure, body)


def overlays(pictures: Iterable[Picture]) -> str:
    """One beamer frame, with an overlay for each picture."""
    picture, count, elements = layered(pictures, split_dots=False)
    # Of a vertex's places in a cropped story or an overview, the one seen longest gets the name.
    by_time = sorted(elements, key=lambda found: sum(end - start + 1 for start, end in found[1]))
    vertices = [element for element, _ in by_time if isinstance(element, VertexShape)]
    figure = Figure(picture.font, vertices)
    body: list[str | TikzPath] = [
        f"\\begin{{frame}}<1-{count}>[plain]",
        f"\\only<{count}>{{}}\\makebox[\\textwidth]{{%",
        *_begin(figure, picture),
        *figure.coordinates(vertices),
    ]
    for runs, group in groupby(elements, key=lambda pair: pair[1]):
        paths = [path for element, _ in group for path in figure.paths(element)]
        always = runs == ((1, count),)
        body += paths if always else [f"  \\only<{spell(runs, ',')}>{{", *paths, "  }"]
    body += ["\\end{tikzpicture}}", "\\end{frame}"]
    return _file(_BEAMER % picture.background[1:].upper(), figure, body)


def _vertices(panels: Iterable[Panel]) -> Iterator[VertexShape]:
    return (vertex for panel in panels for vertex in panel.vertices)


def _page(
    figure: Figure, page: Picture, index: int, usual: list[VertexShape]
) -> Iterator[str | TikzPath]:
    yield "\\par\\noindent%" if index else "\\noindent%"
    yield from _begin(figure, page)
    if index == 0:
        yield from figure.coordinates(usual)
    for panel in page.panels:
        steps = spell(((panel.first_step, panel.last_step),), "")
        yield f"  {remark(panel.caption or ('Overview' if panel.overview else f'Steps {steps}'))}"
        if all(map(figure.origin, panel.vertices)):
            yield from _panel(figure, panel)
            continue
        yield from figure.coordinates(panel.vertices, "overview " if panel.overview else "panel ")
        yield from _panel(figure, panel)
        figure.coordinates(usual)
    for name, shapes in (("Title", page.heading), ("Legend", page.legend)):
        if shapes:
            yield f"  % {name}"
            yield from (path for shape in shapes for path in figure.paths(shape))
    yield "\\end{tikzpicture}%"


def _panel(figure: Figure, panel: Panel) -> Iterator[str | TikzPath]:
    *drawing, captions = panel.strata()
    scopes = {(panel.x + panel.shift[0], panel.y + panel.shift[1]): list(chain(*drawing))}
    scopes.setdefault((panel.x, panel.y), []).extend(captions)
    for origin, elements in scopes.items():
        # Unlike a plain shift, a shift of the canvas takes named coordinates along.
        yield f"  \\begin{{scope}}[transform canvas={{shift={{{pair(*origin)}}}}}]"
        yield from (path for element in elements for path in figure.paths(element))
        yield "  \\end{scope}"


def _begin(figure: Figure, picture: Picture) -> Iterator[str | TikzPath]:
    yield "\\begin{tikzpicture}[story]"
    yield f"  \\useasboundingbox (0,0) rectangle {pair(picture.width, picture.height)};"
    if picture.background != "#ffffff":
        yield figure.background(picture)


def _file(preamble: str, figure: Figure, body: Sequence[str | TikzPath]) -> str:
    definitions = list(figure.definitions(part for part in body if isinstance(part, TikzPath)))
    lines = (part if isinstance(part, str) else f"    {figure.source(part)}" for part in body)
    return "\n".join((_HEAD + _OPEN % preamble, *definitions, *lines, *_CLOSE))
