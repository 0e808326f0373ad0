"""Formulas in DIMACS CNF, and assignments as SAT solvers print them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from storyplan.formats.faults import Fault, blaming, counted, quoted
from storyplan.formats.source import display_name, inner_path
from storyplan.formats.text import lines, read_text

MOST_VARIABLES = 50_000
MOST_CLAUSES = 50_000

# Variables count from 1, and a literal is a variable or its negative.
Clause = tuple[int, int, int]
# The literals that are true: one for each variable.
Assignment = frozenset[int]

_NUMBER = re.compile("[-+]?[0-9]{1,12}")


@dataclass(frozen=True)
class Formula:
    variables: int
    clauses: tuple[Clause, ...]
    name: str = "formula"

    def broken_clause(self, assignment: Assignment) -> int | None:
        """The first clause, from 1, that does not have exactly one true literal."""
        counts = (sum(literal in assignment for literal in clause) for clause in self.clauses)
        return next((number for number, true in enumerate(counts, 1) if true != 1), None)


def read_formula(path: str | Path) -> Formula:
    with blaming(display_name(path)):
        rows = lines(read_text(path).text, ("c",))
        number, header = next(rows, (None, ""))
        match = re.fullmatch(r"p\s+cnf\s+([0-9]{1,12})\s+([0-9]{1,12})", header)
        if not match:
            raise Fault("expected the line 'p cnf VARIABLES CLAUSES' of DIMACS CNF", number)
        variables, declared = int(match[1]), int(match[2])
        if not 1 <= variables <= MOST_VARIABLES or declared > MOST_CLAUSES:
            limits = f"1 to {MOST_VARIABLES:,} variables and up to {MOST_CLAUSES:,} clauses"
            raise Fault(f"a formula has {limits}", number)
        clauses = tuple(_clauses(rows, variables))
        if len(clauses) != declared:
            raise Fault(f"declares {counted(declared, 'clause')}, but has {len(clauses)}", number)
    return Formula(variables, clauses, inner_path(path).stem)


def _clauses(rows: Iterator[tuple[int, str]], variables: int) -> Iterator[Clause]:
    literals: list[int] = []
    for number, line in rows:
        if line.startswith("%"):  # SATLIB's files end so.
            break
        for word in line.split():
            if literal := _literal(word, variables, number):
                literals.append(literal)
            else:
                yield _clause(literals, number)
                literals = []
    if literals:
        yield _clause(literals, number)


def _clause(literals: list[int], line: int) -> Clause:
    if len(literals) != 3:
        raise Fault(f"a clause needs 3 literals and then 0, but this has {len(literals)}", line)
    return literals[0], literals[1], literals[2]


def _literal(word: str, variables: int, line: int | None) -> int:
    if not _NUMBER.fullmatch(word):
        raise Fault(f"{quoted(word)} is not a literal such as 2 or -2", line)
    if abs(int(word)) > variables:
        raise Fault(
            f"{word} is out of range: the formula has {counted(variables, 'variable')}", line
        )
    return int(word)


def read_assignment(given: str, formula: Formula) -> Assignment:
    """From literals such as "1 -2 3", or a file of them. A variable left out is false."""
    inline = re.fullmatch(r"[-+0-9\s,]*[0-9][\s,]*", given)
    with blaming("--assignment" if inline else display_name(given)):
        chosen = {
            _literal(word, formula.variables, None if inline else number)
            for number, line in lines(given if inline else read_text(given).text, ("c", "s", "SAT"))
            for word in line.removeprefix("v").replace(",", " ").split()
        }
        if both := sorted(literal for literal in chosen if literal > 0 and -literal in chosen):
            raise Fault(f"variable {both[0]} is both true and false")
    return frozenset(x if x in chosen else -x for x in range(1, formula.variables + 1))


def assignment_text(assignment: Assignment) -> str:
    return " ".join(map(str, sorted(assignment, key=abs)))
