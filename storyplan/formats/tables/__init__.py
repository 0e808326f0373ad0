"""Edge lists, edge tables and matrices: split into cells, find the layout, then read."""
