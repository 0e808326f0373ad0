"""Colours as CSS and Graphviz write them, as "#rrggbb", or "#rrggbbaa" if not opaque."""

import colorsys
import re
from collections.abc import Sequence
from functools import lru_cache

from storyplan.files import silenced_stderr
from storyplan.formats.values import number

CLEAR = "#ffffff00"
# The only names that mean one colour in CSS and another in X11.
_X11 = {"green": "#00ff00", "gray": "#c0c0c0", "grey": "#c0c0c0"}
_X11 |= {"maroon": "#b03060", "purple": "#a020f0"}
_WITH_ALPHA = re.compile(r"(rgb|hsl)a?\(([^,]+,[^,]+,[^,]+),([0-9.]+)(%?)\)")
_ONLY_X11 = ("lightgoldenrod", "lightslateblue", "navyblue", "violetred")


def hex_color(shares: Sequence[float]) -> str:
    """From red, green, blue and maybe opacity, each from 0 to 1."""
    digits = "".join(f"{min(255, max(0, round(255 * share))):02x}" for share in shares)
    return "#" + (digits[:6] if digits[6:] == "ff" else digits)


@lru_cache(maxsize=4096)
def css_color(text: str) -> str | None:
    """Hex, `rgb()`, `hsl()` or a name. R and igraph add X11's numbered names, such as `gray80`."""
    text = text.lower().replace(" ", "")
    if color := _css(text):
        return color
    hue = text.rstrip("0123456789")
    return _ask_graphviz(text) if hue in _ONLY_X11 or (hue.isalpha() and _css(hue)) else None


@lru_cache(maxsize=4096)
def graphviz_color(text: str) -> str | None:
    """Hex, hue with saturation and value, an X11 name, or `/scheme/name`."""
    shares = [number(part) for part in re.split(r"[,\s]+", text)]
    if len(shares) in (3, 4) and None not in shares:
        hue, saturation, value, *opacity = (min(1, max(0, share or 0)) for share in shares)
        return hex_color([*colorsys.hsv_to_rgb(hue, saturation, value), *opacity])
    text = re.sub("^/(x11)?/", "", text.lower().replace(" ", ""))
    return _X11.get(text) or _css(text) or _ask_graphviz(text)


def _css(text: str) -> str | None:
    if re.fullmatch("#[0-9a-f]{6}", text):
        return text
    if text in ("transparent", "none", "invis"):
        return CLEAR
    from PIL import ImageColor

    opacity = []
    if parts := _WITH_ALPHA.fullmatch(text):
        text = f"{parts[1]}({parts[2]})"
        opacity = [(number(parts[3]) or 0) / (100 if parts[4] else 1)]
    try:
        return hex_color([*(channel / 255 for channel in ImageColor.getrgb(text)), *opacity])
    except ValueError:
        return None


def _ask_graphviz(name: str) -> str | None:
    """Have Graphviz draw a point in this colour: it alone has all of X11's and Brewer's names."""
    if not re.fullmatch("(/[a-z0-9]+/)?[a-z0-9_]+", name):
        return None
    try:
        import pygraphviz
    except ImportError:
        return None
    with silenced_stderr():
        graph = pygraphviz.AGraph(string=f'graph {{ a [shape=point color="{name}"] }}')
        drawn = graph.draw(format="xdot", prog="dot").decode()
    found = re.search(r'\ba\s+\[_draw_="c \d+ -(#[0-9a-f]+)', drawn)
    # Graphviz draws an unknown colour in black.
    is_black = re.fullmatch(r"(/\w+/)?(black|gr[ae]y0)|/greys9/9", name)
    return found[1] if found and (found[1] != "#000000" or is_black) else None
