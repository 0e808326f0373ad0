"""What keeps outerplanar frames drawn as such: no vertex inside a cycle that is seen with it.

Every cycle is the sum of chordless cycles on its own vertices, and a point inside it is inside an
odd number of those. So it is enough to fence vertices out of the chordless cycles.
"""

from collections.abc import Iterator

import networkx as nx
import numpy as np

from storyplan.core.graph import Graph, Ints
from storyplan.core.order.width import last_times, steps_of


def fences(graph: Graph, order: Ints) -> Iterator[tuple[list[int], list[int]]]:
    """Each chordless cycle of any frame, with the other vertices that are seen with it."""
    step = steps_of(order)
    last = last_times(graph, step)
    frame = nx.Graph()
    for now, vertex in enumerate(order.tolist()):
        frame.remove_nodes_from([other for other in frame if last[other] < now])
        frame.add_node(vertex)
        frame.add_edges_from(
            (vertex, other) for other in graph.neighbours[vertex] if other in frame
        )
        if frame.degree(vertex) < 2:
            continue
        for cycle in nx.chordless_cycles(nx.k_core(frame, 2)):
            if vertex in cycle:
                later = order[now + 1 : np.min(last[cycle]) + 1].tolist()
                yield cycle, [other for other in frame if other not in cycle] + later
