"""Pajek's colours: the names of dvips, ten tints of its own, greys, RGB and CMYK."""

import re

from storyplan.formats.colors import css_color, hex_color
from storyplan.formats.values import number

_TABLE = """
    apricot=ffad7a aquamarine=2effb2 bittersweet=c23000 black=000000 blue=0000ff
    bluegreen=26ffab blueviolet=2216f5 brickred=b8140b brown=661300 burntorange=ff7d00
    cadetblue=616ec4 canary=ffff80 carnationpink=ff5eff cerulean=0fe3ff cornflowerblue=59deff
    cyan=00ffff dandelion=ffb529 darkorchid=9933cc emerald=00ff80 forestgreen=14e01b
    fuchsia=7c15eb goldenrod=ffe629 gray=808080 green=00ff00 greenyellow=d9ff4f
    junglegreen=03ff7a lavender=ff85ff lfadedgreen=e6ffcc lightcyan=ccffff lightgreen=ccffb3
    lightmagenta=ffccff lightorange=ffccb3 lightpurple=ccccff lightyellow=ffffb3
    limegreen=80ff00 lskyblue=d9f2ff magenta=ff00ff mahogany=a61916 maroon=ad1737 melon=ff8a80
    midnightblue=037e91 mulberry=a519fa navyblue=0f75ff olivegreen=379908 orange=ff6321
    orangered=ff0080 orchid=ad5cff peach=ff804d periwinkle=6e73ff pinegreen=0fbf4e pink=ffd9f2
    plum=8000ff processblue=0affff purple=8c24ff rawsienna=8c2700 red=ff0000 redorange=ff3b21
    redviolet=9d11a8 rhodamine=ff2eff royalblue=0080ff royalpurple=4019ff rubinered=ff00de
    salmon=ff789e seagreen=4fff80 sepia=4d0d00 skyblue=61ffe0 springgreen=bdff3d tan=db9470
    tealblue=23faa5 thistle=e069ff turquoise=26ffcc violet=361fff violetred=ff30ff white=ffffff
    wildstrawberry=ff0a9c yellow=ffff00 yellowgreen=8fff42 yelloworange=ff9400
"""
_NAMES = dict(entry.split("=") for entry in _TABLE.split())


def pajek_color(text: str) -> str | None:
    text = text.lower()
    if text in _NAMES:
        return f"#{_NAMES[text]}"
    # The number is the share of black, where X11's is the share of white.
    if grey := re.fullmatch(r"gray([0-9]{2})", text):
        return hex_color([1 - int(grey[1]) / 100] * 3)
    if re.fullmatch("rgb[0-9a-f]{6}", text):
        return f"#{text[3:]}"
    if re.fullmatch("cmyk[0-9a-f]{8}", text):
        return _from_inks([byte / 255 for byte in bytes.fromhex(text[4:])])
    if mixed := re.fullmatch(r"(rgb|cmyk)\((.*)\)", text):
        parts = [number(part) for part in mixed[2].split(",")]
        shares = [part for part in parts if part is not None and 0 <= part <= 1]
        if len(shares) == len(parts) == len(mixed[1]):
            return hex_color(shares) if mixed[1] == "rgb" else _from_inks(shares)
    return css_color(text)


def _from_inks(inks: list[float]) -> str:
    return hex_color([(1 - ink) * (1 - inks[3]) for ink in inks[:3]])
