"""From any networkx graph to a verified story, or to an honest no."""

import re
from dataclasses import replace

import networkx as nx
import numpy as np

from storyplan.core import answers
from storyplan.core.border import Source
from storyplan.core.budget import Budget, OutOfTime
from storyplan.core.constraints import Constraints, Room
from storyplan.core.draft import Draft, Drawing
from storyplan.core.graph import Graph
from storyplan.core.methods.anneal import restage, show
from storyplan.core.options import Options
from storyplan.core.plan import Plan
from storyplan.core.search import Search
from storyplan.core.story import Story
from storyplan.core.strategy import find_drafts
from storyplan.core.verify import verify, verify_constraints
from storyplan.errors import Impossible, InputError, InvalidPlan, Undecided
from storyplan.progress import notices

# In a larger graph the layout makes no room for labels.
LABELS_UP_TO = 400
_PLAN_SHARE = 0.5  # of a time limit, where an edge story may have to follow
_SAFE_GAP = 3.0  # units; rounding cannot close a wider gap


def solve(
    graph: nx.Graph,
    options: Options = Options(),  # noqa: B008
    room: Room = Room(),  # noqa: B008
) -> Story:
    """A verified story. Raises `Impossible` with a proof, and `Undecided` without one."""
    budget = Budget(options.time_limit, options.seed, options.jobs, options.effort)
    source = Source(graph, options)
    constraints = source.constraints(room, budget)
    if options.revealed == "vertices":
        try:
            return _plan(source, constraints, budget)
        except (Impossible, Undecided):
            if options.reveal == "auto":
                flag = options.only_for_plans[0]
                notices.warning("--reveal auto gives no edge story with %s.", flag)
            raise
    if options.revealed == "auto":
        try:
            with budget.only(_PLAN_SHARE):
                return _plan(source, replace(constraints, may_give_up=True), budget)
        except (Impossible, Undecided) as refusal:
            why = re.split(r"; try |\. Try |\. That holds|, which proves", refusal.reason)[0]
            named = f"{source.name}: " * bool(source.name)
            notices.info("%sThis is an edge story, since %s.", named, why)
    return _edge_story(source, constraints, budget)


def _edge_story(source: Source, constraints: Constraints, budget: Budget) -> Story:
    from storyplan.core.edges.tell import tell_by_edges

    first = constraints.precedence.first if constraints.precedence else None
    if first is not None and constraints.one_way is not None and source.graph.degrees[first]:
        leaving = (source.graph.edges == first) & np.column_stack(
            (np.ones_like(constraints.one_way), ~constraints.one_way)
        )
        if not leaving.any():
            raise InputError(f"--start {source.options.start!r}: no arrow leaves this vertex")
    budget.is_spent = False
    draft = tell_by_edges(source.graph, constraints, budget)
    if budget.is_spent:
        _say_time_ran_out(source.options, "story")
    story = answers.edge_story_of(source, constraints, draft)
    try:
        verify(story)
        verify_constraints(story, constraints, source.nodes)
    except InvalidPlan as fault:
        raise AssertionError(f"an edge story failed the verifier: {fault}") from fault
    return story


def _plan(source: Source, constraints: Constraints, budget: Budget) -> Plan:
    options = source.options
    search = Search(source.graph, constraints, budget, options.method, options.layout)
    assumes = {"frames": options.frames} | answers.assumptions(source, constraints)
    try:
        try:
            find_drafts(search)
        except OutOfTime:
            _out_of_time(search, options)
        return _first_verified(search, source)
    except Impossible as refusal:
        raise answers.refusal_of(source, refusal) from None
    except Undecided as doubt:
        raise Undecided(doubt.reason, doubt.lower_bound, assumes=assumes) from None


def _out_of_time(search: Search, options: Options) -> None:
    if search.reserve:
        search.offer(search.reserve)
    best, most = search.best, search.constraints.most_panels
    if not best or (most and best.scene_count > most):
        known = f"; any plan has width at least {search.lower_bound}" if search.lower_bound else ""
        way_on = "--reveal auto, or " if options.allows_edge_story else ""
        limit = f"the time limit of {options.time_limit:g} s ran out"
        raise Undecided(f"{limit}{known}. Try {way_on}a longer --time-limit", search.lower_bound)
    raw = best.layout == "grid" != options.layout
    _say_time_ran_out(options, "plan", ", and it has not been made readable" if raw else "")


def _say_time_ran_out(options: Options, what: str, more: str = "") -> None:
    limit = f"The time limit of {options.time_limit:g} s ran out"
    notices.warning("%s; this is the best %s so far%s.", limit, what, more)


def _first_verified(search: Search, source: Source) -> Plan:
    """The best draft that is still valid with whole coordinates. That is nearly always the best.

    A draft that fails in any other way shows a fault of ours, and the user is told so.
    """
    constraints, bug = search.constraints, None
    boxed = bool(constraints.labels and constraints.labels.boxed)
    for draft in search.drafts:
        if draft.scene_count > (constraints.most_panels or draft.scene_count):
            continue
        draft = answers.rounded(draft, fine=boxed)
        plan = answers.plan_of(source, constraints, draft, search.bound_for(draft))
        try:
            verify(plan)
            verify_constraints(plan, constraints, source.nodes)
        except InvalidPlan as fault:
            if draft.gap >= _SAFE_GAP or not fault.elements:
                bug = f"a draft by the method {draft.method} failed the verifier: {fault}"
        else:
            if bug:
                notices.warning("A bug in storyplan: %s. This is the next best plan.", bug)
            return plan
    if bug:
        raise AssertionError(bug)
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
    search = Search(graph, Constraints(frames=plan.frame_kind), Budget())
    show(search, Draft(graph, np.arange(graph.n), drawing, plan.method, "grid"), free_order=False)
    restage(search)
    assert search.best is not None
    places, bends = answers.whole_points(answers.rounded(search.best).drawing)
    polished = replace(
        plan,
        positions=dict(zip(plan.order, places, strict=True)),
        edges=tuple(replace(edge, bends=bends.get(i, ())) for i, edge in enumerate(plan.edges)),
        scenes=search.best.scenes or plan.scenes,
        layout=search.best.layout,
    )
    verify(polished)
    return polished
