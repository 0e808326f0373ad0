"""The machine's own fonts, for the characters that the bundled one lacks."""

import os
import unicodedata
from functools import cache
from pathlib import Path

_PREFERRED = (
    "notosanscjk", "sourcehansans", "pingfang", "hiragino", "applesdgothic", "msyh", "yugoth",
    "malgun", "notosans", "wqy", "droidsans", "arial unicode", "nirmala", "segoe",
)  # fmt: skip
_NOT_REGULAR = ("bold", "italic", "oblique", "light", "thin", "black", "medium", "mono", "serif")
_CJK = ("CJK", "HIRAGANA", "KATAKANA", "HANGUL", "IDEOGRAPHIC", "FULLWIDTH", "HALFWIDTH")


@cache
def font_files() -> list[Path]:
    """Every font file in the usual folders, plain sans-serif ones first."""
    files = [
        Path(root, name)
        for folder in _folders()
        for root, _, names in os.walk(folder)
        for name in names
        # The "last resort" font has a box for every character.
        if name.lower().endswith((".ttf", ".otf", ".ttc")) and "lastresort" not in name.lower()
    ]
    return sorted(files, key=_rank)


def font_to_install(char: str) -> str:
    """The name of a free font that has this character."""
    script = unicodedata.name(char, "").replace("-", " ").partition(" ")[0]
    if script in _CJK:
        return "Noto Sans CJK (fonts-noto-cjk on Debian and Ubuntu)"
    if unicodedata.category(char)[0] in "LM" and script:
        return f"Noto Sans {script.title()} (fonts-noto-core on Debian and Ubuntu)"
    return "Noto Emoji or Symbola (fonts-symbola on Debian and Ubuntu)"


def _folders() -> list[str]:
    folders = [
        "/usr/share/fonts", "/usr/local/share/fonts", "~/.local/share/fonts", "~/.fonts",
        "/System/Library/Fonts", "/Library/Fonts", "~/Library/Fonts",
        "$WINDIR/Fonts", "$LOCALAPPDATA/Microsoft/Windows/Fonts",
    ]  # fmt: skip
    return [os.path.expandvars(os.path.expanduser(folder)) for folder in folders]


def _rank(path: Path) -> tuple[int, int, str]:
    name = path.name.lower()
    liked = next((i for i, part in enumerate(_PREFERRED) if part in name), len(_PREFERRED))
    return sum(word in name for word in _NOT_REGULAR), liked, str(path)
