"""A static site from a folder of graph files or a `gallery.toml`."""

from storyplan.gallery.builder import Report, build

__all__ = ["Report", "build"]
