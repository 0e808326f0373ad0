"""`storyplan info`."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

from storyplan.cli import terminal
from storyplan.core.facts import facts
from storyplan.errors import InputError
from storyplan.formats import Reading
from storyplan.formats.places import has_places, places_in
from storyplan.sources import Sources
from storyplan.summary import count, listing


def run(source: str, sources: Sources, as_json: bool) -> int:
    code = 0
    for number, item in enumerate(sources.every([source])):
        if isinstance(item, InputError):
            terminal.complain(item)
            code = 2
        elif as_json:
            terminal.say_json(json.dumps(_record(item), ensure_ascii=False))
        else:
            if number:
                terminal.say("")
            for title, text in _rows(_record(item)):
                if text:
                    terminal.say(f"{title:<16}{text}")
    return code


def _record(reading: Reading) -> dict[str, Any]:
    graph = reading.graph
    labels = dict(zip(graph, reading.labels, strict=True))
    known = facts(graph)
    places, place_notes = _places(reading)
    return {
        "name": graph.name,
        "format": reading.format,
        "encoding": reading.encoding,
        "columns": reading.columns,
        "vertices": len(graph),
        "edges": reading.edge_count,
        "directed": graph.is_directed(),
        "loops": reading.loops,
        "repeats": reading.repeats,
        "attributes": list(dict.fromkeys(key for data in graph.nodes.values() for key in data)),
        "title": graph.graph.get("title"),
        "places": places,
        "groups": [group["label"] or group["id"] for group in graph.graph.get("groups", ())],
        "undrawn": graph.graph.get("undrawn", []),
        "components": known.components,
        "planar": known.planar,
        "bipartite": known.bipartite,
        "partial_3_tree": known.partial_three_tree,
        "k5": known.k5 and list(known.k5),
        "k5_labels": known.k5 and [labels[vertex] for vertex in known.k5],
        "notes": [*reading.notes, *place_notes],
        "credit": graph.graph.get("credit"),
        "labels": list(labels.values()),
    }


def _places(reading: Reading) -> tuple[int, list[str]]:
    """How many vertices have a place, and what is wrong with the places."""
    try:
        return len(places_in(reading.graph)) if has_places(reading.graph) else 0, []
    except InputError as error:
        return 0, [f"the places cannot be used: {str(error).removeprefix(f'{reading.name}: ')}"]


def _rows(record: dict[str, Any]) -> Iterator[tuple[str, str]]:
    dropped = [count(record[f"{what}s"], what) for what in ("loop", "repeat") if record[f"{what}s"]]
    yield "Name", record["name"]
    yield "Title", record["title"]
    yield "Format", ", ".join(filter(None, (record["format"], record["encoding"])))
    yield "Credit", record["credit"]
    yield "Columns", ", ".join(record["columns"] or ())
    yield "Vertices", f"{record['vertices']:,}"
    yield "Edges", f"{record['edges']:,}{', directed' if record['directed'] else ''}"
    yield "Dropped", ", ".join(dropped)
    yield "Labels", listing(record["labels"], 8)
    yield "Attributes", listing(record["attributes"])
    if places := record["places"]:
        share = "all" if places == record["vertices"] else f"{places:,} of the"
        yield "Places", f"for {share} vertices; keep them with --positions input"
    yield "Groups", listing(record["groups"], 8)
    yield "Not drawn", ", ".join(record["undrawn"])
    for note in record["notes"]:
        yield "Note", note
    yield "Components", f"{record['components']:,}"
    yield "Planar", _yes(record["planar"])
    yield "Bipartite", _yes(record["bipartite"])
    yield "Treewidth <= 3", _yes(record["partial_3_tree"])
    yield "K5", listing(record["k5_labels"]) if record["k5"] else "none"
    yield "Plan", _outlook(record)


def _yes(fact: bool) -> str:
    return "yes" if fact else "no"


def _outlook(record: dict[str, Any]) -> str:
    if record["k5"]:
        return "none, since it holds a K5; draw it with --reveal auto or --allow-crossings"
    if record["planar"] or record["bipartite"] or record["partial_3_tree"]:
        return "there is one for every graph of this kind"
    return "storyplan solve will look for one"
