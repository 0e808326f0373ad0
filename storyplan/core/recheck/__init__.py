"""Holding an answer against a graph: a story must be of it, and a refusal is proved again."""

from storyplan.core.recheck.refusal import prove_again
from storyplan.core.recheck.same_graph import check_same_graph

__all__ = ["check_same_graph", "prove_again"]
