"""Many graphs: answers in input order, in flat memory, on local processes or on a cluster."""
