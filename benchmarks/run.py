"""Run every benchmark, or those named. Each prints the tables of docs/benchmarks.md."""

import argparse
import ast
import os
import platform
import subprocess
import sys
import time
from pathlib import Path

from storyplan.parallel import cores

HERE = Path(__file__).resolve().parent


def scripts():
    """Each script here with a `main`, and the first line of its description."""
    for path in sorted(HERE.glob("*.py")):
        module = ast.parse(path.read_text(encoding="utf-8"))
        if path.stem != "run" and any(getattr(node, "name", "") == "main" for node in module.body):
            yield path.stem, (ast.get_docstring(module) or "").partition("\n")[0]


def arguments(known):
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="\n".join(f"  {name:16}{text}" for name, text in known.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("names", nargs="*", metavar="NAME")
    parser.add_argument(
        "--size",
        choices=("small", "usual", "long"),
        default="usual",
        help="small only shows that they run; long adds the slowest cases",
    )
    parser.add_argument(
        "--graphs", nargs="+", default=[], metavar="FILE", help="measure these in place of ours"
    )
    found = parser.parse_args()
    if unknown := set(found.names) - set(known):
        parser.error(f"no benchmark {min(unknown)!r}: choose from {', '.join(known)}")
    takers = [name for name, text in known.items() if "Takes further" in text]
    if found.graphs and not (found.names and set(found.names) <= set(takers)):
        parser.error(f"with --graphs, name one of {', '.join(takers)}")
    return found


def main():
    known = dict(scripts())
    asked = arguments(known)
    machine = f"{platform.system()} {platform.machine()}, {cores()} cores"
    print(f"{machine}, Python {platform.python_version()}")
    environment = os.environ | {"BENCHMARK_SIZE": asked.size}
    failed = []
    for name in asked.names or known:
        print(f"\n== {name}: {known[name]}", flush=True)
        start = time.perf_counter()
        if subprocess.call([sys.executable, HERE / f"{name}.py", *asked.graphs], env=environment):
            failed.append(name)
        print(f"== {name} took {time.perf_counter() - start:.0f} s", flush=True)
    if failed:
        sys.exit(f"failed: {', '.join(failed)}")


if __name__ == "__main__":
    main()
