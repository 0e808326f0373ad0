"""Which format a file is in. What it holds counts for more than what it is called."""

import re
from pathlib import Path

from storyplan.formats.faults import Fault, quoted
from storyplan.formats.readers import adjacency_list, graph6, lgl, mermaid_source, metis, sif, tgf

# Each format's module under `readers` (none for a table), and its extensions.
_FORMATS = {
    "dot": ("dot", ".gv .dot .xdot"),
    "mermaid": ("mermaid", ".mmd .mermaid"),
    "graphml": ("graphml", ".graphml .graphmlz"),
    "gml": ("gml", ".gml"),
    "gexf": ("gexf", ".gexf"),
    "pajek": ("pajek", ".net .paj .pajek"),
    "mtx": ("matrix_market", ".mtx .mm"),
    "dimacs": ("dimacs", ".col .clq .gr .dimacs .stp .mis .max .min"),
    "edgelist": ("", ".edgelist .edges .el .ncol .txt"),
    "adjlist": ("", ".adjlist"),
    "metis": ("metis", ".metis"),
    "lgl": ("lgl", ".lgl"),
    "tgf": ("tgf", ".tgf"),
    "csv": ("", ".csv"),
    "tsv": ("", ".tsv .tab"),
    "matrix": ("", ""),
    "xlsx": ("xlsx", ".xlsx .xlsm"),
    "json": ("node_link", ".json .cyjs .jsonl"),
    "sif": ("sif", ".sif"),
    "graph6": ("graph6", ".g6 .graph6 .d6"),
    "sparse6": ("graph6", ".s6 .sparse6"),
}
FORMATS = tuple(_FORMATS)
EXTENSIONS = {suffix: name for name, (_, all_) in _FORMATS.items() for suffix in all_.split()}
# Not among the extensions, since most such files in a folder of graphs are about them.
_MARKDOWN = (".md", ".markdown", ".mdx", ".qmd", ".rmd")
TABLES = ("edgelist", "csv", "tsv", "matrix")
_ALIASES = {"matrix-market": "mtx", "pace": "dimacs", "snap": "edgelist", "konect": "edgelist"}
_ALIASES |= {
    "node-link": "json",
    "cytoscape": "json",
    "edge-list": "edgelist",
    "digraph6": "graph6",
    "markdown": "mermaid",
    "md": "mermaid",
}

_DOT_GAP = r"(?:\s|//[^\n]*+|#[^\n]*+|/\*.*?\*/)*+"
_SIGNS = {
    "mtx": r"\s*%+\s*MatrixMarket",
    "dot": _DOT_GAP.join(("", r"(?:strict\s+)?(?:di)?graph\b", r'(?:"[^"]*"|[^\s{",;]++)?', "{")),
    "gml": r'(?:\s|#[^\n]*+|(?!graph\b)\w++[ \t]++(?:"[^"]*"|[-\w.]++))*+graph\s*\[',
    "pajek": r"(?:\s|[%#][^\n]*+|/\*[^\n]*+)*+\*(?:vertices\s+\d|network\b)",
    "dimacs": r"(?:\s|[c%#][^\n]*+)*+p[ \t]+[a-z][\w-]*[ \t]+\d+[ \t]+\d+"
    r"|\s*(?:33D32945|SECTION (?:Graph|Comments?)[ \t]*\n)",
    "json": r'(?:\s|//[^\n]*+)*+(?:\{\s*["}]|\[\s*[\[{\]])',
}
_XML_START = re.compile(r"\s*<(?:[?!]|(?:\w+:)?(?:graphml|gexf|graph|html|svg)\b)", re.I)
_XML_ROOT = re.compile(r"(?:\s|<\?.*?\?>|<!--.*?-->|<![^>\[]*+(?:\[.*?\]\s*)?>)*+<([\w:.-]+)", re.S)
_FOREIGN = {
    r"version https://git-lfs": "a Git LFS pointer, not the file itself: run `git lfs pull`",
    r"%PDF-": "a PDF document, not a graph",
    r"\s*nodedef>": "GDF is not read: export the graph as GEXF or GraphML",
    r"\s*dl\b[\s,]+n[rc]?\s*=": "UCINET DL is not read: export the graph as Pajek",
    r"\s*\(tlp\b": "Tulip is not read: export the graph as GML",
    r"\s*\*node (data|properties)": "VNA is not read: export the graph as Pajek",
    r"\s*LEDA\.GRAPH": "LEDA is not read: export the graph as GML",
}


def named_format(name: str) -> str:
    """The format that `--format` names; an extension will do as well."""
    key = name.lower().lstrip(".")
    found = key if key in _FORMATS else _ALIASES.get(key) or EXTENSIONS.get(f".{key}")
    if not found:
        raise Fault(f"--format must be one of {', '.join(FORMATS)}, not {quoted(name)}")
    return found


def reader_module(format: str) -> str:
    return f"storyplan.formats.readers.{_FORMATS[format][0]}"


def by_extension(path: Path) -> str | None:
    return EXTENSIONS.get(path.suffix.lower())


def expected_format(path: Path) -> str | None:
    """What `by_content` should expect of a file of this name."""
    return "markdown" if path.suffix.lower() in _MARKDOWN else by_extension(path)


def graph_name(path: Path) -> str:
    """The file's name less its extension; KONECT puts its `out.` in front."""
    if path.name.startswith("out.") and path.suffix and not by_extension(path):
        return path.name.removeprefix("out.")
    return path.stem


def by_content(text: str, expected: str | None) -> str:
    """The format of a text, given what its extension leads us to expect."""
    start = text[:1_000_000]
    if expected in ("mermaid", "markdown") and _is_mermaid(start):
        return "mermaid"
    if _XML_START.match(start):
        return _xml_format(start, expected)
    for format, sign in _SIGNS.items():
        if re.match(sign, start, re.I | re.S):
            return format
    for sign, cause in _FOREIGN.items():
        if re.match(sign, start, re.I):
            raise Fault(cause)
    if _is_mermaid(start):
        return "mermaid"
    if expected == "markdown":
        if re.search(r"^(#+ |```)", start, re.M) and not re.search(r"^\s*\|", start, re.M):
            raise Fault("has no Mermaid flowchart: if it lists edges, give --format edgelist")
        expected = None
    # Edge lists go about under these extensions too.
    if expected in ("pajek", "dimacs", "xlsx") and not re.search(
        r"^[ \t]*(\*|[pec] )", start, re.M
    ):
        expected = None
    if expected not in (None, "edgelist"):
        return expected
    if graph6.resembles(start.encode(errors="replace")):
        return "graph6"
    lists = {"sif": sif, "lgl": lgl, "tgf": tgf, "metis": metis, "adjlist": adjacency_list}
    return next((name for name, reader in lists.items() if reader.resembles(text)), "edgelist")


def _is_mermaid(start: str) -> bool:
    return mermaid_source.resembles(start) or mermaid_source.is_fenced(start)


def _xml_format(start: str, expected: str | None) -> str:
    match = _XML_ROOT.match(start)
    root = match[1].rpartition(":")[2].lower() if match else expected or "graphml"
    if root in ("graphml", "gexf"):
        return root
    if root == "html":
        raise Fault("a web page, not a graph: download the raw file")
    if match and not (root == "graph" and expected == "graphml"):
        raise Fault(f"XML with the root {quoted(root)} is neither GraphML nor GEXF")
    return "graphml"
