"""Narrow orders, and lower bounds on width."""
