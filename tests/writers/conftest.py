import math
import shutil
import subprocess

import pytest

from storyplan.core.edge_story import EdgeStory
from storyplan.core.plan import Plan
from storyplan.core.story import Edge
from storyplan.core.verify import verify
from storyplan.render.outlines import BOX_OUTLINES
from storyplan.render.picture import (
    BoxShape,
    Dots,
    EdgeShape,
    GroupShape,
    Line,
    Paint,
    Panel,
    Picture,
    Text,
    VertexShape,
)
from storyplan.render.text.fonts import typeface
from storyplan.render.text.rich import label_lines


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


@pytest.fixture
def words():
    """A centred label, with its mathematics set."""

    def text(x, y, label, size=10, rim=None):
        lines = label_lines(label, math=True)
        width = size * max(map(typeface().width, lines))
        return Text(x, y, lines, size, width, Paint("label", "#000000", rim, 3), "center")

    return text


@pytest.fixture
def diagram(words):
    """A picture with every kind of box, a translucent group, a labelled curve and a title."""
    look = Paint("vertex", "#ffcc0080", "#000000", 1)
    vertices = tuple(
        VertexShape(
            outline, i + 1, outline, 50 + 80 * i, 70, BoxShape(0, 0, 64, 40, look, outline),
            words(0, 3, outline, 8), inside=True,
        )
        for i, outline in enumerate(BOX_OUTLINES)
    )  # fmt: skip
    curve = tuple((50 + 8 * k, round(90 + 70 * math.sin(math.pi * k / 20), 2)) for k in range(20))
    head = Line(((210, 90), (207, 99), (205.5, 96), (202, 96)), Paint("head", "#000000"), True)
    line = Line(curve, Paint("edge", None, "#000000", 1.5, (5, 2)))
    edge = EdgeShape(1, 3, line, (head,), "forward", label=words(130, 175, "$w_1$ calls"))
    region = BoxShape(90, 60, 164, 76, Paint("group", "#0000ff40", "#0000ff", 1), "rounded")
    group = GroupShape("Front", region, words(30, 36, "Front"), (1, 2))
    dots = Dots(((300, 150), (400, 150)), 3, Paint("absent", "#666666"))
    panel = Panel(0, 0, 580, 200, 1, 7, (dots,), (edge,), (), vertices, (), (group,))
    title = words(290, 20, "Shop", 14)
    heading = (title._replace(paint=Paint("title", "#000000")),)
    return Picture(580, 200, "pt", "#ffffff", (panel,), heading=heading)


@pytest.fixture
def kite():
    """An edge story in which Bob leaves after the first scene and comes back in the third."""
    places = {"Ann": (0, 0), "Bob": (90, 0), "Cy": (90, 90), "Dee": (0, 90)}
    during = [("Ann", "Bob", 1), ("Ann", "Cy", 2), ("Bob", "Dee", 3)]
    edges = tuple(Edge(u, v, during=(scene, scene)) for u, v, scene in during)
    story = EdgeStory(places, edges, 3)
    verify(story)
    return story
