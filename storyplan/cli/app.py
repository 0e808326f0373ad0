"""The commands and their arguments. Each imports its work late, so that help is quick."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

import storyplan
from storyplan.cli import terminal
from storyplan.cli.options import (
    PlanningOptions,
    ReadingOptions,
    SectionedHelp,
    argument,
    option,
    with_groups,
)
from storyplan.cli.picture_options import Font, Label, PictureOptions
from storyplan.render.style import Style

HELP = ["-h", "--help"]

app = typer.Typer(
    add_completion=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": HELP, "max_content_width": 100},
    epilog="Exit codes: 0 found, relaxed or edge-story, 1 impossible, 2 bad input, 3 unknown.",
)

GRAPH = "A file, - for standard input, or a built-in name such as petersen, k3,3 or karate."


def command(function: Callable[..., int]) -> Callable[..., int]:
    return app.command(cls=SectionedHelp)(with_groups(function))


def help_text(group: Any, arguments: Sequence[str]) -> str | None:
    """The answer to a plain call for help. To parse even that, typer would import pydantic."""
    names = arguments[:-1]
    if not arguments or arguments[-1] not in HELP or len(names) > 1:
        return None
    context = group.context_class(group, info_name="storyplan", **group.context_settings)
    for name in names:
        if name not in group.commands:
            return None
        context = group.context_class(group.commands[name], context, info_name=name)
    return str(context.get_help())


@app.callback(invoke_without_command=True)
def start(
    context: typer.Context,
    version: Annotated[bool, option("--version", None, "Show the version and exit.")] = False,
) -> None:
    """Draw a graph as a story of crossing-free pictures in which nothing moves.

    Try: storyplan draw petersen
    """
    if version:
        terminal.say(f"storyplan {storyplan.__version__}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        typer.echo(context.get_help(), err=True)
        raise typer.Exit(2)


@command
def draw(
    *,
    graph: Annotated[str, argument("GRAPH", f"{GRAPH} A plan file is drawn as it stands.")],
    outputs: Annotated[
        list[str] | None, option("--output -o", "OUT", "What to write; may be repeated.")
    ] = None,
    planning: PlanningOptions,
    picture: PictureOptions,
    reading: ReadingOptions,
) -> int:
    """Plan a graph's story and draw it.

    \b
    The extension of OUT picks the output:
      .svg .pdf .png .tex   a sheet of panels     .html   a player
      .gif .mp4 .webp       an animation          .ipe    one view a step
      .json                 the plan              .gv     DOT with positions
      a name with {}        one file a frame      .pptx   slides
      none                  a folder with the plan, frames, a GIF and a sheet (NAME-story)
    """
    from storyplan.cli import draw

    return draw.run(graph, outputs or [], reading, planning, picture.style(planning.jobs))


@command
def solve(
    *,
    graphs: Annotated[list[str], argument("GRAPH...", GRAPH)],
    as_json: Annotated[
        bool, option("--json", None, "Print each answer as a line of JSON.")
    ] = False,
    output: Annotated[
        Path | None, option("--output -o", "FILE", "plan.json for one graph, plans.jsonl for any.")
    ] = None,
    resume: Annotated[
        bool, option("--resume", None, "Keep the answers in the .jsonl file and add the rest.")
    ] = False,
    scheduler: Annotated[
        str | None, option("--scheduler", "ADDRESS", "Solve on the workers of a Dask scheduler.")
    ] = None,
    planning: PlanningOptions,
    reading: ReadingOptions,
    label: Label = None,
    font: Font = None,
) -> int:
    """Plan every graph of every file, without drawing.

    Answers come in the order of the input, each as soon as it is known.
    """
    from storyplan.cli import solve

    request = solve.Request(as_json, output, resume, scheduler)
    return solve.run(graphs, reading.sources(), planning, Style(label=label, font=font), request)


@command
def check(
    *,
    answer: Annotated[str, argument("ANSWER", "A .json or .jsonl file, or -.")],
    against: Annotated[
        list[str] | None,
        option("--against", "GRAPH", "The graph that it must answer; once for each file."),
    ] = None,
    effort: Annotated[
        float, option("--effort", "N", "N times the usual work, to prove a refusal again.")
    ] = 1,
    reading: ReadingOptions,
) -> int:
    """Verify a plan or an edge story, or prove a refusal again."""
    from storyplan.cli import check

    return check.run(answer, against or (), reading.sources(), effort)


@command
def info(
    *,
    graph: Annotated[str, argument("GRAPH", GRAPH)],
    as_json: Annotated[bool, option("--json", None, "Print a line of JSON a graph.")] = False,
    reading: ReadingOptions,
) -> int:
    """Say what was read, and what kind of graph it is."""
    from storyplan.cli import info

    return info.run(graph, reading.sources(), as_json)


@command
def make(
    family: Annotated[str, argument("FAMILY", "One of the families above.")],
    arguments: Annotated[list[str] | None, argument("[ARGS...]", "Its sizes or files.")] = None,
    output: Annotated[
        Path | None,
        option("--output -o", "FILE", "In its extension's format; else DOT is printed."),
    ] = None,
    format: Annotated[str | None, option("--format", "NAME", "The format to write.")] = None,
    seed: Annotated[int, option("--seed", "N", "Another seed gives another random graph.")] = 0,
    keep: Annotated[
        float | None, option("--keep", "P", "The chance that a random graph keeps an edge.")
    ] = None,
    assignment: Annotated[
        str | None,
        option("--assignment", "LITERALS|FILE", "Write the plan for an assignment like '1 -2 -3'."),
    ] = None,
    from_plan: Annotated[
        str | None, option("--from-plan", "PLAN", "Print the assignment that a plan stands for.")
    ] = None,
    order_output: Annotated[
        Path | None, option("--order-output", "FILE", "Write a sunflower's order, for --order.")
    ] = None,
) -> int:
    """Write a named or random graph, or a reduction.

    \b
      NAME                    a built-in graph; 'make list' shows the names
      k A B...                a complete or complete multipartite graph
      3-tree N                a random 3-tree
      partial-3-tree N        one with edges left out (--keep)
      roads COLUMNS [ROWS]    a street grid with gaps and bridges (--keep)
      one-in-three FILE.cnf   the graph of a formula (--assignment, --from-plan)
      sunflower GRAPH...      the graph and order of a Sunflower SEFE instance
    """
    from storyplan.cli import make

    target = make.Target(None if str(output) == "-" else output, format)
    extras = make.Extras(keep, assignment, from_plan, order_output)
    return make.run(family, arguments or [], target, seed, extras)


@command
def gallery(
    source: Annotated[Path, argument("SOURCE", "A folder of graph files, or a gallery.toml.")],
    site: Annotated[
        Path, option("--output -o", "SITE", "The folder to build in; site by default.")
    ] = Path("site"),
    jobs: Annotated[
        int | None, option("--jobs -j", "N", "Cores to use; all by default.", min=1)
    ] = None,
) -> int:
    """Build a static site of stories."""
    from storyplan.gallery import build

    report = build(source, site, jobs)
    for name, message in report.failed.items():
        terminal.complain(message if message.startswith(name) else f"{name}: {message}")
    counts = {"built": report.built, "unchanged": report.kept, "failed": report.failed}
    terminal.say(", ".join(f"{len(entries):,} {word}" for word, entries in counts.items()))
    terminal.say(f"Open {report.index}")
    return 2 if report.failed else 0
