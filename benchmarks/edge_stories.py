"""Edge stories on one core, beside Graphviz's one drawing. Takes further graph files."""

import json
import sys
import tempfile
from pathlib import Path

import networkx as nx
import numpy as np
from graphs import collaborations, road_map
from measure import heading, row, run, sized
from peers import graphviz

import storyplan


def stress(graph, places):
    """The mean squared relative error of distances in the largest component, at the best scale."""
    part = list(max(nx.connected_components(graph), key=len))
    pairs = np.triu_indices(len(part), 1)
    points = np.array([places[vertex] for vertex in part], dtype=float)
    wanted = nx.floyd_warshall_numpy(graph.subgraph(part), part, weight=None)[pairs]
    ratios = np.linalg.norm(points[pairs[0]] - points[pairs[1]], axis=1) / wanted
    return 1 - ratios.mean() ** 2 / (ratios**2).mean()


def measure(name, path):
    cost = run("storyplan", "solve", path, "--reveal", "edges", "--json", one_core=True)
    story = json.loads(cost.stdout)
    graph = nx.Graph((edge["source"], edge["target"]) for edge in story["edges"])
    program, peer, theirs = graphviz(graph, one_core=True)
    ours = {vertex["id"]: (vertex["x"], vertex["y"]) for vertex in story["vertices"]}
    strain = f"{stress(graph, ours) / stress(graph, theirs):.2f}" if program == "neato" else ""
    size = f"{len(ours):,}, {graph.size():,}"
    row(name, size, story["scene_count"], cost, f"{cost.beside(peer)} {program}", strain)
    return cost


def main():
    storyplan.solve(nx.complete_graph(6), reveal="edges")  # so that compiling is not counted
    heading("Graph", "Vertices, edges", "Panels", "`solve`", "Beside", "Stress over neato's")
    for file in sys.argv[1:]:
        measure(Path(file).name, file)
    if sys.argv[1:]:
        return
    roads = sized(500, 5_000)
    graphs = {
        "Karate club": nx.karate_club_graph(),
        "Les Misérables": nx.les_miserables_graph(),
        "Two random communities": nx.planted_partition_graph(2, 53, 0.15, 0.01, seed=1),
        "Roads, a tenth": road_map(roads // 10),
        "Roads": road_map(roads),
        "Coauthors": collaborations(sized(150, 5_700)),
    }
    costs = {}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "graph.edges")
        for name, graph in graphs.items():
            nx.write_edgelist(graph, path, data=False)
            costs[name] = measure(name, path)
    print(f"\nTen times the roads take {costs['Roads'].beside(costs['Roads, a tenth'])} as long.")


if __name__ == "__main__":
    main()
