"""Telling the files that an earlier run wrote from the user's own, which are never removed."""

import re
from pathlib import Path

from storyplan.errors import InputError
from storyplan.render.picture import SIGNATURE

_HEAD = 2_048
_PLAN = re.compile(rb'\s*\{\s*"format":\s*"storyplan"')


def remove_if_ours(path: Path) -> bool:
    """Remove a file that bears our signature, and say whether it did."""
    if not _is_ours(path):
        return False
    try:
        path.unlink()
    except OSError as error:
        raise InputError(f"{path}: cannot remove this older output: {error.strerror}") from error
    return True


def _is_ours(path: Path) -> bool:
    try:
        if path.is_symlink() or not path.is_file():
            return False
        with path.open("rb") as file:
            start = file.read(-1 if path.suffix.lower() == ".pdf" else _HEAD)
    except OSError:
        return False
    return bool(_PLAN.match(start)) if path.suffix == ".json" else SIGNATURE.encode() in start
