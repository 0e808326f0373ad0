"""A plan for the author's drawing: nothing moves, and the order alone hides every clash.

Few enough clashes go to a SAT solver, which proves the fewest scenes. Beyond that, or where it
gives up, a local search tries ever more scenes. Failing here proves nothing about the graph.
"""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NoReturn

import numpy as np

from storyplan.core.budget import OutOfSteps, OutOfTime
from storyplan.core.draft import Draft
from storyplan.core.graph import Graph, Ints, ints
from storyplan.core.layout.anneal.objective import Weights
from storyplan.core.layout.boxes import Boxes
from storyplan.core.layout.clashes import Clashes, TooManyClashes, fixed_clashes
from storyplan.core.layout.initial.given import chosen_in
from storyplan.core.layout.scenes import cut_scenes
from storyplan.core.layout.untouched import measured
from storyplan.core.methods.exact.shrinking import shrunk
from storyplan.core.methods.refusals import way_on
from storyplan.core.order.fixed.local_search import evened, hiding_clashes, shown
from storyplan.core.order.fixed.sat import hopeless_clash, order_or_witness, scenes_by_sat
from storyplan.core.order.in_scenes import order_in_scenes, scene_ends
from storyplan.core.order.leaders import flow_order, grown
from storyplan.core.order.narrow import quick_bound
from storyplan.core.order.width import last_times, steps_of, width_of
from storyplan.core.search import Search
from storyplan.errors import Impossible, Undecided
from storyplan.progress import report

_SAT_VERTICES, _SAT_CLASHES = 3000, 20_000  # beyond, writing the formula alone takes seconds
_LIKELY_SCENES = 4  # where so many do not suffice, ask first whether any order does
_SAT_SCENES = 16  # more are not worth a proof
_SEARCHED_SCENES = (2, 3, 4, 5, 6, 8, 12, 20)
_HOPELESS_SHARE = 0.03  # of the clashes left at the likely number, beyond which more won't help
_VERTICES_A_SCENE = 3  # at least, when more panels are allowed than are needed
_WITNESS_TESTS = 60
_ON_OUR_PLACES = "with the places that were chosen for vertices that had none of their own"
_CROSSINGS_A_CONTACT = 8  # so many more crossings are shown, if that hides an edge over a vertex
_TOUCHING = 1e-6  # units; a smaller gap is an error of floating point


def plan_on_places(search: Search) -> None:
    """Leave a draft in the search, or raise `Impossible` or `Undecided`."""
    _find_drafts(search)
    order, best = search.constraints.order, search.best
    graph = search.graph
    search.lower_bound = quick_bound(graph) if order is None else width_of(graph, order)
    if not best:
        raise Undecided(
            f"no plan of width at most {search.most_width} was found for these places; try a "
            "larger --max-width, or more --panels"
        )
    if best.scene_count > (search.constraints.most_panels or best.scene_count):
        fewest = "is" if best.least_scenes == best.scene_count else "reached is"
        count = best.scene_count
        raise Undecided(
            f"the fewest panels for a plan on these places {fewest} {count}; try --panels {count}"
        )


def _find_drafts(search: Search) -> None:
    graph, constraints, given = search.graph, search.constraints, search.constraints.given
    assert given is not None
    report("Looking for crossings", 0, None)
    labels, drawing = constraints.labels, given.drawing
    boxes = Boxes(given.boxes, labels.shapes) if labels and given.boxes is not None else None
    weights = Weights(radius=0.0, angle=0.0)
    try:
        found = fixed_clashes(graph, drawing, weights, search.budget, drawing.side, boxes)
    except TooManyClashes:
        raise Undecided("these places have too many crossings to look for an order") from None
    clashes = found.faults().vertex_sets(graph)
    try:
        if constraints.order is not None:
            return _in_given_order(search, clashes, constraints.order)
        scene, least = _fewest_scenes(search, clashes)
    except (Impossible, Undecided) as refusal:
        if not constraints.allow_crossings:
            if isinstance(refusal, Impossible):
                cause = _in_words(graph, found.faults(), refusal.witness)
                refusal.reason = refusal.reason.replace("{clashes}", cause)
            raise
        contacts = found.where(found.fault & (found.one < graph.n)).vertex_sets(graph)
        return _with_crossings(search, clashes, contacts)
    least = _needed_on_given_places(search, clashes, least)
    order = grown(graph, _guide(search), scene, constraints.precedence)
    _offer(search, order, scene, least)
    with suppress(OutOfTime):
        allowed = min(constraints.most_panels or 1, graph.n // _VERTICES_A_SCENE)
        scene = evened(graph, clashes, scene, order, constraints, search.budget, allowed)
        order = order_in_scenes(graph, order, scene, constraints, search.budget)
        _offer(search, order, scene, least)


def _among_given(search: Search, clashes: Ints) -> Ints:
    """Only these can prove anything: a vertex that we placed might have had a better place."""
    return clashes[~np.isin(clashes, chosen_in(search.constraints.given)).any(axis=1)]


def _needed_on_given_places(search: Search, clashes: Ints, least: int) -> int:
    if len(own := _among_given(search, clashes)) == len(clashes):
        return least
    needed, precedence = 1 + bool(len(own)), search.constraints.precedence
    with suppress(OutOfSteps, OutOfTime):
        while 1 < needed < least:
            if scenes_by_sat(search.graph, own, needed, precedence, search.budget) is not None:
                break
            needed += 1
    return needed


def _in_words(graph: Graph, faults: Clashes, witness: Sequence[Any]) -> str:
    inside = faults.where(np.isin(faults.ends(graph), witness).all(axis=1))
    if (inside.other < graph.n).any():
        return "boxes that overlap"
    if (inside.one < graph.n).all():
        return "an edge that passes through a vertex"
    if (inside.one < graph.n).any():
        return "both crossings and edges that pass through vertices"
    return "two curves with a common end that cross" if len(witness) == 3 else "the crossings"


def _guide(search: Search) -> Ints:
    """Along the arrows, or else along the drawing's longer side."""
    if precedence := search.constraints.precedence:
        return flow_order(search.graph, precedence)
    assert search.constraints.given is not None
    places = search.constraints.given.drawing.places
    return np.argsort(places[:, np.ptp(places, axis=0).argmax()], kind="stable")


def _offer(search: Search, order: Ints, scene: Ints, least: int) -> None:
    search.prefer(_draft(search, order, tuple(scene_ends(scene).tolist()), least))


def _draft(search: Search, order: Ints, scenes: tuple[int, ...], least: int) -> Draft:
    given = search.constraints.given
    assert given is not None
    return Draft(
        search.graph,
        order,
        given.drawing,
        "places",
        "given",
        scenes,
        1.0,
        0,
        given.text_size,
        least,
    )


def _fewest_scenes(search: Search, clashes: Ints) -> tuple[Ints, int]:
    """A scene for each vertex, and how many are proved to be needed."""
    graph, constraints, budget = search.graph, search.constraints, search.budget
    if not len(clashes):
        return np.zeros(graph.n, np.int64), 1
    if clique := hopeless_clash(graph, clashes):
        _refuse(search, clashes, clique)
    least, fallback = 2, None
    with suppress(OutOfSteps):
        exact = graph.n <= _SAT_VERTICES * budget.depth and len(clashes) <= _SAT_CLASHES
        for count in range(2, _SAT_SCENES + 1 if exact else 0):
            report(f"Fitting {count} panels", 0, None)
            scene = scenes_by_sat(graph, clashes, count, constraints.precedence, budget)
            if scene is not None:
                # The solver's scenes lie scattered, so those of the local search read better.
                swept, left = hiding_clashes(
                    graph, clashes, _guide(search), count, constraints, budget
                )
                return scene if left else swept, least
            least = count + 1
            if count == _LIKELY_SCENES:
                fallback = _any_order(search, clashes)
    for count in (count for count in _SEARCHED_SCENES if count >= least):
        report(f"Fitting {count} panels", 0, None)
        scene, left = hiding_clashes(graph, clashes, _guide(search), count, constraints, budget)
        if not left:
            return scene, least
        if count >= _LIKELY_SCENES and left > _HOPELESS_SHARE * len(clashes) + count:
            break
    if fallback is None or constraints.precedence:
        kind = "no order that was asked for" if constraints.precedence else "no order"
        raise Undecided(
            f"{kind} was found that hides every crossing of these places, which proves nothing "
            f"about the graph; try {way_on(search)}"
        )
    return _cut(graph, clashes, fallback), least


def _any_order(search: Search, clashes: Ints) -> Ints | None:
    with suppress(OutOfSteps):
        order, witness = order_or_witness(search.graph, clashes, search.budget)
        return _refuse(search, clashes, witness) if order is None else order
    return None


def _cut(graph: Graph, clashes: Ints, order: Ints) -> Ints:
    """The fewest scenes for an order that hides every clash: one must end within each."""
    step = steps_of(order)
    left, came = last_times(graph, step)[clashes].min(axis=1), step[clashes].max(axis=1)
    starts = [0]
    for since, until in sorted(zip(left.tolist(), came.tolist(), strict=True), key=lambda p: p[1]):
        if starts[-1] <= since:
            starts.append(until)
    return np.searchsorted(starts, step, "right") - 1


def _in_given_order(search: Search, clashes: Ints, order: Ints) -> None:
    step = steps_of(order)
    own = _among_given(search, clashes)
    if len(bad := shown(search.graph, own, step)):
        clash = bad[step[bad].max(axis=1).argmin()]
        last = {
            v: max([v, *search.graph.neighbours[v]], key=step.__getitem__) for v in clash.tolist()
        }
        witness = sorted({*last, *last.values()}, key=step.__getitem__)
        now = int(step[clash].max())
        raise Impossible(
            f"in this order and on these places, step {now + 1} cannot be drawn: vertex {{vertex}} "
            "brings a crossing, or an edge through a vertex; try it without --order",
            tuple(witness),
            now + 1,
            vertex=int(order[now]),
            assumes=_assumed(search, witness),
        )
    if len(shown(search.graph, clashes, step)):
        raise Undecided(f"this order shows a crossing {_ON_OUR_PLACES}; try it without --order")
    least = int(_cut(search.graph, own, order).max()) + 1
    _offer(search, order, _cut(search.graph, clashes, order), least)


def _with_crossings(search: Search, clashes: Ints, contacts: Ints) -> None:
    """`contacts` are the clashes of an edge with a vertex, which no story can mark."""
    graph, constraints, order = search.graph, search.constraints, search.constraints.order
    if order is None:
        clashes = np.concatenate((clashes, contacts.repeat(_CROSSINGS_A_CONTACT, axis=0)))
        count, guide = min(graph.n, _SEARCHED_SCENES[-1]), _guide(search)
        scene, _ = hiding_clashes(graph, clashes, guide, count, constraints, search.budget)
        order = order_in_scenes(graph, guide, scene, constraints, search.budget)
    draft, state = measured(_draft(search, order, (), 0), search.budget)
    if draft.gap < _TOUCHING:
        raise Undecided(
            "on these places an edge runs through a vertex; try --reveal edges in place of "
            "--allow-crossings"
        )
    scenes = cut_scenes(state, Weights(radius=draft.gap, angle=0.0), 0.0)
    crossings, ends = state.faults()[0], tuple(scenes.tolist())
    search.prefer(Draft(graph, order, draft.drawing, "places", "given", ends, 1.0, crossings))


def _refuse(search: Search, clashes: Ints, vertices: list[int]) -> NoReturn:
    graph = search.graph
    if not set(vertices).isdisjoint(chosen_in(search.constraints.given)):
        clashes, vertices = _among_given(search, clashes), []
        with suppress(OutOfSteps):
            vertices = hopeless_clash(graph, clashes) or []
            if not vertices and 0 < len(clashes) <= _SAT_CLASHES:
                vertices = order_or_witness(graph, clashes, search.budget)[1]
        if not vertices:
            cause = f"no order hides every crossing {_ON_OUR_PLACES}"
            raise Undecided(f"{cause}; try {way_on(search)}, or give those places too")

    def refuted(some: list[int]) -> bool:
        own = clashes[np.isin(clashes, some).all(axis=1)]
        inner = np.searchsorted(ints(sorted(some)), own)
        return order_or_witness(graph.induced(sorted(some)), inner, search.budget)[0] is None

    witness = shrunk(vertices, refuted, _WITNESS_TESTS)
    raise Impossible(
        "on these places no order hides {clashes} among {vertices}. That holds "
        f"for these places only, not for the graph; try {way_on(search)}",
        tuple(witness),
        assumes=_assumed(search, witness),
    )


def _assumed(search: Search, witness: list[int]) -> dict[str, Any]:
    """The witness's part of the drawing, by vertex, so that the proof can be made again."""
    given, labels, inside = search.constraints.given, search.constraints.labels, set(witness)
    assert given is not None
    drawing, pairs = given.drawing, search.graph.pairs
    assumed: dict[str, Any] = {
        "places": {v: ints(drawing.places[v]).tolist() for v in witness},
        "side": int(drawing.side),
    }
    bent = [edge for edge in sorted(drawing.bends) if inside.issuperset(pairs[edge])]
    if bent:
        assumed["bends"] = [[*pairs[edge], ints(drawing.bends[edge]).tolist()] for edge in bent]
    if labels and given.boxes is not None:
        boxed = [v for v in witness if given.boxes[v].all()]
        assumed["boxes"] = {v: [labels.shapes[v], *ints(given.boxes[v]).tolist()] for v in boxed}
    return assumed
