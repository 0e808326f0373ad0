"""An answer in words."""

from collections import Counter
from collections.abc import Sequence

from storyplan.core.plan import Plan
from storyplan.errors import Impossible, Undecided

Answer = Plan | Impossible | Undecided


def kind_of(answer: Answer) -> str:
    if isinstance(answer, Plan):
        return answer.answer
    return "impossible" if isinstance(answer, Impossible) else "unknown"


def summary(answer: Answer) -> str:
    """One line that starts with the kind of answer."""
    if isinstance(answer, Plan):
        return f"{answer.answer}: {describe(answer)}"
    return f"{kind_of(answer)}: {answer.reason}"


def describe(plan: Plan) -> str:
    size = f"{count(len(plan.order), 'vertex', 'vertices')}, {count(len(plan.edges), 'edge')}"
    proof = "optimal" if plan.optimal else f"lower bound {plan.lower_bound}"
    return f"{size}; width {plan.width} ({proof}), {shape(plan)}; method {plan.method}"


def shape(plan: Plan) -> str:
    parts = [count(len(plan.scenes), "scene")]
    if plan.frame_kind != "planar":
        parts.append(f"{plan.frame_kind} frames")
    if plan.crossings:
        parts.append(count(plan.crossings, "crossing"))
    if bends := sum(len(edge.bends) for edge in plan.edges):
        parts.append(count(bends, "bend"))
    return ", ".join(parts)


def witness_labels(refusal: Impossible) -> list[str]:
    """A label that two vertices share is followed by the id."""
    attributes = {} if refusal.subgraph is None else refusal.subgraph.nodes
    labels = {v: str(attributes.get(v, {}).get("label", v)) for v in refusal.witness}
    uses = Counter(labels.values())
    return [text if uses[text] == 1 else f"{text} ({vertex})" for vertex, text in labels.items()]


def count(number: int, one: str, many: str | None = None) -> str:
    return f"{number:,} {one if number == 1 else many or one + 's'}"


def listing(names: Sequence[str], most: int = 40) -> str:
    rest = len(names) - most
    return ", ".join(names[:most]) + (f" and {rest:,} more" if rest > 0 else "")
