"""From a graph to a verified plan. No files and no pixels."""
