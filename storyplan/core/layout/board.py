"""One drawing under the annealer's hands: the arrays for the compiled loops, and what to ask."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from storyplan.core.compiled import random_state
from storyplan.core.draft import Drawing
from storyplan.core.graph import Floats, Ints, grouped, ints
from storyplan.core.layout.canvas import Canvas
from storyplan.core.layout.cost import (
    FIRST,
    FIRST_STEP,
    HEAD,
    LAST,
    TAIL,
    Pieces,
    Prices,
    Timetable,
    survey,
)
from storyplan.core.layout.fences import fences
from storyplan.core.layout.moves import Manner, Scratch, Ties, fenced_in, move_points
from storyplan.core.layout.retiming import Changes, Times, move_times
from storyplan.core.layout.stress import between, by_point, joined
from storyplan.core.order.width import last_times, steps_of, visible_counts

_LOOK_UPS_A_SLICE = 4_000_000
_ONE_BLOCK_UP_TO = 150  # pieces


class Findings(NamedTuple):
    """One entry a piece; `cost.survey` says what they mean."""

    crossings: Floats
    costs: Floats
    squared_gaps: Floats
    barriers: Floats


class Board:
    """Vertex v appears at `time[v]`: its step at first, or a scene or slot that others share."""

    def __init__(
        self, canvas: Canvas, drawing: Drawing, order: Ints, rng: np.random.Generator
    ) -> None:
        self.canvas, self.graph, self.rng = canvas, canvas.graph, rng
        self._shape, self._state = drawing, random_state(rng)
        self.half_side = canvas.half_side
        xy = drawing.points
        self.points = len(xy)
        self.lines = self._bent_lines()
        spans, self.ends, self.edge_of = self._cut_into_pieces()
        self.pieces = Pieces(xy, spans, np.zeros((self.points, 4)))
        self._ties = self._tie(order)
        most_pairs = min(len(spans) * (int(self.graph.degrees.max()) + 3), 4_000_000) + len(spans)
        self._scratch = Scratch(
            np.full(self.points, 0.3),
            np.empty(len(spans) + 1, np.int64),
            np.empty((most_pairs, 2), np.int32),
        )
        self.set_order(order)

    def _bent_lines(self) -> dict[int, list[int]]:
        lines, point = {}, self.graph.n
        for edge, bends in sorted(self._shape.bends.items()):
            source, target = self.graph.pairs[edge]
            lines[edge] = [source, *range(point, point + len(bends)), target]
            point += len(bends)
        return lines

    def _cut_into_pieces(self) -> tuple[np.ndarray, Ints, Ints]:
        graph, lines = self.graph, self.lines
        straight = np.delete(np.arange(graph.m), ints(list(lines)))
        of_bends = ints([edge for edge, line in lines.items() for _ in line[2:]])
        of_parts = ints([edge for edge, line in lines.items() for _ in line[1:]])
        parts = ints([part for line in lines.values() for part in pairwise(line)]).reshape(-1, 2)
        points = np.arange(self.points).repeat(2).reshape(-1, 2)
        spans = np.zeros((self.points + len(straight) + len(parts), 6), np.int32)
        spans[:, [HEAD, TAIL]] = np.concatenate((points, graph.edges[straight], parts))
        edges = np.concatenate((of_bends, straight, of_parts))
        ends = np.concatenate((points[: graph.n], graph.edges[edges]))
        return spans, ends, np.concatenate((np.full(graph.n, -1), edges))

    def _tie(self, order: Ints) -> Ties:
        links = ints(self.pieces.spans[self.points :, :2])
        own = grouped(
            np.concatenate((np.arange(self.points), links.ravel())),
            np.concatenate((np.arange(self.points), self.points + np.arange(links.size) // 2)),
            self.points,
        )
        springs = self.canvas.springs
        if self.lines:
            springs = joined(springs, between(links[links.max(axis=1) >= self.graph.n], 0.3, 0.3))
        # Nothing else keeps the components of a map from drifting into each other.
        homes = np.column_stack((self.pieces.xy, np.zeros(self.points)))
        if self.canvas.layout == "map":
            for component in self.graph.components[1:]:
                homes[component, 2] = 3.0 / len(component) ** 2
        start, others, lengths, weights = by_point(springs, self.points)
        return Ties(*own, start, others, lengths, weights, homes, *self._fence(order))

    def _fence(self, order: Ints) -> tuple[Ints, Ints, Ints]:
        rings: list[int] = []
        rows = []
        if self.canvas.frames == "outerplanar":
            bends = {(line[0], line[-1]): line[1:-1] for line in self.lines.values()}
            bends |= {(v, u): points[::-1] for (u, v), points in bends.items()}
            for cycle, others in fences(self.graph, order):
                ring = [
                    p for u, v in pairwise(cycle + cycle[:1]) for p in (u, *bends.get((u, v), ()))
                ]
                span = len(rings), len(rings) + len(ring)
                rows += [(point, other, *span) for other in others for point in (other, *ring)]
                rings += ring
        table = ints(rows).reshape(-1, 4)
        return *grouped(table[:, 0], table[:, 1:].copy(), self.points), ints(rings)

    @property
    def drawing(self) -> Drawing:
        return self._shape.moved_to(self.pieces.xy.copy())

    @property
    def time(self) -> Ints:
        return self._lifespans[:, 0].copy()

    @property
    def order(self) -> Ints:
        return np.argsort(self._lifespans[:, 0], kind="stable")

    def set_order(self, order: Ints) -> None:
        """Make steps the times, and remember them for telling frames from scenes."""
        self.set_time(steps_of(order))
        self.pieces.spans[:, FIRST_STEP:] = self.pieces.spans[:, FIRST:FIRST_STEP]

    def set_time(self, time: Ints, times: int | None = None) -> None:
        last = last_times(self.graph, time)
        self._lifespans = np.column_stack((time, last))
        self.crowd = visible_counts(time, last, times or int(time.max()) + 1)
        self.pieces.spans[:, FIRST] = self._lifespans[self.ends, 0].max(axis=1)
        self.pieces.spans[:, LAST] = self._lifespans[self.ends, 1].min(axis=1)
        self._times: tuple[Times, Changes] | None = None
        self._index(0)

    def _index(self, slack: int) -> None:
        """Rebuild the timetable, so that it stays true while lifespans shift by `slack`."""
        spans, times = ints(self.pieces.spans), len(self.crowd)
        if len(spans) <= _ONE_BLOCK_UP_TO or 4 * slack >= times:
            listed = np.arange(len(spans), dtype=np.int32)
            self._table = Timetable(times, ints([0, 0, len(spans)]), listed)
            return
        block = 1 + slack // 2 + int((spans[:, LAST] - spans[:, FIRST]).mean() / 2)
        first = np.maximum(spans[:, FIRST] - slack, 0) // block
        counts = np.minimum(spans[:, LAST] + slack, times - 1) // block - first + 1
        listed = np.repeat(np.arange(len(spans), dtype=np.int32), counts)
        nth = np.arange(len(listed)) - np.repeat(np.cumsum(counts) - counts, counts)
        keys = 2 * (first[listed] + nth) + (nth == 0)
        self._table = Timetable(block, *grouped(keys, listed, 2 * ((times - 1) // block + 1)))  # type: ignore[arg-type]

    def _slices(self, work: Ints) -> Iterator[Ints]:
        listed = 2 * len(self._table.listed) / len(self._table.start)
        size = 20 + int(_LOOK_UPS_A_SLICE / (200 + listed * (1 + 6 * self.graph.m / self.graph.n)))
        for start in range(0, len(work), size):
            self.canvas.budget.check()
            yield work[start : start + size]

    def _margin(self, prices: Prices) -> float:
        return prices.radius + (3 * self.pieces.labels[:, 2:].max() + 0.2 if prices.label else 0.0)

    def move_points(
        self, points: Ints, prices: Prices, heat: float, jumps: float, persistence: int = 0
    ) -> None:
        manner = Manner(heat, jumps, persistence, self.half_side, self._margin(prices))
        for some in self._slices(points):
            move_points(
                self.pieces, self._table, self._ties, prices, manner, self._scratch, some,
                self._state,
            )  # fmt: skip

    def move_times(self, vertices: Ints, prices: Prices, heat: float, reach: int) -> None:
        if self._times is None:
            count = len(self.ends)
            timed = grouped(self.ends.ravel(), np.arange(2 * count) // 2, self.graph.n)
            self._times = (
                Times(*self.graph.arrays, self._lifespans, self.ends, *timed, self.crowd),
                Changes(
                    np.empty((count + self.graph.n, 3), np.int64),
                    np.zeros(count, np.int64),
                    self._scratch.found,
                ),
            )
        if len(self._table.start) > 3:
            self._index(2 * reach)
        times, changes = self._times
        for some in self._slices(vertices):
            move_times(
                self.pieces, self._table, times, prices, heat, self._margin(prices), changes, some,
                reach, self._state,
            )  # fmt: skip
        if len(self._table.start) > 3:
            self._index(0)

    def survey(
        self, prices: Prices, look_back: int = 0, tolerance: float = 0, chosen: Ints | None = None
    ) -> Findings:
        results = np.zeros((4, len(self.ends)))
        for some in self._slices(np.arange(len(self.ends)) if chosen is None else chosen):
            survey(
                self.pieces, self._table, prices, self._margin(prices), look_back, float(tolerance),
                some, self._scratch.found, results,
            )  # fmt: skip
        return Findings(*results)

    def enclosed(self) -> Ints:
        """The points of each cycle that has a vertex inside it, and those vertices."""
        counts = np.zeros(self.points if len(self._ties.fences) else 0)
        if len(counts):
            fenced_in(self.pieces.xy, self._ties, counts)
        return np.flatnonzero(counts)

    def faults(self) -> tuple[int, Ints]:
        """How many crossings and enclosed vertices there are, about, and the pieces involved."""
        segments = np.arange(self.points, len(self.ends))
        crossings = self.survey(Prices(radius=0.0), chosen=segments).crossings
        enclosed = self.enclosed()
        count = int(crossings.sum()) // 2 + (len(enclosed) + 3) // 4
        return count, np.concatenate((enclosed, np.flatnonzero(crossings)))

    def gap(self, reach: float = 1.0) -> float:
        """The least distance between things seen together, or `reach` if it is more."""
        squares = self.survey(Prices(radius=reach), chosen=np.arange(self.points)).squared_gaps
        return float(np.sqrt(squares[: self.points].min()))

    def strain(self, prices: Prices) -> Floats:
        """For each point, the mean cost of its pieces."""
        ends, costs = self.pieces.spans[:, :2].ravel(), self.survey(prices).costs
        return np.bincount(ends, costs.repeat(2)) / np.bincount(ends)

    def points_around(self, pieces: Ints, hops: int) -> Ints:
        """The points of these pieces, and all within so many segments of them."""
        near = np.zeros(self.points, bool)
        near[self.pieces.spans[pieces, :2]] = True
        links = self.pieces.spans[self.points :, :2]
        for _ in range(hops):
            near[links[near[links[:, 0]] | near[links[:, 1]]]] = True
        return np.flatnonzero(near)

    def pieces_at(self, point: int) -> Ints:
        return self._ties.own[self._ties.own_start[point] : self._ties.own_start[point + 1]]

    def crowding(self, most: int) -> Ints:
        """The vertices that are visible when more than so many are."""
        crowded = np.concatenate(([0], np.cumsum(self.crowd > most)))
        return np.flatnonzero(crowded[self._lifespans[:, 1] + 1] > crowded[self._lifespans[:, 0]])
