"""What GRAPH may be: a file, `-` for standard input, or a built-in name."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from storyplan import formats
from storyplan.errors import InputError
from storyplan.formats import Reading
from storyplan.progress import notices

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True)
class Sources:
    """Reads sources with one set of reading options. A file wins over a built-in name."""

    format: str | None = None
    nodes: str | Path | None = None
    encoding: str | None = None
    ends: str | Sequence[str] | None = None
    header: bool | None = None
    separator: str | None = None
    sheet: str | None = None
    pick: int | None = None

    def one(self, source: str) -> Reading:
        return self._built_in(source) or formats.read_graph(source, pick=self.pick, **self._options)

    def graph(self, source: str) -> nx.Graph:
        """The one graph of a source, with a warning for whatever was guessed or dropped."""
        return announced(self.one(source)).graph

    def every(self, sources: Iterable[str]) -> Iterator[Reading | InputError]:
        """Every graph of every source. What cannot be read is yielded as its error."""
        for source in sources:
            try:
                if self.pick is not None:
                    yield self.one(source)
                elif reading := self._built_in(source):
                    yield reading
                else:
                    yield from formats.read_graphs(source, **self._options)
            except InputError as error:
                yield error

    @property
    def _options(self) -> dict[str, Any]:
        return {name: value for name, value in asdict(self).items() if name != "pick"}

    def _built_in(self, source: str) -> Reading | None:
        if source == "-" or (os.path.exists(source) and not os.path.isdir(source)):
            return None
        from storyplan import families

        if (graph := families.named(source)) is not None:
            return self._with_nodes(Reading(graph, graph.name, "built-in"))
        if not os.path.exists(source) and re.fullmatch(r"[\w,-]+", source):
            raise InputError(f"{source}: no such file or built-in name{families.hint(source)}")
        return None

    def _with_nodes(self, reading: Reading) -> Reading:
        if self.nodes is None:
            return reading
        from storyplan.formats.node_table import with_nodes

        (labelled,) = with_nodes(iter([reading]), self.nodes, self.encoding)
        assert isinstance(labelled, Reading)
        return labelled


def announced(reading: Reading) -> Reading:
    for notice in reading.notices:
        notices.warning("%s: %s", reading.name, notice)
    return reading
