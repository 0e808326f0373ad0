"""First drawings: those that theory guarantees, those of low stress, and those given."""
