"""The order in which edges may come: along the arrows, outwards from a start, or freely."""

from typing import NamedTuple

import numpy as np

from storyplan.core.constraints import Constraints
from storyplan.core.graph import Graph, Ints, ints
from storyplan.core.order.leaders import flow_order
from storyplan.core.order.width import steps_of


class Flow(NamedTuple):
    """An edge may not come before one that `reaches` the vertex which it `needs`; -1 is none.

    `sequence` lists the edges in an order that obeys. If `opens`, its first edge must come first.
    A flow that is not whole has settled choices that were open, so it proves no bound.
    """

    sequence: Ints
    tail: Ints
    needs: Ints
    reaches: Ints
    opens: bool
    is_whole: bool = True

    @property
    def binds(self) -> bool:
        return self.opens or bool((self.needs >= 0).any())


def flow_of(graph: Graph, constraints: Constraints) -> Flow:
    precedence, none = constraints.precedence, np.full(graph.m, -1)
    order = flow_order(graph, precedence) if precedence else ints(np.concatenate(graph.components))
    step = steps_of(order)
    turned = step[graph.edges[:, 0]] > step[graph.edges[:, 1]]
    if constraints.one_way is not None:
        turned &= ~constraints.one_way
    tail, head = np.where(turned[:, None], graph.edges[:, ::-1], graph.edges).T.copy()
    sequence = np.lexsort((step[head], step[tail]))
    if not precedence:
        return Flow(sequence, tail, none, none, False)
    led = np.array(list(map(bool, precedence.leaders)))
    reaches = np.where(led[head] & (step[tail] < step[head]), head, -1)
    opens = bool(tail[sequence[0]] == precedence.first)
    directed = constraints.one_way is not None and constraints.one_way.all()
    whole = bool(directed and not opens and (step[tail] < step[head]).all())
    return Flow(sequence, tail, np.where(led[tail], tail, -1), reaches, opens, whole)


def opening_clear_of(flow: Flow, blocked: Ints) -> Flow:
    """The flow with an edge first that is not blocked, if any that may come first is not."""
    sequence = flow.sequence
    free = (flow.needs[sequence] < 0) & ~np.isin(sequence, blocked)
    if flow.opens:
        free &= flow.tail[sequence] == flow.tail[sequence[0]]
    nth = int(free.argmax())
    return flow._replace(sequence=np.append(sequence[nth], np.delete(sequence, nth)))


def part_of(flow: Flow, edges: Ints, number: Ints, first: bool) -> Flow:
    """The flow among a run of its sequence, whose vertices are given new numbers."""
    reached = np.isin(flow.needs[edges], flow.reaches[edges])
    columns = (flow.tail[edges], np.where(reached, flow.needs[edges], -1), flow.reaches[edges])
    tail, needs, reaches = (np.where(column < 0, -1, number[column]) for column in columns)
    return Flow(np.arange(len(edges)), tail, needs, reaches, flow.opens and first, False)
