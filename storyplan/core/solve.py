"""From any networkx graph to a verified plan, or to an honest no."""

from dataclasses import replace

import networkx as nx
import numpy as np

from storyplan.core.auto import plan_in_any_order, refuse_if_too_wide
from storyplan.core.border import Source, whole_numbers
from storyplan.core.budget import Budget, OutOfTime
from storyplan.core.constraints import Room
from storyplan.core.draft import Draft, Drawing
from storyplan.core.graph import Graph, Ints
from storyplan.core.methods import guaranteed
from storyplan.core.methods.anneal import restage, show
from storyplan.core.methods.few_panels import fit_panels
from storyplan.core.methods.given_order import plan_in_order
from storyplan.core.methods.relaxed import tell_with_crossings
from storyplan.core.options import Options
from storyplan.core.order.width import width_of
from storyplan.core.plan import Plan
from storyplan.core.search import Search
from storyplan.core.verify import verify
from storyplan.errors import Impossible, InputError, InvalidPlan, Undecided
from storyplan.progress import notices

# In a larger graph the layout makes no room for labels.
LABELS_UP_TO = 400


def solve(
    graph: nx.Graph,
    options: Options = Options(),  # noqa: B008
    room: Room = Room(),  # noqa: B008
) -> Plan:
    """A verified plan. Raises `Impossible` with a proof, and `Undecided` without one."""
    _check_combination(options)
    budget = Budget(options.time_limit, options.seed, options.jobs, options.effort)
    source = Source(graph)
    order = None if options.order is None else source.numbered(options.order)
    labels = source.label_sizes(room.labels) if len(graph) <= LABELS_UP_TO else None
    search = Search(source.graph, options, budget, labels)
    try:
        _work(search, order)
    except Impossible as refusal:
        part = source.subgraph(refusal.witness)  # type: ignore[arg-type]
        vertex = None if refusal.vertex is None else source.nodes[refusal.vertex]  # type: ignore[call-overload]
        assumes = {"frames": options.frames} | refusal.assumes
        assumes |= {"order": "given"} if refusal.step else {}
        reason = refusal.reason.replace("{vertex}", repr(vertex))
        raise Impossible(
            reason, tuple(part), refusal.step, part, vertex=vertex, assumes=assumes
        ) from None
    except OutOfTime:
        _out_of_time(search)
    return _first_verified(search, source)


def _check_combination(options: Options) -> None:
    grid = options.layout == "grid"
    if options.allow_crossings and options.frames != "planar":
        raise InputError(f"--allow-crossings cannot be combined with --frames {options.frames}")
    if grid and options.panels:
        raise InputError("--panels moves vertices, so it cannot be combined with --layout grid")
    if grid and options.method not in ("auto", *guaranteed.METHODS):
        raise InputError(f"--method {options.method} makes no grid drawing; try --layout map")
    if options.order is not None:
        free = options.method not in ("auto", "planar", "exact", "anneal")
        guaranteed.require(not free, options.method, "it chooses its own order, so drop --order")


def _work(search: Search, order: Ints | None) -> None:
    options = search.options
    if not search.graph.n:
        search.lower_bound = -1
        return search.offer(Draft(search.graph, np.arange(0), Drawing(np.empty((0, 2))), "planar"))
    try:
        with search.budget.only(0.5 if options.allow_crossings else 1.0):
            _without_crossings(search, order)
    except (Impossible, Undecided, OutOfTime):
        if not options.allow_crossings or search.best or search.reserve:
            raise
        if order is None:
            refuse_if_too_wide(search)
        tell_with_crossings(
            search, search.narrow.order if order is None else order, order is not None
        )
        if not search.best:
            raise
    if options.panels:
        fit_panels(search)
    else:
        restage(search)


def _without_crossings(search: Search, order: Ints | None) -> None:
    options = search.options
    if order is None:
        if options.layout == "grid" and options.method == "auto":
            guaranteed.on_the_grid(search)
        else:
            plan_in_any_order(search)
    elif width_of(search.graph, order) <= search.most_width and (
        options.layout == "grid" or options.method == "planar"
    ):
        guaranteed.in_order(search, order)
    else:
        plan_in_order(search, order)
    if not search.best:
        raise Undecided(f"this method gives no plan of width at most {options.max_width}")


def _out_of_time(search: Search) -> None:
    limit, panels = f"{search.options.time_limit:g} s", search.options.panels
    if search.reserve:
        search.offer(search.reserve)
    if not search.best or (isinstance(panels, int) and not 0 < len(search.best.scenes) <= panels):
        known = f"; any plan has width at least {search.lower_bound}" if search.lower_bound else ""
        reason = f"the time limit of {limit} ran out{known}. Try a longer --time-limit"
        raise Undecided(reason, search.lower_bound) from None
    raw = search.best.layout == "grid" != search.options.layout
    cramped = ", and it has not been made readable" if raw else ""
    notices.warning("The time limit of %s ran out; this is the best plan so far%s.", limit, cramped)


def _first_verified(search: Search, source: Source) -> Plan:
    """The best draft that is still valid with whole coordinates. That is nearly always the best."""
    options = search.options
    for draft in search.drafts:
        plan = source.plan(draft, search.lower_bound, options.frames, bool(options.panels))
        if isinstance(options.panels, int) and len(plan.scenes) > options.panels:
            continue
        try:
            verify(plan)
        except InvalidPlan as fault:
            notices.debug("A draft by %s was discarded: %s", draft.method, fault)
        else:
            return plan
    raise Undecided("no drawing survived rounding to whole coordinates; try another --seed")


def polish(plan: Plan) -> Plan:
    """A valid plan without crossings, in the same order, with a drawing made readable."""
    verify(plan)
    if plan.crossings or not plan.order:
        return plan
    number = {vertex: i for i, vertex in enumerate(plan.order)}
    graph = Graph(len(number), [(number[e.source], number[e.target]) for e in plan.edges])
    drawing = Drawing(
        np.array([plan.positions[vertex] for vertex in plan.order], float),
        {i: np.array(edge.bends, float) for i, edge in enumerate(plan.edges) if edge.bends},
    )
    search = Search(graph, Options(frames=plan.frame_kind), Budget())
    show(search, Draft(graph, np.arange(graph.n), drawing, plan.method, "grid"), free_order=False)
    restage(search)
    assert search.best is not None
    places, bends = whole_numbers(search.best)
    polished = replace(
        plan,
        positions=dict(zip(plan.order, places, strict=True)),
        edges=tuple(replace(edge, bends=bends.get(i, ())) for i, edge in enumerate(plan.edges)),
        scenes=search.best.scenes or plan.scenes,
        layout=search.best.layout,
    )
    verify(polished)
    return polished
