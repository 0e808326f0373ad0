"""Draw a non-planar graph as a story of crossing-free pictures in which nothing moves."""
