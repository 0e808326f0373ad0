"""The three classes that always have a plan, and when `auto` turns to each."""

from dataclasses import replace

import numpy as np

from storyplan.core.draft import Draft
from storyplan.core.graph import Ints
from storyplan.core.job import SMALL, Job
from storyplan.core.layout.compose import compose
from storyplan.core.layout.panels import in_panels_in_order
from storyplan.core.layout.untouched import as_it_stands, measured
from storyplan.core.methods import anneal, bipartite, planar, three_tree
from storyplan.core.methods.few_panels import whole
from storyplan.core.methods.treewidth import elimination
from storyplan.core.order.narrow import quick_bound
from storyplan.errors import InputError
from storyplan.progress import report

METHODS = ("planar", "3-tree", "bipartite")
_NOT_IN_CLASS = {
    "planar": "the graph is not planar",
    "3-tree": "the graph is not a partial 3-tree: its treewidth is above 3",
    "bipartite": "the graph is not bipartite: it has a cycle of odd length",
}
_WHOLE_UP_TO = 200
_NESTED_SIZES = range(4, 20_001)
_FINEST = 1e-8  # the least clearance that survives rounding to whole coordinates
# A sweep of the annealer costs about vertices times width. Above this, a planar graph gets none.
_MOST_TO_ANNEAL = 2_000_000


def require(holds: bool, method: str, otherwise: str) -> None:
    if not holds:
        raise InputError(f"--method {method} does not apply: {otherwise}")


def construct(job: Job, method: str) -> Draft | None:
    """The guaranteed drawing, or None for a graph outside the class."""
    graph = job.graph
    report("Constructing", 0, None)
    if method == "bipartite":
        return bipartite.construct(graph, graph.sides, job.narrow.order) if graph.sides else None
    if job.options.frames != "planar":
        return None
    if method == "planar":
        return _planar(job) if graph.planar else None
    eliminated = elimination(graph)
    return _three_tree(job, three_tree.decompose(eliminated)) if eliminated else None


def _planar(job: Job) -> Draft:
    graph, order = job.graph, job.narrow.order
    if job.options.layout != "grid" and graph.n > _WHOLE_UP_TO:
        draft = planar.construct_roomy(graph, order)
        if draft.clearance > _FINEST:
            return draft
    return planar.construct(graph, order)


def _three_tree(job: Job, decomposition: three_tree.Decomposition) -> Draft:
    graph, effort = job.graph, job.effort
    if job.options.layout != "grid" and graph.n in _NESTED_SIZES:
        draft, _ = measured(three_tree.construct_roomy(graph, decomposition, effort), effort)
        if draft.clearance > _FINEST:
            return draft
    return three_tree.construct(graph, decomposition)


def by_name(job: Job, method: str) -> None:
    planar_frames = job.options.frames == "planar"
    require(planar_frames or method == "bipartite", method, "it holds for planar frames only")
    draft = construct(job, method)
    require(draft is not None, method, _NOT_IN_CLASS[method])
    assert draft is not None
    if job.options.layout == "grid":
        return offer_untouched(job, draft)
    job.lower_bound = job.narrow.lower_bound
    if method == "planar":
        _try_whole(job)
    if not job.best:
        anneal.show(job, draft, free_order=False)


def on_the_grid(job: Job) -> None:
    """`--layout grid` with no method named."""
    for method in METHODS:
        if draft := construct(job, method):
            return offer_untouched(job, draft)
    raise InputError(
        "--layout grid needs a planar graph, a partial 3-tree or a bipartite graph, "
        "and this is none of them with these frames; try --layout map"
    )


def in_order(job: Job, order: Ints) -> None:
    """Theorem 1 with a given order."""
    holds = job.graph.planar and job.options.frames == "planar"
    if not holds:
        asked = "--method planar" if job.options.method == "planar" else "--layout grid"
        raise InputError(f"{asked} with a given order needs a planar graph and planar frames")
    draft = planar.construct(job.graph, order)
    job.lower_bound = draft.width
    if job.options.layout == "grid":
        offer_untouched(job, draft)
    else:
        anneal.show(job, draft, free_order=False)


def offer_untouched(job: Job, draft: Draft) -> None:
    job.lower_bound = max(job.lower_bound, quick_bound(job.graph))
    job.offer(draft)
    if job.best:
        job.prefer(as_it_stands(draft, job.effort))


def first_choice(job: Job) -> None:
    """What readers expect: a symmetric graph composed, and a planar one without crossings."""
    if job.options.layout == "stage" or job.narrow.width > job.most_width:
        return
    if job.graph.n <= _WHOLE_UP_TO and (draft := compose(job.canvas(0), job.narrow.width)):
        job.offer(draft)
    elif job.options.frames == "planar" and job.graph.planar:
        _try_whole(job)


def _try_whole(job: Job) -> None:
    """Offer one crossing-free drawing of all of a planar graph, if there is a readable one."""
    graph, order = job.graph, job.narrow.order
    if graph.n * job.narrow.width > _MOST_TO_ANNEAL and job.options.layout != "stage":
        scenes = np.unique(np.linspace(0, graph.n, 1 + graph.n // job.narrow.width // 2, dtype=int))
        job.offer(replace(_planar(job), layout="map", scenes=tuple(scenes[1:].tolist())))
    if graph.n > _WHOLE_UP_TO or job.options.layout == "stage":
        return
    room = max(anneal.READABLE, 0.17 / graph.n**0.5)
    draft = in_panels_in_order(job.canvas(graph.n), order, 1, 0, sweeps=60)
    if not draft or draft.clearance < room:
        draft = whole(job, order)
    if draft.clearance >= room:
        job.offer(draft.by("planar"))


def as_insurance(job: Job) -> None:
    """Where time may run out, have the cheapest guaranteed plan in hand before the search."""
    graph = job.graph
    if job.options.time_limit is None or job.options.frames != "planar" or graph.n <= SMALL:
        return
    if eliminated := elimination(graph):
        job.reserve = three_tree.construct(graph, three_tree.decompose(eliminated))
    elif graph.planar:
        job.reserve = planar.construct(graph, np.concatenate(graph.components))
    elif graph.sides:
        job.reserve = bipartite.construct(graph, graph.sides, np.concatenate(graph.components))


def as_fallback(job: Job, annealing: bool) -> None:
    """For a graph of one of the classes, a plan that is as narrow as annealing or theory gives."""
    drafts = (construct(job, method) for method in METHODS)
    draft = min(filter(None, drafts), key=lambda draft: draft.width, default=None)
    if draft is None or draft.width > job.most_width:
        return
    job.offer(draft)
    if annealing and (draft.width > job.narrow.width + 1 or job.graph.n > _WHOLE_UP_TO):
        anneal.at_any_width(job, range(1))
    assert job.best is not None
    if job.best is draft or job.best.width > draft.width:
        anneal.show(job, draft)
