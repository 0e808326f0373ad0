"""Is a story of this graph?"""

import networkx as nx

from storyplan.core.story import Story
from storyplan.core.verify.faults import name_of
from storyplan.errors import InvalidPlan


def check_same_graph(story: Story, graph: nx.Graph) -> None:
    """Raise `InvalidPlan` unless the story has the graph's vertices and edges, and no others."""
    for vertex in story.order:
        if vertex not in graph:
            raise InvalidPlan(f"vertex {vertex!r} is not in the graph", None, (vertex,))
    for vertex in graph:
        if vertex not in story.positions:
            raise InvalidPlan(f"the graph's vertex {vertex!r} is missing", None, (vertex,))
    for edge in story.edges:
        ends = edge.source, edge.target
        if not graph.has_edge(*ends) and not graph.has_edge(*ends[::-1]):
            raise InvalidPlan(f"{name_of(edge)} is not in the graph", None, (ends,))
        if edge.arrow == "forward" and not graph.has_edge(*ends):
            raise InvalidPlan(f"{name_of(edge)} points the other way in the graph", None, (ends,))
    drawn = {frozenset((edge.source, edge.target)) for edge in story.edges}
    for u, v in graph.edges():
        if u != v and frozenset((u, v)) not in drawn:
            raise InvalidPlan(f"the graph's edge {u!r}-{v!r} is missing", None, ((u, v),))
