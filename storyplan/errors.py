"""Every way in which storyplan says no."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import TYPE_CHECKING, Any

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
    with its attributes. With a given order the witness is listed in that order, `step` is the
    first step that cannot be drawn, and `vertex` is that step's. `assumes` says what the proof
    took for granted: `frames`, and where they were given `order`, `max_width` and `places`.
    """

    def __init__(
        self,
        reason: str,
        witness: tuple[Hashable, ...] = (),
        step: int | None = None,
        subgraph: nx.Graph | None = None,
        *,
        vertex: Hashable | None = None,
        assumes: Mapping[str, Any] | None = None,
    ) -> None:
        super().__init__(reason)
        self.reason = reason
        self.witness = witness
        self.step = step
        self.subgraph = subgraph
        self.vertex = vertex
        self.assumes = dict(assumes or {})


class Undecided(StoryplanError):
    """Time or effort ran out before a plan or a proof was found.

    `assumes` says under what conditions `lower_bound` holds, as for `Impossible`.
    """

    def __init__(
        self,
        reason: str,
        lower_bound: int | None = None,
        *,
        assumes: Mapping[str, Any] | None = None,
    ) -> None:
        super().__init__(reason)
        self.reason = reason
        self.lower_bound = lower_bound
        self.assumes = dict(assumes or {})
