"""MP4 (H.264), with imageio and PyAV, one frame at a time."""

from fractions import Fraction
from pathlib import Path
from typing import Any

import imageio.v3 as iio
import numpy as np

from storyplan.render.pages.animation import Animation
from storyplan.render.writers.screen import frames

_TICK = 200  # ms; some players stall on a video that is much slower
_MOST_REPEATS = 40
# The bytes would depend on the number of threads and on the processor.
_ENCODING = {"preset": "veryfast", "crf": "18", "threads": "1", "x264-params": "cpu-independent=1"}


def write(animation: Animation, path: Path) -> None:
    # A video has one rate, so a picture is repeated for as long as it stays.
    repeats = round(animation.delay / (animation.fades[0] if animation.fades else _TICK))
    tick = Fraction(animation.delay, min(max(1, repeats), _MOST_REPEATS))
    opener: Any = iio.imopen  # its types know nothing of the container's options
    with opener(path, "w", plugin="pyav", options={"movflags": "+faststart"}) as video:
        video.init_video_stream("libx264", fps=float(1000 / tick), pixel_format="yuv420p")
        video._video_stream.options = dict(_ENCODING)  # imageio has no argument for these
        elapsed = written = 0
        for pixels, duration in zip(frames(animation, "MP4"), animation.durations(), strict=True):
            elapsed += duration
            # The colour planes have half the resolution, so both sides must be even.
            odd = [(0, side % 2) for side in pixels.shape[:2]]
            even = np.pad(pixels, [*odd, (0, 0)], mode="edge")
            while written < round(elapsed / tick):
                video.write_frame(even, pixel_format="rgba")
                written += 1
