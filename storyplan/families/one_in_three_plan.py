"""The plan that a satisfying assignment gives, in the order of the paper's proof.

The fixed sides of the variables and the wires of true literals come first. No edge joins any two of
them, so they stand on one base line, and any vertex above that line reaches all of them in straight
lines. Every other vertex with a neighbour on the base line is flexible: it leaves as it comes. So
only one star ever reaches down, and it crosses nothing.

Then come the clauses, each in the same shape above its own flexible vertices. From there one sees
the first false side whole, then the second, then all that the true side is joined to. Edges to the
clause go up and edges to the base line go down, so no formula can make them meet.
"""

from collections.abc import Iterator
from dataclasses import replace

import networkx as nx

from storyplan.core.plan import Edge, Plan, Point
from storyplan.core.verify import verify
from storyplan.errors import InputError
from storyplan.families.cnf import Assignment, Clause, Formula
from storyplan.families.one_in_three import Side, clause_side, graph_of, literal_side, wire

# A clause's shape, with y upwards. Its flexible vertices stand within 1 of x = 0, at y = 0 to -2.
_SPECIALS = ((-9, 20), (0, 9), (1, 12))
_FIRST_CORNERS = ((-12, 20), (5, 14))
_SECOND_CORNERS = ((12, 15), (-6, 15))
_CLAUSE_WIDTH = 28
_BASE_SPACING = 4
# Leaves the integer grid fine enough for relaxing.
_SCALE = 10

Placed = Iterator[tuple[str, Point]]


def plan_of(formula: Formula, assignment: Assignment) -> Plan:
    """A verified plan with straight edges. Each vertex's `side` says "fixed" or "flexible"."""
    if (broken := formula.broken_clause(assignment)) is not None:
        literals = formula.clauses[broken - 1]
        true = sum(literal in assignment for literal in literals)
        raise InputError(
            f"--assignment makes {true} literals true in clause {broken} "
            f"({' '.join(map(str, literals))}), where exactly one must be"
        )
    graph, places = graph_of(formula), dict(_places(formula, assignment))
    flexible = set(_flexible(formula, assignment))
    for vertex, attributes in graph.nodes.items():
        attributes["side"] = "flexible" if vertex in flexible else "fixed"
    plan = Plan(
        order=tuple(places),
        positions={vertex: (_SCALE * x, -_SCALE * y) for vertex, (x, y) in places.items()},
        edges=tuple(Edge(source, target) for source, target in graph.edges),
        scenes=tuple(range(1, len(places) + 1)),
        width=0,
        # Pathwidth is at least the least degree of any subgraph.
        lower_bound=max(nx.core_number(graph).values()),
        method="one-in-three",
        name=formula.name,
        attributes=dict(graph.nodes.items()),
    )
    plan = replace(plan, width=max(map(len, plan.frames)) - 1)
    verify(plan)
    return plan


def _flexible(formula: Formula, assignment: Assignment) -> Iterator[str]:
    for literal in assignment:
        yield from literal_side(literal)
    for clause, literals in enumerate(formula.clauses, 1):
        for place, literal in enumerate(literals, 1):
            yield from (clause_side if literal in assignment else wire)(clause, place)


def _places(formula: Formula, assignment: Assignment) -> Placed:
    """Every vertex with its place, in order of appearance."""
    true = sorted(assignment, key=abs)
    clauses = list(enumerate(formula.clauses, 1))
    base = [vertex for literal in true for vertex in literal_side(-literal)]
    base += [
        v
        for clause, literals in clauses
        for v in wire(clause, _false_then_true(literals, assignment)[2])
    ]
    width = max(_BASE_SPACING * len(base), _CLAUSE_WIDTH * len(clauses))
    depth = max(16, width // 3)
    for index, vertex in enumerate(base):
        yield vertex, (index * width // len(base), -depth)
    for index, literal in enumerate(true):
        yield from _row(literal_side(literal), index * width // len(true), -depth // 2)
    for clause, literals in clauses:
        middle = (2 * clause - 1) * width // (2 * len(clauses))
        for vertex, (x, y) in _clause(clause, _false_then_true(literals, assignment)):
            yield vertex, (middle + x, y)


def _false_then_true(literals: Clause, assignment: Assignment) -> list[int]:
    """The numbers of a clause's two false literals, and then of its true one."""
    return sorted((1, 2, 3), key=lambda place: literals[place - 1] in assignment)


def _clause(clause: int, places: list[int]) -> Placed:
    first, second, true = (clause_side(clause, place) for place in places)
    yield from zip((first[0], second[0], true[0]), _SPECIALS, strict=True)
    yield from zip(first[1:], _FIRST_CORNERS, strict=True)
    yield from _row(wire(clause, places[0]), 0, 0)
    yield from zip(second[1:], _SECOND_CORNERS, strict=True)
    yield from _row(wire(clause, places[1]), 0, -1)
    yield from _row(true[1:], 0, -2)


def _row(side: Side, middle: int, y: int) -> Placed:
    for x, vertex in enumerate(side, middle - 1):
        yield vertex, (x, y)
