"""From any networkx graph to a verified plan, or to an honest no."""

from collections.abc import Hashable, Mapping
from dataclasses import replace

import networkx as nx
import numpy as np

from storyplan.core.auto import plan_in_any_order, refuse_if_too_wide
from storyplan.core.border import Source, whole_numbers
from storyplan.core.draft import Draft, Drawing
from storyplan.core.effort import Effort, OutOfTime
from storyplan.core.graph import Graph, Ints
from storyplan.core.job import Job
from storyplan.core.methods import guaranteed
from storyplan.core.methods.anneal import restage, show
from storyplan.core.methods.few_panels import fit_panels
from storyplan.core.methods.given_order import plan_in_order
from storyplan.core.methods.relaxed import tell_with_crossings
from storyplan.core.options import Options
from storyplan.core.order.width import width_of
from storyplan.core.plan import Plan
from storyplan.core.verify import verify
from storyplan.errors import Impossible, InputError, InvalidPlan, Undecided
from storyplan.progress import notices

# In a larger graph the layout makes no room for labels.
LABELS_UP_TO = 400


def solve(
    graph: nx.Graph,
    options: Options = Options(),  # noqa: B008
    label_sizes: Mapping[Hashable, tuple[float, float]] | None = None,
) -> Plan:
    """A verified plan. Raises `Impossible` with a proof, and `Undecided` without one.

    `label_sizes` asks for room beside vertices: a width and a height in em for each.
    """
    _check_combination(options)
    effort = Effort(options.time_limit, options.seed, options.jobs)
    source = Source(graph)
    order = None if options.order is None else source.numbered(options.order)
    labels = source.label_sizes(label_sizes) if len(graph) <= LABELS_UP_TO else None
    job = Job(source.graph, options, effort, labels)
    try:
        _work(job, order)
    except Impossible as refusal:
        if refusal.step and order is not None:
            refusal.subgraph = source.subgraph(order[: refusal.step].tolist())
        if not refusal.witness:
            raise
        part = source.subgraph(refusal.witness)  # type: ignore[arg-type]
        raise Impossible(refusal.reason, tuple(part), subgraph=part) from None
    except OutOfTime:
        _out_of_time(job)
    return _first_verified(job, source)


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


def _work(job: Job, order: Ints | None) -> None:
    options = job.options
    if not job.graph.n:
        job.lower_bound = -1
        return job.offer(Draft(job.graph, np.arange(0), Drawing(np.empty((0, 2))), "planar"))
    try:
        with job.effort.only(0.5 if options.allow_crossings else 1.0):
            _without_crossings(job, order)
    except (Impossible, Undecided, OutOfTime):
        if not options.allow_crossings or job.best or job.reserve:
            raise
        if order is None:
            refuse_if_too_wide(job)
        tell_with_crossings(job, job.narrow.order if order is None else order, order is not None)
        if not job.best:
            raise
    if options.panels:
        fit_panels(job)
    else:
        restage(job)


def _without_crossings(job: Job, order: Ints | None) -> None:
    options = job.options
    if order is None:
        if options.layout == "grid" and options.method == "auto":
            guaranteed.on_the_grid(job)
        else:
            plan_in_any_order(job)
    elif width_of(job.graph, order) <= job.most_width and (
        options.layout == "grid" or options.method == "planar"
    ):
        guaranteed.in_order(job, order)
    else:
        plan_in_order(job, order)
    if not job.best:
        raise Undecided(f"this method gives no plan of width at most {options.max_width}")


def _out_of_time(job: Job) -> None:
    limit, panels = f"{job.options.time_limit:g} s", job.options.panels
    if job.reserve:
        job.offer(job.reserve)
    if not job.best or (isinstance(panels, int) and not 0 < len(job.best.scenes) <= panels):
        known = f"; any plan has width at least {job.lower_bound}" if job.lower_bound else ""
        reason = f"the time limit of {limit} ran out{known}. Try a longer --time-limit"
        raise Undecided(reason, job.lower_bound) from None
    raw = job.best.layout == "grid" != job.options.layout
    cramped = ", and it has not been made readable" if raw else ""
    notices.warning("The time limit of %s ran out; this is the best plan so far%s.", limit, cramped)


def _first_verified(job: Job, source: Source) -> Plan:
    """The best draft that is still valid with whole coordinates. That is nearly always the best."""
    options = job.options
    for draft in job.drafts:
        plan = source.plan(draft, job.lower_bound, options.frames, bool(options.panels))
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
    job = Job(graph, Options(frames=plan.frame_kind), Effort())
    show(job, Draft(graph, np.arange(graph.n), drawing, plan.method, "grid"), free_order=False)
    restage(job)
    assert job.best is not None
    places, bends = whole_numbers(job.best)
    polished = replace(
        plan,
        positions=dict(zip(plan.order, places, strict=True)),
        edges=tuple(replace(edge, bends=bends.get(i, ())) for i, edge in enumerate(plan.edges)),
        scenes=job.best.scenes or plan.scenes,
        layout=job.best.layout,
    )
    verify(polished)
    return polished
