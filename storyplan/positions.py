"""What `--positions` names, turned into what the core takes. This joins formats and core."""

import os
from collections.abc import Mapping
from dataclasses import replace

import networkx as nx

from storyplan.core.options import PROGRAMS, Options
from storyplan.core.story import Story
from storyplan.errors import InputError
from storyplan.formats.places import has_places, places_from, places_in, read_places
from storyplan.progress import notices


def with_places(graph: nx.Graph, options: Options) -> Options:
    """The options with places, y downwards, unless Graphviz is to find them."""
    source = options.positions
    if source is None:
        if options.layout == "auto" and has_places(graph):
            notices.info("the graph has places of its own; --positions input keeps them")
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
    return replace(options, positions=places)
