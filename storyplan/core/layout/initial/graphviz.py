"""Graphviz's drawing of a graph. From `dot` come its boxes, clusters and curves too.

Every text is replaced by a blank of the size that we will set it in, so that the drawing does not
depend on the fonts of the machine.
"""

import math
import re
import warnings
from collections.abc import Hashable, Sequence
from typing import Any

import networkx as nx
import numpy as np

from storyplan.core.constraints import GivenDrawing, Labels
from storyplan.core.draft import Drawing
from storyplan.core.geometry import Points, as_points, as_xy, distance_to_segment
from storyplan.core.graph import Floats, Graph
from storyplan.core.layout.initial.curves import (
    flatness_for,
    points_of,
    polyline,
    untangled,
    without_loops,
)
from storyplan.core.layout.initial.graphviz_process import UNREPEATABLE, places_in_a_new_process
from storyplan.core.story import Group
from storyplan.errors import InputError
from storyplan.files import silenced_stderr
from storyplan.progress import notices

# The most edges for each program. Beyond, it takes many minutes and cannot be interrupted.
_MOST_EDGES = {"dot": 4000, "neato": 10_000, "fdp": 4000, "circo": 2000}
# circo's time grows with the cube of a block's edges: half a minute for 440. A larger block is
# thinned; fewer edges make that quicker, and its circle less orderly.
_CIRCO_BLOCK, _CIRCO_THINNED = 250, 170
_QUICK_DOT_FROM, _QUICK_DOT = 400, {"nslimit": "2", "nslimit1": "2", "mclimit": "0.3"}
_POINTS_AN_EM = 12.0  # our font at this size is about as wide as Graphviz's at its usual 14
_UNITS_A_POINT = 100
_LEAST_BOX = (54.0, 36.0)  # points; Graphviz's own, for a vertex that names no size
_COMPACT_GAPS = {"nodesep": "0.1", "ranksep": "0.22"}  # on paper, so that the text can be read
_MARKER = 8.0  # points across, of a vertex with no box
_EM_A_LETTER, _EM_A_LINE = 0.62, 1.3  # an upper estimate, for the names of clusters
_LABEL_MARGIN = 0.5  # em beside an edge's label
_SHAPES = {"ellipse": "ellipse", "diamond": "diamond", "hexagon": "hexagon"}  # the rest are boxes
_COMPASS = re.compile(r"(?:^|:)(n|ne|e|se|s|sw|w|nw)$")


class GraphvizLayout:
    """Runs the program. `nodes` are the caller's own, by their numbers in `graph`."""

    def __init__(
        self,
        program: str,
        original: nx.Graph,
        nodes: Sequence[Hashable],
        graph: Graph,
        groups: Sequence[Group],
        labels: Labels | None,
        compact: bool,
    ) -> None:
        if graph.m > _MOST_EDGES.get(program, math.inf):
            raise InputError(
                f"--positions {program} is too slow for {graph.m:,} edges (the limit is "
                f"{_MOST_EDGES[program]:,}); try --positions sfdp"
            )
        self._graph, self._labels, self._groups = graph, labels, groups
        self._number = {node: i for i, node in enumerate(nodes)}
        if spared := _spared_from_circo(graph) if program == "circo" else []:
            notices.warning(
                "circo is too slow for so dense a graph, so it orders its circles by %s of the %s "
                "edges.", f"{graph.m - len(spared):,}", f"{graph.m:,}",
            )  # fmt: skip
        with silenced_stderr(), warnings.catch_warnings(action="ignore"):
            self._dot, self._names = self._from_source(original, nodes) or self._built(original)
            self._clusters = self._prepare_clusters(self._dot)
            self._prepare_nodes(program, (0.0, 0.0) if compact else _LEAST_BOX)
            self._edges = self._prepare_edges()
            self._dot.graph_attr.update(label="", concentrate="false", compound="false")
            for gap, inches in _COMPACT_GAPS.items() if compact else ():
                self._dot.graph_attr[gap] = self._dot.graph_attr.get(gap) or inches
            if program == "dot" and graph.m > _QUICK_DOT_FROM:
                self._dot.graph_attr.update(_QUICK_DOT)
            for edge in spared:
                _drop(self._dot, self._edges.pop(edge)[0])
            try:
                self.places = as_xy(points_of(self._laid_out(program)))
            except (ValueError, TypeError, OSError):
                raise InputError(f"--positions {program}: Graphviz cannot lay this out") from None

    def _laid_out(self, program: str) -> str:
        if program in UNREPEATABLE:
            return places_in_a_new_process(program, self._dot.string(), self._names)
        self._dot.layout(program)
        return " ".join(node.attr["pos"] for node in self._nodes)

    def _from_source(self, original: nx.Graph, nodes: Sequence[Hashable]) -> Any:
        """The file's own text, which has its ranks and ports, if the graph is still the file's."""
        import pygraphviz

        if not isinstance(source := original.graph.get("dot_source"), str):
            return None
        dot = pygraphviz.AGraph(string=source)
        pairs = {frozenset((nodes[u], nodes[v])) for u, v in self._graph.pairs}
        drawn = {frozenset(edge) for edge in dot.edges() if edge[0] != edge[1]}
        own_groups = all("id" in group.attributes for group in self._groups)
        same = own_groups and set(dot.nodes()) == set(nodes) and drawn == pairs
        return (dot, nodes) if same else None

    def _built(self, original: nx.Graph) -> Any:
        import pygraphviz

        direction = original.graph.get("direction")
        dot = pygraphviz.AGraph(directed=True, strict=False)
        dot.graph_attr["rankdir"] = direction if direction in ("LR", "BT", "RL") else "TB"
        names = list(map(str, range(self._graph.n)))
        dot.add_nodes_from(names)
        holders = [(set(self._number), dot)]
        for i, group in enumerate(self._groups):
            outer = next(holder for some, holder in holders[::-1] if some >= set(group.members))
            members = [names[self._number[member]] for member in group.members]
            holders.append((set(group.members), outer.add_subgraph(members, f"cluster{i}")))
        dot.add_edges_from((names[u], names[v]) for u, v in self._graph.pairs)
        self._groups = [
            Group(group.label, (), attributes={"id": f"cluster{i}"})
            for i, group in enumerate(self._groups)
        ]
        return dot, names

    def _prepare_clusters(self, holder: Any) -> dict[int, Any]:
        found = {}
        for cluster in holder.subgraphs():
            cluster.graph_attr["label"] = ""
            for i, group in enumerate(self._groups):
                if group.attributes.get("id") == cluster.name:
                    found[i], lines = cluster, group.label.splitlines()
                    size = _EM_A_LETTER * max(map(len, lines), default=0), _EM_A_LINE * len(lines)
                    cluster.graph_attr["label"] = _blank(*size)
            found |= self._prepare_clusters(cluster)
        return found

    def _prepare_nodes(self, program: str, least_box: tuple[float, float]) -> None:
        labels, self._nodes = self._labels, [self._dot.get_node(name) for name in self._names]
        self._sizes = np.zeros((self._graph.n, 2))
        if program != "dot" and labels and labels.boxed:
            self._dot.graph_attr["overlap"] = self._dot.graph_attr.get("overlap") or "false"
        for vertex, node in enumerate(self._nodes):
            shape, size = labels.shapes[vertex] if labels else "", np.full(2, _MARKER)
            if labels and shape:
                asked = [_number(node.attr.get(side)) * 72 for side in ("width", "height")]
                least = np.where(np.array(asked) > 0, asked, least_box)
                size = self._sizes[vertex] = np.maximum(
                    labels.of_vertices[vertex] * _POINTS_AN_EM, least
                )
            node.attr.update(
                label="", xlabel="", shape=_SHAPES.get(shape, "box"), fixedsize="true",
                regular="false", peripheries="1", orientation="0",
                width=f"{size[0] / 72:.5f}", height=f"{size[1] / 72:.5f}",
            )  # fmt: skip

    def _prepare_edges(self) -> dict[int, tuple[Any, bool]]:
        """One of Graphviz's edges for each of ours, and whether it runs the other way."""
        vertex = {name: i for i, name in enumerate(self._names)}
        number = {pair: edge for edge, pair in enumerate(self._graph.pairs)}
        kept: dict[int, tuple[Any, bool]] = {}
        for line in self._dot.edges():
            ends = vertex[line[0]], vertex[line[1]]
            edge = number.get(ends, number.get(ends[::-1]))
            if edge is None or edge in kept:
                _drop(self._dot, line)
                continue
            kept[edge] = line, ends not in number
            width, height = self._labels.of_edges[edge] if self._labels else (0, 0)
            label = _blank(width and width + _LABEL_MARGIN, height)
            line.attr.update(label=label, xlabel="", headlabel="", taillabel="", style="")
            for port in ("headport", "tailport"):
                compass = _COMPASS.search(line.attr.get(port) or "")
                line.attr[port] = compass[1] if compass else ""
        return kept

    def with_curves(self) -> GivenDrawing:
        """The whole of dot's drawing, in whole coordinates."""
        low = self.places.min(axis=0) @ (1, 1j)

        def whole(points: Points) -> Floats:
            return np.rint(as_xy(points - low) * _UNITS_A_POINT)

        at, lines, label_places = as_points(self.places), [], {}
        flatness = flatness_for(np.ptp(self.places, axis=0).max())
        for edge, (line, turned) in sorted(self._edges.items()):
            way = -1 if turned else 1
            tail, head = at[self._graph.edges[edge][::way]]
            lines.append(polyline(tail, line.attr.get("pos") or "", head, flatness)[::way])
        bends = {}
        for edge, points in enumerate(untangled(self._graph, lines, flatness)):
            if len(inner := without_loops(as_points(whole(points)))[1:-1]):
                bends[edge] = as_xy(inner)
            attributes = self._edges[edge][0].attr
            if attributes.get("label") and attributes.get("lp"):
                place = points_of(attributes["lp"])
                now, before = (
                    distance_to_segment(place, p[:-1], p[1:]).min() for p in (points, lines[edge])
                )
                if now < before + _POINTS_AN_EM / 2:  # else the curve has gone another way
                    label_places[edge] = tuple(map(int, whole(place)[0]))
        bounds: dict[int, Any] = {}
        for group, cluster in self._clusters.items():
            if corners := cluster.graph_attr.get("bb"):
                left, bottom, right, top = corners.split(",")
                bounds[group] = tuple(
                    map(int, whole(points_of(f"{left},{top} {right},{bottom}")).flat)
                )
        drawing, sizes = Drawing(whole(at), bends), np.floor(self._sizes * _UNITS_A_POINT)
        return GivenDrawing(drawing, _POINTS_AN_EM * _UNITS_A_POINT, sizes, label_places, bounds)  # type: ignore[arg-type]


def _spared_from_circo(graph: Graph) -> list[int]:
    """Edges on few triangles that a large block can lose and still be one block, so one circle."""
    whole, spared = nx.Graph(graph.pairs), []
    for edges in nx.biconnected_component_edges(whole):
        if len(edges) > _CIRCO_BLOCK:
            block, count = nx.Graph(edges), len(edges)
            for u, v in sorted(edges, key=lambda e: len(set(whole[e[0]]) & set(whole[e[1]]))):
                if count > _CIRCO_THINNED and min(len(block[u]), len(block[v])) > 2:
                    block.remove_edge(u, v)
                    if nx.is_biconnected(block):
                        spared.append({u, v})
                        count -= 1
                    else:
                        block.add_edge(u, v)
    pairs = set(map(frozenset, spared))
    return [edge for edge, pair in enumerate(graph.pairs) if frozenset(pair) in pairs]


def _drop(dot: Any, line: Any) -> None:
    """pygraphviz finds an edge by its ends, which does not tell parallel ones apart."""
    import pygraphviz.graphviz

    pygraphviz.graphviz.agdeledge(dot.handle, line.handle)


def _blank(width: float, height: float) -> str:
    if not width:
        return ""
    size = f'WIDTH="{round(width * _POINTS_AN_EM)}" HEIGHT="{round(height * _POINTS_AN_EM)}"'
    return f'<<TABLE BORDER="0" FIXEDSIZE="TRUE" {size}><TR><TD></TD></TR></TABLE>>'


def _number(text: str | None) -> float:
    return min(float(text), 100.0) if text and re.fullmatch(r"\d*\.?\d+", text) else 0.0
