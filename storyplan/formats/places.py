"""The places that an author gave to vertices. All come out as floats with y down."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from storyplan.errors import InputError
from storyplan.formats import plain, source
from storyplan.formats.coordinates import Place, coordinate, doubtful_number, projected
from storyplan.formats.faults import Fault, blaming, counted, quoted
from storyplan.formats.place_keys import PlaceKeys, place_keys
from storyplan.progress import notices

if TYPE_CHECKING:
    import networkx as nx

Places = dict[Hashable, Place]
Records = Mapping[Any, Mapping[Any, Any]]

_IN_DEGREES = re.compile(r"epsg:4326|longlat|wgs ?84$", re.I)


class _BadPlace(Fault):
    def __init__(self, vertex: Hashable, key: str, value: Any, cause: str) -> None:
        name = quoted(plain.text_of(vertex))
        super().__init__(f"vertex {name}: its {key}, {quoted(value)}, {cause}")
        self.vertex = vertex


def places_in(graph: nx.Graph) -> Places:
    """The places in a graph's attributes: `pos`, `x` and `y`, or latitude and longitude.

    y counts upwards, unless `graph.graph["y_axis"]` is "down". Vertices may lack a place.
    """
    with blaming(str(graph.graph.get("name") or "the graph")):
        return _places(graph.nodes, graph.edges(), graph.graph)


def has_places(graph: nx.Graph) -> bool:
    """Do two vertices have different places? Some tools write zeros for want of any."""
    first: dict[PlaceKeys, Place] = {}
    for vertex, attributes in graph.nodes.items():
        for keys in place_keys(tuple(attributes)) if attributes else ():
            try:
                place = _place(vertex, attributes, keys)
            except Fault:
                continue
            if place and first.setdefault(keys, place) != place:
                return True
    return False


def places_from(mapping: Mapping[Any, Any], graph: nx.Graph) -> Places:
    """The places in a mapping such as networkx's `pos`, where y counts upwards."""
    if not isinstance(mapping, Mapping):
        raise InputError(f"positions must map vertices to (x, y), not be {type(mapping).__name__}")
    with blaming("positions"):
        records = _matched({key: {"pos": place} for key, place in mapping.items()}, graph)
        return _converted(records, PlaceKeys(("pos",)), (), {})


def read_places(path: str | Path, graph: nx.Graph, encoding: str | None = None) -> Places:
    """The places in a table, an earlier plan, or another file of the same graph."""
    from storyplan.formats.place_file import read_records

    name = source.display_name(path)
    with blaming(name):
        ids = plain.ids(graph)
        found = read_records(path, {ids[v]: data for v, data in graph.nodes.items()}, encoding)
        records = _matched(found.records, graph)
        try:
            places = _places(records, graph.edges(), found.about)
        except _BadPlace as fault:
            raise Fault(fault.cause, found.lines.get(ids[fault.vertex])) from None
        if not places and len(graph):
            raise Fault("holds no places: expected x and y, or latitude and longitude")
    for note in found.notes:
        notices.warning("%s: %s", name, note)
    if strangers := len(found.records) - len(records):
        count = counted(strangers, "vertex", "vertices")
        notices.warning("%s: passed over %s that the graph lacks", name, count)
    return places


def _matched(records: Records, graph: nx.Graph) -> Records:
    """The records by the graph's own vertices, which they may name by id or by a unique label."""
    if all(key in graph for key in records):
        return {vertex: records[vertex] for vertex in graph if vertex in records}
    ids = plain.ids(graph)
    spelled = {plain.text_of(key): record for key, record in records.items()}
    by_id = {v: records.get(v, spelled.get(ids[v])) for v in graph}
    labels = {v: str(label) for v, label in graph.nodes(data="label") if label is not None}
    uses = Counter(labels.values())
    by_label = {v: spelled.get(label) for v, label in labels.items() if uses[label] == 1}
    matches = [{v: r for v, r in way.items() if r is not None} for way in (by_id, by_label)]
    if not any(matches) and len(graph):
        example = quoted(next(iter(ids.values())))
        raise Fault(f"names none of the graph's vertices, such as {example}")
    return max(matches, key=len)


def _places(records: Records, edges: Iterable[Any], about: Mapping[str, Any]) -> Places:
    """By the attributes that place the most vertices, and not all at one point."""
    uses = Counter(keys for data in records.values() if data for keys in place_keys(tuple(data)))
    faults = []
    for keys, _ in uses.most_common():
        try:
            places = _converted(records, keys, edges, about)
        except Fault as fault:
            # A `position` may well be a job, and a `pos` a part of speech.
            if len(keys.keys) == 2 or any(_holds_pair(data, keys) for data in records.values()):
                raise
            faults.append(fault)
            continue
        if len(set(places.values())) > 1 or len(places) == 1:
            return places
    if faults:
        raise faults[0]
    return {}


def _holds_pair(attributes: Mapping[Any, Any], keys: PlaceKeys) -> bool:
    return len(_pair(attributes.get(keys.keys[0]))) > 1


def _converted(
    records: Records, keys: PlaceKeys, edges: Iterable[Any], about: Mapping[str, Any]
) -> Places:
    # OSMnx keeps longitude and latitude as x and y, and says so in `crs`.
    if _IN_DEGREES.search(str(about.get("crs", ""))) and len(keys.keys) == 2:
        keys = keys._replace(in_degrees=True)
    places: Places = {}
    for vertex, attributes in records.items():
        if place := _place(vertex, attributes, keys):
            places[vertex] = place
    if keys.in_degrees:
        return projected(places, edges)
    cells = [(v, key, records[v][key]) for v in places for key in keys.keys if keys.keys[1:]]
    if doubted := doubtful_number([value for *_, value in cells]):
        vertex, key, _ = next(cell for cell in cells if cell[2] is doubted)
        cause = "could be in thousands: write numbers with a decimal point and no other mark"
        raise _BadPlace(vertex, key, doubted, cause)
    # `pos` is networkx's and Graphviz's, wherever it stands.
    if about.get("y_axis") == "down" and keys.keys != ("pos",):
        return places
    return {vertex: (x, 0.0 - y) for vertex, (x, y) in places.items()}


def _place(vertex: Hashable, attributes: Mapping[Any, Any], keys: PlaceKeys) -> Place | None:
    values = [attributes.get(key) for key in keys.keys]
    if len(values) == 1:
        given, values = values[0], _pair(values[0])
        if len(values) not in (2, 3):
            if len(values) == 1 and _is_missing(values[0]):
                return None
            raise _BadPlace(vertex, keys.keys[0], given, "is not two numbers")
    found = []
    for key, value in zip((keys.keys * 2)[:2], values, strict=False):
        try:
            found.append(coordinate(value, keys.in_degrees))
        except ValueError:
            raise _BadPlace(vertex, key, value, "is not a number") from None
    x, y = found
    if x is None or y is None:
        return None
    if keys.in_degrees and abs(y) > 90:
        raise _BadPlace(vertex, keys.keys[1], values[1], "is no latitude, which is from -90 to 90")
    if keys.in_degrees and abs(x) > 360:
        raise _BadPlace(
            vertex, keys.keys[0], values[0], "is no longitude, which is from -180 to 360"
        )
    return x, y


def _pair(value: Any) -> list[Any]:
    """The parts of `(1, 2)`, of `{"x": 1, "y": 2}`, or of Graphviz's `1,2!`."""
    if isinstance(value, str):
        inner = value.strip().strip("()[]! ")
        parts = re.split(r"\s*[,;]\s*|\s+", inner)
        return parts if re.match(r"[-+.0-9]", inner) or "," in inner else [value]
    if isinstance(value, Mapping):
        return [value[axis] for axis in "xy" if axis in value]
    if isinstance(value, complex):
        return [value.real, value.imag]
    try:
        return list(value)
    except TypeError:
        return [value]


def _is_missing(value: Any) -> bool:
    try:
        return coordinate(value) is None
    except ValueError:
        return False
