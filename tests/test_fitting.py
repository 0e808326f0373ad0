"""Planning for a page or a screen."""

import networkx as nx
import numpy as np
import pytest

from storyplan.core.options import Options
from storyplan.core.verify import verify
from storyplan.fitting import story_for, stretched
from storyplan.render.pages.paper import figure_size, panel_aspect
from storyplan.render.pages.sheet import Sheet
from storyplan.render.style import Style


@pytest.fixture(scope="module")
def graph():
    graph = nx.random_labeled_tree(50, seed=3)
    graph.add_edges_from(nx.gnm_random_graph(50, 26, seed=3).edges)
    assert not nx.is_planar(graph)
    return graph


def aspect_of(story):
    width, height = np.ptp(list(story.positions.values()), axis=0)
    return width / height


def test_paper_chooses_few_panels_that_fit_one_page_and_without_it_the_plan_is_narrowest(graph):
    narrow, figure = (story_for(graph, Options(), Style(paper=p)) for p in (None, "ieee"))
    assert narrow.optimal and not narrow.by_panels
    assert len(figure.scenes) < len(narrow.scenes)
    sheet = Sheet(figure, Style(paper="ieee"), "pt", paged=True)
    assert (len(sheet), sheet.shortfall) == (1, 0)


@pytest.mark.parametrize(
    ("options", "style"), [({"max_width": 9}, {}), ({"method": "anneal"}, {}), ({}, {"by": "step"})]
)
def test_what_the_user_asked_of_the_plan_is_not_traded_for_panels(graph, options, style):
    assert not story_for(graph, Options(**options), Style(paper="lncs", **style)).by_panels


def test_the_drawing_takes_the_shape_of_the_screen(graph):
    wide, tall = (story_for(graph, Options(), Style(size=s)) for s in ((1280, 720), (400, 900)))
    assert aspect_of(wide) > 1.5 and aspect_of(tall) < 0.9


def test_stretching_keeps_a_plan_valid_and_leaves_symmetry_alone(graph):
    plan = story_for(graph, Options(), Style())
    wider = stretched(plan, 1.25 * aspect_of(plan))
    verify(wider)
    assert aspect_of(wider) == pytest.approx(1.25 * aspect_of(plan), rel=0.03)
    assert aspect_of(stretched(plan, 100)) <= 1.501 * aspect_of(plan)
    petersen = story_for(nx.petersen_graph(), Options(), Style())
    assert stretched(petersen, 2) is petersen


def test_the_shape_follows_the_grid():
    page = figure_size("lncs")
    assert panel_aspect(page, 3, 2000, None) > 2  # three strips
    assert panel_aspect(page, 4, 2000, 2) < 0.9
    assert panel_aspect(page, 6, 2000, None, least=800) > 2  # and on two pages
    assert 1 < panel_aspect(page, 1, 300, None) < 1.5


def test_a_large_graph_that_is_nearly_planar_still_gets_few_panels():
    streets = nx.hexagonal_lattice_graph(6, 6, with_positions=False)
    streets.add_edges_from([((2, 4), (4, 7)), ((3, 3), (3, 3))])
    assert not nx.is_planar(streets)
    assert len(story_for(streets, Options(), Style(paper="lncs")).scenes) == 2
