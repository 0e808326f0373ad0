"""WebP and MP4. Both take one frame at a time, so memory does not grow with the story."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

import numpy as np
from PIL import Image

from storyplan.progress import report
from storyplan.render.movie import Movie
from storyplan.render.writers.raster import Pixels
from storyplan.render.writers.screen import Screen

_MOST_REPEATS = 40
# One thread, since the bytes depend on their number. The index goes first, for streaming.
_ENCODING = {"preset": "veryfast", "crf": "18", "threads": "1", "movflags": "+faststart"}


def write_webp(movie: Movie, path: Path) -> None:
    # imageio would gather all frames before it passed them to Pillow, its back end.
    frames = _Frames(_pixels(movie, "WebP"), len(movie.durations()))
    frames.save(
        path,
        "WEBP",
        save_all=True,
        duration=movie.durations(),
        loop=int(movie.once),
        lossless=True,
        quality=25,  # when lossless, this is effort
        method=1,
        kmin=0,
        kmax=0,  # no key frames: each holds only what changed
    )


def write_mp4(movie: Movie, path: Path) -> None:
    import imageio.v3 as iio

    # A video has one rate, so a picture is repeated for as long as it stays.
    tick = Fraction(movie.fades[0] if movie.fades else 200)
    tick = Fraction(movie.delay, min(max(1, round(movie.delay / tick)), _MOST_REPEATS))
    with iio.imopen(path, "w", plugin="pyav", options=_ENCODING) as video:
        video.init_video_stream("libx264", fps=float(1000 / tick), pixel_format="yuv420p")
        elapsed = written = 0
        for pixels, duration in zip(_pixels(movie, "MP4"), movie.durations(), strict=True):
            elapsed += duration
            # The colour planes have half the resolution, so both sides must be even.
            odd = [(0, side % 2) for side in pixels.shape[:2]]
            even = np.pad(pixels, [*odd, (0, 0)], mode="edge")
            while written < round(elapsed / tick):
                video.write_frame(even, pixel_format="rgba")
                written += 1


def _pixels(movie: Movie, task: str) -> Iterator[Pixels]:
    screen = Screen(movie.picture(0))
    yield screen.pixels
    for index in range(1, movie.count):
        for _ in screen.show(movie.picture(index), len(movie.fades)):
            yield screen.pixels
        report(task, index + 1, movie.count)


class _Frames(Image.Image):
    """Looks to Pillow like an animation on disk, but paints each frame when it is sought."""

    def __init__(self, frames: Iterator[Pixels], count: int) -> None:
        super().__init__()
        self.n_frames, self._frames, self._at = count, frames, -1
        self.seek(0)

    def tell(self) -> int:
        return self._at

    def seek(self, frame: int) -> None:
        if frame > self._at:
            image = Image.fromarray(next(self._frames)).convert("RGB")
            self.im, self._mode, self._size, self._at = image.im, image.mode, image.size, frame
