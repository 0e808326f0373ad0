"""Export: a GIF against the usual recipe, and each writer at one size and at ten times it.

The recipe is networkx.draw with matplotlib's FuncAnimation. Both run as whole processes, from the
same plan file, on one core.
"""

import json
import random
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import networkx as nx
from measure import heading, row, run, sized

from storyplan.core.plan import Plan
from storyplan.core.story import Edge
from storyplan.formats.plan_file import write_plan

WRITERS = ("a.gif", "a.webp", "a.mp4", "a.svg", "a.png", "a.pdf", "frames/{}.svg")
DRAW = (sys.executable, "-m", "storyplan", "draw")


def streets(columns: int, rows: int) -> Plan:
    """A street grid with gaps, told column by column, in scenes of three columns."""
    rng, grid = random.Random(1), nx.grid_2d_graph(columns, rows)
    name = {cell: str(i) for i, cell in enumerate(grid)}
    places = {
        name[x, y]: (100 * x + rng.randrange(25), 100 * y + rng.randrange(25)) for x, y in grid
    }
    edges = tuple(Edge(name[u], name[v]) for u, v in grid.edges if rng.random() < 0.7)
    scenes = (*range(3 * rows, len(grid), 3 * rows), len(grid))
    plan = Plan(tuple(places), places, edges, scenes, 0, 0, name="streets")
    return replace(plan, width=max(map(len, plan.frames)) - 1)


def recipe(plan_path: str, gif_path: str) -> None:
    import matplotlib.pyplot as plt
    from matplotlib.animation import FuncAnimation

    plan = json.loads(Path(plan_path).read_text(encoding="utf-8"))
    places = {vertex["id"]: (vertex["x"], vertex["y"]) for vertex in plan["vertices"]}
    graph = nx.empty_graph(places)
    graph.add_edges_from((edge["source"], edge["target"]) for edge in plan["edges"])
    first = {vertex: step for step, vertex in enumerate(places)}
    last = {vertex: max(first[other] for other in (vertex, *graph[vertex])) for vertex in graph}
    figure, axes = plt.subplots(figsize=(8, 6), dpi=100)

    def frame(step: int) -> None:
        axes.clear()
        visible = [vertex for vertex in graph if first[vertex] <= step <= last[vertex]]
        nx.draw(graph.subgraph(visible), places, axes, with_labels=True)

    FuncAnimation(figure, frame, frames=len(graph)).save(gif_path, writer="pillow")


def against_the_recipe(folder: Path) -> None:
    plan, ours, theirs = folder / "plan.json", folder / "ours.gif", folder / "theirs.gif"
    side = sized(4, 18)
    write_plan(streets(side, side), plan)
    command = (*DRAW, plan, "-o", ours, "--size", "800x600", "--jobs", "1")
    run(*command)  # so that nothing is compiled on the clock
    mine, peer = run(*command), run(sys.executable, __file__, plan, theirs)
    heading(f"A GIF of {side**2} frames", "storyplan", "Peer", "Ratio")
    for what, one, other in (
        ("Seconds", mine.seconds, peer.seconds),
        ("Size, kB", ours.stat().st_size / 1e3, theirs.stat().st_size / 1e3),
        ("Memory, MB", mine.peak_mb, peer.peak_mb),
    ):
        row(what, f"{one:,.1f}", f"{other:,.1f}", f"{other / one:.1f}")


def growth(folder: Path) -> None:
    heading("Output", "CPU seconds", "Memory, MB", "Written, MB")
    plans = [folder / "small.json", folder / "large.json"]
    write_plan(streets(*sized((5, 4), (50, 40))), plans[0])
    write_plan(streets(*sized((16, 12), (160, 125))), plans[1])
    for writer in WRITERS:
        figures = []
        for plan in plans:
            out = Path(tempfile.mkdtemp(dir=folder))
            done = run(*DRAW, plan, "-o", out / writer, "--jobs", "1", "--label", "none")
            written = sum(file.stat().st_size for file in out.rglob("*.*"))
            figures.append((done.cpu, done.peak_mb, written / 1e6))
        row(f"`{writer}`", *(f"{b:,.1f} ({b / a:.1f})" for a, b in zip(*figures, strict=True)))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        against_the_recipe(Path(folder))
        growth(Path(folder))


if __name__ == "__main__":
    if len(sys.argv) == 3:
        recipe(*sys.argv[1:])
    else:
        main()
