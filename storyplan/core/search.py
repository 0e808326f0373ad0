"""One graph being planned: what was asked, the best drafts so far, and what is proved."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from storyplan.core.budget import Budget
from storyplan.core.constraints import Constraints
from storyplan.core.draft import Draft
from storyplan.core.graph import Graph
from storyplan.core.layout.anneal.problem import SMALL, Problem
from storyplan.core.order.in_scenes import order_in_scenes
from storyplan.core.order.narrow import Narrow, narrow_order
from storyplan.core.order.width import steps_of, width_of

# Above this many vertices no map has room for its vertices, so `auto` does not try one.
_MAP_UP_TO = 800
_STAGE_WIDTH_TO_RELAX = 30  # small moves cannot spread wider frames over a stage
_CRAMPED = 0.002  # clearance; a wider plan is better than one as tight as this
_ROOMY = 0.3  # clearance times the square root of the vertices; on a map, more is worth no scene
_FREE_SCENES = 3  # added to each count of scenes, so that one more among few is no disaster


def rank(draft: Draft) -> tuple[float, ...]:
    """The one order of drafts, the best first."""
    bent, large = bool(draft.drawing.bends), draft.graph.n > SMALL
    cramped = draft.clearance < _CRAMPED
    room = max(1e-9, draft.clearance * draft.graph.n**0.5)
    room = min(_ROOMY, room) if draft.layout == "map" else room
    return (
        draft.crossings,
        bent and large,
        cramped and large,
        0 if draft.by_panels else draft.width,
        draft.layout == "grid",
        bent and not cramped,
        (draft.scene_count + _FREE_SCENES) / room,
        -draft.clearance,
    )


class Search:
    """`lower_bound` holds for plans with no crossing that meet the constraints."""

    def __init__(
        self,
        graph: Graph,
        constraints: Constraints,
        budget: Budget,
        method: str = "auto",
        layout: str = "auto",
    ) -> None:
        self.graph, self.constraints, self.budget = graph, constraints, budget
        self.method, self.layout = method, layout
        self.lower_bound = 0
        self.drafts: list[Draft] = []
        self.reserve: Draft | None = None  # offered only if time runs out

    @cached_property
    def narrow(self) -> Narrow:
        """A narrow order that meets the constraints. Its bound holds whatever is drawn."""
        graph, constraints = self.graph, self.constraints
        narrow = narrow_order(graph, self.budget, precedence=constraints.precedence)
        self.lower_bound = max(self.lower_bound, narrow.lower_bound)
        if constraints.groups is None or not constraints.groups_in_time or constraints.precedence:
            return narrow
        # Each group takes its turn at about the time that its members had.
        group = np.where(constraints.groups < 0, graph.n + np.arange(graph.n), constraints.groups)
        when = np.bincount(group, steps_of(narrow.order)) / np.maximum(1, np.bincount(group))
        turn = steps_of(np.argsort(when, kind="stable"))[group]
        order = order_in_scenes(graph, narrow.order, turn, constraints, self.budget)
        return replace(narrow, order=order, width=width_of(graph, order))

    def forget_groups(self) -> None:
        """Go on with any order. Groups still stay together in place."""
        self.constraints = replace(self.constraints, groups_in_time=False)
        del self.narrow

    @property
    def most_width(self) -> int:
        return self.graph.n if self.constraints.max_width is None else self.constraints.max_width

    @cached_property
    def _map(self) -> Problem:
        return Problem(self.graph, self.budget, self.constraints)

    def problem(self, width: int) -> Problem:
        """Where to look first for a plan of about that width."""
        staged = self.layout == "stage" or (self.layout == "auto" and self.graph.n > _MAP_UP_TO)
        return self._map.as_stage(width) if staged else self._map

    def problem_to_relax(self, width: int) -> Problem:
        unwieldy = self.layout == "auto" and width > _STAGE_WIDTH_TO_RELAX
        return self._map if unwieldy else self.problem(width)

    @property
    def best(self) -> Draft | None:
        return self.drafts[0] if self.drafts else None

    def bound_for(self, draft: Draft) -> int:
        """With crossings, only what is known of the order alone still holds."""
        if not draft.crossings:
            return self.lower_bound
        return self.narrow.lower_bound if self.constraints.order is None else draft.width

    def admits(self, draft: Draft) -> bool:
        precedence = self.constraints.precedence
        obeys = not precedence or precedence.first_breach(draft.order.tolist()) is None
        return obeys and draft.width <= self.most_width

    def offer(self, draft: Draft) -> None:
        if self.admits(draft):
            self.drafts = sorted([*self.drafts, draft], key=rank)

    def prefer(self, draft: Draft) -> None:
        """Put a draft first whatever its rank, since it has what was asked for."""
        if self.admits(draft):
            self.drafts.insert(0, draft)
