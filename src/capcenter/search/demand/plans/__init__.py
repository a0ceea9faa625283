"""Finding solutions, and turning the best into the answer."""
