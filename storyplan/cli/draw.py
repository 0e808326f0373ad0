"""`storyplan draw`."""

from __future__ import annotations

import glob
import os
import re
import shlex
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

from storyplan import api
from storyplan.cli import terminal
from storyplan.cli.options import PlanningOptions, ReadingOptions
from storyplan.cli.outputs import check_writable, exit_code, say_written
from storyplan.core.options import Options
from storyplan.core.story import Story
from storyplan.errors import Impossible, InputError, Undecided
from storyplan.fitting import Medium, story_for
from storyplan.formats.plan_file import is_plan_file, read_plan
from storyplan.formats.source import display_name, inner_path
from storyplan.progress import notices, report
from storyplan.render.save import ANIMATIONS, SHEETS, check_output, check_steps, is_slides
from storyplan.render.style import Style
from storyplan.render.style.figure import check_style, with_style
from storyplan.render.style.values import flag
from storyplan.summary import kind_of, listing, summary, witness_labels

if TYPE_CHECKING:
    import networkx as nx

_LONG_SHEET = 8  # panels
_FEWER_PANELS_HELP = range(13, 401)  # vertices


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
    if stored := reading.format is None and is_plan_file(source):
        _warn_of_planning(source, planning)
        answer = api.verified(read_plan(source, reading.pick), display_name(source))
        answer = with_style(answer, style)
        name = answer.name or inner_path(source).stem
        outputs = outputs or [_default_folder(name, style)]
    else:
        report("reading", 0, None)
        graph = reading.sources().graph(source)
        name = graph.name
        outputs = outputs or [_default_folder(name, style)]
        answer = _plan(graph, planning.options(graph), style, outputs)
    terminal.say(f"{name}: {summary(answer)}")
    if isinstance(answer, Impossible) and answer.witness:
        terminal.say(f"Witness: {listing(witness_labels(answer))}")
    for output in outputs if isinstance(answer, Story) else _without_a_story(answer, outputs):
        report(f"writing {output}", 0, None)
        try:
            say_written(api.write(answer, output, style, name))
        except InputError as error:
            if stored or not isinstance(answer, Story):
                raise
            raise InputError(f"{error}{_rescue(answer, output, outputs, style, name)}") from None
    if isinstance(answer, Story) and _would_gain_from_panels(answer, outputs, style):
        notices.info("--panels fewest or --panels N makes a shorter sheet, with wider frames")
    return exit_code([kind_of(answer)])


def _warn_of_planning(source: str, planning: PlanningOptions) -> None:
    usual = asdict(PlanningOptions(jobs=planning.jobs))
    given = [flag(name) for name, value in asdict(planning).items() if value != usual[name]]
    if not given:
        return
    verb, them = ("does", "it") if len(given) == 1 else ("do", "them")
    way = f"draw the graph's own file with {them}"
    if planning.positions is None and planning.layout == usual["layout"] and source != "-":
        way += f", adding --positions {shlex.quote(source)} to keep these places"
    notices.warning(f"{source} is drawn as it stands, so {', '.join(given)} {verb} nothing: {way}")


def _plan(graph: nx.Graph, options: Options, style: Style, outputs: Sequence[Path]) -> api.Answer:
    """A mistyped attribute or too many pictures should not have to wait for the search to end."""
    check_style(graph, style)
    if options.reveal == "vertices" or (options.reveal, options.positions) == (None, None):
        for output in outputs:
            check_steps(output, style, len(graph))
    report("planning", 0, None)
    try:
        return story_for(graph, options, style, _medium(outputs, style))
    except (Impossible, Undecided) as refusal:
        return refusal


def _medium(outputs: Sequence[Path], style: Style) -> Medium | None:
    """What the drawing is shaped for. A plan file stays as `solve` would make it, unless the
    user names a paper or a size."""
    kinds = [path.suffix.lower() for path in outputs]
    if style.paper:
        return "sheet"
    if style.size:
        pictures = [path for path in outputs if path.suffix.lower() not in api.PLAN_SUFFIXES]
        return "sheet" if pictures and all(_is_sheet(p, style) for p in pictures) else "screen"
    return "screen" if all(k in ANIMATIONS or is_slides(k, style) for k in kinds) else None


def _is_sheet(path: Path, style: Style) -> bool:
    kind = path.suffix.lower()
    return kind in SHEETS and "{}" not in path.name and not is_slides(kind, style)


def _rescue(story: Story, failed: Path, outputs: Sequence[Path], style: Style, name: str) -> str:
    """Save a story whose picture was refused, and return the words that say where it is."""
    asked = [path for path in outputs if path.suffix.lower() == ".json" and path != failed]
    stem = failed.stem.replace("{}", "").rstrip("-_ .") or "story"
    for path in asked or [_unused_name(folder / f"{stem}.json", "") for folder in _near(failed)]:
        with suppress(InputError):
            api.write(story, path, style, name)
            return f". The story is saved in {path}: draw that file, with no new search"
    return ""


def _near(path: Path) -> list[Path]:
    return list(dict.fromkeys([path.parent, Path()]))


def _would_gain_from_panels(story: Story, outputs: Sequence[Path], style: Style) -> bool:
    sheet = any(_is_sheet(path, style) for path in outputs) and not style.paper
    long = len(story.scenes) > _LONG_SHEET and len(story.order) in _FEWER_PANELS_HELP
    return sheet and long and not story.by_panels


def _output(name: str, style: Style) -> Path:
    path = api.output_path(name)
    if name in ("", "-"):
        raise InputError("-o needs a name, such as story.gif; solve --json prints a plan")
    if api.is_folder(path):
        if path.exists() and not path.is_dir():
            raise InputError(f"{name}: with no extension this names a folder, but it is a file")
    elif path.suffix.lower() not in api.PLAN_SUFFIXES:
        check_output(path, style)
    return path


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
    moved = [path.rename(_unused_name(path, "-older")) for path in older]
    if moved:
        more = f", and {len(moved) - 1:,} more likewise" if len(moved) > 1 else ""
        notices.warning(f"{older[0]} was from an earlier run: it is now {moved[0].name}{more}")


def _unused_name(path: Path, ending: str) -> Path:
    names = (path.with_stem(f"{path.stem}{ending}{n if n > 1 else ''}") for n in count(1))
    return next(name for name in names if not os.path.lexists(name))
