"""The usual ways to one picture of a graph, crossings and all, each as a whole process."""

import json
import sys
import tempfile
from pathlib import Path

from measure import run

_GRAPHVIZ = """import json, sys, pygraphviz
graph = pygraphviz.AGraph()
graph.add_edges_from(json.load(open(sys.argv[1])))
graph.node_attr["shape"] = "point"
graph.layout(sys.argv[2], args="-Gsplines=false -Goverlap=true")
print(json.dumps({v: [*map(float, v.attr["pos"].split(","))] for v in graph}))"""

_NETWORKX = """import sys, matplotlib.pyplot as plt, networkx as nx
nx.draw(nx.read_graphml(sys.argv[1]), with_labels=True)
plt.savefig(sys.argv[2])"""

_NEATO_UP_TO = 1_000  # vertices; its time is cubic


def graphviz(graph, program=None, **options):
    """The program used, its cost, and its places for the vertices that have an edge."""
    program = program or ("neato" if len(graph) <= _NEATO_UP_TO else "sfdp")
    vertices = list(graph)
    number = {vertex: str(i) for i, vertex in enumerate(vertices)}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "edges.json")
        path.write_text(json.dumps([(number[u], number[v]) for u, v in graph.edges()]))
        cost = run(sys.executable, "-c", _GRAPHVIZ, path, program, **options)
    return program, cost, {vertices[int(i)]: place for i, place in json.loads(cost.stdout).items()}


def networkx_draw(graphml, output, **options):
    return run(sys.executable, "-c", _NETWORKX, graphml, output, **options)
