"""Graphviz programs whose result depends on what the process did before, each run in a new one.

sfdp does not seed its random numbers again, and fdp orders edges by addresses in memory.
"""

import json
import os
import subprocess
import sys
from collections.abc import Sequence

UNREPEATABLE = ("fdp", "sfdp")

_SCRIPT = """
import json, sys, pygraphviz
program, text, names = json.load(sys.stdin)
dot = pygraphviz.AGraph(string=text)
dot.layout(program)
print(*(dot.get_node(name).attr["pos"] for name in names))
"""


def places_in_a_new_process(program: str, text: str, names: Sequence[str]) -> str:
    """The `pos` of each named node. Raises `OSError` if the program fails."""
    done = subprocess.run(
        [sys.executable, "-P", "-c", _SCRIPT],
        input=json.dumps([program, text, list(names)]),
        env=os.environ | {"PYTHONHASHSEED": "0"},
        capture_output=True,
        text=True,
        errors="replace",
    )
    if done.returncode:
        raise OSError(done.stderr)
    return done.stdout
