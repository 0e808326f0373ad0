"""The options that say how pictures look."""

import functools
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Annotated

from storyplan.cli.options import option
from storyplan.render.style import PAPERS, THEMES, Style

_picture = functools.partial(option, rich_help_panel="Pictures")

Label = Annotated[
    str | None, _picture("--label", "ATTR", "The vertex attribute to show, or 'id' or 'none'.")
]
Font = Annotated[Path | None, _picture("--font", "FILE", "A TrueType font for the labels.")]


@dataclass
class PictureOptions:
    size: Annotated[str | None, _picture("--size", "WxH", "The size in pixels.")] = None
    paper: Annotated[
        str | None, _picture("--paper", "NAME", f"Fit a print width: {', '.join(PAPERS)}.")
    ] = None
    columns: Annotated[int | None, _picture("--columns", "N", "Panels in a row of a sheet.")] = None
    by: Annotated[
        str | None, _picture("--by", "step|scene", "What one panel or animation picture holds.")
    ] = None
    slides: Annotated[
        bool, _picture("--slides", None, "One PDF page, or one beamer overlay, a step.")
    ] = False
    dpi: Annotated[int | None, _picture("--dpi", "N", "The resolution of a PNG.")] = None
    delay: Annotated[int | None, _picture("--delay", "MS", "How long each picture shows.")] = None
    fade: Annotated[int, _picture("--fade", "MS", "Blend each picture into the next.")] = 0
    once: Annotated[bool, _picture("--once", None, "Play once, without looping.")] = False
    theme: Annotated[
        str, _picture("--theme", "NAME|FILE", f"{', '.join(THEMES)}, or a TOML file.")
    ] = "light"
    label: Label = None
    color_by: Annotated[
        str | None, _picture("--color-by", "ATTR", "Colour the vertices by an attribute.")
    ] = None
    size_by: Annotated[
        str | None, _picture("--size-by", "ATTR", "Size the vertices by a number.")
    ] = None
    edge_label: Annotated[
        str | None, _picture("--edge-label", "ATTR", "The edge attribute to show, or 'none'.")
    ] = None
    edge_color_by: Annotated[
        str | None, _picture("--edge-color-by", "ATTR", "Colour the edges by an attribute.")
    ] = None
    width_by: Annotated[
        str | None, _picture("--width-by", "ATTR", "Widen the edges by a number.")
    ] = None
    highlight: Annotated[
        list[str] | None,
        _picture("--highlight", "ID|ID,ID", "Mark a vertex or an edge; may be repeated."),
    ] = None
    title: Annotated[str | None, _picture("--title", "TEXT", "The figure's title.")] = None
    caption: Annotated[
        list[str] | None, _picture("--caption", "TEXT", "A panel's caption; give one a panel.")
    ] = None
    bare: Annotated[
        bool | None, _picture("--bare/--no-bare", None, "No title, legend or progress bar.")
    ] = None
    math: Annotated[
        bool | None, _picture("--math/--no-math", None, "Set $v_{i+1}$ as mathematics.")
    ] = None
    overview: Annotated[
        bool | None, _picture("--overview/--no-overview", None, "Begin with the whole drawing.")
    ] = None
    crop: Annotated[
        bool | None, _picture("--crop/--no-crop", None, "Cut each panel to what it shows.")
    ] = None
    rotate: Annotated[
        str | None, _picture("--rotate", "0|90|auto", "Turn the drawing; auto by default.")
    ] = None
    font: Font = None
    font_size: Annotated[
        float | None, _picture("--font-size", "N", "Of labels: pt on paper, else pixels.")
    ] = None
    legend: Annotated[
        bool, _picture("--legend/--no-legend", None, "Say what the marks mean; on by default.")
    ] = True

    def style(self, jobs: int | None) -> Style:
        return Style(**asdict(self), jobs=jobs)
