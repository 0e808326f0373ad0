"""Reading long edge lists, many tiny graphs and one large sparse6, beside networkx."""

import random
import sys
import tempfile
from pathlib import Path

import networkx as nx
from measure import LONG, heading, row, run, sized

OURS = "import sys, storyplan.formats as f; [len(r.graph) for r in f.read_graphs(sys.argv[1])]"
PEERS = {
    "txt": "nx.read_edgelist(path)",
    "csv": "nx.read_edgelist(path, delimiter=',', comments='source', data=[('weight', float)])",
    "g6": "[len(nx.from_graph6_bytes(line.strip())) for line in open(path, 'rb')]",
    "s6": "nx.read_sparse6(path)",
}
# A file's header, and the line of one edge.
LAYOUTS = {
    "txt": ("", "{} {}\n"),
    "csv": ("source,target,weight\n", "{},{},1.5\n"),
}
TINY_GRAPHS, LARGE = sized(500, 50_000), sized(1_000, 100_000)


def main():
    heading("File", "CPU time", "Memory", "networkx's time over ours")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for suffix in LAYOUTS:
            for edges in (LARGE, 10 * LARGE) if LONG else (LARGE,):
                compare(edge_file(folder, suffix, edges))
        compare(tiny_graphs(folder))
        compare(one_sparse6(folder))


def compare(path):
    """Whole processes, imports included, by processor time."""
    peer_code = f"import sys, networkx as nx; path = sys.argv[1]; {PEERS[path.suffix[1:]]}"
    ours, peer = (run(sys.executable, "-c", code, path) for code in (OURS, peer_code))
    row(path.name, f"{ours.cpu:.2f} s", f"{ours.peak_mb:.0f} MB", f"{peer.cpu / ours.cpu:.1f}")


def edge_file(folder, suffix, edges):
    header, line = LAYOUTS[suffix]
    rng, vertices = random.Random(1), edges // 4
    rows = (line.format(rng.randrange(vertices), rng.randrange(vertices)) for _ in range(edges))
    path = folder / f"{edges}-edges.{suffix}"
    path.write_text(header + "".join(rows))
    return path


def tiny_graphs(folder):
    rng = random.Random(1)
    lines = (bytes([63 + 9, *rng.choices(range(63, 127), k=6)]) for _ in range(TINY_GRAPHS))
    path = folder / f"{TINY_GRAPHS}-graphs.g6"
    path.write_bytes(b"\n".join(lines))
    return path


def one_sparse6(folder):
    path = folder / f"{LARGE}-vertices.s6"
    nx.write_sparse6(nx.gnm_random_graph(LARGE, 5 * LARGE // 2, seed=1), path)
    return path


if __name__ == "__main__":
    main()
