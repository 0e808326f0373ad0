"""Whole commands on one core: help, the first run, a 100-vertex story, a huge partial 3-tree."""

import sys
import tempfile
from functools import partial
from pathlib import Path

import networkx as nx
from graphs import sparse_graph
from measure import best, heading, row, run, sized
from peers import networkx_draw


def start_up():
    ours = best(9, "storyplan", "draw", "--help", one_core=True)
    peer = best(9, sys.executable, "-c", "import networkx", one_core=True)
    row("`--help`", ours, f"{ours.beside(peer)} importing networkx")


def story(folder):
    nx.write_graphml(sparse_graph(100, seed=1), folder / "g.graphml")
    options = {"cwd": folder, "one_core": True, "env": {"NUMBA_CACHE_DIR": str(folder / "cache")}}
    draw = partial(run, "storyplan", "draw", "g.graphml", "--jobs", 1, **options)
    first, later = draw(), min(draw() for _ in range(3))
    peer = min(networkx_draw("g.graphml", "peer.svg", **options) for _ in range(3))
    beside = f"{later.beside(peer)} one picture by `networkx.draw`"
    row("100 vertices to frames, GIF and sheet", later, beside)
    row("The same on a first run, which compiles", first, "")


def three_trees(folder):
    options = ("--method", "3-tree", "--layout", "grid", "--jobs", 1, "-o", "plan.json")
    costs, most = [], sized(2_000, 100_000)
    for size in (100, most // 10, most):  # The first only compiles what is still to compile.
        run("storyplan", "make", "partial-3-tree", size, "--keep", 0.8, "-o", "t.s6", cwd=folder)
        costs.append(run("storyplan", "solve", "t.s6", *options, cwd=folder, one_core=True))
    growth = f"{costs[2].beside(costs[1])} that of {most // 10:,}"
    row(f"A partial 3-tree of {most:,} vertices, on the grid", costs[2], growth)


def main():
    heading("Command", "Cost", "Beside")
    start_up()
    with tempfile.TemporaryDirectory() as folder:
        story(Path(folder))
        three_trees(Path(folder))


if __name__ == "__main__":
    main()
