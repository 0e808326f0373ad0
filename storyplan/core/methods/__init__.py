"""Ways to find a plan, one module a theorem."""
