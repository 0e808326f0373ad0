"""Many graphs: the cost of streaming beside a plain loop, all cores beside one, and memory.

`python benchmarks/many.py 1000000` measures memory over that many graphs.
"""

import filecmp
import sys
import tempfile
from itertools import cycle, islice
from pathlib import Path

import networkx as nx
from measure import LONG, run, sized

from storyplan.parallel import cores

# The peer: the same work in one process, with no workers and no care for crashes.
LOOP = """import sys, storyplan
from storyplan.formats import read_graphs
from storyplan.formats.plan_file import to_json
with open(sys.argv[2], "w") as out:
    for reading in read_graphs(sys.argv[1]):
        try:
            answer = storyplan.solve(reading.graph, jobs=1)
        except (storyplan.Impossible, storyplan.Undecided) as refusal:
            answer = refusal
        print(to_json(answer, reading.name), file=out)"""


def write(path, graphs, count):
    lines = [nx.to_graph6_bytes(graph, header=False) for graph in graphs]
    path.write_bytes(b"".join(islice(cycle(lines), count)))


def solve(folder, output, *options):
    return run("storyplan", "solve", "in.g6", "-o", output, *options, codes=(0, 1), cwd=folder)


def speed(folder, count):
    write(folder / "in.g6", (nx.gnm_random_graph(8, 8 + s % 12, s) for s in range(count)), count)
    solve(folder, "all.jsonl")  # compiles whatever these graphs need
    loop = run(sys.executable, "-c", LOOP, "in.g6", "loop.jsonl", cwd=folder)
    one, every = solve(folder, "one.jsonl", "--jobs", 1), solve(folder, "all.jsonl")
    print(f"{count:,} graphs of 8 vertices")
    for what, cost in (
        ("a plain loop", loop),
        ("--jobs 1", one),
        (f"{cores()} cores", every),
    ):
        pace = f"{loop.seconds / cost.seconds:.2f} x the loop's speed"
        each = f"{1000 * cost.cpu / count:5.2f} ms of CPU a graph"
        print(f"  {what:14}{cost.seconds:6.1f} s  {each}  {pace}")
    same = all(
        filecmp.cmp(folder / "all.jsonl", folder / f"{name}.jsonl", False)
        for name in ("one", "loop")
    )
    print(f"  the same bytes from all three: {'yes' if same else 'NO'}", flush=True)
    return same


def memory(folder, most):
    print("K5 again and again, so that nearly all the work is streaming")
    for count in (most // 10, most):
        write(folder / "in.g6", [nx.complete_graph(5)], count)
        cost = solve(folder, "out.jsonl")
        each = f"{1000 * cost.cpu / count:5.2f} ms of CPU a graph"
        print(f"  {count:<14,}{cost.seconds:6.1f} s  {each}  largest process {cost.peak_mb:.0f} MB")


def main():
    with tempfile.TemporaryDirectory() as folder:
        same = speed(Path(folder), sized(60, 2000))
        if LONG or sys.argv[1:]:
            memory(Path(folder), int(sys.argv[1]) if sys.argv[1:] else 100_000)
    sys.exit(not same)


if __name__ == "__main__":
    main()
