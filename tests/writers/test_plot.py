import sys

import matplotlib
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

import storyplan
from storyplan.render.writers import axes
from storyplan.render.writers.raster import Painter


@pytest.fixture
def ax():
    return Figure(figsize=(6, 4)).add_subplot()


def shown(ax):
    return {patch.get_gid() for patch in ax.patches} - {None}


def test_a_scene_is_drawn_on_the_given_axes(k33, ax):
    plan = k33()
    assert storyplan.plot(plan, ax, scene=2) is ax
    assert shown(ax) == set(plan.scene_frames[1])


def test_a_scene_of_an_edge_story_has_the_ends_of_its_edges(kite, ax):
    assert shown(storyplan.plot(kite, ax, scene=3)) == {"Bob", "Dee"}


def test_without_axes_the_sheet_gets_a_figure_and_labels_stay_text(k33, awkward_labels):
    matplotlib.use("agg")
    from matplotlib import pyplot

    ax = storyplan.plot(k33(awkward_labels))
    ax.figure.canvas.draw()
    pyplot.close(ax.figure)
    assert shown(ax) == set("abcxyz")
    assert "$x^2$" in " ".join(text.get_text() for text in ax.texts)


@pytest.mark.parametrize("scale", [1, 2])
def test_the_axes_show_our_picture_at_any_size(diagram, scale):
    figure = Figure(figsize=(1, 1), dpi=100)
    axes.draw(diagram, figure.add_axes((0, 0, 1, 1)))
    figure.set_size_inches(5.8 * scale, 2 * scale)
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    ours = Painter(diagram, scale).paint(diagram.shapes()).astype(int)
    assert (abs(np.asarray(canvas.buffer_rgba()) - ours).max(axis=2) > 128).mean() < 0.006


@pytest.mark.parametrize("scene", [0, 4, -1, 1.5, "1", True])
def test_a_wrong_scene_is_refused_with_the_range(k33, ax, scene):
    with pytest.raises(storyplan.InputError, match="from 1 to 3"):
        storyplan.plot(k33(), ax, scene=scene)


def test_an_array_of_axes_is_refused(k33):
    with pytest.raises(storyplan.InputError, match="one matplotlib Axes"):
        storyplan.plot(k33(), Figure().subplots(1, 2))


def test_a_missing_library_is_named_in_one_line(k33, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(storyplan.InputError, match=r"^plot needs matplotlib: .*\[plot\]'$"):
        storyplan.plot(k33())
