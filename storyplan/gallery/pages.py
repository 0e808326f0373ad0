"""The site's pages. The templates escape every value, so names and captions stay text."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import jinja2

from storyplan.gallery.catalogue import Catalogue, Entry
from storyplan.gallery.store import PAGE, SIGNATURE, Record
from storyplan.render.text.wrap import clean
from storyplan.summary import count, listing

_ANSWERS = ("found", "edge-story", "relaxed", "impossible", "unknown")
_CLASSES = ("planar", "non-planar", "bipartite", "partial 3-tree", "contains K5")
_SIZES = {"up to 12": 12, "13 to 50": 50, "51 to 200": 200, "over 200": float("inf")}
_DOWNLOADS = {
    "story.gif": "GIF", "sheet.svg": "SVG", "sheet.pdf": "PDF", "sheet.tex": "TikZ",
    "witness.svg": "SVG", "witness.pdf": "PDF", "witness.tex": "TikZ", "plan.json": "JSON",
}  # fmt: skip


@dataclass(frozen=True)
class _ExhibitPage:
    entry: Entry
    record: Record

    @property
    def tags(self) -> dict[str, list[str]]:
        """What the index filters by."""
        facts = self.record.facts
        size = next(name for name, most in _SIZES.items() if facts["vertices"] <= most)
        return {"answer": [facts["answer"]], "class": facts["classes"], "size": [size]}

    @property
    def downloads(self) -> list[tuple[str, str, str]]:
        """For each file its name, the words on its link and its size."""
        files = self.record.files
        offered = _DOWNLOADS | {name: name for name in self.record.facts["inputs"]}
        return [
            (name, words, _size(files[name])) for name, words in offered.items() if name in files
        ]


class Pages:
    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self._templates = jinja2.Environment(
            loader=jinja2.PackageLoader("storyplan.gallery"),
            autoescape=True,
            undefined=jinja2.StrictUndefined,
            finalize=_shown,
            trim_blocks=True,
            lstrip_blocks=True,
            keep_trailing_newline=True,
        )
        self._templates.globals |= {"gallery": catalogue, "signature": SIGNATURE, "count": count}
        self._templates.filters |= {
            "paragraphs": _paragraphs,
            "listing": listing,
            "phrases": _phrases,
        }

    def entry(self, entry: Entry, record: Record) -> str:
        """An entry's page on its own, with no links to its neighbours."""
        return self._page(_ExhibitPage(entry, record), None, None)

    def whole_site(self, records: Mapping[str, Record]) -> Iterator[tuple[str, str]]:
        """The path and the text of every page, the index last."""
        sections: dict[str, list[_ExhibitPage]] = {}
        for entry in self._catalogue.entries:
            if entry.name in records:
                sections.setdefault(entry.section, []).append(
                    _ExhibitPage(entry, records[entry.name])
                )
        pages = [page for section in sections.values() for page in section]
        for before, page, after in zip([None, *pages], pages, [*pages[1:], None], strict=False):
            yield f"{page.entry.name}/{PAGE}", self._page(page, before, after)
        filters = {
            kind: [tag for tag in tags if any(tag in page.tags[kind] for page in pages)]
            for kind, tags in (("answer", _ANSWERS), ("class", _CLASSES), ("size", _SIZES))
        }
        index = self._templates.get_template("index.html")
        yield PAGE, index.render(sections=sections, filters=filters, total=len(pages))

    def _page(
        self, page: _ExhibitPage, before: _ExhibitPage | None, after: _ExhibitPage | None
    ) -> str:
        return self._templates.get_template("entry.html").render(
            page=page, entry=page.entry, facts=page.record.facts, before=before, after=after
        )


def _shown(value: Any) -> Any:
    """Plain text loses its control characters; markup that the templates made is left alone."""
    return clean(value) if type(value) is str and not value.isprintable() else value


def _paragraphs(text: str) -> list[str]:
    return [clean(part) for part in re.split(r"\n\s*\n", text) if part.strip()]


def _phrases(command: str) -> list[str]:
    """Each option with its value, so that no line ends in the middle of either."""
    return re.split(r" (?=-)", command)


def _size(size: int) -> str:
    return f"{size / 1e6:.1f} MB" if size >= 1e6 else f"{max(1, round(size / 1e3))} kB"
