"""Few panels beside Graphviz neato, and large graphs beside sfdp: whole commands, all cores."""

import json
import tempfile
from pathlib import Path

import networkx as nx
from graphs import mesh, sparse_graph
from measure import LONG, heading, row, run, sized
from peers import graphviz

from storyplan.families.generators import roads


def plan(folder, graph, *options):
    edges, plan_file = folder / "graph.edges", folder / "plan.json"
    nx.write_edgelist(nx.convert_node_labels_to_integers(graph), edges, data=False)
    cost = run("storyplan", "solve", edges, "-o", plan_file, *options)
    return cost, json.loads(plan_file.read_text(encoding="utf-8"))


def panels(folder):
    plan(folder, sparse_graph(40, seed=1, extra=20), "--panels", "fewest")  # compiles
    graphs = [sparse_graph(100, seed) for seed in range(1, sized(2, 6))]
    runs = [plan(folder, graph, "--panels", "fewest") for graph in graphs]
    counts = ", ".join(str(len(made["scenes"])) for _, made in runs)
    median = sorted(cost for cost, _ in runs)[len(runs) // 2]
    name = f"The median of {len(runs)} of 100 vertices, `--panels fewest`"
    row(name, f"{counts} panels", median, f"{median.beside(graphviz(graphs[-1])[1])} neato", "")


def large(folder, name, graph):
    cost, made = plan(folder, graph)
    check = run("storyplan", "check", folder / "plan.json")
    beside = f"{cost.beside(graphviz(graph, 'sfdp')[1])} sfdp"
    row(f"{name}, {len(graph):,} vertices", f"width {made['width']}", cost, beside, check)


def main():
    heading("Graph", "Result", "`solve`", "Beside", "`check`")
    with tempfile.TemporaryDirectory() as folder:
        panels(Path(folder))
        for side in sized([15], [45, 142]):
            large(Path(folder), "Roads", roads(side, side))
        if LONG:
            large(Path(folder), "A planar mesh", mesh(100_000))


if __name__ == "__main__":
    main()
