import random
from functools import cache
from itertools import pairwise, permutations, product
from operator import or_

import networkx as nx
import pytest

import storyplan
from storyplan.core.budget import Budget
from storyplan.core.graph import Graph, is_planar
from storyplan.core.methods import exact
from storyplan.families.cnf import Formula, read_assignment, read_formula
from storyplan.families.one_in_three import assignment_of, clause_side, graph_of, literal_side, wire
from storyplan.families.one_in_three_plan import plan_of


def solutions(formula):
    signed = product(*((x, -x) for x in range(1, formula.variables + 1)))
    return [true for true in map(frozenset, signed) if formula.broken_clause(true) is None]


def planted(seed):
    """A formula and an assignment for it. Variables may be unused, or repeated in a clause."""
    chance = random.Random(seed)
    true = [chance.choice((x, -x)) for x in range(1, chance.randint(1, 12) + 1)]
    signs = (chance.sample((1, -1, -1), 3) for _ in range(chance.randint(0, 12)))
    clauses = tuple(tuple(sign * chance.choice(true) for sign in three) for three in signs)
    return Formula(len(true), clauses), frozenset(true)


def test_the_graph_has_the_papers_gadgets():
    graph = graph_of(Formula(4, ((1, 2, -3), (2, 3, 4))))
    assert (len(graph), graph.size()) == (6 * 4 + 18 * 2, 9 * 4 + (21 + 3 * 18) * 2)

    def gadget(kind, of):
        return graph.subgraph(
            v for v, d in graph.nodes.items() if (d["gadget"], d["of"]) == (kind, of)
        )

    assert nx.is_isomorphic(gadget("variable", "x1"), nx.complete_bipartite_graph(3, 3))
    corners = [vertex for place in (1, 2, 3) for vertex in clause_side(1, place)[1:]]
    assert nx.is_isomorphic(graph.subgraph(corners), nx.octahedral_graph())
    assert gadget("clause", "C1").size() == 21
    assert {degree for _, degree in graph.degree(gadget("wire", "C1"))} == {6}


@pytest.mark.parametrize("seed", range(60))
def test_an_assignment_gives_a_plan_that_gives_it_back(seed):
    formula, assignment = planted(seed)
    plan = plan_of(formula, assignment)
    storyplan.verify(plan)
    assert assignment_of(formula, plan) == assignment


@pytest.mark.parametrize(
    "formula", [Formula(1, ()), Formula(2, ((1, 1, 2),)), Formula(3, ((1, 2, -3),))]
)
def test_a_plan_that_the_search_finds_gives_a_solution(formula):
    plan = storyplan.solve(graph_of(formula))
    assert assignment_of(formula, plan) in solutions(formula)


@pytest.mark.parametrize(
    "formula",
    [
        Formula(1, ((1, 1, 1),)),
        Formula(1, ((1, 1, -1),)),
        Formula(1, ((1, 1, -1), (1, -1, -1))),
        Formula(2, ((1, 1, 2), (-1, -2, -2))),
        Formula(2, ((1, 1, 2), (1, 2, 2))),
    ],
)
def test_the_exact_search_finds_a_plan_exactly_if_there_is_a_solution(formula):
    found = exact.search(Graph.of(graph_of(formula)), "planar", None, Budget().steps(10**8))
    assert (found is not None) == bool(solutions(formula))


def patterns(graph, sides, twins):
    """Which sides are fixed, for every order whose frames are planar. No plan has another pattern.

    The vertices of each of `twins` have the same neighbours, so they may as well appear in turn.
    """
    around = {vertex: set(graph[vertex]) for vertex in graph}
    after = {later: earlier for side in twins for earlier, later in pairwise(side)}
    planar = cache(lambda frame: is_planar(Graph.of(graph.subgraph(frame)).pairs))

    @cache
    def rest(done):
        if len(done) == len(graph):
            return {(False,) * len(sides)}
        waiting, found = frozenset(v for v in done if not done >= around[v]), set()
        for vertex in around.keys() - done:
            if (vertex not in after or after[vertex] in done) and planar(waiting | {vertex}):
                now = [waiting | {vertex} >= set(side) for side in sides]
                found |= {tuple(map(or_, now, later)) for later in rest(done | {vertex})}
        return found

    return rest(frozenset())


def pattern_of(plan, sides):
    return tuple(any(set(frame) >= set(side) for frame in plan.frames) for side in sides)


def test_a_variable_and_its_wire_pass_on_one_of_two_settings():
    formula = Formula(3, ((1, 2, 3),))
    sides = [literal_side(-1), literal_side(1), wire(1, 1), clause_side(1, 1)]
    chain = graph_of(formula).subgraph(vertex for side in sides for vertex in side)
    settings = {(True, False, True, False), (False, True, False, True)}
    assert patterns(chain, sides, twins=sides[:3]) == settings
    assert {pattern_of(plan_of(formula, true), sides) for true in solutions(formula)} == settings


def test_a_wired_clause_admits_exactly_one_flexible_side():
    formula = Formula(3, ((1, 2, 3),))
    sides, wires = ([part(1, place) for place in (1, 2, 3)] for part in (clause_side, wire))
    clause = graph_of(formula).subgraph(vertex for side in sides + wires for vertex in side)
    one_flexible = set(permutations((False, True, True)))
    assert patterns(clause, sides, twins=wires + [side[1:] for side in sides]) == one_flexible
    assert {pattern_of(plan_of(formula, a), sides) for a in solutions(formula)} == one_flexible


def test_a_wrong_assignment_names_its_clause():
    with pytest.raises(storyplan.InputError, match=r"2 literals true in clause 2 \(1 2 -3\)"):
        plan_of(Formula(3, ((1, 2, 3), (1, 2, -3))), frozenset((1, -2, -3)))


def test_a_plan_of_another_graph_gives_no_assignment():
    plan = plan_of(Formula(3, ((1, 2, 3),)), frozenset((1, -2, -3)))
    with pytest.raises(storyplan.InputError, match="not a plan of the graph"):
        assignment_of(Formula(3, ((1, 2, -3),)), plan)


def test_cnf_may_have_comments_broken_lines_and_a_trailer(tmp_path):
    path = tmp_path / "f.cnf"
    path.write_text("c hello\np cnf 4  2\r\n 1 2\n-3 0 2\nc again\n3 4 0\n%\n0\n")
    assert read_formula(path) == Formula(4, ((1, 2, -3), (2, 3, 4)), "f")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 2 3 0", "line 1: expected the line 'p cnf"),
        ("p cnf 3 1\n1 2 0", "line 2: a clause needs 3 literals"),
        ("p cnf 3 1\n1 2 4 0", "line 2: 4 is out of range"),
        ("p cnf 3 1\n1 two 3 0", "line 2: 'two' is not a literal"),
        ("p cnf 3 2\n1 2 3 0", "declares 2 clauses, but has 1"),
        ("p cnf 999999999 1\n1 2 3 0", "1 to 50,000 variables"),
    ],
)
def test_a_bad_formula_names_the_line_and_the_cause(text, cause, tmp_path):
    (tmp_path / "f.cnf").write_text(text)
    with pytest.raises(storyplan.InputError, match=f"f.cnf: .*{cause}"):
        read_formula(tmp_path / "f.cnf")


def test_an_assignment_is_typed_or_read_from_a_solvers_output(tmp_path):
    formula, path = Formula(3, ()), tmp_path / "out.txt"
    path.write_text("c solver\ns SATISFIABLE\nv -1 2\nv -3 0\n")
    for given in ("-1 2 -3", "-1,2", "2", str(path)):
        assert read_assignment(given, formula) == {-1, 2, -3}
    with pytest.raises(storyplan.InputError, match="both true and false"):
        read_assignment("1 -1", formula)
