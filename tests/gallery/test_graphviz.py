import math
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from storyplan.gallery import graphviz


def crossings(points, ends):
    lines = [(points[u], points[v]) for u, v in ends]
    return [point for some in graphviz.crossings(lines) for point in some]


@pytest.mark.parametrize("count", [0, 3, 5, 9])
def test_any_four_points_on_a_circle_give_one_crossing(count):
    angles = [2 * math.pi * i / count for i in range(count)]
    points = np.array([(math.cos(a), math.sin(a)) for a in angles]).reshape(-1, 2)
    assert len(crossings(points, list(combinations(range(count), 2)))) == math.comb(count, 4)


def test_a_crossing_is_found_where_it_is():
    (point,) = crossings([(1, 0), (1, 8), (0, 2), (4, 6)], [(0, 1), (2, 3)])
    assert point.tolist() == [1, 3]


def test_a_curve_can_cross_a_line_twice():
    found = graphviz.crossings([[(0, 0), (2, 4), (4, 0)], [(0, 2), (4, 2)]])
    assert sorted(point for some in found for point in some.tolist()) == [[1, 2], [3, 2]]


def test_neato_lays_a_grid_out_flat_and_says_nothing(capfd):
    pytest.importorskip("pygraphviz", exc_type=ImportError)
    ends = list(nx.convert_node_labels_to_integers(nx.grid_2d_graph(4, 5)).edges)
    points = graphviz.places(20, ends)
    lengths = [math.dist(points[u], points[v]) for u, v in ends]
    assert max(lengths) < 1.3 * min(lengths)
    assert crossings(points, ends) == []
    assert capfd.readouterr().err == ""
