"""The simplest obstacle. When the last vertex of a clique appears, all of it is visible."""

from storyplan.core.graph import Graph

# For each kind of frame, the smallest clique that is not of that kind.
FORBIDDEN = {"planar": 5, "outerplanar": 4, "forest": 3}


def find_clique(graph: Graph, size: int) -> list[int] | None:
    """Each vertex looks only at neighbours of higher degree, which keeps the search short."""
    rank = {v: (len(graph.neighbours[v]), v) for v in graph.core(size - 1)}
    later = {v: {u for u in graph.neighbours[v] if rank.get(u, ()) > rank[v]} for v in rank}

    def extend(clique: list[int], common: set[int]) -> list[int] | None:
        if len(clique) == size:
            return sorted(clique)
        if len(clique) + len(common) >= size:
            for vertex in sorted(common):
                if found := extend([*clique, vertex], common & later[vertex]):
                    return found
        return None

    return next(filter(None, (extend([vertex], later[vertex]) for vertex in rank)), None)
