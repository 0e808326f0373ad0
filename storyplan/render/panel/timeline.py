"""Which steps each panel holds, and what is visible in it."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from storyplan.core.story import Story
from storyplan.errors import InputError
from storyplan.progress import notices
from storyplan.render.style import MAX_PICTURES

Indices = NDArray[np.intp]
Runs = Sequence[tuple[int, int]]  # of steps, each a first and a last

MOST_BY_DEFAULT = 1_000
_STRIDE = 256


class Timeline:
    """The story cut into runs of steps: one step each, or one scene each."""

    def __init__(self, story: Story, by: str, asked: bool) -> None:
        self.by = by
        self.steps, self._scenes = story.step_count, story.scenes
        ends = story.scenes if by == "scene" else range(1, self.steps + 1)
        self._lasts = np.array(ends or [0], dtype=np.intp)  # the empty graph has one empty panel
        self._firsts = np.concatenate([[1], self._lasts[:-1] + 1])
        self.total = len(self._lasts)
        # The places in the whole story of the runs that are shown.
        self.shown = list(range(self.total))
        if self.total > MOST_BY_DEFAULT and not asked:
            self.shown = (
                np.linspace(0, self.total - 1, MOST_BY_DEFAULT).round().astype(int).tolist()
            )
            notices.warning(
                f"the story has {self.total:,} scenes, and {MOST_BY_DEFAULT:,} evenly spaced ones "
                "are drawn; --by scene draws them all"
            )
        check_count(len(self.shown), f"--by {by}")

    def __len__(self) -> int:
        return len(self.shown)

    def __getitem__(self, index: int) -> tuple[int, int]:
        """The first and the last step of a panel."""
        return int(self._firsts[self.shown[index]]), int(self._lasts[self.shown[index]])

    def scene(self, index: int) -> int:
        """The scene of a panel, counted from 0."""
        return bisect_left(self._scenes, self[index][1])

    def scene_start(self, index: int) -> int:
        """The first step of a panel's scene."""
        scene = self.scene(index)
        return self._scenes[scene - 1] + 1 if scene else 1

    def spans(self, first: Indices, last: Indices) -> Spans:
        """Lifespans widened to whole runs, so that two overlap when they share a panel."""
        return Spans(
            self._firsts[np.searchsorted(self._lasts, first)],
            self._lasts[np.searchsorted(self._lasts, last)],
        )


class Spans:
    """Intervals of steps, with a look-up whose cost follows what is visible and not the whole."""

    def __init__(self, first: Indices, last: Indices) -> None:
        self.first, self.last = first, last
        self._order = np.argsort(first, kind="stable")
        self._starts = first[self._order]
        # At every _STRIDE-th step: how many intervals began earlier, and those still open.
        self._begun = np.searchsorted(self._starts, range(0, last.max(initial=0) + 1, _STRIDE))
        self._open = [self._order[:0]]
        for mark in range(1, len(self._begun)):
            self._open.append(self._still_open(mark - 1, self._begun[mark], mark * _STRIDE))

    def during(self, first: int, last: int) -> Indices:
        """The intervals that meet these steps, earliest first."""
        mark = min(first // _STRIDE, len(self._open) - 1)
        return self._still_open(mark, int(self._starts.searchsorted(last, side="right")), first)

    def during_any(self, runs: Runs) -> Indices:
        if len(runs) == 1:
            return self.during(*runs[0])
        return distinct(np.concatenate([self.during(*run) for run in runs]), len(self.first))

    def _still_open(self, mark: int, begun: int, step: int) -> Indices:
        earlier, since = self._open[mark], self._order[self._begun[mark] : begun]
        some = np.concatenate([earlier, since]) if len(since) else earlier
        alive = self.last[some] >= step
        return some if alive.all() else some[alive]  # one long scene shares one array


def distinct(indices: Indices, count: int) -> Indices:
    """Like `np.unique`, for indices below `count`, without its sorting."""
    present = np.zeros(count, dtype=bool)
    present[indices] = True
    return np.flatnonzero(present)


def check_count(count: int, what: str) -> None:
    if count > MAX_PICTURES:
        raise InputError(f"{what} asks for {count:,} pictures: the limit is {MAX_PICTURES:,}")
