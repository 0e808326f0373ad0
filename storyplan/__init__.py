"""Draw a non-planar graph as a story of crossing-free pictures in which nothing moves.

>>> import networkx as nx, storyplan
>>> storyplan.solve(nx.petersen_graph()).width
5
"""

from typing import TYPE_CHECKING

from storyplan.errors import Impossible, InputError, InvalidPlan, StoryplanError, Undecided

if TYPE_CHECKING:
    from storyplan.api import EdgeStory, Plan, load, plot, read_graph, save, solve, verify

__version__ = "0.1.0"
__all__ = [
    "EdgeStory",
    "Impossible",
    "InputError",
    "InvalidPlan",
    "Plan",
    "StoryplanError",
    "Undecided",
    "load",
    "plot",
    "read_graph",
    "save",
    "solve",
    "verify",
]


def __getattr__(name: str) -> object:
    # Loaded on first use, so that `storyplan --help` waits for none of it.
    if name in __all__:
        from storyplan import api

        return getattr(api, name)
    raise AttributeError(f"module 'storyplan' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
