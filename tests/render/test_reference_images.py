"""Whole sheets against stored images. After a change of looks, look at the new ones and keep them:

STORYPLAN_NEW_REFERENCES=1 pytest tests/render/test_reference_images.py
"""

import os
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageFilter

from storyplan.render.save import save
from storyplan.render.style import Style

REFERENCES = Path(__file__).parent / "references"
# Of 255, after a blur that forgives another build's smoothing, but not a lost edge or letter.
TOLERANCE = 24
NAMES = ["Mill", "Ford", "Quay Street", "Old Town Hall", "Озеро"]
SHEETS = {
    "steps": ({"columns": 3, "rows": 2}, {}),
    "scenes": ({"arrow": "forward", "scenes": 4}, {"overview": True, "title": "Streets"}),
    "names": ({"labels": NAMES, "scenes": 2}, {"caption": ("We set out", "And come home")}),
    "cropped": ({"columns": 12, "rows": 3, "scenes": 4}, {"crop": True, "theme": "print"}),
    "colours": ({"attributes": lambda i: {"side": i % 3}}, {"color_by": "side", "theme": "dark"}),
}


def blurred(path):
    with Image.open(path) as image:
        return np.array(image.convert("RGB").filter(ImageFilter.GaussianBlur(1)), dtype=int)


@pytest.mark.parametrize("name", SHEETS)
def test_a_sheet_looks_as_it_did(grid, tmp_path, name):
    plan, options = SHEETS[name]
    (path,) = save(grid(**plan), tmp_path / f"{name}.png", Style(paper="lncs", dpi=130, **options))
    if os.environ.get("STORYPLAN_NEW_REFERENCES"):
        (REFERENCES / path.name).write_bytes(path.read_bytes())
    ours, stored = blurred(path), blurred(REFERENCES / path.name)
    assert ours.shape == stored.shape, f"see {path}"
    assert abs(ours - stored).max() <= TOLERANCE, f"see {path}"
