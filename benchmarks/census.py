"""Every connected graph of 8 vertices, decided on all cores, beside a planarity test of each.

Needs nauty's geng. `python benchmarks/census.py 9 forest` takes another size and kind of frame.
"""

import json
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from measure import LONG, run, sized

from storyplan.core.budget import Budget
from storyplan.core.graph import Graph
from storyplan.core.order.narrow import narrow_order

PEER = "import sys, networkx as nx; [nx.is_planar(g) for g in nx.read_graph6(sys.argv[1])]"


def pathwidth(plan):
    edges = [(int(edge["source"]), int(edge["target"])) for edge in plan["edges"]]
    return narrow_order(Graph(len(plan["vertices"]), edges), Budget()).width


def tally(answers):
    counts = Counter()
    for answer in answers:
        counts[answer["answer"]] += 1
        if answer["answer"] == "found":
            counts["not optimal"] += answer["lower_bound"] < answer["width"]
            counts["wider than their pathwidth"] += answer["width"] > pathwidth(answer)
            counts["with bends"] += any(edge.get("bends") for edge in answer["edges"])
        elif answer["answer"] == "impossible":
            counts["impossible with no clique to blame"] += "all adjacent" not in answer["reason"]
    return counts


def main():
    if not LONG and not sys.argv[1:] and sized(False, True):
        return print("not measured: it needs --size long")
    size, kind = [*sys.argv[1:], *[sized("5", "8"), "planar"][len(sys.argv) - 1 :]]
    geng = shutil.which("nauty-geng") or shutil.which("geng")
    if not geng:
        return print("not measured: nauty's geng is not on PATH")
    with tempfile.TemporaryDirectory() as folder:
        graphs, plans = Path(folder) / "all.g6", Path(folder) / "all.jsonl"
        subprocess.run([geng, "-cq", size, graphs], check=True)
        ours = run("storyplan", "solve", graphs, "--frames", kind, "-o", plans, codes=(0, 1, 3))
        peer = run(sys.executable, "-c", PEER, graphs)
        with plans.open(encoding="utf-8") as lines:
            print(", ".join(f"{n:,} {what}" for what, n in tally(map(json.loads, lines)).items()))
    ratio = f"{ours.seconds / peer.seconds:.0f} x networkx.is_planar on each"
    print(f"{ours.seconds:.0f} s, {ours.peak_mb:.0f} MB, {ratio}")


if __name__ == "__main__":
    main()
