def compose(graph, kind, width, effort):
    return None
