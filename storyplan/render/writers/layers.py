"""A run of pictures as one drawing whose elements come and go, for overlays and views."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from storyplan.render.picture import Dots, Picture
from storyplan.render.picture import Element as Element

Runs = tuple[tuple[int, int], ...]


class Layered(NamedTuple):
    """`elements` stand in painting order, each with the runs of pictures, from 1, that show it."""

    first: Picture
    pictures: int
    elements: list[tuple[Element, Runs]]


def layered(pictures: Iterable[Picture], split_dots: bool = True) -> Layered:
    """Merge one or more pictures of one panel each. Split up, each dot has runs of its own."""
    seen: dict[int, dict[Element, list[list[int]]]] = defaultdict(lambda: defaultdict(list))
    first, number = None, 0
    for number, picture in enumerate(pictures, 1):
        first = first or picture
        (panel,) = picture.panels
        for height, stratum in enumerate(
            (*panel.shifted_strata(), picture.heading, picture.legend)
        ):
            for element in _singly(stratum) if split_dots else stratum:
                extend_runs(seen[height][element], number)
    if first is None:
        raise ValueError("a story has at least one picture")
    elements = [
        (element, tuple((start, end) for start, end in runs))
        for height in sorted(seen)
        for element, runs in seen[height].items()
    ]
    return Layered(first, number, elements)


def extend_runs(runs: list[list[int]], number: int) -> None:
    """Add a number, no less than any before it, to runs of consecutive numbers."""
    if runs and runs[-1][1] >= number - 1:
        runs[-1][1] = number
    else:
        runs.append([number, number])


def spell(runs: Runs, separator: str) -> str:
    """Runs as text, like "1-3,7"."""
    return separator.join(f"{start}-{end}" if end > start else f"{start}" for start, end in runs)


def _singly(elements: Iterable[Element]) -> Iterator[Element]:
    for element in elements:
        if isinstance(element, Dots):
            yield from (element._replace(points=(point,)) for point in element.points)
        else:
            yield element
