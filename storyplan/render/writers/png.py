"""PNG, with imageio."""

from pathlib import Path

import imageio.v3 as iio
from PIL.PngImagePlugin import PngInfo

from storyplan.render.picture import SIGNATURE, Picture
from storyplan.render.writers.raster import Painter


def write(picture: Picture, path: Path, dpi: float) -> None:
    pixels = Painter(picture, picture.pixels_per_unit(dpi)).paint(picture.shapes())
    notes = PngInfo()
    notes.add_text("Software", SIGNATURE)
    iio.imwrite(path, pixels[..., :3], plugin="pillow", dpi=(dpi, dpi), pnginfo=notes)
