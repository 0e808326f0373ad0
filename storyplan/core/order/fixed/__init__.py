"""Orders for a drawing that is fixed.

A clash is a set of vertices that must never be seen together: the ends of two crossing edges, or a
vertex and the ends of an edge that grazes it. Clashes come as rows of four vertices, with repeats.
"""
