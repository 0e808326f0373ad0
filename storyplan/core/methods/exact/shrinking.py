"""Delta debugging: a small part of a list that still has a property of the whole."""

from collections.abc import Callable, Sequence
from contextlib import suppress

from storyplan.core.budget import OutOfSteps, OutOfTime

_ONE_BY_ONE_UP_TO = 20  # vertices; of more, a quarter is dropped at a time to begin with
_TESTS_AN_UNDECIDED = 20  # a test that runs out of steps counts as so many more


def shrunk(
    vertices: Sequence[int], refuted: Callable[[list[int]], bool], most_tests: int
) -> list[int]:
    """Drop vertices, many at a time and then one by one, while the rest stays refuted.

    >>> shrunk(range(100), lambda rest: {7, 70} <= set(rest), 400)
    [7, 70]
    """
    witness = list(vertices)
    chunk = len(witness) // 4 if len(witness) > _ONE_BY_ONE_UP_TO else 1
    with suppress(OutOfTime):
        while chunk:
            at = 0
            while at < len(witness) and (most_tests := most_tests - 1) >= 0:
                rest = witness[:at] + witness[at + chunk :]
                try:
                    smaller = bool(rest) and refuted(rest)
                except OutOfSteps:
                    smaller, most_tests = False, most_tests - _TESTS_AN_UNDECIDED
                witness, at = (rest, at) if smaller else (witness, at + chunk)
            chunk //= 2
    return witness
