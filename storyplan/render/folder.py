"""The folder output: the plan, one SVG a frame, an animation and a sheet."""

from __future__ import annotations

import os
import re
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from storyplan.core.story import Story
from storyplan.errors import Impossible, InputError
from storyplan.progress import notices
from storyplan.render.pages.animation import animation_of
from storyplan.render.pages.sequence import PictureSequence
from storyplan.render.pages.sheet import Sheet
from storyplan.render.panel.timeline import MOST_BY_DEFAULT
from storyplan.render.save import save_frames, unit_of, write_animation, write_pages, write_text
from storyplan.render.stale import remove_if_ours
from storyplan.render.style import Style

PLAN, FRAMES, ANIMATION, SHEET, WITNESS = (
    "plan.json",
    "frames",
    "story.gif",
    "sheet.svg",
    "witness.svg",
)


def save_folder(
    story: Story, folder: str | os.PathLike[str], style: Style, plan_json: str
) -> list[Path]:
    """Write the story, remove what is left of an older one, and return the files written."""
    folder = _checked(folder)
    # Everything is resolved first, so that a bad option leaves an older story whole.
    sequence = PictureSequence(story, style)
    cropped = PictureSequence(story, style, may_crop=True) if sequence.story.style.crop else None
    animation = animation_of(cropped or sequence)
    # --size is the frames'; a sheet of that size would have no room for its panels.
    sheet = Sheet(story, replace(style, size=None), unit_of(".svg", style))
    if sequence.story.timeline.by == "scene" and style.by is None:
        notices.info(
            f"above {MOST_BY_DEFAULT:,} vertices, frames and the animation go by scene; "
            "--by step gives one a step"
        )
    write_text([plan_json.rstrip("\n"), "\n"], folder / PLAN)
    frames = save_frames(sequence, folder / FRAMES / "{}.svg")
    write_animation(animation, folder / ANIMATION, style)
    write_pages(sheet, folder / SHEET, style)
    written = [folder / PLAN, *frames, folder / ANIMATION, folder / SHEET]
    clear_story(folder, keep=set(written))
    return written


def save_witness_folder(
    impossible: Impossible, folder: str | os.PathLike[str], style: Style, answer_json: str
) -> list[Path]:
    """Write the answer and a picture of its witness, in place of any older story."""
    from storyplan.render.pages.witness import save_witness

    folder = _checked(folder)
    written = [folder / PLAN, *save_witness(impossible, folder / WITNESS, style)]
    write_text([answer_json.rstrip("\n"), "\n"], folder / PLAN)
    clear_story(folder, keep=written)
    return written


def clear_story(folder: str | os.PathLike[str], keep: Collection[Path] = ()) -> None:
    """Remove the files of an older story. A file is ours if both its name and its content are."""
    folder = Path(folder)
    frames = [path for path in folder.glob(f"{FRAMES}/*.svg") if re.fullmatch(r"\d{3,}", path.stem)]
    old = [path for path in frames if path not in keep and remove_if_ours(path)]
    for name in (PLAN, ANIMATION, SHEET, WITNESS):
        if folder / name not in keep:
            remove_if_ours(folder / name)
    if old:
        with suppress(OSError):  # it stays if anything is in it
            (folder / FRAMES).rmdir()


def _checked(folder: str | os.PathLike[str]) -> Path:
    for path in (Path(folder), Path(folder, FRAMES)):
        if os.path.exists(path) and not os.path.isdir(path):
            raise InputError(f"{path}: is a file, where a folder is needed")
    return Path(folder)
