"""One entry's files, and the facts that its page states."""

from __future__ import annotations

import re
import shutil
from contextlib import nullcontext
from pathlib import Path
from typing import Any, NamedTuple

import networkx as nx

from storyplan import api, families
from storyplan.core.facts import facts
from storyplan.core.options import Options
from storyplan.core.plan import Plan
from storyplan.core.story import Story
from storyplan.errors import Impossible, InputError
from storyplan.formats import read_graph
from storyplan.formats.order_file import read_order
from storyplan.formats.plan_file import is_plan_file, read_plan
from storyplan.gallery import figures
from storyplan.gallery.catalogue import Entry, Variant
from storyplan.gallery.settings import (
    PICTURE,
    PLANNING,
    READING,
    Settings,
    command,
    keywords,
    named_files,
)
from storyplan.progress import notices
from storyplan.render.style import Style
from storyplan.render.style.figure import with_style
from storyplan.summary import kind_of, witness_labels

Facts = dict[str, Any]

_STORY = ("story.gif", "sheet.svg", "sheet.pdf", "sheet.tex", "player.html", "plan.json")
_WITNESS = ("witness.svg", "witness.pdf", "witness.tex", "plan.json")
# A copy of an input may not take the name of an output, nor one that a browser would run.
_TAKEN = re.compile(r"plan\.json|.*\.(gif|png|svg|pdf|tex|x?html?|js)", re.IGNORECASE)


class _Solved(NamedTuple):
    graph: nx.Graph
    answer: api.Answer
    style: Style


def exhibit(entry: Entry, folder: Path, jobs: int | None) -> Facts:
    """Write into `folder` all that the entry's page shows and offers."""
    graph, answer, style = _solve(entry, entry.settings, jobs)
    outputs = {"impossible": _WITNESS, "unknown": ("plan.json",)}.get(kind_of(answer), _STORY)
    for name in outputs:
        # TikZ is always fitted to a paper, but a page count matters only if one was named.
        with figures.unheard() if name.endswith(".tex") and not style.paper else nullcontext():
            shown = answer if name == "plan.json" else _for_visitors(answer)
            api.write(shown, folder / name, style, graph.name)
    simple = nx.Graph(graph)
    if entry.supergraph:
        figures.supergraph(simple, style, folder / "supergraph.svg")
    tangle = figures.tangle(graph, answer, style, folder / "tangle.svg")
    figures.preview(answer, tangle, style, folder)
    inputs = _Inputs(entry, folder)
    return {
        **_answer_facts(answer),
        "vertices": len(simple),
        "edges": simple.number_of_edges(),
        "classes": _classes(simple),
        "tangle": {key: getattr(tangle, key) for key in ("program", "crossings", "marked")},
        "command": inputs.command(entry.settings, _STORY if isinstance(answer, Story) else ()),
        "beside": [
            _beside(entry, variant, folder / f"beside-{number}", inputs, jobs)
            for number, variant in enumerate(entry.beside, 1)
        ],
        "inputs": list(inputs.copies.values()),
    }


def _solve(entry: Entry, settings: Settings, jobs: int | None) -> _Solved:
    """What `storyplan draw` does with these options."""
    local = {**settings, **{k: entry.folder / v for k, v in named_files(settings).items()}}
    style = Style(**keywords(local, PICTURE), jobs=jobs)
    style.check_files()
    path = entry.folder / entry.graph
    if path.is_file() and "format" not in settings and is_plan_file(path):
        plan = api.verified(read_plan(path, settings.get("graph")), str(path))
        return _Solved(_graph_of(plan), with_style(plan, style), style)
    graph, planning = _read(entry, local), keywords(local, PLANNING)
    if isinstance(planning.get("order"), Path):
        planning["order"] = tuple(read_order(planning["order"], graph))
    return _Solved(graph, api.answer_for(graph, Options(**planning, jobs=jobs), style), style)


def _read(entry: Entry, settings: Settings) -> nx.Graph:
    path = entry.folder / entry.graph
    if path.is_file():
        source = "./-" if str(path) == "-" else path  # never standard input
        reading = read_graph(source, pick=settings.get("graph"), **keywords(settings, READING))
        for notice in reading.notices:
            notices.warning("%s", notice)
        return reading.graph
    graph = families.named(entry.graph)
    if graph is None:
        raise InputError(f"{path}: no such file or built-in name{families.hint(entry.graph)}")
    return graph


def _graph_of(plan: Story) -> nx.Graph:
    graph = nx.DiGraph(name=plan.name)
    graph.add_nodes_from((vertex, plan.attributes.get(vertex, {})) for vertex in plan.order)
    graph.add_edges_from((e.source, e.target, {**e.attributes, "dir": e.arrow}) for e in plan.edges)
    return graph


def _answer_facts(answer: api.Answer) -> Facts:
    if isinstance(answer, Plan):
        names = ("answer", "width", "lower_bound", "method", "frame_kind", "layout", "crossings")
        bends = sum(len(edge.bends) for edge in answer.edges)
        return {name: getattr(answer, name) for name in names} | {
            "scenes": len(answer.scenes),
            "bends": bends,
            "constrained": not answer.assumes.keys().isdisjoint(("order", "start", "places")),
        }
    if isinstance(answer, Story):
        return {"answer": answer.answer, "scenes": len(answer.scenes), "crossings": 0}
    found: Facts = {"answer": kind_of(answer), "reason": _without_advice(answer.reason)}
    if isinstance(answer, Impossible):
        return found | {"witness": witness_labels(answer), "step": answer.step}
    return found | {"lower_bound": answer.lower_bound}


def _for_visitors(answer: api.Answer) -> api.Answer:
    if isinstance(answer, Impossible):
        # Not copy.copy: once Dask is loaded, a copied exception shares its attributes.
        answer = Impossible(**vars(answer))
        answer.reason = _without_advice(answer.reason)
    return answer


def _without_advice(reason: str) -> str:
    """A reason, less the clauses that name options: a visitor has no command line to try."""
    clauses = re.split(r"(?=[;.] |: [Tt]ry )", reason)
    kept = (clause for clause in clauses if not re.search(r"(^|\s)--[a-z]", clause))
    return "".join(kept).strip(";:. ")


def _classes(graph: nx.Graph) -> list[str]:
    known = facts(graph)
    classes = {
        "planar": known.planar,
        "non-planar": not known.planar,
        "bipartite": known.bipartite,
        "partial 3-tree": known.partial_three_tree,
        "contains K5": known.k5 is not None,
    }
    return [name for name, holds in classes.items() if holds]


def _beside(entry: Entry, variant: Variant, stem: Path, inputs: _Inputs, jobs: int | None) -> Facts:
    _, answer, style = _solve(entry, variant.settings, jobs)
    picture = stem.with_suffix(".gif" if isinstance(answer, Story) else ".svg")
    drawn = kind_of(answer) != "unknown"
    if drawn:
        api.write(_for_visitors(answer), picture, style)
    return _answer_facts(answer) | {
        "picture": picture.name if drawn else None,
        "command": inputs.command(
            variant.settings, ("story.gif", "plan.json") if isinstance(answer, Story) else ()
        ),
    }


class _Inputs:
    """Copies of the files that an entry reads, so that the command on its page can be run."""

    def __init__(self, entry: Entry, folder: Path) -> None:
        self._entry, self._folder = entry, folder
        self.copies: dict[str, str] = {}

    def command(self, settings: Settings, outputs: tuple[str, ...]) -> str:
        graph = self._entry.graph
        graph = self._copy(graph) if (self._entry.folder / graph).is_file() else graph
        # A font is named but not copied: its licence may forbid that.
        files = {
            option: Path(name).name if option == "font" else self._copy(name)
            for option, name in named_files(settings).items()
        }
        return command(graph, {**settings, **files}, outputs)

    def _copy(self, source: str) -> str:
        if source not in self.copies:
            name = re.sub(r"[^\w.,+ -]", "_", Path(source).name)[-100:].lstrip(".")
            if _TAKEN.fullmatch(name):
                name = f"input-{name}" if name.endswith(".json") else f"{name}.txt"
            while (self._folder / name).exists():
                name = f"_{name}"
            shutil.copyfile(self._entry.folder / source, self._folder / name)
            self.copies[source] = name
        return self.copies[source]
