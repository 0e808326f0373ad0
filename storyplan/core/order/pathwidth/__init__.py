"""Pathwidth from both sides: `upper` finds orders, and `lower` proves that none is narrower.

Both ask `beam` or, with more than the usual effort, `backtracking` whether a width can be had.
"""
