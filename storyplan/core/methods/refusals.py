"""The proofs that a graph has no plan in any order, each with a small witness and a way on."""

from collections.abc import Sequence
from typing import NoReturn

from storyplan.core.graph import Graph
from storyplan.core.methods import obstacles
from storyplan.core.methods.cliques import FORBIDDEN, find_clique
from storyplan.core.order.narrow import narrow_order
from storyplan.core.search import Search
from storyplan.errors import Impossible
from storyplan.progress import report

# Making a witness smaller: the steps of one exact test, and the number of tests of width.
_STEPS_A_TEST, _WIDTH_TESTS = 300_000, 120


def way_on(search: Search) -> str:
    if search.constraints.frames != "planar":
        return "--frames planar"
    plain = search.constraints.max_width is None and search.method == "auto"
    return "--reveal auto for an edge story, or --allow-crossings" if plain else "--allow-crossings"


def if_it_has_a_clique(search: Search) -> None:
    kind = search.constraints.frames
    if kind == "planar" and search.graph.planar:
        return
    if clique := find_clique(search.graph, FORBIDDEN[kind]):
        cannot = {"planar": "be drawn without a crossing", "forest": "be a forest"}
        reason = (
            f"{len(clique)} vertices are all adjacent (K{len(clique)}), so some frame shows them "
            f"all, and it cannot {cannot.get(kind, 'be outerplanar')}; try {way_on(search)}"
        )
        raise Impossible(reason, tuple(clique))


def if_too_wide(search: Search) -> None:
    width = search.most_width
    if search.narrow.lower_bound > width and not search.constraints.precedence:

        def too_wide(part: Graph) -> bool:
            return narrow_order(part, search.budget, width).lower_bound > width

        witness = obstacles.shrink(search.graph, range(search.graph.n), too_wide, _WIDTH_TESTS)
        reason = (
            f"every order has width at least {search.narrow.lower_bound}, which is above "
            f"--max-width {width}"
        )
        raise Impossible(reason, tuple(witness), assumes={"max_width": width})


def if_a_part_has_no_plan(search: Search, work: int) -> None:
    report("Looking for an obstacle", 0, None)
    if part := obstacles.impossible_part(
        search.graph, search.constraints.frames, search.budget, work
    ):
        refuse(search, part, None)


def refuse(search: Search, vertices: Sequence[int], width: int | None) -> NoReturn:
    kind = search.constraints.frames

    def refuted(part: Graph) -> bool:
        return obstacles.is_refuted(part, kind, width, search.budget.steps(_STEPS_A_TEST))

    witness = obstacles.shrink(search.graph, vertices, refuted)
    within = "" if width is None else f" of width at most {width}"
    frames = "" if kind == "planar" else f" with {kind} frames"
    wider = "" if width is None else "a larger --max-width, or "
    reason = (
        f"{len(witness)} vertices already have no plan{within}{frames}: a search of every order "
        f"and every embedding found none; try {wider}{way_on(search)}"
    )
    raise Impossible(reason, tuple(witness), assumes={} if width is None else {"max_width": width})
