"""One module a format. Each has `read(text)`, which yields a builder for each graph."""
