"""What every command that writes files has in common."""

import os
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path

from storyplan.cli import terminal
from storyplan.errors import InputError

# With many graphs, the first of these that occurs sets the exit code.
EXIT_CODES = {"error": 2, "unknown": 3, "impossible": 1, "relaxed": 0, "found": 0}


def exit_code(kinds: Collection[str]) -> int:
    return next((code for kind, code in EXIT_CODES.items() if kind in kinds), 0)


def check_writable(output: Path, inputs: Iterable[str | Path | None] = ()) -> None:
    """Refuse, before any long work, an output that cannot be written or is one of the inputs."""
    for source in inputs:
        if source and os.path.isfile(source) and output.exists() and output.samefile(source):
            raise InputError(f"{output}: this is an input too; give the output another name")
    nearest = next(folder for folder in output.absolute().parents or [output] if folder.exists())
    if not nearest.is_dir():
        raise InputError(f"{output}: cannot write: {nearest.name} is a file, not a folder")
    if not os.access(output if output.is_dir() else nearest, os.W_OK):
        raise InputError(f"{output}: cannot write: Permission denied")


def say_written(paths: Sequence[Path]) -> None:
    """Name the files written; a run of numbered ones takes one line."""
    series = Counter((path.parent, path.suffix) for path in paths)
    last = {(path.parent, path.suffix): path for path in paths}
    for path in paths:
        key = path.parent, path.suffix
        if series[key] <= 3:
            terminal.say(f"Wrote {path}")
        elif key in last:
            terminal.say(f"Wrote {path} to {last.pop(key).name} ({series[key]:,} files)")
