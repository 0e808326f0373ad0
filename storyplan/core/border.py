"""From the caller's graph and options, with their own nodes, to numbers and constraints."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import networkx as nx
import numpy as np

from storyplan.core.budget import Budget
from storyplan.core.constraints import Constraints, GivenDrawing, Labels, Precedence, Room
from storyplan.core.graph import Graph, Ints, ints
from storyplan.core.groups import groups_of
from storyplan.core.layout.initial.earlier import EarlierDrawing, from_earlier
from storyplan.core.layout.initial.given import from_places
from storyplan.core.options import Options
from storyplan.core.order.leaders import precedence_of
from storyplan.core.story import Edge
from storyplan.errors import InputError
from storyplan.progress import notices, report

_MOST_LISTED = 8
_EDGE_LOOKS = ("label", "stroke", "font_color", "line_width", "dash")


class Source:
    """A networkx graph of any class, which is read and never changed."""

    def __init__(self, graph: nx.Graph, options: Options = Options()) -> None:  # noqa: B008
        if not isinstance(graph, nx.Graph):
            raise InputError(f"expected a networkx graph, not {type(graph).__name__}")
        self.original, self.options = graph, options
        self.nodes, self.graph = list(graph), Graph.of(graph)
        self.number = {node: i for i, node in enumerate(self.nodes)}
        self.name = str(graph.graph.get("name", ""))
        self.groups = groups_of(graph, options.group_by, options.seed)
        loops = nx.number_of_selfloops(graph)
        repeats = 0
        if graph.is_multigraph():
            arcs = Counter((u, v) for u, v in graph.edges() if u != v)
            repeats = arcs.total() - len(arcs)
        if dropped := [
            f"{n} {w}{'s' * (n > 1)}" for n, w in ((loops, "loop"), (repeats, "repeated edge")) if n
        ]:
            notices.warning("Dropped %s.", " and ".join(dropped))
        if unlike := self._unlike_opposites():
            notices.warning(
                "Opposite arrows are drawn as one, though their looks or labels differ in %s.",
                f"{unlike:,} pair{'s' * (unlike > 1)}",
            )

    def _unlike_opposites(self) -> int:
        graph, count = self.original, 0
        for u, v in self.graph.pairs if graph.is_directed() else ():
            ends = self.nodes[u], self.nodes[v]
            if graph.has_edge(*ends[::-1]) and graph.has_edge(*ends):
                both = self._data(*ends), self._data(*ends[::-1])
                one, other = ([str(data.get(key) or "") for key in _EDGE_LOOKS] for data in both)
                count += one != other and not any(data.get("invisible") for data in both)
        return count

    def constraints(self, room: Room, budget: Budget) -> Constraints:
        options, labels = self.options, self._labels(room)
        if isinstance(options.positions, EarlierDrawing):
            labels = options.positions.with_boxes(labels, self.nodes, self.graph.m)
        precedence, one_way = self._precedence()
        return Constraints(
            frames=options.frames,
            max_width=options.max_width,
            panels=options.panels or ("fewest" if options.positions is not None else None),
            allow_crossings=options.allow_crossings,
            order=self._order(),
            precedence=precedence,
            one_way=one_way,
            given=self._given(labels, room.compact, budget),
            groups=self._group_numbers(),
            groups_in_time=bool(self.groups) and options.group_by is not None,
            labels=labels,
            aspect=room.aspect,
        )

    def edge(self, number: int, **drawn: Any) -> Edge:
        """An edge of the simple graph with its attributes. Opposite arcs are one edge."""
        graph, (source, target) = self.original, (self.nodes[v] for v in self.graph.pairs[number])
        data = dict(self._data(source, target))
        if not graph.is_directed() or data.get("dir") == "none":
            return Edge(source, target, arrow="none", attributes=data, **drawn)
        if opposed := graph.has_edge(target, source):
            back = self._data(target, source)
            data = dict(back) if data.get("invisible") else data
            if back.get("label") not in (None, "", data.get("label")):
                data["label"] = " / ".join(str(d["label"]) for d in (data, back) if d.get("label"))
                data.pop("rich_label", None)
        both = opposed or data.get("dir") == "both"
        return Edge(source, target, arrow="both" if both else "forward", attributes=data, **drawn)

    def subgraph(self, vertices: Iterable[int]) -> nx.Graph:
        nodes = [self.nodes[vertex] for vertex in vertices]
        part = nx.Graph(name=self.name)
        part.add_nodes_from((node, self.original.nodes[node]) for node in nodes)
        part.add_edges_from((u, v) for u in nodes for v in self.original[u] if v in part and u != v)
        return part

    def _data(self, source: Hashable, target: Hashable) -> Mapping[str, Any]:
        data = self.original[source][target]
        return next(iter(data.values())) if self.original.is_multigraph() else data  # type: ignore[no-any-return]

    def _order(self) -> Ints | None:
        if not self.options.has_given_order:
            return None
        if (order := self.options.order) == "input":
            return np.arange(self.graph.n)
        counts = Counter(order)
        faults = {
            "unknown": [node for node in counts if node not in self.number],
            "repeated": [node for node, count in counts.items() if count > 1],
            "missing": [node for node in self.number if node not in counts],
        }
        if named := [f"{fault} {_listed(nodes)}" for fault, nodes in faults.items() if nodes]:
            raise InputError(f"the order must list each vertex once: {'; '.join(named)}")
        return ints([self.number[node] for node in counts])

    def _precedence(self) -> tuple[Precedence | None, np.ndarray | None]:
        graph, arrows = self.graph, self.options.order == "arrows"
        if not (arrows or self.options.start is not None) or not (graph.n or not arrows):
            return None, None
        one_way = np.array(
            [arrows and self.edge(e).arrow == "forward" for e in range(graph.m)], bool
        )
        if arrows and graph.m and not self.original.is_directed():
            raise InputError("--order arrows needs a directed graph; try --start ID in its place")
        first = None if self.options.start is None else self._named(self.options.start)
        arcs = np.concatenate((graph.edges, graph.edges[~one_way, ::-1]))
        return precedence_of(graph.n, arcs.tolist(), first), one_way

    def _named(self, start: Hashable) -> int:
        """By its node or id, or else by a label that it alone has."""
        if start in self.number:
            return self.number[start]
        labels = [label for _, label in self.original.nodes(data="label")]
        for names in (self.nodes, labels):
            if len(found := [i for i, name in enumerate(names) if str(name) == str(start)]) == 1:
                return found[0]
        raise InputError(f"--start {start!r} names no vertex; there are {_listed(self.nodes)}")

    def _labels(self, room: Room) -> Labels | None:
        if not (room.labels or room.boxes or room.edge_labels):
            return None
        sizes = {**room.labels, **{node: box[1:] for node, box in room.boxes.items()}}
        of_edges = np.zeros((self.graph.m, 2))
        for edge, (u, v) in enumerate(self.graph.pairs if room.edge_labels else ()):
            ends = self.nodes[u], self.nodes[v]
            of_edges[edge] = room.edge_labels.get(ends, room.edge_labels.get(ends[::-1], (0, 0)))
        return Labels(
            np.array([sizes.get(node, (0, 0)) for node in self.nodes], float),
            of_edges,
            [room.boxes[node].shape if node in room.boxes else "" for node in self.nodes],
        )

    def _group_numbers(self) -> Ints | None:
        """A vertex counts in the innermost of its groups, which is listed last."""
        numbers = np.full(self.graph.n, -1)
        for i, group in enumerate(self.groups):
            numbers[[self.number[member] for member in group.members]] = i
        return numbers if self.groups else None

    def _given(self, labels: Labels | None, compact: bool, budget: Budget) -> GivenDrawing | None:
        positions = self.options.positions
        if positions is None or not self.nodes:
            return None
        if isinstance(positions, EarlierDrawing):
            return from_earlier(positions, self.graph, self.nodes, self.groups, labels, budget)
        if isinstance(positions, str):
            from storyplan.core.layout.initial.graphviz import GraphvizLayout

            report(f"Running {positions}", 0, None)
            layout = GraphvizLayout(
                positions, self.original, self.nodes, self.graph, self.groups, labels, compact
            )
            if positions == "dot":
                return layout.with_curves()
            return from_places(self.graph, layout.places, labels, budget)
        places = np.array([positions.get(node, (np.nan, np.nan)) for node in self.nodes], float)
        return from_places(self.graph, places, labels, budget)


def _listed(nodes: Sequence[Hashable]) -> str:
    more = f" and {len(nodes) - _MOST_LISTED} more" if len(nodes) > _MOST_LISTED else ""
    return ", ".join(map(repr, nodes[:_MOST_LISTED])) + more
