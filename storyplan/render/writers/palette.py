"""One palette for a whole GIF: the story's own colours exactly, and blends for their edges."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from storyplan.render.picture import over
from storyplan.render.style.colors import mix, rgb

UNCHANGED = 0  # the transparent index
_SIZE = 256
_MOST_EXACT = 160


class Palette:
    """`colors` come most important first: the background, the ink, then the rest.

    A `coarse` palette has a few levels for an edge's smoothing, which compresses far better.
    `bits` is the size of an index.
    """

    def __init__(self, colors: Sequence[str], coarse: bool) -> None:
        exact = list(dict.fromkeys(over(color, colors[0]) for color in colors))[:_MOST_EXACT]
        entries = [rgb(color) for color in exact]
        too_close = 45 if coarse else 9
        for blend in _blends(exact):
            if len(entries) == _SIZE - 1:
                break
            if min(math.dist(entry, blend) for entry in entries) > too_close:
                entries.append(blend)
        self._entries = np.array(entries, dtype=np.int32)
        self.bits = max(2, len(entries).bit_length())
        # The index of each colour met so far. Memory is taken only for the pages in use.
        self._known = np.zeros(1 << 24, dtype=np.uint8)

    def table(self) -> bytes:
        rows = np.concatenate([self._entries[:1], self._entries]).astype(np.uint8)
        return rows.tobytes().ljust(3 << self.bits, b"\0")

    def indices(self, pixels: NDArray[np.uint8]) -> NDArray[np.uint8]:
        """The nearest entry to each RGBA pixel."""
        codes = pixels.view("<u4")[..., 0] & 0xFFFFFF
        indices = self._known.take(codes)
        if indices.all():
            return indices
        fresh = np.unique(codes[indices == UNCHANGED])
        for some in np.array_split(fresh, len(fresh) // 4096 + 1):
            channels = np.stack([some & 255, some >> 8 & 255, some >> 16], axis=1).astype(np.int32)
            distances = (self._entries**2).sum(axis=1) - 2 * channels @ self._entries.T
            self._known[some] = 1 + distances.argmin(axis=1)
        return self._known.take(codes)


def _blends(colors: list[str]) -> list[tuple[int, int, int]]:
    """Colours on the way from the background and the ink to each other one, coarse steps first."""
    main = [(colors[0], other) for other in colors[1:8]]
    rest = [(one, other) for one in colors[:3] for other in colors[1:]]
    eighths = (4, 2, 6, 1, 3, 5, 7)
    ways = [(pair, share) for share in eighths for pair in main]
    ways += [(pair, share) for share in eighths[:3] for pair in rest]
    return [rgb(mix(*pair, share / 8)) for pair, share in ways]
