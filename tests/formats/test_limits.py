"""Past a limit, the refusal comes before the memory or the time is spent."""

import gzip
import subprocess
import sys

import pytest

from storyplan.formats import limits

CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (400 << 20, 400 << 20))
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
from storyplan.errors import InputError
from storyplan.formats import read_graph
for path in sys.argv[1:]:
    try:
        read_graph(path)
        print("read", path)
    except InputError as error:
        print(error)
"""
MANY = " ".join(f"v{number}" for number in range(4000))
LAUGHS = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
TOO_MUCH = {
    "huge.net": ("*Vertices 99999999999", "vertices are more than the limit"),
    "huge.col": ("p edge 99999999999 0", "vertices are more than the limit"),
    "huge.mtx": ("%%MatrixMarket matrix coordinate\n9 99999999999 0", "vertices are more than"),
    "huge.s6": (":~~~~~~~~", "vertices are more than the limit"),
    "dense.g6": ("~@MG" + "~" * 2_082_917, "edges are more than the limit"),
    "dense.s6": (":A" + "?" * 4_000_000, "more edges than the limit"),
    "huge.metis": ("99999999999 0", "vertices are more than the limit"),
    "out.huge": ("% sym\n% 1 99999999999 9\n1 2", "vertices are more than the limit"),
    "product.gv": (f"graph {{ {{{MANY}}} -- {{{MANY}}} }}", "edges are more than the limit"),
    "deep.gv": ("graph " + "{" * 100_000, "nested deeper"),
    "deep.gml": ("graph [ " * 100_000, "nested deeper"),
    "deep.json": ("[" * 100_000, "nested deeper"),
    "deep.graphml": ("<graphml>" + "<graph>" * 100_000, "nested deeper"),
    "long.gv": (f'graph {{ a [label="{"x" * 10**6}"] }}', "longer than the limit"),
    "long.txt": (f"a {'x' * 10**6}\na b", "longer than the limit"),
    "laughs.gexf": (
        f'<!DOCTYPE g [<!ENTITY e0 "ha">{LAUGHS}]><gexf>&e12;</gexf>',
        "never expanded",
    ),
    "bomb.csv.gz": (gzip.compress(b"a,b\n" * 250_000) * 600, "more than the limit of 500 MB"),
    "bomb.g6.gz": (gzip.compress(b"Bw\n" + b"\n" * 2_000_000), "no graph in the last"),
}


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on memory")
def test_each_limit_holds_under_a_cap_on_memory_and_time(file):
    paths = [file(name, content) for name, (content, _) in TOO_MUCH.items()]
    done = subprocess.run([sys.executable, "-c", CAPPED, *paths], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    for (name, (_, cause)), line in zip(TOO_MUCH.items(), done.stdout.splitlines(), strict=True):
        assert f"{name}: " in line and cause in line


def test_a_file_just_within_the_limits_is_read(read):
    depth = limits.NESTING
    text = f'graph {{ {"{" * depth} a [label="{"x" * limits.LABEL}"] {"}" * depth} }}'
    assert len(read("g.gv", text).labels[0]) == limits.LABEL


def test_the_limits_on_counts_hold_for_a_list_too(refusal, monkeypatch):
    monkeypatch.setattr(limits, "EDGES", 2)
    assert refusal("g.txt", "a b\nb c\nc a").startswith("line 3: 3 edges are more")
    monkeypatch.setattr(limits, "VERTICES", 2)
    assert refusal("g.txt", "a b\nb c").startswith("line 2: 3 vertices are more")
