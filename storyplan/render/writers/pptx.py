"""PowerPoint, with python-pptx: a slide a picture, on which a vertex is one shape with its text."""

from __future__ import annotations

import zipfile
from collections.abc import Iterable
from io import BytesIO
from pathlib import Path
from typing import Any

from pptx import Presentation
from pptx.dml.color import RGBColor
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls

from storyplan.render.picture import SIGNATURE, Picture, Text
from storyplan.render.text.fonts import typeface
from storyplan.render.writers.drawingml import EMU, SlideShapes

_FAMILY = "Verdana"  # is wherever PowerPoint is, and as wide as DejaVu Sans
_WIDTH, _LEAST, _MOST = 960, 72, 4032  # points: PowerPoint's usual width, and its limits on a side
_TITLE_ONLY = 5  # a layout of python-pptx's template
_LONGEST_PROPERTY = 255


def write(pictures: Iterable[Picture], path: Path) -> None:
    """The pictures are all of one size."""
    deck = Presentation()
    for number, picture in enumerate(pictures):
        scale = min(_WIDTH / picture.width, _MOST / picture.height)
        if number == 0:
            _set_up(deck, picture, scale)
        _add_slide(deck, picture, scale)
    _save(deck, path)


def _set_up(deck: Any, picture: Picture, scale: float) -> None:
    width, height = (round(max(_LEAST, side * scale) * EMU) for side in picture[:2])
    across, down = width / deck.slide_width, height / deck.slide_height
    deck.slide_width, deck.slide_height = width, height
    deck.element.sldSz.attrib.pop("type", None)  # the template's says 4:3
    for master in (deck.slide_master, *deck.slide_layouts):
        for frame in master.element.xpath(".//p:spPr/a:xfrm"):
            frame.x, frame.cx = round(frame.x * across), round(frame.cx * across)
            frame.y, frame.cy = round(frame.y * down), round(frame.cy * down)
    fill = deck.slide_master.background.fill
    fill.solid()
    fill.fore_color.rgb = RGBColor.from_string(picture.background[1:7].upper())
    about = deck.core_properties
    about.title, about.comments = str(picture.title)[:_LONGEST_PROPERTY], SIGNATURE
    about.author = about.last_modified_by = ""


def _add_slide(deck: Any, picture: Picture, scale: float) -> None:
    slide = deck.slides.add_slide(deck.slide_layouts[_TITLE_ONLY])
    tree = slide.shapes.element
    tree.remove(slide.shapes.title.element)
    shapes = SlideShapes(scale, typeface(picture.font).main.family if picture.font else _FAMILY)
    elements = list(picture.elements())
    title = next((e for e in elements if isinstance(e, Text) and e.paint.role == "title"), None)
    written = [xml for element in elements if element is not title for xml in shapes.of(element)]
    written += [shapes.title(title)] if title else []
    tree.extend(list(parse_xml(f"<p:spTree {nsdecls('p', 'a')}>{''.join(written)}</p:spTree>")))
    if notes := "\n".join(str(panel.caption) for panel in picture.panels if panel.caption):
        slide.notes_slide.notes_text_frame.text = notes


def _save(deck: Any, path: Path) -> None:
    """Without the time of day, which python-pptx gives every part."""
    dated = BytesIO()
    deck.save(dated)
    with zipfile.ZipFile(dated) as parts, zipfile.ZipFile(path, "w") as file:
        for name in parts.namelist():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 0
            file.writestr(entry, parts.read(name), zipfile.ZIP_DEFLATED)
