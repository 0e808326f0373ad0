"""Places for vertices and bends."""
