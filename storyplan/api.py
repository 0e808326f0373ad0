"""The Python calls. They join formats, core and render, which do not know each other."""

from __future__ import annotations

import os
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import fields
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, Literal

from storyplan.core import edge_story, plan
from storyplan.core.options import Options
from storyplan.core.story import Story
from storyplan.errors import Impossible, InputError, InvalidPlan, Undecided
from storyplan.render.style import Style

if TYPE_CHECKING:
    import networkx as nx

Answer = Story | Impossible | Undecided
File = str | os.PathLike[str]
PLAN_SUFFIXES = (".json", ".jsonl")


class _InNotebooks(Story):
    def _repr_html_(self) -> str:
        from storyplan.render.writers.html import notebook_html

        return notebook_html(self)


class Plan(plan.Plan, _InNotebooks):
    """An order and one drawing in which nothing seen together crosses.

    In a notebook it shows itself as a player.
    """


class EdgeStory(edge_story.EdgeStory, _InNotebooks):
    """One drawing and a row of crossing-free scenes, in which each edge waits its turn.

    In a notebook it shows itself as a player.
    """


def solve(
    graph: nx.Graph,
    *,
    frames: str = "planar",
    order: Iterable[Hashable] | Literal["input", "arrows"] | None = None,
    max_width: int | None = None,
    panels: int | Literal["fewest"] | None = None,
    method: str = "auto",
    layout: str = "auto",
    allow_crossings: bool = False,
    time_limit: float | None = None,
    seed: int = 0,
    jobs: int | None = None,
    effort: float = 1,
    reveal: str | None = None,
    positions: File | Mapping[Any, Any] | Story | None = None,
    start: Hashable | None = None,
    group_by: str | Mapping[Any, Any] | Callable[[Any], Any] | None = None,
    **picture_options: Any,
) -> Any:
    """A verified `Plan` of any networkx graph, which is left unchanged, or an `EdgeStory`.

    The options are those of the command line. Picture options, such as `label` or `paper`, shape
    the drawing and stay with the story. Raises `Impossible` with a proof, or `Undecided` when
    effort runs out.

    >>> import networkx as nx
    >>> solve(nx.complete_graph(5), reveal="auto").scene_count
    2
    """
    import networkx as nx

    if not isinstance(graph, nx.Graph):
        raise TypeError(
            f"solve takes a networkx graph, not {type(graph).__name__}; "
            "storyplan.read_graph reads one from a file"
        )
    options = Options(
        frames=frames,
        order=order if order is None or isinstance(order, str) else tuple(order),
        max_width=max_width,
        panels=panels,
        method=method,
        layout=layout,
        allow_crossings=allow_crossings,
        time_limit=time_limit,
        seed=seed,
        jobs=jobs,
        effort=effort,
        reveal=reveal,
        positions=positions,
        start=start,
        group_by=group_by,
    )
    return _public(plan_for(graph, options, _style("solve", picture_options)))


def save(
    plan: Answer, path: File | IO[bytes], *, format: str | None = None, **picture_options: Any
) -> list[Path]:
    """Write what the extension of `path` asks for, and return the files written.

    With no extension `path` is a folder for the plan, its frames, a GIF and a sheet. An open binary
    file needs a `format`, such as "svg". The options are those of the command line, such as
    `paper="lncs"` or `color_by="club"`. Given an `Impossible`, it saves a picture of the witness.
    """
    if not isinstance(plan, Answer):
        raise TypeError(f"save takes a plan and then a path, not {type(plan).__name__}")
    style = _style("save", picture_options)
    if isinstance(plan, Story):
        from storyplan.render.style.figure import with_style

        verify(plan)
        plan = with_style(plan, style)
    if not isinstance(path, str | os.PathLike):
        from storyplan.render.save import copy_output

        copy_output(lambda scratch: write(plan, scratch, style), path, format or "")
        return []
    if format is not None and Path(path).suffix.lower() != f".{str(format).lower().lstrip('.')}":
        raise InputError(f"{path}: format= is for an open file; a name's extension says it")
    return write(plan, output_path(path), style)


def plot(plan: Story, ax: Any = None, scene: int | None = None, **picture_options: Any) -> Any:
    """Draw one scene, counted from 1, or else the whole sheet, on matplotlib axes; return them."""
    from storyplan.render.plot import plot

    if not isinstance(plan, Story):
        raise TypeError(f"plot takes a plan or an edge story, not {type(plan).__name__}")
    verify(plan)
    return plot(plan, _style("plot", picture_options), ax, scene)


def load(path: File, *, graph: int | None = None) -> Any:
    """The `Plan` or `EdgeStory` in a plan file, verified. Its vertices are the file's ids.

    Those are strings. `graph` picks one answer of a `.jsonl` file, counted from 1.
    """
    from storyplan.formats.plan_file import read_plan

    return _public(verified(read_plan(Path(path), graph), os.fspath(path)))


def read_graph(
    source: File,
    *,
    format: str | None = None,
    nodes: File | None = None,
    encoding: str | None = None,
    ends: str | Sequence[str] | None = None,
    header: bool | None = None,
    separator: str | None = None,
    sheet: str | None = None,
    graph: int | None = None,
) -> nx.Graph:
    """The graph in a file of any format that storyplan reads, or the one with a built-in name.

    The options are those of the command line. `graph` picks one of several, counted from 1.
    """
    from storyplan.sources import Sources

    table = None if nodes is None else Path(nodes)
    sources = Sources(format, table, encoding, ends, header, separator, sheet, graph)
    return sources.graph(os.fspath(source))


def verify(plan: Story) -> None:
    """Raise `InvalidPlan`, naming the step and the elements at fault, unless the plan is valid."""
    from storyplan.core.verify import verify

    verify(plan)


def plan_for(graph: nx.Graph, options: Options, style: Style) -> Story:
    """A story that leaves room for the labels as `style` will set them, and keeps its looks."""
    from storyplan.fitting import story_for
    from storyplan.render.style.figure import check_style

    check_style(graph, style)
    return story_for(graph, options, style)


def answer_for(graph: nx.Graph, options: Options, style: Style) -> Answer:
    """Like `plan_for`, but a refusal is returned as the answer that it is."""
    try:
        return plan_for(graph, options, style)
    except (Impossible, Undecided) as refusal:
        return refusal


def verified(plan: Story, where: str) -> Story:
    """The plan itself, or an `InvalidPlan` that also says where the plan came from."""
    try:
        verify(plan)
    except InvalidPlan as fault:
        raise InvalidPlan(f"{where}: {fault}", fault.step, fault.elements) from None
    return plan


def output_path(name: File) -> Path:
    """A Path forgets the slash that makes `v1.2/` a folder, so such a folder is made at once."""
    path = Path(name)
    if os.fspath(name).endswith(("/", os.sep)) and not is_folder(path):
        try:
            path.mkdir(parents=True)
        except OSError as error:
            raise InputError(f"{path}: cannot make this folder: {error.strerror}") from None
    return path


def is_folder(path: Path) -> bool:
    """Does this output name ask for a folder?"""
    return (not path.suffix or path.is_dir()) and "{}" not in path.name


def write(answer: Answer, path: Path, style: Style, name: str | None = None) -> list[Path]:
    """Write one output for an answer that is already verified."""
    from storyplan.formats.plan_file import to_text, write_plan

    if is_folder(path):
        return _write_folder(answer, path, style, to_text(answer, name))
    if path.suffix.lower() in PLAN_SUFFIXES:
        write_plan(answer, path, name)
        return [path]
    if isinstance(answer, Undecided):
        raise InputError(f"{path}: an unknown answer has no picture")
    if isinstance(answer, Impossible):
        from storyplan.render.pages.witness import save_witness

        return save_witness(answer, path, style)
    from storyplan.render.save import save

    return save(answer, path, style)


def _write_folder(answer: Answer, folder: Path, style: Style, text: str) -> list[Path]:
    from storyplan.files import write_text
    from storyplan.render.folder import clear_story, save_folder, save_witness_folder

    if isinstance(answer, Story):
        return save_folder(answer, folder, style, text)
    if isinstance(answer, Impossible):
        return save_witness_folder(answer, folder, style, text)
    clear_story(folder)
    write_text(folder / "plan.json", text)
    return [folder / "plan.json"]


def _style(function: str, options: Mapping[str, Any]) -> Style:
    known = [field.name for field in fields(Style)]
    if unknown := [name for name in options if name not in known]:
        raise TypeError(f"{function} has no option {unknown[0]!r}; it has {', '.join(known)}")
    return Style(**options)


def _public(story: Story) -> Any:
    kind = Plan if isinstance(story, plan.Plan) else EdgeStory
    return kind(**{field.name: getattr(story, field.name) for field in fields(story)})
