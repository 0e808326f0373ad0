"""What one run of a command costs, and the tables that say so."""

import os
import subprocess
import sys
import tempfile
from typing import NamedTuple

STORYPLAN = (sys.executable, "-m", "storyplan")
_SIZE = os.environ.get("BENCHMARK_SIZE", "usual")  # run.py's --size
LONG = _SIZE == "long"

# A child starts with its parent's peak memory, so a small process stands in between.
_GO_BETWEEN = """import resource, subprocess, sys, time
start = time.perf_counter()
code = subprocess.call(sys.argv[2:])
used = resource.getrusage(resource.RUSAGE_CHILDREN)
with open(sys.argv[1], "w") as file:
    print(time.perf_counter() - start, used.ru_utime + used.ru_stime, used.ru_maxrss, file=file)
sys.exit(code)"""


class Cost(NamedTuple):
    """`cpu` counts the command's workers too; `peak_mb` is that of its largest process."""

    seconds: float
    cpu: float
    peak_mb: float
    stdout: str
    stderr: str

    def __str__(self):
        return f"{self.seconds:.{1 if self.seconds >= 1 else 2}f} s, {self.peak_mb:,.0f} MB"

    def beside(self, peer):
        return f"{self.seconds / peer.seconds:.1f} times"


def sized(small, usual):
    return small if _SIZE == "small" else usual


def heading(*titles):
    print()
    row(*titles)
    print("|---" * len(titles) + "|")


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def run(*argv, codes=(0,), env=None, cwd=None, one_core=False):
    """Run a command to its end. An exit code that is not among `codes` is an error."""
    words = [*STORYPLAN, *argv[1:]] if argv[0] == "storyplan" else argv
    with tempfile.NamedTemporaryFile("r") as note:
        done = subprocess.run(
            [sys.executable, "-c", _GO_BETWEEN, note.name, *map(str, words)],
            capture_output=True,
            encoding="utf-8",
            cwd=cwd,
            env=os.environ | (env or {}),
            preexec_fn=_keep_to_one_core if one_core else None,
        )
        if done.returncode not in codes:
            raise RuntimeError(f"{argv} exited {done.returncode}: {done.stderr[-1000:]}")
        seconds, cpu, peak = map(float, note.read().split())
    megabyte = 2**20 if sys.platform == "darwin" else 2**10
    return Cost(seconds, cpu, peak / megabyte, done.stdout, done.stderr)


def best(times, *argv, **options):
    """The quickest of several runs, which is the one that other work disturbed least."""
    return min(run(*argv, **options) for _ in range(times))


def _keep_to_one_core():
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])
