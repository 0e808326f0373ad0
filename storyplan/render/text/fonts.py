"""Measuring and shaping text, the same way for every output.

DejaVu Sans is bundled, so that Latin, Greek, Cyrillic, Hebrew and Arabic text has the same size
on every machine. A plain line is set glyph by glyph, without kerning, which every writer can
repeat. Any other line is put in visual order and shaped by HarfBuzz.
"""

from __future__ import annotations

import os
import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from pathlib import Path

import uharfbuzz as hb

from storyplan.errors import InputError
from storyplan.progress import notices
from storyplan.render.outlines import Bounds, Command, around, placed, polyline
from storyplan.render.text import system_fonts
from storyplan.render.text.bidi import directions
from storyplan.render.text.rich import RichText
from storyplan.render.text.typesetting import SLANT, SLANT_PIVOT, Run, Setting, Typesetter

BUNDLED = Path(__file__).parent.parent / "data" / "DejaVuSans.ttf"
MATH_LETTERS = BUNDLED.with_name("DejaVuMath-letters.ttf")  # script and Fraktur

_PLAIN = re.compile("[ -\u02ff\u0370-\u0482\u048a-\u052f\u1e00-\u1fff\u2010-\u2027\ufffd]*")


class Font:
    """One font file. Lengths are in em, with y growing downwards."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.face = hb.Face(hb.Blob.from_file_path(str(path)))
        self.shaper = hb.Font(self.face)
        self.glyph_outline = cache(self._glyph_outline)

    @property
    def family(self) -> str:
        return str(self.face.get_name(hb.OTNameIdPredefined.FONT_FAMILY) or self.path.stem)

    def has(self, char: str) -> bool:
        """Bitmap-only glyphs, such as colour emoji, do not count."""
        glyph = self.shaper.get_nominal_glyph(ord(char))
        return bool(glyph) and (
            unicodedata.category(char)[0] in "ZC" or bool(self.glyph_outline(glyph))
        )

    def advance(self, char: str) -> float:
        glyph = self.shaper.get_nominal_glyph(ord(char))
        return float(self.shaper.get_glyph_h_advance(glyph) / self.face.upem)

    def subset(self, text: str) -> bytes:
        """A font file with only what this text needs."""
        wanted = hb.SubsetInput()
        wanted.unicode_set.update({ord(char) for char in text})
        return bytes(hb.subset(self.face, wanted).blob.data)

    def _glyph_outline(self, glyph: int) -> list[Command]:
        pen = _OutlinePen(self.face.upem)
        self.shaper.draw_glyph_with_pen(glyph, pen)
        return pen.commands


class Typeface:
    """The user's font if any, then the bundled one, then whichever of the machine's will do."""

    def __init__(self, fonts: list[Font]) -> None:
        self.fonts = fonts
        self.main = fonts[0]
        self._plain: set[str] = set()  # the plain characters met so far
        self._font_for = cache(self._find_font)
        self._advance = cache(self.main.advance)
        self._shaped = lru_cache(maxsize=4096)(self._shape)
        self._set = lru_cache(maxsize=4096)(Typesetter(self.width, self._ink).line)

    def is_plain(self, line: str) -> bool:
        """Can the line be set in the main font, one character after the other?"""
        if isinstance(line, RichText):
            return False
        if self._plain.issuperset(line):
            return True
        if plain := bool(_PLAIN.fullmatch(line)) and all(
            self._font_for(c) is self.main for c in line
        ):
            self._plain.update(line)
        return plain

    def needs_no_shaping(self, text: str) -> bool:
        """Is it plain, or one character of the main font, as most signs in a formula are?"""
        return self.is_plain(text) or (len(text) == 1 and self._font_for(text) is self.main)

    def width(self, line: str) -> float:
        if isinstance(line, RichText):
            return self._set(line).width
        return sum(map(self._advance, line)) if self.is_plain(line) else self._shaped(line)[1]

    def setting(self, line: str) -> Setting:
        """Any line as plain runs and rules."""
        if isinstance(line, RichText):
            return self._set(line)
        return Setting((Run(line),), (), self.width(line))

    def draws_some_of(self, line: str) -> bool:
        shown = (char for char in line if not _attaches(char) and char not in " \ufffd")
        return any(map(self._font_for, shown))

    def glyphs(self, line: str) -> list[tuple[Font, int, float, float]]:
        """Each glyph of a plain run with its font and its place, from the baseline's left end."""
        return self._shaped(line)[0]

    def outline(self, line: str) -> list[Command]:
        """The path to fill, with its origin at the left end of the baseline."""
        runs, rules, *_ = self.setting(line)
        path = [step for run in runs for step in placed(self.run_outline(run), *run[1:4])]
        return path + [step for rule in rules for step in polyline(rule, closed=True)]

    def run_outline(self, run: Run) -> list[Command]:
        """The path of a run at the origin and at size 1. Making it bold is left to a stroke."""
        path = [
            step
            for font, glyph, x, y in self.glyphs(run.text)
            for step in placed(font.glyph_outline(glyph), x, y)
        ]
        return slanted(path) if run.italic else path

    def warn_of_missing(self, texts: Iterable[str]) -> None:
        chars = sorted({char for text in texts for char in text})
        missing = [char for char in chars if not _attaches(char) and not self._font_for(char)]
        if missing:
            shown = ", ".join(f"U+{ord(char):04X}" for char in missing[:4])
            wanted = dict.fromkeys(map(system_fonts.font_to_install, missing))
            notices.warning(
                f"no font here has {shown}{' and others' if len(missing) > 4 else ''}, left blank "
                f"in the labels: install {' and '.join(list(wanted)[:3])}, or give --font FILE"
            )

    def _ink(self, text: str) -> Bounds:
        path = self.run_outline(Run(text)) if text else []
        return around([step[-2:] for step in path if step[1:]] or [(0, 0)])

    def _find_font(self, char: str) -> Font | None:
        for font in self.fonts:
            if font.has(char):
                return font
        others = filter(None, map(_system_font, system_fonts.font_files()))
        return next((font for font in others if font.has(char)), None)

    def _shape(self, line: str) -> tuple[list[tuple[Font, int, float, float]], float]:
        glyphs, x = [], 0.0
        features = dict.fromkeys(("kern", "liga"), not self.is_plain(line))
        for font, run, backwards in self._runs(line):
            if font is None:  # a blank at either end would only part a label from its vertex
                x += 0 if line.startswith(run) or line.endswith(run) else len(run)
                continue
            buffer = hb.Buffer()
            buffer.add_str(run)
            buffer.direction = "rtl" if backwards else "ltr"
            buffer.language = "und"
            buffer.guess_segment_properties()
            hb.shape(font.shaper, buffer, features)
            em = font.face.upem
            for info, at in zip(buffer.glyph_infos, buffer.glyph_positions, strict=True):
                if info.codepoint:
                    glyphs.append((font, info.codepoint, x + at.x_offset / em, -at.y_offset / em))
                x += at.x_advance / em
        return glyphs, x

    def _runs(self, line: str) -> Iterator[tuple[Font | None, str, bool]]:
        """Stretches of one font and one direction, from left to right."""
        for stretch, backwards in directions(line):
            runs: list[tuple[Font | None, str, bool]] = []
            for char in stretch:
                if runs and (_attaches(char) or self._font_for(char) is runs[-1][0]):
                    runs[-1] = (runs[-1][0], runs[-1][1] + char, backwards)
                else:
                    runs.append((self._font_for(char), char, backwards))
            yield from reversed(runs) if backwards else runs


def slanted(path: Iterable[Command]) -> list[Command]:
    return [
        (
            op,
            *(
                v if i % 2 else v - SLANT * (values[i + 1] + SLANT_PIVOT)
                for i, v in enumerate(values)
            ),
        )
        for op, *values in path
    ]


def typeface(font: str | os.PathLike[str] | None = None) -> Typeface:
    return _typeface(None if font is None else os.fspath(font))


@lru_cache(maxsize=8)
def _typeface(path: str | None) -> Typeface:
    if path is None:
        return Typeface([Font(BUNDLED), Font(MATH_LETTERS)])
    if not os.path.isfile(path):
        raise InputError(f"{path}: no such font file")
    font = _system_font(Path(path))
    if font is None:
        raise InputError(f"{path}: not a TrueType or OpenType font")
    return Typeface([font, *_typeface(None).fonts])


@cache
def _system_font(path: Path) -> Font | None:
    try:
        font = Font(path)
    except (hb.HarfBuzzError, OSError, UnicodeError):
        return None
    return font if font.face.glyph_count else None


def _attaches(char: str) -> bool:
    """VertexReach and joiners take the font of the letter before them."""
    return unicodedata.category(char) in ("Mn", "Me", "Cf")


class _OutlinePen:
    """Collects a glyph's outline through the pen protocol of fontTools, which HarfBuzz speaks."""

    def __init__(self, em: int) -> None:
        self.commands: list[Command] = []
        self._em = em
        self._at = (0.0, 0.0)

    def _add(self, op: str, *points: tuple[float, float]) -> None:
        self.commands.append((op, *(v / self._em for x, y in points for v in (x, -y))))
        self._at = points[-1]

    def moveTo(self, point: tuple[float, float]) -> None:
        self._add("M", point)

    def lineTo(self, point: tuple[float, float]) -> None:
        self._add("L", point)

    def curveTo(self, *points: tuple[float, float]) -> None:
        self._add("C", *points)

    def qCurveTo(self, control: tuple[float, float], end: tuple[float, float]) -> None:
        pulled = [((x + 2 * control[0]) / 3, (y + 2 * control[1]) / 3) for x, y in (self._at, end)]
        self._add("C", *pulled, end)

    def closePath(self) -> None:
        self.commands.append(("Z",))
