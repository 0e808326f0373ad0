"""Whole commands on one core: help, the first run, a 100-vertex story, a huge partial 3-tree."""

import sys
import tempfile
from functools import partial
from pathlib import Path

import networkx as nx
from measure import best, run

# The usual way to one picture of a graph, crossings and all.
PEER = """import sys, matplotlib.pyplot as plt, networkx as nx
nx.draw(nx.read_graphml(sys.argv[1]), with_labels=True)
plt.savefig("peer.svg")"""


def sparse_graph(size, seed, extra=None):
    """Connected and not planar, with `extra` edges beside a tree, or else a third as many."""
    graph = nx.random_labeled_tree(size, seed=seed)
    graph.add_edges_from(nx.gnm_random_graph(size, extra or size // 3, seed=seed).edges)
    assert not nx.is_planar(graph)
    return graph


def show(what, cost, aim, remark=""):
    figures = f"{cost.seconds:6.2f} s  (CPU {cost.cpu:5.2f} s, {cost.peak_mb:4.0f} MB)"
    print(f"{what:38}{figures}  aim < {aim}  {remark}".rstrip(), flush=True)


def start_up():
    ours = best(9, "storyplan", "draw", "--help", one_core=True)
    peer = best(9, sys.executable, "-c", "import networkx", one_core=True)
    show("--help", ours, "0.3 s", f"{ours.seconds / peer.seconds:.2f} x importing networkx")


def story(folder):
    nx.write_graphml(sparse_graph(100, seed=1), folder / "g.graphml")
    options = {"cwd": folder, "one_core": True, "env": {"NUMBA_CACHE_DIR": str(folder / "cache")}}
    draw = partial(run, "storyplan", "draw", "g.graphml", "--jobs", 1, **options)
    first, later = draw(), min(draw() for _ in range(3))
    peer = best(3, sys.executable, "-c", PEER, "g.graphml", **options)
    said = "announced" if "ompiling" in first.stderr else "NOT announced"
    show(
        "first run", first, "25 s more", f"{first.seconds - later.seconds:.1f} s compiling, {said}"
    )
    ratio = f"{later.seconds / peer.seconds:.1f} x one picture by networkx.draw"
    show("100 vertices to frames, GIF and sheet", later, "4 s", ratio)


def three_trees(folder):
    options = ("--method", "3-tree", "--layout", "grid", "--jobs", 1, "-o", "plan.json")
    costs = []
    for size in (100, 10_000, 100_000):  # The first only compiles what is still to compile.
        run("storyplan", "make", "partial-3-tree", size, "--keep", 0.8, "-o", "t.s6", cwd=folder)
        costs.append(run("storyplan", "solve", "t.s6", *options, cwd=folder, one_core=True))
    growth = f"{costs[2].seconds / costs[1].seconds:.1f} x the time for 10,000"
    show("partial 3-tree of 100,000 vertices", costs[2], "30 s, 1 GB", growth)


def main():
    start_up()
    with tempfile.TemporaryDirectory() as folder:
        story(Path(folder))
        three_trees(Path(folder))


if __name__ == "__main__":
    main()
