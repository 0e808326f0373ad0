"""Orders in which a vertex appears next to what is already there, and not as a scattered dot."""

from contextlib import suppress

from storyplan.core.budget import Budget, OutOfTime
from storyplan.core.constraints import Precedence
from storyplan.core.graph import Graph, Ints, ints
from storyplan.core.order.pathwidth.beam import beam_search
from storyplan.core.order.width import steps_of

# Nearly every graph of a hundred vertices has a connected order at its least width, and nearly
# always the narrower beam finds it. On larger graphs that seldom repays its time.
_BEAMS, _BEAMS_UP_TO, _BEAM_WORK = (4, 32), 400, 1_000_000


def fresh_starts(graph: Graph, order: Ints) -> int:
    """How many vertices appear before all of their neighbours."""
    ends = steps_of(order)[graph.edges]
    return graph.n - len(set(ends.max(axis=1).tolist()))


def most_connected(graph: Graph, order: Ints, width: int, budget: Budget) -> Ints:
    """An order of a connected graph with few fresh starts, within a width that `order` keeps."""
    if fresh_starts(graph, order) == 1:
        return order
    order = without_lone_vertices(graph, order)
    if graph.n <= _BEAMS_UP_TO and fresh_starts(graph, order) > 1:
        with suppress(OutOfTime):
            for beam in _BEAMS:
                found = beam_search(graph, width, beam, _BEAM_WORK, budget, nearby=True).order
                if found is not None:
                    return found
    return order


def without_lone_vertices(graph: Graph, order: Ints, precedence: Precedence | None = None) -> Ints:
    """Let each vertex with no earlier neighbour wait for its first. No frame gains a vertex.

    >>> path = Graph(4, [(0, 1), (1, 2), (2, 3)])
    >>> without_lone_vertices(path, ints([0, 3, 1, 2])).tolist()
    [0, 1, 2, 3]
    """
    first, *rest = order.tolist()
    shown, held = {first: None}, dict[int, None]()
    for vertex in rest:
        around = graph.neighbours[vertex]
        released = [other for other in around if other in held]
        leaders = (precedence and precedence.leaders[vertex]) or around
        if any(leader in shown for leader in leaders):
            shown[vertex] = None
        elif released:
            shown[next(other for other in released if other in leaders)] = shown[vertex] = None
        else:
            held[vertex] = None
        for other in released:
            del held[other]
            shown[other] = None
    return ints([*shown, *held])
