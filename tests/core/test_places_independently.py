"""What is claimed about given places, against plain searches that try everything."""

import math
import random
from itertools import combinations, permutations, product

import networkx as nx
import pytest

import storyplan
from storyplan import Impossible, Undecided


def drawing(seed, vertices, edges, directed=False):
    """On a coarse grid, where many vertices are in line."""
    graph = nx.gnm_random_graph(vertices, edges, seed)
    if directed:
        graph = nx.DiGraph(graph.edges)
    spots = random.Random(seed).sample(list(product(range(0, 5000, 1000), repeat=2)), vertices)
    graph.remove_nodes_from(list(nx.isolates(graph)))
    return graph, {vertex: spots[vertex] for vertex in graph}


def turn(a, b, c):
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def clashes(graph, at):
    """The pairs of edges that cross, and each vertex with an edge that it lies on."""
    crossing = [
        ((a, b), (c, d))
        for (a, b), (c, d) in combinations(graph.edges, 2)
        if turn(at[a], at[b], at[c]) * turn(at[a], at[b], at[d]) < 0
        and turn(at[c], at[d], at[a]) * turn(at[c], at[d], at[b]) < 0
    ]
    lying = [
        (v, (a, b))
        for v, (a, b) in product(graph, graph.edges)
        if not turn(at[a], at[b], at[v]) and min(at[a], at[b]) < at[v] < max(at[a], at[b])
    ]
    return crossing, lying


def fewest_panels(graph, at, orders):
    crossing, lying = clashes(graph, at)
    sets = [{*one, *other} for one, other in crossing] + [{v, *edge} for v, edge in lying]
    around = {v: set(nx.all_neighbors(graph, v)) for v in graph}

    def panels(order):
        count, scene, done = 1, set(), set()
        for vertex in order:
            frame = {v for v in done if not around[v] <= done} | {vertex}
            if any(some <= frame for some in sets):
                return math.inf
            scene |= frame
            if any(some <= scene for some in sets):
                count, scene = count + 1, frame
            done.add(vertex)
        return count

    return min(map(panels, orders))


def fewest_scenes(graph, at):
    crossing, lying = clashes(graph, at)
    apart = crossing + [(edge, own) for v, edge in lying for own in graph.edges if v in own]
    rivals = nx.Graph(apart)

    def fits(scenes, count):
        edge = next((edge for edge in rivals if edge not in scenes), None)
        if edge is None:
            return True
        free = set(range(count)) - {scenes.get(other) for other in rivals[edge]}
        return any(fits(scenes | {edge: scene}, count) for scene in free)

    return next(count for count in range(1, graph.size() + 1) if fits({}, count))


def follows_arrows(graph, order):
    return all(
        not graph.pred[v] or set(graph.pred[v]) & set(order[:i]) for i, v in enumerate(order)
    )


def test_a_plan_has_the_fewest_panels_and_a_refusal_has_no_order():
    seen = set()
    for seed in range(40):
        graph, at = drawing(seed, 6, 5 + seed % 4)
        fewest = fewest_panels(graph, at, permutations(graph))
        seen.add(fewest)
        try:
            plan = storyplan.solve(graph, positions=at, reveal="vertices")
        except Impossible as refusal:
            part = graph.subgraph(refusal.witness)
            assert fewest == fewest_panels(part, at, permutations(part)) == math.inf, seed
        else:
            assert len(plan.scenes) == plan.least_scenes == fewest, seed
    assert {1, 2, 3, math.inf} <= seen


def test_a_given_order_gets_its_fewest_panels():
    seen = set()
    for seed in range(40):
        graph, at = drawing(seed, 8, 5 + seed % 3)
        seen.add(fewest := fewest_panels(graph, at, [list(graph)]))
        try:
            assert len(storyplan.solve(graph, positions=at, order="input").scenes) == fewest, seed
        except Impossible as refusal:
            part = graph.subgraph(refusal.witness)
            assert fewest == fewest_panels(part, at, [refusal.witness]) == math.inf, seed
    assert {1, 2, math.inf} <= seen


@pytest.mark.parametrize("wish", [{"order": "arrows"}, {"start": 0}])
def test_the_fewest_panels_are_those_of_the_orders_asked_for(wish):
    seen = set()
    for seed in (*range(20), 61):  # in the last, the start costs a panel
        graph, at = drawing(seed, 6 + (seed == 61), 6 + seed % 2, directed=True)
        if 0 not in graph or not nx.is_weakly_connected(graph):
            continue
        leading = graph.copy()
        if "start" in wish:
            leading = graph.to_undirected().to_directed()
            leading.remove_edges_from(list(leading.in_edges(0)))
        orders = [order for order in permutations(graph) if follows_arrows(leading, order)]
        fewest = fewest_panels(graph, at, orders)
        seen.add(fewest)
        try:
            plan = storyplan.solve(graph, positions=at, reveal="vertices", **wish)
        except (Impossible, Undecided):
            assert fewest == math.inf, seed
        else:
            assert plan.order in orders, seed
            assert len(plan.scenes) == plan.least_scenes == fewest, seed
    assert {1, 2, 3} <= seen


def test_an_edge_story_has_the_fewest_scenes():
    seen = set()
    for seed in range(30):
        graph, at = drawing(seed, 7, 6 + seed % 9)
        seen.add(fewest := fewest_scenes(graph, at))
        story = storyplan.solve(graph, positions=at, reveal="edges")
        assert story.scene_count == story.least_scenes == fewest, seed
    assert {2, 3, 4} <= seen
