"""The order that keeps trees narrow."""

from collections.abc import Mapping, Sequence


def heavy_last(parents: Sequence[int] | Mapping[int, int], top_down: Sequence[int]) -> list[int]:
    """A preorder of a forest that visits the largest child of each node last.

    A node waits only while a smaller child is being visited, and that child has less than half
    of its descendants, so at most log2(n) nodes wait at once. Roots have the parent -1;
    `top_down` lists each node after its parent.
    """
    size = dict.fromkeys(top_down, 1)
    children: dict[int, list[int]] = {}
    for node in reversed(top_down):
        children.setdefault(parents[node], []).append(node)
        if parents[node] >= 0:
            size[parents[node]] += size[node]
    order, stack = [], [-1]
    while stack:
        order.append(stack.pop())
        stack += sorted(children.get(order[-1], ()), key=size.__getitem__, reverse=True)
    return order[1:]
