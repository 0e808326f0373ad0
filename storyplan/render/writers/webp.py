"""Lossless animated WebP, one frame at a time.

This goes straight to Pillow, imageio's back end, since imageio would gather every frame first.
"""

from collections.abc import Iterator
from pathlib import Path

from PIL import Image

from storyplan.render.pages.animation import Animation
from storyplan.render.writers.raster import Pixels
from storyplan.render.writers.screen import frames


def write(animation: Animation, path: Path) -> None:
    encoded = _LazyImage(frames(animation, "WebP"), len(animation.durations()))
    encoded.save(
        path,
        "WEBP",
        save_all=True,
        duration=animation.durations(),
        loop=int(animation.once),
        lossless=True,
        quality=25,  # when lossless, this is effort
        method=1,
        kmin=0,
        kmax=0,  # no key frames: each holds only what changed
    )


class _LazyImage(Image.Image):
    """Paints to Pillow like an encoded on disk, but paints each frame when it is sought."""

    def __init__(self, pixels: Iterator[Pixels], count: int) -> None:
        super().__init__()
        self.n_frames, self._frames, self._at = count, pixels, -1
        self.seek(0)

    def tell(self) -> int:
        return self._at

    def seek(self, frame: int) -> None:
        if frame > self._at:
            image = Image.fromarray(next(self._frames)).convert("RGB")
            self.im, self._mode, self._size, self._at = image.im, image.mode, image.size, frame
