"""MP4 (H.264), with imageio and PyAV, one frame at a time."""

from fractions import Fraction
from pathlib import Path

import imageio.v3 as iio
import numpy as np
from imageio.plugins.pyav import PyAVPlugin

from storyplan.render.movie import Movie
from storyplan.render.writers.screen import frames

_TICK = 200  # ms; some players stall on a video that is much slower
_MOST_REPEATS = 40


class _Video(PyAVPlugin):
    def start(self, rate: float) -> None:
        self.init_video_stream("libx264", fps=rate, pixel_format="yuv420p")
        # imageio has no argument for these. The bytes depend on the number of threads.
        self._video_stream.options = {"preset": "veryfast", "crf": "18", "threads": "1"}


def write(movie: Movie, path: Path) -> None:
    # A video has one rate, so a picture is repeated for as long as it stays.
    repeats = round(movie.delay / (movie.fades[0] if movie.fades else _TICK))
    tick = Fraction(movie.delay, min(max(1, repeats), _MOST_REPEATS))
    with iio.imopen(path, "w", plugin=_Video, options={"movflags": "+faststart"}) as video:
        video.start(float(1000 / tick))
        elapsed = written = 0
        for pixels, duration in zip(frames(movie, "MP4"), movie.durations(), strict=True):
            elapsed += duration
            # The colour planes have half the resolution, so both sides must be even.
            odd = [(0, side % 2) for side in pixels.shape[:2]]
            even = np.pad(pixels, [*odd, (0, 0)], mode="edge")
            while written < round(elapsed / tick):
                video.write_frame(even, pixel_format="rgba")
                written += 1
