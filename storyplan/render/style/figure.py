"""The choices of looks that a story keeps, so that its plan file draws the same again."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeVar

from storyplan.errors import InputError
from storyplan.progress import notices
from storyplan.render.style.options import Style
from storyplan.render.style.values import EDGE_OPTIONS, VERTEX_OPTIONS, Elements
from storyplan.render.text.cleaning import clean

if TYPE_CHECKING:
    import networkx as nx

    from storyplan.core.story import Story

AnyStory = TypeVar("AnyStory", bound="Story")

# What a figure says. Sizes, papers, themes and timing belong to one output, and are not kept.
KEPT = (
    *VERTEX_OPTIONS, *EDGE_OPTIONS, "highlight", "title", "caption", "math", "bare", "overview",
    "crop", "rotate",
)  # fmt: skip
_MOST_UNDRAWN = 12


def with_style(story: AnyStory, style: Style, graph: nx.Graph | None = None) -> AnyStory:
    """The story with these choices in its `figure`, and the graph's own title if none is given.

    What a dict or a function gives is stored as an attribute, such as "_color_by".
    """
    figure = dict(story.figure)
    if graph is not None:
        own = {key: graph.graph.get(key) for key in ("title", "undrawn")}
        figure |= {key: own[key] for key in own if own[key] and isinstance(own[key], str | list)}
    for name, value in _given(style).items():
        if name in (*VERTEX_OPTIONS, *EDGE_OPTIONS) and not isinstance(value, str):
            story, value = _with_values(story, style, name), f"_{name}"
        elif name == "highlight":
            vertices, edges = Elements.of_story(story).highlighted(style)
            value = [*sorted(map(str, vertices)), *sorted(sorted(map(str, e)) for e in edges)]
        figure[name] = list(value) if isinstance(value, tuple) else value
    return story if figure == story.figure else replace(story, figure=figure)


def merged(style: Style, story: Story) -> Style:
    """The style, with the story's own choice for each option that it leaves open."""
    given = _given(style)
    kept = {name: story.figure[name] for name in KEPT if name in story.figure and name not in given}
    try:
        return replace(style, **kept) if kept else style
    except InputError as error:
        raise InputError(f'in the plan\'s "figure": {error}') from None


def check_style(graph: nx.Graph, style: Style) -> None:
    """Refuse an option that names nothing in the graph, so that it need not wait for the search."""
    from storyplan.render.style.appearance import Appearance
    from storyplan.render.style.theme import load_theme

    if _given(style).keys() & {*VERTEX_OPTIONS, *EDGE_OPTIONS, "highlight"}:
        elements = Elements.of_graph(graph)
        Appearance(elements, style, load_theme(style.theme))
        for option in ("label", "edge_label"):
            elements.values(style, option)


def warn_of_undrawn(story: Story, unread_colors: list[str]) -> None:
    """One notice for all that the graph says about looks and the picture does not show."""
    undrawn = story.figure.get("undrawn")
    phrases = [clean(str(each))[:80] for each in undrawn] if isinstance(undrawn, list) else []
    if unread_colors and not any("colour" in phrase for phrase in phrases):
        some = ", ".join(unread_colors[:3]) + ", ..." * (len(unread_colors) > 3)
        phrases.insert(0, f"unknown colours ({some})")
    if phrases:
        more = f", and {len(phrases) - _MOST_UNDRAWN} more" * (len(phrases) > _MOST_UNDRAWN)
        notices.warning(f"not drawn: {', '.join(phrases[:_MOST_UNDRAWN])}{more}")


def _given(style: Style) -> dict[str, Any]:
    values = {name: getattr(style, name) for name in KEPT}
    return {name: value for name, value in values.items() if value is not None and value != ()}


def _with_values(story: AnyStory, style: Style, option: str) -> AnyStory:
    values, key = Elements.of_story(story).values(style, option), f"_{option}"
    if values is None:
        return story
    changed: dict[str, Any] = {}
    if option in EDGE_OPTIONS:
        changed["edges"] = tuple(
            replace(edge, attributes={**edge.attributes, key: value})
            for edge, value in zip(story.edges, values, strict=True)
        )
    else:
        changed["attributes"] = {
            vertex: {**story.attributes.get(vertex, {}), key: value}
            for vertex, value in zip(story.order, values, strict=True)
        }
    return replace(story, **changed)
