"""An answer in words."""

from collections import Counter
from collections.abc import Sequence

from storyplan.core.plan import Plan
from storyplan.core.story import Story
from storyplan.errors import Impossible, Undecided

Answer = Story | Impossible | Undecided


def kind_of(answer: Answer) -> str:
    if isinstance(answer, Story):
        return answer.answer
    return "impossible" if isinstance(answer, Impossible) else "unknown"


def summary(answer: Answer) -> str:
    """One line that starts with the kind of answer."""
    if isinstance(answer, Story):
        return f"{answer.answer}: {describe(answer)}"
    return f"{kind_of(answer)}: {answer.reason}"


def describe(story: Story) -> str:
    size = f"{count(len(story.order), 'vertex', 'vertices')}, {count(len(story.edges), 'edge')}"
    if not isinstance(story, Plan):
        return f"{size}; {shape(story)}, no crossing"
    proof = "optimal" if story.optimal else f"lower bound {story.lower_bound}"
    if story.assumes.get("order") == "given":
        proof = "fixed by the given order"
    elif story.assumes.get("order") or "start" in story.assumes:
        proof += " for such orders"
    return f"{size}; width {story.width} ({proof}), {shape(story)}; method {story.method}"


def shape(story: Story, proved: bool = True) -> str:
    """`proved` is false for a story from a file, whose bound nobody has checked."""
    parts = [count(len(story.scenes), "scene")]
    if proved and story.least_scenes == len(story.scenes) > 1:
        parts[0] += f" (proved fewest{' for these places' if 'places' in story.assumes else ''})"
    if isinstance(story, Plan) and story.frame_kind != "planar":
        parts.append(f"{story.frame_kind} frames")
    if story.crossings:
        parts.append(count(story.crossings, "crossing"))
    if story.layout != "given" and (bends := sum(len(edge.bends) for edge in story.edges)):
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
