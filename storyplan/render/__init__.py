"""From a plan to a picture of plain shapes, and from that picture to files."""
