"""What a caller may ask of a story."""

import os
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from storyplan.errors import InputError

FRAME_KINDS = ("planar", "outerplanar", "forest")
METHODS = (
    "auto", "planar", "3-tree", "bipartite", "vertex-cover", "feedback-edges", "exact", "anneal",
)  # fmt: skip
GRID_METHODS = ("planar", "3-tree", "bipartite")
LAYOUTS = ("auto", "map", "stage", "grid")
REVEALS = ("vertices", "edges", "auto")
PROGRAMS = ("dot", "neato", "fdp", "sfdp", "circo", "twopi")
_MOST_EFFORT = 1_000_000


@dataclass(frozen=True)
class Options:
    """The planning options. `order="input"` is the order in which the graph lists its vertices.

    Effort is counted in steps of work, so the same options give the same story. `time_limit` is
    an emergency stop; when given, it also sets how many steps the searches may take.

    In the core, `positions` names a Graphviz program, or is an `EarlierDrawing`, or places with y
    downwards.
    """

    frames: str = "planar"
    order: Sequence[Hashable] | Literal["input", "arrows"] | None = None
    max_width: int | None = None
    panels: int | Literal["fewest"] | None = None
    method: str = "auto"
    layout: str = "auto"
    allow_crossings: bool = False
    time_limit: float | None = None
    seed: int = 0
    jobs: int | None = None
    effort: float = 1
    reveal: str | None = None
    positions: Any = None
    start: Hashable | None = None
    group_by: str | Mapping[Any, Any] | Callable[[Any], Any] | None = None

    def __post_init__(self) -> None:
        self._check_values()
        self._check_combination()

    @property
    def has_given_order(self) -> bool:
        return self.order is not None and self.order != "arrows"

    @property
    def allows_edge_story(self) -> bool:
        return not self.only_for_plans

    @property
    def revealed(self) -> str:
        """What is revealed, once the default and the options that only a plan has are counted."""
        authored = self.positions is not None or self.order == "arrows"
        reveal = self.reveal or ("auto" if authored else "vertices")
        return reveal if self.allows_edge_story else "vertices"

    @property
    def only_for_plans(self) -> list[str]:
        asked = {
            f"--frames {self.frames}": self.frames != "planar",
            "--max-width": self.max_width is not None,
            "a given --order": self.has_given_order,
            f"--method {self.method}": self.method != "auto",
            f"--layout {self.layout}": self.layout in ("stage", "grid"),
            "--allow-crossings": self.allow_crossings,
        }
        return [flag for flag, given in asked.items() if given]

    def _check_values(self) -> None:
        choices = {"frames": FRAME_KINDS, "method": METHODS, "layout": LAYOUTS, "reveal": REVEALS}
        for name, known in choices.items():
            if (value := getattr(self, name)) not in known and (name, value) != ("reveal", None):
                raise InputError(f"--{name} must be one of {', '.join(known)}, not {value!r}")
        for name, least in (("max_width", 0), ("jobs", 1), ("seed", 0)):
            value = getattr(self, name)
            if value is not None and not _whole(value, least):
                flag = name.replace("_", "-")
                raise InputError(f"--{flag} must be a whole number, {least} or more, not {value!r}")
        if self.panels not in (None, "fewest") and not _whole(self.panels, 1):
            raise InputError(f"--panels must be 'fewest' or 1 or more, not {self.panels!r}")
        if self.time_limit is not None and not 0 < self.time_limit < 1e9:
            raise InputError(f"--time-limit must be seconds above 0, not {self.time_limit!r}")
        if not (isinstance(self.effort, int | float) and 1 <= self.effort <= _MOST_EFFORT):
            raise InputError(f"--effort must be from 1 to {_MOST_EFFORT:,}, not {self.effort!r}")
        if isinstance(self.order, str) and self.order not in ("input", "arrows"):
            raise InputError(
                f"order must be 'input', 'arrows' or a list of vertices, not {self.order!r}"
            )
        positions, group_by = self.positions, self.group_by
        if not isinstance(getattr(positions, "positions", positions), _PLACES):
            kind = type(positions).__name__
            raise InputError(f"positions must be a name, a file, a dict or a plan, not {kind}")
        if not (isinstance(group_by, str | Mapping | None) or callable(group_by)):
            kind = type(group_by).__name__
            raise InputError(f"group_by must be a name, a dict or a function, not {kind}")
        if not isinstance(self.start, Hashable):
            raise InputError(f"start must be a vertex, not {type(self.start).__name__}")

    def _check_combination(self) -> None:
        grid, method, placed = self.layout == "grid", self.method, self.positions is not None
        led = "--order arrows" if self.order == "arrows" else "--start" * (self.start is not None)
        if self.allow_crossings and self.frames != "planar":
            raise InputError(f"--allow-crossings cannot be combined with --frames {self.frames}")
        if grid and self.panels:
            raise InputError("--panels moves vertices, so it cannot be combined with --layout grid")
        if grid and method not in ("auto", *GRID_METHODS):
            raise InputError(f"--method {method} makes no grid drawing; try --layout map")
        if self.has_given_order and self.start is not None:
            raise InputError("--start cannot be combined with a given --order, which has its own")
        if (self.order is not None or led) and method not in ("auto", "planar", "exact", "anneal"):
            raise InputError(
                f"--method {method} does not apply: it chooses its own order, "
                f"so drop {led or '--order'}"
            )
        if self.reveal == "edges" and self.only_for_plans:
            raise InputError(f"{self.only_for_plans[0]} cannot be combined with --reveal edges")
        for flag, given in (
            (f"--method {method}", method != "auto"),
            (f"--layout {self.layout}", self.layout not in ("auto", "map")),
            (f"--frames {self.frames}", self.frames != "planar"),
        ):
            if placed and given:
                raise InputError(
                    f"{flag} moves vertices, so it cannot be combined with --positions"
                )


_PLACES = (str, os.PathLike, Mapping, type(None))


def _whole(value: object, least: int) -> bool:
    return isinstance(value, int) and not isinstance(value, bool) and value >= least
