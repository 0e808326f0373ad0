import av
import numpy as np
import pytest

from storyplan.render.pages.animation import still
from storyplan.render.picture import Panel, Picture
from storyplan.render.writers import mp4

BT709 = 1


@pytest.mark.parametrize("color", [(220, 30, 30), (20, 200, 60), (255, 255, 255)])
def test_a_player_that_follows_the_tags_shows_the_right_colour(color, tmp_path):
    background = f"#{bytes(color).hex()}"
    picture = Picture(64, 48, "px", background, (Panel(0, 0, 64, 48, 1, 1, (), (), (), (), ()),))
    mp4.write(still(picture), tmp_path / "a.mp4")
    with av.open(tmp_path / "a.mp4") as video:
        frame = next(video.decode(video=0))
        codec = video.streams.video[0].codec_context
        assert (codec.colorspace, codec.color_primaries) == (BT709, BT709)
    pixels = frame.reformat(format="rgb24", src_colorspace="ITU709").to_ndarray()
    assert np.abs(pixels[24, 32].astype(int) - color).max() <= 4
