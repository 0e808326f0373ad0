"""Every way in which storyplan says no."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import networkx as nx


class StoryplanError(Exception):
    """The base of all errors that storyplan raises on purpose."""


class InputError(StoryplanError, ValueError):
    """Bad input or usage. The message is one line: the file, the place and the cause."""


class InvalidPlan(InputError):
    """A plan breaks a rule. The message names the step and the elements at fault."""

    def __init__(
        self, message: str, step: int | None = None, elements: tuple[Hashable, ...] = ()
    ) -> None:
        super().__init__(message)
        self.step = step
        self.elements = elements


class Impossible(StoryplanError):
    """It is proved that no plan exists for these options.

    `witness` holds vertices whose subgraph already has no plan, and `subgraph` is that subgraph
    with its attributes. With a given order, `step` is the first step that cannot be drawn, and
    `subgraph` holds the vertices up to it.
    """

    def __init__(
        self,
        reason: str,
        witness: tuple[Hashable, ...] = (),
        step: int | None = None,
        subgraph: nx.Graph | None = None,
    ) -> None:
        super().__init__(reason)
        self.reason = reason
        self.witness = witness
        self.step = step
        self.subgraph = subgraph


class Undecided(StoryplanError):
    """Time or effort ran out before a plan or a proof was found."""

    def __init__(self, reason: str, lower_bound: int | None = None) -> None:
        super().__init__(reason)
        self.reason = reason
        self.lower_bound = lower_bound
