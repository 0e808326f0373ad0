import random
from itertools import product

import networkx as nx
import pytest

import storyplan
from storyplan.families.cnf import Formula, read_assignment, read_formula
from storyplan.families.one_in_three import assignment_of, clause_side, graph_of
from storyplan.families.one_in_three_plan import plan_of

UNSATISFIABLE = [
    Formula(1, ((1, 1, 1),)),
    Formula(2, ((1, 1, 2), (1, 2, 2))),
    Formula(3, ((1, 2, 3), (-1, -2, -3))),
]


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


@pytest.mark.parametrize("formula", UNSATISFIABLE)
def test_no_unsatisfiable_formula_is_found(formula):
    assert solutions(formula) == []
    with pytest.raises((storyplan.Impossible, storyplan.Undecided)):
        storyplan.solve(graph_of(formula), time_limit=1)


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
