"""One graph being planned: what was asked, the best drafts so far, and what is proved."""

from functools import cached_property

from storyplan.core.budget import Budget
from storyplan.core.draft import Draft
from storyplan.core.graph import Floats, Graph
from storyplan.core.layout.canvas import Canvas
from storyplan.core.options import Options
from storyplan.core.order.narrow import Narrow, narrow_order

# Up to this many vertices a narrower plan is worth bends; the exact search is then always quick.
SMALL = 12
# Above this many vertices no map has room for its vertices, so `auto` does not try one.
_MAP_UP_TO = 800
_STAGE_WIDTH_TO_RELAX = 30


class Search:
    def __init__(
        self, graph: Graph, options: Options, budget: Budget, labels: Floats | None = None
    ) -> None:
        self.graph, self.options, self.budget, self.labels = graph, options, budget, labels
        self.lower_bound = 0
        self.drafts: list[Draft] = []
        self.reserve: Draft | None = None  # offered only if time runs out

    @cached_property
    def narrow(self) -> Narrow:
        narrow = narrow_order(self.graph, self.budget)
        self.lower_bound = max(self.lower_bound, narrow.lower_bound)
        return narrow

    @property
    def most_width(self) -> int:
        return self.graph.n if self.options.max_width is None else self.options.max_width

    @cached_property
    def _map(self) -> Canvas:
        return Canvas(self.graph, self.budget, self.options.frames, self.labels)

    def canvas(self, width: int) -> Canvas:
        """Where to look first for a plan of about that width."""
        layout = self.options.layout
        staged = layout == "stage" or (layout == "auto" and self.graph.n > _MAP_UP_TO)
        return self._map.as_stage(width) if staged else self._map

    def canvas_to_relax_on(self, width: int) -> Canvas:
        """Small moves cannot spread wide frames of a large drawing over a stage."""
        unwieldy = self.options.layout == "auto" and width > _STAGE_WIDTH_TO_RELAX
        return self._map if unwieldy else self.canvas(width)

    @property
    def best(self) -> Draft | None:
        return self.drafts[0] if self.drafts else None

    def offer(self, draft: Draft) -> None:
        if draft.width <= self.most_width:
            self.drafts = sorted([*self.drafts, draft], key=self._rank)

    def prefer(self, draft: Draft) -> None:
        """Put a draft first whatever its rank, since it has what was asked for."""
        self.drafts.insert(0, draft)

    def _rank(self, draft: Draft) -> tuple[float, ...]:
        bent = bool(draft.drawing.bends)
        unreadable = draft.layout == "grid"
        cramped = draft.clearance < 0.002
        return (
            draft.crossings,
            bent and self.graph.n > SMALL,
            cramped and self.graph.n > SMALL,
            draft.width,
            unreadable,
            bent and not cramped,
            -draft.clearance / (len(draft.scenes) + 3),
        )
