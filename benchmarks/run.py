"""Run every benchmark, or those named: python benchmarks/run.py [NAME...]"""

import ast
import os
import platform
import subprocess
import sys
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent


def scripts():
    """Each script here with a `main`, and the first line of its description."""
    for path in sorted(HERE.glob("*.py")):
        module = ast.parse(path.read_text(encoding="utf-8"))
        if path.stem != "run" and any(getattr(node, "name", "") == "main" for node in module.body):
            yield path.stem, (ast.get_docstring(module) or "").partition("\n")[0]


def main():
    known = dict(scripts())
    names = sys.argv[1:] or list(known)
    if not set(names) <= set(known):
        sys.exit("\n".join([__doc__, *(f"  {name:16}{text}" for name, text in known.items())]))
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    print(f"{machine}, Python {platform.python_version()}")
    environment = os.environ | {
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    }
    failed = []
    for name in names:
        print(f"\n== {name}: {known[name]}", flush=True)
        start = time.perf_counter()
        if subprocess.call([sys.executable, HERE / f"{name}.py"], env=environment):
            failed.append(name)
        print(f"== {name} took {time.perf_counter() - start:.0f} s", flush=True)
    if failed:
        sys.exit(f"failed: {', '.join(failed)}")


if __name__ == "__main__":
    main()
