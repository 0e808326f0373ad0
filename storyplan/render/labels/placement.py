"""Finding each label one place for the whole of its life.

A label has a few dozen candidate places. Each has a fixed cost, from the vertices and edges seen
with the label. Labels then take turns to choose, while the price of overlapping another label
rises, so that an early choice can be pushed aside. Whatever still overlaps is left out.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from storyplan.render.labels.measure import Block

BARRED = 1e6
STRUCK = 9.0  # for an edge through a label

_PRICES = (6.0, 15.0, 60.0)  # of an overlap, round by round
_ADJACENT = 1.5  # for two labels so close that they read as one
_CLOSE = (0.5, 0.15)  # em, across and down
_SPACE = 0.3  # em: labels side by side that are closer than two words count as overlapping

Leader = tuple[float, float, float, float]


class Place(NamedTuple):
    """A candidate: its fixed cost, its box, and for a far one the ends of its leader.

    `struck` says that another edge runs through it, and `on_line` that its own does.
    """

    cost: float
    left: float
    top: float
    right: float
    bottom: float
    leader: Leader | None
    block: Block
    struck: bool
    on_line: bool = False


class Choices(Protocol):
    def places(self, label: int, far: bool, below: float) -> Sequence[Place]:
        """The near or the far candidates, cheapest first; none if all cost `below` or more."""

    def rivals(self, label: int) -> list[int]:
        """The labels that could meet this one, nearest first."""


def place_labels(wanted: Sequence[int], choices: Choices) -> dict[int, Place]:
    """A place for each label that can have one. Earlier labels have the first claim."""
    chosen: dict[int, Place] = {}
    settled: set[int] = set()  # these clash with nothing, and no rival has moved since they chose

    def choose(label: int, price: float) -> None:
        if label in settled:
            return
        rivals = [chosen[k] for k in choices.rivals(label) if k in chosen]
        best, least = None, BARRED
        for far in (False, True):
            for place in choices.places(label, far, least):
                if place.cost >= least:
                    break
                if (cost := _with_clashes(place, rivals, price, least)) < least:
                    best, least = place, cost
        if best is not chosen.get(label):
            settled.difference_update(choices.rivals(label))
        if best:
            chosen[label] = best
            if least == best.cost:
                settled.add(label)
        else:
            chosen.pop(label, None)

    for price in _PRICES:
        for label in wanted:
            choose(label, price)
    for label in (*reversed(wanted), *wanted):  # the second round fills the gaps left by the first
        choose(label, BARRED)
    return chosen


def _with_clashes(place: Place, rivals: list[Place], price: float, enough: float) -> float:
    """The cost of a place among other labels, counted only until it reaches `enough`."""
    cost, left, top, right, bottom, leader = place[:6]
    across, down = _CLOSE
    for rival in rivals:
        if (
            rival[1] < right + across
            and rival[3] > left - across
            and rival[2] < bottom + down
            and rival[4] > top - down
        ):
            abreast = rival[2] < bottom and rival[4] > top
            overlap = abreast and rival[1] < right + _SPACE and rival[3] > left - _SPACE
            cost += _ADJACENT + price * overlap
        if leader and _runs_through(leader, rival):
            cost += max(STRUCK, price)
        if rival[5] and _runs_through(rival[5], place):
            cost += max(STRUCK, price)
        if cost >= enough:
            break
    return cost


def _runs_through(leader: Leader, box: Place) -> bool:
    x, y, far_x, far_y = leader
    left, top, right, bottom = box[1:5]
    if (x < left > far_x) or (x > right < far_x) or (y < top > far_y) or (y > bottom < far_y):
        return False
    dx, dy = far_x - x, far_y - y
    aside = abs((left + right - 2 * x) * dy - (top + bottom - 2 * y) * dx)
    return aside < (right - left) * abs(dy) + (bottom - top) * abs(dx)
