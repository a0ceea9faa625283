"""Distances from clients to sites. `Space` is the interface, and the rest implement it."""
