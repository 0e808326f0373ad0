"""Graph files in, networkx graphs out; plans to JSON and back."""

from storyplan.formats.detect import FORMATS
from storyplan.formats.read import read_graph, read_graphs
from storyplan.formats.reading import Reading

__all__ = ["FORMATS", "Reading", "read_graph", "read_graphs"]
