"""What is known of a graph's least width, and what one search adds to it."""

from dataclasses import dataclass

from storyplan.core.graph import Graph, Ints
from storyplan.core.order.width import width_of


@dataclass
class Narrow:
    """The narrowest order so far, and a width below which there is none."""

    order: Ints
    width: int
    lower_bound: int

    def offer(self, graph: Graph, order: Ints) -> None:
        if (width := width_of(graph, order)) < self.width:
            self.order, self.width = order, width

    def is_open(self, enough: int = 0) -> bool:
        """Might there be a narrower order, and is one wanted?"""
        return self.width > max(enough, self.lower_bound)


@dataclass(frozen=True)
class Decision:
    """An order within the width asked for, or a proof that there is none, or neither.

    Work is in units of which a search does some 20 to 30 million a second.
    """

    order: Ints | None
    refuted: bool
    work: int
