"""Between the caller's graph, with its own nodes and real attributes, and numbered drafts."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Literal

import networkx as nx
import numpy as np

from storyplan.core.draft import Draft, Drawing
from storyplan.core.graph import Floats, Graph, Ints, ints
from storyplan.core.plan import Plan
from storyplan.core.story import Edge
from storyplan.core.verify.contacts import MAX_COORDINATE
from storyplan.errors import InputError
from storyplan.progress import notices

_UNIT = 100
# Rounding moves no point by more than 0.71, which a gap of this many units hardly feels.
_LEAST_GAP = 30


class Source:
    """A networkx graph of any class, which is read and never changed."""

    def __init__(self, graph: nx.Graph) -> None:
        if not isinstance(graph, nx.Graph):
            raise InputError(f"expected a networkx graph, not {type(graph).__name__}")
        self.original, self.nodes, self.graph = graph, list(graph), Graph.of(graph)
        self.name = str(graph.graph.get("name", ""))
        loops = nx.number_of_selfloops(graph)
        repeats = 0
        if graph.is_multigraph():
            arcs = Counter((u, v) for u, v in graph.edges() if u != v)
            repeats = arcs.total() - len(arcs)
        if dropped := [
            f"{n} {w}{'s' * (n > 1)}" for n, w in ((loops, "loop"), (repeats, "repeated edge")) if n
        ]:
            notices.warning("Dropped %s.", " and ".join(dropped))

    def numbered(self, order: Sequence[Hashable] | Literal["input"]) -> Ints:
        if isinstance(order, str):
            return np.arange(self.graph.n)
        number, counts = {node: i for i, node in enumerate(self.nodes)}, Counter(order)
        faults = {
            "unknown": [node for node in counts if node not in number],
            "repeated": [node for node, count in counts.items() if count > 1],
            "missing": [node for node in number if node not in counts],
        }
        if named := [f"{fault} {_listed(nodes)}" for fault, nodes in faults.items() if nodes]:
            raise InputError(f"the order must list each vertex once: {'; '.join(named)}")
        return ints([number[node] for node in order])

    def label_sizes(self, sizes: Mapping[Hashable, tuple[float, float]] | None) -> Floats | None:
        return np.array([sizes.get(node, (0, 0)) for node in self.nodes], float) if sizes else None

    def subgraph(self, vertices: Iterable[int]) -> nx.Graph:
        nodes = [self.nodes[vertex] for vertex in vertices]
        part = nx.Graph(name=self.name)
        part.add_nodes_from((node, self.original.nodes[node]) for node in nodes)
        part.add_edges_from((u, v) for u in nodes for v in self.original[u] if v in part and u != v)
        return part

    def plan(self, draft: Draft, lower_bound: int, frames: str, by_panels: bool) -> Plan:
        """The plan that a draft claims to be. It has yet to be verified."""
        places, bends = whole_numbers(draft)
        order = tuple(self.nodes[vertex] for vertex in draft.order.tolist())
        return Plan(
            order=order,
            positions=dict(zip(order, (places[v] for v in draft.order.tolist()), strict=True)),
            edges=tuple(
                self._edge(self.nodes[u], self.nodes[v], bends.get(edge, ()))
                for edge, (u, v) in enumerate(self.graph.pairs)
            ),
            scenes=draft.scenes or tuple(range(1, len(order) + 1)),
            width=draft.width,
            lower_bound=lower_bound,
            crossings=draft.crossings,
            frame_kind=frames,
            method=draft.method,
            layout=draft.layout,
            by_panels=by_panels,
            name=self.name,
            attributes={node: dict(data) for node, data in self.original.nodes(data=True) if data},
        )

    def _edge(self, source: Hashable, target: Hashable, bends: tuple[tuple[int, int], ...]) -> Edge:
        graph = self.original
        data = graph[source][target]
        data = dict(next(iter(data.values())) if graph.is_multigraph() else data)
        if not graph.is_directed() or data.get("dir") == "none":
            return Edge(source, target, bends, "none", data)
        both = data.get("dir") == "both" or graph.has_edge(target, source)
        return Edge(source, target, bends, "both" if both else "forward", data)


def _listed(nodes: Sequence[Hashable]) -> str:
    more = f" and {len(nodes) - 8} more" if len(nodes) > 8 else ""
    return ", ".join(map(repr, nodes[:8])) + more


def whole_numbers(draft: Draft) -> tuple[list[tuple[int, int]], dict[int, tuple]]:
    """The places and the bends, scaled so that rounding is harmless. A grid drawing stays."""
    drawing: Drawing = draft.drawing
    if not draft.graph.n:
        return [], {}
    points = drawing.points
    if draft.layout != "grid" or (points % 1).any():
        scale = max(_UNIT, _LEAST_GAP / draft.gap) if draft.gap else np.inf
        points = (points - points.min(axis=0)) * min(scale, MAX_COORDINATE / drawing.side)
    rounded = drawing.moved_to(np.rint(points).astype(np.int64))  # type: ignore[arg-type]
    bends = {edge: tuple(map(tuple, some.tolist())) for edge, some in rounded.bends.items()}
    return list(map(tuple, rounded.places.tolist())), bends
