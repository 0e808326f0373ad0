import shutil
import subprocess

import pytest

from storyplan.core.plan import Plan
from storyplan.core.story import Edge
from storyplan.core.verify import verify


@pytest.fixture
def k33():
    """K3,3 with a bend and arrows: a, b and c stay while x, y and z visit one by one."""

    def plan(labels=(), ids="abcxyz", name="k33", **attributes):
        a, b, c, x, y, z = ids
        places = [(0, 0), (300, 0), (600, 0), (0, 330), (300, 330), (600, 330)]
        special = {(a, x): {"arrow": "forward"}, (b, y): {"arrow": "both"}}
        special[c, x] = {"bends": ((450, 200),)}
        edges = [Edge(u, v, **special.get((u, v), {})) for u in (a, b, c) for v in (x, y, z)]
        data = {
            v: {key: values[i] for key, values in attributes.items()} for i, v in enumerate(ids)
        }
        for vertex, label in zip(ids, labels, strict=False):
            data[vertex]["label"] = label
        positions = dict(zip(ids, places, strict=True))
        made = Plan(
            tuple(ids), positions, tuple(edges), (4, 5, 6), 3, 3, name=name, attributes=data
        )
        verify(made)
        return made

    return plan


@pytest.fixture
def awkward_labels():
    return ["\\input{x}", "<script>", "50% a_b & #1", "$x^2$ ~}{", "\"q\" 'r' `s`", "a--b,,c \\N"]


@pytest.fixture
def tool(tmp_path):
    """Run a real program in the test's folder, and return what it printed."""

    def run(*command):
        assert shutil.which(command[0]), f"{command[0]} is not installed"
        done = subprocess.run(
            command, cwd=tmp_path, stdin=subprocess.DEVNULL, capture_output=True, timeout=120
        )
        said = done.stdout.decode(errors="replace")
        assert done.returncode == 0, said[-2000:] + done.stderr.decode(errors="replace")
        return said

    return run


@pytest.fixture
def pages(tool):
    """The text on each page of a PDF."""
    return lambda pdf: tool("pdftotext", "-raw", str(pdf), "-").split("\f")[:-1]


@pytest.fixture
def unlikeness(tool, tmp_path):
    """The share of ink on one PDF page that has none near it on the other, whichever is worse."""
    import numpy as np
    from PIL import Image
    from scipy.ndimage import binary_dilation

    def ink(pdf, page, margin):
        cut = ("-x", str(2 * margin), "-y", str(2 * margin))
        span = ("-f", str(page), "-l", str(page), "-singlefile")
        tool("pdftoppm", "-r", "144", "-gray", "-png", *cut, *span, str(pdf), "page")
        with Image.open(tmp_path / "page.png") as image:
            pixels = np.array(image.convert("L"), dtype=int)
        return abs(pixels - np.median(pixels)) > 50

    def compare(ours, reference, page=1, margin=0):
        one, other = ink(ours, page, margin), ink(reference, page, 0)
        common = tuple(slice(min(sides)) for sides in zip(one.shape, other.shape, strict=True))
        one, other = one[common], other[common]
        stray = [a & ~binary_dilation(b, iterations=3) for a, b in ((one, other), (other, one))]
        return max(stray[0].sum() / one.sum(), stray[1].sum() / other.sum())

    return compare
