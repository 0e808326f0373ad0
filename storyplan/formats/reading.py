"""What a caller may say about a file, and what was understood of it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from storyplan.formats.faults import counted

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True)
class TableOptions:
    """What settles an ambiguous table. `None` leaves the question to the file."""

    ends: tuple[str, str] | None = None
    header: bool | None = None
    separator: str | None = None
    sheet: str | None = None


@dataclass
class Reading:
    """One graph of a file. `columns` are the two that held the ends of the edges.

    `content` is the graph, or a call that makes it: a line of graph6 travels to a worker as it
    is, and is decoded there.
    """

    content: nx.Graph | Callable[[], nx.Graph]
    name: str
    format: str
    encoding: str | None = None
    columns: tuple[str, ...] = ()
    loops: int = 0
    repeats: int = 0
    notes: tuple[str, ...] = ()

    @cached_property
    def graph(self) -> nx.Graph:
        graph = self.content() if callable(self.content) else self.content
        graph.graph["name"] = self.name
        return graph

    @property
    def edge_count(self) -> int:
        """The edges of the simple graph, in which two opposite arcs are one edge."""
        graph = self.graph
        if not graph.is_directed():
            return graph.number_of_edges()
        return sum(u < v or not graph.has_edge(v, u) for u, v in graph.edges)

    @property
    def labels(self) -> list[str]:
        return [data.get("label", vertex) for vertex, data in self.graph.nodes(data=True)]

    @property
    def notices(self) -> tuple[str, ...]:
        """All that a user should be told: the notes, and what was dropped."""
        counts = ((self.loops, "loop"), (self.repeats, "repeated edge"))
        dropped = " and ".join(counted(count, noun) for count, noun in counts if count)
        return (*self.notes, f"dropped {dropped}") if dropped else self.notes
