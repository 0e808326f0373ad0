"""Built-in names. The graphs come from networkx's generators and data."""

from __future__ import annotations

import difflib
import re
from collections.abc import Callable
from itertools import combinations
from math import prod

import networkx as nx

from storyplan.errors import InputError

MOST_ELEMENTS = 5_000_000

CLASSICS: dict[str, Callable[[], nx.Graph]] = {
    "tetrahedron": nx.tetrahedral_graph,
    "cube": nx.cubical_graph,
    "octahedron": nx.octahedral_graph,
    "dodecahedron": nx.dodecahedral_graph,
    "icosahedron": nx.icosahedral_graph,
    "petersen": nx.petersen_graph,
    "heawood": nx.heawood_graph,
    "wagner": lambda: nx.circulant_graph(8, [1, 4]),
    "franklin": lambda: nx.LCF_graph(12, [5, -5], 6),
    "frucht": nx.frucht_graph,
    "grotzsch": lambda: nx.mycielski_graph(4),
    "chvatal": nx.chvatal_graph,
    "clebsch": lambda: nx.Graph((v, v ^ bits) for v in range(16) for bits in (1, 2, 4, 8, 15)),
    "moebius-kantor": nx.moebius_kantor_graph,
    "pappus": nx.pappus_graph,
    "desargues": nx.desargues_graph,
    "nauru": lambda: nx.LCF_graph(24, [5, -9, 7, -7, 9, -5], 4),
    "mcgee": lambda: nx.LCF_graph(24, [12, 7, -7], 8),
    "tutte-coxeter": lambda: nx.LCF_graph(30, [-13, -9, 7, -7, 9, 13], 5),
    "tutte": nx.tutte_graph,
    "hoffman-singleton": nx.hoffman_singleton_graph,
}

NETWORKS: dict[str, tuple[Callable[[], nx.Graph], str]] = {
    "karate": (nx.karate_club_graph, "Zachary's karate club (Zachary, 1977)"),
    "davis": (
        nx.davis_southern_women_graph,
        "Southern Women (Davis, Gardner and Gardner, 1941)",
    ),
    "florentine": (
        nx.florentine_families_graph,
        "Florentine families (Padgett's data; Breiger and Pattison, 1986)",
    ),
    "lesmis": (nx.les_miserables_graph, "Les Misérables (Knuth, The Stanford GraphBase, 1993)"),
}

PATTERNS = {
    "k5, k3,3, k2,2,2,1": "complete and complete multipartite graphs",
    "c7, p7, w7, q4, grid4,5": "cycles, paths and wheels of so many vertices; hypercubes; grids",
}

_ALIASES = {
    "southern-women": "davis",
    "les-miserables": "lesmis",
    "lesmiserables": "lesmis",
    "grötzsch": "grotzsch",
    "mobius-kantor": "moebius-kantor",
    "tesseract": "q4",
}
_PATTERN = re.compile(r"(k|c|p|w|q|grid)-?[({]{0,2}([0-9]{1,9}(?:[,x][0-9]{1,9})*)[)}]{0,2}")


def named(name: str) -> nx.Graph | None:
    """The graph with this built-in name, with strings for ids like one from a file, or None."""
    key = name.lower().replace("_", "-")
    key = _ALIASES.get(key, key)
    if key in CLASSICS:
        return with_text_ids(CLASSICS[key](), key)
    if key in NETWORKS:
        build, credit = NETWORKS[key]
        graph = with_text_ids(build(), key)
        graph.graph["credit"] = f"{credit}, by way of networkx"
        return graph
    if match := _PATTERN.fullmatch(key):
        sizes = [int(size) for size in re.split("[,x]", match[2])]
        key = match[1] + ",".join(map(str, sizes))
        if (sized := _sized(match[1], sizes, key)) is not None:
            return with_text_ids(sized, key)
    return None


def hint(name: str) -> str:
    """The end of a message about a name that is not built in."""
    close = difflib.get_close_matches(name.lower(), [*CLASSICS, *NETWORKS], 1, 0.7)
    return f"; did you mean {close[0]}?" if close else "; 'storyplan make list' shows the names"


def with_text_ids(graph: nx.Graph, name: str) -> nx.Graph:
    copy = nx.Graph(name=name)
    vertices = sorted(graph) if all(isinstance(v, int) for v in graph) else graph
    copy.add_nodes_from((str(vertex), graph.nodes[vertex]) for vertex in vertices)
    copy.add_edges_from((str(u), str(v), data) for u, v, data in graph.edges(data=True))
    return copy


def check_size(name: str, elements: int) -> None:
    if elements > MOST_ELEMENTS:
        raise InputError(f"{name}: too large; the limit is {MOST_ELEMENTS:,} vertices and edges")


def _sized(family: str, sizes: list[int], name: str) -> nx.Graph | None:
    if family == "k":
        return _complete(sizes, name)
    if family == "grid" and len(sizes) == 2:
        check_size(name, 3 * prod(sizes))
        return nx.convert_node_labels_to_integers(nx.grid_2d_graph(*sizes))
    if family == "grid" or len(sizes) > 1:
        return None
    size = sizes[0]
    if family == "q":
        check_size(name, (size + 2) << min(size, 40) >> 1)
        cube = nx.empty_graph(1 << size)
        cube.add_edges_from((v, v ^ 1 << bit) for v in range(1 << size) for bit in range(size))
        return cube
    check_size(name, 3 * size)
    if family == "c" and size < 3:
        raise InputError(f"{name}: a cycle has 3 vertices or more")
    return {"c": nx.cycle_graph, "p": nx.path_graph, "w": nx.wheel_graph}[family](size)


def _complete(sizes: list[int], name: str) -> nx.Graph:
    total = sum(sizes)
    if len(sizes) == 1:
        check_size(name, total * (total + 1) // 2)
        return nx.complete_graph(total)
    check_size(name, total + sum(a * b for a, b in combinations(sizes, 2)))
    graph = nx.complete_multipartite_graph(*sizes)
    for data in graph.nodes.values():
        data["part"] = f"part {data.pop('subset') + 1}"
    return graph
