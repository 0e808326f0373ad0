"""The graph that has a plan exactly when a formula has one true literal in every clause.

In any plan of a K3,3 one side is *fixed*: its three vertices are all visible at some step. The
other is *flexible*. Both cannot be fixed, since lifespans that meet in pairs all meet, and a frame
would hold the whole K3,3. So a K3,3 is a switch, and a chain of them passes its setting on:

    side of a literal  =  wire  =  side of a clause

A variable is a K3,3 with a side for each of its two literals; the flexible one is true. A clause is
an octahedron with a special vertex for each pair of opposite corners, the three special ones
forming a triangle. It can be drawn only with exactly one of its three sides flexible.

Binucci et al., "On the Complexity of the Storyplan Problem", GD 2022.
"""

from collections.abc import Iterator
from itertools import combinations, product

import networkx as nx

from storyplan.core.plan import Plan
from storyplan.errors import InputError
from storyplan.families.cnf import Assignment, Formula

Side = tuple[str, ...]


def literal_side(literal: int) -> Side:
    return tuple(f"x{abs(literal)}{'a' if literal > 0 else 'b'}{copy}" for copy in (1, 2, 3))


def wire(clause: int, place: int) -> Side:
    """The wire to literal number `place` of a clause, both counted from 1."""
    return tuple(f"c{clause}w{place}{copy}" for copy in "abc")


def clause_side(clause: int, place: int) -> Side:
    """The special vertex, and then its two corners of the octahedron."""
    return f"c{clause}s{place}", f"c{clause}u{place}a", f"c{clause}u{place}b"


def graph_of(formula: Formula) -> nx.Graph:
    """Vertices say which kind of `gadget` they are in, and which variable or clause it is `of`."""
    graph = nx.Graph(name=formula.name)
    for variable in range(1, formula.variables + 1):
        name = f"x{variable}"
        graph.add_nodes_from(literal_side(variable), label=name, gadget="variable", of=name)
        graph.add_nodes_from(literal_side(-variable), label=f"¬{name}", gadget="variable", of=name)
        graph.add_edges_from(product(literal_side(variable), literal_side(-variable)))
    for clause, literals in enumerate(formula.clauses, 1):
        for place, literal in enumerate(literals, 1):
            side, name = clause_side(clause, place), f"C{clause}"
            graph.add_nodes_from(wire(clause, place), label=f"w{place}", gadget="wire", of=name)
            graph.add_node(side[0], label=f"s{place}", gadget="clause", of=name)
            graph.add_nodes_from(side[1:], label=f"u{place}", gadget="clause", of=name)
            graph.add_edges_from(product(wire(clause, place), literal_side(literal) + side))
        graph.add_edges_from(_clause_edges(clause))
    return graph


def _clause_edges(clause: int) -> Iterator[tuple[str, str]]:
    sides = [clause_side(clause, place) for place in (1, 2, 3)]
    for special, *corners in sides:
        yield from product([special], corners)
    for one, other in combinations(sides, 2):
        yield one[0], other[0]
        yield from product(one[1:], other[1:])


def assignment_of(formula: Formula, plan: Plan) -> Assignment:
    """The assignment that a verified plan of the formula's graph stands for."""
    graph = graph_of(formula)
    same = set(plan.order) == set(graph) and len(plan.edges) == graph.number_of_edges()
    if not same or not all(graph.has_edge(edge.source, edge.target) for edge in plan.edges):
        raise InputError(f"this is not a plan of the graph of {formula.name}")
    if plan.crossings:
        raise InputError("a story with crossings stands for no assignment")
    variables = range(1, formula.variables + 1)
    return frozenset(-x if _is_fixed(literal_side(x), plan) else x for x in variables)


def _is_fixed(side: Side, plan: Plan) -> bool:
    firsts, lasts = zip(*(plan.lifespans[vertex] for vertex in side), strict=True)
    return bool(max(firsts) <= min(lasts))
