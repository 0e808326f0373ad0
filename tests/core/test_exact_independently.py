"""The exact search, held against a plain and slow solver that shares no code with it.

The plain solver lists every embedding of every frame from scratch, adds one vertex a step, and
prunes nothing. Its embedding is a rotation system (the cyclic order of neighbours at each vertex)
that satisfies Euler's formula, and for each component the face that holds each other vertex.
"""

import random
from functools import cache
from itertools import combinations, count, islice, permutations, product

import networkx as nx
import pytest

from storyplan.core.budget import Budget
from storyplan.core.graph import Graph, ints, mask_of
from storyplan.core.methods import exact
from storyplan.core.methods.exact.embedding import empty, insertions, without
from storyplan.core.methods.exact.free_order import _FreeOrder, _State
from storyplan.core.methods.exact.witness import witness_of

FAR_AWAY = -1  # a lone vertex that is always there, in the outer face of outerplanar frames


def components(rotation):
    left = set(rotation)
    while left:
        reached = [left.pop()]
        for vertex in reached:
            reached += left.intersection(rotation[vertex])
            left -= set(rotation[vertex])
        yield frozenset(reached)


def face_at(rotation, tail, head):
    """The darts of the face that this dart runs along."""
    darts = set()
    while (tail, head) not in darts:
        darts.add((tail, head))
        tail, head = head, rotation[head][rotation[head].index(tail) - 1]
    return frozenset(darts)


def faces(rotation, component):
    found = {face_at(rotation, u, v) for u in component for v in rotation[u]}
    return found or {frozenset()}


def is_spherical(rotation):
    return all(
        len(part) - sum(len(rotation[v]) for v in part) // 2 + len(faces(rotation, part)) == 2
        for part in components(rotation)
    )


def rotations(vertices, edges):
    found = [dict.fromkeys(vertices, ())]
    for u, v in edges:
        longer = (
            old | {u: (*old[u][:i], v, *old[u][i:]), v: (*old[v][:j], u, *old[v][j:])}
            for old in found
            for i, j in product(range(len(old[u]) or 1), range(len(old[v]) or 1))
        )
        found = list(filter(is_spherical, longer))
    return found


def placements(rotation):
    """Each way to put every component in a face of every other, such that they nest."""
    parts = list(components(rotation))
    pairs = list(permutations(parts, 2))
    own_faces = {part: faces(rotation, part) for part in parts}
    for choice in product(*(own_faces[host] for host, _ in pairs)):
        holder = dict(zip(pairs, choice, strict=True))
        # If a parts b from c, then b cannot part a from c.
        if all(
            holder[a, b] == holder[a, c] or holder[b, a] == holder[b, c]
            for a, b, c in permutations(parts, 3)
        ):
            yield {(host, v): face for (host, guest), face in holder.items() for v in guest}


def is_of_kind(kind, rotation, holder):
    if kind == "forest":
        return all(len(faces(rotation, part)) == 1 for part in components(rotation))
    return kind == "planar" or all(
        face == holder[part, FAR_AWAY] and (not face or part == {tail for tail, _ in face})
        for (part, _), face in holder.items()
        if FAR_AWAY not in part
    )


def restricted(rotation, holder, kept):
    """What an embedding says about some of its vertices, as a value that can be compared."""
    smaller = {v: tuple(u for u in rotation[v] if u in kept) for v in kept}

    def face_holding(part, whole, vertex):
        tail, head = (vertex, None) if vertex in whole else min(holder[whole, vertex])
        if tail not in part:  # Walk until an edge leads into the part.
            reached = [tail]
            for other in reached:
                reached += set(rotation[other]) - part - set(reached)
            tail, head = next((u, v) for v in reached for u in rotation[v] if u in part)
        at = rotation[tail].index(head)
        turned = (rotation[tail][at - i] for i in range(len(rotation[tail])))
        return face_at(smaller, tail, next(u for u in turned if u in part))

    described = {(v, ring[i - 1], u) for v, ring in smaller.items() for i, u in enumerate(ring)}
    for part in components(smaller):
        whole = next(whole for whole in components(rotation) if part <= whole)
        if len(faces(smaller, part)) > 1:
            described |= {(vertex, face_holding(part, whole, vertex)) for vertex in kept - part}
    return frozenset(described)


class PlainSolver:
    def __init__(self, graph, kind):
        self.graph, self.kind = graph, kind
        self.always = frozenset([FAR_AWAY] if kind == "outerplanar" else [])
        self.embeddings, self.ways = cache(self.embeddings), cache(self.ways)

    def waiting(self, done):
        return frozenset(vertex for vertex in done if not done.issuperset(self.graph[vertex]))

    def embeddings(self, frame):
        return [
            (rotation, holder)
            for rotation in rotations(frame | self.always, self.graph.subgraph(frame).edges)
            for holder in placements(rotation)
            if is_of_kind(self.kind, rotation, holder)
        ]

    def ways(self, frame, kept):
        return [restricted(*embedding, kept | self.always) for embedding in self.embeddings(frame)]

    def step(self, done, possible, vertex):
        """From the possible embeddings of the waiting vertices to those one step later."""
        before, after = self.waiting(done), self.waiting(done | {vertex})
        both = zip(*(self.ways(before | {vertex}, kept) for kept in (before, after)), strict=True)
        return {new for old, new in both if not done or old in possible}

    def first_bad_step(self):
        """In the order 0, 1, 2..."""
        possible = None
        for vertex in range(len(self.graph)):
            if not (possible := self.step(frozenset(range(vertex)), possible, vertex)):
                return vertex + 1
        return None

    def has_plan(self, width):
        level = {frozenset(): None}
        for _ in self.graph:
            level, earlier = {}, level
            for done, possible in earlier.items():
                for vertex in set(self.graph) - done if len(self.waiting(done)) <= width else ():
                    if later := self.step(done, possible, vertex):
                        level.setdefault(done | {vertex}, set()).update(later)
        return bool(level)


def decided(graph, kind):
    problem = exact.FixedOrder(Graph.of(graph), ints(graph), kind, None, Budget().steps(10**8))
    answer = problem.decide()
    return problem, answer if isinstance(answer, exact.Refusal) else None


def borderline(seed, kind):
    """A graph of narrow frames, each of the kind on its own, so that only their agreement can fail.

    Forests always agree, so there a frame may hold a cycle.
    """
    if kind == "forest":
        return nx.gnm_random_graph(12, 12, seed)
    graph = nx.empty_graph(12)
    for edge in random.Random(seed).sample(list(combinations(graph, 2)), 50):
        graph.add_edge(*edge)
        problem = exact.FixedOrder(Graph.of(graph), ints(graph), kind, 6, Budget().steps(10**6))
        if problem.unfit_frame:
            graph.remove_edge(*edge)
    return graph


def test_the_plain_solver_counts_the_embeddings_that_are_known():
    def ways(graph):
        return len(PlainSolver(graph, "planar").embeddings(frozenset(graph)))

    triangle = nx.cycle_graph(3)
    assert [ways(nx.complete_graph(n)) for n in (3, 4, 5)] == [1, 2, 0]
    assert ways(nx.star_graph(4)) == 6
    assert ways(nx.disjoint_union(triangle, nx.empty_graph(2))) == 4
    # Three circles lie side by side, or one of them parts the others; each can be turned over.
    assert ways(nx.disjoint_union_all([triangle] * 3)) == (1 + 3) * 8


@pytest.mark.parametrize("kind", ["planar", "outerplanar", "forest"])
def test_given_orders_fail_at_the_step_that_the_plain_solver_names(kind):
    steps = []
    for seed in range(40):
        graph = borderline(seed, kind)
        _, refusal = decided(graph, kind)
        steps.append(PlainSolver(graph, kind).first_bad_step())
        assert (refusal and refusal.step) == steps[-1], seed
    assert 5 <= steps.count(None) <= 37


@pytest.mark.parametrize("kind", ["planar", "outerplanar", "forest"])
def test_a_witness_fails_at_the_same_vertex_and_can_spare_none(kind):
    def first_bad_vertex(graph, vertices):
        part = nx.convert_node_labels_to_integers(graph.subgraph(vertices), ordering="sorted")
        step = PlainSolver(part, kind).first_bad_step()
        return step and vertices[step - 1]

    graphs = (borderline(seed, kind) for seed in count())
    for graph in islice((graph for graph in graphs if decided(graph, kind)[1]), 3):
        problem, refusal = decided(graph, kind)
        witness, vertex = witness_of(problem, refusal, Budget()), refusal.step - 1
        assert first_bad_vertex(graph, witness) == vertex
        for spared in witness:
            assert first_bad_vertex(graph, [v for v in witness if v != spared]) != vertex


def agree_on_the_least_width(graph, kind):
    found, width = True, len(graph)
    while found:
        found = exact.search(Graph.of(graph), kind, width, Budget().steps(10**8))
        width = found.width - 1 if found else width
        if found:
            renamed = nx.relabel_nodes(graph, {v: i for i, v in enumerate(found.order.tolist())})
            assert PlainSolver(renamed, kind).first_bad_step() is None
    assert not PlainSolver(graph, kind).has_plan(width)
    return width + 1


@pytest.mark.parametrize(("kind", "edges"), [("planar", 18), ("outerplanar", 14), ("forest", 7)])
def test_free_orders_have_the_least_width_that_the_plain_solver_finds(kind, edges):
    graphs = [nx.gnm_random_graph(7, edges - seed % 3, seed) for seed in range(12)]
    assert len({agree_on_the_least_width(graph, kind) for graph in graphs}) > 1


# Few random graphs tell whether a rule prunes too much. Each of these tells for the rule named.
@pytest.mark.parametrize(
    ("graph6", "kind", "step"),
    [
        pytest.param("LP@C`SHEF_[SpS", "planar", None, id="loose pieces part into new faces"),
        pytest.param("ICPJYyR^G", "planar", 9, id="loose pieces part before a later step fails"),
        pytest.param("KV_QrAQ_yLOr", "outerplanar", 8, id="a vertex joins the outer face only"),
        pytest.param("Hu~amTP", "planar", 7, id="a step fails before a frame does"),
    ],
)
def test_pinned_given_orders(graph6, kind, step):
    graph = nx.from_graph6_bytes(graph6.encode())
    _, refusal = decided(graph, kind)
    assert (refusal and refusal.step) == PlainSolver(graph, kind).first_bad_step() == step


@pytest.mark.parametrize(
    ("graph6", "kind", "width"),
    [
        pytest.param("H]vbb^^", "planar", 5, id="neighbours share a face once others have left"),
        pytest.param(r"G~Y\zw", "planar", 5, id="one embedding is dead and another is not"),
        pytest.param("IUQMgPnz?", "outerplanar", 5, id="the most promising move is dead"),
        pytest.param("FXawg", "outerplanar", 2, id="a vertex leaves that has not waited"),
    ],
)
def test_pinned_free_orders(graph6, kind, width):
    graph = nx.from_graph6_bytes(graph6.encode())
    found = exact.search(Graph.of(graph), kind, width, Budget().steps(10**8))
    renamed = nx.relabel_nodes(graph, {v: i for i, v in enumerate(found.order.tolist())})
    assert PlainSolver(renamed, kind).first_bad_step() is None


def compare_from_random_states(graph, kind, width, seed):
    """Other orders make up for most moves that are wrongly pruned, unless a bad start is given."""
    waiting, chance = PlainSolver(graph, kind).waiting, random.Random(seed)

    def successors(done, embedding):
        for vertex in sorted(set(graph) - done) if len(waiting(done)) <= width else ():
            leaving = (waiting(done) | {vertex}) - waiting(done | {vertex})
            for frame in insertions(embedding, vertex, sorted(done & set(graph[vertex])), kind):
                yield done | {vertex}, without(frame, leaving)

    @cache
    def alive(done, embedding):
        return len(done) == len(graph) or any(alive(*s) for s in successors(done, embedding))

    done, embedding, answers = frozenset(), empty(kind), []
    while choices := list(successors(done, embedding)):
        done, embedding = chance.choice(choices)
        if len(graph) - len(done) <= 6:
            search = _FreeOrder(Graph.of(graph), kind, width, Budget().steps(10**8))
            found = search.run(_State(mask_of(done), mask_of(waiting(done)), embedding, ()))
            assert (found is not None) == alive(done, embedding), seed
            answers.append(found is not None)
    return answers


@pytest.mark.parametrize(("kind", "edges"), [("planar", 24), ("outerplanar", 17)])
def test_free_orders_from_any_state_agree_with_a_search_that_prunes_nothing(kind, edges):
    graphs = (nx.gnm_random_graph(10, edges - seed % 4, seed) for seed in range(150))
    answers = [a for s, g in enumerate(graphs) for a in compare_from_random_states(g, kind, 7, s)]
    assert 0.1 < sum(answers) / len(answers) < 0.9
