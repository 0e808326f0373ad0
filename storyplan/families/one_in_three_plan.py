"""The plan that a satisfying assignment gives, in the order of the paper's proof.

The fixed sides of the variables come first, on a base line. The wires of the true literals follow,
on a higher line. The flexible sides of the variables then pass between the two lines, one vertex at
a time. Each shows only a star, which crosses nothing.

Then come the clauses, one by one, each in the same shape around its true wire. The wires of its two
false literals are flexible and stand below it. From there one sees the first false side whole, and
later the second. Their edges to the clause go up and those to the base line go down, and all other
clauses' wires lie to the side. So the shape is crossing-free in every formula if it is in one.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate

import networkx as nx

from storyplan.core.plan import Plan
from storyplan.core.story import Edge, Point
from storyplan.core.verify import verify
from storyplan.errors import InputError
from storyplan.families.cnf import Assignment, Clause, Formula
from storyplan.families.one_in_three import Side, clause_side, graph_of, literal_side, wire

# A clause's shape, with y upwards. Its flexible wires stand within 1 of x = 0, at y = 0 and -1.
_SPECIALS = ((12, 12), (15, 14), (14, 28))
_FIRST_CORNERS = ((1, 7), (-5, 20))
_SECOND_CORNERS = ((-12, 27), (6, 11))
_TRUE_CORNERS = ((17, 11), (16, 8))
_TRUE_WIRE = ((4, 23), (11, 23), (17, 23))
_CLAUSE_WIDTH = 34
_BASE_SPACING = 5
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
    plan = replace(plan, width=_width(plan))
    verify(plan)
    return plan


def _width(plan: Plan) -> int:
    leaving = Counter(last for _, last in plan.lifespans.values())
    return max(accumulate(1 - leaving[step] for step in range(len(plan.order)))) - 1


def _flexible(formula: Formula, assignment: Assignment) -> Iterator[str]:
    for literal in assignment:
        yield from literal_side(literal)
    for clause, literals in enumerate(formula.clauses, 1):
        for place, literal in enumerate(literals, 1):
            yield from (clause_side if literal in assignment else wire)(clause, place)


def _places(formula: Formula, assignment: Assignment) -> Placed:
    """Every vertex with its place, in order of appearance."""
    true = sorted(assignment, key=abs)
    base = [vertex for literal in true for vertex in literal_side(-literal)]
    width = max(_BASE_SPACING * len(base), _CLAUSE_WIDTH * len(formula.clauses))
    depth = max(16, width // 3)
    clauses = [
        (
            clause,
            _false_then_true(literals, assignment),
            (2 * clause - 1) * width // (2 * len(formula.clauses)),
        )
        for clause, literals in enumerate(formula.clauses, 1)
    ]
    for index, vertex in enumerate(base):
        yield vertex, ((2 * index + 1) * width // (2 * len(base)), -depth)
    for clause, places, middle in clauses:
        yield from _moved(zip(wire(clause, places[2]), _TRUE_WIRE, strict=True), middle)
    for index, literal in enumerate(true):
        middle = (2 * index + 1) * width // (2 * len(true))
        yield from _moved(_row(literal_side(literal), -depth // 2), middle)
    for clause, places, middle in clauses:
        yield from _moved(_clause(clause, places), middle)


def _false_then_true(literals: Clause, assignment: Assignment) -> list[int]:
    """The numbers of a clause's two false literals, and then of its true one."""
    return sorted((1, 2, 3), key=lambda place: literals[place - 1] in assignment)


def _clause(clause: int, places: list[int]) -> Placed:
    first, second, true = (clause_side(clause, place) for place in places)
    yield from zip((first[0], second[0], true[0]), _SPECIALS, strict=True)
    yield from zip(first[1:], _FIRST_CORNERS, strict=True)
    yield from _row(wire(clause, places[0]), 0)
    yield from zip(second[1:], _SECOND_CORNERS, strict=True)
    yield from _row(wire(clause, places[1]), -1)
    yield from zip(true[1:], _TRUE_CORNERS, strict=True)


def _row(side: Side, y: int) -> Placed:
    return ((vertex, (x, y)) for x, vertex in enumerate(side, -1))


def _moved(placed: Placed, right: int) -> Placed:
    return ((vertex, (x + right, y)) for vertex, (x, y) in placed)
