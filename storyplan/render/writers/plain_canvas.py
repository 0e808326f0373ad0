"""As much of aggdraw's interface as `raster` uses, in numpy, for machines with no aggdraw wheel.

A shape is cut by level lines, several to a pixel. The stretches of each line that have a winding
number are added up into each pixel's coverage, in integers, so a patch equals the whole.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image

Floats = NDArray[np.float64]
_LINES = 16  # to a pixel: more are smoother along level edges, and slower
_STEPS = 16  # of a pixel's width, in which a stretch starts and ends
_JOIN = np.array([(np.cos(a), -np.sin(a)) for a in np.linspace(0, 2 * np.pi, 8, endpoint=False)])


class Brush(NamedTuple):
    color: tuple[int, int, int]
    opacity: int = 255


class Pen(NamedTuple):
    color: tuple[int, int, int]
    width: float
    opacity: int = 255


class Path:
    def __init__(self) -> None:
        self.parts: list[list[tuple[float, float]]] = []

    def moveto(self, x: float, y: float) -> None:
        self.parts.append([(x, y)])

    def lineto(self, x: float, y: float) -> None:
        self.parts[-1].append((x, y))

    def close(self) -> None:
        self.parts[-1].append(self.parts[-1][0])


class Draw:
    def __init__(self, mode: str, size: tuple[int, int], color: tuple[int, ...]) -> None:
        self._image = Image.new(mode, size, color)
        self._left = self._top = 0

    def settransform(self, offset: tuple[int, int]) -> None:
        self._left, self._top = -offset[0], -offset[1]

    def tobytes(self) -> bytes:
        return self._image.tobytes()

    def line(self, values: Sequence[float], pen: Pen) -> None:
        self._paint([np.reshape(values, (-1, 2))], (0, 0), (pen,))

    def polygon(self, values: Sequence[float], *tools: Brush | Pen) -> None:
        self._paint([np.reshape([*values, *values[:2]], (-1, 2))], (0, 0), tools)

    def symbol(self, places: Sequence[float], path: Path, *tools: Brush | Pen) -> None:
        self._paint([np.array(part) for part in path.parts], places, tools)

    def _paint(
        self, parts: list[Floats], places: Sequence[float], tools: Sequence[Brush | Pen]
    ) -> None:
        offsets = np.reshape(places, (-1, 1, 1, 2))
        for tool in tools:
            if isinstance(tool, Brush):
                sides = [np.stack([part[:-1], part[1:]], axis=1) for part in parts]
            else:
                sides = [_stroked(part, tool.width) for part in parts if tool.opacity]
            if sides:
                self._fill((np.concatenate(sides) + offsets).reshape(-1, 4), tool)

    def _fill(self, sides: Floats, tool: Brush | Pen) -> None:
        width, height = self._image.size
        lines, xs, turns = _cuts(sides, self._top * _LINES, (self._top + height) * _LINES)
        if not len(lines):
            return
        inside = np.cumsum(turns) != 0
        signs = np.diff(inside.astype(np.int64), prepend=0)
        rows = lines // _LINES - self._top
        columns, rest = np.divmod(np.clip(xs - self._left * _STEPS, 0, width * _STEPS), _STEPS)
        left, top = int(columns.min()), int(rows[0])
        across, down = int(columns.max()) - left + 2, int(rows[-1]) - top + 1
        cells = (rows - top) * across + columns - left
        weights = np.concatenate([signs * (_STEPS - rest), signs * rest])
        changes = np.bincount(np.concatenate([cells, cells + 1]), weights, across * down)
        covered = changes.astype(np.int32).cumsum(dtype=np.int32) * tool.opacity
        mask = (covered // (_LINES * _STEPS)).astype(np.uint8).reshape(down, across)
        self._image.paste((*tool.color, 255), (left, top), Image.fromarray(mask))


def _cuts(sides: Floats, first: int, end: int) -> tuple[NDArray[np.int64], ...]:
    """Where the sides cut the level lines from `first` to before `end`, in reading order: the
    line, the x in steps, and the change of the winding number."""
    x0, y0, x1, y1 = (sides * (_STEPS, _LINES, _STEPS, _LINES)).T
    starts, ends = (np.clip(np.ceil(y - 0.5), first, end).astype(np.int64) for y in (y0, y1))
    counts = abs(ends - starts)
    side = np.repeat(np.arange(len(sides)), counts)
    lines = np.arange(len(side)) + (np.minimum(starts, ends) - counts.cumsum() + counts)[side]
    share = (lines + 0.5 - y0[side]) / (y1 - y0)[side]
    xs = np.rint(x0[side] + share * (x1 - x0)[side]).astype(np.int64)
    order = np.lexsort((xs, lines))
    return lines[order], xs[order], np.sign(ends - starts)[side][order]


def _stroked(points: Floats, width: float) -> Floats:
    """The sides of a rectangle on each segment and of a disc on each join, all turning one way."""
    starts, ends = points[:-1], points[1:]
    along = ends - starts
    normal = along[:, ::-1] * (-1, 1) * (width / 2 / np.maximum(np.hypot(*along.T), 1e-9))[:, None]
    bars = np.stack([starts + normal, ends + normal, ends - normal, starts - normal], axis=1)
    joins = starts if (points[0] == points[-1]).all() else starts[1:]
    rings = (bars, joins[:, None] + _JOIN * width / 2)
    return np.concatenate(
        [np.stack([ring, np.roll(ring, -1, axis=1)], axis=2).reshape(-1, 2, 2) for ring in rings]
    )
