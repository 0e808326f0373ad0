"""MP4 (H.264), with imageio and PyAV, one frame at a time."""

from fractions import Fraction
from pathlib import Path
from typing import Any

import imageio.v3 as iio
import numpy as np
from numpy.typing import NDArray
from PIL import Image

from storyplan.render.pages.animation import Animation
from storyplan.render.writers.screen import frames

_TICK = 200  # ms; some players stall on a video that is much slower
_MOST_REPEATS = 50
# The bytes would depend on the number of threads and on the processor.
_ENCODING = {"preset": "veryfast", "crf": "18", "threads": "1", "x264-params": "cpu-independent=1"}
# Without tags, a player guesses the colour space from the picture's size, and colours shift.
_COLOR_TAGS = {
    "colorspace": "bt709",
    "color_primaries": "bt709",
    "color_trc": "iec61966-2-1",  # sRGB's
    "color_range": "tv",
}
# BT.709: each row makes one of Y, Cb and Cr from red, green, blue and 1.
_TO_YUV = (
    0.18259, 0.61423, 0.06201, 16,
    -0.10064, -0.33857, 0.43922, 128,
    0.43922, -0.39894, -0.04027, 128,
)  # fmt: skip


def write(animation: Animation, path: Path) -> None:
    # A video has one rate, so a picture is repeated for as long as it stays.
    durations = animation.durations()
    repeats = round(animation.delay / min(_TICK, *durations))
    tick = Fraction(animation.delay, min(max(1, repeats), _MOST_REPEATS))
    opener: Any = iio.imopen  # its types know nothing of the container's options
    with opener(path, "w", plugin="pyav", options={"movflags": "+faststart"}) as video:
        video.init_video_stream("libx264", fps=float(1000 / tick), pixel_format="yuv420p")
        video._video_stream.options = _ENCODING | _COLOR_TAGS  # imageio has no argument for these
        elapsed = written = 0
        for pixels, duration in zip(frames(animation, "MP4"), durations, strict=True):
            elapsed += duration
            planes = _yuv(pixels)
            while written < round(elapsed / tick):
                video.write_frame(planes, pixel_format="yuv444p")
                written += 1


def _yuv(pixels: NDArray[np.uint8]) -> NDArray[np.uint8]:
    """The three planes. Which matrix PyAV would use depends on its version."""
    planes = np.array(Image.fromarray(pixels).convert("RGB").convert("RGB", _TO_YUV).split())
    # The colour planes are stored at half the resolution, so both sides must be even.
    down, across = (side % 2 for side in pixels.shape[:2])
    return np.pad(planes, [(0, 0), (0, down), (0, across)], "edge") if down or across else planes
