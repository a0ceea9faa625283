"""Higher bounds, by prices on ever finer models."""
