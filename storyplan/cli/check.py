"""`storyplan check`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice, repeat, zip_longest
from typing import TYPE_CHECKING

from storyplan import progress
from storyplan.api import Answer
from storyplan.cli import terminal
from storyplan.core.options import Options
from storyplan.core.plan import Plan
from storyplan.core.story import Story
from storyplan.core.verify import verify_and_find_grazes
from storyplan.core.verify.drawing import Graze
from storyplan.core.verify.faults import name_of
from storyplan.errors import Impossible, InputError, InvalidPlan, Undecided
from storyplan.formats import Reading, plain
from storyplan.formats.plan_file import read_plans
from storyplan.formats.source import display_name, only
from storyplan.sources import Sources, announced
from storyplan.summary import count, shape

if TYPE_CHECKING:
    import networkx as nx

_GRAZES_NAMED = 5  # in one story; the rest are counted
_AT_FAULT, _UNDECIDED = "at fault", "not decided"
_EXIT_CODES = {_AT_FAULT: 2, _UNDECIDED: 3}

Pair = tuple[Answer | InputError, Reading | InputError | None]


@dataclass(frozen=True)
class _Verdict:
    kind: str  # as it is counted among many
    text: str


def run(source: str, against: Sequence[str], sources: Sources, effort: float) -> int:
    Options(effort=effort)  # refuses a bad one
    if source == "-" and "-" in against:
        raise InputError("the answer and the graph cannot both come from standard input")
    name, pairs = display_name(source), _pairs(source, against, sources)
    head = list(islice(pairs, 2))
    if len(head) == 1:
        verdict = _verdict(*head[0], name, effort)
        if not against and not isinstance(head[0][0], Story):
            way_on = "; --against GRAPH proves it again" * isinstance(head[0][0], Impossible)
            raise InputError(f"{name}: {verdict.text}{way_on}")
        terminal.say(f"{name}: {verdict.text}")
        return _EXIT_CODES.get(verdict.kind, 0)
    tally: Counter[str] = Counter()
    for number, pair in enumerate(chain(head, pairs), 1):
        where = f"{name}: answer {number}"
        try:
            verdict = _verdict(*pair, where, effort)
            tally[verdict.kind] += 1
            if verdict.kind == _UNDECIDED:
                progress.notices.warning("%s: %s", where, verdict.text)
        except InputError as fault:
            terminal.complain(fault)
            tally[_AT_FAULT] += 1
        progress.report("checking", number, None)
    kinds = ", ".join(f"{total:,} {kind}" for kind, total in tally.most_common())
    terminal.say(f"{name}: {count(tally.total(), 'answer')}: {kinds}")
    return next((code for kind, code in _EXIT_CODES.items() if tally[kind]), 0)


def _pairs(source: str, against: Sequence[str], sources: Sources) -> Iterator[Pair]:
    """Each answer with the graph in the same place of its files, or all with the only graph."""
    answers = read_plans(source)
    if sources.pick is not None:
        some = list(islice(answers, 2))
        # A lone answer may be for any graph of a file, and --graph then says which.
        pick = None if against and len(some) == 1 else sources.pick
        answers = iter([only(chain(some, answers), source, pick, "answer")])
    graphs = sources.every(against)
    head = list(islice(graphs, 2))
    if len(head) < 2:
        lone = head[0] if head else None
        if isinstance(lone, InputError):
            raise lone
        yield from zip(answers, repeat(lone and announced(lone)))
        return
    for number, (answer, graph) in enumerate(zip_longest(answers, chain(head, graphs))):
        if answer is None or graph is None:
            few, more = ("answer", "graphs") if answer is None else ("graph", "answers")
            way_on = "; pick one with --graph N" * (number == 1)
            cause = f"there are more {more} than the {count(number, few)}{way_on}"
            raise InputError(f"{display_name(source)}: {cause}")
        yield answer, graph


def _verdict(
    answer: Answer | InputError, reading: Reading | InputError | None, where: str, effort: float
) -> _Verdict:
    """Raises `InputError` for an answer that is at fault."""
    if isinstance(answer, InputError):
        raise answer
    if isinstance(reading, InputError):
        raise reading
    try:
        if isinstance(answer, Story):
            return _of_story(answer, reading, where)
        if isinstance(answer, Impossible) and reading:
            return _of_refusal(answer, reading, effort)
    except InvalidPlan as fault:
        raise InvalidPlan(f"{where}: {fault}", fault.step, fault.elements) from None
    return _Verdict("with no plan", "holds no plan to check, only a reason why there is none")


def _of_story(story: Story, reading: Reading | None, where: str) -> _Verdict:
    grazed = verify_and_find_grazes(story)
    if reading:
        from storyplan.core.recheck import check_same_graph

        check_same_graph(story, _by_id(reading))
    _warn_of_grazes(grazed, where)
    if isinstance(story, Plan):
        size = f"{count(len(story.order), 'step')}, width {story.width}"
    else:
        size = f"an edge story of {count(len(story.edges), 'edge')}"
    of_graph = f" for {reading.name}" if reading else ""
    return _Verdict("valid", f"valid{of_graph}: {size}, {shape(story, proved=False)}")


def _warn_of_grazes(found: list[Graze], where: str) -> None:
    for scene, vertex, edge in found[:_GRAZES_NAMED]:
        cause = f"{name_of(edge)} grazes vertex {vertex!r}"
        progress.notices.warning("%s: scene %d: %s", where, scene, cause)
    if len(found) > _GRAZES_NAMED:
        more = count(len(found) - _GRAZES_NAMED, "more place")
        progress.notices.warning("%s: an edge grazes a vertex in %s", where, more)


def _of_refusal(refusal: Impossible, reading: Reading, effort: float) -> _Verdict:
    from storyplan.core.budget import Budget
    from storyplan.core.recheck import prove_again

    try:
        assumed = prove_again(refusal, _by_id(reading), Budget(effort=effort))
    except Undecided as undecided:
        return _Verdict(_UNDECIDED, undecided.reason)
    witness = count(len(refusal.witness), "vertex", "vertices")
    text = f"proved again: a witness of {witness} in {reading.name} has no plan{assumed}"
    return _Verdict("refused and proved again", text)


def _by_id(reading: Reading) -> nx.Graph:
    """The graph with its vertices named as a plan file names them."""
    import networkx as nx

    graph = reading.graph
    named = all(isinstance(vertex, str) for vertex in graph)
    return graph if named else nx.relabel_nodes(graph, plain.ids(graph))
