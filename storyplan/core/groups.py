"""Which vertices belong together: by the file, by an attribute, or by communities."""

from collections.abc import Hashable, Mapping
from typing import Any

import networkx as nx

from storyplan.core.story import Group
from storyplan.errors import InputError


def groups_of(graph: nx.Graph, group_by: Any, seed: int) -> tuple[Group, ...]:
    """Outer groups come before inner ones."""
    if group_by is None:
        return _own_groups(graph)
    members: dict[str, list[Hashable]] = {}
    for vertex, value in _values(graph, group_by, seed).items():
        if value is not None and str(value) not in ("", "nan"):
            members.setdefault(str(value), []).append(vertex)
    if graph and not members:
        known = sorted({str(key) for _, data in graph.nodes(data=True) for key in data})
        what = f"--group-by {group_by}: no vertex has that attribute"
        what = what if isinstance(group_by, str) else "group_by gives no vertex a group"
        raise InputError(f"{what}; try {', '.join([*known[:12], 'community'])}")
    return tuple(Group(label, tuple(some)) for label, some in members.items())


def _own_groups(graph: nx.Graph) -> tuple[Group, ...]:
    """A graph may have an attribute of this name that means something else."""
    listed, groups = graph.graph.get("groups"), []
    for group in listed if isinstance(listed, list | tuple) else ():
        if isinstance(group, Mapping) and isinstance(group.get("members"), list | tuple | set):
            members = tuple(filter(set(group["members"]).__contains__, graph))
            looks = {key: value for key, value in group.items() if key not in ("label", "members")}
            groups += [Group(str(group.get("label") or ""), members, None, looks)] * bool(members)
    return tuple(groups)


def _values(graph: nx.Graph, group_by: Any, seed: int) -> Mapping[Hashable, Any]:
    if isinstance(group_by, Mapping):
        return {vertex: group_by.get(vertex) for vertex in graph}
    if callable(group_by):
        return {vertex: group_by(vertex) for vertex in graph}
    values = dict(graph.nodes(data=group_by))
    if group_by != "community" or any(value is not None for value in values.values()):
        return values
    # Numbers hash alike in every run, which strings do not.
    numbered = nx.Graph(nx.convert_node_labels_to_integers(graph))
    found = nx.community.louvain_communities(numbered, weight=None, seed=seed)
    nodes, names = list(graph), dict[Hashable, str]()
    for some in sorted(found, key=lambda some: (-len(some), min(some))):
        hub = nodes[max(sorted(some), key=numbered.degree)]
        name = f"around {' '.join(str(graph.nodes[hub].get('label', hub)).split())}"
        name += f" ({hub})" * (name in names.values())
        if len(some) > 1 or not names:
            names |= {nodes[i]: name for i in sorted(some)}
    return names
