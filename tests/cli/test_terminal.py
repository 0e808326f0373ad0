import io
import json
import os
import sys
import time
from itertools import combinations
from pathlib import Path

import pytest

from storyplan import progress
from storyplan.cli import terminal

NASTY = ["\x1b]0;title\x07", "[bold]x[/bold]", "\x9b31m", "a\u202eb", "东京"]


@pytest.mark.parametrize("words", ["info", "info --json", "solve", "solve --json", "draw"])
def test_labels_stay_text(command, words):
    nodes = [{"id": label} for label in NASTY]
    links = [{"source": a, "target": b} for a, b in combinations(NASTY, 2)]
    Path("g.json").write_text(json.dumps({"nodes": nodes, "links": links}))
    result = command(*words.split(), "g.json")
    assert "[bold]x[/bold]" in result.out
    assert (result.out + result.err).replace("\n", "").isprintable()


def test_a_terminal_without_unicode_gets_escapes(start, tmp_path):
    (tmp_path / "g.csv").write_text("source,target\n东京,b\n", encoding="utf-8")
    out, err = start("info", "g.csv", env=os.environ | {"PYTHONIOENCODING": "ascii"}).communicate()
    assert b"\\u4e1c" in out
    assert err == b""


@pytest.mark.parametrize("on_terminal", [True, False])
def test_long_work_shows_a_bar_only_on_a_terminal(monkeypatch, on_terminal):
    screen = io.StringIO()
    screen.isatty = lambda: on_terminal
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setattr(terminal, "_PATIENCE", 0)
    monkeypatch.setenv("TERM", "xterm")
    with terminal.attached():
        progress.report("frames", 3, 8)
        deadline = time.monotonic() + (20 if on_terminal else 0.3)
        while "3/8" not in screen.getvalue() and time.monotonic() < deadline:
            time.sleep(0.02)
    assert ("3/8" in screen.getvalue()) == on_terminal
