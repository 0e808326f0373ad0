"""`storyplan make`."""

from __future__ import annotations

import json
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

import networkx as nx

from storyplan import api
from storyplan.cli import terminal
from storyplan.cli.outputs import check_writable
from storyplan.errors import InputError
from storyplan.families import classics, cnf, generators, one_in_three, sunflower
from storyplan.files import write_text
from storyplan.formats.plan_file import to_json, write_plan
from storyplan.formats.write import write_graph
from storyplan.sources import Sources, announced
from storyplan.summary import count, describe

PARTIAL_KEEP = 0.6

_SPELLINGS = {
    "complete": "k",
    "bipartite": "k",
    "complete-bipartite": "k",
    "multipartite": "k",
    "cycle": "c",
    "path": "p",
    "wheel": "w",
    "hypercube": "q",
    "3tree": "3-tree",
    "sefe": "sunflower",
    "sunflower-sefe": "sunflower",
    "1-in-3": "one-in-three",
}


@dataclass(frozen=True)
class Extras:
    """The options that only some families take."""

    keep: float | None
    assignment: str | None
    from_plan: str | None
    order_output: Path | None

    def allow(self, family: str, *names: str) -> None:
        for field in fields(self):
            if field.name not in names and getattr(self, field.name) is not None:
                raise InputError(f"--{field.name.replace('_', '-')} does not apply to {family}")


@dataclass(frozen=True)
class Target:
    path: Path | None
    format: str | None

    def write(self, graph: nx.Graph) -> None:
        write_graph(graph, self.path, self.format)
        if self.path:
            size = f"{count(len(graph), 'vertex', 'vertices')}, {count(graph.size(), 'edge')}"
            terminal.say(f"Wrote {self.path}: {size}")


def run(family: str, arguments: Sequence[str], target: Target, seed: int, extras: Extras) -> int:
    family = _SPELLINGS.get(family.lower(), family.lower())
    for path in filter(None, (target.path, extras.order_output)):
        check_writable(path, [*arguments, extras.assignment, extras.from_plan])
    if family == "list":
        _list_names()
    elif family == "one-in-three":
        extras.allow(family, "from_plan" if extras.from_plan else "assignment")
        _one_in_three(arguments, target, extras)
    elif family == "sunflower":
        extras.allow(family, "order_output")
        _sunflower(arguments, target, extras.order_output)
    elif family in ("3-tree", "partial-3-tree", "roads"):
        extras.allow(family, "keep")
        target.write(_random(family, arguments, seed, extras.keep))
    else:
        extras.allow(family)
        target.write(_named(family, arguments))
    return 0


def _named(family: str, arguments: Sequence[str]) -> nx.Graph:
    graph = classics.named(family + ",".join(arguments))
    if graph is None:
        asked = " ".join([family, *arguments])
        raise InputError(f"{asked}: no such family or built-in name{classics.hint(family)}")
    return graph


def _random(family: str, arguments: Sequence[str], seed: int, keep: float | None) -> nx.Graph:
    most, usage = (2, "COLUMNS [ROWS]") if family == "roads" else (1, "VERTICES")
    if not 1 <= len(arguments) <= most or not all(a.isdecimal() and len(a) < 20 for a in arguments):
        raise InputError(f"{family} takes whole numbers: storyplan make {family} {usage}")
    sizes = [int(size) for size in arguments]
    given: dict[str, Any] = {} if keep is None else {"keep": keep}
    if family == "roads":
        return generators.roads(sizes[0], sizes[-1], seed=seed, **given)
    if family == "partial-3-tree":
        given.setdefault("keep", PARTIAL_KEEP)
    return generators.three_tree(sizes[0], seed=seed, **given)


def _one_in_three(arguments: Sequence[str], target: Target, extras: Extras) -> None:
    if len(arguments) != 1:
        raise InputError("one-in-three takes one file: storyplan make one-in-three FORMULA.cnf")
    formula = cnf.read_formula(arguments[0])
    if extras.from_plan is not None:
        _write_assignment(formula, extras.from_plan, target.path)
    elif extras.assignment is not None:
        _write_proof(formula, cnf.read_assignment(extras.assignment, formula), target.path)
    else:
        target.write(one_in_three.graph_of(formula))


def _write_assignment(formula: cnf.Formula, source: str, path: Path | None) -> None:
    plan = api.load(source)
    try:
        text = cnf.assignment_text(one_in_three.assignment_of(formula, plan))
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
    if path:
        write_text(path, text + "\n")
    terminal.say(f"Wrote {path}" if path else text)


def _write_proof(formula: cnf.Formula, assignment: cnf.Assignment, path: Path | None) -> None:
    from storyplan.core.solve import polish
    from storyplan.families.one_in_three_plan import plan_of

    if path and path.suffix.lower() not in api.PLAN_SUFFIXES:
        raise InputError(f"{path}: --assignment makes a plan, so name a .json file, and draw that")
    plan = polish(plan_of(formula, assignment))
    api.verify(plan)
    if path:
        write_plan(plan, path)
        terminal.say(f"Wrote {path}: {describe(plan)}")
    else:
        terminal.say_json(to_json(plan))


def _sunflower(arguments: Sequence[str], target: Target, order_path: Path | None) -> None:
    graphs = []
    for item in Sources().every(arguments):
        if isinstance(item, InputError):
            raise item
        graphs.append(announced(item).graph)
    story = sunflower.graph_of(graphs)
    target.write(story)
    if order_path:
        write_text(order_path, json.dumps(list(story), indent=0) + "\n")
        (terminal.say if target.path else terminal.note)(f"Wrote {order_path}")


def _list_names() -> None:
    for line in textwrap.wrap(", ".join(classics.CLASSICS), 80):
        terminal.say(line)
    credits = {name: credit for name, (_, credit) in classics.NETWORKS.items()}
    for names, meaning in {**classics.PATTERNS, **credits}.items():
        terminal.say(f"{names:<25}{meaning}")
