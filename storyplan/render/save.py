"""Writing a story's pictures to a file, whose extension picks the output."""

from __future__ import annotations

import io
import os
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from importlib.util import find_spec
from itertools import chain
from pathlib import Path
from typing import IO, TYPE_CHECKING

from storyplan.errors import InputError
from storyplan.files import atomic
from storyplan.progress import notices, report
from storyplan.render.picture import Picture
from storyplan.render.stale import remove_if_ours
from storyplan.render.style import MAX_PIXELS, MAX_SIDE, PAPERS, Style, check_pixels

if TYPE_CHECKING:
    from storyplan.core.story import Story
    from storyplan.render.pages.animation import Animation
    from storyplan.render.pages.sequence import PictureSequence
    from storyplan.render.panel.styled import Unit

SHEETS = (".svg", ".pdf", ".png", ".tex")
ANIMATIONS = (".gif", ".mp4", ".webp")
EXTENSIONS = (*SHEETS, *ANIMATIONS, ".html", ".pptx", ".ipe", ".gv", ".dot")
_IN_POINTS = (".pdf", ".tex", ".pptx", ".ipe", ".gv", ".dot")
_DPI = {"px": 144, "pt": 300}


def save(story: Story, path: str | os.PathLike[str], style: Style) -> list[Path]:
    """Write the output that the path's extension names, and return the files written."""
    from storyplan.render.pages.sequence import PictureSequence

    path = Path(path)
    check_output(path, style)
    kind = path.suffix.lower()
    if "{}" in path.name:
        return save_frames(PictureSequence(story, style, unit_of(kind, style), may_crop=True), path)
    if kind in ANIMATIONS:
        from storyplan.render.pages.animation import animation_of

        write_animation(animation_of(PictureSequence(story, style, may_crop=True)), path, style)
    elif kind == ".html":
        from storyplan.render.writers import html

        write_text([html.player(story, style)], path)
    elif kind in (".gv", ".dot"):
        from storyplan.render.text.rich import label_lines
        from storyplan.render.writers import dot

        sequence = PictureSequence(story, style, "pt" if style.paper else "px")
        title = label_lines(sequence.story.title, math=bool(sequence.story.style.math))
        write_text([dot.document(story, sequence.whole(), title=title)], path)
    elif kind == ".pptx":
        from storyplan.render.pages.defaults import sheet_by
        from storyplan.render.pages.paper import POWERPOINT_SLIDE

        by, slide = "step" if style.slides else sheet_by(story), POWERPOINT_SLIDE
        _save_slides(PictureSequence(story, style, "pt", by=by, slide=slide, may_crop=True), path)
    elif is_slides(kind, style):
        _save_slides(PictureSequence(story, style, "pt", may_crop=True), path)
    else:
        _save_sheet(story, path, style)
    return [path]


def copy_output(write: Callable[[Path], object], file: IO[bytes], format: str) -> None:
    """Have `write` make a file of this format, and copy it into an open binary file."""
    import shutil
    from tempfile import TemporaryDirectory

    kind = f".{format.lower().removeprefix('.')}" if isinstance(format, str) else None
    if kind not in (known := (*EXTENSIONS, ".json")):
        names = ", ".join(extension[1:] for extension in known)
        raise InputError(f"an open file needs format= to be one of {names}, not {format!r}")
    if isinstance(file, io.TextIOBase):
        raise InputError("the file must be open in binary mode, as by open(name, 'wb')")
    with TemporaryDirectory(prefix="storyplan-") as folder:
        write(path := Path(folder, f"story{kind}"))
        with path.open("rb") as written:
            shutil.copyfileobj(written, file)


def check_output(path: str | os.PathLike[str], style: Style) -> None:
    """Refuse an output that cannot be written, before any work is done for it."""
    path = Path(path)
    kind = path.suffix.lower()
    if kind not in EXTENSIONS:
        raise InputError(f"{path}: unknown output {kind!r}; use one of {', '.join(EXTENSIONS)}")
    if "{}" in str(path.parent):
        raise InputError(f"{path}: {{}} must stand in the file's name, not in a folder's")
    if "{}" in path.name and kind not in SHEETS:
        raise InputError(f"{path}: one file a frame needs one of {', '.join(SHEETS)}")
    if os.path.isdir(path):
        raise InputError(f"{path}: is a folder")
    if kind == ".mp4" and not find_spec("av"):
        raise InputError(f"{path}: MP4 needs PyAV: pip install av, or write .webp or .gif")
    if kind == ".pptx":
        from storyplan.render.writers.extras import require

        require(kind)
    if kind == ".png" and style.dpi and style.paper:
        width = PAPERS[style.paper][0] / 25.4 * style.dpi
        check_pixels(width, 1, f"{path}: a width of {width:.0f} pixels at --dpi {style.dpi}")
    elif kind == ".png" and style.dpi and style.size:
        width, height = (side * style.dpi / 96 for side in style.size)
        check_pixels(width, height, f"{path}: {width:.0f}x{height:.0f} pixels at --dpi {style.dpi}")


def check_steps(path: Path, style: Style, steps: int) -> None:
    """Refuse too many pictures before the search, where a plan of these steps would have them."""
    from storyplan.render.pages.animation import fade_times
    from storyplan.render.panel.timeline import MOST_BY_DEFAULT, check_count

    kind = path.suffix.lower()
    if kind in (".json", ".jsonl", ".gv", ".dot"):
        return
    if style.by == "step":
        check_count(steps, "--by step")
    by_step = style.by == "step" or (style.by is None and steps <= MOST_BY_DEFAULT)
    if by_step and kind in (*ANIMATIONS, "") and not style.crop:
        check_count(steps + len(fade_times(style.fade)) * (steps - 1), f"--fade {style.fade}")


def is_slides(kind: str, style: Style) -> bool:
    return kind in (".ipe", ".pptx") or (style.slides and kind in (".pdf", ".tex"))


def unit_of(kind: str, style: Style) -> Unit:
    printed = kind in _IN_POINTS or (style.paper and kind in SHEETS)
    return "pt" if printed else "px"


def save_frames(sequence: PictureSequence, pattern: Path) -> list[Path]:
    """One file a picture, numbered from 001 where the name has `{}`."""
    from storyplan.parallel import in_runs

    def numbered(number: int, digits: int) -> Path:
        return pattern.with_name(pattern.name.replace("{}", f"{number:0{digits}}"))

    def write(indices: range) -> None:
        for index in indices:
            write_pages([sequence[index]], paths[index], sequence.story.style)

    digits = max(3, len(str(len(sequence))))
    paths = [numbered(number, digits) for number in range(1, len(sequence) + 1)]
    for _ in in_runs(write, len(sequence), sequence.story.style.jobs, "frames"):
        pass
    remove_old_frames(pattern, kept=len(sequence))
    return paths


def remove_old_frames(pattern: Path, kept: int = 0) -> None:
    """Remove what is left of an older story of this name: our own files, numbered on from ours."""
    for digits in range(3, 7):
        number = kept + 1 if digits == max(3, len(str(kept))) else 1
        while remove_if_ours(pattern.with_name(pattern.name.replace("{}", f"{number:0{digits}}"))):
            number += 1


def write_pages(pages: Iterable[Picture], path: Path, style: Style) -> None:
    """Write the pages of a sheet, or slides. SVG and PNG have only one."""
    kind = path.suffix.lower()
    if kind == ".tex":
        from storyplan.render.writers import tikz

        write_text([tikz.sheet(list(pages))], path)
    elif kind == ".svg":
        from storyplan.render.writers import svg

        write_text(svg.pieces(*pages), path)
    elif kind == ".ipe":
        from storyplan.render.writers import ipe

        write_text([ipe.document(pages)], path)
    elif kind == ".pptx":
        from storyplan.render.writers import pptx

        with atomic(path) as scratch:
            pptx.write(pages, scratch)
    elif kind == ".pdf":
        from storyplan.render.writers import pdf

        with atomic(path) as scratch:
            pdf.write(pages, scratch)
    else:
        from storyplan.render.writers import png

        (picture,) = pages
        with atomic(path) as scratch:
            png.write(picture, scratch, _dpi(picture, style, path))


def write_animation(animation: Animation, path: Path, style: Style) -> None:
    kind = path.suffix.lower()
    with atomic(path) as scratch:
        if kind == ".gif":
            from storyplan.render.writers import gif

            gif.write(animation, scratch, style.jobs)
        elif kind == ".mp4":
            from storyplan.render.writers import mp4

            mp4.write(animation, scratch)
        else:
            from storyplan.render.writers import webp

            webp.write(animation, scratch)


def write_text(pieces: Iterable[str], path: Path) -> None:
    with atomic(path) as scratch, scratch.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(pieces)


def _save_sheet(story: Story, path: Path, style: Style) -> None:
    from storyplan.render.pages.sheet import Sheet

    kind = path.suffix.lower()
    if kind == ".tex" and not style.paper and not style.size:
        style = replace(style, paper="lncs")  # narrow enough for any one-column document
    sheet = Sheet(story, style, unit_of(kind, style), paged=kind in (".pdf", ".tex"))
    write_pages(_counted(sheet, len(sheet), "pages"), path, style)


def _save_slides(sequence: PictureSequence, path: Path) -> None:
    first = [sequence.overview()] if sequence.has_overview else []
    pictures = chain(first, _counted(sequence, len(sequence), "slides"))
    if path.suffix.lower() == ".tex":
        from storyplan.render.writers import tikz

        write_text([tikz.overlays(pictures)], path)
    else:
        write_pages(pictures, path, sequence.story.style)


def _counted(pictures: Iterable[Picture], count: int, task: str) -> Iterator[Picture]:
    for done, picture in enumerate(pictures, 1):
        yield picture
        report(task, done, count)


def _dpi(picture: Picture, style: Style, path: Path) -> float:
    """The resolution asked for, which must be within the limits, or else a fine one that is."""
    exact = 96 if style.size and picture.unit == "px" else None
    dpi = style.dpi or exact or _DPI[picture.unit]
    width, height = (side * picture.pixels_per_unit(dpi) for side in picture[:2])
    if style.dpi:
        what = f"{path}: {width:.0f}x{height:.0f} pixels at --dpi {dpi}"
        check_pixels(width, height, what, "; drop --dpi, or write a PDF, which has pages")
    if style.dpi or exact:
        return dpi
    share = min(1.0, MAX_SIDE / max(width, height), (MAX_PIXELS / 2 / width / height) ** 0.5)
    if share * dpi < 96:
        notices.warning(f"{path}: so large a sheet is coarse as a PNG; .pdf and .svg stay sharp")
    return share * dpi
