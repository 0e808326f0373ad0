"""Few panels beside Graphviz neato, and large graphs beside sfdp: whole commands, all cores."""

import json
import statistics
import sys
import tempfile
from pathlib import Path

import networkx as nx
import numpy as np
from measure import run
from pipeline import sparse_graph
from scipy.spatial import Delaunay

from storyplan.families.generators import roads

PEER = """import sys, pygraphviz
graph = pygraphviz.AGraph()
graph.add_edges_from(line.split() for line in open(sys.argv[1]))
graph.node_attr["shape"] = "point"
graph.layout(sys.argv[2], args="-Gsplines=false -Goverlap=true")"""


def mesh(size):
    triangles = Delaunay(np.random.default_rng(1).random((size, 2))).simplices
    return nx.Graph(
        np.concatenate([triangles[:, pair] for pair in ([0, 1], [1, 2], [0, 2])]).tolist()
    )


def plan(folder, graph, *options):
    edges, plan_file = folder / "graph.edges", folder / "plan.json"
    nx.write_edgelist(nx.convert_node_labels_to_integers(graph), edges, data=False)
    cost = run("storyplan", "solve", edges, "-o", plan_file, *options)
    return cost, json.loads(plan_file.read_text(encoding="utf-8"))


def peer_seconds(folder, program):
    return run(sys.executable, "-c", PEER, folder / "graph.edges", program).seconds


def panels(folder):
    plan(folder, sparse_graph(40, seed=1, extra=20), "--panels", "fewest")  # compiles
    runs = [plan(folder, sparse_graph(100, seed), "--panels", "fewest") for seed in range(1, 6)]
    seconds, counts = [cost.seconds for cost, _ in runs], [len(p["scenes"]) for _, p in runs]
    median = statistics.median(seconds)
    print(
        f"--panels fewest, 100 vertices: {counts} panels; median {median:.1f} s, "
        f"most {max(seconds):.1f} s, {median / peer_seconds(folder, 'neato'):.0f} x neato"
    )


def large(folder):
    graphs = {
        "roads, 2,025": lambda: roads(45, 45),
        "roads, 20,164": lambda: roads(142, 142),
        "planar mesh, 100,000": lambda: mesh(100_000),
    }
    for name, make in graphs.items():
        cost, made = plan(folder, make())
        check = run("storyplan", "check", folder / "plan.json")
        print(
            f"{name:22}width {made['width']:4}  "
            f"solve {cost.seconds:5.1f} s, {cost.peak_mb:4.0f} MB, "
            f"{cost.seconds / peer_seconds(folder, 'sfdp'):4.1f} x sfdp;  "
            f"check {check.seconds:4.1f} s, {check.peak_mb:4.0f} MB",
            flush=True,
        )


def main():
    with tempfile.TemporaryDirectory() as folder:
        panels(Path(folder))
        large(Path(folder))


if __name__ == "__main__":
    main()
