"""A build: make the entries whose inputs have changed, then write the pages."""

from __future__ import annotations

from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path

from storyplan.errors import InputError
from storyplan.files import cleaning_up
from storyplan.gallery.catalogue import Catalogue, read_catalogue
from storyplan.gallery.making import Made, make_all
from storyplan.gallery.pages import Pages
from storyplan.gallery.store import PAGE, Record, Store, key_of
from storyplan.progress import notices, report


@dataclass
class Report:
    """The entries, by name: made afresh, kept from the last build, or failed with a message."""

    index: Path
    built: list[str] = field(default_factory=list)
    kept: list[str] = field(default_factory=list)
    failed: dict[str, str] = field(default_factory=dict)


def build(source: Path, site: Path, jobs: int | None = None) -> Report:
    """Bring `site` up to date with a folder of graphs or a `gallery.toml`.

    A bad entry is left out and reported. Only a bad source or site raises InputError.
    """
    catalogue = read_catalogue(Path(source), Path(site))
    try:
        store = Store(Path(site))
        with cleaning_up(store.clear_scratch):
            return _update(catalogue, store, jobs)
    except OSError as error:
        raise InputError(f"{error.filename or site}: cannot write: {error.strerror}") from error


def _update(catalogue: Catalogue, store: Store, jobs: int | None) -> Report:
    keys = {entry.name: key_of(entry) for entry in catalogue.entries}
    records = {name: found for name, key in keys.items() if (found := store.current(name, key))}
    outcome = Report(store.site / PAGE, kept=list(records))
    tasks = [(e, store.scratch(e.name)) for e in catalogue.entries if e.name not in records]
    failed, pages = {}, Pages(catalogue)
    with closing(make_all(tasks, jobs)) as outcomes:
        for done, (entry, made) in enumerate(outcomes, 1):
            try:
                records[entry.name] = _publish(store, entry.name, keys[entry.name], made)
            except InputError as error:
                failed[entry.name] = str(error)
            else:
                # An older page would now describe pictures that are gone.
                store.write(f"{entry.name}/{PAGE}", pages.entry(entry, records[entry.name]))
            report("building the gallery", done, len(tasks))
    for path, text in pages.whole_site(records):
        store.write(path, text)
    store.prune(records)
    outcome.built = [entry.name for entry, _ in tasks if entry.name in records]
    outcome.failed = catalogue.faults | {name: failed[name] for name in keys if name in failed}
    return outcome


def _publish(store: Store, name: str, key: str, made: Made) -> Record:
    for warning in made.warnings:
        notices.warning("%s: %s", name, warning)
    if made.fault is not None:
        raise InputError(made.fault)
    return store.publish(name, key, made.facts)
