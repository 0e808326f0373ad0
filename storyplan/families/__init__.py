"""Graphs that need no file: built-in names, random families and the paper's two reductions."""

from storyplan.families.classics import hint, named

__all__ = ["hint", "named"]
