"""Stories of given drawings on one core, beside Graphviz. Takes further files that hold places."""

import json
import sys
import tempfile
from pathlib import Path

import networkx as nx
from graphs import road_map, sparse_graph
from measure import heading, row, run, sized
from peers import graphviz


def solve(path):
    cost = run("storyplan", "solve", path, "--positions", "input", "--json", one_core=True)
    return cost, json.loads(cost.stdout)


def show(name, cost, story):
    graph = nx.Graph((edge["source"], edge["target"]) for edge in story["edges"])
    program, peer, _ = graphviz(graph, one_core=True)
    panels = story.get("scene_count") or len(story["scenes"])
    size = f"{len(story['vertices']):,}, {graph.size():,}"
    row(name, size, story["answer"], panels, cost, f"{cost.beside(peer)} {program}")


def drawn_by_neato(seed):
    graph = sparse_graph(100, seed)
    for vertex, (x, y) in graphviz(graph)[2].items():
        graph.nodes[vertex].update(x=x, y=y)
    return graph


def main():
    heading("Drawing", "Vertices, edges", "Answer", "Panels", "`solve`", "Beside")
    with tempfile.TemporaryDirectory() as folder:

        def solve_graph(graph):
            nx.write_graphml(graph, Path(folder, "graph.graphml"))
            return solve(Path(folder, "graph.graphml"))

        solve_graph(road_map(sized(100, 1_000)))  # so that compiling is not counted
        for file in sys.argv[1:]:
            show(Path(file).name, *solve(file))
        if sys.argv[1:]:
            return
        runs = [solve_graph(drawn_by_neato(seed)) for seed in range(1, sized(2, 8))]
        runs.sort(key=lambda result: result[0])
        show(f"neato's, the median of {len(runs)}", *runs[len(runs) // 2])
        show("neato's, the slowest", *runs[-1])
        for size in sized([400], [2_000, 20_000]):
            show("Roads", *solve_graph(road_map(size)))


if __name__ == "__main__":
    main()
