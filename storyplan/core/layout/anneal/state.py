"""One drawing while it is annealed: the arrays for the compiled loops, and what to ask of it."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from storyplan.core.compiled import random_state
from storyplan.core.draft import Drawing
from storyplan.core.graph import Floats, Ints, grouped, ints
from storyplan.core.layout.anneal.anchors import anchors_for
from storyplan.core.layout.anneal.moves import FIRST_STRIDE, MoveSettings, Workspace, move_points
from storyplan.core.layout.anneal.objective import VERTEX_RADIUS, Weights
from storyplan.core.layout.anneal.pieces import (
    FIRST,
    FIRST_STEP,
    HALF_WIDTH,
    HEAD,
    LAST,
    TAIL,
    Pieces,
    time_index,
)
from storyplan.core.layout.anneal.problem import Problem
from storyplan.core.layout.anneal.survey import count_enclosures, survey
from storyplan.core.layout.anneal.time_moves import Changes, Times, move_times
from storyplan.core.order.leaders import earlier_leaders
from storyplan.core.order.width import last_times, steps_of, visible_counts

# Work between two looks at the clock and at Ctrl-C: some hundredths of a second.
_LOOK_UPS_A_SLICE = 4_000_000
_MOST_PAIRS = 4_000_000  # that one visit may gather; a point with more stays where it is
CROSSINGS_ONLY = Weights(radius=0.0)


class Findings(NamedTuple):
    """One entry a piece; `survey` says what they mean."""

    crossings: Floats
    costs: Floats
    squared_gaps: Floats
    barriers: Floats


class State:
    """Vertex v appears at `time[v]`: its step at first, or a scene or slot that others share.

    `edge_of` has the edge of each point and segment, and -1 for a vertex.
    """

    def __init__(
        self,
        problem: Problem,
        drawing: Drawing,
        order: Ints,
        rng: np.random.Generator,
        stretch: float = 1.0,
    ) -> None:
        self.problem, self.graph, self.rng = problem, problem.graph, rng
        self._shape, self._random = drawing, random_state(rng)
        self.half_side, self.stretch, self.text_size = problem.half_side, stretch, 0.0
        self.xy = drawing.points
        self.points, self.lines = len(self.xy), drawing.lines(self.graph)
        spans = self._cut_into_pieces()
        self.segments = np.arange(self.points, len(spans))
        self.pieces = Pieces(self.xy, spans, np.zeros((len(spans), 4)))
        self.anchors = anchors_for(problem, self.xy, self.lines, order, stretch)
        self._strides = np.full(self.points, FIRST_STRIDE)
        self._list_own_pieces()
        self.set_order(order)

    def _cut_into_pieces(self) -> np.ndarray:
        graph, lines = self.graph, self.lines
        straight = np.delete(np.arange(graph.m), ints(list(lines)))
        of_bends = ints([edge for edge, line in lines.items() for _ in line[2:]])
        of_parts = ints([edge for edge, line in lines.items() for _ in line[1:]])
        parts = ints([part for line in lines.values() for part in pairwise(line)]).reshape(-1, 2)
        points = np.arange(self.points).repeat(2).reshape(-1, 2)
        spans = np.zeros((self.points + len(straight) + len(parts), 6), np.int32)
        spans[:, [HEAD, TAIL]] = np.concatenate((points, graph.edges[straight], parts))
        edges = np.concatenate((of_bends, straight, of_parts))
        self._ends = np.concatenate((points[: graph.n], graph.edges[edges]))
        self.edge_of = np.concatenate((np.full(graph.n, -1), edges))
        return spans

    def _list_own_pieces(self, times: Ints | None = None) -> None:
        """With `times`, a point's segments follow that piece of it which has their time."""
        ends, count = ints(self.pieces.spans[:, :2]), len(self.pieces.spans)
        is_segment = ends[:, 0] != ends[:, 1]
        pieces = np.concatenate((np.arange(count), self.segments))
        points = np.concatenate((ends[:, 0], ends[self.segments, 1]))
        ranks = pieces if times is None else 2 * times[pieces] + is_segment[pieces]
        rows = np.argsort(np.where(pieces < self.points, -1, ranks), kind="stable")
        most_pairs = min(count * (int(self.graph.degrees.max()) + 3), _MOST_PAIRS) + count
        self._work = Workspace(
            *grouped(points[rows], pieces[rows], self.points),
            self._strides,
            np.empty(count + 1, np.int64),
            np.empty((most_pairs, 2), np.int32),
        )

    @property
    def drawing(self) -> Drawing:
        return self._shape.moved_to(self.xy.copy())

    @property
    def time(self) -> Ints:
        return self._lifespans[:, 0].copy()

    @property
    def order(self) -> Ints:
        """By time. Vertices that share one keep their last order, and so its precedence."""
        return self._order[np.argsort(self._lifespans[self._order, 0], kind="stable")]

    @property
    def point_pieces(self) -> Ints:
        return np.delete(np.arange(len(self.pieces.spans)), self.segments)

    def set_order(self, order: Ints) -> None:
        """Make steps the times, and remember them for telling frames from scenes."""
        self._order = order
        self.set_time(steps_of(order))
        self.pieces.spans[:, FIRST_STEP:] = self.pieces.spans[:, FIRST:FIRST_STEP]

    def set_time(self, time: Ints, times: int | None = None, overview: bool = False) -> None:
        """With `overview`, one more time shows all vertices, so that they keep apart."""
        last = last_times(self.graph, time)
        self._lifespans = np.column_stack((time, last))
        self.crowd = visible_counts(time, last, times or int(time.max()) + 1)
        spans = self.pieces.spans[: len(self._ends)]
        spans[:, FIRST] = self._lifespans[self._ends, 0].max(axis=1)
        spans[:, LAST] = self._lifespans[self._ends, 1].min(axis=1)
        if overview or len(spans) < len(self.pieces.spans):
            repeated = np.arange(self.graph.n * overview)
            self._repeat(repeated, np.full(len(repeated), len(self.crowd)))
            self._list_own_pieces()
        self._times: tuple[Times, Changes] | None = None
        self._time_count = len(self.crowd) + overview
        self._index = time_index(self.pieces, self._time_count, 0)

    def set_edge_times(self, scene: Ints, scenes: int) -> None:
        """Show each straight edge in its scene, with its ends. An overview shows all vertices."""
        spans = self.pieces.spans
        spans[: self.points, FIRST:], spans[self.segments, FIRST:] = scenes, scene[:, None]
        alone = np.flatnonzero(self.graph.degrees == 0)
        shown = np.append(self.graph.edges * scenes + scene[:, None], alone * scenes)
        self._repeat(*np.divmod(np.unique(shown), scenes))
        self._list_own_pieces(ints(self.pieces.spans[:, FIRST]))
        self._index = time_index(self.pieces, scenes + 1, 0)

    def _repeat(self, points: Ints, times: Ints) -> None:
        repeats = np.column_stack((points, points, *[times] * 4)).astype(np.int32)
        spans = np.concatenate((self.pieces.spans[: len(self._ends)], repeats))
        self.pieces = self.pieces._replace(spans=spans)

    def _slices(self, work: Ints) -> Iterator[Ints]:
        listed = 2 * len(self._index.listed) / len(self._index.start)
        a_visit = 200 + listed * (1 + 6 * self.graph.m / self.graph.n)  # look-ups, as measured
        size = 20 + int(_LOOK_UPS_A_SLICE / a_visit)
        for start in range(0, len(work), size):
            self.problem.budget.check()
            yield work[start : start + size]

    def margin(self, weights: Weights) -> float:
        """Beyond this distance, no pair of pieces costs anything."""
        if not weights.label:
            return weights.radius
        return weights.radius + 3 * self.pieces.labels[:, HALF_WIDTH:].max() + VERTEX_RADIUS

    def move_points(
        self, points: Ints, weights: Weights, temperature: float, jumps: float, persistence: int
    ) -> None:
        settings = MoveSettings(
            temperature, jumps, persistence, self.half_side, self.margin(weights)
        )
        for some in self._slices(points):
            move_points(
                self.pieces, self._index, self.anchors, weights, settings, self._work, some,
                self._random,
            )  # fmt: skip

    def move_times(self, vertices: Ints, weights: Weights, temperature: float, reach: int) -> None:
        times, changes = self._times = self._times or self._prepare_times()
        if (precedence := self.problem.constraints.precedence) and precedence.first is not None:
            vertices = vertices[vertices != precedence.first]
        blocked = len(self._index.start) > 3
        index = time_index(self.pieces, self._time_count, 2 * reach) if blocked else self._index
        for some in self._slices(vertices):
            move_times(
                self.pieces, index, times, weights, temperature, self.margin(weights), changes,
                some, reach, self._random,
            )  # fmt: skip
        if blocked:
            self._index = time_index(self.pieces, self._time_count, 0)

    def _prepare_times(self) -> tuple[Times, Changes]:
        count, n, constraints = len(self._ends), self.graph.n, self.problem.constraints
        timed = grouped(self._ends.ravel(), np.arange(2 * count) // 2, n)
        leaders = earlier_leaders(constraints.precedence, self._order)
        group = np.full(n, -1) if constraints.groups is None else constraints.groups
        times = Times(
            *self.graph.arrays, self._lifespans, self._ends, *timed, self.crowd, *leaders, group
        )
        rows, marks = np.empty((count + n, 3), np.int64), np.zeros(count, np.int64)
        return times, Changes(rows, marks, self._work.found)

    def survey(
        self, weights: Weights, look_back: int = 0, tolerance: float = 0, chosen: Ints | None = None
    ) -> Findings:
        results = np.zeros((4, len(self.pieces.spans)))
        for some in self._slices(np.arange(results.shape[1]) if chosen is None else chosen):
            survey(
                self.pieces, self._index, weights, self.margin(weights), look_back,
                float(tolerance), some, self._work.found, results,
            )  # fmt: skip
        return Findings(*results)

    def enclosed(self) -> Ints:
        """The points of each cycle that has a vertex inside it, and those vertices."""
        counts = np.zeros(self.points if len(self.anchors.fences) else 0, np.int64)
        if len(counts):
            count_enclosures(self.xy, self.anchors, counts)
        return np.flatnonzero(counts)

    def faults(self) -> tuple[int, Ints]:
        """How many crossings and enclosed vertices there are, about, and the pieces involved."""
        crossings = self.survey(CROSSINGS_ONLY, chosen=self.segments).crossings
        enclosed = self.enclosed()  # about four points to each enclosed vertex
        count = int(crossings.sum()) // 2 + (len(enclosed) + 3) // 4
        return count, np.concatenate((enclosed, np.flatnonzero(crossings)))

    def gap(self, reach: float = 1.0) -> float:
        """The least distance between things seen together, or `reach` if it is more."""
        points = self.point_pieces
        squares = self.survey(Weights(radius=reach), chosen=points).squared_gaps
        return float(np.sqrt(squares[points].min()))

    def strain(self, weights: Weights) -> Floats:
        """For each point, the mean cost of its pieces."""
        ends, costs = self.pieces.spans[:, :2].ravel(), self.survey(weights).costs
        return np.bincount(ends, costs.repeat(2)) / np.bincount(ends)

    def points_around(self, pieces: Ints, hops: int) -> Ints:
        """The points of these pieces, and all within so many segments of them."""
        near = np.zeros(self.points, bool)
        near[self.pieces.spans[pieces, :2]] = True
        links = self.pieces.spans[self.segments, :2]
        for _ in range(hops):
            near[links[near[links[:, 0]] | near[links[:, 1]]]] = True
        return np.flatnonzero(near)

    def pieces_at(self, point: int) -> Ints:
        return self._work.own[self._work.own_start[point] : self._work.own_start[point + 1]]

    def crowding(self, most: int) -> Ints:
        """The vertices that are visible when more than so many are."""
        crowded = np.concatenate(([0], np.cumsum(self.crowd > most)))
        return np.flatnonzero(crowded[self._lifespans[:, 1] + 1] > crowded[self._lifespans[:, 0]])
