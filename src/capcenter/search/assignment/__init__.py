"""Assigning clients to given centers: the least radius, then the least total distance."""
