"""What `--positions` names, turned into what the core takes. This joins formats and core."""

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import networkx as nx

from storyplan.core.layout.initial.earlier import EarlierDrawing
from storyplan.core.layout.initial.given import KEPT_SIDES
from storyplan.core.options import PROGRAMS, Options
from storyplan.core.story import Story
from storyplan.errors import InputError
from storyplan.formats import plain
from storyplan.formats.places import Places, has_places, places_from, places_in, read_places
from storyplan.formats.plan_file import is_plan_file, read_plan
from storyplan.progress import notices


def with_places(graph: nx.Graph, options: Options) -> Options:
    """The options with places, y downwards, unless Graphviz is to find them."""
    source = options.positions
    if source is None:
        if options.layout == "auto" and has_places(graph):
            notices.info("the graph has places of its own; --positions input keeps them")
        elif options.layout == "auto" and graph.graph.get("direction"):
            notices.info("the diagram has a direction; --positions dot keeps it")
        return options
    if isinstance(source, Story):
        places = places_from({v: (x, -y) for v, (x, y) in source.positions.items()}, graph)
    elif isinstance(source, Mapping):
        places = places_from(source, graph)
    elif source in PROGRAMS:
        return options
    elif source == "input":
        places = places_in(graph)
    elif not os.path.exists(source):
        names = ", ".join(("input", *PROGRAMS))
        raise InputError(f"--positions {source}: no such file, and not one of {names}")
    else:
        places = read_places(source, graph)
    if graph and not places:
        what = "positions" if isinstance(source, Mapping | Story) else f"--positions {source}"
        raise InputError(f"{what}: no vertex has a place; try --positions neato, or leave it out")
    earlier = source if isinstance(source, Story) else _story_in(source)
    return replace(options, positions=(earlier and _drawing_of(earlier, graph, places)) or places)


def _story_in(source: Any) -> Story | None:
    if isinstance(source, Mapping) or source == "input" or not is_plan_file(source):
        return None
    try:
        return read_plan(source)
    except InputError as fault:
        notices.warning("%s; only its places are kept", fault)
        return None


def _drawing_of(story: Story, graph: nx.Graph, places: Places) -> EarlierDrawing | None:
    """The story's drawing by the graph's own vertices; None if its places say it all."""
    by_id = {name: vertex for vertex, name in plain.ids(graph).items()}
    own = {old: by_id[name] for old, name in plain.ids(story.positions).items() if name in by_id}
    positions = {vertex: story.positions[old] for old, vertex in own.items()}
    edges = [
        replace(edge, source=own[edge.source], target=own[edge.target])
        for edge in story.edges
        if (edge.bends or edge.label_at) and edge.source in own and edge.target in own
    ]
    boxes = {own[old]: box for old, box in story.boxes.items() if old in own and min(box[1:]) > 0}  # type: ignore[operator,type-var]
    boxes = boxes if story.text_size > 0 else {}
    if not (edges or boxes) or positions != places:
        return None
    if any(value % 1 or abs(value) > KEPT_SIDES[1] for place in places.values() for value in place):
        return None
    groups = [replace(g, members=tuple(map(own.get, g.members))) for g in story.groups]
    moved = story.layout == "given" and (story.edited or not story.checksum)
    return EarlierDrawing(positions, edges, boxes, story.text_size if boxes else 0, groups, moved)
