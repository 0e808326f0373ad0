"""A graph as a file that we and other tools read back."""

from __future__ import annotations

import csv
import gzip
import io
import json
import re
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import networkx as nx

from storyplan.files import atomic
from storyplan.formats import detect, plain, source
from storyplan.formats.faults import Fault, blaming, quoted

_DOT_NAMES = {"fill": "fillcolor", "stroke": "color", "font_color": "fontcolor"}
_DOT_NAMES["line_width"] = "penwidth"
_NOT_IN_DOT = ("box", "dash", "invisible", "rich_label")


def write_graph(graph: nx.Graph, path: str | Path | None, format: str | None = None) -> None:
    """Write to `path`, in the format of its extension, or as DOT to standard output.

    graph6 and sparse6 number the vertices in the graph's order. They, DIMACS and edge tables
    leave out the vertices' attributes.
    """
    target = None if path is None or str(path) == "-" else Path(path)
    with blaming(str(target or "standard output")):
        data = _WRITERS[_format(target, format)](_plain_graph(graph)).encode(errors="replace")
        if target and target != target.with_name(source.inner_path(target).name):
            if target.suffix.lower() != ".gz":
                raise Fault("only .gz can be written compressed")
            data = gzip.compress(data, mtime=0)
    if target:
        with atomic(target) as scratch:
            scratch.write_bytes(data)
    elif hasattr(sys.stdout, "buffer"):
        sys.stdout.flush()
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()
    else:
        sys.stdout.write(data.decode())


def _format(path: Path | None, format: str | None) -> str:
    if format:
        found = detect.named_format(format)
    else:
        inner = source.inner_path(path) if path else Path()
        found = detect.by_extension(inner) or ("" if inner.suffix else "dot")
    if found not in _WRITERS:
        raise Fault("a graph is written as .gv .graphml .gml .json .g6 .s6 .col .csv .tsv or .txt")
    return found


def _plain_graph(graph: nx.Graph) -> nx.Graph:
    """A copy with string ids, whose attributes are all text, numbers or truth values."""
    ids = plain.ids(graph)
    copy = nx.DiGraph() if graph.is_directed() else nx.Graph()
    copy.graph["name"] = str(graph.graph.get("name", ""))
    copy.add_nodes_from((ids[v], _scalars(data)) for v, data in graph.nodes(data=True))
    copy.add_edges_from((ids[u], ids[v], _scalars(data)) for u, v, data in graph.edges(data=True))
    return copy


def _scalars(attributes: dict[Any, Any]) -> dict[str, Any]:
    return {
        key: json.dumps(value) if isinstance(value, list | dict) else value
        for key, value in (plain.json_value(attributes) if attributes else {}).items()
        if value is not None
    }


def _dot(graph: nx.Graph) -> str:
    kind, sign = ("digraph", "->") if graph.is_directed() else ("graph", "--")
    lines = [f"{kind} {_dot_id(graph.name or 'G')} {{"]
    for vertex, data in graph.nodes(data=True):
        lines.append(f"  {_dot_id(vertex)}{_dot_attributes(data)};")
    for u, v, data in graph.edges(data=True):
        lines.append(f"  {_dot_id(u)} {sign} {_dot_id(v)}{_dot_attributes(data)};")
    return "\n".join([*lines, "}\n"])


def _dot_attributes(data: dict[str, Any]) -> str:
    styles = ["filled"] * ("fill" in data) + ["rounded"] * (data.get("box") == "rounded")
    styles += [data["dash"]] if "dash" in data else []
    styles += ["invis"] if data.get("invisible") else []
    box = {"shape": "box" if data["box"] == "rounded" else data["box"]} if "box" in data else {}
    data = {_DOT_NAMES.get(key, key): v for key, v in data.items() if key not in _NOT_IN_DOT}
    data |= box | ({"style": ",".join(map(str, styles))} if styles else {})
    if "label" in data:
        label = str(data["label"]).replace("\\", "\\\\").replace("&", "&amp;")
        data["label"] = label.replace("\n", "\\n")
    pairs = ", ".join(f"{_dot_id(key)}={_dot_id(str(value))}" for key, value in data.items())
    return f" [{pairs}]" if pairs else ""


def _dot_id(text: str) -> str:
    keyword = text.lower() in ("graph", "digraph", "subgraph", "node", "edge", "strict")
    if re.fullmatch("[0-9]+|[A-Za-z_][A-Za-z0-9_]*", text) and not keyword:
        return text
    # DOT cannot spell an odd run of backslashes before a quote, so such a run is made even.
    text = re.sub(r'(?<!\\)(?:\\\\)*\\(?="|\n|\Z)', lambda run: run[0] + "\\", text)
    return '"' + text.replace('"', '\\"') + '"'


def _graphml(graph: nx.Graph) -> str:
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + "\n".join(nx.generate_graphml(graph)) + "\n"


def _gml(graph: nx.Graph) -> str:
    lines = ["graph [", f"  directed {int(graph.is_directed())}"]
    # Our reader takes any id, other tools only numbers; other ids live on as labels.
    numbers = all(re.fullmatch("0|[1-9][0-9]{0,8}", vertex) for vertex in graph)
    ids = {vertex: int(vertex) if numbers else index for index, vertex in enumerate(graph)}
    for vertex, data in graph.nodes(data=True):
        lines.append(
            _gml_list("node", {"id": ids[vertex], "label": vertex} | data | {"id": ids[vertex]})
        )
    for u, v, data in graph.edges(data=True):
        ends = {"source": ids[u], "target": ids[v]}
        lines.append(_gml_list("edge", ends | data | ends))
    return "\n".join([*lines, "]\n"])


def _gml_list(kind: str, data: dict[str, Any]) -> str:
    pairs = (f"{re.sub('[^A-Za-z0-9_]', '_', key)} {_gml_value(v)}" for key, v in data.items())
    return f"  {kind} [ {' '.join(pairs)} ]"


def _gml_value(value: Any) -> str:
    if isinstance(value, str):
        return '"' + re.sub('[^ -~]|[&"\\\\]', lambda match: f"&#{ord(match[0])};", value) + '"'
    return repr(value + 0)


def _node_link(graph: nx.Graph) -> str:
    return json.dumps(nx.node_link_data(graph, edges="edges"), ensure_ascii=False, indent=1) + "\n"


def _numbered(graph: nx.Graph) -> nx.Graph:
    return nx.convert_node_labels_to_integers(graph.to_undirected(as_view=True))


def _graph6(graph: nx.Graph) -> str:
    if len(graph) > 5000:
        raise Fault("graph6 grows with the square of the vertices: above 5,000, write .s6")
    numbered = _numbered(graph)
    numbered.remove_edges_from(list(nx.selfloop_edges(numbered)))
    return str(nx.to_graph6_bytes(numbered, header=False).decode())


def _sparse6(graph: nx.Graph) -> str:
    return str(nx.to_sparse6_bytes(_numbered(graph), header=False).decode())


def _dimacs(graph: nx.Graph) -> str:
    edges = [f"e {u + 1} {v + 1}\n" for u, v in _numbered(graph).edges]
    return f"p edge {len(graph)} {len(edges)}\n" + "".join(edges)


def _table(separator: str) -> Callable[[nx.Graph], str]:
    def write(graph: nx.Graph) -> str:
        text = io.StringIO()
        rows = csv.writer(text, delimiter=separator, lineterminator="\n")
        rows.writerow(("source", "target"))
        rows.writerows(graph.edges)
        rows.writerows((vertex, "") for vertex in nx.isolates(graph))
        return text.getvalue()

    return write


def _edge_list(graph: nx.Graph) -> str:
    if odd := next((v for v in graph if not re.fullmatch(r'[^\s#%",;|]+', v)), None):
        raise Fault(f"the id {quoted(odd)} cannot stand in an edge list: write .csv or .gv")
    lines = ["# source target", *(f"{u} {v}" for u, v in graph.edges), *nx.isolates(graph)]
    return "".join(f"{line}\n" for line in lines)


_WRITERS: dict[str, Callable[[nx.Graph], str]] = {
    "dot": _dot,
    "graphml": _graphml,
    "gml": _gml,
    "json": _node_link,
    "graph6": _graph6,
    "sparse6": _sparse6,
    "dimacs": _dimacs,
    "csv": _table(","),
    "tsv": _table("\t"),
    "edgelist": _edge_list,
}
