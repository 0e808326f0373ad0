"""`storyplan solve`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import chain, islice
from pathlib import Path

from storyplan import progress
from storyplan.batch.job import Item, Job, Outcome
from storyplan.batch.journal import KINDS, Journal
from storyplan.batch.run import outcomes
from storyplan.cli import terminal
from storyplan.cli.options import PlanningOptions
from storyplan.cli.outputs import check_writable, exit_code
from storyplan.errors import InputError
from storyplan.files import write_text
from storyplan.render.style import Style
from storyplan.sources import Sources
from storyplan.summary import count


@dataclass(frozen=True)
class Request:
    """Where answers are found, and where they go."""

    as_json: bool
    output: Path | None
    resume: bool
    scheduler: str | None

    @property
    def suffix(self) -> str | None:
        return self.output.suffix.lower() if self.output else None


def run(
    graphs: Sequence[str],
    sources: Sources,
    planning: PlanningOptions,
    style: Style,
    request: Request,
) -> int:
    _check(request, [*graphs, sources.nodes, planning.order])
    job = Job(planning.options(), style, laid_out=request.suffix == ".json")
    if style.font is not None:
        style.check_files()
    items = sources.every(graphs)
    head = _head(items)
    if planning.order and head and not isinstance(head[-1], InputError):
        job = replace(job, options=planning.options(head[-1].graph))
    items = chain(head, items)
    if request.suffix == ".json":
        items = _only(items, request)
    journal = (
        Journal(request.output, job) if request.output and request.suffix == ".jsonl" else None
    )
    tally = Counter(journal.resume(items) if journal and request.resume else ())
    if tally:
        terminal.note(f"note: kept {count(tally.total(), 'answer')} from {request.output}")
    progress.report("solving", tally.total(), None)
    with closing(outcomes(items, job, request.scheduler)) as runs:
        for some in runs:
            _deliver(some, request, journal)
            tally.update(outcome.kind for outcome in some)
            progress.report("solving", tally.total(), None)
    if journal:
        journal.finish()
    _sum_up(tally, request)
    return exit_code(tally)


def _check(request: Request, inputs: Sequence[str | Path | None]) -> None:
    if request.suffix not in (None, ".json", ".jsonl"):
        raise InputError(
            f"{request.output}: solve writes .json or .jsonl; for pictures use storyplan draw"
        )
    if request.resume and request.suffix != ".jsonl":
        raise InputError("--resume needs the file to finish: -o NAME.jsonl")
    if request.output:
        check_writable(request.output, inputs)


def _head(items: Iterator[Item]) -> list[Item]:
    """The first items. A lone error is plain bad input, which touches no output."""
    head = list(islice(items, 1))
    if head and isinstance(error := head[0], InputError):
        head += islice(items, 1)
        if len(head) == 1:
            raise error
    return head


def _only(items: Iterator[Item], request: Request) -> Iterator[Item]:
    head = list(islice(items, 2))
    if len(head) > 1:
        raise InputError(
            f"{request.output}: a .json file holds one answer, and there are several graphs; "
            "write a .jsonl file, or pick one with --graph N"
        )
    return iter(head)


def _deliver(some: list[Outcome], request: Request, journal: Journal | None) -> None:
    lines = "\n".join(outcome.line for outcome in some)
    if journal:
        journal.append(lines)
    elif request.output and some[0].page:
        write_text(request.output, some[0].page)
    for outcome in some:
        for level, message in outcome.notices:
            progress.notices.log(level, "%s", message)
        if outcome.kind == "error":
            terminal.complain(outcome.summary)
        elif not request.as_json and not journal:
            terminal.say(outcome.summary)
    if request.as_json:
        terminal.say_json(lines)


def _sum_up(tally: Counter[str], request: Request) -> None:
    tell = terminal.note if request.as_json else terminal.say
    if tally.total() != 1 or request.suffix == ".jsonl":
        kinds = ", ".join(
            f"{tally[kind]:,} {kind.replace('error', 'with bad input')}"
            for kind in KINDS
            if tally[kind]
        )
        tell(f"{count(tally.total(), 'graph')}: {kinds or 'nothing to solve'}")
    if request.suffix == ".jsonl" or (request.output and not tally["error"]):
        tell(f"Wrote {request.output}")
