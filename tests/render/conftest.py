"""Plans that are valid by construction, so that most tests of pictures need no search."""

from dataclasses import replace

import networkx as nx
import pytest

from storyplan.core.plan import Plan
from storyplan.core.story import Edge
from storyplan.core.verify import verify


def _grid(columns=5, rows=4, labels=None, scenes=3, arrow="none", attributes=None, **more):
    """A grid told column by column. Labels are dealt to the vertices in turn."""
    graph = nx.grid_2d_graph(columns, rows)
    name = {cell: str(i) for i, cell in enumerate(graph)}
    count = len(name)
    own = {str(i): dict(attributes(i)) if attributes else {} for i in range(count)}
    for i in range(count if labels else 0):
        own[str(i)]["label"] = labels[i % len(labels)]
    plan = Plan(
        order=tuple(name.values()),
        positions={name[x, y]: (100 * x + 17 * y, 100 * y) for x, y in graph},
        edges=tuple(Edge(name[u], name[v], arrow=arrow) for u, v in graph.edges),
        scenes=tuple(sorted({count * k // scenes for k in range(1, scenes + 1)} - {0})),
        width=0,
        lower_bound=0,
        name="grid",
        attributes=own,
        **more,
    )
    width = max(map(len, plan.frames), default=0) - 1
    plan = replace(plan, width=width, lower_bound=min(width, 0))
    verify(plan)
    return plan


@pytest.fixture(scope="session")
def grid():
    return _grid
