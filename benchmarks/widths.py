"""Proved widths on one core: our whole plan beside SageMath's branch and bound for the order alone.

Set SAGE_PYTHON to a Python with `pip install passagemath-graphs networkx`. Without it, only our
side is measured.
"""

import json
import os
import tempfile
from pathlib import Path

import networkx as nx
from graphs import sparse_graph
from measure import run, sized

SIZES, SECONDS_A_GRAPH = range(44, sized(48, 103), 2), 5

PEER = """import multiprocessing, sys, time, networkx as nx
from sage.graphs.graph import Graph
from sage.graphs.graph_decompositions.vertex_separation import vertex_separation_BAB

def width(edges):
    return int(vertex_separation_BAB(Graph(edges))[0])

for graph in nx.read_graph6(sys.argv[1]):
    with multiprocessing.get_context("fork").Pool(1) as pool:
        start = time.perf_counter()
        try:
            answer = pool.apply_async(width, [list(graph.edges)]).get(float(sys.argv[2]))
        except multiprocessing.TimeoutError:
            answer = -1
        print(answer, time.perf_counter() - start)
"""


def main():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "graphs.g6"
        graphs = (sparse_graph(size, seed=size, extra=2 * size // 5) for size in SIZES)
        path.write_bytes(b"".join(nx.to_graph6_bytes(graph, header=False) for graph in graphs))
        run("storyplan", "solve", "heawood", "karate", "--allow-crossings")  # compiles
        ours = run("storyplan", "solve", path, "--json", "--jobs", 1, one_core=True)
        plans = list(map(json.loads, ours.stdout.splitlines()))
        proved = sum(plan["lower_bound"] == plan["width"] for plan in plans)
        print(f"storyplan  {proved} of {len(plans)} proved and all drawn in {ours.seconds:.1f} s")
        if "SAGE_PYTHON" not in os.environ:
            return print("SageMath   not measured: SAGE_PYTHON is not set")
        peer = run(os.environ["SAGE_PYTHON"], "-c", PEER, path, SECONDS_A_GRAPH, one_core=True)
    widths, times = zip(*(map(float, row.split()) for row in peer.stdout.splitlines()), strict=True)
    settled = [(plan, width) for plan, width in zip(plans, widths, strict=True) if width >= 0]
    assert all(plan["lower_bound"] <= width <= plan["width"] for plan, width in settled)
    ratio = f"{sum(times) / ours.seconds:.1f} x our time"
    print(f"SageMath   {len(settled)} of {len(plans)} proved in {sum(times):.1f} s, {ratio}")


if __name__ == "__main__":
    main()
