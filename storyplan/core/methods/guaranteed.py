"""The three classes that always have a plan, and when `auto` turns to each."""

from dataclasses import replace

import numpy as np

from storyplan.core.draft import Draft
from storyplan.core.graph import Ints
from storyplan.core.layout.anneal.problem import SMALL
from storyplan.core.layout.anneal.stages import FIT_WHOLE
from storyplan.core.layout.compose import compose
from storyplan.core.layout.panels import in_panels_in_order
from storyplan.core.layout.untouched import as_it_stands, measured
from storyplan.core.methods import anneal, bipartite, planar, three_tree
from storyplan.core.methods.few_panels import whole
from storyplan.core.methods.treewidth import elimination
from storyplan.core.options import GRID_METHODS
from storyplan.core.order.narrow import quick_bound
from storyplan.core.search import Search
from storyplan.errors import InputError
from storyplan.progress import report

_NOT_IN_CLASS = {
    "planar": "the graph is not planar",
    "3-tree": "the graph is not a partial 3-tree: its treewidth is above 3",
    "bipartite": "the graph is not bipartite: it has a cycle of odd length",
}
_WHOLE_UP_TO = 200  # vertices; a larger planar graph is seldom readable in one panel
_ROOM_FOR_WHOLE = 0.17  # clearance times the square root of the vertices, for one panel to be kept
_NESTED_SIZES = range(4, 20_001)  # beyond, placing vertices one at a time takes too long
_FINEST = 1e-8  # the least clearance that survives rounding to whole coordinates
# A sweep of the annealer costs about vertices times width. Above this, a planar graph gets none.
_MOST_TO_ANNEAL = 2_000_000


def require(holds: bool, method: str, otherwise: str) -> None:
    if not holds:
        raise InputError(f"--method {method} does not apply: {otherwise}")


def construct(search: Search, method: str) -> Draft | None:
    """The guaranteed drawing, or None for a graph outside the class."""
    graph = search.graph
    report("Constructing", 0, None)
    if method == "bipartite":
        return bipartite.construct(graph, graph.sides, search.narrow.order) if graph.sides else None
    if search.constraints.frames != "planar":
        return None
    if method == "planar":
        return _planar(search) if graph.planar else None
    eliminated = elimination(graph)
    return _three_tree(search, three_tree.decompose(eliminated)) if eliminated else None


def _planar(search: Search) -> Draft:
    graph, order = search.graph, search.narrow.order
    if search.layout != "grid" and graph.n > _WHOLE_UP_TO:
        draft = planar.construct_roomy(graph, order)
        if draft.clearance > _FINEST:
            return draft
    return planar.construct(graph, order)


def _three_tree(search: Search, decomposition: three_tree.Decomposition) -> Draft:
    graph, budget = search.graph, search.budget
    if search.layout != "grid" and graph.n in _NESTED_SIZES:
        draft, _ = measured(three_tree.construct_roomy(graph, decomposition, budget), budget)
        if draft.clearance > _FINEST:
            return draft
    return three_tree.construct(graph, decomposition)


def by_name(search: Search, method: str) -> None:
    planar_frames = search.constraints.frames == "planar"
    require(planar_frames or method == "bipartite", method, "it holds for planar frames only")
    if method == "planar" and search.graph.planar and search.layout != "grid":
        _try_whole(search)
    if search.best:
        return
    draft = construct(search, method)
    require(draft is not None, method, _NOT_IN_CLASS[method])
    assert draft is not None
    if search.layout == "grid":
        offer_untouched(search, draft)
    else:
        search.lower_bound = search.narrow.lower_bound
        anneal.show(search, draft, free_order=False)


def on_the_grid(search: Search) -> None:
    """`--layout grid` with no method named."""
    for method in GRID_METHODS:
        if draft := construct(search, method):
            return offer_untouched(search, draft)
    raise InputError(
        "--layout grid needs a planar graph, a partial 3-tree or a bipartite graph, "
        "and this is none of them with these frames; try --layout map"
    )


def in_order(search: Search, order: Ints) -> None:
    """Theorem 1 with a given order."""
    holds = search.graph.planar and search.constraints.frames == "planar"
    if not holds:
        asked = "--method planar" if search.method == "planar" else "--layout grid"
        raise InputError(f"{asked} with a given order needs a planar graph and planar frames")
    draft = planar.construct(search.graph, order)
    search.lower_bound = draft.width
    if search.layout == "grid":
        offer_untouched(search, draft)
    else:
        anneal.show(search, draft, free_order=False)


def offer_untouched(search: Search, draft: Draft) -> None:
    search.lower_bound = max(search.lower_bound, quick_bound(search.graph))
    search.offer(draft)
    if search.best:
        search.prefer(as_it_stands(draft, search.budget))


def first_choice(search: Search) -> None:
    """What readers expect: a symmetric graph composed, and a planar one without crossings."""
    if search.layout == "stage" or search.narrow.width > search.most_width:
        return
    if search.graph.n <= _WHOLE_UP_TO and (
        draft := compose(search.problem(0), search.narrow.width)
    ):
        search.offer(draft)
    elif search.constraints.frames == "planar" and search.graph.planar:
        _try_whole(search)


def _try_whole(search: Search) -> None:
    """Offer one crossing-free drawing of all of a planar graph, if there is a readable one."""
    graph, order = search.graph, search.narrow.order
    if graph.n * search.narrow.width > _MOST_TO_ANNEAL and search.layout != "stage":
        scenes = np.unique(
            np.linspace(0, graph.n, 1 + graph.n // search.narrow.width // 2, dtype=int)
        )
        search.offer(replace(_planar(search), layout="map", scenes=tuple(scenes[1:].tolist())))
    if graph.n > _WHOLE_UP_TO or search.layout == "stage":
        return
    room = max(anneal.READABLE, _ROOM_FOR_WHOLE / graph.n**0.5)
    draft = in_panels_in_order(search.problem(graph.n), order, 1, 0, FIT_WHOLE)
    if not draft or draft.clearance < room:
        draft = whole(search, order)
    if draft.clearance >= room:
        search.offer(draft.by("planar"))


def as_insurance(search: Search) -> None:
    """Where time may run out, have the cheapest guaranteed plan in hand before the search."""
    graph = search.graph
    if not search.budget.has_limit or search.constraints.frames != "planar" or graph.n <= SMALL:
        return
    if eliminated := elimination(graph):
        search.reserve = three_tree.construct(graph, three_tree.decompose(eliminated))
    elif graph.planar:
        search.reserve = planar.construct(graph, np.concatenate(graph.components))
    elif graph.sides:
        search.reserve = bipartite.construct(graph, graph.sides, np.concatenate(graph.components))


def as_fallback(search: Search, annealing: bool) -> None:
    """For a graph of one of the classes, a plan that is as narrow as annealing or theory gives."""
    drafts = filter(None, (construct(search, method) for method in GRID_METHODS))
    draft = min(filter(search.admits, drafts), key=lambda draft: draft.width, default=None)
    if draft is None:
        return
    search.offer(draft)
    if annealing and (draft.width > search.narrow.width + 1 or search.graph.n > _WHOLE_UP_TO):
        anneal.at_any_width(search, range(1))
    assert search.best is not None
    if search.best is draft or search.best.width > draft.width:
        anneal.show(search, draft)
