"""Shorter radii, by the swap search on ever finer models."""
