"""`storyplan draw`."""

from __future__ import annotations

import glob
import os
import re
from collections.abc import Sequence
from itertools import count
from pathlib import Path
from typing import Any

from storyplan import api
from storyplan.cli import terminal
from storyplan.cli.options import PlanningOptions, ReadingOptions
from storyplan.cli.outputs import check_writable, exit_code, say_written
from storyplan.core.plan import Plan
from storyplan.errors import Impossible, InputError
from storyplan.formats.plan_file import is_plan_file, read_plan
from storyplan.formats.source import display_name, inner_path
from storyplan.progress import notices, report
from storyplan.render.style import Style
from storyplan.summary import kind_of, listing, summary, witness_labels


def run(
    source: str,
    names: Sequence[str],
    reading: ReadingOptions,
    planning: PlanningOptions,
    style: Style,
) -> int:
    planning.options()  # A bad option is refused before a large file is read.
    outputs = [_output(name, style) for name in dict.fromkeys(names)]
    for output in outputs:
        check_writable(output, [source, reading.nodes, planning.order])
    style.check_files()
    answer: api.Answer
    if reading.format is None and is_plan_file(source):
        if planning != PlanningOptions(jobs=planning.jobs):
            notices.warning(f"{source} is a plan, drawn as it stands: planning options do nothing")
        answer = api.verified(read_plan(source, reading.pick), display_name(source))
        name = answer.name or inner_path(source).stem
        outputs = outputs or [_default_folder(name, style)]
    else:
        report("reading", 0, None)
        graph = reading.sources().graph(source)
        name = graph.name
        outputs = outputs or [_default_folder(name, style)]
        _check_color_by(graph, style)
        report("planning", 0, None)
        answer = api.answer_for(graph, planning.options(graph), style)
    terminal.say(f"{name}: {summary(answer)}")
    if isinstance(answer, Impossible) and answer.witness:
        terminal.say(f"Witness: {listing(witness_labels(answer))}")
    for output in outputs if isinstance(answer, Plan) else _without_a_story(answer, outputs):
        report(f"writing {output}", 0, None)
        say_written(api.write(answer, output, style, name))
    if isinstance(answer, Plan) and _would_gain_from_panels(answer, outputs):
        notices.info("--panels fewest or --panels N makes a shorter sheet, with wider frames")
    return exit_code([kind_of(answer)])


def _would_gain_from_panels(plan: Plan, outputs: Sequence[Path]) -> bool:
    from storyplan.render.save import SHEETS

    sheet = any(path.suffix.lower() in SHEETS and "{}" not in path.name for path in outputs)
    return sheet and not plan.by_panels and len(plan.scenes) > 8 and 12 < len(plan.order) <= 400


def _output(name: str, style: Style) -> Path:
    from storyplan.render.save import check_output

    path = api.output_path(name)
    if name in ("", "-"):
        raise InputError("-o needs a name, such as story.gif; solve --json prints a plan")
    if api.is_folder(path):
        if path.exists() and not path.is_dir():
            raise InputError(f"{name}: with no extension this names a folder, but it is a file")
    elif path.suffix.lower() not in api.PLAN_SUFFIXES:
        check_output(path, style)
    return path


def _check_color_by(graph: Any, style: Style) -> None:
    """A mistyped attribute should not have to wait for the search to end."""
    from storyplan.render.style.figure import check_style

    check_style(graph, style)


def _default_folder(name: str, style: Style) -> Path:
    """NAME-story, here: a graph's name comes from its file, and must not act as a path."""
    plain = re.sub(r"[^\w,+-]+", "-", name).strip("-")[:60]
    folder = _output(f"{plain or 'graph'}-story", style)
    check_writable(folder)
    return folder


def _without_a_story(answer: api.Answer, outputs: Sequence[Path]) -> list[Path]:
    """What to write in place of a story. An older one under the name asked for is set aside."""
    instead = []
    for output in outputs:
        if api.is_folder(output) or output.suffix.lower() in api.PLAN_SUFFIXES:
            instead.append(output)
            continue
        _set_aside(output)
        if isinstance(answer, Impossible):
            stem = output.stem.replace("{}", "").rstrip("-_ .")
            instead.append(output.with_name(f"{stem}{'-' if stem else ''}witness{output.suffix}"))
    return instead


def _set_aside(output: Path) -> None:
    numbered = re.compile(re.escape(output.name).replace(r"\{\}", r"\d+"))
    candidates = output.parent.glob(glob.escape(output.name).replace("{}", "[0-9]*"))
    older = sorted(path for path in candidates if numbered.fullmatch(path.name))
    moved = [path.rename(_unused_name(path)) for path in older]
    if moved:
        more = f", and {len(moved) - 1:,} more likewise" if len(moved) > 1 else ""
        notices.warning(f"{older[0]} was from an earlier run: it is now {moved[0].name}{more}")


def _unused_name(path: Path) -> Path:
    names = (path.with_stem(f"{path.stem}-older{n if n > 1 else ''}") for n in count(1))
    return next(name for name in names if not os.path.lexists(name))
