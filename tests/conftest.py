import io
import json
import subprocess
import sys
from typing import NamedTuple

import networkx as nx
import pytest


class Result(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def records(self):
        return [json.loads(line) for line in self.out.splitlines()]


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Runs `storyplan ...` in this process, in an empty folder."""
    from storyplan.cli import run

    def call(*arguments, stdin=None):
        if stdin is not None:
            stream = io.BufferedReader(io.BytesIO(stdin.encode()))
            monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(stream))
        code = run([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        # Whichever test comes first on a machine hears this.
        err = "".join(line for line in err.splitlines(True) if "Compiling" not in line)
        return Result(code, out, err)

    monkeypatch.chdir(tmp_path)
    return call


@pytest.fixture
def start(tmp_path):
    """Starts `python -m MODULE ...` in an empty folder, and ends it after the test."""
    started = []

    def call(*arguments, module="storyplan", **options):
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        words = [sys.executable, "-m", module, *map(str, arguments)]
        started.append(subprocess.Popen(words, cwd=tmp_path, **pipes | options))
        return started[-1]

    yield call
    for process in started:
        process.kill()
        process.wait()


@pytest.fixture(scope="session")
def small_graphs():
    """Lines of graph6 for 120 graphs of 7 vertices, some with a plan and some without."""
    graphs = (nx.gnm_random_graph(7, 8 + seed % 12, seed) for seed in range(120))
    return [nx.to_graph6_bytes(graph, header=False) for graph in graphs]
