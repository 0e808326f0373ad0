"""GIF, streamed: one palette, and for each picture only the pixels that changed.

Pillow compresses each rectangle. Its own writer is not used, since that holds every frame.
"""

from __future__ import annotations

import struct
from functools import partial
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from storyplan.parallel import in_runs
from storyplan.render.pages.animation import Animation
from storyplan.render.picture import SIGNATURE
from storyplan.render.writers.palette import UNCHANGED, Palette
from storyplan.render.writers.raster import PixelBox
from storyplan.render.writers.screen import Patch, Screen, region, union

_LONG = 100  # pictures; beyond that, the file's size matters more than the smoothest edges
_LEAVE_IN_PLACE = 4
_SEE_THROUGH = 1
_FOR_EVER = b"!\xff\x0bNETSCAPE2.0\x03\x01\x00\x00\x00"


def write(animation: Animation, path: Path, jobs: int | None = 1) -> None:
    palette = Palette(animation.colors, coarse=animation.count > _LONG and not animation.fades)
    first = animation.picture(0)
    with path.open("wb") as file:
        size = struct.pack("<HH", round(first.width), round(first.height))
        file.write(b"GIF89a" + size + bytes([0xF0 | palette.bits - 1, 1, 0]) + palette.table())
        if not animation.once:
            file.write(_FOR_EVER)
        file.write(b"!\xfe" + bytes([len(SIGNATURE)]) + SIGNATURE.encode() + b"\0")
        file.writelines(in_runs(partial(_run, animation, palette), animation.count, jobs, "GIF"))
        file.write(b";")


def _run(animation: Animation, palette: Palette, indices: range) -> bytes:
    """The frames of some consecutive pictures. They depend only on the picture before them."""
    screen = Screen(animation.picture(max(indices[0] - 1, 0)))
    shown = palette.indices(screen.pixels)
    frames = []
    for index in indices:
        if index == 0:
            frames.append(_frame(shown, screen.box, animation.stay(0), palette.bits))
            continue
        moves = screen.show(animation.picture(index), len(animation.fades))
        for patches, duration in zip(moves, (*animation.fades, animation.stay(index)), strict=True):
            frames.append(_frame(*_changes(shown, patches, palette), duration, palette.bits))
    return b"".join(frames)


def _changes(
    shown: NDArray[np.uint8], patches: list[Patch], palette: Palette
) -> tuple[NDArray[np.uint8], PixelBox]:
    """Bring `shown` up to date, and return the rectangle that does the same in a viewer."""
    left, top, right, bottom = whole = union([box for box, _ in patches] or [(0, 0, 1, 1)])
    changes = np.zeros((bottom - top, right - left), dtype=np.uint8)
    for box, pixels in patches:
        old, new = shown[region(box)], palette.indices(pixels)
        inside = (box[0] - left, box[1] - top, box[2] - left, box[3] - top)
        np.copyto(changes[region(inside)], new, where=old != new)
        old[:] = new
    return changes, whole


def _frame(indices: NDArray[np.uint8], box: PixelBox, duration: int, bits: int) -> bytes:
    image = Image.fromarray(indices)
    used = image.getbbox() or (0, 0, 1, 1)
    image = image.crop(used)
    flags = _LEAVE_IN_PLACE | (0 if indices.all() else _SEE_THROUGH)
    timing = struct.pack("<3sBHBx", b"!\xf9\x04", flags, round(duration / 10), UNCHANGED)
    place = struct.pack("<c4HxB", b",", box[0] + used[0], box[1] + used[1], *image.size, bits)
    return timing + place + image.tobytes("gif", "L", bits) + b"\0"
