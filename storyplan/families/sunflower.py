"""The graph and order that can be drawn exactly when a Sunflower SEFE instance can.

An instance is several graphs on the same vertices, any two of which share the same common edges. It
asks for a planar drawing of each, all alike on what is common. The order shows the common graph and
keeps it, while each graph's own edges come and go in turn. Such an edge is subdivided, so that it
is visible only while its middle vertex is. A spectator, a leaf that comes late, keeps a vertex on
show for as long as it is needed. So the frames hold each graph whole, and else only leaves.

Binucci et al., "On the Complexity of the Storyplan Problem", GD 2022.
"""

from collections.abc import Sequence

import networkx as nx

from storyplan.errors import InputError


def graph_of(graphs: Sequence[nx.Graph]) -> nx.Graph:
    """The graph, whose vertices are listed in the order to draw. Each has a `role`."""
    common = _common_edges(graphs)
    story = nx.Graph(name="sunflower")
    for graph in graphs:
        story.add_nodes_from(graph.nodes(data=True))
    shared = list(story)
    nx.set_node_attributes(story, "common", "role")
    story.add_edges_from(ends for ends in graphs[0].edges if frozenset(ends) in common)
    for number, graph in enumerate(graphs, 1):
        middles = []
        for u, v in nx.Graph(graph).edges:
            if frozenset((u, v)) not in common:
                middles.append(_add(story, f"w{number}_{u}_{v}", label="w", role=f"graph {number}"))
                story.add_edges_from([(u, middles[-1]), (middles[-1], v)])
        _add_spectators(story, middles)
    _add_spectators(story, shared)
    return story


def _common_edges(graphs: Sequence[nx.Graph]) -> set[frozenset[str]]:
    if len(graphs) < 2:
        raise InputError(f"a Sunflower SEFE instance has two graphs or more, not {len(graphs)}")
    holders: dict[frozenset[str], set[int]] = {}
    for number, graph in enumerate(graphs):
        for ends in graph.edges:
            holders.setdefault(frozenset(ends), set()).add(number)
    for ends, numbers in holders.items():
        if 1 < len(numbers) < len(graphs):
            one, other, *_ = sorted(numbers)
            lacking = min(set(range(len(graphs))) - numbers)
            raise InputError(
                f"not a sunflower: the edge {'-'.join(sorted(ends))} is in {graphs[one].name} and "
                f"{graphs[other].name}, so it must be in {graphs[lacking].name} too"
            )
    return {ends for ends, numbers in holders.items() if len(numbers) > 1}


def _add_spectators(story: nx.Graph, vertices: Sequence[str]) -> None:
    for vertex in vertices:
        spectator = _add(story, f"s_{vertex}", label="s", role="spectator", shape="square")
        story.add_edge(vertex, spectator)


def _add(story: nx.Graph, vertex: str, **attributes: str) -> str:
    while vertex in story:
        vertex += "_"
    story.add_node(vertex, **attributes)
    return vertex
