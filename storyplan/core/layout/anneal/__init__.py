"""The annealer: one objective, moves in space and in time, and a table of stages."""
