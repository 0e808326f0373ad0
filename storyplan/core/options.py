"""What a caller may ask of a plan."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from storyplan.errors import InputError

FRAME_KINDS = ("planar", "outerplanar", "forest")
METHODS = (
    "auto", "planar", "3-tree", "bipartite", "vertex-cover", "feedback-edges", "exact", "anneal",
)  # fmt: skip
LAYOUTS = ("auto", "map", "stage", "grid")


@dataclass(frozen=True)
class Options:
    """The planning options. `order="input"` is the order in which the graph lists its vertices.

    Effort is counted in steps of work, so the same options give the same plan. `time_limit` is
    an emergency stop; when given, it also sets how many steps the searches may take.
    """

    frames: str = "planar"
    order: Sequence[Hashable] | Literal["input"] | None = None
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
    positions: str | Mapping[Hashable, tuple[float, float]] | None = None
    start: Hashable | None = None
    group_by: str | Mapping[Hashable, Hashable] | None = None

    def __post_init__(self) -> None:
        for name, choices in (("frames", FRAME_KINDS), ("method", METHODS), ("layout", LAYOUTS)):
            if getattr(self, name) not in choices:
                raise InputError(
                    f"--{name} must be one of {', '.join(choices)}, not {getattr(self, name)!r}"
                )
        for name, least in (("max_width", 0), ("jobs", 1), ("seed", 0)):
            value = getattr(self, name)
            if value is not None and not _whole(value, least):
                flag = name.replace("_", "-")
                raise InputError(f"--{flag} must be a whole number, {least} or more, not {value!r}")
        if self.panels not in (None, "fewest") and not _whole(self.panels, 1):
            raise InputError(f"--panels must be 'fewest' or 1 or more, not {self.panels!r}")
        if self.time_limit is not None and not 0 < self.time_limit < 1e9:
            raise InputError(f"--time-limit must be seconds above 0, not {self.time_limit!r}")
        if isinstance(self.order, str) and self.order != "input":
            raise InputError(f"order must be 'input' or a list of vertices, not {self.order!r}")


def _whole(value: object, least: int) -> bool:
    return isinstance(value, int) and not isinstance(value, bool) and value >= least
