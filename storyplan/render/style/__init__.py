"""What the author chose: options, themes, colours, and the paints that mark time."""

from storyplan.render.style.options import (
    MAX_PICTURES,
    MAX_PIXELS,
    MAX_SIDE,
    PAPERS,
    THEMES,
    Style,
    check_pixels,
)

__all__ = ["MAX_PICTURES", "MAX_PIXELS", "MAX_SIDE", "PAPERS", "THEMES", "Style", "check_pixels"]
