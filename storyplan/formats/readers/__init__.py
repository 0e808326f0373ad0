"""One module a format. Each has `read(text, options)`, which yields a builder for each graph."""
