"""A few vertices that are refused by themselves, in the same order and at the same vertex.

A plan of a graph gives one of each subgraph in the same order, so they prove the refusal. Some may
come after the step at fault: they are what keeps the others waiting.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from storyplan.core.budget import Budget, OutOfSteps, OutOfTime
from storyplan.core.methods.exact.fixed_order import FixedOrder, Refusal
from storyplan.core.methods.exact.shrinking import shrunk
from storyplan.core.order.width import last_times, steps_of

_STEPS_A_TEST, _STEPS_A_VERTEX = 300_000, 100  # a test that needs more keeps its vertices
_MOST_TESTS = 600  # more may give a smaller witness of a very large frame


def witness_of(problem: FixedOrder, refusal: Refusal, budget: Budget) -> list[int]:
    """In the problem's order. None of its vertices can go, unless the budget ran out."""
    culprit = int(problem.order[refusal.step - 1])

    def refused(vertices: list[int]) -> bool:
        if culprit not in vertices:
            return False
        steps = budget.steps(_STEPS_A_TEST + _STEPS_A_VERTEX * len(vertices))
        part, order = problem.graph.induced(vertices), np.arange(len(vertices))
        there = replace(refusal, step=vertices.index(culprit) + 1)
        return FixedOrder(part, order, problem.kind, problem.width, steps).fails(there)

    *recent, everything = _windows(problem, refusal.step - 1)
    for vertices in recent:
        with suppress(OutOfSteps, OutOfTime):
            if refused(vertices):
                return shrunk(vertices, refused, _MOST_TESTS)
    return shrunk(everything, refused, _MOST_TESTS)


def _windows(problem: FixedOrder, now: int) -> Iterator[list[int]]:
    """What is visible in the last step, the last four and so on, and what it waits for."""
    graph, step = problem.graph, steps_of(problem.order)
    last = last_times(graph, step)
    waiting = np.flatnonzero((step <= now) & (last > now)).tolist()
    later = [[u for u in graph.neighbours[vertex] if step[u] > now] for vertex in waiting]
    awaited_by = np.bincount([u for some in later for u in some], minlength=graph.n)
    chosen = np.zeros(graph.n, bool)
    chosen[[max(some, key=awaited_by.__getitem__) for some in later]] = True
    length = 1
    while True:
        chosen |= (step <= now) & (last > now - length)
        yield problem.order[chosen[problem.order]].tolist()
        if length > now:
            return
        length *= 4
