"""Matrices of distances: their header, what else they could be, and their stray columns."""
