"""What a refusal says that it took for granted. A file may say anything, so all is checked."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from storyplan.core.options import FRAME_KINDS
from storyplan.core.story import BOX_SHAPES
from storyplan.core.verify.contacts import MAX_COORDINATE
from storyplan.errors import Impossible, InvalidPlan

Test = Callable[[Any], bool]


@dataclass(frozen=True)
class Assumptions:
    """`places`, `bends` and `boxes` are the witness's part of a drawing with that longer `side`."""

    frames: str = "planar"
    max_width: int | None = None
    order: str | None = None
    places: Mapping[Any, Any] | None = None
    side: int = 0
    bends: list[Any] = field(default_factory=list)
    boxes: Mapping[Any, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, refusal: Impossible) -> "Assumptions":
        for key, value in refusal.assumes.items():
            if key not in _TESTS:
                raise InvalidPlan(f"the refusal assumes {key!r}, which cannot be checked")
            if not _TESTS[key](value):
                raise InvalidPlan(f'"{key}" in "assumes" cannot be {value!r:.60}')
        implied: dict[str, Any] = {"order": "given"} if refusal.step else {}
        return cls(**implied | refusal.assumes)

    def __str__(self) -> str:
        """Words to follow "a plan" or "no plan"."""
        clauses = (
            (f" with {self.frames} frames", self.frames != "planar"),
            (f" of width at most {self.max_width}", self.max_width is not None),
            (" in the order listed", self.order == "given"),
            (" on the places listed", self.places is not None),
        )
        return "".join(clause for clause, applies in clauses if applies)


def _whole(least: int) -> Test:
    return lambda value: type(value) is int and least <= value <= 2 * MAX_COORDINATE


def _row(*tests: Test) -> Test:
    return lambda values: (
        isinstance(values, list)
        and len(values) == len(tests)
        and all(test(value) for test, value in zip(tests, values, strict=True))
    )


def _list(test: Test) -> Test:
    return lambda values: isinstance(values, list) and all(map(test, values))


def _by_vertex(test: Test) -> Test:
    return lambda values: isinstance(values, dict) and all(map(test, values.values()))


def _is_id(value: Any) -> bool:
    return isinstance(value, str | int)


_POINT = _row(_whole(-MAX_COORDINATE), _whole(-MAX_COORDINATE))
_TESTS: Mapping[str, Test] = {
    "frames": lambda value: value in FRAME_KINDS,
    "max_width": _whole(0),
    "order": lambda value: value == "given",
    "places": _by_vertex(_POINT),
    "side": _whole(0),
    "bends": _list(_row(_is_id, _is_id, _list(_POINT))),
    "boxes": _by_vertex(_row(lambda shape: shape in BOX_SHAPES, _whole(1), _whole(1))),
}
