"""Deciding any graph in 2^O(n log n) time, by search over orders and embeddings.

A plan exists exactly when the frames have embeddings that agree on what they share, since curves
can follow any such embeddings (`layout.routing` draws them). What can still happen depends only on
which vertices have appeared and on the embedding of those that wait, so that pair is the state,
and a dead state is never tried again. With a given order there are at most as many states a step
as the largest frame has embeddings.

`embedding` and `transitions` say how one frame leads to the next. `free_order` and `fixed_order`
search, and `witness` makes a refusal small.
"""

from storyplan.core.methods.exact.fixed_order import FixedOrder, Refusal
from storyplan.core.methods.exact.free_order import search
from storyplan.core.methods.exact.transitions import EmbeddedOrder

__all__ = ["EmbeddedOrder", "FixedOrder", "Refusal", "search"]
