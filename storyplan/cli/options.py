"""The options that commands share, each group declared once."""

import functools
import inspect
from collections.abc import Callable, Container
from dataclasses import asdict, dataclass, is_dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer.core import TyperArgument, TyperCommand, TyperOption

from storyplan.core.options import FRAME_KINDS, LAYOUTS, METHODS, PROGRAMS, REVEALS, Options

if TYPE_CHECKING:
    from storyplan.sources import Sources


def option(flags: str, metavar: str | None, text: str, **more: Any) -> Any:
    return typer.Option(*flags.split(), metavar=metavar, help=text, show_default=False, **more)


def argument(metavar: str, text: str) -> Any:
    return typer.Argument(metavar=metavar, help=text, show_default=False)


_reading = functools.partial(option, rich_help_panel="Reading")
_planning = functools.partial(option, rich_help_panel="Planning")


@dataclass
class ReadingOptions:
    format: Annotated[
        str | None, _reading("--format", "NAME", "The file's format, where the guess is wrong.")
    ] = None
    encoding: Annotated[
        str | None, _reading("--encoding", "NAME", "The file's encoding, such as cp1251.")
    ] = None
    nodes: Annotated[
        Path | None, _reading("--nodes", "FILE", "A table of vertex labels and attributes.")
    ] = None
    ends: Annotated[
        str | None, _reading("--ends", "A,B", "A table's two columns of ends, by name or number.")
    ] = None
    header: Annotated[
        bool | None, _reading("--header/--no-header", None, "Whether a table has a header row.")
    ] = None
    separator: Annotated[
        str | None, _reading("--separator", "CHAR", "A table's separator, or 'tab' or 'space'.")
    ] = None
    sheet: Annotated[
        str | None, _reading("--sheet", "NAME|N", "The sheet of a workbook to read.")
    ] = None
    pick: Annotated[
        int | None, _reading("--graph", "N", "Take the Nth graph of a file with several.")
    ] = None

    def sources(self) -> "Sources":
        from storyplan.sources import Sources

        return Sources(**asdict(self))


@dataclass
class PlanningOptions:
    reveal: Annotated[
        str | None,
        _planning(
            "--reveal",
            "|".join(REVEALS),
            "A plan; an edge story, which every graph has; or the first that is found.",
        ),
    ] = None
    positions: Annotated[
        str | None,
        _planning(
            "--positions",
            "SOURCE",
            f"Keep these places: input (the file's own), {', '.join(PROGRAMS)}, a table or a plan.",
        ),
    ] = None
    start: Annotated[
        str | None, _planning("--start", "ID", "Open with this vertex, and grow from it.")
    ] = None
    group_by: Annotated[
        str | None,
        _planning("--group-by", "ATTR|community", "Keep groups together in place and in time."),
    ] = None
    frames: Annotated[
        str, _planning("--frames", "KIND", f"What each frame must be: {', '.join(FRAME_KINDS)}.")
    ] = "planar"
    order: Annotated[
        str | None,
        _planning(
            "--order",
            "FILE|input|arrows",
            "Ids in a file, the graph's own order, or along its arrows.",
        ),
    ] = None
    max_width: Annotated[int | None, _planning("--max-width", "W", "No wider plan will do.")] = None
    panels: Annotated[
        str | None,
        _planning("--panels", "N|fewest", "At most N panels, in place of the least width."),
    ] = None
    method: Annotated[str, _planning("--method", "NAME", f"{', '.join(METHODS)}.")] = "auto"
    layout: Annotated[
        str,
        _planning(
            "--layout",
            "NAME",
            f"{', '.join(LAYOUTS)}. On a map each vertex has its own place; a stage reuses places.",
        ),
    ] = "auto"
    allow_crossings: Annotated[
        bool,
        _planning("--allow-crossings", None, "With no plan to be had, settle for few crossings."),
    ] = False
    time_limit: Annotated[
        float | None, _planning("--time-limit", "S", "Seconds for each graph.")
    ] = None
    effort: Annotated[
        float, _planning("--effort", "N", "N times the usual work, for a better result.")
    ] = 1
    seed: Annotated[int, _planning("--seed", "N", "Another seed gives another drawing.")] = 0
    jobs: Annotated[int | None, _planning("--jobs -j", "N", "Cores to use; all by default.")] = None

    def options(self, ids: Container[str] = ()) -> Options:
        """`ids` are the graph's own, which settle how an order file is to be split."""
        values = asdict(self)
        if self.panels is not None and self.panels.isdecimal():
            values["panels"] = int(self.panels[:100])
        if self.order is not None and self.order not in ("input", "arrows"):
            from storyplan.formats.order_file import read_order

            values["order"] = tuple(read_order(self.order, ids))
        return Options(**values)


def with_groups(command: Callable[..., int]) -> Callable[..., int]:
    """Let a command take a group of options as one parameter, while typer sees each option."""
    own = inspect.signature(command).parameters.values()
    groups: dict[str, Any] = {p.name: p.annotation for p in own if is_dataclass(p.annotation)}
    members = {name: inspect.signature(group).parameters for name, group in groups.items()}
    spread = [p for p in own if p.name not in groups]
    spread += [p for parameters in members.values() for p in parameters.values()]

    def gather(**values: Any) -> int:
        for name, group in groups.items():
            values[name] = group(**{member: values.pop(member) for member in members[name]})
        return command(**values)

    gather.__name__, gather.__doc__ = command.__name__, command.__doc__
    gather.__annotations__ = {p.name: p.annotation for p in spread}
    gather.__signature__ = inspect.Signature(  # type: ignore[attr-defined]
        [p.replace(kind=p.KEYWORD_ONLY) for p in spread]
    )
    return gather


class SectionedHelp(TyperCommand):
    """Plain help with a section a group: rich's panels would double the time it takes."""

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        return [*(name for name, _ in self._arguments()), "[OPTIONS]"]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        sections = {"Arguments": self._arguments(), "Options": []}
        for parameter in self.get_params(ctx):
            if isinstance(parameter, TyperOption) and (record := parameter.get_help_record(ctx)):
                sections.setdefault(parameter.rich_help_panel or "Options", []).append(record)
        for title, records in sections.items():
            with formatter.section(title):
                formatter.write_dl(records)

    def _arguments(self) -> list[tuple[str, str]]:
        return [
            (p.metavar or "", p.help or "") for p in self.params if isinstance(p, TyperArgument)
        ]
