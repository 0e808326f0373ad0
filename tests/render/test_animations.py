import io
import tracemalloc

import imageio.v3 as iio
import numpy as np
import pytest
import resvg_py
from PIL import Image, ImageSequence

from storyplan.errors import InputError
from storyplan.render.pages.sequence import PictureSequence
from storyplan.render.save import save
from storyplan.render.style import Style
from storyplan.render.style.colors import rgb
from storyplan.render.text.fonts import BUNDLED
from storyplan.render.writers import svg
from storyplan.render.writers.raster import Painter

SMALL = (400, 300)


def read(path):
    with Image.open(path) as animation:
        frames = [
            (np.array(frame.convert("RGB"), dtype=int), frame.info["duration"])
            for frame in ImageSequence.Iterator(animation)
        ]
        return *zip(*frames, strict=True), animation.info.get("loop")


def painted(picture):
    return Painter(picture).paint(picture.shapes())[..., :3].astype(int)


@pytest.mark.parametrize(("extension", "played_once"), [(".gif", None), (".webp", 1)])
def test_timing_size_and_looping_are_as_asked(grid, tmp_path, extension, played_once):
    path = tmp_path / f"story{extension}"
    save(grid(), path, Style(size=SMALL, delay=250))
    frames, durations, loop = read(path)
    assert durations[:-1] == (250,) * 19
    assert durations[-1] >= 1500
    assert {frame.shape for frame in frames} == {(300, 400, 3)}
    assert loop == 0
    save(grid(), path, Style(size=SMALL, once=True))
    assert read(path)[2] == played_once


@pytest.mark.parametrize("theme", ["light", "dark"])
@pytest.mark.parametrize("fade", [0, 100])
def test_each_gif_frame_is_its_picture_with_no_trace_of_earlier_ones(grid, tmp_path, theme, fade):
    labels = ["Ångström jig", "x", "a longer name, wrapped"]
    plan = grid(13, 4, labels, arrow="forward", attributes=lambda i: {"kind": i % 5})
    style = Style(size=(640, 300), theme=theme, color_by="kind", fade=fade, overview=False)
    frames, _, _ = read(*save(plan, tmp_path / "story.gif", style))
    for frame, picture in zip(
        frames[:: 3 if fade else 1], PictureSequence(plan, style), strict=True
    ):
        expected = painted(picture)
        empty = (expected == rgb(picture.background)).all(axis=2)
        assert (frame[empty] == rgb(picture.background)).all()
        assert abs(frame - expected).max() < 60


def test_webp_is_lossless(grid, tmp_path):
    plan, style = grid(), Style(size=SMALL, overview=False)
    frames, _, _ = read(*save(plan, tmp_path / "story.webp", style))
    for frame, picture in zip(frames, PictureSequence(plan, style), strict=True):
        # A repainted patch rounds its smoothed edges a little differently from a whole picture.
        assert abs(frame - painted(picture)).max() <= 4


def test_a_fade_passes_through_blends_and_takes_the_time_asked(grid, tmp_path):
    style = Style(size=SMALL, delay=300, fade=160)
    frames, durations, _ = read(*save(grid(2, 2), tmp_path / "story.webp", style))
    assert len(frames) == 4 + 3 * 3
    assert (durations[0], sum(durations[1:4]), durations[4]) == (300, 160, 300)
    assert abs(frames[2] - (frames[0] + frames[4]) / 2).max() <= 1


def test_an_animation_can_go_by_scene(grid, tmp_path):
    frames, _, _ = read(*save(grid(scenes=4), tmp_path / "story.gif", Style(by="scene")))
    assert len(frames) == 4


def test_mp4_lasts_as_long_as_the_story_even_at_an_odd_size(grid, tmp_path):
    plan, style = grid(3, 2), Style(size=(401, 301), delay=400)
    (path,) = save(plan, tmp_path / "story.mp4", style)
    sequence, frames = PictureSequence(plan, style), iio.imread(path, plugin="pyav")
    seconds = len(frames) / iio.immeta(path, plugin="pyav")["fps"]
    assert seconds == pytest.approx((5 * 400 + sequence.hold) / 1000, abs=0.15)
    misses = [abs(frames[-1][:301, :401] - painted(picture)).mean() for picture in sequence]
    assert np.argmin(misses) == 5


def test_a_gifs_memory_does_not_grow_with_its_frames(grid, tmp_path):
    def peak(plan, fade):
        tracemalloc.start()
        save(plan, tmp_path / "story.gif", Style(size=SMALL, fade=fade, jobs=1))
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most

    few, many = peak(grid(), 50), peak(grid(), 1000)  # 39 frames and 400
    assert many - few < 10 * SMALL[0] * SMALL[1] * 4


def test_the_bytes_do_not_depend_on_jobs(grid, tmp_path):
    plan = grid(25, 8)
    for name in ("story.gif", "{}.svg"):
        one, two = (save(plan, tmp_path / str(n) / name, Style(jobs=n, size=SMALL)) for n in (1, 2))
        assert [file.read_bytes() for file in one] == [file.read_bytes() for file in two]


def test_svg_and_pixels_agree(grid):
    shapes = ("circle", "square", "diamond", "triangle", "hexagon")
    labels = ["12", "a name that wraps twice over", "Озеро", "שלום (א) עולם", "7", "b"]
    plan = grid(labels=labels, arrow="both", attributes=lambda i: {"shape": shapes[i % 5]})
    picture = PictureSequence(plan, Style())[13]
    png = resvg_py.svg_to_bytes(
        svg.document(picture), font_files=[str(BUNDLED)], skip_system_fonts=True, zoom=3
    )
    theirs = Image.open(io.BytesIO(bytes(png))).convert("L").reduce(12)
    ours = Image.fromarray(Painter(picture, 3).paint(picture.shapes())).convert("L").reduce(12)
    assert abs(np.array(theirs, dtype=int) - np.array(ours)).max() < 45


def test_too_many_frames_are_refused_before_any_is_written(grid, tmp_path):
    with pytest.raises(InputError, match=r"--fade 10000 asks for .* the limit is 200,000"):
        save(grid(250, 4), tmp_path / "story.gif", Style(fade=10_000))
    assert not list(tmp_path.iterdir())
