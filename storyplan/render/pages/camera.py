"""The view of a cropped animation: close enough to fill the picture, and moving as little and as
smoothly as will keep everything visible in sight."""

from __future__ import annotations

import math

import numpy as np

from storyplan.render.pages.crop import Contents, size_of, view_at
from storyplan.render.panel.scale import Fit
from storyplan.render.panel.styled import StyledStory
from storyplan.render.picture import Panel

_LOCATOR = (6.0, 2.4)  # em
_MOST_ZOOM = 8.0  # closer still, a view would show too little to say where it is
_LONGEST_SPACING = 9.0  # em between neighbours
_TRIES = 6
_SHRINKING = 0.93
_SMOOTHING = 200  # rounds; each spreads a movement over a few more pictures


class Camera:
    """`box` is the left, top, width and height of the view in the picture."""

    def __init__(
        self, styled: StyledStory, fit: Fit, box: tuple[float, float, float, float], em: float
    ) -> None:
        self._box, self._em = box, em
        self.contents = self._zoomed(Contents(styled, fit), max(fit.area.size, em))
        self._middles = self._path()

    def distance(self, index: int) -> float:
        """How far the view moves after this picture."""
        return math.dist(
            self._middles[index], self._middles[min(index + 1, len(self._middles) - 1)]
        )

    def view(self, panel: Panel, index: int, share: float) -> Panel:
        """The panel as seen from this share of the way from one picture to the next."""
        (left, top, wide, tall), em = self._box, self._em
        x, y = self._middles[index]
        if share:
            eased = share * share * (3 - 2 * share)
            x, y = (1 - eased) * self._middles[index] + eased * self._middles[index + 1]
        # On whole pixels, so that letters do not shimmer as they move.
        view = view_at((round(x), round(y)), wide, tall)
        panel = panel.cropped(view, (left, top))
        if self.contents.styled.style.bare:
            return panel
        room = _LOCATOR[0] * em, _LOCATOR[1] * em
        locator = self.contents.locator(view, left + wide, top - room[1] - 0.2 * em, room)
        return panel._replace(captions=locator)

    def _zoomed(self, whole: Contents, text: float) -> Contents:
        window = np.array(self._box[2:])
        scale = min(
            float(((window - whole.margins) / np.maximum(whole.spans, 1e-9)).min()),
            _MOST_ZOOM * whole.fit.scale,
            _LONGEST_SPACING * text / whole.styled.geometry.spacing,
        )
        for _ in range(_TRIES):
            if scale <= whole.fit.scale:
                break
            closer = whole.at_scale(scale, text)
            if all((size_of(bounds) <= window).all() for bounds in closer.ink):
                return closer
            scale *= _SHRINKING
        return whole

    def _path(self) -> np.ndarray:
        """The view's middle in each picture: a string pulled taut between what must be in sight."""
        half, ink = np.array(self._box[2:]) / 2, np.array(self.contents.ink)
        whole = np.array(self.contents.whole[2:])
        near, far = np.minimum(half, whole / 2), np.maximum(whole - half, whole / 2)
        low, high = np.clip(ink[:, 2:] - half, near, far), np.clip(ink[:, :2] + half, near, far)
        middles = (low + high) / 2
        for _ in range(_SMOOTHING):
            padded = np.pad(middles, ((1, 1), (0, 0)), mode="edge")
            middles = np.clip((padded[:-2] + padded[1:-1] + padded[2:]) / 3, low, high)
        return np.asarray(middles)
