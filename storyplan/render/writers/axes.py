"""A picture as matplotlib's patches and texts, in data coordinates that are the picture's own."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.patheffects import Normal, Stroke

from storyplan.render.outlines import Command, box_path, placed, polyline
from storyplan.render.picture import (
    ALIGNMENTS,
    BoxShape,
    Dots,
    Line,
    Mark,
    Paint,
    Picture,
    Shape,
    Text,
    VertexShape,
    shapes_of,
)
from storyplan.render.text.fonts import typeface
from storyplan.render.text.typesetting import Run

_CODES = {"M": [Path.MOVETO], "L": [Path.LINETO], "C": [Path.CURVE4] * 3, "Z": [Path.CLOSEPOLY]}
_LAYER = 1  # for all alike, so they are painted in the order given, under the user's own lines


def draw(picture: Picture, ax: Axes) -> Axes:
    """A vertex's artists have its id as their `gid`."""
    painter = _AxesPainter(picture, ax)
    ax.add_artist(painter)
    if picture.background != "#ffffff":
        width, height, paint = (
            picture.width,
            picture.height,
            Paint("background", picture.background),
        )
        painter.add(BoxShape(width / 2, height / 2, width, height, paint))
    for element in picture.elements():
        for shape in shapes_of(element):
            painter.add(shape, element.id if isinstance(element, VertexShape) else None)
    ax.set(xlim=(0, picture.width), ylim=(picture.height, 0), aspect="equal")
    ax.set_axis_off()
    painter.rescale()
    return ax


class _AxesPainter(Artist):
    """Adds shapes to axes. Drawn before them, it keeps their lines and letters, which matplotlib
    measures in points, in scale with the drawing when the axes are resized or zoomed."""

    def __init__(self, picture: Picture, ax: Axes) -> None:
        super().__init__()
        self.set(zorder=_LAYER, in_layout=False)
        self._ax, self._font = ax, picture.font
        self._patches: list[PathPatch] = []
        self._texts: list[tuple[Any, float, Paint]] = []
        self._scale = 1.0  # points to a unit, as last applied

    def draw(self, renderer: Any) -> None:
        self.rescale()

    def rescale(self) -> None:
        ax = self._ax
        (left, _), (right, _) = ax.transData.transform([(0, 0), (1, 0)])
        scale = abs(right - left) * 72 / ax.figure.dpi
        if scale == self._scale or not scale:
            return
        for patch in self._patches:
            patch.set_linewidth(patch.get_linewidth() * scale / self._scale)
        for text, size, paint in self._texts:
            text.set_fontsize(size * scale)
            text.set_path_effects(_rim(paint, scale))
        self._scale = scale

    def add(self, shape: Shape, name: str | None = None) -> None:
        if isinstance(shape, Text):
            self._text(shape, name)
        elif isinstance(shape, BoxShape):
            self._patch(shape.path(), shape.ink, name)
            self._patch(shape.lid(), shape.paint._replace(fill=None), name)
        else:
            self._patch(_outline(shape), shape.paint, name)

    def _patch(self, path: list[Command], paint: Paint, name: str | None) -> None:
        if not path:
            return
        dashed = paint.dash and paint.width
        patch = PathPatch(
            _path(path),
            facecolor=paint.fill or "none",
            edgecolor=paint.stroke or "none",
            linewidth=paint.width,
            linestyle=(0, [length / paint.width for length in paint.dash]) if dashed else "-",
            capstyle="butt" if dashed else "round",
            joinstyle="round",
            snap=False,
            zorder=_LAYER,
            gid=name,
            in_layout=False,
        )
        self._ax.add_artist(patch)  # unlike add_patch, this does not search each curve for limits
        self._patches.append(patch)

    def _text(self, text: Text, name: str | None) -> None:
        face, size, paint = typeface(self._font), text.size, text.paint
        for line, y in text.baselines() if paint.fill else ():
            setting = face.setting(line)
            x = text.x - ALIGNMENTS[text.align] * setting.width * size
            for run in setting.runs:
                self._run(run, x + run.x * size, y + run.y * size, run.scale * size, paint, name)
            for rule in setting.rules:
                path = placed(polyline(rule, closed=True), x, y, size)
                self._patch(path, Paint(paint.role, paint.fill), name)

    def _run(
        self, run: Run, x: float, y: float, size: float, paint: Paint, name: str | None
    ) -> None:
        face = typeface(self._font)
        if not face.needs_no_shaping(run.text):  # other scripts come as outlines
            self._patch(placed(face.run_outline(run), x, y, size), Paint("", paint.fill), name)
            return
        if self._font:
            font = FontProperties(fname=self._font, size=size)
        else:  # matplotlib has the whole family
            font = FontProperties(family=["DejaVu Sans"], size=size)
            font.set_style("oblique" if run.italic else "normal")
            font.set_weight("bold" if run.bold else "normal")
        text = self._ax.text(
            x + face.width(run.text) * size / 2,
            y,
            run.text,
            color=paint.fill,
            fontproperties=font,
            horizontalalignment="center",
            verticalalignment="baseline",
            parse_math=False,
            usetex=False,
            path_effects=_rim(paint, 1),
            clip_on=True,
            zorder=_LAYER,
            gid=name,
            in_layout=False,
        )
        self._texts.append((text, size, paint))


def _rim(paint: Paint, scale: float) -> list[Any]:
    if not paint.stroke:
        return []
    return [Stroke(linewidth=paint.width * scale, foreground=paint.stroke), Normal()]


def _outline(shape: Mark | Line | Dots) -> list[Command]:
    if isinstance(shape, Line):
        return polyline(shape.points, shape.closed)
    if isinstance(shape, Mark) and shape.outline != "circle":
        return polyline(shape.corners(), closed=True)
    circle = box_path("ellipse", 2 * shape.radius, 2 * shape.radius, 0)
    centres = shape.points if isinstance(shape, Dots) else [(shape.x, shape.y)]
    return [step for x, y in centres for step in placed(circle, x, y)]


def _path(commands: Iterable[Command]) -> Path:
    points: list[tuple[float, float]] = []
    codes = []
    for op, *values in commands:
        points += list(zip(values[::2], values[1::2], strict=True)) or points[-1:]
        codes += _CODES[op]
    return Path(points, codes)
